"""Which expressions can stand for a variable, and the orders that SymPy gives them.

Each test allows less than the one before: `poly_power` takes what Poly does, `combines_freely` or `is_inert` what an
expansion may treat as an unknown, `is_inert` what acts as a symbol does, and `is_settled` what every pass leaves alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from itertools import islice
from typing import Any

from sympy import (
    Add,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Float,
    Function,
    I,
    Indexed,
    Mul,
    NumberSymbol,
    Piecewise,
    Pow,
    S,
    Symbol,
    cacheit,
    exp,
    factor_terms,
    powsimp,
    preorder_traversal,
    together,
)

from ..patch.internals import (
    AppliedUndef,
    MatrixElement,
    decompose_power,
    generator_key,
    has_plain_arithmetic,
    sort_gens,
)

_SAMPLE_POWER = Pow(Symbol("x"), 2)
# Enough for the sine of a sum of several angles that depend on time.
_MOST_SETTLED_NODES = 20
_NOT_FINITE = S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN

# The order of the arguments of a sum or a product.
argument_key = cmp_to_key(Basic.compare)


def is_inert(base: Any) -> bool:
    """Whether `base` is to SymPy's products, powers and expansion exactly what a plain symbol is."""
    kind = type(base)
    if kind is Symbol or kind is Dummy:
        return base.is_commutative and not base.is_infinite  # k - k may be nan
    return _is_inert_compound(base)


def is_variable(gen: Any) -> bool:
    """As `is_inert`, for whatever a caller names as a generator."""
    return isinstance(gen, Expr) and is_inert(gen)


def is_ordinary(symbol: Any) -> bool:
    """Whether a symbol or an unknown function commutes and is not declared zero or infinite.

    A query would start a search for each fact.
    """
    facts = symbol.assumptions0 if symbol.is_Symbol else type(symbol).default_assumptions
    return bool(symbol.is_commutative and not facts.get("zero") and not facts.get("infinite"))


@cacheit
def _is_inert_compound(base: Any) -> bool:
    if isinstance(base, (Indexed, MatrixElement, Derivative)):
        # together() descends into these, unlike the arguments of a function
        plain = not base.has(Add, Piecewise) and together(base) == base
    else:
        plain = isinstance(base, (Function, NumberSymbol, Symbol)) and not base.has(Piecewise)
    return bool(
        plain
        and base.is_commutative
        and has_plain_arithmetic(type(base))
        and base.as_base_exp() == base.as_numer_denom() == (base, S.One)
        and _is_expanded(base)
    )


def _is_expanded(expr: Any) -> bool:
    """An evident power or product of sums is not multiplied out to find that, since it may be vast."""
    powers = any(p.base.is_Add and p.exp.is_Rational and abs(p.exp) > 1 for p in expr.atoms(Pow))
    return not (powers or any(Add in map(type, m.args) for m in expr.atoms(Mul))) and bool(expr.expand() == expr)


@cacheit
def combines_freely(factor: Any) -> bool:
    """Whether products that involve this factor come out the same however they are grouped.

    These are not inert, since exp(x)**2 is exp(2*x) and sqrt(x)**2 is x, but they may stay unknowns until the end of
    an expansion. Not so sqrt(x*y), whose cube is either (x*y)**(3/2) or x*y*sqrt(x*y).
    """
    if factor is I or factor is S.Exp1:
        return True
    if isinstance(factor, exp):
        free = factor.exp.is_Rational or not (factor.exp.is_number or factor.exp.has(Pow, Function))
    elif type(factor) is Pow and type(factor.base) is Symbol and not factor.exp.is_number:
        free = type(factor.exp.as_coeff_Mul(rational=True)[1]) is Symbol
    elif type(factor) is Pow and factor.exp.is_Rational and not factor.exp.is_Integer:
        base = factor.base
        free = base.is_Symbol or (factor.exp is S.Half and (base.is_Add or (base.is_Integer and base.p > 0)))
        free = free and all(power.exp.is_Integer and power.exp.p > 0 for power in base.atoms(Pow))
    else:
        return False
    return bool(free and factor.is_commutative and factor.expand() == factor)


@cacheit
def poly_power(factor: Any) -> tuple[Any, int] | None:
    """The generator of which Poly takes a factor for a power, and the exponent. None if `expand` or `together` may
    change the factor."""
    base, exponent = factor.args if type(factor) is Pow else (factor, S.One)
    if type(factor) is Pow and exponent is S.One:
        return None
    if exponent.is_Integer and (is_inert(base) or exponent is not S.One):
        return (base, exponent.p) if is_inert(base) and exponent.p else None
    is_known = factor is I or factor is S.Exp1 or isinstance(factor, (Function, Pow))
    if not (is_known and factor.is_commutative) or factor.has(Piecewise, Float, *_NOT_FINITE):
        return None
    if factor.as_base_exp()[1].is_Add or not _is_expanded(factor) or factor != together(factor):
        return None
    gen, exponent = decompose_power(factor)
    return (gen, exponent) if type(gen) not in (Add, Mul) and not gen.is_Number and gen**exponent == factor else None


@cacheit
def has_settled_arguments(gen: Any) -> bool:
    """Whether SymPy's passes that move signs and contents about leave the inside of a generator alone."""
    if not gen.has(Add, Mul, Pow):
        return True
    if any(inner.could_extract_minus_sign() for inner in gen.atoms(Add)):
        return False
    return bool(gen == factor_terms(gen, radical=True) == together(gen, deep=True) == powsimp(gen, deep=True))


@cacheit
def is_settled(gen: Any) -> bool:
    """Whether every pass treats it as it does a symbol. A large one would cost more to examine than most passes."""
    parts = list(islice(preorder_traversal(gen), _MOST_SETTLED_NODES + 1))
    if len(parts) > _MOST_SETTLED_NODES or not is_inert(gen):
        return False
    unknowns = [part for part in parts if isinstance(part, (Symbol, AppliedUndef))]
    if not all(is_ordinary(unknown) and not unknown.assumptions0.get("polar") for unknown in unknowns):
        return False
    return all(part.canonical == part for part in parts if isinstance(part, Derivative)) and has_settled_arguments(gen)


def sorted_generators(gens: Sequence[Any], opt: Any = None) -> tuple[Any, ...] | None:
    """In the order that Poly would choose, or None if two print alike and so only a set's order tells them apart."""
    if len(gens) < 2:
        return tuple(gens)
    if opt is not None and ("wrt" in opt or "sort" in opt):
        named = {_name(gen): gen for gen in gens}
        names = sort_gens(list(named), opt=opt)
        is_decided = len(names) == len(gens) and names == sort_gens(names[::-1], opt=opt)
        return tuple(named[name] for name in names) if is_decided else None
    keyed = {generator_key(_name(gen)): gen for gen in gens}
    return tuple([keyed[key] for key in sorted(keyed)]) if len(keyed) == len(gens) else None


def _name(gen: Any) -> str:
    return gen.name if type(gen) is Symbol else _printed(gen)


@cacheit
def _printed(gen: Any) -> str:
    return str(gen)


@cacheit
def argument_ranks(gens: tuple[Any, ...]) -> tuple[tuple[int, ...], tuple[bool, ...]]:
    """Each generator's place in the order of Add's and Mul's arguments, and whether it comes before every power."""
    rank = {id(gen): place for place, gen in enumerate(sorted(gens, key=argument_key))}
    early = [type(gen) is Symbol or gen.compare(_SAMPLE_POWER) < 0 for gen in gens]
    return tuple([rank[id(gen)] for gen in gens]), tuple(early)
