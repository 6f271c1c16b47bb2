"""Gcds and factorizations over GF(p^k), which SymPy spells as a FiniteExtension of GF(p)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cmp_to_key, lru_cache, reduce
from itertools import chain
from math import inf
from random import Random
from typing import Any

from gmpy2 import remove

from ..._algorithms.galois_fields import factor
from ..._algorithms.galois_fields.field import Poly, Powers
from ..._algorithms.galois_fields.gcd import Solver
from ..._kernels import univariate
from ..._kernels.field import prime_field
from ..._kernels.native import Array
from ..._shared.allowance import Allowance
from ..._shared.deferred import np
from ..patch.internals import dense_polynomial
from .grounds import Terms
from .ordering import tokens
from .rational import Factorization


def _tokens(terms: Terms, p: int) -> Iterator[tuple[float, ...]]:
    def number(element: Any) -> int:
        return reduce(lambda high, c: high * p + int(c) % p, element.rep.to_list(), 0)

    return tokens((monomial, number(terms[monomial])) for monomial in sorted(terms, reverse=True))


def order_of(terms: Terms, domain: Any) -> Any:
    """Return a key that orders polynomials as SymPy orders those modulo a prime, with each element read in base p."""

    def compare(f: Terms, g: Terms) -> int:
        p = int(domain.domain.mod)
        return next((1 if a > b else -1 for a, b in zip(_tokens(f, p), _tokens(g, p)) if a != b), 0)

    return cmp_to_key(compare)(terms)


@lru_cache(maxsize=32)
def is_irreducible(minimal: tuple[int, ...], p: int) -> bool:
    field = prime_field(p)
    return len(minimal) > 1 and [k for _, k in univariate.factor(field, field.elements(minimal), Random(0))] == [1]


class GaloisFieldAdapter:
    """Every result is monic, but for the cofactors of a gcd."""

    def __init__(self, domain: Any) -> None:
        self.domain, self._p = domain, int(domain.domain.mod)
        self._minimal = tuple([int(c) % self._p for c in reversed(domain.mod.to_list())])
        self._element = cache(
            lambda row: domain.dtype(
                dense_polynomial(list(map(domain.domain, _stripped(row))), domain.domain, 0), domain
            )
        )

    @property
    def is_field(self) -> bool:
        return is_irreducible(self._minimal, self._p)

    def _solved(self, task: Callable[..., Any], *polys: Terms) -> Any:
        """Run task(solver, *packed polynomials). SymPy has no quicker way to weigh it against."""
        degree = len(self._minimal) - 1

        def packed(solver: Solver, terms: Terms) -> Poly:
            rows, zeros = [c.rep.to_list() for c in terms.values()], [0] * degree
            descending = solver.field.elements(map(int, chain.from_iterable([zeros[len(row) :] + row for row in rows])))
            elements = solver.embedding.elements(descending.reshape(-1, degree)[:, ::-1])
            exponents = np.fromiter(chain.from_iterable(terms), np.int64).reshape(len(terms), -1)
            return Poly.from_terms(solver.field, exponents, elements)

        with Allowance(lambda: inf):
            return factor.solved(
                self._minimal,
                self._p,
                sum(map(len, polys)),
                lambda solver: task(solver, *[packed(solver, terms) for terms in polys]),
            )

    def _terms(self, solver: Solver, f: Poly, lead: Array | None = None) -> Terms:
        elements = solver.embedding.monic(f).elements
        elements = elements if lead is None else solver.field.multiply(elements, lead)
        return dict(
            zip(map(tuple, f.support.exponents().tolist()), map(self._element, solver.embedding.coordinates(elements)))
        )

    def _powers(self, terms: Terms, find: Callable[[Solver, Poly], Powers]) -> Factorization:
        if not terms:
            return self.domain.zero, []
        return terms[max(terms)], self._solved(
            lambda solver, f: [(self._terms(solver, g), k) for g, k in find(solver, f)], terms
        )

    def factor_list(self, nvars: int, terms: Terms) -> Factorization:
        lead, factors = self._powers(terms, factor.factor_list)
        return lead, sorted(factors, key=lambda pair: (max(pair[0])[0], pair[1], order_of(pair[0], self.domain)))

    def sqf_list(self, nvars: int, terms: Terms) -> Factorization:
        def parts(solver: Solver, f: Poly) -> Powers:
            groups: dict[int, list[Poly]] = {}
            for part, k in solver.squarefree_parts(f):
                groups.setdefault(k, []).append(part)
            return [(solver.embedding.product(group), k) for k, group in groups.items()]

        lead, found = self._powers(terms, parts)
        return lead, sorted(found, key=lambda pair: (remove(pair[1], self._p)[1], pair[1]))  # as modulo a prime

    def cofactors(self, nvars: int, first: Terms, second: Terms) -> Sequence[Terms]:
        """Return the gcd, and each operand divided by it. One of them may be zero."""
        if not (first and second):
            terms = first or second
            lead = {(0,) * nvars: terms[max(terms)]} if terms else {}
            monic = self._solved(self._terms, terms) if terms else {}
            return monic, lead if first else {}, {} if first else lead

        def task(solver: Solver, f: Poly, g: Poly) -> list[Terms]:
            leads = None, f.elements[:1], g.elements[:1]
            return [self._terms(solver, part, lead) for part, lead in zip(solver.cofactors(f, g), leads)]

        return self._solved(task, first, second)


def _stripped(ascending: Sequence[int]) -> list[int]:
    descending = list(reversed(ascending))
    return descending[next((k for k, c in enumerate(descending) if c), len(descending)) :]
