"""Gcds and factors over GF(p^k), by the lifting and interpolation of the engine in a field that contains it."""
