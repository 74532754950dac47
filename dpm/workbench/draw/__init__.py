"""`dpm draw`: the oracle and words as graphs."""
