"""The entries of matrices and the coefficients of polynomials, converted once for a whole algorithm."""
