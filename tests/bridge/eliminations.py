"""Further kinds of seeded calls for agreement.py: determinants, inverses and resultants.

`python -m tests.bridge.eliminations FIRST_SEED COUNT [KIND ...]` prints the disagreements and fails if there are any.
"""

import sys

import sympy as sp
from sympy import QQ, QQ_I, ZZ, ZZ_I, Add, Mul, Poly, Rational
from sympy.polys import euclidtools
from sympy.polys.matrices import DomainMatrix

from . import agreement
from .agreement import INERT, SYMBOLS
from .trees import RADICANDS

t, u = sp.symbols("t u")


class Maker:
    """Short random elements of a ring or a field in a few generators, as expressions."""

    def __init__(self, rng, grounds=(ZZ, ZZ, QQ), fractions=0.3, most_gens=3):
        self.rng, self.ground, self.fractions = rng, rng.choice(grounds), rng.random() < fractions
        self.gens = rng.sample(SYMBOLS + INERT[: rng.choice((0, 0, 8))], rng.randint(1, most_gens))
        self.zeros, self.height = rng.choice((0, 0.2, 0.5)), rng.choice((1, 3, 3, 10**12))
        self.fractions &= self.ground in (ZZ, QQ)
        self.denominators = [self.polynomial() or 2 for _ in range(2)]

    def number(self):
        rng = self.rng
        value = Rational(rng.randint(-self.height, self.height) or 1, rng.randint(1, 3) if self.ground.is_Field else 1)
        return value * sp.I if self.ground in (ZZ_I, QQ_I) and rng.random() < 0.4 else value

    def polynomial(self):
        rng = self.rng
        return Add(
            *[Mul(self.number(), *rng.choices(self.gens, k=rng.randint(0, 2))) for _ in range(rng.randint(1, 2))]
        )

    def entry(self):
        if self.rng.random() < self.zeros:
            return sp.S.Zero
        is_fraction = self.fractions and self.rng.random() < 0.3
        return self.polynomial() / (self.rng.choice(self.denominators) if is_fraction else 1)

    def domain(self):
        build = self.ground.frac_field if self.fractions else self.ground.poly_ring
        return build(*self.gens, order=self.rng.choice(("lex", "lex", "grlex")))

    def matrix(self, rows, columns):
        matrix = sp.Matrix(rows, columns, lambda i, j: self.entry())
        if self.rng.random() < 0.2:
            matrix[self.rng.randrange(1, rows), :] = matrix[0, :] * self.polynomial()
        return matrix

    def in_t(self, degree):
        step = self.rng.choice((1, 1, 1, 2))
        return Add(*[self.entry() * t ** (step * k) for k in range(degree)], self.polynomial() * t ** (step * degree))


def expression_matrices(rng):
    maker, size = Maker(rng, fractions=0.15), rng.randint(2, 4)
    if rng.random() < 0.4:
        return sp.Matrix.inv, (maker.matrix(size, size),), {}
    maker.fractions = False
    matrix = maker.matrix(4, 4)
    if rng.random() < 0.3:  # a determinant of one term, which SymPy reaches by dividing by sums
        lower, upper = (sp.eye(4) + maker.matrix(4, 4).lower_triangular(-1) for _ in range(2))
        matrix = (upper.T * sp.diag(rng.choice((1, -1, 2, -maker.gens[0])), 1, 1, 1) * lower).expand()
    return sp.MatrixBase.det, (rng.choice((sp.Matrix, sp.ImmutableMatrix, sp.SparseMatrix))(matrix),), {}


def matrices_with_surds(rng):
    """Their quotients do not cancel as polynomials do, and so keep the form that SymPy's steps give them."""
    maker = Maker(rng, fractions=0.1, most_gens=2)
    maker.height, maker.zeros = min(maker.height, 3), 0.4
    maker.gens += map(sp.sqrt, rng.choice(RADICANDS))
    function, rows, columns = rng.choice(
        [(sp.Matrix.det, 4, 4), (sp.Matrix.rref, 3, 4), (sp.Matrix.nullspace, 2, 4), (sp.Matrix.inverse_GE, 2, 2)]
    )
    return function, (maker.matrix(rows, columns),), {}


def rref_den(matrix):
    """With the order of the entries, which a sparse matrix prints."""
    reduced, denominator, pivots = matrix.rref_den()
    return [(i, list(row.items())) for i, row in reduced.to_sdm().items()], denominator, pivots


def domain_matrices(rng):
    maker, size = Maker(rng, (ZZ, ZZ, ZZ, QQ, QQ, ZZ_I, QQ_I)), rng.randint(2, 4)
    function = rng.choice((DomainMatrix.det, DomainMatrix.charpoly, rref_den))
    matrix, domain = maker.matrix(size, size + rng.randint(-1, 2) * (function is rref_den)), maker.domain()
    matrix = DomainMatrix([list(map(domain.from_sympy, row)) for row in matrix.tolist()], matrix.shape, domain)
    return function, (rng.choice((matrix, matrix.to_sparse())),), {}


def resultants(rng):
    maker = Maker(rng, (ZZ, ZZ, ZZ, QQ, QQ, ZZ_I, QQ_I), most_gens=2)
    shared = maker.in_t(1) if rng.random() < 0.2 else 1
    pair = [shared * maker.in_t(rng.randint(0, 3 if shared == 1 else 1)) for _ in range(2)]
    domain = maker.domain()
    if (form := rng.random()) < 0.3 and not maker.fractions:
        f, g = (Poly(expr, t, *maker.gens, domain=maker.ground) for expr in pair)
    elif form < 0.45:
        f, g = (Poly(expr + u * t, t, u, domain=domain) for expr in pair)
    else:
        f, g = (Poly(expr, t, domain=domain) for expr in pair)
    return rng.choice(
        [
            (sp.resultant, (f, g), {}),
            (sp.resultant, (f, g), {"includePRS": True}),
            (sp.discriminant, (f,), {}),
            (euclidtools.dmp_inner_subresultants, (f.rep.to_list(), g.rep.to_list(), f.rep.lev, f.domain), {}),
        ]
    )


def parameters(rng):
    """The steps of `integrate` on polynomials with rational functions for coefficients."""
    maker = Maker(rng, fractions=1)
    if rng.random() < 0.15:
        maker.gens.append(t)
        maker.denominators[0] += rng.choice((t, 1 / t, sp.I))
    expr = maker.in_t(rng.randint(1, 2)) * rng.choice((1, maker.entry(), u + maker.entry())) / (maker.entry() or 1)
    return Poly, (rng.choice((expr, sp.expand(expr), sp.together(expr))), *rng.choice(([t], [t], [u, t]))), {}


KINDS = {
    kind.__name__: kind for kind in (expression_matrices, matrices_with_surds, domain_matrices, resultants, parameters)
}

if __name__ == "__main__":
    agreement.KINDS.update(KINDS)
    sys.exit(agreement.main(*sys.argv[1:3], *(sys.argv[3:] or KINDS)))
