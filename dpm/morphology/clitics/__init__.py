"""Clitics: how a grammar describes them, a category names them, and a word takes them."""
