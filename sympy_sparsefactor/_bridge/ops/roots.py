"""Hooks on the isolation and refinement of roots, which give SymPy's own intervals.

SymPy halves a rectangle across its longer side, and counts the roots in each half by the winding of the polynomial
around it. A half includes its northern and western edges. So the rectangles depend only on where the roots are, and
approximations that are precise enough tell that far sooner. But SymPy's count may slip where a root lies on an edge.
There we take its own steps, for as long as they keep hold of the root.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from itertools import accumulate, dropwhile
from math import floor, log
from operator import not_
from typing import Any

from gmpy2 import mpq, mpz
from sympy import ZZ, Dummy, Poly

from ..._algorithms.roots.continued_fractions import advanced, has_one_variation, transformed
from ..._algorithms.roots.discs import IMAGINARY, REAL, Root, isolated_roots
from ..._shared.errors import Declined
from ..domains.grounds import cleared_fractions
from ..patch.internals import ComplexInterval
from ..patch.seams import Function
from ..plan import PASSED_ON, SMALL

Corner = tuple[Any, Any]

# Below this length, SymPy's own loops over the coefficients take less than a call of ours.
_LEAST_LENGTH = 6
# SymPy's steps are quicker than a leap, until an interval is to shrink by this factor.
_LEAST_GAIN = 1000


class Rectangle(ComplexInterval):
    """A complex interval that knows its root, in the upper half-plane, where SymPy's knows signs along its edges.

    `guide` is SymPy's own interval with these corners, if its steps are to be followed.
    """

    def __init__(self, a: Corner, b: Corner, root: Root, dom: Any, conj: bool = False, guide: Any = None) -> None:
        self.a, self.b, self.root, self.dom, self.conj, self.guide = a, b, root, dom, conj, guide

    @property
    def func(self) -> type:
        return Rectangle

    @property
    def args(self) -> tuple[Any, ...]:
        return self.a, self.b, self.root, self.dom, self.conj, self.guide

    def conjugate(self) -> Rectangle:
        return Rectangle(self.a, self.b, self.root, self.dom, True, self.guide)

    def _inner_refine(self) -> Rectangle:
        with suppress(NotImplementedError):
            if self.guide is not None and _holds(step := self.guide._inner_refine(), self.root):
                return Rectangle(step.a, step.b, self.root, self.dom, self.conj, step)
        a, b, _ = next(half for half in _halves(self.a, self.b, [self.root]) if half[2])
        return Rectangle(a, b, self.root, self.dom, self.conj)

    def refine_size(self, dx: Any, dy: Any = None) -> Rectangle:
        """Go at once to the rectangle at which halving would first be small enough."""
        sides, bounds = [_exact(self.dx), _exact(self.dy)], [dx, dx if dy is None else dy]
        if self.guide is not None or not all(map(_is_positive_fraction, bounds)):
            return super().refine_size(dx, dy)
        bounds = list(map(_exact, bounds))
        while sides[REAL] >= bounds[REAL] or sides[IMAGINARY] >= bounds[IMAGINARY]:
            sides[sides[REAL] <= sides[IMAGINARY]] /= 2
        corner = []
        for axis, (origin, side) in enumerate(zip(map(_exact, self.a), sides)):
            low = origin + side * floor((self.root.estimate(axis, side / 4) - origin) / side + mpq(1, 2))
            corner.append(low if _is_beyond(self.root, axis, low) else low - side)
        a, b = (
            tuple([self.dom(int(c.numerator), int(c.denominator)) for c in point])
            for point in (corner, map(mpq.__add__, corner, sides))
        )
        return Rectangle(a, b, self.root, self.dom, self.conj)


def _exact(number: Any) -> Any:
    return mpq(int(number.numerator), int(number.denominator))


def _is_positive_fraction(number: Any) -> bool:
    return hasattr(number, "denominator") and number.numerator > 0


def _is_beyond(root: Root, axis: int, line: Any) -> bool:
    """Tell whether a root belongs east or north of a line."""
    return root.side_of(axis, line) >= axis


def _halves(a: Corner, b: Corner, roots: list[Root]) -> list[tuple[Corner, Corner, list[Root]]]:
    (u, v), (s, t) = a, b
    axis = REAL if s - u > t - v else IMAGINARY
    middle, sides = (a[axis] + b[axis]) / 2, (list[Root](), list[Root]())
    for root in roots:
        sides[_is_beyond(root, axis, _exact(middle))].append(root)
    end, start = ((s, middle), (u, middle)) if axis else ((middle, t), (middle, v))
    return [(a, end, sides[0]), (start, b, sides[1])]


def _holds(interval: Any, root: Root) -> bool:
    """Tell whether a root lies in a rectangle or on its border."""
    sides = enumerate(zip(interval.a, interval.b))
    return all(root.side_of(axis, _exact(low)) >= 0 >= root.side_of(axis, _exact(high)) for axis, (low, high) in sides)


def _may_meet_an_edge(root: Root, bound: Any) -> bool:
    """Tell whether halving can draw a line through a root, other than an axis of symmetry of the polynomial."""
    scale = 2 * abs(root.f[0])  # a rational coordinate times this is an integer
    for axis in REAL, IMAGINARY:
        line = mpq(floor(root.estimate(axis, mpq(1, 4 * scale)) * scale + mpq(1, 2)), scale)
        is_drawn = (line / bound).denominator.bit_count() == 1 and (line or any(root.f[1::2]))
        if is_drawn and not root.side_of(axis, line):
            return True
    return False


def _root_in(interval: Any, roots: list[Root]) -> Root | None:
    """Return the root that one of SymPy's rectangles stands for. Of several on its border, halving keeps that one."""
    while len(roots := [root for root in roots if _holds(interval, root)]) > 1:
        interval = interval._inner_refine()
    return roots[0] if roots else None


