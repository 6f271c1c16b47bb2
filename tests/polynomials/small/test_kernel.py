"""The small path's records, arithmetic and tables, against plain Python."""

import random
from collections import Counter

import pytest

from sympy_sparsefactor._kernels import small
from sympy_sparsefactor._kernels.native import check, ffi, lib
from sympy_sparsefactor._shared.errors import InexactDivision

STEPS = 1e7
MODULI = [0, 2, 3, 251, 257, 2**40 - 87, 2**62 - 57]


def collected(terms, modulus):
    sums = Counter()
    for monomial, coefficient in terms:
        sums[monomial] += coefficient
    reduced = {monomial: c % modulus if modulus else c for monomial, c in sums.items()}
    return {monomial: reduced[monomial] for monomial in sorted(reduced, reverse=True) if reduced[monomial]}


def times(f, g):
    return [(tuple(a + b for a, b in zip(m, n)), c * d) for m, c in f for n, d in g]


def record(nvars, terms, modulus=0):
    return small.unpacked_record(nvars, [m for m, _ in terms], [c for _, c in terms], modulus)


def result(operation, nvars, f, g, modulus=0, steps=STEPS):
    found = small.solve(operation, record(nvars, f, modulus), record(nvars, g, modulus), modulus, steps)
    return found and list(zip(*small.terms_of(found)))


@pytest.mark.parametrize("modulus", MODULI)
def test_arithmetic_on_terms_in_any_order(modulus):
    rng = random.Random(modulus)
    for _ in range(200):
        nvars, degree = rng.choice([(0, 0), (1, 9), (2, 2**29), (3, 2), (9, 40), (18, 7), (30, 1)])
        height = 2**62 if modulus else 2 ** rng.choice([1, 24])
        f, g = (
            [
                (tuple(rng.randint(0, degree) for _ in range(nvars)), rng.randint(-height, height))
                for _ in range(rng.choice([0, 1, 2, 5, 25]))
            ]
            for _ in range(2)
        )
        expected = {small.SUM: f + g, small.DIFFERENCE: f + [(m, -c) for m, c in g], small.PRODUCT: times(f, g)}
        expected[small.PACKED] = f
        for operation, terms in expected.items():
            assert result(operation, nvars, f, g, modulus) == list(collected(terms, modulus).items())
        if collected(g, modulus):
            product = list(collected(times(f, g), modulus).items())
            assert result(small.QUOTIENT, nvars, product, g, modulus) == list(collected(f, modulus).items())


@pytest.mark.parametrize(
    ("f", "g"),
    [
        ([((2, 0), 1), ((0, 0), 1)], [((1, 0), 1), ((0, 0), 1)]),
        ([((1, 0), 3), ((0, 0), 2)], [((0, 0), 2)]),
        ([((1, 0), 1)], [((0, 1), 1)]),
    ],
)
def test_an_inexact_quotient_raises(f, g):
    with pytest.raises(InexactDivision):
        result(small.QUOTIENT, 2, f, g)


@pytest.mark.parametrize(
    ("operation", "nvars", "f", "g"),
    [
        (small.SUM, 1, [((1,), 2**61)], []),
        (small.SUM, 1, [((1,), -(2**63))], []),
        (small.SUM, 1, [((1,), 2**60)], [((1,), 2**60)]),
        (small.SUM, 1, [((1,), 2**60)] * 16, []),
        (small.SUM, 1, [((2**31,), 1)], []),
        (small.SUM, 1, [((-1,), 1)], []),
        (small.SUM, 65, [((1,) * 65, 1)], []),
        (small.SUM, 33, [((4,) * 33, 1)], []),
        (small.PRODUCT, 1, [((1,), 2**32), ((0,), 1)], [((1,), 2**32), ((0,), 1)]),
        (small.PRODUCT, 1, [((2**30,), 1), ((0,), 1)], [((2**30,), 1), ((0,), 1)]),
        (small.PRODUCT, 64, [((1,) * 64, 1)], [((1,) * 64, 1)]),
        (small.QUOTIENT, 1, [((1,), 1)], []),
        (small.QUOTIENT, 1, [((99,), 1), ((0,), 3)], [((1,), 1), ((0,), 3)]),
        (small.QUOTIENT, 1, [((10**9,), 1), ((0,), -1)], [((1,), 1), ((0,), -1)]),
    ],
)
def test_what_does_not_fit_is_declined(operation, nvars, f, g):
    assert result(operation, nvars, f, g) is None


def test_a_result_may_outgrow_the_room_first_given():
    quotient = result(small.QUOTIENT, 1, [((500,), 1), ((0,), -1)], [((1,), 1), ((0,), -1)])
    assert quotient == [((e,), 1) for e in reversed(range(500))]


def test_absent_variables_take_no_room():
    x, y = (tuple(int(v == k) for v in range(300)) for k in (7, 299))
    assert dict(result(small.PRODUCT, 300, [(x, 1), (y, 1)], [(x, 1), (y, -1)])) == collected(
        times([(x, 1), (y, 1)], [(x, 1), (y, -1)]), 0
    )


@pytest.mark.parametrize("p", [2, 3, 5, 7, 37, 41, 251])
def test_zech_tables_are_those_of_a_field(p):
    table = ffi.new("sf_zech_table *")
    check(lib.sf_make_zech_table(p, table))
    units, rng = table.order - 1, random.Random(p)
    assert table.order in [p**k for k in range(17)]
    assert table.order <= 2**16 < table.order * p

    def multiply(a, b):
        return a and b and (a + b - 2) % units + 1

    def add(a, b):
        return multiply(a, table.successors[(b - a) % units]) if a and b else a or b

    for _ in range(2000):
        a, b, c = (rng.randrange(table.order) for _ in range(3))
        assert add(a, b) == add(b, a)
        assert add(add(a, b), c) == add(a, add(b, c))
    residues = list(table.of_residues[0:p])
    assert [add(a, 1) for a in residues] == [*residues[1:], 0]
    assert [table.residues[(a - 1) // (units // (p - 1))] for a in residues[1:]] == list(range(1, p))
