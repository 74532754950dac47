"""Thin commands and output formats."""
