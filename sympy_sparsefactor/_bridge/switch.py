"""The table of hooks, and the ways to turn the backend on: for one call, for a block, or for the process."""

from __future__ import annotations

import operator
import os
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from sympy import __version__
from sympy.polys.polyerrors import OptionError

from .._shared.deferred import imported
from .._shared.limits import check_modulus
from .patch import internals, scope
from .patch.seams import Function, KeywordSeam, Seam

_POLYTOOLS, _RINGS, _FIELDS = "polys.polytools", "polys.rings", "polys.fields"
_EUCLID, _ARITHMETIC, _SQF, _FACTOR = "polys.euclidtools", "polys.densearith", "polys.sqfreetools", "polys.factortools"

# Each row has a module of SymPy, a function in it, and its one hook in ops/. `sf.report()` groups calls by the keys.
_HOOKS: dict[str, list[tuple[str, str, str]]] = {
    "factor": [
        (_POLYTOOLS, "_generic_factor", "factor.generic_factor"),
        (_POLYTOOLS, "_symbolic_factor", "factor.symbolic_factor"),
        (_POLYTOOLS, "_generic_factor_list", "factor.generic_factor_list"),
        (_FACTOR, "dmp_factor_list", "dense.dmp_factor_list"),
        (_FACTOR, "dup_factor_list", "dense.dup_factor_list"),
        (_FACTOR, "dmp_zz_factor", "dense.dmp_zz_factor"),
        (_FACTOR, "dup_zz_factor", "dense.dup_zz_factor"),
        (_RINGS, "PolyElement.is_irreducible", "rings.is_irreducible"),
    ],
    "sqf": [
        (_SQF, "dmp_sqf_list", "dense.dmp_sqf_list"),
        (_SQF, "dmp_sqf_part", "dense.dmp_sqf_part"),
        (_SQF, "dmp_sqf_p", "dense.dmp_sqf_p"),
    ],
    "gcd": [
        (_POLYTOOLS, "gcd", "gcd.gcd"),
        (_POLYTOOLS, "cofactors", "gcd.cofactors"),
        (_EUCLID, "_dmp_inner_gcd", "dense.dmp_inner_gcd"),
        (_EUCLID, "dup_inner_gcd", "dense.dup_inner_gcd"),
        (_RINGS, "PolyElement.cofactors", "rings.cofactors"),
        (_RINGS, "PolyElement.gcd", "rings.gcd"),
    ],
    "cancel": [(_POLYTOOLS, "cancel", "cancel.cancel"), ("simplify.simplify", "dotprodsimp", "cancel.dotprodsimp")],
    "equals": [("core.expr", "Expr.equals", "cancel.equals")],
    "expand": [("core.expr", "Expr.expand", "passes.expand")],
    "diff": [("core.expr", "Expr.diff", "passes.diff")],
    "together": [("polys.rationaltools", "together", "passes.together")],
    "factor_terms": [("core.exprtools", "factor_terms", "passes.factor_terms")],
    "as_numer_denom": [("core.add", "Add.as_numer_denom", "passes.as_numer_denom")],
    "count_ops": [("core.function", "count_ops", "passes.count_ops")],
    "powsimp": [("simplify.powsimp", "powsimp", "passes.powsimp")],
    "signsimp": [("simplify.simplify", "signsimp", "passes.signsimp")],
    "conversion": [
        ("polys.polyutils", "expr_from_dict", "dictionaries.expr_from_dict"),
        ("polys.polyutils", "_parallel_dict_from_expr_if_gens", "dictionaries.dicts_from_exprs"),
        ("polys.polyutils", "_parallel_dict_from_expr_no_gens", "dictionaries.dicts_from_exprs"),
        ("polys.domains.algebraicfield", "AlgebraicField.from_sympy", "algebraic_numbers.from_sympy"),
    ],
    "product": [
        (_RINGS, "PolyElement.__mul__", "rings.multiply"),
        (_RINGS, "PolyElement.square", "rings.square"),
        (_ARITHMETIC, "dmp_mul", "dense_arithmetic.dmp_mul"),
        (_ARITHMETIC, "dup_mul", "dense_arithmetic.dup_mul"),
        (_ARITHMETIC, "dmp_sqr", "dense_arithmetic.dmp_sqr"),
        (_ARITHMETIC, "dup_sqr", "dense_arithmetic.dup_sqr"),
    ],
    "division": [
        (_RINGS, "PolyElement.div", "rings.divide"),
        (_ARITHMETIC, "dmp_div", "dense_arithmetic.dmp_div"),
        (_ARITHMETIC, "dmp_pdiv", "dense_arithmetic.dmp_pdiv"),
        (_ARITHMETIC, "dmp_prem", "dense_arithmetic.dmp_prem"),
    ],
    "fractions": [
        (_FIELDS, "FracElement.__add__", "fields.add"),
        (_FIELDS, "FracElement.__sub__", "fields.subtract"),
        (_FIELDS, "FracElement.__mul__", "fields.multiply"),
        (_FIELDS, "FracElement.__truediv__", "fields.divide"),
    ],
    "elimination": [
        ("polys.matrices.dense", "ddm_irref", "elimination.ddm_irref"),
        ("polys.matrices.sdm", "sdm_irref", "elimination.sdm_irref"),
        ("polys.matrices.sdm", "sdm_rref_den", "elimination.sdm_rref_den"),
        ("matrices.inverse", "_inv_DM", "elimination.matrix_inverse"),
    ],
    "determinant": [
        ("matrices.determinant", "_det_bareiss", "determinants.det_bareiss"),
        ("polys.matrices.ddm", "DDM.det", "determinants.ddm_det"),
        ("polys.matrices.domainmatrix", "DomainMatrix.charpoly", "determinants.charpoly"),
    ],
    "resultant": [
        (_EUCLID, "dmp_resultant", "resultants.dmp_resultant"),
        (_EUCLID, "dmp_discriminant", "resultants.dmp_discriminant"),
        (_EUCLID, "dup_discriminant", "resultants.dup_discriminant"),
        (_EUCLID, "dmp_inner_subresultants", "resultants.dmp_inner_subresultants"),
        (_EUCLID, "dup_inner_subresultants", "resultants.dup_inner_subresultants"),
    ],
    "roots": [
        ("polys.rootisolation", "dup_isolate_complex_roots_sqf", "roots.dup_isolate_complex_roots_sqf"),
        ("polys.rootisolation", "dup_root_upper_bound", "roots.dup_root_upper_bound"),
        ("polys.rootisolation", "dup_inner_refine_real_root", "roots.dup_inner_refine_real_root"),
        ("polys.rootisolation", "RealInterval.refine_size", "roots.refine_size"),
        ("polys.densetools", "dup_transform", "roots.dup_transform"),
        ("polys.densetools", "dup_shift", "roots.dup_shift"),
    ],
    # These gain no time. They correct SymPy's results, or guard its algorithms.
    "": [
        (_POLYTOOLS, "_symbolic_factor_list", "square_free_products.symbolic_factor_list"),
        (_POLYTOOLS, "_sorted_factors", "dense.sorted_factors"),
        ("polys.polyoptions", "Extension.postprocess", "algebraic_numbers.extension_domain"),
        ("polys.agca.extensions", "MonogenicFiniteExtension.exquo", "algebraic_numbers.extension_quotient"),
        (_POLYTOOLS, "Poly._from_dict", "dense.poly_from_dict"),
        ("polys.polyclasses", "DUP_Flint.factor_list", "dense.flint_factor_list"),
        (_EUCLID, "dmp_prs_resultant", "resultants.dmp_prs_resultant"),
        (_EUCLID, "dup_prs_resultant", "resultants.dup_prs_resultant"),
        ("polys.densetools", "dmp_lift", "resultants.dmp_lift"),
        (_POLYTOOLS, "Poly.nth_power_roots_poly", "resultants.nth_power_roots_poly"),
        *[("integrals.rationaltools", "log_to_real", "real_logarithms.log_to_real")] * internals.LOSES_LOGARITHMS,
    ],
}


