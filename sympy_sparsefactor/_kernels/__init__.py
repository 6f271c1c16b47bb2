"""Typed wrappers over the C kernels: the only layer that sees cffi."""
