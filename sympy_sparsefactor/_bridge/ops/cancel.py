"""The hooks on `cancel`, and on `dotprodsimp` and `Expr.equals`, by which matrices cancel and find their pivots."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import sympy
from sympy import Dummy, E, Expr, I, Piecewise, ring

from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains.products import Product
from ..expr import writer
from ..expr.forest import Forest
from ..expr.generators import SYMBOLS, sorted_generators
from ..expr.shared import read_form, read_values
from ..expr.terms import ONE, Term, as_sum, groups_of, has_denominators, has_floats, powers_of_sums, sums_in
from ..expr.values import Variables
from ..passes.contents import factor_terms
from ..passes.counts import algebraic_ops
from ..passes.expansion import Hints, expand, has_stable_generators
from ..passes.fractions import as_numer_denom
from ..passes.signs import signsimp
from ..patch.internals import build_options
from .gcd import ring_cofactors
from .polynomials import Ring, polynomials

# dotprodsimp cancels from this many operations on, and has a rule of its own for one fewer.
_CANCELLED_OPS = 6
_MOST_GAUSSIAN_EXPONENT = 8
_DOTPRODSIMP_HINTS = Hints(basic=False, log=False, power_base=False, power_exp=False)


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Expr | Declined:
    """Cancel a rational function from its value alone. Any other expression is read again, with its form kept."""
    if args or not _signsimp:
        return Declined("the call has options that we do not serve")
    if not plan.has_sum(f):
        return plan.SMALL
    forest, (term,) = read_values(f)
    if not gens and is_rational_function(forest, term):
        return _from_value(forest, term, sorted_generators(forest.generators_in([term])))
    return _by_passes(*read_form(f), build_options(gens, {}))


def is_rational_function(forest: Forest, term: Term, but_for: int = 0) -> bool:
    """Tell whether the generators act as unknowns in all of `cancel`, so that its result depends on the value alone.

    The generators in `but_for`, which comes from `forest.mask`, are not examined.
    """
    if forest.has_floats and has_floats(term):
        return False
    factors = [factor for factor in forest.generator_powers(term) if not factor[1] & but_for]
    return not factors or (
        forest.are_independent(*factors)
        and not any(gen.has(Piecewise) for gen in forest.generators_in(factors))
        and all(_is_left_whole(forest, factor) for factor in factors)
    )


def _is_left_whole(forest: Forest, factor: Term) -> bool:
    """Tell whether each pass of `cancel` leaves a generator's power as it is, as it does a symbol's."""
    sides = (factor, ONE) if factor[1] > 0 else (ONE, forest.power(factor, -1))
    return (
        factor == signsimp(forest, factor) == factor_terms(forest, factor, radical=True)
        and as_numer_denom(forest, factor) == sides
        and has_stable_generators(forest, factor)
    )


def _lowest_terms(variables: Variables, term: Term) -> tuple[Packed, Packed]:
    """Return the coprime numerator and denominator of a term's value."""
    if not variables.gens:
        raise Declined("the expression is a number")
    forest = variables.forest
    if len([base for base in sums_in([term]) if not base.is_flat]) > 1:
        with suppress(Declined, RecursionError):  # as in SymPy, a vast sum that visibly cancels is not multiplied out
            if all(_is_left_whole(forest, factor) for factor in forest.generator_powers(term)):
                term = factor_terms(forest, signsimp(forest, term), clear=True)
    return variables.value(term).lowest_terms()


def _from_value(forest: Forest, term: Term, gens: tuple[Expr, ...]) -> Expr:
    """Write a value in lowest terms over ZZ, with a positive leading coefficient below, in this order of generators."""
    return writer.quotient(*_lowest_terms(Variables(forest, gens), term), gens)


def _by_passes(forest: Forest, term: Term, opt: Any) -> Expr:
    """Cancel where the result depends on the form: SymPy multiplies out, and only then takes roots for unknowns."""
    if _is_sum_of_gaussian_fractions(forest, term):
        # I obeys its relation in the gcd too, so this sum may be added up as that of any rational functions is.
        variables = Variables(forest, forest.generators_in([term]))
        sides = [forest.settled(groups_of(variables.expanded(Product.of(f)))) for f in _lowest_terms(variables, term)]
    else:
        sides = list(as_numer_denom(forest, factor_terms(forest, signsimp(forest, term), radical=True)))
    if any(gen.has(Piecewise) for gen in forest.generators_in(sides, forest.compound)):
        raise Declined("the expression has a Piecewise")
    where, (above, below) = polynomials(forest, sides, opt)
    if isinstance(above, Product):
        numerator, denominator = (above * below**-1).lowest_terms()
        return where.expression(numerator) / where.expression(denominator)
    return _quotient(where, above, below)


def _is_sum_of_gaussian_fractions(forest: Forest, term: Term) -> bool:
    """Tell whether a rational function with I has inner denominators, and no power in which I would pile up."""
    if not forest.used(term) & forest.mask(I) or not any(base.has_denominators for base, _ in term[2]):
        return False
    return all(abs(k) <= _MOST_GAUSSIAN_EXPONENT for _, k in powers_of_sums(term)) and is_rational_function(
        forest, term, forest.mask(I)
    )


