"""What the lifting algorithms know of their input."""

from __future__ import annotations

from random import Random
from typing import NamedTuple, Protocol

from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.native import Array


class Columns(NamedTuple):
    """A second dense variable u: x^m is tagged with u^(weights . (m - lead)), and column k holds u^(low + k).

    Powers of u beyond the last column wrap around, as they do where u^size = 1.
    """

    weights: Array
    low: int
    size: int


class Source(Protocol):
    """A polynomial without monomial content, and weights under which one of its terms outweighs all the others.

    Tag each x^m with t^(weights . m) and divide by that leading term. The result is monic in t, and so is the image of
    each factor, with a positive degree. This one correction of the leading coefficient therefore serves every
    factor, and no content can hide from t (Demin and van der Hoeven 2024, sections 2.7 and 3.2).
    """

    modulus: int  # 0 over the integers
    degrees: Array  # in each variable
    weights: Array
    lead: Array  # the exponents of the leading term
    degree: int  # in t
    size: int  # the cost of one image, in terms

    def images(
        self, field: Field, progression: Progression, columns: Columns | None = None, steps: range = ...
    ) -> Array:
        """[columns, degree + 1, steps]: the monic images. Unlucky if the leading term vanishes."""

    def integer_image(self, point: list[int], rng: Random) -> list[int]:
        """The coefficients in t at a point of positive integers, over the integers, and not made monic."""


def all_columns(source: Source, weights: Array) -> Columns:
    """Enough columns that none wraps around."""
    spans = weights * source.degrees
    return Columns(weights, int(spans[spans < 0].sum() - weights @ source.lead), int(abs(spans).sum()) + 1)
