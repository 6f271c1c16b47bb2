"""The generators that name a polynomial's variables: checking, ordering, uniting and printing them."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from sympy import Expr, Function, Indexed, S, Symbol, latex, sring, symbols
from sympy.polys.polyerrors import GeneratorsError

from ..._shared.errors import Declined
from ..._shared.limits import check_variables
from ..patch.internals import sort_gens, unify_gens

Generators = tuple[Any, ...]


def read_generators(given: Any) -> Generators:
    """From a generator, a string of names such as "x y z", or a sequence of generators and names."""
    if isinstance(given, str):
        given = symbols(given, seq=True)
    elif isinstance(given, set | frozenset):
        raise GeneratorsError("the generators must come in an order, and not as a set")
    elif isinstance(given, Expr) or not isinstance(given, Iterable):
        given = [given]
    gens = tuple([Symbol(gen) if isinstance(gen, str) else gen for gen in given])
    check_variables(len(gens))
    for gen in gens:
        if not isinstance(gen, Expr) or not gen.is_commutative or gen.is_Number or gen.is_Add or gen.is_Mul:
            raise GeneratorsError(f"a generator must be a commutative symbol or the like, not {gen!r}")
    check_distinct(gens)
    return gens


def check_distinct(gens: Sequence[Any]) -> None:
    if len(set(gens)) < len(gens):
        raise GeneratorsError(f"duplicated generators: {gens}")


def listed_arguments(gens: tuple[Any, ...]) -> Sequence[Any]:
    """Return a method's `*gens`, or the one list or tuple that they hold."""
    return gens[0] if len(gens) == 1 and isinstance(gens[0], list | tuple) else gens


def read_arguments(gens: tuple[Any, ...]) -> Generators:
    """From a function's `*gens`, which may hold one sequence of them."""
    return read_generators(gens[0] if len(gens) == 1 else gens)


def in_order(gens: Iterable[Any]) -> Generators:
    """As Poly has them."""
    gens = list(gens)
    try:
        return sort_gens(gens)
    except Declined:
        return sring(gens)[0].symbols


def check_included(found: Iterable[Any], gens: Generators) -> None:
    if others := set(found).difference(gens):
        raise GeneratorsError(f"the generators must include {', '.join(sorted(map(str, others)))}")


def united(first: Generators, second: Generators) -> Generators:
    """Those of a sum of two Polys."""
    both = list(dict.fromkeys(first + second))
    if len(both) == len(first):
        return first
    # SymPy compares each with each, which is far quicker for integers.
    places = places_among(second, both)
    try:
        return tuple([both[place] for place in unify_gens(range(len(first)), places)])
    except Declined:
        return tuple(both)


def places_among(some: Iterable[Any], gens: Sequence[Any]) -> list[int]:
    places = {gen: place for place, gen in enumerate(gens)}
    return [places[gen] for gen in some]


def place_of(gen: Any, gens: Generators | None, nvars: int) -> int:
    """Return the index of a variable that is given by its generator, by the way that prints, or by an index."""
    if hasattr(gen, "__index__"):
        if not -nvars <= (index := operator.index(gen)) < nvars:
            raise ValueError(f"there is no index {index} among {nvars} variables")
        return index % nvars
    if (place := _places(gens or (), isinstance(gen, str)).get(gen) if isinstance(gen, Hashable) else None) is None:
        raise GeneratorsError(f"expected an index or one of the generators {str(gens or ())[:200]}, not {gen!r}")
    return place


@lru_cache(8)
def _places(gens: Generators, by_name: bool) -> dict[Any, int | None]:
    """A name that several generators share has no place."""
    places: dict[Any, int | None] = {}
    for place, key in enumerate(map(str, gens) if by_name else gens):
        places[key] = None if key in places else place
    return places


def plain_names(gens: Generators) -> list[str]:
    """Each as the base of a power."""
    names = [gen.name if type(gen) is Symbol else str(gen) for gen in gens]
    return [f"({name})" if gen.is_Pow and gen.exp is not S.Half else name for gen, name in zip(gens, names)]


def latex_names(gens: Generators) -> list[str]:
    """Each as the base of a power."""
    names = [(gen, latex(gen)) for gen in gens]
    is_bare = [isinstance(gen, Symbol | Indexed | Function) and "^" not in name for gen, name in names]
    return [name if bare or name == r"\pi" else rf"\left({name}\right)" for (_, name), bare in zip(names, is_bare)]
