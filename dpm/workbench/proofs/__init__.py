"""Candidates and proofs, opened up for check, explain and draw."""
