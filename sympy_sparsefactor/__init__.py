"""Fast multivariate polynomial factorization and gcd for SymPy."""
