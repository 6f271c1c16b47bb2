"""Probes of rational functions and of lists, with poles, and how many of them are taken."""

import random
from itertools import combinations
from math import prod

import numpy as np
import pytest
import sympy
from sympy.abc import x, y, z
from sympy.polys.polyerrors import PolynomialError

import sympy_sparsefactor as sf
from sympy_sparsefactor import SparsePoly
from sympy_sparsefactor._algorithms.unexpanded import rounds

read = sf.SparseFraction.from_text


def poly(rng, nvars, terms, degree, bits=6):
    monomials = {tuple(rng.randint(0, degree) for _ in range(nvars)) for _ in range(terms)}
    return SparsePoly.from_dict(
        {m: rng.choice([-1, 1]) * rng.randint(1, 2**bits) for m in monomials}, gens=f"x:{nvars}"
    )


def random_fraction(rng, nvars):
    r = read(f"{rng.randint(1, 9)}/{rng.choice([1, -6, 7**30])}", f"x:{nvars}")
    for _ in range(rng.randint(0, 5)):
        f = poly(rng, nvars, rng.choice([1, 2, 3, 8]), rng.randint(1, 3), rng.choice([1, 6, 70]))
        r *= (f / 1) ** rng.choice([1, 1, 1, 2, -1, -1, -2])
    return r


class Probe:
    """The values of some fractions. It raises at their poles, and at one in `spurious` other points."""

    def __init__(self, *fractions, is_list=False, spurious=0):
        self.lists, self.is_list, self.spurious, self.calls = [r.factor_list() for r in fractions], is_list, spurious, 0
        self.terms = {f: list(f.to_dict().items()) for _, factors in self.lists for f, _ in factors}

    def __call__(self, point, p):
        self.calls += 1
        at = {
            f: sum(c * prod(map(pow, point, m, [p] * len(m))) for m, c in terms) % p for f, terms in self.terms.items()
        }
        if (self.spurious and hash(point) % self.spurious == 0) or not all(at.values()):
            raise ZeroDivisionError
        values = [
            c.numerator * pow(c.denominator, -1, p) * prod(pow(at[f], k, p) for f, k in fs) for c, fs in self.lists
        ]
        return values if self.is_list else values[0]


def agrees(found, r):
    content, factors = r.factor_list()
    return found[0] == content and dict(found[1]) == dict(factors)


def probes_for(*fractions, **settings):
    probe = Probe(*fractions, is_list=True, **settings)
    with sf.options(seed=1, strict=True):
        assert all(map(agrees, sf.factor_blackbox(probe, fractions[0].gens, sparse=True), fractions))
    return probe.calls


@pytest.mark.parametrize("seed", range(60))
def test_random_fractions(seed):
    rng = random.Random(seed)
    r = random_fraction(rng, rng.randint(1, 4))
    with sf.options(seed=seed, strict=True):
        assert agrees(sf.factor_blackbox(Probe(r, spurious=[0, 0, 11][seed % 3]), r.gens, sparse=True), r)


@pytest.mark.parametrize(
    "text",
    [
        "1/x",
        "(x + y + 1)/(x + y + 2)",
        "(x + y)/(x - y)/z^3",
        "(x^2 + y^2)/(x^4 + z^4)",
        "(x*y + y*z + z*x)^2/(x + y + z)^3/(x - y)",
        "(x^2 + 3*x*y + y^2)/(x^2 + 5*x*y + y^2)*(z + 1)/(z - 1)",
        "(x^200 - y)/(z^90 + x*y)",
    ],
)
def test_structured_fractions(text):
    probes_for(read(text, "x y z"))


def test_the_form_is_that_of_a_determinant():
    found = sf.factor_blackbox(Probe(read("(y^2 - x^2)/(4*x^2*(y + 1))")), [x, y])
    assert found == sf.factor_det([[(y**2 - x**2) / (4 * x**2 * (y + 1))]], x, y)


def test_two_probes_for_each_term():
    rng = random.Random(0)
    f, g = poly(rng, 5, 400, 5), poly(rng, 5, 300, 5)
    assert probes_for(f / 1) < 2.5 * len(f)
    assert probes_for(f / g) < 2.5 * (len(f) + len(g))