def _guided(intervals: list[Any], roots: list[Root]) -> list[Rectangle]:
    """Pair SymPy's rectangles in the upper half-plane with their roots. None are returned unless all are right."""
    own = [_root_in(interval, roots) for interval in intervals]
    found = [Rectangle(each.a, each.b, root, each.dom, False, each) for each, root in zip(intervals, own) if root]
    return found if len(own) == len(roots) == len(set(filter(None, own))) else []


def dup_isolate_complex_roots_sqf(
    stock: Function, /, f: list[Any], K: Any, eps: Any = None, inf: Any = None, sup: Any = None, blackbox: bool = False
) -> list[Any] | Declined:
    if not (K.is_ZZ or K.is_QQ) or len(f) < 3:
        return PASSED_ON
    if inf is not None or sup is not None or not (eps is None or eps > 0):
        return Declined("the call limits the real parts, or its size is not positive")
    integers, field = cleared_fractions(f)[0], K.get_field()
    if not Poly(integers, Dummy(), domain=ZZ).is_sqf:
        return Declined("the polynomial is not square-free")
    roots = [
        root for root in isolated_roots(integers[: None if integers[-1] else -1]) if root.side_of(IMAGINARY, mpq(0)) > 0
    ]
    bound = field(2 * max(map(abs, integers)), abs(integers[0]))
    found = []
    if any(_may_meet_an_edge(root, _exact(bound)) for root in roots):
        with suppress(NotImplementedError):
            found = _guided(stock(f, K, eps, blackbox=True)[1::2], roots)
    pending = [] if found else _halves((-bound, field.zero), (bound, bound), roots)
    while pending:
        a, b, inside = pending.pop()
        if len(inside) == 1 and (eps is None or (b[0] - a[0] < eps and b[1] - a[1] < eps)):
            found.append(Rectangle(a, b, inside[0], field))
        elif inside:
            pending += _halves(a, b, inside)
    both = [each for upper in sorted(found, key=lambda upper: upper.a) for each in (upper.conjugate(), upper)]
    return both if blackbox else [each.as_tuple() for each in both]


