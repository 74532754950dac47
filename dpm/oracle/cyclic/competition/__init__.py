"""Choosing the winners among the tabled proofs. `tournament` is the place to start."""
