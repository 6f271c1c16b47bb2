"""The hook on cancel for rational functions with I in their coefficients."""

from __future__ import annotations

from typing import Any

from sympy import ZZ_I, I

from ..._errors import Declined
from .. import plan
from ..domains.grounds import Terms
from ..domains.number_fields import GaussianIntegerAdapter
from ..domains.quicker import dummy_ring
from ..expr.evaluation import evaluate
from ..expr.generators import has_settled_arguments, is_inert, sorted_generators
from ..expr.reader import Reader, Unreadable
from ..expr.relations import expansion_terms
from ..expr.shared_sums import cancelled
from ..expr.sizes import OPERATIONS
from ..gaussian_terms import GaussianTerms
from ..patch.internals import evaluating, expr_from_dict


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    """The result is in lowest terms over ZZ_I, with a leading coefficient in the first quadrant below."""
    plain = type(f) in OPERATIONS and not gens and not args and evaluating()
    read = _quotient(f) if plain else None
    if read is not None:
        above, below, variables = read
        _, above, below = _cofactors(len(variables), above, below)
        if any(max(above)) or any(max(below)):  # SymPy has two ways to write a constant
            unit = ZZ_I.canonical_unit(below[max(below)])
            numerator, denominator = (
                expr_from_dict({monomial: ZZ_I.to_sympy(c * unit) for monomial, c in terms.items()}, *variables)
                for terms in (above, below)
            )
            return numerator / denominator
    return NotImplemented


def _cofactors(nvars: int, above: Terms, below: Terms) -> tuple[Terms, Terms, Terms]:
    try:
        with plan.gcd([above, below], ZZ_I, plan.Form.RING):
            return GaussianIntegerAdapter(ZZ_I).cofactors(nvars, above, below)
    except Declined:
        element = dummy_ring(nvars, ZZ_I).dtype
        return element(above.items()).cofactors(element(below.items()))


def _quotient(f: Any) -> tuple[Terms, Terms, tuple[Any, ...]] | None:
    """A nonzero numerator and denominator, and their generators. Until the end, I is one more variable."""
    reader = Reader(quotients=True, expanding=True)
    try:
        root = reader.read(f)
        others = [gen for gen in reader.gens if gen is not I]
        if len(others) == len(reader.gens) or not all(is_inert(gen) and has_settled_arguments(gen) for gen in others):
            return None
        gens = sorted_generators(others)
        if not gens:
            return None
        root = cancelled(root)
        packed, _, theirs = expansion_terms(reader, root)
        plan.check_relations(packed, 0, theirs)
        sides = evaluate(reader, root, (*gens, I)).lowest_terms()
    except Unreadable:
        return None
    above, below = (GaussianTerms.of(side, 1, ZZ_I) if side else None for side in sides)
    return (above, below, gens) if above and below else None
