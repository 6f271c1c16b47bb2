"""Whole programs on SymPy, timed with and without enable()."""