def _quotient(where: Ring, above: Any, below: Any) -> Expr:
    """Cancel over RR, ZZ_I or a ring of parameters."""
    domain = where.domain
    if not domain.is_RR and (domain.is_Field or domain.dom.is_Field):
        raise Declined("fractions remain in the numerator or the denominator")
    if min(len(above), len(below)) < 2 and not domain.is_GaussianRing:
        raise Declined("SymPy has a shortcut for the gcd with a monomial")
    _, above, below = ring_cofactors(where, above, below)
    if not any(max(above)) and not any(max(below)):
        raise Declined("SymPy has two ways to write a constant")
    if not domain.is_RR:
        unit = ring(where.gens, domain)[0].dtype(below).canonical_unit()
    else:
        unit = -1 if below[max(below)] < 0 else 1
    above, below = ({row: c * unit for row, c in side.items()} if unit != 1 else side for side in (above, below))
    return where.expression(above) / where.expression(below)


def dotprodsimp(expr: Any, withsimp: bool = False) -> Expr | Declined:
    if withsimp:
        return Declined("the call has options that we do not serve")
    if not plan.has_sum(expr):
        return plan.SMALL
    forest, term = read_form(expr)
    expansion = expand(forest, term, _DOTPRODSIMP_HINTS)
    if not _is_cancelled(forest, expansion):
        return writer.write(forest, expansion)
    if forest.used(expansion) & forest.mask(E):
        return Declined("SymPy takes each power of E for an unknown of its own")
    functions = list(filter(_has_function, forest.generators_in([expansion], forest.compound)))
    if not functions:
        is_value = is_rational_function(forest, term, forest.mask(I))
        result = sympy.cancel(expr if is_value else writer.write(forest, expansion))
        return Declined("SymPy has two ways to write a constant") if result.is_number and forest.related else result
    # SymPy puts a new Dummy for each function, so that only their order counts.
    term = term if has_stable_generators(forest, term, _DOTPRODSIMP_HINTS) else expansion
    if has_floats(term) or forest.used(term) & forest.related or any(gen.is_Pow for gen in functions):
        return Declined("functions stand beside roots, exponentials or floats")
    return _from_value(forest, term, _order_with_dummies(forest, term, expansion, set(functions)))


def _has_function(expr: Expr) -> bool:
    """Tell whether an expression holds anything but atoms, sums, products and powers, as log(x)**a does."""
    return any(map(_has_function, expr.args)) if expr.is_Add or expr.is_Mul or expr.is_Pow else bool(expr.args)


def _is_cancelled(forest: Forest, expansion: Term) -> bool:
    """Tell whether `dotprodsimp` goes on to `cancel`. Otherwise the expansion is its result."""
    used = forest.used(expansion)
    is_whole = not has_denominators(expansion) and not used & forest.signs
    if is_whole and all(gen.is_number for gen in forest.generators_in([expansion], forest.related)):
        return False
    total, has_denominator = 0, False
    for count, is_seen in algebraic_ops(forest, expansion):
        total, has_denominator = total + count, has_denominator or is_seen
        if has_denominator and total >= _CANCELLED_OPS:
            return True
    if total == _CANCELLED_OPS - 1 and as_sum(expansion):
        raise Declined("SymPy has a rule for sums of two small fractions")
    return False


def _order_with_dummies(forest: Forest, term: Term, expansion: Term, functions: set[Expr]) -> tuple[Expr, ...]:
    """Return the generators in Poly's order, once there is a new Dummy for each function, in the order of meeting."""
    stand_ins = {gen if not gen.args else Dummy(): gen for gen in forest.generators_in([term]) if gen not in functions}
    pending = [writer.write(forest, expansion)]
    while functions:
        if (node := pending.pop()) in functions:
            functions.remove(node)
            stand_ins[Dummy()] = node
        elif node.is_Add or node.is_Mul or node.is_Pow:
            pending += node.args[::-1]
    return tuple([stand_ins[gen] for gen in sorted_generators(list(stand_ins))])


def equals(expr: Any, /, other: Any, failing_expression: bool = False) -> bool | Declined:
    """Decide by the value. SymPy tries points, and may not decide if a sum has denominators, so it keeps those."""
    if not (isinstance(other, Expr) or type(other) is int) or not plan.has_sum(expr):
        return plan.SMALL
    forest, term = read_form(difference := expr - other)
    gens = forest.generators_in([term])
    if not gens or not all(type(gen) in SYMBOLS for gen in gens):
        return Declined("the expression is no rational function of symbols")
    if not Variables(forest, gens).value(term):
        return True
    if has_denominators(term) or forest.used(term) & forest.signs:
        forest, term = read_form(sympy.factor_terms(sympy.simplify(difference)))
    if any(base.has_denominators or base.used & forest.signs for base, _ in term[2]):
        return Declined("SymPy's verdict on a sum with denominators depends on its random points")
    return False
