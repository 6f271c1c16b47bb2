"""The choice of a lifting algorithm, and of the correction of the leading coefficient."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from random import Random

from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.options import current_options
from ..._steps.costs import estimates, plans
from ..._steps.images.packed_source import PackedSource
from ..._steps.interpolation.frame import Interpolants
from ..._steps.lifting import cmshl, mtshl, onepass
from ..._steps.lifting.projective import faces
from ..._steps.lifting.projective.faces import FaceFactorizer
from ..._steps.splitting.splitting import Splitting
from .main_variable import main_variable_weights

# algorithm(source, splitting, known, bound_scale, rng) gives one interpolant for each factor of the splitting: the
# factor of the source, over the splitting's field and monic in t, that has that image at the splitting's point. One may
# be None, if it is cheaper to get by division. The result is not checked yet.
#   source: under Wang's correction a `CorrectedSource`, and then a factor is divided by its leading term only.
#   known: the result modulo another prime, if there is one. It tells the factors' terms, and which to leave out.
#   bound_scale: multiplies the size at which the algorithm takes a factor for a false one, and raises Unlucky.
# A new algorithm is a module in _steps/lifting, an entry here, and a name in ALGORITHMS of _shared/options.py.
Algorithm = Callable[[PackedSource, Splitting, Interpolants | None, int, Random], Interpolants]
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
        is_cheaper = large_enough and plans.onepass_is_cheaper(source, field, splitting.layout, splitting.section)
        name = "onepass" if is_cheaper else "cmshl"
    return _ALGORITHMS[name]


def wang_weights(f: Packed, by_weights: PackedSource) -> Array | None:
    """The weights of a main variable, if the options name Wang's correction or it is likely to be the quicker."""
    settings = current_options()
    if settings.algorithm == "projective":
        if settings.lcc == "wang":
            raise ValueError('algorithm="projective" needs lcc="weights" or "auto": its faces depend on those weights')
        return None
    if settings.lcc == "weights" or (settings.lcc == "auto" and not estimates.wang_may_repay(by_weights)):
        return None
    weights = main_variable_weights(f)
    return weights if settings.lcc == "wang" or estimates.wang_is_cheaper(by_weights, weights) else None
