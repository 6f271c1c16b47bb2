"""Cheap reductions: what the exponents alone settle or simplify, before any image is taken."""
