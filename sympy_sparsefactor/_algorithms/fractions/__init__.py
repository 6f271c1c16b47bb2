"""Rational functions as products of known factors."""
