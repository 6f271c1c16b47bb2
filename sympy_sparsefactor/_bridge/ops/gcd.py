"""The hooks on `gcd` and `cofactors` of expressions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq
from sympy import Expr, Piecewise

from ..._algorithms import front
from ..._shared.errors import Declined
from .. import plan
from ..domains import parameters, quicker
from ..domains.gcd_signs import dense_sign
from ..domains.grounds import FIELD_OPTIONS, Integers, Terms, residues
from ..domains.products import Product
from ..domains.served import has_normal_gcd
from ..expr.shared import read_values
from ..patch.internals import build_options
from ..patch.scope import is_requested
from .polynomials import Ring, exactly, polynomials


def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Expr:
    return _parts(f, g, gens, args, 1)[0]


def cofactors(f: Any, g: Any, *gens: Any, **args: Any) -> tuple[Expr, ...]:
    return _parts(f, g, gens, args, 3)


def _parts(f: Any, g: Any, gens: tuple[Any, ...], args: dict[str, Any], count: int) -> tuple[Expr, ...]:
    """Return the gcd, and if `count` is 3 the cofactors."""
    if not (isinstance(f, Expr) and isinstance(g, Expr)) or not args.keys() <= FIELD_OPTIONS:
        raise Declined("an operand is no expression, or the call has options that we do not serve")
    opt = build_options(gens, args)
    if args and residues(opt.domain) is None:
        raise Declined("the options choose a domain")
    forest, terms = read_values(f, g)
    found = forest.generators_in(terms)
    if all(gen.is_number or gen.is_algebraic for gen in found) and not all(gen.is_rational for gen in found):
        raise Declined("the operands may be irrational numbers, for whose gcd SymPy has rules of its own")
    if any(gen.has(Piecewise) for gen in found):
        raise Declined("SymPy refuses a Piecewise as a generator of two polynomials")
    ring, polys = polynomials(forest, terms, opt)
    if not isinstance(polys[0], Product):
        return tuple(map(ring.expression, ring_cofactors(ring, *polys)[:count]))
    if not any(value.powers or any(value.monomial) for value in polys):
        raise Declined("the operands are numbers")
    return tuple([ring.expression(poly, scale) for poly, scale in _of_values(ring, polys, count)])


def _of_values(ring: Ring, values: list[Product], count: int) -> list[tuple[Any, Any]]:
    """Return the gcd over ZZ, QQ or GF(p), and if `count` is 3 the cofactors, each packed with a rational scale."""

    def find(f: Any, g: Any, ground: Integers = quicker.INTEGERS) -> Sequence[Any]:
        if count == 1 and is_requested():  # SymPy builds the cofactors too, and its sign depends on them
            return [front.gcd(f, g)]
        return quicker.cofactors(f, g, ground, plan.Form.POLY)

    first, second = (value.coefficient for value in values)
    if field := residues(ring.domain):
        if not (first.numerator % field.modulus and second.numerator % field.modulus):
            raise Declined("an operand is zero")
        f, g = (value.modulo(field.modulus).polynomial() for value in values)
        return [(part, 1) for part in find(f, g, field)[:count]]
    if ring.domain.is_ZZ:  # with their contents and signs, on which that of SymPy's gcd depends
        shared = math.gcd(first.numerator, second.numerator)
        f, g = (v.expanded().shifted(v.monomial).scaled(int(v.coefficient) // shared) for v in values)
        parts, sign = find(f, g), 1
        if min(first, second) < 0 and len(parts[0]) > 1 and not is_requested():
            sign = dense_sign(f.to_dict(), g.to_dict(), [part.to_dict() for part in parts])
        return list(zip(parts[:count], (sign * shared, sign, sign)))
    f, g = (value.expanded().shifted(value.monomial) for value in values)
    common, *others = find(f, g)
    scale = mpq(1, common.coefficient(0))
    return [(common, scale), *zip(others, (first / scale, second / scale))][:count]


def ring_cofactors(ring: Ring, f: Terms, g: Terms) -> Sequence[Terms]:
    """Return the gcd and the cofactors over RR, where they are exact, over Gaussian numbers or over parameters."""
    if not ring.domain.is_Composite:
        return ring.solved("cofactors", plan.gcd, *(map(exactly, (f, g)) if ring.domain.is_RR else (f, g)))
    if not has_normal_gcd(ring.domain):
        raise Declined(f"only SymPy's own remainder sequence gives its gcd over {ring.domain}")
    return parameters.cofactors(ring.domain, len(ring.gens), *[parameters.injected(h, ring.domain) for h in (f, g)])
