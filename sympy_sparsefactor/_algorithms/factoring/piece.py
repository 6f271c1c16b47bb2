"""What every step of a factorization gives."""

from typing import NamedTuple

from ..._polynomials.packed.poly import Packed


class Piece(NamedTuple):
    """A factor that may split further, unless it is known to be `irreducible`."""

    poly: Packed
    multiplicity: int
    irreducible: bool
