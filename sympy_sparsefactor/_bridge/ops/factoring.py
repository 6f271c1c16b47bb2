"""Hooks on factor, sqf and their lists, which take each argument of a product to packed form and back."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

from sympy import Add, Integer, Mul, Pow, Rational, S, Symbol, sympify, together

from ..._errors import Declined, LimitExceeded
from ..._limits import check_exponent
from ..._packed.poly import Factors, Packed
from ..._phases import phase
from ..domains.grounds import FIELD_OPTIONS, Residues, residues
from ..domains.ordering import DenseOrder
from ..domains.products import Product
from ..domains.quicker import factor_list, sqf_list
from ..expr import writer
from ..expr.evaluation import evaluate
from ..expr.generators import argument_key, is_variable, sorted_generators
from ..expr.reader import DegreeTooHigh, Reader, Sum, Unreadable
from ..expr.sizes import OPERATIONS
from ..patch.internals import (
    allowed_flags,
    build_options,
    evaluating,
    keep_coeff,
    merges_equal_factors,
    symbolic_factor_list,
    unify_gens,
)
from . import expanded_factoring

_SAMPLE_SUM = Symbol("x") + 1
# With more generators than this, each argument of a product is better read in its own.
_WHOLE_GENERATORS = 16


class Part(NamedTuple):
    """An argument of a product: a polynomial in the generators that Poly would give it, to an integer power."""

    value: Product
    gens: tuple[Any, ...]
    exponent: Any


class Factor(NamedTuple):
    poly: Packed
    gens: tuple[Any, ...]
    multiplicity: Any  # int or Integer, as in SymPy's result


def symbolic_factor(expr: Any, opt: Any, method: str) -> Any:
    field = residues(opt.domain)
    if not _is_plain(expr, opt, field):
        return expanded_factoring.factored_product(expr, opt, method)
    if method == "factor" and field is None and opt["fraction"] and (whole := _factored_whole(expr, opt)) is not None:
        return whole
    coefficient = S.One
    factors: list[Factor] = []
    powers: list[tuple[Any, Any]] = []
    for argument in _arguments(expr, opt, opt["fraction"]):
        part = argument if isinstance(argument, Part) else _part(argument, opt)
        # Where together() has left fractions in a sum, SymPy makes its square-free parts monic.
        if part is not None and (method == "factor" or part.value.coefficient.denominator == 1):
            content, found = _factored(part, method, field)
            factors += found
        elif argument.is_Number:
            content = argument
        elif method == "factor":
            content, others = expanded_factoring.factors(argument, opt, method) or symbolic_factor_list(
                argument, opt, method
            )
            powers += [(f.as_expr(), k) for f, k in others]
        else:  # SymPy multiplies square-free parts of different arguments together
            return NotImplemented
        coefficient = content if coefficient is S.One else coefficient * content
    if method == "sqf":
        factors = _merged(_grouped(factors))
    if not powers and coefficient.is_Rational and coefficient.p:
        return _product(coefficient, factors, field)
    powers += [(_written(f, field), f.multiplicity) for f in factors]
    # SymPy adds the exponents of sums that expand to zero, before it meets 0/0.
    if _may_merge(powers) or any(base is S.Zero for base, _ in powers):
        return NotImplemented
    return keep_coeff(coefficient, Mul(*[base**exponent for base, exponent in powers]))


@phase("read")
def _read_whole(expr: Any, opt: Any) -> tuple[Sum, Product, tuple[Any, ...]] | None:
    reader = Reader(quotients=True, only=opt.gens)
    try:
        root = reader.read(expr)
        gens = opt.gens or sorted_generators(reader.gens, opt)
        if not gens or (root.nested and len(gens) > _WHOLE_GENERATORS):
            return None
        if root.is_deep():  # together() may cancel an inner sum unexpanded, even one that is zero
            return None
        value = evaluate(reader, root, gens)
    except (Unreadable, Declined, LimitExceeded):
        return None
    return (root, value, gens) if value else None


def _factored_whole(expr: Any, opt: Any) -> Any:
    """The result from the value of the whole expression, which spares writing and reading together(expr). Or None."""
    if (read := _read_whole(expr, opt)) is None:
        return None
    root, value, gens = read
    coefficient, found = _over_rationals(value, "factor")
    factors = [Factor(poly, gens, multiplicity) for poly, multiplicity in found if multiplicity]
    # SymPy takes a sum that expands to a number for a factor, and multiplies it into a sum that stands alone.
    may_hide_number = len(root.nested) > 1 and not root.coefficients
    if may_hide_number and [factor.multiplicity for factor in factors] in ([], [1]):
        return None
    return _product(coefficient, factors, None)


def _product(coefficient: Any, factors: list[Factor], field: Residues | None) -> Any:
    exponents: dict[Any, int] = {}
    for found in factors:
        base = _written(found, field)
        if not (type(base) is Add or base in found.gens):  # a square-free part may be a product of generators
            return keep_coeff(coefficient, Mul(*[_written(f, field) ** f.multiplicity for f in factors]))
        exponents[base] = exponents.get(base, 0) + int(found.multiplicity)
    powers = [(base, exponent) for base, exponent in exponents.items() if exponent]
    if coefficient is S.NegativeOne and len(powers) == 1 and powers[0][1] == 1:
        return _written(factors[0], field, -1) if len(factors) == 1 else -powers[0][0]
    return writer.product_of_powers(coefficient, powers)


def _may_merge(powers: list[tuple[Any, Any]]) -> bool:
    """Whether SymPy's list may add up exponents that a product would keep apart, as in x**a * x**(1/2)."""
    unusual = [base for base, exponent in powers if not isinstance(exponent, int | Integer)]
    return bool(unusual) and max(map(Counter(base for base, _ in powers).__getitem__, unusual)) > 1


