"""What runs in front of SymPy's functions. seams.py says what a hook takes and returns."""
