"""`dpm learn`: from attested forms to a lexicon."""
