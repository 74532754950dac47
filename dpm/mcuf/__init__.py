"""The MicroCUF language: syntax, types, checking, unification and solving."""
