"""A whole grammar: its paradigms, its lexical rules, and the costs that order their results."""