def dup_root_upper_bound(f: list[Any], K: Any) -> Any:
    """Return the local-max quadratic bound (Akritas, Strzebonski and Vigklas 2008), with each logarithm taken once.

    SymPy takes a logarithm for each pair of coefficients, at each step of isolating or refining a real root.
    """
    if len(f) < _LEAST_LENGTH or not K.is_ZZ:
        return SMALL
    integers = list(map(int, reversed(f)))
    sizes = [(degree, int(log(abs(c), 2)), (c > 0) == (integers[-1] > 0)) for degree, c in enumerate(integers) if c]
    # A term with the leading sign offers ever smaller shares of itself, to outweigh lower ones of the other sign.
    shares, exponents = {degree: size - 1 for degree, size, leads in sizes if leads}, []
    for degree, size, leads in sizes:
        if leads:
            del shares[degree]
        else:
            exponent, helper = min([((size - share) // (higher - degree), higher) for higher, share in shares.items()])
            shares[helper] -= 1
            exponents.append(exponent)
    return K.get_field()(2) ** (max(exponents) + 1) if exponents else None


def dup_transform(f: list[Any], p: list[Any], q: list[Any], K: Any) -> list[Any] | Declined:
    """Apply a Möbius map, as SymPy does for each real root, with three products of polynomials for each coefficient."""
    if not K.is_ZZ or len(p) > 2 or len(q) > 2:
        return PASSED_ON
    if len(f) < 3:
        return SMALL
    a, b, c, d = (*[0, 0, *p][-2:], *[0, 0, *q][-2:])
    return list(dropwhile(not_, _elements(transformed(_integers(f), _integers((a, b, c, d))), K)))


def dup_shift(f: list[Any], a: Any, K: Any) -> list[Any] | Declined:
    """Shift by 1 with running sums, which Python makes in C."""
    if len(f) < _LEAST_LENGTH or not K.is_ZZ or a != 1:
        return SMALL
    rest, shifted = f, []
    while rest:
        rest = list(accumulate(rest))
        shifted.append(rest.pop())
    return shifted[::-1]


def _integers(elements: Iterable[Any]) -> Any:
    return [mpz(int(c)) for c in elements]


def _elements(integers: Iterable[Any], K: Any) -> list[Any]:
    return list(map(K.dtype, map(int, integers)))


def _nearly_refined(f: list[Any], m: tuple[Any, ...], K: Any, width: Any) -> tuple[list[Any], tuple[Any, ...]]:
    """Skip all but SymPy's last few steps. However long those are, one of them ends each partial quotient."""
    if K.is_ZZ and _is_positive_fraction(width):
        (a, b, c, d), width = _integers(m), _exact(width)
        is_far = abs(a * d - b * c) > _LEAST_GAIN * width * c * d
        if is_far and has_one_variation(f) and (found := advanced(_integers(f), (a, b, c, d), width)):
            return _elements(found[0], K), tuple(_elements(found[1], K))
    return f, m


def refine_size(stock: Function, interval: Any, /, dx: Any) -> Any:
    f, m = _nearly_refined(interval.f, interval.mobius, interval.dom, dx)
    return stock(interval if f is interval.f else interval.func((*m, interval.neg), f, interval.dom), dx)


def dup_inner_refine_real_root(
    stock: Function,
    /,
    f: list[Any],
    M: tuple[Any, ...],
    K: Any,
    eps: Any = None,
    steps: int | None = None,
    disjoint: Any = None,
    fast: bool = False,
    mobius: bool = False,
) -> Any:
    if eps is not None and steps is None and not fast and len(M) == 4:
        f, M = _nearly_refined(f, M, K, eps)
    return stock(f, M, K, eps, steps, disjoint, fast, mobius)
