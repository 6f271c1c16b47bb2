"""The sign of SymPy's gcd over ZZ, which depends on the course of its heuristic (Liao and Fateman 1995).

Each round sets the first variable to an integer, and reads the digits of the gcd of the images as coefficients. That
gives a positive gcd, unless its coefficients are too long to be digits. Then the round tries each cofactor in the same
way, and the gcd takes the sign of that operand.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import chain
from math import gcd, isqrt
from operator import floordiv
from typing import Any

from ..._algorithms.elimination.coefficients import coefficients_of
from ..._algorithms.front import cofactors
from ..._algorithms.front import gcd as packed_gcd
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from ..patch.internals import polys_setting
from ..patch.scope import is_requested
from .grounds import Terms

_ROUNDS = 6


def dense_sign(f: Terms, g: Terms, parts: Sequence[Terms]) -> int:
    """Return the sign that SymPy gives the gcd of two dense lists. `parts` are the positive gcd and the cofactors."""
    if len(parts[0]) == 1 or (f[max(f)] > 0 and g[max(g)] > 0) or is_requested():
        return 1
    if (nvars := len(max(f))) == 1 or not polys_setting("USE_HEU_GCD"):
        return 1
    if (max(f)[0] and max(g)[0]) or not polys_setting("USE_SIMPLIFY_GCD"):
        return _heuristic_sign(deflated(f, g, *parts), None)
    # SymPy drops a first variable that one operand lacks, by taking the positive content of the other in it.
    contents = []
    for terms in f, g:
        rows = [row for row in coefficients_of(_packed(nvars, terms)) if row]
        contents.append(reduce(packed_gcd, rows, rows[0]) if max(terms)[0] else rows[0])
    return dense_sign(contents[0].to_dict(), contents[1].to_dict(), [part.to_dict() for part in cofactors(*contents)])


def ring_unit(f: Any, g: Any, parts: Sequence[Any], is_lex: bool) -> Any:
    """Return what the engine's gcd of two ring elements over ZZ or QQ must be divided by to be SymPy's."""
    domain, order = f.ring.domain, None if is_lex else f.ring.order
    if is_lex and (domain.is_Field or len(parts[0]) == 1 or (f.LC > 0 and g.LC > 0) or is_requested()):
        return 1
    polys = deflated(f, g, *parts)
    lead = _lead(polys[2], order)
    return lead if domain.is_Field else (1 if lead > 0 else -1) * (is_requested() or _heuristic_sign(polys, order))


def deflated(*polys: Terms) -> Sequence[Terms]:
    """Divide the exponents of each variable by their gcd in the first two polynomials."""
    steps = [gcd(*column) or 1 for column in zip(*chain(*polys[:2]))]
    return polys if max(steps) == 1 else [{tuple(map(floordiv, m, steps)): c for m, c in f.items()} for f in polys]


def _heuristic_sign(polys: Sequence[Terms], order: Any) -> int:
    """Follow the rounds for two operands, their gcd and the cofactors, without the gcds of the images."""
    content = gcd(*map(int, polys[2].values()))
    f, g, common = (_height(terms) // content for terms in polys[:3])
    leads, bound = [int(_lead(terms, order)) // content for terms in polys[:2]], 2 * min(f, g) + 29
    point = max(min(bound, 99 * isqrt(bound)), 2 * min(f // abs(leads[0]), g // abs(leads[1])) + 4)
    for _ in range(_ROUNDS):
        if _are_digits(common, point):
            return 1
        images = [_image(terms, point) for terms in polys[3:]]
        if all(images) and not any((spurious := packed_gcd(*images)).degrees()) and spurious.coefficient(0) == 1:
            for cofactor, lead in zip(polys[3:], leads):
                if _are_digits(_height(cofactor), point):
                    return 1 if lead > 0 else -1
        point = 73794 * point * isqrt(isqrt(point)) // 27011
    return 1


def _are_digits(height: int, base: int) -> bool:
    if 2 * height == base:
        raise Declined("the sign of SymPy's gcd depends on the signs of its inner gcds")
    return 2 * height < base


def _height(terms: Terms) -> int:
    return int(max(map(abs, terms.values())))


def _lead(terms: Terms, order: Any) -> Any:
    return terms[max(terms, key=order)]


def _packed(nvars: int, terms: Terms) -> Packed:
    return Packed.from_dict(nvars, {monomial: int(c) for monomial, c in terms.items()})


def _image(terms: Terms, point: int) -> Packed:
    """Set the first variable to a number."""
    powers, image = {k: point**k for k in {monomial[0] for monomial in terms}}, Counter[tuple[int, ...]]()
    for monomial, c in terms.items():
        image[(0, *monomial[1:])] += int(c) * powers[monomial[0]]
    return _packed(len(max(terms)), image)
