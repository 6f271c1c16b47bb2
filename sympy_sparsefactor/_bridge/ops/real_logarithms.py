"""The hook on the last step of integrating a rational function, which writes a sum of complex logarithms as real ones.

SymPy keeps a pair of roots only if an expression in the parameters is evidently zero, and so loses terms where that
expression is not cancelled. Stock SymPy seldom gets that far, but with our speed it does.
"""

from __future__ import annotations

from functools import cache
from itertools import count

from mpmath.libmp import NoConvergence
from sympy import Add, Expr, Float, Function, Mul, Poly, Rational, Symbol, cancel, factor, log, prime, sqrt
from sympy.polys.polyerrors import BasePolynomialError

from ..._shared.errors import Declined
from ..patch import seams
from ..patch.internals import AppliedUndef, log_to_atan

_DIGITS = 60
# A power or a function of a larger number could take any time to evaluate.
_MOST_ARGUMENT = 1000


def log_to_real(stock: seams.Function, /, h: Poly, q: Poly, x: Symbol, t: Symbol) -> Expr | None:
    """Return the sum of t*log(h) over the roots t of q, or None to have SymPy write it as a RootSum."""
    if q.domain.is_Numerical or q.as_expr().has(Float):
        raise Declined("the residues have no parameters, or have floats")
    result = stock(h, q, x, t)
    try:
        if result is None or not _has_lost_terms(result, h, q, x, t):
            return result
    except (BasePolynomialError, NoConvergence, TypeError, ValueError, ZeroDivisionError):  # the point is a pole
        return result
    return _by_factors(h, q, x, t)


def _has_lost_terms(result: Expr, h: Poly, q: Poly, x: Symbol, t: Symbol) -> bool:
    """Whether the derivative of SymPy's result is wrong at one point, which gives every parameter a number."""
    places = count(1)

    @cache
    def value(expr: Expr) -> Expr:
        if expr in (x, t) or expr.is_Rational:
            return expr
        if expr.is_Atom and expr.is_number:
            return expr.evalf(_DIGITS)
        is_known = isinstance(expr, Function) and not isinstance(expr, AppliedUndef)
        if (expr.is_Add or expr.is_Mul or expr.is_Pow or is_known) and all(isinstance(a, Expr) for a in expr.args):
            args = list(map(value, expr.args))
            if expr.has(x, t):
                return expr.func(*args)
            if all(abs(a) < _MOST_ARGUMENT for a in (args if is_known else args[1:] if expr.is_Pow else ())):
                number = expr.func(*args).evalf(_DIGITS)
                if all(part.is_Number for part in number.as_real_imag()):
                    return number
        return _sample(expr, next(places))

    at, argument, modulus = {x: Rational(11, 13)}, value(h.as_expr()), Poly(value(q.as_expr()), t)
    residue = (t * argument.diff(x) / argument).xreplace(at)
    parts = [residue.xreplace({t: root}).evalf(_DIGITS) for root in modulus.nroots(_DIGITS, 500, cleanup=False)]
    error = abs((value(result).diff(x).xreplace(at) - Add(*parts)).evalf(_DIGITS))
    return len(parts) == q.degree() and bool(error > Add(*map(abs, parts)) / 10 ** (_DIGITS // 3))


def _sample(parameter: Expr, place: int) -> Expr:
    """Return a number that suits what is known of a parameter, and is unrelated to the numbers of other places."""
    sign, whole = 0 if parameter.is_zero else -1 if parameter.is_nonpositive else 1, prime(place + 3)
    if parameter.is_integer:
        return Rational(sign * whole * (2 if parameter.is_even else 1))
    return (sign * log(whole) / 3).evalf(_DIGITS)


def _by_factors(h: Poly, q: Poly, x: Symbol, t: Symbol) -> Expr | None:
    """Return Rioboo's real form (Bronstein, Symbolic Integration I, 2.8), or None if q has a factor of degree > 2."""
    terms = []
    for part in Mul.make_args(factor(q.as_expr())):
        if not part.has(t):
            continue
        if (divisor := Poly(part, t).to_field()).degree() > 2:
            return None
        reduced = [Poly(c, t).to_field().rem(divisor) for c in Poly(h.as_expr(), x).all_coeffs()]
        constant, slope = (Poly([each.nth(k) for each in reduced], x).as_expr() for k in (0, 1))
        a, b, *rest = divisor.all_coeffs()
        if not rest:
            terms.append(cancel(-b / a) * log(constant))
            continue
        real, imaginary = cancel(-b / (2 * a)), _square_root(cancel((4 * a * rest[0] - b**2) / (2 * a) ** 2))
        first = Poly(cancel(constant + real * slope), x)
        second = Poly([cancel(imaginary * c) for c in Poly(slope, x).all_coeffs()], x)
        terms += [real * log((first**2 + second**2).as_expr()), imaginary * log_to_atan(first, second)]
    return Add(*terms)


def _square_root(value: Expr) -> Expr:
    """Return a square root with the even powers outside it. The real form does not depend on its sign."""
    powers = [part.args if part.is_Pow and part.exp.is_Integer else (part, 1) for part in Mul.make_args(factor(value))]
    return Mul(*[base ** (k // 2) for base, k in powers]) * sqrt(Mul(*[base for base, k in powers if k % 2]))
