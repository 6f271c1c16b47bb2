"""Gcds and factorization over number fields, from results modulo primes."""
