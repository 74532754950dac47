"""The marks of a spelling: those that may be left off, and the orders that they stand in."""
