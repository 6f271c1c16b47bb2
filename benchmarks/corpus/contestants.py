"""What is timed on an entry: python-flint's quickest type for it, and the public methods of `SparsePoly`."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

import flint

from sympy_sparsefactor import SparsePoly, options

from ..measure import Measurement
from . import answers
from .answers import Reference
from .entries import Entry, Input, inputs_of
from .timing import median_seconds


def time_flint(entry: Entry, cap: float) -> tuple[Measurement, Reference]:
    if len(entry.gens) == 1:
        polys = [_univariate(f, entry.modulus) for f in inputs_of(entry)]
    else:
        polys = [answers.flint_ring(entry).from_dict(dict(answers.pairs_of(f))) for f in inputs_of(entry)]
    results: list[Any] = []

    def time(method: Callable[..., Any]) -> Measurement:
        return Measurement("ok", median_seconds(method, lambda: polys, lambda _: nullcontext(), results.append, cap))

    try:
        return time(getattr(type(polys[0]), entry.op)), answers.from_flint(entry, results[0])
    except OverflowError:
        if entry.op != "factor":
            raise
        # The overflow comes after all of FLINT's work, so the time until then is FLINT's time.
        return time(answers.flint_factors), "overflow"


def _univariate(f: Input, p: int) -> Any:
    dense = [0] * (int(f.exponents.max(initial=0)) + 1)
    for (exponent,), coefficient in answers.pairs_of(f):
        dense[exponent] = coefficient
    if not p:
        return flint.fmpz_poly(dense)
    return flint.nmod_poly(dense, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(dense)


def time_ours(entry: Entry, cap: float, expected: Reference, seed: int, settings: dict[str, Any]) -> Measurement:
    """The status is "wrong" unless every result passes the check against `expected`."""
    inputs, distinct = inputs_of(entry), list[Any]()
    stored = pickle.dumps([SparsePoly.from_arrays(*f, entry.modulus or None) for f in inputs])

    def note(result: Any) -> None:
        if result not in distinct:
            distinct.append(result)

    method: Callable[..., Any] = SparsePoly.gcd if entry.op == "gcd" else SparsePoly.factor_list
    # New objects for each call and a new seed for each sample, so that what one has cached does not serve the next.
    seconds = median_seconds(
        method, lambda: pickle.loads(stored), lambda i: options(strict=True, seed=seed + i, **settings), note, cap
    )
    are_right = all(answers.is_right(entry, inputs, answers.from_ours(entry, r), expected) for r in distinct)
    return Measurement("ok" if are_right else "wrong", seconds)