def test_short_factors_take_fewer_probes_than_their_product_has_terms():
    rng = random.Random(0)
    f, g, h, k = (poly(rng, 5, 12, 3, bits) for bits in (6, 6, 6, 70))
    assert probes_for(f * g * h * k / 1) < len(f * g * h * k) / 2
    assert probes_for((f / 1) * g * h / k**3) < 2.5 * (len(f * g * h) + len(k**3))
    differences = prod([read(f"x{i} - x{j}", "x:7") for i, j in combinations(range(7), 2)])
    assert probes_for((read("x0 + 2", "x:7")) / differences) < 2000


def test_factors_that_split_into_conjugates_with_the_same_ends():
    """A circulant's determinant, which is shorter than its quotient by any factor."""
    gens = sympy.symbols("x:9")
    factors = sf.factor_det(sympy.Matrix(9, 9, lambda i, j: gens[i - j]), *gens, sparse=True)[1]
    whole = prod([f for f, _ in factors])
    with sf.options(seed=0):
        assert probes_for(whole / 1) < 2.5 * len(whole)


def test_more_variables_than_one_walk_holds():
    rng = random.Random(0)
    probes_for((poly(rng, 30, 12, 3) / poly(rng, 30, 9, 3)) * poly(rng, 30, 15, 3) * poly(rng, 30, 14, 3))


def test_factors_that_cannot_be_told_apart():
    """Each has the same terms at the ends, whatever the weights."""
    hull = "x^4 + y^4 + z^4 + 1"
    twins = prod([read(f"{hull} + {k}*x*y*z + {k + 1}*x*y + {k * k}*z^2 - {k}*y") for k in range(1, 5)])
    probes_for(twins)
    probes_for((read("x + y + z", "x y z")) / twins)


def test_entries_share_their_probes_and_factors():
    rng = random.Random(0)
    below = prod([poly(rng, 4, 40, 3) for _ in range(2)])
    entries = [poly(rng, 4, 100, 4) / below for _ in range(6)]
    assert probes_for(*entries, entries[0] * 0, entries[0] ** 0) < 1.5 * probes_for(entries[0])


def test_batches_of_lists_with_poles():
    probe = Probe(*(fractions := [read("(x + y)^2/(x - 1)"), read("x*y + 3")]), is_list=True, spurious=13)

    def batched(points, p):
        return np.array([probe(tuple(point), p) for point in points.tolist()], object)

    assert all(map(agrees, sf.factor_blackbox(batched, [x, y], batched=True, sparse=True), fractions))


@pytest.mark.parametrize("place", range(1, 8))
def test_every_ninth_prime_makes_every_point_a_pole(place):
    seen, probe = [], Probe(r := read("(x + y)/(x*y - 2)"))

    def unlucky(point, p):
        seen.extend({p}.difference(seen))
        if seen.index(p) % 9 == place:
            raise ZeroDivisionError
        return probe(point, p)

    with sf.options(seed=place):
        assert agrees(sf.factor_blackbox(unlucky, [x, y], sparse=True), r)
    assert len(seen) > place


def test_bad_probes():
    with pytest.raises(ZeroDivisionError):
        sf.factor_blackbox(lambda point, p: 1 // 0, [x])
    with pytest.raises(ValueError, match="values at every point"):
        sf.factor_blackbox(lambda point, p: [1] * (1 + point[0] % 2), [x])
    with pytest.raises(PolynomialError, match="degree up to 2"):
        sf.factor_blackbox(Probe(read("1/(x^3 + y)")), [x, y], degrees=2)
    assert sf.factor_blackbox(lambda point, p: [], [z]) == []
    assert sf.factor_blackbox(lambda point, p: (0, 2), [z]) == [(0, []), (sympy.S(2), [])]


def test_a_wrong_interpolation_is_never_returned(monkeypatch):
    monkeypatch.setattr(rounds, "integer_multiple", lambda residues, modulus: [1] * len(residues))
    with pytest.raises(PolynomialError, match="contradict"):
        sf.factor_blackbox(Probe(read("(x + 2*y)/(x - y + 3)")), [x, y])


@pytest.mark.parametrize("seed", range(4))
def test_small_multiples_of_a_few_long_coefficients(seed):
    rng = random.Random(seed)
    probes_for(poly(rng, 4, 3, 2, 1500) * poly(rng, 4, 8, 2, 1) / (poly(rng, 4, 2, 1, 1) if seed % 2 else 1))
