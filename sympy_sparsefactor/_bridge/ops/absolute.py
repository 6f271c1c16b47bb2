"""`factor` and `factor_list` with split=True: each irreducible factor is split again, over the complex numbers."""

from __future__ import annotations

from collections import Counter
from itertools import chain, count
from math import lcm, prod
from random import Random
from typing import Any

import gmpy2
import mpmath
import sympy
from sympy import QQ, Add, CRootOf, Dummy, Expr, I, Integer, Mul, Poly, Rational, S, Symbol
from sympy.polys.polyerrors import DomainError, PolynomialError

from ..._algorithms.number_fields import absolute
from ..._algorithms.number_fields.places import first_place
from ..._kernels.extension_fields import irreducible_polynomial
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined, Unlucky
from ..domains import grounds
from ..domains.number_fields import NumberFieldAdapter
from ..expr.generators import sorted_generators
from ..expr.shared import read_values
from ..expr.values import Variables
from ..patch.internals import build_options, keep_coeff
from ..patch.scope import every_size

# A number, and the factors with their multiplicities.
Split = tuple[Expr, list[tuple[Expr, int]]]

# With one of the user's own symbols inside it, a CRootOf could be no coefficient of a Poly before SymPy 1.15.
_ROOT_VARIABLE = Dummy("t")
_FIRST_DIGITS = 40
_MOST_SHOWN_DEGREE = 128
# Printing a root evaluates it, which is quick from our intervals even once the backend is off. So we isolate at once,
# unless the polynomial is so large that SymPy's steps for the real roots could take far longer than the factoring.
_MOST_ISOLATED_DEGREE, _MOST_ISOLATED_BITS = 100, 48
_SMALL_PRIMES = gmpy2.primorial(2**15)
_MOST_PLACES = 8


class NeedsExtension(ValueError, NotImplementedError):
    """The absolute factors modulo a prime lie in a field for whose elements SymPy has no expressions."""


def factor(expr: Any, gens: Any, args: dict[str, Any]) -> Any:
    if getattr(expr, "free_symbols", None) == {_ROOT_VARIABLE}:  # `deep` has gone into one of our CRootOfs
        return expr
    expr, gens, args = _without_poly(expr, gens, args)
    with every_size():
        return _Splitter(expr, gens, args).product(sympy.factor(expr, *gens, **args))


def factor_list(expr: Any, gens: Any, args: dict[str, Any]) -> tuple[Any, ...]:
    is_poly = args.get("polys", isinstance(expr, Poly))
    expr, gens, args = _without_poly(expr, gens, {flag: value for flag, value in args.items() if flag != "polys"})
    with every_size():
        splitter, lists = _Splitter(expr, gens, args), []
        coefficient, *sides = sympy.factor_list(expr, *gens, **args)
        for side, sign in zip(sides, (1, -1)):
            found = Counter[Expr]()
            for base, k in side:
                number, factors = splitter.split(base, k)
                coefficient *= number ** (sign * k)
                found.update({f: j * k for f, j in factors})
            lists.append(
                [(Poly(f, *gens or _generators(f), **splitter.flags) if is_poly else f, k) for f, k in found.items()]
            )
        splitter.finish()
        return coefficient, *lists


def _without_poly(expr: Any, gens: Any, args: dict[str, Any]) -> tuple[Any, Any, dict[str, Any]]:
    """Turn a Poly into an expression, and keep its generators and its characteristic in the other arguments."""
    if not isinstance(expr, Poly):
        return expr, gens, args
    is_kept = _is_modular(expr.domain) and not args.keys() & {"domain", "modulus"}
    return expr.as_expr(), gens or expr.gens, args | {"domain": expr.domain} if is_kept else args


def _is_modular(domain: Any) -> bool:
    return domain.is_FiniteField or domain.is_FiniteExtension or (domain.is_Composite and _is_modular(domain.domain))


def _generators(f: Expr) -> list[Expr]:
    forest, (term,) = read_values(f)
    return list(sorted_generators([gen for gen in forest.generators_in([term]) if not gen.is_number]))


