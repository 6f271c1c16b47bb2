"""The forest that outlives a call, so that the passes of one `simplify` read and treat each sum once."""

from __future__ import annotations

from threading import get_ident

from sympy import Add, Expr, Mul, Pow, cacheit

from ..._shared.errors import Declined
from .. import plan
from ..patch.internals import IS_KNOWN_RELEASE, evaluating, rescales_powers_of_floats
from .forest import Forest
from .terms import Term, has_floats, is_flat

# A forest is let go once it has this many generators, which widen every monomial, or this many nodes and results.
_MOST_GENERATORS, _MOST_NODES = 24, 50_000
_NOT_EVALUATING = "SymPy's evaluation is turned off"


@cacheit
def _kept(thread: int) -> list[Forest]:
    """Return the list that holds a thread's forest. It is in SymPy's cache, so that `clear_cache` frees it."""
    return []


def read_form(expr: Expr) -> tuple[Forest, Term]:
    """Read an expression for a step whose result depends on its form, into the forest of the calls before."""
    if not (IS_KNOWN_RELEASE and evaluating()):
        raise Declined(_NOT_EVALUATING if IS_KNOWN_RELEASE else "we do not know the passes of this release of SymPy")
    kept = _kept(get_ident())
    if not kept or not kept[0].is_sound or (_is_full(kept[0]) and not _holds(kept[0], expr)):
        kept[:] = [Forest(plan.check_sparsity)]
    forest = kept[0]
    term = forest.read(expr)
    if forest.has_floats and has_floats(term) and rescales_powers_of_floats() and not is_flat(term):
        raise Declined("SymPy 1.13 rescales the powers of sums with floats")
    return forest, term


def read_values(*exprs: Expr) -> tuple[Forest, list[Term]]:
    """Read expressions for their values. That takes a new forest, unless the calls before have read them."""
    if not evaluating():
        raise Declined(_NOT_EVALUATING)
    kept = _kept(get_ident()) if type(exprs[0]) is not Add or len(exprs[0].args) > _MOST_GENERATORS else ()
    if kept and kept[0].is_sound and all(_holds(kept[0], expr) for expr in exprs):
        return kept[0], list(map(kept[0].read, exprs))
    forest = Forest(plan.check_generators_read)
    return forest, list(map(forest.read_value, exprs))


def _is_full(forest: Forest) -> bool:
    nodes = forest.size + len(forest.results) + len(forest.alive)
    return len(forest.gens) > _MOST_GENERATORS or nodes > _MOST_NODES


def _holds(forest: Forest, expr: Expr) -> bool:
    """Tell whether the forest has all the outermost sums of an expression, and there is one."""
    bases = [factor.base if type(factor) is Pow else factor for factor in Mul.make_args(expr)]
    sums = [id(base) for base in bases if type(base) is Add]
    return bool(sums) and all(map(forest.sums.__contains__, sums))
