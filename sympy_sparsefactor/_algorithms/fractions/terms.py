"""The terms of a sum that nobody has asked for yet. Each has its own variables, so a long sum may have thousands."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import lru_cache

from .products import Product
from .substitution import coefficients_in

# Whatever tells variables apart.
Names = tuple[Hashable, ...]
Term = tuple[Names, Product]
# Names with their nonzero exponents.
Monomial = frozenset[tuple[Hashable, int]]


def placed(term: Term, names: Names) -> Product:
    """Return a term in other variables, which include those that occur in it."""
    return term[1] if term[0] is names or term[0] == names else term[1].moved(len(names), _targets(term[0], names))


@lru_cache(maxsize=256)
def _targets(own: Names, names: Names) -> tuple[int, ...]:
    places = {name: place for place, name in enumerate(names)}
    return tuple([places.get(name, -1) for name in own])


def total(terms: Sequence[Term], names: Names, modulus: int) -> Product:
    """Add up any number of terms in these variables."""
    if len(terms) == 1:
        return placed(terms[0], names)
    return Product.total([placed(term, names) for term in terms] or [Product.number(0, len(names), modulus)])


def collected(terms: Iterable[Term], chosen: Collection[Hashable]) -> dict[Monomial, list[Term]] | None:
    """Return the terms of the coefficient of each monomial in the chosen names, or None if one is in a denominator."""
    found: dict[Monomial, list[Term]] = {}
    for names, value in terms:
        places = [v for v, name in enumerate(names) if name in chosen]
        mixed = {base: e for base, e in value.powers.items() if places and base.has_any_of(places)}
        if not mixed:
            _sort_in(found, names, places, value)
        elif min(mixed.values()) < 0:
            return None
        else:
            p, others = value.modulus, {base: e for base, e in value.powers.items() if base not in mixed}
            for key, f in coefficients_in(Product(1, value.monomial, mixed, p).expanded(), places).items():
                monomial = list(value.monomial)
                for v, exponent in zip(places, key):
                    monomial[v] += exponent
                _sort_in(found, names, places, Product(value.coefficient, tuple(monomial), others, p) * Product.of(f))
    return found


def _sort_in(found: dict[Monomial, list[Term]], names: Names, places: list[int], value: Product) -> None:
    """File a term that has the variables at `places` only in its monomial."""
    monomial, powers = list(value.monomial), []
    for v in places:
        if monomial[v]:
            powers.append((names[v], monomial[v]))
            monomial[v] = 0
    rest = Product(value.coefficient, tuple(monomial), value.powers, value.modulus, value.is_reduced)
    found.setdefault(frozenset(powers), []).append((names, rest))
