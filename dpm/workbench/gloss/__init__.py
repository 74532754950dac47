"""`dpm gloss`: the morphs of a word, as Leipzig interlinear text."""
