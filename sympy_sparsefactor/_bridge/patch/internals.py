"""All that we use of SymPy beyond its public names, guarded against a release that lacks some of it.

A missing function is listed in `MISSING`, and declines each call that needs it. The functions that we hook are in
switch.py, where each is guarded by its seam.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache, partial, reduce
from inspect import signature, unwrap
from itertools import dropwhile
from math import lcm, ldexp
from operator import not_
from typing import Any, NoReturn

from sympy import Add, Basic, Expr, Integer, Mul, Pow, Symbol, __version__, count_ops, symbols

from ..._shared.errors import Declined

MISSING: list[str] = []
# The releases that the hooks have been tested on. Any other keeps its own passes over expressions.
IS_KNOWN_RELEASE = __version__.startswith(("1.13.", "1.14.", "1.15.")) and "dev" not in __version__
if not IS_KNOWN_RELEASE:
    MISSING.append("expand, together, diff and the other passes of simplify, which we have checked up to SymPy 1.15")


def _found(module: str, name: str) -> Any:
    return reduce(lambda owner, part: getattr(owner, part, None), name.split("."), sys.modules.get(f"sympy.{module}"))


def _value(module: str, name: str, default: Any) -> Any:
    if (value := _found(module, name)) is None:
        MISSING.append(f"what needs sympy.{module}.{name}, which is missing")
    return default if value is None else value


def _function(module: str, name: str, arguments: int) -> Callable[..., Any]:
    """Return a function of SymPy's that we call with this many positional arguments."""

    def decline(*args: Any, **kwargs: Any) -> NoReturn:
        raise Declined(f"this SymPy has no {name}")

    function = _value(module, name, decline)
    try:
        IS_KNOWN_RELEASE or signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        MISSING.append(f"what needs sympy.{module}.{name}, whose parameters have changed")
        return decline
    return function


allowed_flags = _function("polys.polyoptions", "allowed_flags", 2)
build_options = _function("polys.polyoptions", "build_options", 2)
decompose_power = _function("core.exprtools", "decompose_power", 1)
dense_polynomial = _function("polys.polyclasses", "DMP", 3)
dmp_mul = _function("polys.densearith", "dmp_mul", 4)
dmp_neg = _function("polys.densearith", "dmp_neg", 3)
dmp_resultant = _function("polys.euclidtools", "dmp_resultant", 4)
dmp_discriminant = _function("polys.euclidtools", "dmp_discriminant", 3)
dup_clear_denoms = _function("polys.densetools", "dup_clear_denoms", 2)
dup_pdiv = _function("polys.densearith", "dup_pdiv", 3)
dup_prem = _function("polys.densearith", "dup_prem", 3)
intermediate_simp = _function("matrices.utilities", "_get_intermediate_simp_bool", 1)
_expand_hint = _function("core.expr", "Expr._expand_hint", 2)
keep_coeff = _function("core.mul", "_keep_coeff", 2)
polys_setting = _function("polys.polyconfig", "query", 1)
sdm_rref_den = _function("polys.matrices.sdm", "sdm_rref_den", 2)
log_to_atan = _function("integrals.rationaltools", "log_to_atan", 2)
sort_gens = _function("polys.polyutils", "_sort_gens", 1)
symbolic_factor_list = _function("polys.polytools", "_symbolic_factor_list", 3)
unify_gens = _function("polys.polyutils", "_unify_gens", 2)

FracElement = _value("polys.fields", "FracElement", ())
ComplexInterval: Any = _value("polys.rootisolation", "ComplexInterval", object)
AppliedUndef = _value("core.function", "AppliedUndef", ())
POWSIMP_MARKER = _value("simplify.powsimp", "_y", None)
NonInvertible = _value("polys.matrices.exceptions", "DMNonInvertibleMatrixError", ())
NonInvertibleMatrixError = _value("matrices.exceptions", "NonInvertibleMatrixError", Declined)
is_zero_after_expand_mul = _value("matrices.utilities", "_is_zero_after_expand_mul", None)
# The releases whose `log_to_real` can lose terms of an antiderivative.
LOSES_LOGARITHMS = __version__.startswith(("1.13.", "1.14."))
USES_FLINT = _value("external.gmpy", "GROUND_TYPES", "") == "flint"

_parameters = _value("core.parameters", "global_parameters", None)
_postprocessors = _value("core.basic", "Basic._constructor_postprocessor_mapping", None)
_plain_power = _value("core.expr", "Expr._eval_power", None)
_name_pattern = _value("polys.polyutils", "_re_gen", None)
_letter_places = _value("polys.polyutils", "_gens_order", None)
_last_place = _value("polys.polyutils", "_max_order", None)


def generator_key(name: str) -> tuple[int, str, int]:
    """What `sort_gens` sorts by when it has no options."""
    if _name_pattern is None or _letter_places is None or _last_place is None:
        raise Declined("we do not know how this SymPy orders generators")
    stem, index = _name_pattern.match(name).groups()
    return _letter_places.get(stem, _last_place), stem, int(index or 0)


@cache
def merges_equal_factors() -> bool:
    """Whether `symbolic_factor_list` does. That of SymPy 1.14 does, and that of 1.13 does not."""
    x = Symbol("x")
    return len(symbolic_factor_list(Mul(x, x, evaluate=False), build_options((), {}), "factor")[1]) == 1


def evaluating() -> bool:
    """Whether SymPy's constructors give canonical expressions now, as the packed routes assume."""
    return _parameters is not None and _parameters.evaluate and _parameters.distribute


