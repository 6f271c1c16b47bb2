"""Gcds and factorization over number fields, from the drivers' results modulo primes."""
