"""Tools for grammar writers."""
