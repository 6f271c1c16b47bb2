"""The hooks on `factor`, `sqf` and their lists. As in SymPy, each argument of a product is a polynomial of its own."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import combinations
from typing import Any

import sympy
from sympy import Add, Expr, Integer, Mul, Pow, S, Symbol, cacheit, sympify
from sympy.polys.polyerrors import OptionError

from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import imported
from ..._shared.errors import Declined, LimitExceeded
from ..._shared.limits import check_exponent
from ..._shared.phases import phase
from .. import plan
from ..domains import quicker
from ..domains.grounds import FIELD_OPTIONS, Integers, residues
from ..domains.products import Product
from ..expr import writer
from ..expr.forest import Forest
from ..expr.generators import sorted_generators
from ..expr.reader import DegreeTooHigh
from ..expr.shared import read_values
from ..expr.terms import Term, as_power, has_floats
from ..expr.values import Variables
from ..passes.contents import together
from ..passes.expansion import has_stable_generators
from ..passes.fractions import as_numer_denom
from ..patch.internals import (
    allowed_flags,
    build_options,
    keep_coeff,
    merges_equal_factors,
    symbolic_factor_list,
    unify_gens,
)
from .factors import Factor, factored, factors_of_value
from .polynomials import Ring, polynomials

# Any other option chooses a domain, or changes what counts as a generator.
_PLAIN_OPTIONS = {"gens", "wrt", "sort", "frac", "fraction", "auto"}
_SAMPLE_SUM = Symbol("x") + 1
# With more generators than this, each argument of a product is better packed in its own.
_WHOLE_GENERATORS = 16


def generic_factor(expr: Any, gens: Any, args: Any, method: str) -> Expr | Declined:
    """Serve split=True, and spare the commonest call the time that SymPy takes to build its options."""
    if "split" in args and method == "factor":
        return _split("factor", expr, gens, args)
    if gens or args or method != "factor" or type(expr) is not Add:
        return plan.PASSED_ON
    return symbolic_factor(expr, _default_options(), method)


def _split(name: str, expr: Any, gens: Any, args: dict[str, Any]) -> Any:
    """Call `factor` or `factor_list` with the flag `split`, which SymPy knows but has not implemented."""
    others = {flag: value for flag, value in args.items() if flag != "split"}
    if args["split"] not in (True, False, None):
        raise OptionError(f"'split' must have a boolean value assigned, got {args['split']}")
    if not args["split"]:
        return getattr(sympy, name)(expr, *gens, **others)
    try:
        return getattr(imported(".absolute", __package__), name)(expr, gens, others)
    except LimitExceeded as reason:  # SymPy could not take over
        raise ValueError(str(reason)) from None


@cacheit
def _default_options() -> Any:
    opt = build_options((), {})
    opt["fraction"] = True
    return opt


def symbolic_factor(expr: Any, opt: Any, method: str) -> Expr:
    forest, term = _read(expr, opt)
    is_plain = method == "factor" and opt.domain is None and opt["fraction"]
    if is_plain and (whole := _from_value(forest, term, opt)) is not None:
        return whole
    coefficient, factors, others = _by_argument(forest, together(forest, term, False, opt["fraction"]), opt, method)
    if method == "sqf" and others:
        raise Declined("SymPy multiplies square-free parts of different kinds together")
    powers = [(f.as_expr(), f.multiplicity) for f in factors] + [(f.as_expr(), k) for f, k in others]
    # SymPy's list may add up exponents that a product would keep apart, as in x**a * x**(1/2), or those of zeros.
    counts = Counter(base for base, _ in powers)
    if S.Zero in counts or any(counts[base] > 1 for base, k in powers if not isinstance(k, int | Integer)):
        raise Declined("equal bases have exponents that are no integers, or a sum is zero")
    return keep_coeff(coefficient, Mul(*[base**exponent for base, exponent in powers]))


def generic_factor_list(expr: Any, gens: Any, args: Any, method: str) -> tuple[Any, ...]:
    if "split" in args and method == "factor":
        return _split("factor_list", expr, gens, args)
    allowed_flags(args, ["frac", "polys"])
    opt = build_options(gens, dict(args))
    forest, term = _read(sympify(expr), opt)
    sides = [_by_argument(forest, side, opt, method) for side in as_numer_denom(forest, together(forest, term))]
    if sides[0][2] or sides[1][2] or (sides[1][1] and not opt.frac):
        raise Declined("an argument is no polynomial that we serve")
    lists = [sorted(factors, key=lambda f: f.key(method)) if len(factors) > 1 else factors for _, factors, _ in sides]
    written = [[(f.as_expr(), f.multiplicity) for f in factors] for factors in lists]
    return sides[0][0] / sides[1][0], *written[: 2 if opt.frac else 1]


@phase("read")
def _read(expr: Any, opt: Any) -> tuple[Forest, Term]:
    if not opt.keys() - _PLAIN_OPTIONS <= (FIELD_OPTIONS if residues(opt.domain) else set()):
        raise Declined("the options choose a domain, or ask for Polys")
    if not isinstance(expr, Expr) or expr.is_Atom or hasattr(expr, "_eval_factor"):
        raise Declined("the input is no sum, product or power")
    try:
        forest, (term,) = read_values(expr)
    except DegreeTooHigh as reason:
        # SymPy's next step would be a dense list, unless that power is a factor.
        if plan.has_sum(expr) and not any(f.is_Pow and abs(f.exp) == reason.part for f in Mul.make_args(expr)):
            check_exponent(reason.part)
        raise
    return forest, term


def _from_value(forest: Forest, term: Term, opt: Any) -> Expr | None:
    """Factor the value of a rational function, without putting its terms over one denominator as SymPy does.

    None means that the result depends on the form of the expression, or that its arguments are better taken apart.
    """
    found, is_flat = forest.generators_in([term]), len(term[2]) == 1 and all(base.is_flat for base, _ in term[2])
    if has_floats(term) or not found or (opt.gens and not set(found) <= set(opt.gens)):
        return None
    if (not is_flat and len(found) > _WHOLE_GENERATORS) or (forest.compound and not _are_unknowns(forest, term)):
        return None
    try:
        gens = opt.gens or sorted_generators(found, opt)
        value = Variables(forest, gens).value(term)
    except (Declined, LimitExceeded):
        return None
    powers = factors_of_value(value, "factor") if value and forest.are_variables(gens) else None
    # SymPy takes a sum that expands to a number for a factor, and multiplies it into a sum that stands alone.
    if powers is None or (not is_flat and [k for _, k in powers] in ([], [1])):
        return None
    if value.coefficient == -1 and [k for _, k in powers] == [1]:
        return writer.expression(powers[0][0], gens, -1)
    return writer.product_of_powers(
        writer.number(value.coefficient), [(writer.expression(f, gens), k) for f, k in powers]
    )


def _are_unknowns(forest: Forest, term: Term) -> bool:
    """Tell whether `together`, `expand` and `factor` all treat the compound generators of a term as they do symbols."""
    gens = forest.generators_in([term], forest.compound)
    return (
        not any(gen.is_Pow or hasattr(gen, "_eval_factor") for gen in gens)
        and forest.are_independent(term)
        and not forest.used(term) & forest.related & forest.signs
        and all(together(forest, factor) == factor for factor in forest.generator_powers(term))
        and has_stable_generators(forest, term)
    )


def _by_argument(forest: Forest, term: Term, opt: Any, method: str) -> tuple[Expr, list[Factor], list[tuple[Any, Any]]]:
    """Return the coefficient of a product, the factors that we have found, and those that SymPy has."""
    coefficient, factors, others = writer.number(term[0]), list[Factor](), list[tuple[Any, Any]]()
    for argument in _arguments(forest, term):
        try:
            content, found = _of_argument(forest, argument, opt, method)
            factors += found
        except Declined:
            content, theirs = symbolic_factor_list(writer.write(forest, argument), opt, method)
            others += theirs
        coefficient *= content
    if method == "sqf":
        factors = _grouped(factors)
    if len(factors) < 2 or not merges_equal_factors():
        return coefficient, factors, others
    merged: dict[Any, Factor] = {}
    for f in factors:
        same = f.ring, f.poly if isinstance(f.poly, Packed) else frozenset(f.poly.items())
        merged[same] = f._replace(multiplicity=merged[same].multiplicity + f.multiplicity) if same in merged else f
    return coefficient, list(merged.values()), others


def _arguments(forest: Forest, term: Term) -> list[Term]:
    """List the powers in a product in SymPy's order, which breaks the ties between factors."""

    def key(factor: Term) -> tuple[Any, ...]:
        # The only sum is not written, since any sum has its place.
        is_only_sum = len(term[2]) == 1 and (power := as_power(factor))
        return forest.order.key(_SAMPLE_SUM ** power[1] if is_only_sum and power else writer.write(forest, factor))

    return sorted(forest.powers(term[1]) + forest.factors((1, 0, term[2])), key=key)


