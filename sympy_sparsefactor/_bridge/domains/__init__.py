"""The engine on the elements of SymPy's domains, with its normalisation and order."""
