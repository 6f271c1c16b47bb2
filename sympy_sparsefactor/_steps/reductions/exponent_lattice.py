"""Reducing the exponents to the lattice that their differences span.

See Demin and van der Hoeven, Factoring sparse polynomials fast, example 6.6.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import gcd, log
from random import Random

from ..._kernels import terms
from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._polynomials.dense.lattice import Basis
from ..._polynomials.dense.spans import inverse
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import MAX_EXPONENT, check_exponent
from .coordinates import LEAST_GAIN, Coordinates, choose, log_volume, promising, spreads, times

CHUNK_ENTRIES = 1 << 16
# Lattice reduction in more dimensions costs more than it is likely to save.
MOST_VARIABLES = 128


def direction(f: Packed) -> Array | None:
    """The primitive, lex-positive direction of the line through all exponents, if there is exactly one."""
    if len(f) < 2:
        return None
    if f.nvars == 1:
        return np.ones(1, np.int64)
    first, second, *others = f.exponents(slice(0, None, len(f) // 3 or 1)).tolist()
    whole = [a - b for a, b in zip(first, second)]
    pivot = next(v for v, step in enumerate(whole) if step)
    for other in others:
        if any((a - b) * whole[pivot] != (other[pivot] - first[pivot]) * c for a, b, c in zip(other, first, whole)):
            return None
    step = np.array(whole) // gcd(*whole)
    for _, chunk in _chunks(f):
        chunk -= first
        if not np.array_equal(chunk, (chunk[:, pivot, None] // step[pivot]) * step):
            return None
    return step


class Compression:
    """A polynomial in other coordinates. The coefficients are unchanged, so leading ones may not stay positive."""

    def __init__(self, poly: Packed, nvars: int, variables: Array, coordinates: Coordinates) -> None:
        self.poly = poly
        self.unimodular = max(coordinates.denominators) == 1
        self._nvars, self._variables, self._coordinates = nvars, variables, coordinates
        self._backward: Callable[[Array], Array] | None = None

    def _inverse_map(self) -> Callable[[Array], Array]:
        forms, denominators, relations = self._coordinates
        # Only differences between the exponents of a factor matter, and they are small: the rest may wrap around.
        rows = [[_wrapped(int(c * d)) for c, d in zip(row, denominators)] for row in inverse(forms + relations)]
        return _linear_map(rows, np.int64)

    def expand(self, g: Packed) -> Packed:
        """A factor of `poly` in the original variables, without monomial content."""
        backward = self._backward = self._backward or self._inverse_map()
        origin = g.exponents(slice(1))

        def image(chunk: Array) -> Array:
            return backward(chunk - origin)

        ranges = np.array([_range(image(chunk)) for _, chunk in _chunks(g)])
        expanded = _mapped(g, image, ranges[:, 0].min(axis=0), ranges[:, 1].max(axis=0))
        return expanded.embedded(self._nvars, self._variables)


def compress(f: Packed, saturated: bool) -> Compression | None:
    """f in as few variables, of as low degrees, as a monomial change allows; None if that gains little.

    If `saturated` the change is unimodular, so it keeps irreducible factors irreducible. Otherwise it may also be
    like x^2 -> x. Absent variables are dropped, but that alone is no gain.
    """
    if len(f) < 2:
        return None
    degrees = f.extents.high - f.extents.low
    variables = np.flatnonzero(degrees)
    if len(variables) > MOST_VARIABLES:
        return None
    sample = f.exponents(_sample_rows(len(f), 4 * len(variables) + 16))[:, variables]
    sample = sample - sample[0]
    if not promising(sample, saturated):
        return None
    nvars, f, degrees = f.nvars, f.with_variables(variables), degrees[variables].tolist()
    origin = f.exponents(slice(1))
    while True:
        coordinates = choose(sample, saturated)
        expected = spreads(sample, coordinates)
        if not _gains(coordinates, expected, degrees):
            return None
        forward = _linear_map(coordinates.forms, times(origin, coordinates.forms).dtype)
        strays, low, high = _survey(f, coordinates, forward, expected)
        if not strays:
            break
        sample = np.concatenate([sample, f.exponents(strays) - origin])
    reduced = (high - low).tolist()
    if not _gains(coordinates, reduced, degrees) or max(reduced) > MAX_EXPONENT:
        return None
    sources = _sources(coordinates.forms)
    if None in sources or max(coordinates.denominators) > 1:
        divide = _division(coordinates.denominators)
        poly = _mapped(f, lambda chunk: divide(forward(chunk - origin)), low, high)
    else:
        targets = np.array([sources.index(v) if v in sources else -1 for v in range(f.nvars)])
        f = f.shifted(-f.extents.low)
        kept = terms.move_variables(f.view, len(sources), f.bits, targets)
        poly = Packed.from_words(len(sources), f.bits, kept, f.limbs, f.modulus)
    return Compression(poly, nvars, variables, coordinates)


def _gains(coordinates: Coordinates, reduced: list[int], degrees: list[int]) -> bool:
    return bool(coordinates.relations) or log_volume(reduced) + log(LEAST_GAIN) <= log_volume(degrees)


def _sample_rows(length: int, count: int) -> Array:
    """The first and last rows, and others at random, since evenly spaced ones can share a pattern."""
    if length <= count:
        return np.arange(length)
    return np.concatenate([[0, length - 1], (_fractions()[: count - 2] * length).astype(np.int64)])


@lru_cache(maxsize=1)
def _fractions() -> Array:
    rng = Random(0)
    return np.array([rng.random() for _ in range(5 * MOST_VARIABLES)])


def _chunks(f: Packed) -> Iterator[tuple[int, Array]]:
    for rows in batches(len(f), f.nvars, CHUNK_ENTRIES):
        yield rows.start, f.exponents(rows)


def _range(values: Array) -> tuple[Array, Array]:
    columns = np.ascontiguousarray(values.T)  # NumPy reduces along short rows slowly
    return columns.min(axis=1), columns.max(axis=1)


def _wrapped(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def _sources(forms: Basis) -> list[int | None]:
    """For each form, the variable that it merely copies, if any."""
    return [form.index(1) if 1 in form and form.count(0) == len(form) - 1 else None for form in forms]


def _linear_map(forms: Basis, dtype: type | np.dtype) -> Callable[[Array], Array]:
    """chunk -> chunk @ forms.T, with no products for the forms that copy a variable."""
    sources = _sources(forms)
    mixed = [i for i, source in enumerate(sources) if source is None]
    copied, matrix = [source or 0 for source in sources], np.array([forms[i] for i in mixed], dtype).T

    def apply(chunk: Array) -> Array:
        chunk = chunk.astype(dtype, copy=False)
        values = chunk.take(copied, axis=1)
        if mixed:
            values[:, mixed] = chunk @ matrix
        return values

    return apply


def _division(denominators: list[int]) -> Callable[[Array], Array]:
    divisors = np.array(denominators, object if max(denominators) >> 62 else np.int64)
    return (lambda values: values // divisors) if max(denominators) > 1 else (lambda values: values)


def _survey(
    f: Packed, coordinates: Coordinates, forward: Callable[[Array], Array], expected: list[int]
) -> tuple[list[int], Array, Array]:
    """Some rows that the sample missed, off its lattice or far outside its box; if none, the coordinates' range."""
    origin, divide = f.exponents(slice(1)), _division(coordinates.denominators)
    sources, relations = _sources(coordinates.forms), coordinates.relations
    plain = None not in sources
    low = high = np.zeros(len(sources), np.int64)
    for start, chunk in _chunks(f):
        wrong = [times(chunk, relations) != times(origin, relations)] if relations else []
        if not plain or max(coordinates.denominators) > 1:
            scaled = forward(chunk - origin)
            values = divide(scaled)
            if values is not scaled:
                wrong.append(values * np.array(coordinates.denominators, values.dtype) != scaled)
            if not plain:
                wrong.append(np.abs(values) // 4 > np.array(expected))
                least, greatest = _range(values)
                low, high = np.minimum(low, least), np.maximum(high, greatest)
        for mask in wrong:
            if mask.any():
                return list({start + row for row in mask.argmax(axis=0).tolist()}), low, high
    if plain:
        low, high = divide(forward(np.array(f.extents[:2]) - origin))
    return [], low, high


def _mapped(f: Packed, image: Callable[[Array], Array], low: Array, high: Array) -> Packed:
    """f with each exponent vector e replaced by image(e) - low, which is at most high - low."""
    degree = int((high - low).max())
    check_exponent(degree)
    bits = degree.bit_length() or 1
    exponent_words = np.empty((len(f), terms.words_for(len(low), bits)), np.uint64)
    for start, chunk in _chunks(f):
        exponent_words[start : start + len(chunk)] = terms.pack(image(chunk) - low, bits)
    return Packed.from_words(len(low), bits, exponent_words, f.limbs, f.modulus)
