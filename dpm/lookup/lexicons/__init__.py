"""A paradigm's lexicon as build/ keeps it, and as the extension reads it."""
