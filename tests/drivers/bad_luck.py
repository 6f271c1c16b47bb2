"""Making random choices unlucky on purpose."""

import random
from itertools import count

from sympy_sparsefactor import options
from sympy_sparsefactor._drivers.factor import factor_list
from sympy_sparsefactor._drivers.gcd import cofactors
from sympy_sparsefactor._drivers.root import root
from sympy_sparsefactor._drivers.squarefree import sqf_list
from sympy_sparsefactor._errors import Unlucky
from sympy_sparsefactor._kernels.field import Field

from . import cases
from .cases import packed

PROBLEMS = [*cases.ALGORITHMS, "gcd", "squarefree", "root"]


def record_reasons(monkeypatch):
    """The messages of all the retries from now on."""
    reasons = []
    monkeypatch.setattr(Unlucky, "__init__", lambda error, reason: reasons.append(reason), raising=False)
    return reasons


def spoil_points(monkeypatch, seed):
    """Some of the first draws of field elements give only a few tiny integers, so that values vanish and collide."""
    rng, draw, calls = random.Random(seed), Field.random, count()
    values = rng.choice([[1], [1, -1], [1, -1, 2], [1, 2, 4], [0, 1, -1, 2, -2, 3], [1, -1, 2, -2, 3, -3]])
    spoiled = {rng.choice([0, 0, 1, 1, 2, 3]), *rng.sample(range(10), 3)}

    def spoiled_draw(field, shape, generator):
        elements = draw(field, shape, generator)
        if next(calls) in spoiled:
            return field.elements(rng.choices(values, k=elements.size)).reshape(elements.shape)
        return elements

    monkeypatch.setattr(Field, "random", spoiled_draw)


def solve_unluckily(monkeypatch, problem, seed, modulus):
    """Solve a seeded case and compare with python-flint. The check is exact, since its own points would be spoiled."""
    spoil_points(monkeypatch, f"{problem}/{seed}")
    with options(seed=seed, proof=True, algorithm=problem if problem in cases.ALGORITHMS else "auto"):
        if problem == "gcd":
            f, g = cases.random_pair(seed, modulus)
            cases.assert_gcd(f, g, *cofactors(packed(f, modulus), packed(g, modulus)))
        elif problem == "squarefree":
            poly = cases.random_powers(seed, modulus)
            cases.assert_squarefree(poly, *sqf_list(packed(poly, modulus)), modulus)
        elif problem == "root":
            poly, k = cases.random_radicand(seed, modulus)
            cases.assert_root(poly, k, root(packed(poly, modulus), k), modulus)
        else:
            poly = cases.random_product(seed, modulus)
            try:
                answer = factor_list(packed(poly, modulus))
            except ValueError as error:
                if not cases.is_documented_refusal(error, problem, modulus):
                    raise
            else:
                cases.assert_factorization(poly, *answer, modulus)
