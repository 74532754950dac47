"""Coverage-guided fuzzing of dpm's readers, run by `make fuzz`."""
