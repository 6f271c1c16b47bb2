"""Sparse interpolation: polynomials from their images along a progression. Lifting and gcds share it."""
