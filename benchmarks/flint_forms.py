"""Polynomials to and from python-flint, a chunk at a time, and its factorizations in our conventions."""

from __future__ import annotations

from array import array
from typing import Any

import flint
import numpy as np

from sympy_sparsefactor._polynomials.packed.arithmetic import total
from sympy_sparsefactor._polynomials.packed.poly import Packed

from .workloads import MPoly, ring

Factorization = tuple[int, dict[Packed, int]]

CHUNK_TERMS = 100_000


def context(nvars: int, modulus: int) -> Any:
    names = ring(nvars).names()
    return flint.nmod_mpoly_ctx.get(names, ordering="lex", modulus=modulus) if modulus else ring(nvars)


def to_packed(f: MPoly, modulus: int) -> Packed:
    nvars, chunks = f.context().nvars(), []
    for start in range(0, len(f) + 1, CHUNK_TERMS):
        rows, exponents = range(start, min(start + CHUNK_TERMS, len(f))), array("q")
        for i in rows:
            exponents.extend(f.monomial(i))
        coefficients = [int(f.coefficient(i)) for i in rows]
        chunks.append(Packed.from_terms(np.array(exponents).reshape(-1, nvars), coefficients, modulus))
    return total(chunks)


def to_flint(f: Packed) -> MPoly:
    if len(f) <= CHUNK_TERMS:
        return context(f.nvars, f.modulus).from_dict(f.to_dict())
    return to_flint(f.take(slice(len(f) // 2))) + to_flint(f.take(slice(len(f) // 2, None)))


def factorable(f: MPoly) -> MPoly:
    """Over the integers, `f` over the rationals: python-flint 0.9 can overflow as it sorts an fmpz_mpoly's factors."""
    if isinstance(f, flint.fmpz_mpoly):
        return flint.fmpq_mpoly(f, flint.fmpq_mpoly_ctx.get(f.context().names(), "lex"))
    return f


def normalized(unit: int, factors: list[tuple[Packed, int]]) -> Factorization:
    """With the factors primitive and positive, or monic modulo a prime, and equal ones merged."""
    merged: dict[Packed, int] = {}
    for factor, multiplicity in factors:
        content, primitive = factor.primitive()
        unit *= content**multiplicity
        unit = unit % factor.modulus if factor.modulus else unit
        if primitive.exponent_words.any():
            merged[primitive] = merged.get(primitive, 0) + multiplicity
    return unit, merged


def read_factorization(result: Any, modulus: int) -> Factorization:
    unit, factors = result
    return normalized(int(unit), [(to_packed(factor, modulus), int(multiplicity)) for factor, multiplicity in factors])
