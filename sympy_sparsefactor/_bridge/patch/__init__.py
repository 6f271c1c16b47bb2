"""Putting hooks in front of SymPy's functions, and all else that depends on its private names."""
