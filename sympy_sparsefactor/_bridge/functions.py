"""SymPy's functions under their own names and signatures, always on the backend.

Where SymPy takes an expression they also take text, and all but `factor` and `cancel` take SparsePolys.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from numbers import Number
from typing import Any

import sympy

from .._shared.limits import check_modulus
from .._sparse_poly import SparsePoly
from .exchange.strings import from_string
from .switch import requested

_DOMAIN_WITH_GENERATORS = re.compile(r"(ZZ_I|QQ_I|ZZ?|QQ?|RR?|CC?)([\[(<])(.+)[\])>]\s*", re.DOTALL)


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
    def call(**flags: Any) -> Any:
        named = [_read(gen) for given in (*gens, flags.get("gens", ())) for gen in _members(given)]
        flags |= {name: _read(flags[name]) for name in ("gens", "extension") if name in flags}
        flags |= {"modulus": _read(flags["modulus"])} if isinstance(flags.get("modulus"), str) else {}
        modulus = operator.index(flags["modulus"]) if hasattr(flags.get("modulus"), "__index__") else 0
        check_modulus(modulus)
        read = partial(_read, gens=[gen for gen in named if isinstance(gen, sympy.Expr)], modulus=modulus)
        flags |= {"domain": _domain(flags["domain"])} if isinstance(flags.get("domain"), str) else {}
        return function(*map(read, operands), *map(_read, gens), **flags)

    is_plain = not (gens or args.keys() - {"deep"}) and all(isinstance(operand, sympy.Basic) for operand in operands)
    return requested(function, *operands, **args) if is_plain else requested(call, **args)


def _members(given: Any) -> Iterable[Any]:
    return given if isinstance(given, list | tuple | sympy.Tuple) else [given]


def _read(operand: Any, gens: Sequence[Any] = (), modulus: int = 0) -> Any:
    """Put expressions in place of text, wherever SymPy would pass that to `sympify`."""
    read = partial(_read, gens=gens, modulus=modulus)
    if isinstance(operand, str):
        return from_string(operand, gens, modulus)
    if isinstance(operand, SparsePoly):
        raise TypeError("this needs an expression: use factor_list or cofactors on a SparsePoly, or its as_expr()")
    if operand is None or isinstance(operand, sympy.Basic | sympy.MatrixBase | Number) or hasattr(operand, "as_expr"):
        return operand
    if isinstance(operand, Mapping):
        return {read(key): read(value) for key, value in operand.items()}
    if hasattr(operand, "tolist"):  # one of NumPy's arrays
        return sympy.Array(found) if isinstance(found := read(operand.tolist()), list) else found
    if isinstance(operand, Iterable) and not isinstance(operand, bytes | bytearray):
        kind: Any = type(operand) if type(operand) in (tuple, set, frozenset) else list
        return kind(map(read, operand))
    return sympy.sympify(operand, strict=True)  # otherwise it would read what the object prints


def _domain(text: str) -> Any:
    """Read SymPy's spelling of a domain. It would pass what stands in the brackets to `sympify`."""
    if not (found := _DOMAIN_WITH_GENERATORS.fullmatch(text)):
        return text
    ground, bracket, inside = found.groups()
    domain = {"Z": sympy.ZZ, "Q": sympy.QQ, "R": sympy.RR, "C": sympy.CC}.get(ground) or getattr(sympy, ground)
    build = getattr(domain, {"[": "poly_ring", "(": "frac_field", "<": "algebraic_field"}[bracket])
    return build(*map(from_string, inside.split(",")))
