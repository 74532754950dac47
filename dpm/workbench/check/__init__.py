"""`dpm check`: the mistakes of a grammar and its lexicon."""
