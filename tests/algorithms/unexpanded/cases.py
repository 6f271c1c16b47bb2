"""Random inputs, and plain ways to their answers."""

import math

import sympy
from sympy.abc import w, x, y, z
from sympy.polys.matrices import DomainMatrix

GENS = x, y, z, w


def random_poly(rng, gens, terms, bits=2):
    monomials = (sympy.prod(gen ** rng.choice([0, 0, 1, 1, 2]) for gen in gens) for _ in range(terms))
    return sympy.Add(*(rng.choice([-1, 1]) * rng.randint(1, 2**bits) * monomial for monomial in monomials))


def expanded_det(matrix):
    rows = DomainMatrix.from_Matrix(matrix.expand())
    return sympy.expand((-1) ** matrix.rows * rows.domain.to_sympy(rows.charpoly()[-1]))


def toeplitz(n):
    gens = sympy.symbols(f"x:{n}")
    return sympy.Matrix(n, n, lambda i, j: gens[abs(i - j)])


class Probe:
    """The probe of an expression, which counts its calls."""

    def __init__(self, expr, gens):
        self.terms, self.calls = [(monomial, c.p, c.q) for monomial, c in sympy.Poly(expr, *gens).terms()], 0

    def __call__(self, point, p):
        self.calls += 1
        powers = (math.prod(pow(a, e, p) for a, e in zip(point, monomial)) for monomial, _, _ in self.terms)
        return sum(a * pow(b, -1, p) * power for (_, a, b), power in zip(self.terms, powers)) % p
