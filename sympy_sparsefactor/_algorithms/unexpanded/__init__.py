"""Factoring determinants and black boxes, which are never expanded."""
