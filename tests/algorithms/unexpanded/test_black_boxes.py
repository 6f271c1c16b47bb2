import random

import gmpy2
import numpy as np
import pytest
import sympy
from sympy.abc import w, x, y, z
from sympy.polys.polyerrors import GeneratorsError, PolynomialError

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.unexpanded import black_box, rational_box
from sympy_sparsefactor._kernels import primes
from sympy_sparsefactor._steps.probing import boxes as boxes
from sympy_sparsefactor._steps.probing import few_terms
from sympy_sparsefactor._steps.probing.shape import _best_nudge
from sympy_sparsefactor._steps.splitting import grouped_image

from .cases import GENS, Probe, random_poly


@pytest.fixture
def lifting():
    with sf.options(algorithm="cmshl"):
        yield


@pytest.mark.parametrize("seed", range(40))
def test_equals_factor_list(seed):
    rng = random.Random(seed)
    gens = rng.sample(GENS, rng.randint(1, 4))
    f = rng.randint(-9, 9)
    for _ in range(rng.randint(1, 3)):
        part = random_poly(rng, rng.sample(gens, rng.randint(1, len(gens))), rng.randint(1, 3), rng.choice([2, 2, 90]))
        f *= part ** rng.choice([1, 1, 2])
    poly = sympy.Poly(f, *gens)
    content, factors = poly.factor_list(method="sparse")
    with sf.options(seed=seed, algorithm=["auto", "cmshl"][seed % 3 == 2]):
        assert sf.factor_blackbox(Probe(f, gens), gens) == (content, [(g.as_expr(), k) for g, k in factors])


@pytest.mark.parametrize(
    "f",
    [
        0,
        -7,
        5 * x**3 * z,
        x**4 + y**4,  # it splits modulo every prime
        x**4 - 10 * x**2 * y**2 * z**2 + y**4 * z**4,
        x**2 - y * z**2,
        x**12 - y**12,
        x**3 * (x * y + y * z + z * x) ** 2 * (y - z),
        (x + 1) * (y + 1) * (z + 1) * (x + y + z) * (x * y * z + 1),
        (x + y / 2 + 1) * (x * z - y / 3 + z) / 5,
        (y**2 + y) * (x + z + 1) / 2,
        x**2 / 9 - 1,
    ],
    ids=lambda f: str(f)[:40],
)
def test_equals_stock_factor_list(f):
    f = sympy.expand(f)
    assert sf.factor_blackbox(Probe(f, (x, y, z)), (x, y, z)) == sympy.factor_list(f, x, y, z)


@pytest.mark.parametrize("content", [2**400, sympy.Rational(-(7**700), 11**600)], ids=["integer", "fraction"])
def test_huge_coefficients(content):
    factors = [x - 2**300 * y + z, 3**200 * x * z + y + 1]
    result = sf.factor_blackbox(Probe(content * sympy.prod(factors), (x, y, z)), (x, y, z))
    assert (result[0], dict(result[1])) == (content, dict.fromkeys(factors, 1))


@pytest.mark.usefixtures("lifting")
def test_the_image_is_factored_in_groups(monkeypatch):
    degrees, factor_list = [], grouped_image.factor_list
    monkeypatch.setattr(grouped_image, "_LEAST_DEGREE", 1)
    monkeypatch.setattr(grouped_image, "factor_list", lambda f: degrees.append(len(f) - 1) or factor_list(f))
    factors = {x + y + 1: 1, x - z + 2: 1, y**2 + z**2 + 1: 1, z**2 + 3: 1, x * y + z: 2, y + 2 * z + 1: 2}
    probe = Probe(sympy.prod(f**k for f, k in factors.items()), (x, y, z))
    assert dict(sf.factor_blackbox(probe, (x, y, z))[1]) == factors
    assert len(degrees) == 5


def test_few_terms_of_high_degree_take_few_probes():
    calls = []

    def probe(point, p):
        calls.append(a := point[0])
        return (pow(a, 10**6, p) * point[1] - 1) * pow(point[2], 10**9, p)

    assert sf.factor_blackbox(probe, (x, y, z)) == (1, [(z, 10**9), (x**10**6 * y - 1, 1)])
    assert len(calls) < 100
    factors = [x * y - 1, x * y + 1, x**40 + y**37 + z]
    assert dict(sf.factor_blackbox(Probe(sympy.prod(factors), GENS), GENS)[1]) == dict.fromkeys(factors, 1)


