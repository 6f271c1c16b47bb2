"""Packed polynomials from data that nobody has checked, and to and from the state that pickles hold."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._kernels.primes import is_prime
from ..._kernels.small import canonical_record
from ..._shared.deferred import np
from ..._shared.limits import check_exponent, check_modulus, check_variables
from .poly import Packed
from .terms import FEW_TERMS

# A polynomial without names is still written in the first format, which every release opens.
_UNNAMED_FORMAT, _NAMED_FORMAT = 1, 2


def read_integer(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {reprlib.repr(value)} ({type(value).__name__})") from None


def read_modulus(modulus: Any) -> int:
    if modulus is None:
        return 0
    value = read_integer(modulus, "the modulus")
    check_modulus(value)
    if value < 2 or not is_prime(value):
        shown = value if value.bit_length() < 1000 else "this number"
        raise ValueError(f"the modulus must be a prime or None, and {shown} is not prime")
    return value


def _read_integers(values: Iterable[Any], name: str) -> list[int]:
    listed = list(values)
    try:
        return list(map(operator.index, listed))
    except TypeError:
        return [read_integer(value, name) for value in listed]


def _row_length(rows: Any) -> int:
    if not all(issubclass(kind, (tuple, list, np.ndarray)) for kind in set(map(type, rows))):
        raise TypeError("the exponents of each term must be a tuple of integers, one for each variable")
    lengths = set(map(len, rows))
    if len(lengths) > 1:
        raise ValueError(f"the exponents are ragged: terms have from {min(lengths)} to {max(lengths)} of them")
    return max(lengths, default=0)


def _read_rows(rows: list[Any], nvars: int) -> Array:
    out = np.empty((len(rows), nvars), np.int32)
    for part in batches(len(rows) if nvars else 0, nvars):
        flat = _read_integers(chain.from_iterable(rows[part]), "each exponent")
        if min(flat) < 0:
            raise ValueError("exponents must not be negative")
        check_exponent(max(flat))
        out[part].reshape(-1)[:] = flat
    return out


def read_mapping(terms: Any, modulus: int) -> Packed:
    if not isinstance(terms, Mapping):
        raise TypeError(f"terms must be a mapping from exponent tuples to integers, not {type(terms).__name__}")
    if 0 < len(terms) <= FEW_TERMS:
        check_variables(nvars := _row_length(terms))
        if record := canonical_record(nvars, terms, modulus):
            return Packed.from_record(record)
    return read_arrays(list(terms), list(terms.values()), modulus)


def _read_sequence(values: Any, name: str, shape: str, dimensions: int) -> Any:
    """An integer array as it is, and anything else that has entries as a list."""
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError(f"{name} must not be a masked array")
    if hasattr(values, "__array__"):
        values = np.asarray(values)
        if values.dtype.kind not in "iuO" and values.size:
            raise TypeError(f"{name} must be integers, not {values.dtype}")
        if values.ndim == 0 or (values.ndim != dimensions and values.dtype != object):
            raise ValueError(f"{name} must have the shape {shape}, not {values.shape}")
        if not values.size and values.ndim == dimensions:
            return np.empty(values.shape, np.int64)
        return values.tolist() if values.dtype == object else values
    if not isinstance(values, Iterable) or isinstance(values, (str, bytes, Mapping, set, frozenset)):
        raise TypeError(f"{name} must be an array or a sequence, not {type(values).__name__}")
    return list(values)


def read_arrays(exponents: Any, coefficients: Any, modulus: int) -> Packed:
    exponents = _read_sequence(exponents, "exponents", "(terms, nvars)", 2)
    coefficients = _read_sequence(coefficients, "coefficients", "(terms,)", 1)
    if isinstance(exponents, list):
        exponents = _read_rows(exponents, _row_length(exponents))
    if isinstance(coefficients, list):
        coefficients = _read_integers(coefficients, "each coefficient")
    return Packed.from_terms(exponents, coefficients, modulus)


def write_state(f: Packed, names: tuple[Any, ...] | None) -> tuple[Any, ...]:
    """(format, modulus, terms, nvars, exponent size, exponents, coefficient size, coefficients), then any names.

    The arrays are bytes, term after term, of little-endian integers of those sizes: unsigned, and two's complement.
    """
    exponent_size = next(size for size in (1, 2, 4) if f.bits <= 8 * size)
    parts = (f.exponents(rows).astype(f"<u{exponent_size}").tobytes() for rows in batches(len(f), f.nvars))
    coefficients = f.limbs.astype("<u8", copy=False).tobytes()
    fields = f.modulus, len(f), f.nvars, exponent_size, b"".join(parts), 8 * f.limbs.shape[1], coefficients
    return (_UNNAMED_FORMAT, *fields) if names is None else (_NAMED_FORMAT, *fields, names)


def read_state(state: tuple[Any, ...]) -> tuple[Packed, tuple[Any, ...] | None]:
    if state[0] not in (_UNNAMED_FORMAT, _NAMED_FORMAT):
        raise ValueError(f"this SparsePoly was stored in format {state[0]!r}, which needs a later sympy-sparsefactor")
    names = state[8] if state[0] == _NAMED_FORMAT else None
    _, modulus, length, nvars, exponent_size, exponents, coefficient_size, coefficients = state[:8]
    is_misnamed = names is not None and len(names) != nvars
    if is_misnamed or exponent_size not in (1, 2, 4) or coefficient_size <= 0 or coefficient_size % 8:
        raise ValueError("the stored SparsePoly is damaged")
    f = Packed.from_terms(
        np.frombuffer(exponents, f"<u{exponent_size}").reshape(length, nvars),
        np.frombuffer(coefficients, "<u8").reshape(length, coefficient_size // 8),
        read_modulus(modulus or None),
    )
    return f, names