def _hook(path: str) -> Function:
    module, _, name = path.partition(".")
    return getattr(imported(f".ops.{module}", __package__), name)


def _seam(operation: str, module: str, name: str, path: str) -> Seam:
    return Seam(f"sympy.{module}", name, partial(_hook, path), operation)


_BACKEND = [_seam(operation, *row) for operation, rows in _HOOKS.items() for row in rows]
# These methods also take the keyword, whose wrapper must be the outer one.
_UNDER_KEYWORD = [
    _seam("factor", _RINGS, "PolyElement.factor_list", "rings.factor_list"),
    _seam("sqf", _RINGS, "PolyElement.sqf_list", "rings.sqf_list"),
]

_lock = threading.Lock()
_attached = False


def _renew_lock() -> None:
    """Replace the lock after a fork, since another thread may have held it."""
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _attach(seams: Sequence[Seam], missing: Sequence[str] = ()) -> None:
    with _lock:
        lacking = [*missing, *filter(None, [seam.attach(internals.IS_KNOWN_RELEASE) for seam in seams])]
    if lacking:
        message = f"sympy-sparsefactor does not know SymPy {__version__}, so these parts keep their stock speed: "
        warnings.warn(message + "; ".join(lacking), RuntimeWarning, 4)


def _attach_backend() -> None:
    """Put the hooks in on first use. They then stay and pass calls through, as other threads may be inside them."""
    global _attached
    if not _attached:
        _attach(_BACKEND, internals.MISSING)
        _attached = True


def requested(function: Function, /, *args: Any, **kwargs: Any) -> Any:
    """Call one of SymPy's functions with the backend taking problems of every size."""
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
    places = [(f"sympy.{_POLYTOOLS}", name) for name in functions] + [
        (seam.module, seam.name) for seam in _UNDER_KEYWORD
    ]
    _attach([*_UNDER_KEYWORD, *(KeywordSeam(module, name, lambda: _with_method) for module, name in places)])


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