@cache
def counts_exact_fractions() -> bool:
    """Tell whether `count_ops` leaves numerators and denominators unevaluated, as it does from SymPy 1.15 on."""
    x, y = symbols("x y")
    return unwrap(count_ops)(Mul(2, x + y, 1 / x, evaluate=True)) == 3


@cache
def rescales_powers_of_floats() -> bool:
    """Tell whether a power of a sum with floats takes the largest of them out, as it does in SymPy 1.13."""
    return bool(((2.0 * Symbol("x") + 4.0) ** 2).is_Mul)


def expand_by_hint(expr: Expr, hint: str, hints: dict[str, bool]) -> Expr:
    """Apply one of the hints of `expand` to each node of an expression, once."""
    return _expand_hint(expr, f"_eval_expand_{hint}", **hints)[0]


# The methods of a generator that the forest and the passes take for granted, where they do not ask SymPy.
_TAKEN_FOR_GRANTED = (
    *("__add__", "__mul__", "__pow__", "__truediv__", "__neg__", "_op_priority", "is_Add", "is_Mul", "is_Number"),
    *("is_Order", "is_Matrix", "as_coeff_Mul", "as_coeff_mul", "could_extract_minus_sign", "expand"),
)


@lru_cache(maxsize=256)
def has_own_arithmetic(kind: type) -> bool:
    """Tell whether a class of expressions adds rules of its own to sums and products."""
    if _postprocessors is None or any(base in _postprocessors for base in kind.__mro__):
        return True
    return any(getattr(kind, name) != getattr(Expr, name) for name in _TAKEN_FOR_GRANTED)


def has_own_powers(kind: type) -> bool:
    """Tell whether a class of expressions has rules of its own for its powers."""
    return getattr(kind, "_eval_power", False) is not _plain_power


def float_parts(number: Any) -> tuple[int, int, int]:
    """Return the sign bit, the mantissa and the exponent of a Float."""
    return number._mpf_[:3]


def double(number: Any) -> float:
    """One of SymPy's numbers as a double. It must be well within their range, and a Float must have their precision."""
    if number.is_Float and abs((parts := number._mpf_)[2]) < 500 and parts[3] <= 53:  # `float` takes five times as long
        value = ldexp(-int(parts[1]) if parts[0] else int(parts[1]), parts[2])
    else:
        value = float(number)
    if (number.is_Float and getattr(number, "_prec", None) != 53) or not 1e-100 < abs(value) < 1e100:
        raise Declined("a number is no ordinary double")
    return value


def _raw_integer(value: int) -> Any:
    integer = Basic.__new__(Integer)
    integer.p = int(value)
    return integer


def _raw_power(base: Any, exponent: Any) -> Any:
    result = Basic.__new__(Pow, base, exponent)
    result.is_commutative = True
    return result


def _raw_product(arguments: tuple[Any, ...]) -> Any:
    if len(arguments) == 1:
        return arguments[0]
    result = Basic.__new__(Mul)  # as Mul._from_args, at a third of its cost
    result._args, result.is_commutative = arguments, True
    return result


def _raw_sum(products: Iterable[tuple[Any, ...]]) -> Any:
    return Add._from_args(list(map(_raw_product, products)), True)


def _public_product(arguments: tuple[Any, ...]) -> Any:
    return Mul(*arguments, evaluate=False)


def _public_sum(products: Iterable[tuple[Any, ...]]) -> Any:
    return Add(*map(_public_product, products), evaluate=False)


def _knows_the_layout() -> bool:
    x = Symbol("x")
    try:
        return bool(_raw_sum([(x,), (_raw_integer(1000), _raw_power(x, Integer(2)))]) == x + 1000 * x**2)
    except (AttributeError, TypeError):
        MISSING.append("writing expressions, since the private attributes of sympy.Basic have changed")
        return False


# Constructors that bypass SymPy's cache and its evaluation. They take commutative arguments in canonical order.
_RAW = _raw_integer, _raw_power, _raw_product, _raw_sum
_PUBLIC = Integer, partial(Pow, evaluate=False), _public_product, _public_sum
integer, power, product, sum_of_products = _RAW if _knows_the_layout() else _PUBLIC


def _flint_polynomial(dense: Any) -> Any:
    """What a DMP over QQ wraps under the flint ground types, which holds integers and one denominator; else None."""
    inner = getattr(dense, "_rep", None)
    return inner if hasattr(inner, "numer") and hasattr(dense, "from_rep") else None


def algebraic_coordinates(domain: Any, elements: Iterable[Any]) -> Iterator[tuple[list[Any], Any]]:
    """The numerators of each algebraic number's coordinates, from the constant up, and their denominator."""
    kind = type(minimal) if _flint_polynomial(minimal := domain.one.mod_to_DMP()) is not None else None
    for element in elements:
        if type(dense := element.to_DMP()) is kind:
            yield dense._rep.numer().coeffs(), dense._rep.denom()
        else:
            ascending = dense.to_list()[::-1]
            common = lcm(*[int(c.denominator) for c in ascending])
            yield [c.numerator * (common // c.denominator) for c in ascending], common


def algebraic_elements(domain: Any, rows: list[list[int]], denominator: int) -> list[Any]:
    """The inverse, for nonzero rows. `domain.new` would convert each coordinate and the minimal polynomial again."""
    # `domain.mod` may have been given over ZZ.
    minimal, ground, new = domain.one.mod_to_DMP(), domain.dom, domain.dtype.new
    if (inner := _flint_polynomial(minimal)) is not None:
        return [new(minimal.from_rep(type(inner)(row, denominator), ground), minimal, ground) for row in rows]
    descending = ([ground.dtype(c, denominator) for c in dropwhile(not_, row[::-1])] for row in rows)
    return [new(dense_polynomial(row, ground, 0), minimal, ground) for row in descending]
