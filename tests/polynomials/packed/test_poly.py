import pickle
import random
from math import gcd
from operator import attrgetter, methodcaller

import gmpy2
import numpy as np
import pytest

from sympy_sparsefactor._polynomials.packed.arithmetic import total
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared.errors import InexactDivision
from sympy_sparsefactor._shared.options import options

from .reference import PRIMES, assert_holds, collected, random_integer, random_ring, random_terms


def cases(count=300):
    for seed in range(count):
        rng = random.Random(seed)
        nvars, modulus = random_ring(rng)
        terms = random_terms(rng, nvars, modulus)
        yield rng, terms, Packed.from_dict(nvars, terms, modulus)


def test_round_trip():
    for _, terms, f in cases():
        assert_holds(f, terms)
        assert [f.coefficient(i) for i in range(len(f))] == f.coefficients()
        assert 0 <= f.height_bits - max([0, *(c.bit_length() for c in terms.values())]) <= 1
        assert_holds(pickle.loads(pickle.dumps(f)), terms)


def test_records_and_arrays_give_the_same_results():
    def outcome(operation, f):
        try:
            found = operation(f)
        except (ValueError, InexactDivision, ZeroDivisionError) as error:
            return type(error)
        return (found.bits, found.limbs.shape, found.modulus, found.to_dict()) if isinstance(found, Packed) else found

    for seed in range(400):
        rng = random.Random(seed)
        nvars, modulus = rng.randint(1, 4), rng.choice((0, 0, 0, 2, 32003, 2**61 - 1))
        numbers = [1, -1, 2, -4, 6, 2**31, -(2**60), 2**61 - 1]
        terms = {tuple(rng.choices((0, 1, 2, 2**31 - 1), (4, 4, 4, 1), k=nvars)): rng.choice(numbers) for _ in range(3)}
        k, vector = rng.choice([*numbers, 0, 8, -(2**63)]), tuple(rng.choices((-1, 0, 1, 5), k=nvars))
        order = rng.sample(range(nvars), nvars)
        for operation in (
            *(Packed.coefficients, Packed.content, Packed.degrees, Packed.valuations, attrgetter("height_bits")),
            *(methodcaller(name, k) for name in ("scaled", "divided")),
            *(methodcaller("reduced", p) for p in (0, 3, 2**127 - 1)),
            *(methodcaller("shifted", vector), methodcaller("with_variables", order), methodcaller("coefficient", -1)),
        ):
            f, g = (Packed.from_dict(nvars, terms, modulus) for _ in range(2))
            if len(f):
                assert outcome(operation, f) == outcome(
                    operation, Packed(nvars, g.bits, g.exponent_words, g.limbs, modulus)
                )


def test_layout_is_that_of_the_header():
    f = Packed.from_dict(4, {(1, 2, 3, 2**20): -(2**64)})
    assert f.exponent_words.tolist() == [[1 << 42 | 2 << 21 | 3, 2**20 << 42]]
    assert f.limbs.tolist() == [[0, 2**64 - 1]]


