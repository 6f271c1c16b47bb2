"""The choice of a lifting algorithm."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from .._images.packed_source import PackedSource
from .._images.source import Source
from .._lifting import cmshl, costs, onepass
from .._lifting.encoding import additive_capacity, cut_blocks
from .._lifting.frame import Frame, Lifts
from .._lifting.splitting import Splitting
from .._options import current_options

# Lifts a splitting to the source's factors. The lifts modulo another prime, if known, tell their terms and which one to
# leave out. An algorithm that cannot tell large factors from false ones gives up later if it has more patience.
Algorithm = Callable[[Source, Splitting, Lifts | None, int, Random], Lifts]

_ALGORITHMS: dict[str, Algorithm] = {"cmshl": cmshl.lift, "onepass": onepass.lift}

# One-pass lifting divides by the factorials up to the length of its series.
_LEAST_ONEPASS_CHARACTERISTIC = 2**14


def choose(source: Source, splitting: Splitting) -> Algorithm:
    """The algorithm that the options name, or else the one that is likely to be quickest."""
    name, field = current_options().algorithm, splitting.field
    has_series = isinstance(source, PackedSource)
    large_enough = field.characteristic > max(_LEAST_ONEPASS_CHARACTERISTIC, source.degrees.max())
    if name == "onepass" and not (has_series and large_enough):
        raise ValueError(
            f'algorithm="onepass" needs an explicit polynomial, and a characteristic that is zero or above both its '
            f"degrees and {_LEAST_ONEPASS_CHARACTERISTIC}"
        )
    if name == "auto":
        name = "cmshl"
        if has_series and large_enough:
            runs = len(cut_blocks(Frame([source]), additive_capacity(field)))
            if costs.onepass(source, field, splitting.stack, splitting.section, runs) < costs.cmshl(
                source, splitting.stack
            ):
                name = "onepass"
    return _ALGORITHMS[name]
