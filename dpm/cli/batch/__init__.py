"""Answering standard input: lines, blocks of them, and worker processes."""
