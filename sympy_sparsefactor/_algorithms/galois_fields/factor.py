"""Factorization over GF(p^k): split an image in the larger field, lift it, and join the conjugates."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import TypeVar

from ..._kernels import polynomials, univariate
from ..._kernels.evaluation import top_face
from ..._kernels.native import Array
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Conjugates, Inseparable, Unlucky
from ..._shared.limits import check_image
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.costs.thresholds import bound_scale, least_field_order
from ..._steps.images.packed_source import PackedSource
from ..._steps.lifting import cmshl
from ..._steps.splitting.conjugates import reject_conjugates
from ..._steps.splitting.recombination import local_factors, recombined
from .field import Poly, Powers, embedding
from .gcd import Solver

Result = TypeVar("Result")

# An unlucky step is taken again this often, before the whole problem moves to a larger field.
_TRIES = 3


def solved(minimal: tuple[int, ...], p: int, terms: int, task: Callable[[Solver], Result]) -> Result:
    """Run a task on a problem of so many terms, in ever larger fields until it is not unlucky."""
    rng = new_generator()
    return retry(lambda k: task(Solver(embedding(minimal, p, least_field_order(terms, k)), bound_scale(k), rng)))


def factor_list(solver: Solver, f: Poly) -> Powers:
    """Return the irreducible factors with their multiplicities, in no particular order."""
    low, one = f.support.extents.low, solver.one(f)
    variables = [(one.shifted(unit), k) for unit, k in zip(np.identity(len(low), np.int64), low.tolist()) if k]
    return variables + _irreducibles(solver, f.shifted(-low), False)


def _irreducibles(solver: Solver, f: Poly, is_separable: bool) -> Powers:
    if len(f.elements) == 1:
        return []
    if small.is_evidently_irreducible(f.support):
        return [(f, 1)]
    if len(present := np.flatnonzero(f.support.extents.high)) == 1:
        return _in_one_variable(solver, f, int(present[0]))
    (source,) = solver.sources([f])
    for tries in count(1):
        try:
            return _by_lifting(solver, f, source, tries)
        except Inseparable:
            if not is_separable:
                parts = solver.squarefree_parts(f)
                return [(g, j * k) for part, k in parts for g, j in _irreducibles(solver, part, True)]
            if tries > _TRIES:
                break
            source = _separable_source(solver, f, source)
        except Unlucky:
            if tries >= _TRIES:
                break
    raise Unlucky("the images do not lift to factors")


def _in_one_variable(solver: Solver, f: Poly, variable: int) -> Powers:
    field, powers = solver.field, f.support.exponents_of(variable)
    check_image(int(powers[0]))
    dense = field.zeros(int(powers[0]) + 1)
    dense[powers] = f.elements
    factors, seen = [], set[bytes]()
    for factor, k in univariate.factor(field, dense, solver.rng):
        orbit: list[Array] = []
        while factor.tobytes() not in seen:
            seen.add(factor.tobytes())
            orbit.append(factor)
            factor = field.power(factor, solver.embedding.order)
        if orbit:
            whole = polynomials.product(field.scalar, orbit)
            exponents = np.outer(np.arange(len(whole)), np.arange(f.support.nvars) == variable)
            factors.append((Poly.from_terms(field, exponents, whole), k))
    solver.embedding.check(f, factors, solver.rng)
    return factors


def _by_lifting(solver: Solver, f: Poly, source: PackedSource, sections: int) -> Powers:
    field, rng = solver.field, solver.rng
    if source.degree == 1:
        return [(f, 1)]
    splitting = recombined(source, local_factors(source, field, rng), sections, rng)
    while (multiplicities := splitting.layout.multiplicities.tolist()) != [1]:
        try:
            lifts = cmshl.lift(source, splitting, None, solver.scale, rng)
            reject_conjugates(source, splitting, lifts, rng, solver.embedding.order)
            break
        except Conjugates as found:
            splitting = splitting.regrouped(found.groups)
    else:
        if not splitting.irreducible[0]:
            raise Unlucky("the image neither splits nor is known to be irreducible")
        return [(f, 1)]
    parts = [lifted and Poly.from_interpolant(field, lifted) for lifted in lifts]
    known = [(part, k) for part, k in zip(parts, multiplicities) if part]
    powers = [(part or solver.quotient(f, known), k) for part, k in zip(parts, multiplicities)]
    solver.embedding.check(f, powers, rng)
    # If every group is irreducible, f has at most that many factors. Otherwise each part is split again.
    if any(len(g.elements) == 1 for g, _ in powers):
        raise Unlucky("a lift is one term")
    if all(splitting.irreducible):
        return powers
    return [(h, j * k) for g, k in powers for h, j in _irreducibles(solver, g, False)]


def _separable_source(solver: Solver, f: Poly, source: PackedSource) -> PackedSource:
    """Return a square-free polynomial under weights that, modulo p, pick a variable in which it is separable."""
    p, support = solver.field.characteristic, f.support
    for variable in range(support.nvars):
        derivative = solver.embedding.derivative(f, variable)
        if derivative and solver.cofactors(f, derivative)[0].is_constant:
            break
    if p > source.degree:  # the point was unlucky, and the weights are fine
        return source
    for scale in count(p, p):
        weights = source.weights * scale + (np.arange(support.nvars) == variable) * solver.rng.choice((-1, 1))
        if (face := top_face(support.view, weights)).size == 1:
            break
    return f.source(PackedSource(support, weights, face))


def count_factors(f: Packed, minimal: tuple[int, ...]) -> int:
    """Count the irreducible factors over GF(p)[a] / (`minimal`) of a polynomial modulo p."""

    def task(solver: Solver) -> int:
        return len(factor_list(solver, Poly.from_terms(solver.field, f.exponents(), solver.field.residues(f.limbs))))

    return solved(minimal, f.modulus, len(f), task)
