"""The only layer that imports SymPy: hooks, conversions, and SymPy's signs and order."""
