"""The monomial content, regularizing weights and the leading monomial of a black box, all from probes."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.limits import check_image
from ..._shared.phases import phase
from .survey import Survey


class Shape(NamedTuple):
    """Each variable's least and greatest exponent, weights under which the term x^lead is the only heaviest one, and
    the weighted degrees that occur."""

    low: Array
    high: Array
    weights: Array
    lead: Array
    degrees: Array
    homogeneous: bool


@phase("weights")
def find_shape(survey: Survey, exponents: list[Array]) -> Shape:
    """The shape of a black box of several terms, given the exponents that each variable has."""
    low, high = (np.array([found[end] for found in exponents], np.int64) for end in (0, -1))
    # Lifting a variable takes a square matrix with a row for each of its exponents.
    check_image(0, (int((high - low).max()) + 1) ** 2)
    homogeneous = len(survey.degrees(np.ones_like(low), int(low.sum()), int(high.sum()))) == 1
    return Shape(low, high, *_regularized(survey, exponents, low, high), homogeneous)


def _regularized(survey: Survey, exponents: list[Array], low: Array, high: Array) -> tuple[Array, Array, Array]:
    """Take one variable if that is enough. Otherwise keep nudging one that varies in the heaviest part."""
    variables = sorted((high > low).nonzero()[0].tolist(), key=(high - low).__getitem__)
    weights, degrees = _first_weights(survey, variables, exponents)
    free_nudges = 2 * len(variables)
    # After that many nudges, each one fixes a variable for good.
    for nudges in range(free_nudges + len(variables) + 1):
        check_image(int(degrees[-1] - degrees[0]))
        lead = low.copy()
        for variable in sorted(variables, key=lambda v: weights[v] != 0):
            exponent = survey.top_exponent(weights, degrees, variable)
            if exponent is None:
                break
            lead[variable] = exponent
        else:
            if (lead < low).any() or (lead > high).any() or lead @ weights != degrees[-1]:
                break
            return weights, lead, degrees
        old, own = survey.pairs(weights, degrees, variable, int(low[variable]), int(high[variable]))
        reach = 2 * int(abs(weights).max()) + 2 if nudges < free_nudges else 0
        scale, nudge = _best_nudge(old, own, reach)
        weights, degrees = scale * weights + nudge * survey.unit(variable), np.unique(scale * old + nudge * own)
    raise Unlucky("the heaviest parts at two points disagree")


def _first_weights(survey: Survey, variables: list[int], exponents: list[Array]) -> tuple[Array, Array]:
    for variable in variables:
        weights, degrees = survey.unit(variable), exponents[variable]
        single = survey.single_terms(weights, degrees)
        if single[-1]:
            return weights, degrees
        if single[0]:
            return -weights, -degrees[::-1]
    return survey.unit(variables[0]), exponents[variables[0]]


def _best_nudge(old: Array, own: Array, reach: int) -> tuple[int, int]:
    """The scale and nudge that give scale * old + nudge * own a single greatest entry, and a small range.

    A nudge of at most `reach` may move to other terms. Failing that, scale up until a nudge of 1 only breaks ties.
    """
    for scale in count(1):
        nudges = [nudge for nudge in range(-reach, reach + 1) if nudge] if reach and scale == 1 else [-1, 1]
        ranges = {}
        for nudge in nudges:
            new = scale * old + nudge * own
            heaviest = old[new == new.max()]
            if len(heaviest) == 1 and ((reach and scale == 1) or heaviest[0] == old.max()):
                ranges[nudge] = new.max() - new.min()
        if ranges:
            break
    return scale, min(ranges, key=ranges.__getitem__)
