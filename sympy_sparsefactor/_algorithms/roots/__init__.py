"""The real and complex roots of a polynomial over ZZ, to any precision."""
