import random
from itertools import product as grid
from math import comb, isqrt

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels import term_products
from sympy_sparsefactor._polynomials.dense import long_integers
from sympy_sparsefactor._polynomials.packed import kronecker
from sympy_sparsefactor._polynomials.packed.arithmetic import product, total
from sympy_sparsefactor._polynomials.packed.division import exact_quotient
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared import limits
from sympy_sparsefactor._shared.errors import InexactDivision

from .reference import PRIMES, assert_holds, collected, multiplied, random_integer, random_ring, random_terms


def variables(nvars, modulus=0):
    return [Packed.constant(nvars, 1, modulus), *(Packed.variable(nvars, i, modulus) for i in range(nvars))]


def check_product_and_quotients(nvars, modulus, a, b):
    f, g = Packed.from_dict(nvars, a, modulus), Packed.from_dict(nvars, b, modulus)
    h = f * g
    assert_holds(h, multiplied(a, b, modulus))
    if a and b:
        assert_holds(exact_quotient(h, g), a)
        assert_holds(exact_quotient(h, f), b)
    return g, h


@pytest.mark.parametrize("first_buffer_words", [1, 1 << 24])
def test_random_products_and_quotients(monkeypatch, first_buffer_words):
    monkeypatch.setattr(term_products, "_FIRST_BUFFER_WORDS", first_buffer_words)
    for seed in range(500):
        rng = random.Random(seed + first_buffer_words)
        nvars, modulus = random_ring(rng)
        a, b = (random_terms(rng, nvars, modulus, 25 if nvars < 10 else 8) for _ in range(2))
        g, h = check_product_and_quotients(nvars, modulus, a, b)
        if len(g) > 1 and len(h) and h.bits < 12:
            # Only a monomial divides a monomial.
            with pytest.raises(InexactDivision):
                exact_quotient(h + h.take([rng.randrange(len(h))]), g)


@pytest.mark.threaded
@pytest.mark.parametrize("first_buffer_words", [1, 1 << 24])
def test_products_in_parts(monkeypatch, first_buffer_words):
    monkeypatch.setattr(term_products, "_FIRST_BUFFER_WORDS", first_buffer_words)
    monkeypatch.setattr(term_products, "_LEAST_PRODUCTS_OF_A_PART", 50)
    monkeypatch.setattr(term_products, "_LEAST_TERMS_OF_A_PART", 2)
    for seed in range(60):
        rng = random.Random(seed)
        nvars, modulus = random_ring(rng)
        a, b = (random_terms(rng, nvars, modulus, 90 if nvars < 10 else 50) for _ in range(2))
        with options(threads=2 + seed % 3):
            assert_holds(
                Packed.from_dict(nvars, a, modulus) * Packed.from_dict(nvars, b, modulus), multiplied(a, b, modulus)
            )


@pytest.mark.parametrize("bits", [3, 40, 63])
@pytest.mark.parametrize("share", [1, 0.8, 0.4])
def test_crowded_cells(bits, share):
    """Many products meet in each sum, and the runs of adjacent terms have gaps of every length."""
    rng = random.Random(f"{bits}/{share}")
    monomials = [m for m in grid(range(2), range(7), range(14)) if rng.random() < share]
    a, b = ({m: rng.randint(-(2**bits), 2**bits - 1) or 1 for m in monomials} for _ in range(2))
    check_product_and_quotients(3, 0, a, b)


