"""Polynomials from text and to text."""
