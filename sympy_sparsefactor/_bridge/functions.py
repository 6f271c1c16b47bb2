"""SymPy's functions under their own names and signatures, always on the backend.

Where SymPy takes an expression they also take text, and all but `factor` and `cancel` take SparsePolys.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy

from .._sparse_poly import SparsePoly
from .exchange.strings import from_string
from .switch import requested


def factor(f: Any, *gens: Any, deep: bool = False, **args: Any) -> Any:
    """`sympy.factor` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> factor(2*x**3 - 2*x*y**2)
    2*x*(x - y)*(x + y)
    """
    return _on_expressions(sympy.factor, (f,), gens, {"deep": deep, **args})


def factor_list(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.factor_list` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> factor_list(2*x**3 - 2*x*y**2)
    (2, [(x, 1), (x - y, 1), (x + y, 1)])
    """
    if isinstance(f, SparsePoly):
        return _first_sparse((f,), gens, args).factor_list()
    return _on_expressions(sympy.factor_list, (f,), gens, args)


def sqf_list(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.sqf_list` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> sqf_list(x**3 + x**2*y - x*y**2 - y**3)
    (1, [(x - y, 1), (x + y, 2)])
    """
    if isinstance(f, SparsePoly):
        return _first_sparse((f,), gens, args).sqf_list()
    return _on_expressions(sympy.sqf_list, (f,), gens, args)


def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Any:
    """`sympy.gcd` on the sparse backend. The leading coefficient is always positive.

    >>> from sympy.abc import x, y
    >>> gcd(x**2 - y**2, y**3 - x**3)
    x - y
    """
    is_sequence = isinstance(f, list | tuple)
    if is_sequence and g is not None:
        g, gens = None, (g, *gens)
    operands = tuple(f) if is_sequence else (f, g)
    if any(isinstance(operand, SparsePoly) for operand in operands):
        first = _first_sparse(operands, gens, args)
        return reduce(SparsePoly.gcd, [operand for operand in operands if operand is not first] or [0], first)
    return _on_expressions(sympy.gcd, (f,) if is_sequence else (f, g), gens, args)


def cofactors(f: Any, g: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.cofactors` on the sparse backend: the gcd, and each argument divided by it.

    >>> from sympy.abc import x, y
    >>> cofactors(x**2 - y**2, 2*x + 2*y)
    (x + y, x - y, 2)
    """
    if isinstance(f, SparsePoly) or isinstance(g, SparsePoly):
        first = _first_sparse((f, g), gens, args)
        return (f if f is first else 0 * first + f).cofactors(g)
    return _on_expressions(sympy.cofactors, (f, g), gens, args)


def cancel(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.cancel` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> cancel(x**2/(x - y) + y**2/(y - x))
    x + y
    """
    return _on_expressions(sympy.cancel, (f,), gens, args)


def _first_sparse(operands: tuple[Any, ...], gens: tuple[Any, ...], args: dict[str, Any]) -> SparsePoly:
    if gens or args:
        raise TypeError("a SparsePoly has its own generators and modulus, and takes no others and no flags")
    return next(operand for operand in operands if isinstance(operand, SparsePoly))


def _on_expressions(
    function: Callable[..., Any], operands: tuple[Any, ...], gens: tuple[Any, ...], args: dict[str, Any]
) -> Any:
    return requested(lambda **flags: function(*map(_read, operands), *gens, **flags), **args)


def _read(operand: Any) -> Any:
    """With expressions in place of text."""
    if isinstance(operand, str):
        return from_string(operand)
    if type(operand) in (list, tuple):
        return type(operand)(map(_read, operand))
    if isinstance(operand, SparsePoly):
        raise TypeError("this needs an expression: use factor_list or cofactors on a SparsePoly, or its as_expr()")
    return operand
