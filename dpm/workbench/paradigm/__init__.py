"""`dpm paradigm`: conjugation tables."""
