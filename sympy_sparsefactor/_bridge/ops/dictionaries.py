"""The hooks between expanded expressions and the dictionaries of terms from which Poly and the rings are made."""

from __future__ import annotations

from itertools import chain
from typing import Any

from sympy import Add, Expr, I

from ..._shared.errors import Declined
from ..._shared.limits import MAX_EXPONENT
from .. import plan
from ..domains.grounds import Monomial
from ..expr.forest import Forest
from ..expr.generators import sorted_generators
from ..expr.shared import read_form
from ..expr.terms import Term, as_sum, groups_of, has_floats, is_flat
from ..expr.values import Variables
from ..expr.writer import number, write
from .polynomials import flat_terms, from_coefficients

Dictionary = dict[Monomial, Expr]


def dicts_from_exprs(exprs: Any, opt: Any) -> tuple[list[Dictionary], tuple[Expr, ...]] | Declined:
    """Collect the terms at once. SymPy adds up a coefficient one term at a time, which takes quadratic time."""
    if opt.series or not all(isinstance(expr, Expr) for expr in exprs):
        return Declined("an operand is no expression, or may have fractional exponents")
    mean_terms = sum(len(Add.make_args(expr)) for expr in exprs) / (len(exprs) or 1)
    if not mean_terms or plan.few_terms_for_dictionaries(mean_terms, len(opt.gens), plan.READ_TERMS):
        return plan.SMALL
    forest, _ = read_form(max(exprs, key=lambda expr: len(expr.args)))
    terms = list(map(forest.read, exprs))
    variables = Variables(forest, opt.gens or _generators(forest, terms, opt))
    found = [_dictionary(variables, term) for term in terms]
    if any(map(has_floats, terms)) or not (opt.domain is None or opt.domain.is_Exact):
        found = [_in_sympys_order(variables, *pair) for pair in zip(terms, found)]
    return found, variables.gens


def _in_sympys_order(variables: Variables, term: Term, found: Dictionary) -> Dictionary:
    """Return the dictionary of a sum's terms in SymPy's order, which decides how products with floats are rounded."""
    if not (base := as_sum(term)):
        return found
    return {row: found[row] for row in variables.rows([each[1] for each in variables.forest.ordered_terms(base)])}


def _generators(forest: Forest, terms: list[Term], opt: Any) -> tuple[Expr, ...]:
    found = [gen for gen in forest.generators_in(terms) if gen is not I]
    if opt.domain is None:
        may_be_coefficients = opt.extension is not None or opt.greedy is False
    else:
        may_be_coefficients = not (
            opt.domain.is_FiniteField and all(gen.is_Symbol for gen in forest.generators_in(terms))
        )
    if may_be_coefficients or not found or not all(map(is_flat, terms)):
        raise Declined("the options or the denominators decide what is a generator")
    return sorted_generators(found, opt)


def _dictionary(variables: Variables, term: Term) -> Dictionary:
    """Return the coefficient of each monomial in the variables. Whatever else a term has must be free of them."""
    forest = variables.forest
    mask, used = forest.mask(*variables.gens), forest.used(term)
    if used & (mask & forest.signs | forest.irregular):
        raise Declined("a generator has a negative exponent, or a power that SymPy writes in two ways")
    if not used & ~mask and is_flat(term):
        terms = flat_terms(forest, term, variables)
        numbers = {c: number(c) for c in set(terms.values())}
        return dict(zip(terms, map(numbers.__getitem__, terms.values())))
    if any(gen.has_free(*variables.gens) for gen in forest.generators_in([term], ~mask & forest.compound)):
        raise Declined("a coefficient depends on a generator")
    parts: dict[int, list[Term]] = {}
    for sums, poly in groups_of(term).items():
        if any(inner.used & mask for inner, _ in sums):
            raise Declined("a coefficient depends on a generator")
        for monomial, c in poly.items():
            outer = forest.part(monomial, mask)
            parts.setdefault(outer, []).append(forest.distributed((c, monomial - outer, sums)))
    return {row: write(forest, forest.add(part)) for row, part in zip(variables.rows(parts), parts.values())}


def expr_from_dict(rep: Any, *gens: Any) -> Expr | Declined:
    if not rep or plan.few_terms_for_dictionaries(len(rep), len(gens), plan.WRITTEN_TERMS):
        return plan.SMALL
    is_plain = all(type(row) is tuple and len(row) == len(gens) for row in rep) and len(set(gens)) == len(gens) > 0
    if not is_plain or set(map(type, chain(*rep))) != {int} or max(map(abs, chain(*rep))) > MAX_EXPONENT:
        return Declined("the exponents are no small integers, or the generators are not distinct")
    if not all(isinstance(each, Expr) for each in (*gens, *rep.values())):
        return Declined("a coefficient or a generator is no expression")
    forest, _ = read_form(gens[0])
    variables, read = Variables(forest, gens), dict[int, Term]()
    for c in rep.values():
        if id(c) not in read:
            read[id(c)] = forest.read(c)
    return write(forest, from_coefficients(variables, {row: read[id(c)] for row, c in rep.items()}))
