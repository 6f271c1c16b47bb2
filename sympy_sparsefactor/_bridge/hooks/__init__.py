"""What runs in front of SymPy's functions. Each hook takes the stock function first, and may leave the call to it."""
