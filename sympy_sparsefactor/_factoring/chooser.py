"""The choice of a lifting algorithm."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from random import Random

from .._costs import estimates, plans
from .._images.packed_source import PackedSource
from .._interpolation.encoding import additive_capacity, cut_blocks
from .._interpolation.frame import Frame, Lifts
from .._lifting import cmshl, mtshl, onepass
from .._lifting.projective import faces
from .._lifting.projective.faces import FaceFactorizer
from .._options import current_options
from .._splitting.splitting import Splitting

# Lifts a splitting to the source's factors. The lifts modulo another prime, if known, tell their terms and which one to
# leave out. An algorithm that cannot tell large factors from false ones gives up later if it has more patience.
Algorithm = Callable[[PackedSource, Splitting, Lifts | None, int, Random], Lifts]
Chooser = Callable[[PackedSource, Splitting], Algorithm]

_ALGORITHMS: dict[str, Algorithm] = {"cmshl": cmshl.lift, "mtshl": mtshl.lift, "onepass": onepass.lift}

# One-pass lifting divides by the factorials up to the length of its series.
_LEAST_ONEPASS_CHARACTERISTIC = 2**14


def choose(factor_face: FaceFactorizer, source: PackedSource, splitting: Splitting) -> Algorithm:
    """The algorithm that the options name, or else the one that is likely to be quickest."""
    name, field = current_options().algorithm, splitting.field
    large_enough = field.characteristic > max(_LEAST_ONEPASS_CHARACTERISTIC, source.degrees.max())
    if name == "onepass" and not large_enough:
        raise ValueError(
            f'algorithm="onepass" needs a characteristic that is zero, or above both the degrees '
            f"and {_LEAST_ONEPASS_CHARACTERISTIC}"
        )
    if name == "projective":
        # Each further prime meets the same faces.
        return partial(faces.lift, cache(factor_face))
    if name == "auto":
        name = "onepass" if large_enough and _onepass_is_cheaper(source, splitting) else "cmshl"
    return _ALGORITHMS[name]


def _onepass_is_cheaper(source: PackedSource, splitting: Splitting) -> bool:
    field, stack, frame = splitting.field, splitting.stack, Frame([source])
    terms = estimates.lifted_terms(source, stack)
    runs = len(cut_blocks(frame, additive_capacity(field)))
    onepass_cost = runs * (plans.onepass(source, splitting, terms).cost + 30 * estimates.CALL / field.slowness)
    return onepass_cost < plans.cmshl_cost(source, frame, field, stack, terms, onepass_cost)


def weights_generator(rng: Random) -> Random:
    """The weights of t decide which faces projective lifting sees, and those must not depend on the seed."""
    return Random(0) if current_options().algorithm == "projective" else rng