def generic_factor_list(expr: Any, gens: Any, args: Any, method: str) -> Any:
    allowed_flags(args, ["frac", "polys"])
    opt, expr = build_options(gens, dict(args)), sympify(expr)
    field = residues(opt.domain)
    if not _is_plain(expr, opt, field):
        return NotImplemented
    arguments = _arguments(expr, opt, fraction=True)
    if (sides := _fraction_parts(arguments, opt)) is None:
        if field or any(isinstance(argument, Part) for argument in arguments):
            return NotImplemented
        return expanded_factoring.factor_lists(arguments, opt, method)
    if sides[2] and not opt.frac:
        return NotImplemented
    coefficient, lists = sides[0], []
    for sign, parts in zip((1, -1), sides[1:]):
        factors: list[Factor] = []
        for part in parts:
            content, found = _factored(part, method, field)
            coefficient *= content**sign
            factors += found
        factors = _merged(_grouped(factors) if method == "sqf" else factors)
        factors.sort(key=_sqf_key if method == "sqf" else factor_key)
        lists.append([(_written(f, field), f.multiplicity) for f in factors])
    return (coefficient, *lists) if opt.frac else (coefficient, lists[0])


def _is_plain(expr: Any, opt: Any, field: Residues | None) -> bool:
    return (
        type(expr) in OPERATIONS
        and opt.keys() - expanded_factoring.PLAIN_OPTIONS <= (FIELD_OPTIONS if field else set())
        and all(map(is_variable, opt.gens))
        and evaluating()
    )


def _arguments(expr: Any, opt: Any, fraction: bool) -> list[Any]:
    """The arguments of together(expr). The polynomial in an expanded sum comes as a Part, never as an expression."""
    read = _read(expr, opt, Reader(flat=True, only=opt.gens)) if type(expr) is Add and fraction else None
    if read is None:
        return list(Mul.make_args(together(expr, fraction=fraction)))
    value, gens = read
    content = abs(value.coefficient)
    rest = Product(value.coefficient / content, (0,) * len(gens), value.powers)
    return [writer.number(content), *writer.powers(gens, value.monomial), _polynomial_part(rest, gens, S.One, opt)]


def _fraction_parts(arguments: list[Any], opt: Any) -> tuple[Any, list[Part], list[Part]] | None:
    """A number, and the arguments of the numerator and the denominator in SymPy's order, which breaks ties."""
    coefficient = S.One
    sides: tuple[list[Any], list[Any]] = [], []
    for argument in arguments:
        if isinstance(argument, Rational):
            coefficient *= argument
        elif type(argument) is Pow and argument.exp.is_Integer and argument.exp.p < 0:
            sides[1].append(Pow(argument.base, -argument.exp))
        else:
            sides[0].append(argument)
    above, below = (
        [arg if isinstance(arg, Part) else _part(arg, opt) for arg in sorted(side, key=_place)] for side in sides
    )
    if any(part is None for part in above + below):
        return None
    parts = [[part for part in side if part] for side in (above, below)]
    integers = [coefficient.p, coefficient.q]
    # Modulo p it matters that SymPy multiplies a side's integer into a sum that stands alone.
    for i, side in enumerate(parts if opt.domain is not None else []):
        if len(side) == 1 and isinstance(sides[i][0], Part | Add):
            value = replace(side[0].value, coefficient=side[0].value.coefficient * integers[i])
            side[0], integers[i] = side[0]._replace(value=value), 1
    return Rational(*integers), parts[0], parts[1]


def _place(argument: Any) -> Any:
    """The key of SymPy's order of arguments. A Part is the only sum in its product, so any sum can stand for it."""
    return argument_key(_SAMPLE_SUM if isinstance(argument, Part) else argument)


