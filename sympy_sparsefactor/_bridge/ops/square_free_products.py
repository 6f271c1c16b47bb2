"""The hook that makes the square-free parts of a product right, and its factors over GF(p^k).

SymPy takes each argument by itself. Where two share a factor, its parts are not square-free, or not coprime.
"""

from __future__ import annotations

from typing import Any

from sympy import Expr, Integer, Mul, Poly, S, exp
from sympy.polys.polyerrors import GeneratorsError

from ..._shared.errors import Declined
from ..domains.served import is_galois
from ..patch.seams import Function
from ..plan import PASSED_ON

Parts = list[tuple[Poly, Any]]


def symbolic_factor_list(stock: Function, /, expr: Any, opt: Any, method: str) -> tuple[Expr, Parts] | Declined:
    if method == "factor" and opt.domain is not None and is_galois(opt.domain):
        if opt.domain.symbol in opt.gens:
            raise GeneratorsError(f"{opt.domain.symbol} generates the field {opt.domain}, and cannot be a variable too")
        coefficient, found = stock(expr, opt, method)
        return coefficient, found if coefficient != 0 else []
    if method != "sqf" or not isinstance(expr, Mul):
        return PASSED_ON
    coefficient, found = stock(expr, opt, method)
    result = [(f, k) for f, k in found if not (f.is_Poly and isinstance(k, int | Integer))]
    for sign in 1, -1:  # a numerator and a denominator each have their own parts
        side = [(f, k) for f, k in found if f.is_Poly and isinstance(k, int | Integer) and k * sign > 0]
        scale, parts = _split(side)
        coefficient *= scale
        result += parts
    return coefficient, result


def _is_unit(f: Poly) -> bool:
    """Tell whether a polynomial is a product of exponentials, which parts may share since it vanishes nowhere."""
    return f.is_monomial and all(isinstance(gen, exp) for gen, k in zip(f.gens, f.monoms()[0]) if k)


def _split(given: Parts) -> tuple[Expr, Parts]:
    """Return a number and square-free, coprime parts with the same product. They are the given ones if those are so."""
    scale, parts, is_changed = S.One, Parts(), False
    for f, k in given:
        content, own = f.to_exact().sqf_list()
        scale, is_changed = scale * content**k, is_changed or any(j > 1 and not _is_unit(g) for g, j in own)
        for g, j in own:
            earlier, parts = parts, []
            for h, i in earlier:
                common, h_rest, g_rest = h.cofactors(g)
                if not common.is_ground:
                    h, g, is_changed = h_rest, g_rest, is_changed or not _is_unit(common)
                    parts.append((common, i + j * k))
                parts.append((h, i))
            parts.append((g, j * k))
    if not is_changed:
        return S.One, given
    products: dict[Any, Poly] = {}
    for f, k in parts:
        if not f.is_ground and not f.domain.is_Field and f.domain.is_negative(f.rep.LC()):
            f, scale = -f, scale * S.NegativeOne**k
        if f.is_ground:
            scale *= f.as_expr() ** k
        else:
            products[k] = products[k] * f if k in products else f
    if all(f.domain.is_Exact for f, _ in given):
        return scale, [(f, k) for k, f in products.items()]
    return scale.evalf(), [(Poly(f.as_expr().evalf(), *f.gens), k) for k, f in products.items()]
