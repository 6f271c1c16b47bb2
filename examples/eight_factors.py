"""Multiplies eight trinomials out, and finds them again. Without method="sparse", that takes over a minute."""

from time import perf_counter

from sympy import expand, factor, prod, symbols

import sympy_sparsefactor  # noqa: F401  (adds the keyword)

x = symbols("x:8")
product = prod(x[i] ** 9 * x[i - 1] ** 4 + 2 * x[i - 3] ** 7 + 2 * i + 1 for i in range(8))
polynomial = expand(product)

start = perf_counter()
factored = factor(polynomial, method="sparse")
print(f"{len(polynomial.args):,} terms factored in {perf_counter() - start:.2f} s:\n{factored}")
assert factored == product
