"""The engine, for hooks that have their input in packed form. A problem that SymPy solves sooner goes to it alone.

So the rest of the call keeps its speed. The results are the engine's, whoever finds them, but for the order of factors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from inspect import unwrap
from typing import Any

from sympy import ZZ, Dummy, Poly, ring
from sympy.polys.polyerrors import HeuristicGCDFailed

from ..._algorithms import front
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Factors, Packed
from .. import plan
from ..patch import scope
from ..patch.internals import USES_FLINT
from ..plan import Form
from .grounds import Integers

INTEGERS = Integers(ZZ)


@lru_cache(maxsize=32)
def dummy_ring(nvars: int, domain: Any) -> Any:
    return ring([Dummy() for _ in range(nvars)], domain)[0]


class _Converter:
    """Between packed polynomials and SymPy's, which have only the variables that occur."""

    def __init__(self, polys: Sequence[Packed], ground: Integers, may_be_poly: bool) -> None:
        self._ground, self._nvars = ground, polys[0].nvars
        self._present = sum(f.extents.high for f in polys).nonzero()[0]  # type: ignore[union-attr]
        self._ring = dummy_ring(len(self._present), ground.domain)
        self._is_poly = may_be_poly and USES_FLINT and len(self._present) == 1

    def to_sympy(self, f: Packed) -> Any:
        terms = self._ground.unpack(f.with_variables(self._present))
        if self._is_poly:
            return Poly.from_dict(terms, *self._ring.symbols, domain=self._ground.domain)
        return self._ring.dtype(terms)

    def to_packed(self, f: Any) -> Packed:
        terms = f.as_dict(native=True) if self._is_poly else f
        return self._ground.pack(len(self._present), terms)[1].embedded(self._nvars, self._present)

    def cofactors(self, f: Packed, g: Packed) -> Iterable[Packed]:
        first, second = self.to_sympy(f), self.to_sympy(g)
        if not self._is_poly:
            # Our hook on this method would weigh and try the problem again.
            return map(self.to_packed, unwrap(type(first).cofactors)(first, second))
        # SymPy would follow python-flint's gcd with two long divisions in Python.
        common = self.to_packed(first.gcd(second))
        return common, exact_quotient(f, common), exact_quotient(g, common)


def _powers(
    f: Packed, ground: Integers, solve: Callable[[Packed], tuple[int, Factors]], weigh: plan.Weighing, method: str
) -> tuple[int, Factors]:
    if len(f) < 2:
        return solve(f)
    try:
        with weigh([f], ground.domain, Form.POLY):
            return solve(f)
    except scope.FAILURES as failure:
        scope.excused(method, failure)
    converter = _Converter([f], ground, may_be_poly=True)
    content, powers = getattr(converter.to_sympy(f), method)()
    return int(content) % f.modulus if f.modulus else int(content), [(converter.to_packed(g), k) for g, k in powers]


def factor_list(f: Packed, ground: Integers = INTEGERS) -> tuple[int, Factors]:
    return _powers(f, ground, front.factor_list, plan.factorization, "factor_list")


def sqf_list(f: Packed, ground: Integers = INTEGERS) -> tuple[int, Factors]:
    return _powers(f, ground, front.sqf_list, plan.square_free, "sqf_list")


def cofactors(f: Packed, g: Packed, ground: Integers = INTEGERS, form: Form = Form.RING) -> front.Cofactors:
    """Return the positive or monic gcd and the cofactors. Stock SymPy would hold this problem in the given `form`."""
    try:
        with plan.gcd([f, g], ground.domain, form):
            return front.cofactors(f, g)
    except scope.FAILURES as failure:
        scope.excused("gcd", failure)
    if min(len(f), len(g)) < 2 or not (f.extents.high * g.extents.high).any() or f == g:
        return front.cofactors(f, g)
    converter = _Converter([f, g], ground, may_be_poly=form is Form.POLY)
    try:
        common, first, second = converter.cofactors(f, g)
    except HeuristicGCDFailed:
        return front.cofactors(f, g)
    lead = common.coefficient(0)
    unit = lead if f.modulus else lead // abs(lead)
    return common.divided(unit), first.scaled(unit), second.scaled(unit)