@pytest.mark.parametrize("bits", [1, 28, 29, 31, 60, 61, 62, 63, 64, 127])
@pytest.mark.parametrize("sign", [1, -1])
def test_sums_at_the_edge_of_their_words(bits, sign):
    for length in (1, 2, 3, 4, 7, 8):
        a = {(i,): -(2**bits) for i in range(length)}
        check_product_and_quotients(1, 0, a, {m: sign * c for m, c in a.items()})


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("excess", [-1, 0, 1])
@pytest.mark.parametrize("bits", [62, 63, 64, 126, 127])
def test_a_sum_that_reaches_the_product_of_the_norms(bits, excess, sign):
    terms = 128
    c = isqrt(2**bits // terms) + excess
    a = {(i, 9 * i, 99 * i): c for i in range(terms)}
    check_product_and_quotients(3, 0, a, dict.fromkeys(a, sign * c))


@pytest.mark.parametrize("nvars", [4, 8, 64])
def test_monomial_that_fills_its_word(nvars):
    top = 2 ** (64 // nvars) - 1
    a = {(top,) * (nvars - 1) + (0,): 2, (0,) * nvars: 3}
    check_product_and_quotients(nvars, 0, a, {(0,) * (nvars - 1) + (e,): 5 for e in (0, top)})


@pytest.mark.parametrize(("sides", "bits"), [((300,), 100), ((12, 1, 14), 200), ((3,), 40_000), ((500,), 3)])
@pytest.mark.parametrize("modulus", [0, 2**127 - 1])
def test_dense_operands(monkeypatch, sides, bits, modulus):
    rng = random.Random(bits)
    box = list(grid(*(range(2, side + 2) for side in sides)))
    a, b = (collected(((m, random_integer(rng, bits)) for m in box), modulus) for _ in range(2))
    g, h = check_product_and_quotients(len(sides), modulus, a, b)
    with pytest.raises(InexactDivision):
        exact_quotient(h + h.take([len(h) // 2]), g)
    monkeypatch.setattr(long_integers, "MOST_BITS_AT_ONCE", 5000)
    spans = h.extents.high - h.extents.low
    f = Packed.from_dict(len(sides), a, modulus)
    assert kronecker.multiply(f, g, kronecker.Substitution(spans, f.height_bits + g.height_bits + 10)) == h


def test_kronecker_division_distrusts_integers_that_merely_divide():
    one, x, y = variables(2)
    for f, g in [(x + y**2 + y + one, y + one), (x * y - one, y - one), (y**2 + one.scaled(1), one.scaled(2) * y)]:
        assert kronecker.divide(f, g, kronecker.Substitution(f.extents.high, 16)) is None
    f = (y**2).scaled(127) + y.scaled(127) + one
    assert kronecker.divide(f, y - one, kronecker.Substitution(f.extents.high, 8)) is None


@pytest.mark.parametrize("modulus", [0, 2, 2**61 - 1])
def test_quotient_far_longer_and_higher_than_its_dividend(modulus):
    one, x, y, z = variables(3, modulus)
    quotient = exact_quotient((x**40 - one) ** 30, (x - one) ** 30)
    assert quotient == total(x**i for i in range(40)) ** 30
    quotient = exact_quotient(product(v**30 - one for v in (x, y, z)), product(v - one for v in (x, y, z)))
    assert_holds(quotient, dict.fromkeys(grid(range(30), repeat=3), 1))
    assert len(exact_quotient(x**100_000 - y**100_000, x - y)) == 100_000


def test_inexact_divisions_end_soon():
    one, x, y = variables(2)
    huge, two = x**2_000_000_000, one + one
    for f, g in [(huge + two, x - one), (huge + two, x - two), (huge + y, x + y), (x, y), (x, two), (one, x + one)]:
        with pytest.raises(InexactDivision):
            exact_quotient(f, g)
    with pytest.raises(ZeroDivisionError):
        exact_quotient(x, x - x)


def test_powers():
    for seed in range(200):
        rng = random.Random(seed)
        nvars, modulus = random_ring(rng)
        terms = random_terms(rng, min(nvars, 9), modulus, 4)
        f, expected = Packed.from_dict(min(nvars, 9), terms, modulus), {(0,) * min(nvars, 9): 1}
        for k in range(7):
            assert_holds(f**k, expected)
            expected = multiplied(expected, terms, modulus)


def test_large_powers():
    one, x, y, z = variables(3)
    assert ((x - one) ** 1000).coefficients() == [(-1) ** i * comb(1000, i) for i in range(1001)]
    assert (x**2 + x.scaled(2) + one) ** 300 == (x + one) ** 600
    f = (one + x + y + z) ** 40
    assert (len(f), sum(f.coefficients())) == (comb(43, 3), 4**40)
    assert (-one) ** (10**30 + 1) == -one
    assert Packed.constant(0, 3, 7) ** 10**30 == Packed.constant(0, pow(3, 10**30, 7), 7)
    assert_holds((x + y).reduced(2) ** 2**30, {(2**30, 0, 0): 1, (0, 2**30, 0): 1})


def test_limits():
    one, *xs = variables(8)
    x, y = xs[:2]
    left, right = total(xs[:4]) ** 60, total(xs[4:]) ** 60
    for refused, message in [
        (lambda: total(xs[:4]) ** 100_000, "limit of 250,000,000 terms"),
        (lambda: left * right, "limit of 250,000,000 terms"),
        (lambda: (x + y) ** 10**6, "size limit"),
        (lambda: one.scaled(3) ** 10**400, "bits in a coefficient"),
        (lambda: x**2**31, "degree limit"),
        (lambda: x**2**30 * x**2**30, "degree limit"),
        (lambda: Packed.constant(10**6, 1), "limit of 100,000 variables"),
        (lambda: x**-1, "negative"),
        (lambda: x * x.reduced(5), "moduli"),
        (lambda: x + Packed.variable(2, 0), "numbers of variables"),
    ]:
        with pytest.raises(ValueError, match=message):
            refused()


def test_limit_stops_a_growing_quotient(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TERMS", 10_000)
    one, x = variables(1, 5)
    with pytest.raises(ValueError, match="limit"):
        exact_quotient(x**10**9 - one, x - one)


@pytest.mark.parametrize(("nvars", "degree", "bits"), [(3, 20, 10), (6, 4, 40), (9, 7, 63), (22, 1, 8), (4, 9, 500)])
def test_long_operands_against_flint(nvars, degree, bits):
    flint = pytest.importorskip("flint")
    rng = random.Random(nvars)
    ring = flint.fmpz_mpoly_ctx.get(tuple(f"x{i}" for i in range(nvars)), "lex")
    a, b = (
        {tuple(rng.randint(0, degree) for _ in range(nvars)): random_integer(rng, bits) for _ in range(length)}
        for length in (50, 600)
    )
    f, g = Packed.from_dict(nvars, a), Packed.from_dict(nvars, b)
    assert (f * g).to_dict() == (ring.from_dict(a) * ring.from_dict(b)).to_dict()
    for p in (0, rng.choice(PRIMES)):
        assert exact_quotient((f * g).reduced(p), f.reduced(p)) == g.reduced(p)
        assert exact_quotient((f * g).reduced(p), g.reduced(p)) == f.reduced(p)


@pytest.mark.parametrize(
    "terms",
    [
        {(1, 0, 0): 1, (0, 1, 0): -1, (0, 0, 1): -1},
        {(2, 1, 0): -6, (0, 3, 1): 10**20, (0, 0, 0): 4},
        {(1, 0, 0): 3, (0, 1, 0): -2, (0, 0, 2): 1, (0, 0, 0): 5},
    ],
)
def test_high_powers_of_short_sums(terms):
    f = Packed.from_dict(3, terms)
    assert f**49 == product([f] * 49)
