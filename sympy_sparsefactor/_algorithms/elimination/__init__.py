"""Determinants, adjugates, characteristic polynomials and resultants, for entries that are polynomials over ZZ."""
