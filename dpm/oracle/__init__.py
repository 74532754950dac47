"""The oracle: recording proofs, guards, the automaton, pre-execution and the cache."""
