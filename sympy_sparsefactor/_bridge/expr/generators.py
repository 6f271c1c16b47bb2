"""What SymPy's arithmetic does with a generator, and the order in which Poly lists generators.

A generator is whatever is no number, sum, product or integer power. A *symbol* is one that no step looks into. Any
other is *compound*, and each pass asks SymPy about its powers, once. A compound one is *related* if SymPy evaluates its
products, as with I, sqrt(x) and exp(x). So a new kind of generator needs no code, unless it is to take a shortcut:
those are `has_plain_powers` and `combines_freely`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Add, Dummy, Expr, Function, I, Mul, Piecewise, Pow, S, Symbol, cacheit, pi, together

from ..._shared.errors import Declined
from ..patch.internals import (
    AppliedUndef,
    decompose_power,
    generator_key,
    has_own_arithmetic,
    has_own_powers,
    sort_gens,
)

SYMBOLS = Symbol, Dummy
_NOT_FINITE = {type(each) for each in (S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN)}


def is_ordinary(unknown: Expr) -> bool:
    """Tell whether a symbol or an unknown function commutes and is not declared zero or infinite."""
    facts = unknown.assumptions0 if unknown.is_Symbol else type(unknown).default_assumptions  # a query would search
    return bool(facts.get("commutative", True) and not facts.get("zero") and not facts.get("infinite"))


def obeys_arithmetic(gen: Any) -> bool:
    """Tell whether sums and products treat a generator as a finite element of a commutative ring."""
    if type(gen) in SYMBOLS:
        return is_ordinary(gen)
    if not isinstance(gen, Expr) or has_own_arithmetic(gen.__class__) or not gen.is_commutative:
        return False
    # The limits of an integral and the conditions of a Piecewise are no operands.
    operands = [gen]
    for part in operands:
        if type(part) in _NOT_FINITE or (isinstance(part, (Symbol, AppliedUndef)) and not is_ordinary(part)):
            return False
        operands += [arg for arg in part.args if isinstance(arg, Expr)]
    return True


def is_related(gen: Expr) -> bool:
    """Tell whether SymPy may evaluate a compound generator's powers, or its products with others."""
    return has_own_powers(type(gen)) or gen.as_base_exp() != (gen, S.One)


@cacheit
def as_generator_power(factor: Expr) -> tuple[Expr, int] | None:
    """Return the generator and the exponent that Poly sees in a factor, such as exp(x) and 2 in exp(2*x).

    None means that this power of that generator is written in another way, so that the factor must stand whole.
    """
    gen, exponent = decompose_power(factor)
    if gen == factor and exponent == 1:
        return factor, 1
    is_regular = type(gen) not in (Add, Mul) and not gen.is_Number and gen**exponent == factor
    return (gen, exponent) if is_regular and exponent and decompose_power(gen) == (gen, 1) else None


@cacheit
def has_plain_powers(gen: Expr) -> bool:
    """Tell whether the powers of a related generator are as independent as those of a symbol, as with exp(x)."""
    base, exponent = gen.as_base_exp()
    may_be_root = gen.is_number or base.is_Number or (exponent.is_Number and base != gen) or gen.has(I) & gen.has(pi)
    return gen is S.Exp1 or (not may_be_root and all(as_generator_power(gen**k) == (gen, k) for k in (-1, 2, 3)))


def combines_freely(gen: Expr) -> bool:
    """Tell whether products with a related generator come out the same however they are grouped.

    Not so with sqrt(x*y), whose cube is either (x*y)**(3/2) or x*y*sqrt(x*y).
    """
    base, exponent = gen.as_base_exp()
    is_root = exponent.is_Rational and (base.is_Symbol or (base.is_Integer and exponent is S.Half))
    return is_root or has_plain_powers(gen)


def is_variable(gen: Any) -> bool:
    """Tell whether products, `expand` and `together` all treat a named generator as they do a symbol."""
    return is_ordinary(gen) if type(gen) in SYMBOLS else isinstance(gen, Expr) and _is_compound_variable(gen)


@cacheit
def _is_compound_variable(gen: Expr) -> bool:
    if not obeys_arithmetic(gen) or is_related(gen) or gen.has(Piecewise) or gen.as_numer_denom() != (gen, S.One):
        return False
    # An evident power or product of sums is not multiplied out to find that, since it may be vast.
    if any(p.base.is_Add and p.exp.is_Rational and abs(p.exp) > 1 for p in gen.atoms(Pow)):
        return False
    has_product = any(Add in map(type, m.args) for m in gen.atoms(Mul))
    return not has_product and gen.expand() == gen and (isinstance(gen, Function) or together(gen) == gen)


def sorted_generators(gens: Sequence[Expr], opt: Any = None) -> tuple[Expr, ...]:
    """Return the generators in the order that Poly would choose under these options."""
    if len(gens) < 2:
        return tuple(gens)
    if opt is not None and ("wrt" in opt or "sort" in opt):
        named = {_name(gen): gen for gen in gens}
        names = sort_gens(list(named), opt=opt)
        found = [named[name] for name in names] if names == sort_gens(names[::-1], opt=opt) else []
    else:
        keyed = {generator_key(_name(gen)): gen for gen in gens}
        found = [keyed[key] for key in sorted(keyed)]
    if len(found) < len(gens):
        raise Declined("two generators print alike, so that only the order of a set tells them apart")
    return tuple(found)


def _name(gen: Expr) -> str:
    return gen.name if type(gen) is Symbol else _printed(gen)


_printed = cacheit(lambda gen: str(gen))
