"""Factorization into irreducibles. factor.py is the entry point, and attempt.py runs the pipeline once."""