class _Splitter:
    def __init__(self, expr: Any, gens: Any, args: dict[str, Any]) -> None:
        self._expr = expr
        self._opt = build_options(
            gens, {name: value for name, value in args.items() if name in ("gens", "wrt", "sort", "modulus", "domain")}
        )
        domain = self._opt.domain
        if domain is not None and _is_modular(domain) and not domain.is_FiniteField:
            raise DomainError("split=True needs coefficients in QQ, a number field or GF(p)")
        self._modulus = int(domain.mod) if domain is not None and domain.is_FiniteField else 0
        self.flags = {"modulus": self._modulus} if self._modulus else {}
        self._degree = 1  # of the extension of GF(p) that the factors so far need

    def product(self, factored: Any) -> Any:
        """Split the factors of a product, or of each product in an equation or a container."""
        if not isinstance(factored, Expr) or factored.is_Matrix:
            if hasattr(factored, "applyfunc"):
                return factored.applyfunc(self.product)
            if isinstance(factored, Poly):
                return self.product(factored.as_expr())
            if getattr(factored, "args", None):
                return factored.func(*map(self.product, factored.args))
            return type(factored)(map(self.product, factored)) if isinstance(factored, list | tuple | set) else factored
        coefficient, powers, is_changed = S.One, [], False
        for argument in Mul.make_args(factored):
            base, k = argument.args if argument.is_Pow and argument.exp.is_Integer else (argument, 1)
            number, factors = self.split(base)
            coefficient, is_changed = coefficient * number**k, is_changed or factors != [(base, 1)]
            powers += [f ** (j * k) for f, j in factors]
        self.finish()
        number, rest = Mul(*powers).as_coeff_Mul()
        return keep_coeff(coefficient * number, rest) if is_changed else factored

    def finish(self) -> None:
        if (k := self._degree) > 1:
            taken, p = set(map(str, getattr(self._expr, "free_symbols", ()))), self._modulus
            a = Symbol(next(name for name in chain("a", map("a{}".format, count())) if name not in taken))
            minimal = Poly(irreducible_polynomial(p, k)[::-1], a).as_expr() if k <= _MOST_SHOWN_DEGREE else "m"
            raise NeedsExtension(
                f"the absolute factors lie over GF({p}^{k}), an extension of degree {k}, where SymPy has no numbers; "
                f"factor with domain=FiniteExtension(Poly({minimal}, {a}, modulus={p})), "
                "from sympy.polys.agca.extensions"
            )

    def split(self, base: Expr, exponent: Any = 1) -> Split:
        """Split a factor that SymPy's own flags leave irreducible, though it may have taken a surd for a variable.

        Under an exponent that is no integer it stays whole, since the value would change.
        """
        if not base.is_Add or base.is_number or not isinstance(exponent, int | Integer):
            return S.One, [(base, 1)]
        try:
            forest, (term,) = read_values(base)
            found = forest.generators_in([term])
            numbers = [gen for gen in found if gen.is_number]
            unknowns = [gen for gen in found if not gen.is_number and gen not in self._opt.gens]
            gens = (*self._opt.gens, *sorted_generators(unknowns, self._opt))
            if numbers or forest.has_floats:
                if _is_linear(base, gens):
                    return S.One, [(base, 1)]
                is_algebraic = all(gen.is_algebraic or isinstance(gen, CRootOf) for gen in numbers)
                if forest.has_floats or self._modulus or not is_algebraic:
                    kind = "rational" if self._modulus else "exact algebraic"
                    raise DomainError(f"split=True needs {kind} coefficients, and {str(base)[:80]} has others")
                return self._over_number_field(Poly(base, *gens, extension=True))
            value = Variables(forest, gens).value(term)
        except Declined as reason:
            raise PolynomialError(f"split=True cannot take {str(base)[:80]} for a polynomial: {reason}") from None
        if not value.powers:
            return S.One, [(base, 1)]
        if self._modulus:
            self._degree = lcm(self._degree, absolute.splitting_degree(value.modulo(self._modulus).expanded()))
            return S.One, [(base, 1)]
        if (conjugates := absolute.conjugates(f := value.expanded())) is None:
            return S.One, [(base, 1)]
        lead = Rational(int(value.coefficient.numerator) * f.coefficient(0), int(value.coefficient.denominator))
        return lead, [(_expression(terms, gens), 1) for terms in _factors(conjugates)]

    def _over_number_field(self, poly: Poly) -> Split:
        if poly.domain.is_GaussianRing or poly.domain.is_GaussianField:
            poly = Poly(poly.as_expr(), *poly.gens, domain=QQ.algebraic_field(I))
        if not (poly.domain.is_AlgebraicField or grounds.served(poly.domain)):
            raise DomainError(f"split=True needs coefficients in QQ, a number field or GF(p), and not in {poly.domain}")
        coefficient, parts = poly.factor_list()
        found = []
        for part, k in parts:
            if all(c.is_Rational for c in part.coeffs()):
                scale, primitive = part.as_expr().primitive()
                number, factors = self.split(primitive)
                coefficient *= (scale * number) ** k
                found += [(f, k) for f, _ in factors]
            else:
                found += [(f, k) for f in _dividing_conjugates(part)]
        return coefficient, found


def _is_linear(f: Expr, gens: Any) -> bool:
    return all(term.as_independent(*gens, as_Add=False)[1] in (1, *gens) for term in Add.make_args(f))