@pytest.mark.parametrize(("nvars", "degree"), [(0, 1), (1, 50), (3, 4), (9, 7), (5, 2**31 - 1), (200, 1)])
@pytest.mark.parametrize("modulus", [0, 3])
def test_repeats_are_summed(nvars, degree, modulus):
    rng = np.random.default_rng(nvars)
    distinct = rng.integers(0, degree + 1, (1500, nvars))
    distinct[:1000, : nvars * 3 // 4] = 1
    exponents = distinct[rng.integers(0, 1500, 4000)].astype(np.uint32, order="F")
    coefficients = rng.choice([-(2**63), 2**63 - 1, -1, 0, 1], 4000)
    before = exponents.copy(), coefficients.copy()
    expected = collected(zip(map(tuple, exponents.tolist()), coefficients.tolist()), modulus)
    assert_holds(Packed.from_terms(exponents, coefficients, modulus), expected)
    assert np.array_equal(exponents, before[0]) and np.array_equal(coefficients, before[1])


def test_input_arrays_are_not_shared():
    exponents, coefficients = np.array([[1], [0]]), np.array([2, 3])
    f = Packed.from_terms(exponents, coefficients)
    limbs = f.limbs.copy()
    g = Packed.from_terms(exponents, limbs)
    coefficients[0] = limbs[0] = 9
    assert f.coefficients() == g.coefficients() == [2, 3]


def test_other_integer_types():
    assert Packed.from_terms(np.array([[1], [0]]), [gmpy2.mpz(2) ** 70, np.int8(-3)]).coefficients() == [2**70, -3]
    assert Packed.from_terms(np.array([[1]]), np.array([2**64 - 1], np.uint64)).coefficients() == [2**64 - 1]


@pytest.mark.parametrize(
    ("exponent", "message"), [(2**31, "limit"), (2**70, "limit"), (-1, "negat"), (-(2**70), "negat")]
)
def test_bad_exponents(exponent, message):
    with pytest.raises(ValueError, match=message):
        Packed.from_dict(2, {(1, exponent): 1})


def test_constants_and_variables():
    assert_holds(Packed.constant(2, -3, 7), {(0, 0): 4})
    assert_holds(Packed.constant(0, -(2**63)), {(): -(2**63)})
    assert_holds(Packed.constant(2, 7, 7), {})
    for index in (0, 63, 64, 1199):
        assert_holds(Packed.variable(1200, index), {tuple(int(i == index) for i in range(1200)): 1})
    assert Packed.constant(2, 1) not in (Packed.constant(3, 1), Packed.constant(2, 1, 5), Packed.constant(2, 2))


def assert_extents(f):
    exponents = f.exponents()
    low, high = exponents.min(axis=0), exponents.max(axis=0)
    expected = [low, high, (exponents == low).sum(axis=0), (exponents == high).sum(axis=0)]
    assert [part.tolist() for part in f.extents] == [part.tolist() for part in expected]


@pytest.mark.parametrize("bits", [1, 2, 3, 4, 5, 6, 7, 11, 12, 13, 31])
def test_extents(bits):
    rng = np.random.default_rng(bits)
    for nvars, length in [(1, 1), (3, 300), (5, 9000), (9, 9000), (13, 9000), (67, 7000), (9, 70_000)]:
        exponents = rng.integers(rng.integers(0, 2 ** (bits - 1), nvars), 2**bits, (length, nvars))
        assert_extents(Packed.from_terms(exponents, np.ones(length, np.int64)))


@pytest.mark.threaded
def test_extents_on_threads():
    exponents = np.random.default_rng(0).integers(1, 30, (600_000, 6))
    with options(threads=3):
        assert_extents(Packed.from_terms(exponents, np.ones(len(exponents), np.int64)))


def test_scalars():
    for rng, terms, f in cases(600):
        k = random_integer(rng, rng.choice([2, 62, 64, 200]))
        scaled = collected(((m, c * k) for m, c in terms.items()), f.modulus)
        assert_holds(f.scaled(k), scaled)
        assert_holds(-f, collected(((m, -c) for m, c in terms.items()), f.modulus))
        if not scaled:
            continue
        assert_holds(f.scaled(k).divided(k), terms)
        assert f.scaled(k).content() == gcd(*scaled.values())
        unit, part = f.scaled(k).primitive()
        assert_holds(part.scaled(unit), scaled)
        assert part.coefficient(0) == 1 if f.modulus else part.coefficient(0) > 0 and part.content() == 1
        assert part.primitive()[1] is part
        if not f.modulus:
            p = rng.choice(PRIMES)
            assert_holds(f.reduced(p), collected(terms.items(), p))
            if f.content() % k:
                with pytest.raises(InexactDivision):
                    f.divided(k)


def test_content_that_falls_late():
    for big in (1, 2**70 + 1):
        terms = {(i,): 30 * big for i in range(100)} | {(50,): -6 * big, (0,): 10 * big}
        assert Packed.from_dict(1, terms).content() == 2 * big


def test_sums():
    for rng, terms, f in cases():
        others = [random_terms(rng, f.nvars, f.modulus) for _ in range(3)]
        g, h, k = (Packed.from_dict(f.nvars, other, f.modulus) for other in others)
        assert_holds(f + g, collected([*terms.items(), *others[0].items()], f.modulus))
        assert_holds(f + g - g, terms)
        assert_holds(total([f, g, h, k]), collected([t for part in [terms, *others] for t in part.items()], f.modulus))


def test_selections_and_derivatives():
    for rng, terms, f in cases():
        ordered = sorted(terms.items(), reverse=True)
        rows = rng.sample(range(len(f)), len(f) // 2)
        assert_holds(f.take(rows), dict(ordered[i] for i in rows))
        assert f.take(np.isin(np.arange(len(f)), rows)) == f.take(rows)
        assert_holds(f.take(slice(1, 3)), dict(ordered[1:3]))
        assert f.exponents(rows).tolist() == [list(ordered[i][0]) for i in rows]
        if f.nvars:
            v = rng.randrange(f.nvars)
            pairs = (((*m[:v], m[v] - 1, *m[v + 1 :]), c * m[v]) for m, c in ordered)
            assert_holds(f.derivative(v), collected(pairs, f.modulus))


def test_changes_of_monomials():
    for rng, terms, f in cases():
        vector = [rng.choice([-low, 0, 1, 100]) for low in f.extents.low.tolist()]
        moved = f.shifted(vector)
        assert_holds(moved, {tuple(map(sum, zip(m, vector))): c for m, c in terms.items()})
        assert_holds(moved.shifted([-e for e in vector]), terms)
        if terms:
            assert_extents(moved)
        nvars = f.nvars + rng.choice([0, 1, 30])
        indices = rng.sample(range(nvars), f.nvars)
        wide = f.embedded(nvars, indices)
        assert_holds(wide, {tuple(dict(zip(indices, m)).get(i, 0) for i in range(nvars)): c for m, c in terms.items()})
        assert_holds(wide.with_variables(indices), terms)


def test_shifts_out_of_range():
    with pytest.raises(ValueError, match="negative"):
        Packed.variable(2, 0).shifted([0, -1])
    with pytest.raises(ValueError, match="limit"):
        Packed.variable(2, 0).shifted([2**31 - 1, 0])


def test_long_dictionary_keeps_its_order():
    terms = {(i, i % 7): i + 1 for i in range(200_000, 0, -1)}
    assert list(Packed.from_dict(2, terms).to_dict().items()) == list(terms.items())
