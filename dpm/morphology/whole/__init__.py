"""What a grammar declares of a whole language, beyond one paradigm."""
