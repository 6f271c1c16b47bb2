"""Every method, in every ring, against SymPy's elimination."""

import random

import pytest
import sympy as sp
from sympy.polys.euclidtools import dup_discriminant, dup_inner_subresultants, dup_resultant
from sympy.polys.matrices import DomainMatrix

from sympy_sparsefactor._algorithms.elimination import charpoly, determinant, interpolation, resultants, rings
from sympy_sparsefactor._algorithms.elimination.bounds import Bound
from sympy_sparsefactor._algorithms.elimination.minors import Expansion
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._steps.probing.resultant_box import ResultantBox

SEEDS = range(30)


class Case:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.nvars, self.bits, self.zeros = rng.randint(1, 3), rng.choice((1, 5, 70)), rng.choice((0, 0.3, 0.6))
        self.domain = sp.ZZ[sp.symbols(f"x:{self.nvars}")]

    def nonzero(self):
        rng = self.rng
        rows = [tuple(rng.randint(0, 2) for _ in range(self.nvars)) for _ in range(rng.randint(1, 3))]
        return self.domain.ring({row: rng.choice((-1, 1)) * rng.randint(1, 2**self.bits) for row in rows})

    def entry(self):
        return self.domain.zero if self.rng.random() < self.zeros else self.nonzero()

    def matrix(self, least=1):
        size = self.rng.randint(least, 6 - self.nvars)
        rows = [[self.entry() for _ in range(size)] for _ in range(size)]
        return DomainMatrix(rows, (size, size), self.domain), self.packed(rows)

    def dense(self, degree):
        return [self.nonzero(), *(self.entry() for _ in range(degree))]

    def packed(self, value):
        if isinstance(value, list):
            return list(map(self.packed, value))
        return Packed.from_dict(self.nvars, {row: int(c) for row, c in value.items()})


@pytest.mark.parametrize("seed", SEEDS)
def test_determinants(seed):
    case = Case(seed)
    theirs, matrix = case.matrix()
    expected, bound = case.packed(theirs.det()), Bound.of_rows(matrix, case.nvars)
    assert len(expected) <= bound.terms
    assert determinant.determinant(matrix) == expected
    assert Expansion(matrix, [Bound.of_row(row, case.nvars) for row in matrix]).determinant() == expected
    assert interpolation.interpolated(interpolation.Values.of_matrix(matrix), bound) == [expected]
    for ring in rings.Integers(bound), rings.Polynomials(case.nvars):
        assert determinant.bareiss(matrix, ring) == expected


@pytest.mark.parametrize("sign", [1, -1])
def test_a_determinant_that_reaches_the_bound(sign):
    signs = [
        [sign * (-1) ** (i & j).bit_count() if j == 0 else (-1) ** (i & j).bit_count() for j in range(4)]
        for i in range(4)
    ]
    matrix = [[Packed.from_dict(1, {(1,): c << 23}) for c in row] for row in signs]
    expected, bound = Packed.from_dict(1, {(4,): sign << 96}), Bound.of_rows(matrix, 1)
    assert interpolation.interpolated(interpolation.Values.of_matrix(matrix), bound) == [expected]
    assert determinant.bareiss(matrix, rings.Integers(bound)) == expected


def test_a_wrong_image_is_discarded(monkeypatch):
    solve, faults = interpolation.power_sums.solve_vandermonde, [True]

    def faulty(field, *arguments):
        solved = solve(field, *arguments)
        return field.add(solved, solved) if faults and faults.pop() else solved

    monkeypatch.setattr(interpolation.power_sums, "solve_vandermonde", faulty)
    x, one = Packed.variable(1, 0), Packed.constant(1, 1)
    matrix = [[x, one], [one, x]]
    assert interpolation.interpolated(interpolation.Values.of_matrix(matrix), Bound.of_rows(matrix, 1)) == [x * x - one]
    assert not faults


def test_an_elimination_stops_at_its_budget():
    matrix = [[Packed.variable(25, 5 * i + j) for j in range(5)] for i in range(5)]
    with pytest.raises(rings.OverBudget):
        determinant.bareiss(matrix, rings.Polynomials(25, 100_000))
    assert len(determinant.determinant(matrix)) == 120


@pytest.mark.parametrize("seed", SEEDS)
def test_adjugates(seed):
    case = Case(seed)
    theirs, matrix = case.matrix(least=2)
    size = len(matrix)
    others = [[k for k in range(size) if k != i] for i in range(size)]
    minors = [[(-1) ** (i + j) * theirs.extract(others[j], others[i]).det() for j in range(size)] for i in range(size)]
    assert Expansion(matrix, [Bound.of_row(row, case.nvars) for row in matrix]).adjugate() == case.packed(minors)


@pytest.mark.parametrize("seed", SEEDS)
def test_characteristic_polynomials(seed, monkeypatch):
    case = Case(seed)
    theirs, matrix = case.matrix()
    d, size = case.nonzero(), len(matrix)
    expected = case.packed([c * d ** (size - k) for k, c in enumerate(theirs.charpoly())])
    assert charpoly.charpoly(matrix, case.packed([d] * size)) == expected
    monkeypatch.setattr(charpoly, "quickest", lambda _, eliminate, __: eliminate(rings.Polynomials(case.nvars + 1)))
    assert charpoly.charpoly(matrix, case.packed([d] * size)) == expected


@pytest.mark.parametrize("by_matrix", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_resultants(seed, by_matrix, monkeypatch):
    if by_matrix:
        monkeypatch.setattr(resultants, "_ENTRY_COST", 0)
    case = Case(seed)
    f = case.dense(case.rng.randint(2, 6 - case.nvars))
    g = case.dense(case.rng.randint(1, len(f) - 1))
    if seed % 4 == 0:  # in the square of the variable, so that the degrees fall by two
        f, g = ([part for c in h[:3] for part in (c, case.domain.zero)][:-1] for h in (f, g))
    first, second = case.packed([f, g])
    remainders, principal = dup_inner_subresultants(f, g, case.domain)
    assert resultants.subresultants(first, second) == (case.packed(remainders[2:]), case.packed(principal[1:]))
    assert resultants.resultant(first, second) == case.packed(dup_resultant(f, g, case.domain))
    assert resultants.discriminant(first) == case.packed(dup_discriminant(f, case.domain))
    values = interpolation.Values(lambda: ResultantBox(first, second), 1, 1)
    assert interpolation.interpolated(values, resultants.sylvester_bound(first, second))[0] == resultants.resultant(
        first, second
    )


@pytest.mark.parametrize("m", range(2, 10))
def test_the_sign_of_bezouts_determinant(m, monkeypatch):
    monkeypatch.setattr(resultants, "_ENTRY_COST", 0)
    monkeypatch.setattr(resultants, "quickest", lambda matrix, *_: determinant.determinant(matrix))
    case = Case(m)
    for n in range(1, m + 1):
        f, g = ([case.domain(case.rng.randint(1, 99)) for _ in range(degree + 1)] for degree in (m, n))
        assert resultants.resultant(*case.packed([f, g])) == case.packed(dup_resultant(f, g, case.domain))
        # Vanishing leading coefficients of one derivative or of the other.
        for h in [f[0], case.domain.zero, *f[2:]], [*f[:-1], case.domain.zero], [f[0], *[case.domain.zero] * m]:
            assert resultants.discriminant(case.packed(h)) == case.packed(dup_discriminant(h, case.domain))
