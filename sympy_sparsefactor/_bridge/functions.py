"""SymPy's functions under their own names and signatures, always on the backend."""

from __future__ import annotations

from typing import Any

import sympy

from .switch import requested


def factor(f: Any, *gens: Any, deep: bool = False, **args: Any) -> Any:
    """`sympy.factor` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> factor(2*x**3 - 2*x*y**2)
    2*x*(x - y)*(x + y)
    """
    return requested(sympy.factor, f, *gens, deep=deep, **args)


def factor_list(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.factor_list` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> factor_list(2*x**3 - 2*x*y**2)
    (2, [(x, 1), (x - y, 1), (x + y, 1)])
    """
    return requested(sympy.factor_list, f, *gens, **args)


def sqf_list(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.sqf_list` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> sqf_list(x**3 + x**2*y - x*y**2 - y**3)
    (1, [(x - y, 1), (x + y, 2)])
    """
    return requested(sympy.sqf_list, f, *gens, **args)


def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Any:
    """`sympy.gcd` on the sparse backend. The leading coefficient is always positive.

    >>> from sympy.abc import x, y
    >>> gcd(x**2 - y**2, y**3 - x**3)
    x - y
    """
    return requested(sympy.gcd, f, g, *gens, **args)


def cofactors(f: Any, g: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.cofactors` on the sparse backend: the gcd, and each argument divided by it.

    >>> from sympy.abc import x, y
    >>> cofactors(x**2 - y**2, 2*x + 2*y)
    (x + y, x - y, 2)
    """
    return requested(sympy.cofactors, f, g, *gens, **args)


def cancel(f: Any, *gens: Any, **args: Any) -> Any:
    """`sympy.cancel` on the sparse backend.

    >>> from sympy.abc import x, y
    >>> cancel(x**2/(x - y) + y**2/(y - x))
    x + y
    """
    return requested(sympy.cancel, f, *gens, **args)