def _part(argument: Any, opt: Any) -> Part | None:
    base, exponent = argument.args if type(argument) is Pow else (argument, S.One)
    read = (
        _read(base, opt, Reader(expanding=True, only=opt.gens)) if exponent.is_Integer and not base.is_Number else None
    )
    if read is None:
        return None
    value, gens = read
    # SymPy treats a sum that expands to a number as a factor, and 1/x as a generator.
    if not value.coefficient or not (value.powers or any(value.monomial)) or min(value.monomial) < 0:
        return None
    if opt.domain is not None and value.coefficient.denominator > 1:  # SymPy refuses fractions modulo p
        return None
    return _polynomial_part(value, gens, exponent, opt)


@phase("read")
def _read(expr: Any, opt: Any, reader: Reader) -> tuple[Product, tuple[Any, ...]] | None:
    try:
        root = reader.read(expr)
        gens = opt.gens or sorted_generators(reader.gens, opt)
        if not reader.inert or not gens:
            return None
        return evaluate(reader, root, gens), gens
    except Unreadable as reason:
        if isinstance(reason, DegreeTooHigh) and reader.expanding:  # SymPy's next step would be a dense list
            check_exponent(*reason.args)
        return None


def _polynomial_part(value: Product, gens: tuple[Any, ...], exponent: Any, opt: Any) -> Part:
    """Without the generators that cancelled or went into the content, unless the caller named them."""
    columns = zip(value.monomial, *[base.degrees() for base in value.powers])
    present = [index for index, column in enumerate(columns) if any(column)]
    if opt.gens or len(present) == len(gens):
        return Part(value, gens, exponent)
    powers = {base.with_variables(present): e for base, e in value.powers.items()}
    monomial = tuple([value.monomial[index] for index in present])
    return Part(Product(value.coefficient, monomial, powers), tuple([gens[index] for index in present]), exponent)


def _factored(part: Part, method: str, field: Residues | None) -> tuple[Any, list[Factor]]:
    value, gens, exponent = part
    content, found = _over_rationals(value, method) if field is None else _over_field(value, method, field)
    if exponent is S.One:
        return content, [Factor(poly, gens, k) for poly, k in found]
    return content**exponent, [Factor(poly, gens, k * exponent) for poly, k in found]


def _over_rationals(value: Product, method: str) -> tuple[Any, Factors]:
    """The powers in a value are factored one by one, so that what its terms visibly share is never expanded."""
    found = {Packed.variable(len(value.monomial), index): e for index, e in enumerate(value.monomial) if e}
    if method == "factor":
        for base, power in value.powers.items():
            for poly, multiplicity in factor_list(base)[1]:
                found[poly] = found.get(poly, 0) + multiplicity * power
    elif value.powers or len(found) > 1:
        found = dict(sqf_list(value.expanded().shifted(value.monomial))[1])
    return writer.number(value.coefficient), list(found.items())


def _over_field(value: Product, method: str, field: Residues) -> tuple[Any, Factors]:
    unit, found = (factor_list if method == "factor" else sqf_list)(value.modulo(field.modulus), field)
    return Rational(field.representative(unit)), found


def _written(found: Factor, field: Residues | None, sign: int = 1) -> Any:
    return writer.expression(found.poly if field is None else field.representatives(found.poly), found.gens, sign)


def _grouped(factors: list[Factor]) -> list[Factor]:
    """One product for each multiplicity, in the generators that multiplying Polys would give it."""
    groups: dict[Any, Factor] = {}
    for new in factors:
        old = groups.get(new.multiplicity)
        if old is not None:
            gens = unify_gens(old.gens, new.gens)
            first, second = (f.poly.embedded(len(gens), [gens.index(gen) for gen in f.gens]) for f in (old, new))
            new = Factor(first * second, gens, old.multiplicity)
        groups[new.multiplicity] = new
    return list(groups.values())


def _merged(factors: list[Factor]) -> list[Factor]:
    if len(factors) < 2 or not merges_equal_factors():
        return factors
    multiplicities: dict[tuple[Packed, tuple[Any, ...]], Any] = {}
    for poly, gens, multiplicity in factors:
        multiplicities[poly, gens] = multiplicities.get((poly, gens), 0) + multiplicity
    return [Factor(poly, gens, multiplicity) for (poly, gens), multiplicity in multiplicities.items()]


def factor_key(found: Factor) -> tuple[Any, ...]:
    return found.poly.degrees()[0], len(found.gens), int(found.multiplicity), DenseOrder(found.poly)


def _sqf_key(found: Factor) -> tuple[Any, ...]:
    return int(found.multiplicity), *factor_key(found)
