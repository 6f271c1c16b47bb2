"""The table of seams, and the ways to turn the backend on: for one call, for a block, or for the process."""

from __future__ import annotations

import operator
import os
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sympy.polys.polyerrors import OptionError

from .._limits import check_modulus
from .ops import (
    algebraic_numbers,
    cancel,
    dense,
    determinants,
    dictionaries,
    elimination,
    expression_domain,
    factor,
    fields,
    gcd,
    oversize,
    passes,
    real_logarithms,
    resultants,
    rings,
    square_free_products,
)
from .patch import internals, scope
from .patch.seams import Function, KeywordSeam, Seam

_POLYTOOLS, _RINGS, _FIELDS = "sympy.polys.polytools", "sympy.polys.rings", "sympy.polys.fields"
_SIMPLIFY = "sympy.simplify.simplify"

# Of several hooks on one function, the last runs first.
_HOOKS: list[tuple[str, str, Function]] = [
    (_POLYTOOLS, "_generic_factor", factor.generic_factor),
    (_POLYTOOLS, "_symbolic_factor", factor.symbolic_factor),
    (_POLYTOOLS, "_generic_factor_list", factor.generic_factor_list),
    (_POLYTOOLS, "_symbolic_factor_list", square_free_products.symbolic_factor_list),
    (_POLYTOOLS, "_sorted_factors", dense.sorted_factors),
    (_POLYTOOLS, "Poly._from_dict", oversize.poly_from_dict),
    (_POLYTOOLS, "cancel", cancel.cancel),
    (_POLYTOOLS, "gcd", gcd.gcd),
    (_POLYTOOLS, "cofactors", gcd.cofactors),
    ("sympy.core.expr", "Expr.expand", passes.expand),
    ("sympy.core.expr", "Expr.diff", passes.diff),
    ("sympy.polys.rationaltools", "together", passes.together),
    ("sympy.core.exprtools", "factor_terms", passes.factor_terms),
    ("sympy.core.add", "Add.as_numer_denom", passes.as_numer_denom),
    ("sympy.core.add", "Add.as_content_primitive", passes.as_content_primitive),
    ("sympy.core.function", "count_ops", passes.count_ops),
    ("sympy.simplify.powsimp", "powsimp", passes.powsimp),
    (_SIMPLIFY, "signsimp", passes.signsimp),
    (_SIMPLIFY, "dotprodsimp", cancel.dotprodsimp),
    ("sympy.core.expr", "Expr.equals", cancel.equals),
    ("sympy.polys.polyutils", "expr_from_dict", dictionaries.expr_from_dict),
    ("sympy.polys.polyutils", "_parallel_dict_from_expr_if_gens", dictionaries.dicts_from_exprs),
    ("sympy.polys.polyutils", "_parallel_dict_from_expr_no_gens", dictionaries.dicts_from_exprs),
    ("sympy.polys.factortools", "dmp_factor_list", dense.dmp_factor_list),
    ("sympy.polys.factortools", "dmp_zz_factor", dense.dmp_zz_factor),
    ("sympy.polys.factortools", "dup_zz_factor", dense.dup_zz_factor),
    ("sympy.polys.sqfreetools", "dmp_sqf_list", dense.dmp_sqf_list),
    ("sympy.polys.sqfreetools", "dmp_sqf_part", dense.dmp_sqf_part),
    ("sympy.polys.sqfreetools", "dmp_sqf_p", dense.dmp_sqf_p),
    ("sympy.polys.euclidtools", "dmp_lcm", dense.dmp_lcm),
    ("sympy.polys.euclidtools", "_dmp_inner_gcd", dense.dmp_inner_gcd),
    ("sympy.polys.euclidtools", "dup_inner_gcd", dense.dup_inner_gcd),
    ("sympy.polys.polyclasses", "DUP_Flint.factor_list", dense.flint_factor_list),
    ("sympy.polys.domains.algebraicfield", "AlgebraicField.from_sympy", algebraic_numbers.from_sympy),
    (_RINGS, "PolyElement.is_irreducible", rings.is_irreducible),
    (_RINGS, "PolyElement.cofactors", rings.cofactors),
    (_RINGS, "PolyElement.gcd", rings.gcd),
    (_RINGS, "PolyElement.__mul__", rings.multiply),
    (_RINGS, "PolyElement.div", rings.divide),
    (_FIELDS, "FracElement.__add__", fields.add),
    (_FIELDS, "FracElement.__sub__", fields.subtract),
    (_FIELDS, "FracElement.__mul__", fields.multiply),
    (_FIELDS, "FracElement.__truediv__", fields.divide),
    ("sympy.polys.matrices.dense", "ddm_irref", elimination.ddm_irref),
    ("sympy.polys.matrices.sdm", "sdm_irref", elimination.sdm_irref),
    ("sympy.matrices.inverse", "_inv_DM", elimination.matrix_inverse),
    ("sympy.polys.matrices.sdm", "sdm_rref_den", elimination.sdm_rref_den),
    ("sympy.matrices.determinant", "_det_bareiss", determinants.det_bareiss),
    ("sympy.polys.matrices.ddm", "DDM.det", determinants.ddm_det),
    ("sympy.polys.matrices.domainmatrix", "DomainMatrix.charpoly", determinants.charpoly),
    ("sympy.polys.euclidtools", "dmp_resultant", resultants.dmp_resultant),
    ("sympy.polys.euclidtools", "dmp_prs_resultant", resultants.dmp_prs_resultant),
    ("sympy.polys.euclidtools", "dup_prs_resultant", resultants.dup_prs_resultant),
    ("sympy.polys.euclidtools", "dmp_discriminant", resultants.dmp_discriminant),
    ("sympy.polys.euclidtools", "dup_discriminant", resultants.dup_discriminant),
    ("sympy.polys.densetools", "dmp_lift", resultants.dmp_lift),
    (_POLYTOOLS, "Poly.nth_power_roots_poly", resultants.nth_power_roots_poly),
    ("sympy.integrals.rationaltools", "ratint", resultants.ratint),
    ("sympy.integrals.risch", "residue_reduce", resultants.residue_reduce),
    ("sympy.polys.euclidtools", "dmp_inner_subresultants", resultants.dmp_inner_subresultants),
    ("sympy.polys.euclidtools", "dup_inner_subresultants", resultants.dup_inner_subresultants),
    ("sympy.polys.euclidtools", "dup_inner_gcd", expression_domain.dup_inner_gcd),
    ("sympy.polys.euclidtools", "dup_invert", expression_domain.dup_invert),
    ("sympy.polys.densearith", "dup_ff_div", expression_domain.dup_ff_div),
    ("sympy.polys.densearith", "dup_mul", expression_domain.dup_mul),
    ("sympy.polys.domains.expressiondomain", "ExpressionDomain.Expression.__bool__", expression_domain.is_nonzero),
]
if internals.LOSES_LOGARITHMS:
    _HOOKS.append(("sympy.integrals.rationaltools", "log_to_real", real_logarithms.log_to_real))