@pytest.mark.usefixtures("lifting")
def test_too_many_terms_of_high_degree(monkeypatch):
    monkeypatch.setattr(few_terms, "_MOST_TERMS", 4)
    with pytest.raises(ValueError, match="limit"):
        sf.factor_blackbox(lambda point, p: (pow(point[0], 10**4, p) + 1) * (sum(point[1:]) + 1), (x, y, z))


def test_a_bound_allows_more_powers(monkeypatch):
    monkeypatch.setattr(rational_box, "MAX_PROBED_POWERS", 2)
    probe = Probe((x + y + 1) ** 6, (x, y))
    with pytest.raises(PolynomialError, match="different powers"):
        sf.factor_blackbox(probe, (x, y))
    assert sf.factor_blackbox(probe, (x, y), degrees=30) == (1, [(x + y + 1, 6)])


@pytest.mark.parametrize("kind", [np.int64, np.uint64, gmpy2.mpz, sympy.Integer])
def test_other_kinds_of_integers(kind):
    probe, expected = Probe((x - 2 * y + 1) * (x * y - 3), (x, y)), (1, [(x - 2 * y + 1, 1), (x * y - 3, 1)])

    def rows(points, p):
        return [kind(probe(point, p)) for point in points.tolist()]

    assert sf.factor_blackbox(lambda point, p: kind(probe(point, p)), (x, y), degrees=kind(2)) == expected
    assert sf.factor_blackbox(rows, (x, y), batched=True) == expected


def test_a_probe_may_divide():
    def probe(point, p):
        a, b, c = point
        return (a**3 - b**3) * pow(a - b, -1, p) * (a + c + 1)

    assert sf.factor_blackbox(probe, (x, y, z)) == (1, [(x + z + 1, 1), (x**2 + x * y + y**2, 1)])


def test_nudges_end_at_a_single_term():
    rng = np.random.default_rng(0)
    for reach in [0, 1, 4] * 30:
        old, own = np.unique(rng.integers(0, 6, (2, 20)), axis=1)
        scale, nudge = _best_nudge(old, own, reach)
        new = scale * old + nudge * own
        assert (new == new.max()).sum() == 1
        assert reach or old[new.argmax()] == old.max()


@pytest.mark.parametrize("convert", [list, np.asarray, lambda values: values.astype(np.uint64)])
def test_batches(convert, monkeypatch):
    monkeypatch.setattr(boxes, "_BATCH_COORDINATES", 16)
    sizes = []

    def probe(points, p):
        assert points.dtype == np.uint64
        sizes.append(len(points))
        a, b = points.astype(object).T
        return convert((a**3 - a * b**4 - a * b + b**5 + b**2 - a**2 * b) % p)

    expected = sympy.factor_list(x**3 - x * y**4 - x * y + y**5 + y**2 - x**2 * y, x, y)
    assert sf.factor_blackbox(probe, [x, y], batched=True) == expected
    assert 1 < max(sizes) <= 8


def test_values_need_not_be_reduced():
    expected = (-1, [(x - 1, 1), (x + 1, 1)])
    assert sf.factor_blackbox(lambda point, p: 1 - point[0] ** 2, x) == expected
    signed = lambda points, p: -((points[:, 0].astype(object) ** 2 - 1) % p).astype(np.int64)  # noqa: E731
    assert sf.factor_blackbox(signed, x, batched=True) == expected


def test_degree_bounds_are_checked():
    f = (x + y + 1) ** 5 * (x - y + 2) ** 4
    free, bounded = Probe(f, (x, y)), Probe(f, (x, y))
    expected = sf.factor_blackbox(free, (x, y))
    assert sf.factor_blackbox(bounded, (x, y), degrees=9) == expected
    assert sf.factor_blackbox(free, (x, y), degrees=[None, 10**9]) == expected
    with pytest.raises(PolynomialError, match=r"variable 1 .* up to 8"):
        sf.factor_blackbox(free, (x, y), degrees=[9, 8])


