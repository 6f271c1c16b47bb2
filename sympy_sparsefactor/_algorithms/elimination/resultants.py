"""Subresultants, resultants and discriminants. An operand is a list of coefficients, with the leading one first."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..._polynomials.packed.poly import Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._steps.probing.resultant_box import ResultantBox
from .bounds import Bound
from .determinant import quickest
from .interpolation import Values
from .rings import Element, Integers, Polynomials, Ring, ring_for

Dense = Sequence[Packed]

# Nanoseconds that setting up Bezout's matrix and choosing a method take for each of its entries.
_ENTRY_COST = 40_000
# Bezout's matrix has the higher degree for its order. Past this multiple of the lower, most of it only divides.
_MOST_DEGREE_RATIO = 4


def subresultants(f: Dense, g: Dense) -> tuple[list[list[Packed]], list[Packed]]:
    """The subresultant remainder sequence after f and g, and the principal subresultant coefficients from g's on.

    The degrees must satisfy deg f >= deg g >= 1.
    """
    ring = ring_for(sylvester_bound(f, g))
    remainders, principal = _remainder_sequence(f, g, ring)
    return [list(map(ring.packed, h)) for h in remainders], list(map(ring.packed, principal))


def resultant(f: Dense, g: Dense) -> Packed:
    """Sylvester's determinant, for len(f) >= len(g) >= 2. Leading coefficients may be zero if the lengths are equal."""
    m, n = len(f) - 1, len(g) - 1
    if not g[0]:
        return resultant(g, f).scaled((-1) ** n) if f[0] else g[0]
    if not f[0]:
        # Adding a multiple of g leaves the determinant as it is.
        f = [a + b for a, b in zip(f, g)]

    def eliminate(ring: Ring) -> Packed:
        remainders, principal = _remainder_sequence(f, g, ring)
        return ring.packed(principal[-1] if len([g, *remainders][-1]) == 1 else ring.zero)

    bound, operations = sylvester_bound(f, g), 3 * m * n
    own = ring_for(bound)
    is_sparse = sum(map(bool, [*f, *g])) ** 2 < m
    is_short = isinstance(own, Integers) or bound.terms <= FEW_TERMS
    is_quick = is_short and operations * own.operation_cost < m * m * _ENTRY_COST
    if is_quick or is_sparse or n == 1 or m > _MOST_DEGREE_RATIO * n:
        return eliminate(own)
    # Integers that hold Bezout's minors need not hold the subresultants.
    values = Values(partial(ResultantBox, f, g), sum(map(len, [*f, *g])), 6 * m * n)
    return quickest(
        _bezout(f, g), lambda ring: eliminate(ring if type(ring) is Polynomials else own), operations, values
    )


def discriminant(f: Dense) -> Packed:
    """For degree n >= 2: the resultant of the two derivatives of the homogeneous form, over n^(n - 2), up to sign."""
    n = len(f) - 1
    first, second = [c.scaled(n - k) for k, c in enumerate(f[:-1])], [c.scaled(k) for k, c in enumerate(f) if k]
    return resultant(first, second).divided((-1) ** (n * (n - 1) // 2) * n ** (n - 2))


def sylvester_bound(f: Dense, g: Dense) -> Bound:
    """Subresultants are minors of Sylvester's matrix."""
    return Bound.of_row(f, f[0].nvars) ** (len(g) - 1) * Bound.of_row(g, g[0].nvars) ** (len(f) - 1)


def _bezout(f: Dense, g: Dense) -> list[list[Packed]]:
    """The hybrid Bezout matrix, of order deg f, whose determinant is the resultant.

    With d the difference of the degrees, it has d shifts of g. Row k of the others is f_k g x^d - g_k f, where f_k and
    g_k are the polynomials of the first k coefficients, so that all the terms from degree deg f on cancel.
    """
    ring, m, n = Polynomials(f[0].nvars), len(f) - 1, len(g) - 1
    first, second = ([ring.element(c) for c in h] + [ring.zero] * (m + 1 - len(h)) for h in (f, g))
    rows, row = [], [ring.zero] * m
    for a, b in zip(first, second[:n]):
        row = [c + (a * v - b * u) for c, u, v in zip([*row[1:], ring.zero], first[1:], second[1:])]
        rows.append(row)
    rows += [[ring.zero] * k + second[: m - k] for k in range(m - n)]
    if n * (n - 1) // 2 % 2:
        rows[0] = [-entry for entry in rows[0]]
    return [list(map(ring.packed, row)) for row in rows]


def _remainder_sequence(first: Dense, second: Dense, ring: Ring) -> tuple[list[list[Element]], list[Element]]:
    """As `subresultants`, by Brown's algorithm (1978)."""
    f, g = ([ring.element(c) if c else ring.zero for c in h] for h in (first, second))
    gap = len(f) - len(g)
    remainders, principal = [], [_power(g[0], gap, ring)]
    divisor = ring.one if gap % 2 else -ring.one
    while h := [ring.exquo(c, divisor) for c in _pseudo_remainder(f, g, ring)]:
        remainders.append(h)
        f, g, gap = g, h, len(g) - len(h)
        lower = _power(principal[-1], gap - 1, ring)
        if len(g) > 1:
            divisor = (f[0] if gap % 2 else -f[0]) * lower * principal[-1]
        principal.append(ring.exquo(_power(g[0], gap, ring), lower))
    return remainders, principal


def _pseudo_remainder(f: list[Element], g: list[Element], ring: Ring) -> list[Element]:
    """The remainder of lc(g)^(deg f - deg g + 1) f by g. A coefficient of f is scaled only when g reaches it."""
    lead, *tail = g
    if not tail:
        return []
    window, scale, skipped = f[: len(tail)], ring.one, 0
    for c in f[len(tail) :]:
        top, *window = *window, c * scale
        if top:
            window, scale = [lead * a - top * b for a, b in zip(window, tail)], scale * lead
        else:
            skipped += 1
    window = window[next((k for k, c in enumerate(window) if c), len(window)) :]
    scale = _power(lead, skipped if window else 0, ring)
    return [c * scale for c in window] if skipped else window


def _power(base: Element, exponent: int, ring: Ring) -> Element:
    if exponent < 2:
        return base if exponent else ring.one
    half = _power(base, exponent // 2, ring)
    return half * half * base if exponent % 2 else half * half
