"""Dense univariate polynomials (lists, lowest coefficient first, no leading zero) and lattices over ZZ."""
