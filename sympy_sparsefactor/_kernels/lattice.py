"""Word-size lattice reduction."""

from __future__ import annotations

from .._shared.deferred import np
from .native import Array, check, ffi, lib, pointer, words


def reduce_lattice(rows: list[list[int]] | Array, lovasz: float = 0.99) -> Array:
    """Another basis of the same lattice, LLL-reduced as far as floating point allows. Entries are below 2^62."""
    basis = np.array(rows, np.int64, order="C")
    check(lib.sf_reduce_lattice(pointer(basis), *basis.shape, lovasz))
    return basis


def gram_schmidt_bounds(basis: Array) -> list[float]:
    """A proved lower bound on each row's squared Gram-Schmidt length. The last is 0 if the basis is ill-conditioned."""
    bounds = ffi.new("double[]", len(basis))
    check(lib.sf_bound_gram_schmidt(bounds, pointer(np.ascontiguousarray(basis)), *basis.shape))
    return list(bounds)


def centered_multiple(residues: Array, scale: int, modulus: int) -> tuple[Array, int]:
    """The residues of least magnitude of `scale * residues`, and a largest one. 0 <= scale < modulus < 2^62."""
    out = np.empty(len(residues), np.int64)
    index = lib.sf_centered_multiple(pointer(out), words(residues), len(out), scale, (scale << 64) // modulus, modulus)
    return out, out.item(index)
