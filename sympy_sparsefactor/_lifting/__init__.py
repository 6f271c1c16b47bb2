"""From images to polynomials: the first factorization, the lifting algorithms, and the integers."""