@pytest.mark.usefixtures("lifting")
def test_a_homogeneous_polynomial_costs_a_variable_less():
    f = (x**3 + (x + y + z + w) ** 3 - y * z * w) * (x + 2 * y - z + w)
    whole, held = Probe(f, GENS), Probe(f.subs(w, 1), GENS[:3])
    assert len(sf.factor_blackbox(whole, GENS)[1]) == len(sf.factor_blackbox(held, GENS[:3])[1]) == 2
    assert whole.calls < 1.3 * held.calls


@pytest.mark.parametrize("f", ["p * (x + y)", "(x + p * y) * (x + 1)", "(p * x**2 + y) * (x - y)", "x * y + p"])
@pytest.mark.parametrize("cofactor", [1, x * y + 2 * x + y**2 + 3])
def test_coefficients_that_the_first_prime_divides(f, cofactor, monkeypatch):
    field, draw = primes.lifting_field(random.Random(0)), primes.lifting_field
    rigged = [field, field]
    monkeypatch.setattr(primes, "lifting_field", lambda rng: rigged.pop() if rigged else draw(rng))
    f = (sympy.sympify(f, {"p": field.characteristic}) * cofactor).expand()
    assert sf.factor_blackbox(Probe(f, (x, y)), (x, y)) == sf.factor_list(f, x, y)


@pytest.mark.usefixtures("lifting")
def test_a_wrong_lift_is_never_returned(monkeypatch):
    restored = black_box.ProbedSource.restored
    monkeypatch.setattr(black_box.ProbedSource, "restored", lambda *args: (f := restored(*args)) + f.take([-1]))
    with pytest.raises(PolynomialError, match="contradict"):
        sf.factor_blackbox(Probe(x**2 - y**2 + 2 * y - 1, (x, y)), (x, y))


@pytest.mark.usefixtures("lifting")
def test_a_wrong_interpolation_is_never_returned(monkeypatch):
    monkeypatch.setattr(few_terms, "rationals", lambda *args: ([1, 1], 1))
    with pytest.raises(PolynomialError, match="contradict"):
        sf.factor_blackbox(Probe(x**2 - 1, [x]), x)


NO_POLYNOMIALS = {
    "parity": lambda a, b, p: a % 2,
    "xor": lambda a, b, p: a ^ b,
    "character": lambda a, b, p: pow(a, p // 2, p) + b,
    "exponential": lambda a, b, p: pow(2, b, p),
    "noise": lambda a, b, p: random.Random(a * b).randrange(p),
    "varies with p": lambda a, b, p: a * b + p % 1000,
}


@pytest.mark.parametrize("name", NO_POLYNOMIALS)
def test_a_probe_that_is_no_polynomial(name, monkeypatch):
    monkeypatch.setattr(boxes, "MAX_PROBED_BITS", 2**12)
    calls = []
    with pytest.raises(PolynomialError, match="no polynomial"):
        sf.factor_blackbox(lambda point, p: calls.append(p) or NO_POLYNOMIALS[name](*point, p), (x, y))
    assert len(calls) < 10_000


def test_a_probe_that_raises():
    def probe(point, p):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        sf.factor_blackbox(probe, (x, y))


def test_bad_arguments():
    def probe(point, p):
        return point[0]

    for value in (1.0, None, sympy.Rational(1, 2), x):
        with pytest.raises(TypeError, match=f"must return integers, not {type(value).__name__}"):
            sf.factor_blackbox(lambda point, p, value=value: value, [x])
    with pytest.raises(ValueError, match="one value for each"):
        sf.factor_blackbox(lambda points, p: 1, [x], batched=True)
    with pytest.raises(TypeError, match="must return integers"):
        sf.factor_blackbox(lambda points, p: points[:, 0] / 2, [x], batched=True)
    with pytest.raises(TypeError, match="callable"):
        sf.factor_blackbox(x, [x])
    for gens in ([], [x, x], [x + 1], "x x", 2, {x, y}):
        with pytest.raises(GeneratorsError):
            sf.factor_blackbox(probe, gens)
    for degrees in (-1, [1, 2], 2**40):
        with pytest.raises(ValueError, match="degree"):
            sf.factor_blackbox(probe, [x], degrees=degrees)
