"""From what is typed to results in order: the lexicon joined to an engine, in Python and in C."""