def _of_argument(forest: Forest, argument: Term, opt: Any, method: str) -> tuple[Expr, list[Factor]]:
    if power := as_power(argument):
        base, exponent = power[0].power(), Integer(power[1])
    else:
        expr = writer.write(forest, argument)
        inner, exponent = expr.args if type(expr) is Pow else (expr, S.One)
        if not exponent.is_Integer or hasattr(expr, "_eval_factor"):
            raise Declined("the argument is no integer power")
        base = forest.read_value(inner)
    ring, (poly,) = polynomials(forest, [base], opt)
    if isinstance(poly, Product):
        ring, poly = _narrowed(ring, poly, opt)
    content, found = factored(ring, poly, method)
    if exponent is S.One:
        return content, [Factor(ring, f, k) for f, k in found]
    return content**exponent, [Factor(ring, f, k * exponent) for f, k in found]


def _narrowed(ring: Ring, value: Product, opt: Any) -> tuple[Ring, Product]:
    """Drop the generators that have cancelled, unless the caller has named them."""
    columns = zip(value.monomial, *[base.degrees() for base in value.powers])
    if not (present := [index for index, column in enumerate(columns) if any(column)]):
        raise Declined("SymPy takes a sum that expands to a number for a factor")
    if opt.gens or len(present) == len(ring.gens):
        return ring, value
    powers = {base.with_variables(present): e for base, e in value.powers.items()}
    value = replace(value, monomial=tuple([value.monomial[index] for index in present]), powers=powers)
    return ring._replace(gens=tuple([ring.gens[index] for index in present])), value


