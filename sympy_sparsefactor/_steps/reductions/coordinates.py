"""Choosing coordinates for the lattice that a sample of exponent differences spans."""

from __future__ import annotations

from functools import lru_cache
from math import gcd, lcm, log
from random import Random
from typing import NamedTuple

from ..._kernels.memory import reserve_for_blas
from ..._kernels.native import Array
from ..._polynomials.dense.lattice import Basis
from ..._polynomials.dense.spans import inverse, short_combinations, triangular_basis
from ..._shared.deferred import np

# Look for a skew basis only if some degree could shrink by about this factor.
LEAST_SKEW = 6
# Below this degree, no sublattice is worth a search but those of single variables.
LEAST_DEGREE_FOR_SUBLATTICE = 32
LEAST_INDEX = 4
EXACT_MINOR_BITS = 48
# Coordinates that mix the variables or leave the saturation must shrink the box of degrees by this factor,
LEAST_GAIN = 1.4
# and mixed ones by this much more for each variable, since they also blur what is sparse or monic.
MIXING_COST = 1.15


class Coordinates(NamedTuple):
    """A difference e has the coordinates `forms @ e / denominators`, and is orthogonal to the relations."""

    forms: Basis
    denominators: list[int]
    relations: Basis


def times(sample: Array, forms: Basis) -> Array:
    """sample @ forms.T, exactly: in Python integers where int64 could overflow. The entries are below 2^31."""
    dtype = np.int64 if max(sum(map(abs, form)) for form in forms) >> 31 == 0 else object
    return sample.astype(dtype, copy=False) @ np.array(forms, dtype).T


def promising(sample: Array, saturated: bool) -> bool:
    """A quick look, in floating point, at whether other coordinates could be much better."""
    sample = sample[:, sample.any(axis=0)]
    if len(sample) <= sample.shape[1]:
        return True
    reserve_for_blas()
    centered = sample - sample.sum(axis=0) / len(sample)
    gram = centered.T @ centered
    gram.flat[:: len(gram) + 1] *= 1 - min(max(LEAST_SKEW, _mixing_cost(len(gram))), 1000) ** -2
    try:
        # If this succeeds, no combination of variables spreads much less than the widest one in it.
        np.linalg.cholesky(gram)
    except np.linalg.LinAlgError:
        return True
    return not saturated and (np.gcd.reduce(sample).max() > 1 or _may_be_sublattice(sample))


def _mixing_cost(count: int) -> float:
    return LEAST_GAIN * MIXING_COST**count


def _may_be_sublattice(sample: Array) -> bool:
    """The index divides every maximal minor, so a few minors, or else the span of a few rows, usually rule it out."""
    if np.abs(sample).max() < LEAST_DEGREE_FOR_SUBLATTICE:
        return False
    matrices = sample[_minor_rows(*sample.shape)].astype(float)
    # Hadamard's bound tells whether floating point gets the minors right.
    exact = np.log2(np.square(matrices).sum(axis=1) + 1).sum(axis=1).max() <= 2 * EXACT_MINOR_BITS
    if exact and 0 < gcd(*map(round, np.linalg.det(matrices).tolist())) < LEAST_INDEX:
        return False
    some = sample[: sample.shape[1] + 8]
    basis = times(some.T, short_combinations(some.tolist())[0]).astype(float)
    return basis.shape[1] < len(basis) or np.linalg.slogdet(basis)[1] > log(LEAST_INDEX - 0.5)


@lru_cache(maxsize=64)
def _minor_rows(count: int, size: int) -> Array:
    rng = Random(0)
    return np.array([rng.sample(range(count), size) for _ in range(6)])


def choose(sample: Array, saturated: bool) -> Coordinates:
    """The simplest coordinates that are about as good as any. The sample's rows include zero and another."""
    forms, relations = short_combinations(sample.T.tolist())
    mixed = Coordinates(forms, [1] * len(forms), relations)
    mixing = _mixing_cost(len(forms))
    candidates = [(mixed, mixing)]
    if kept := _kept_variables(relations, sample.shape[1]):
        units = [[int(i == j) for j in range(sample.shape[1])] for i in kept]
        candidates.append((Coordinates(units, [1] * len(kept), relations), 1))
        if not saturated:
            strides = np.gcd.reduce(sample[:, kept]).tolist()
            candidates.append((Coordinates(units, strides, relations), LEAST_GAIN))
    if not saturated and _may_be_sublattice(points := times(sample, forms)):
        candidates.append((_of_sublattice(points, mixed), mixing * LEAST_GAIN))
    return min(candidates, key=lambda pair: log_volume(spreads(sample, pair[0])) + log(pair[1]))[0]


def spreads(sample: Array, coordinates: Coordinates) -> list[int]:
    values = times(sample, coordinates.forms)
    return [size // d for size, d in zip((values.max(axis=0) - values.min(axis=0)).tolist(), coordinates.denominators)]


def log_volume(degrees: list[int]) -> float:
    return sum(log(degree + 1) for degree in degrees)


def _kept_variables(relations: Basis, count: int) -> list[int] | None:
    """Variables that determine the others over ZZ; the earliest, which keeps the terms in order."""
    kept = list(range(count))
    while relations:
        found = next(((v, row) for v in reversed(kept) for row in relations if abs(row[v]) == 1), None)
        if found is None:
            return None
        v, pivot = found
        kept.remove(v)
        relations = [[a - row[v] * pivot[v] * b for a, b in zip(row, pivot)] for row in relations if row is not pivot]
    return kept


def _of_sublattice(points: Array, saturation: Coordinates) -> Coordinates:
    """Reduced coordinates of the lattice itself, from the sample's `points` in those of its saturation."""
    dual = inverse(triangular_basis(points.tolist()))
    scale = lcm(*(int(c.denominator) for row in dual for c in row))
    duals = np.array([[int(c * scale) for c in row] for row in dual], object).T
    steps, _ = short_combinations((duals @ points.astype(object).T // scale).tolist())
    forms = (np.array(steps, object) @ duals @ np.array(saturation.forms, object)).tolist()
    common = [gcd(scale, *form) for form in forms]
    return Coordinates(
        [[c // g for c in form] for form, g in zip(forms, common)], [scale // g for g in common], saturation.relations
    )