def _factors(conjugates: absolute.Conjugates) -> list[dict[tuple[int, ...], Expr]]:
    """Return the terms of each conjugate, in the order of the roots."""
    minimal, monomials, rows, denominator = conjugates
    numbers, found = [[Rational(int(c), denominator) for c in row] for row in rows], []
    for root in _roots(minimal):
        powers = [root**k for k in range(max(map(len, rows)))]
        coefficients = [Add(*[c * power for c, power in zip(row, powers) if c]) for row in numbers]
        found.append(dict(zip(monomials, map(sympy.expand, coefficients) if len(minimal) == 3 else coefficients)))
    return found


def _roots(minimal: list[int]) -> list[Expr]:
    """List the roots of an irreducible polynomial with a positive leading coefficient, in the order of `CRootOf`."""
    if len(minimal) == 3:
        c, b, a = map(int, minimal)
        rough = abs(discriminant := b * b - 4 * a * c)
        while (smooth := gmpy2.gcd(rough, _SMALL_PRIMES)) > 1:
            rough //= smooth
        # With python-flint, SymPy overflows when it looks for a long square itself.
        side = int(gmpy2.isqrt(rough)) if gmpy2.is_square(rough) else 1
        return [(sign * side * sympy.sqrt(discriminant // side**2) - b) / (2 * a) for sign in (-1, 1)]
    poly = Poly(minimal[::-1], _ROOT_VARIABLE)
    roots = [CRootOf(poly, index) for index in range(poly.degree())]
    if len(roots) <= _MOST_ISOLATED_DEGREE and max(map(abs, minimal)).bit_length() <= _MOST_ISOLATED_BITS:
        for root in roots:
            root.is_imaginary  # noqa: B018
    return roots


def _expression(terms: dict[tuple[int, ...], Expr], gens: Any) -> Expr:
    return Add(*[Mul(c, *map(pow, gens, monomial)) for monomial, c in terms.items()])


def _dividing_conjugates(g: Poly) -> list[Expr]:
    """Return the absolute factors of a monic irreducible polynomial over a number field, from among its norm's."""
    nvars, adapter, rng = len(g.gens), NumberFieldAdapter(g.domain), Random(0)
    field, packed = adapter.problem(nvars, g.as_dict(native=True))
    if absolute.most_conjugates(packed.support) == 1:
        return [g.as_expr()]
    for attempt in range(_MOST_PLACES):
        try:
            factor = absolute.smooth_factor(first_place(field, attempt, rng).image(packed), rng)
        except Unlucky:
            continue
        if factor is not None:
            if factor.degrees() == packed.support.degrees():
                return [g.as_expr()]
            break
    ((norm, _),) = g.norm().factor_list()[1]
    packed_norm: Packed = grounds.Rationals(QQ).pack(nvars, norm.to_field().as_dict(native=True))[1].primitive()[1]
    conjugates = absolute.conjugates(packed_norm)
    assert conjugates is not None
    candidates = _factors(conjugates)
    wanted = g.total_degree() // max(map(sum, conjugates.monomials))
    for digits in (_FIRST_DIGITS << k for k in count()):
        if wanted == 1:
            return [g.as_expr()]
        point = [rng.randint(2, digits**2) for _ in g.gens]
        with mpmath.workdps(digits):
            chosen = [terms for terms in candidates if _seems_to_divide(terms, g.as_dict(), point, digits)]
        if len(chosen) == wanted:
            break
    return [_expression(terms, g.gens) for terms in chosen]


def _seems_to_divide(divisor: dict[Any, Expr], dividend: dict[Any, Expr], point: list[int], digits: int) -> bool:
    """Tell whether the images in the first variable leave a remainder that is only rounding. A true divisor's do."""
    v = next(v for v, e in enumerate(max(divisor)) if e)

    def image(terms: dict[Any, Expr]) -> list[Any]:
        row = [mpmath.mpc(0)] * (max(monomial[v] for monomial in terms) + 1)
        for monomial, c in terms.items():
            value = mpmath.mpc(*map(str, c.evalf(digits).as_real_imag()))
            row[~monomial[v]] += value * prod([x**e for u, (x, e) in enumerate(zip(point, monomial)) if u != v])
        return row

    (lead, *tail), rest = image(divisor), image(dividend)
    sizes = list(map(abs, rest))
    for k in range(len(rest) - len(tail)):
        for j, c in enumerate(tail, k + 1):
            rest[j] -= rest[k] * c / lead
            sizes[j] += sizes[k] * abs(c / lead)
    return all(abs(c) * 10 ** (digits // 2) <= size for c, size in zip(rest[-len(tail) :], sizes[-len(tail) :]))
