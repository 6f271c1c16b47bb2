"""The hook on the last step of integrating a rational function, which writes a sum of complex logarithms as real ones.

SymPy keeps a pair of roots only if an expression in the parameters is evidently zero, and so loses terms where that
expression is not cancelled. Stock SymPy seldom gets that far, but with our speed it does.
"""

from __future__ import annotations

from typing import Any

from sympy import QQ, Add, Mul, Poly, Rational, cancel, factor_list, log, sqrt
from sympy.polys.polyerrors import BasePolynomialError

from ..patch.internals import log_to_atan
from ..patch.seams import Function

_DIGITS = 30


def log_to_real(stock: Function, /, h: Any, q: Any, x: Any, t: Any) -> Any:
    """The sum of t*log(h) over the roots t of q. None has SymPy write it as a RootSum."""
    if not q.free_symbols - {t} or not all(_takes_any_point(each.as_expr()) for each in (h, q)):
        return NotImplemented
    result = stock(h, q, x, t)
    try:
        return result if result is None or not _has_lost_terms(result, h, q, x, t) else _by_factors(h, q, x, t)
    except (BasePolynomialError, ZeroDivisionError):  # the point is a pole
        return result


def _takes_any_point(expr: Any) -> bool:
    """Whether it is a rational function of symbols that may be real. A number in an exponent could make it vast."""
    if expr.is_Symbol:
        return expr.is_real is not False and not expr.is_zero
    if expr.is_Pow:
        return expr.exp.is_Integer and _takes_any_point(expr.base)
    return expr.is_Rational or ((expr.is_Add or expr.is_Mul) and all(map(_takes_any_point, expr.args)))


def _has_lost_terms(result: Any, h: Any, q: Any, x: Any, t: Any) -> bool:
    """Whether its derivative is wrong at one point, where the right one is a trace in QQ[t]/q."""
    parameters = sorted((h.free_symbols | q.free_symbols) - {x, t}, key=str)
    point = {s: Rational(7 + 4 * k) * (-1 if s.is_nonpositive else 1) for k, s in enumerate(parameters)}
    at, argument = {x: Rational(11, 13)}, h.as_expr().xreplace(point)
    value, slope, modulus = (
        Poly(each.xreplace(at), t, domain=QQ) for each in (argument, argument.diff(x), q.as_expr().xreplace(point))
    )
    residues = (slope * value.invert(modulus) * modulus.diff() * Poly(t, t)).rem(modulus)
    if modulus.degree() < q.degree() or not modulus.is_sqf:
        return False
    expected = residues.nth(modulus.degree() - 1) / modulus.LC()
    error = abs((result.xreplace(point).diff(x).xreplace(at) - expected).evalf(_DIGITS, chop=False))
    return bool(error.is_Float and error > abs(expected) / 10 ** (_DIGITS // 2) + Rational(1, 10 ** (4 * _DIGITS)))


def _by_factors(h: Any, q: Any, x: Any, t: Any) -> Any:
    """Rioboo's real form (Bronstein, Symbolic Integration I, section 2.8), if no factor of q has a degree above 2."""
    terms = []
    for factor, _ in Poly(q.as_expr(), t).factor_list()[1]:
        if factor.degree() > 2:
            return None
        factor = factor.to_field()
        reduced = [Poly(c, t).to_field().rem(factor) for c in Poly(h.as_expr(), x).all_coeffs()]
        constant, slope = (Poly([each.nth(k) for each in reduced], x).as_expr() for k in (0, 1))
        a, b, *rest = factor.all_coeffs()
        if not rest:
            terms.append(cancel(-b / a) * log(constant))
            continue
        real, imaginary = cancel(-b / (2 * a)), _square_root(cancel((4 * a * rest[0] - b**2) / (2 * a) ** 2))
        first = Poly(cancel(constant + real * slope), x)
        second = Poly([cancel(imaginary * c) for c in Poly(slope, x).all_coeffs()], x)
        terms += [real * log((first**2 + second**2).as_expr()), imaginary * log_to_atan(first, second)]
    return Add(*terms)


def _square_root(value: Any) -> Any:
    """Of either sign, which the real form does not depend on."""
    content, above, below = factor_list(value, frac=True)
    powers = above + [(base, -k) for base, k in below]
    return Mul(*[base ** (k // 2) for base, k in powers]) * sqrt(content * Mul(*[base for base, k in powers if k % 2]))