def _grouped(parts: list[Factor]) -> list[Factor]:
    """Multiply together the square-free parts of equal multiplicity, in the generators that their Polys would get."""
    if len({id(part.ring) for part in parts}) < 2:
        return parts
    if not all(isinstance(part.poly, Packed) for part in parts):
        raise Declined("SymPy multiplies square-free parts over this domain")
    for f, g in combinations(parts, 2):
        if (
            f.ring is not g.ring
            and (f.multiplicity > 0) == (g.multiplicity > 0)
            and set(f.ring.gens) & set(g.ring.gens)
        ):
            ring, first, second = _unified(f, g)
            if any(quicker.cofactors(first, second, residues(ring.domain) or Integers(ring.domain))[0].degrees()):
                raise Declined("two arguments share a factor")  # square_free_products.py then splits them
    groups: dict[Any, Factor] = {}
    for new in parts:
        if (old := groups.get(new.multiplicity)) is not None:
            ring, first, second = _unified(old, new)
            new = Factor(ring, first * second, old.multiplicity)
        groups[new.multiplicity] = new
    return list(groups.values())


def _unified(f: Factor, g: Factor) -> tuple[Ring, Packed, Packed]:
    gens = unify_gens(f.ring.gens, g.ring.gens)
    first, second = (each.poly.embedded(len(gens), list(map(gens.index, each.ring.gens))) for each in (f, g))
    return f.ring._replace(gens=gens), first, second
