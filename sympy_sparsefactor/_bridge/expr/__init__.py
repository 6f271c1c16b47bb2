"""From SymPy's expressions to packed form, and back."""
