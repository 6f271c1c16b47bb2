"""Hooks on cancel, gcd and cofactors, for expressions that are rational functions of inert generators."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq
from sympy import Add, Expr, PolificationFailed, parallel_poly_from_expr

from ..._packed.poly import Packed
from ..domains import quicker
from ..domains.grounds import FIELD_OPTIONS, Residues, residues
from ..domains.products import Product
from ..expr import writer
from ..expr.evaluation import evaluate
from ..expr.generators import has_settled_arguments, is_variable, sorted_generators
from ..expr.reader import Reader, Unreadable
from ..expr.shared_sums import cancelled
from ..expr.sizes import OPERATIONS
from ..patch.internals import allowed_flags, build_options, evaluating
from ..plan import Form
from . import expanded_quotients

Generators = tuple[Any, ...]
Scaled = tuple[Packed, writer.Scale]
Finder = Callable[..., tuple[Packed, ...]]


def _values(exprs: tuple[Any, ...], reader: Reader, gens: Generators = ()) -> tuple[list[Product], Generators] | None:
    """In the `gens`, if there are any, which must be the reader's only ones."""
    if not evaluating() or not all(isinstance(expr, Expr) for expr in exprs):
        return None
    try:
        roots = [reader.read(expr) for expr in exprs]
        variables = gens or sorted_generators(reader.gens)
        if not variables:
            return None
        if reader.quotients:
            roots = list(map(cancelled, roots))
        return [evaluate(reader, root, variables) for root in roots], variables
    except Unreadable:
        return None


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    """The result is in lowest terms over ZZ with a positive leading coefficient below, however SymPy gets there."""
    plain = type(f) in OPERATIONS and not gens and not args
    read = _values((f,), Reader(quotients=True)) if plain else None
    # Before it cancels, SymPy moves signs and contents about in the sums inside functions.
    if read is None or not all(map(has_settled_arguments, read[1])):
        return NotImplemented
    (value,), variables = read
    return writer.quotient(*value.lowest_terms(), variables)


def _gcd_alone(*arguments: Any, **keywords: Any) -> tuple[Packed]:
    return (quicker.gcd(*arguments, **keywords),)


def _parts(
    find: Finder, f: Any, g: Any, gens: Generators, args: dict[str, Any]
) -> tuple[list[Scaled], Generators] | None:
    """The gcd, and the cofactors if `find` gives them, each with a scale; and their generators."""
    named = tuple(gens[0]) if len(gens) == 1 and isinstance(gens[0], list | tuple) else gens
    plain = args.keys() <= FIELD_OPTIONS and all(map(is_variable, named)) and len(set(named)) == len(named)
    read = _values((f, g), reader := Reader(only=named), named) if plain else None
    if read is None or _may_be_irrational(reader.gens):
        return None
    values, variables = read
    # 1/x would be a generator of its own.
    if any(not v or min(v.monomial) < 0 for v in values) or not any(v.powers or any(v.monomial) for v in values):
        return None
    field = residues(build_options(gens, args).domain) if args else None
    parts = _over_field(find, values, field) if args else _over_rationals(find, values)
    return None if parts is None else (parts, variables)


def _may_be_irrational(gens: list[Any]) -> bool:
    """Whether polynomials in these may be irrational numbers, for whose gcd SymPy has rules of its own."""
    return all(gen.is_number or gen.is_algebraic for gen in gens) and not all(gen.is_rational for gen in gens)


def _over_field(find: Finder, values: list[Product], field: Residues | None) -> list[Scaled] | None:
    if field is None or any(
        v.coefficient.denominator > 1 or v.coefficient.numerator % field.modulus == 0 for v in values
    ):
        return None
    parts = find(values[0].modulo(field.modulus), values[1].modulo(field.modulus), field, form=Form.POLY)
    return [(field.representatives(part), mpq(1)) for part in parts]


def _over_rationals(find: Finder, values: list[Product]) -> list[Scaled]:
    f, g = (v.expanded().shifted(v.monomial) for v in values)
    common, *others = find(f, g, form=Form.POLY)
    first, second = (v.coefficient for v in values)
    if first.denominator == second.denominator == 1:
        scale = mpq(math.gcd(first.numerator, second.numerator))
    else:
        scale = mpq(1, common.coefficient(0))
    return [(common, scale), *zip(others, (first / scale, second / scale))]


def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Any:
    found = _parts(_gcd_alone, f, g, gens, args)
    if found is None:
        return expanded_quotients.gcd(f, g, gens, args) or _gcd_of_polys(f, g, gens, args)
    ((common, scale),) = found[0]
    return writer.expression(common, found[1], scale)


def _gcd_of_polys(f: Any, g: Any, gens: Generators, args: dict[str, Any]) -> Any:
    """SymPy asks whether the arguments are irrational numbers, and for a long sum that costs more than the gcd."""
    variables = f.free_symbols if type(f) is Add and isinstance(g, Expr) else ()
    if not variables or any(variable.is_algebraic for variable in variables):
        return NotImplemented
    allowed_flags(args, ["polys"])
    try:
        (first, second), opt = parallel_poly_from_expr((f, g), *gens, **args)
    except PolificationFailed:
        return NotImplemented
    return first.gcd(second) if opt.polys else first.gcd(second).as_expr()


def cofactors(f: Any, g: Any, *gens: Any, **args: Any) -> Any:
    found = _parts(quicker.cofactors, f, g, gens, args)
    if found is None:
        return NotImplemented
    return tuple(writer.expression(poly, found[1], scale) for poly, scale in found[0])