_BACKEND = [Seam(module, name, hook) for module, name, hook in _HOOKS]
# These methods also take the keyword, whose hook must be the outer one.
_UNDER_KEYWORD = [
    Seam(_RINGS, "PolyElement.factor_list", rings.factor_list),
    Seam(_RINGS, "PolyElement.sqf_list", rings.sqf_list),
]

_lock = threading.Lock()
_attached = False


def _renew_lock() -> None:
    """A forked child lacks the thread that would have released it."""
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _attach(seams: Sequence[Seam], missing: Sequence[str] = ()) -> None:
    with _lock:
        lacking = [*missing, *filter(None, [seam.attach() for seam in seams])]
    for name in lacking:
        warnings.warn(f"this SymPy has no {name}, so that part keeps its stock speed", RuntimeWarning, 3)


def _attach_backend() -> None:
    """The hooks go in on first use and then stay, passing calls through, because other threads may be inside them."""
    global _attached
    _attach(_BACKEND, internals.MISSING)
    _attached = True


def requested(function: Function, /, *args: Any, **kwargs: Any) -> Any:
    """Call one of SymPy's functions with the backend taking problems of every size."""
    if not _attached:
        _attach_backend()
    # SymPy's GF has python-flint prove the modulus prime, which can end the process when it is huge.
    if hasattr(kwargs.get("modulus"), "__index__"):
        check_modulus(operator.index(kwargs["modulus"]))
    token = scope.mode.set(scope.REQUESTED)
    try:
        return function(*args, **kwargs)
    except RecursionError:
        limit = sys.getrecursionlimit()
        raise ValueError(f"the input exceeds the nesting limit that Python's recursion limit of {limit} sets") from None
    finally:
        scope.mode.reset(token)


def _with_method(stock: Function, /, *args: Any, method: Any = None, **kwargs: Any) -> Any:
    if method is None:
        return stock(*args, **kwargs)
    if not isinstance(method, str) or method != "sparse":
        raise UnknownMethod(f"unknown method {method!r}; the only one is 'sparse'")
    return requested(stock, *args, **kwargs)


class UnknownMethod(OptionError, ValueError):
    """SymPy's error for a bad option, which is not a ValueError by itself."""


def add_keyword() -> None:
    functions = ("factor", "factor_list", "sqf", "sqf_list", "Poly.factor_list", "Poly.sqf_list")
    places = [(_POLYTOOLS, name) for name in functions] + [(seam.module, seam.name) for seam in _UNDER_KEYWORD]
    _attach([*_UNDER_KEYWORD, *(KeywordSeam(module, name, _with_method) for module, name in places)])


def enable() -> None:
    """Make all of SymPy use the backend, in every thread, until `disable()`."""
    _attach_backend()
    scope.process_wide = True


def disable() -> None:
    """Undo `enable()`. Blocks of `enabled()` and calls with method="sparse" keep using the backend."""
    scope.process_wide = False


@contextmanager
def enabled() -> Iterator[None]:
    """Make all of SymPy use the backend inside a `with` block, in this thread or task only."""
    _attach_backend()
    token = scope.mode.set(max(scope.mode.get(), scope.ENABLED))
    try:
        yield
    finally:
        scope.mode.reset(token)
