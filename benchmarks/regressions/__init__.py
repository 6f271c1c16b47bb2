"""Calls on which a backend could easily be worse than stock SymPy, and the command that shows that ours is not."""
