"""One plain form for both contestants' answers, and the check of ours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from math import gcd, prod
from typing import Any, Literal

import flint

from .entries import Entry, Input

# (exponents, coefficient) pairs, in descending lex order.
Terms = tuple[tuple[tuple[int, ...], int], ...]
# The unit, and the sorted factors with their multiplicities. A gcd is written as a lone factor, with the unit 1.
Answer = tuple[int, list[tuple[Terms, int]]]
# What FLINT gave: an answer, None if it did not finish, or "overflow" if it did but python-flint lost the factors.
Reference = Answer | Literal["overflow"] | None


def from_ours(entry: Entry, result: Any) -> Answer:
    """Our result as it stands, so that a wrong sign or content shows."""
    unit, factors = (1, [(result, 1)]) if entry.op == "gcd" else result
    return unit, sorted((tuple(factor.to_dict().items()), k) for factor, k in factors)


def from_flint(entry: Entry, result: Any) -> Answer:
    """FLINT's result in our conventions: factors primitive and positive, or monic modulo a prime."""
    if entry.op == "gcd":
        return 1, [(_terms_of(result), 1)]
    unit, p, merged = int(result[0]), entry.modulus, Counter[Terms]()
    for factor, k in result[1]:
        content, primitive = _split_content(_terms_of(factor), p)
        unit *= content ** int(k)
        merged[primitive] += int(k)
    return unit % p if p else unit, sorted(merged.items())


def _terms_of(f: Any) -> Terms:
    monomials = f.monoms() if hasattr(f, "monoms") else [(e,) for e in range(f.degree() + 1)]
    pairs = zip((tuple(map(int, monomial)) for monomial in monomials), map(int, f.coeffs()))
    return tuple(sorted((pair for pair in pairs if pair[1]), reverse=True))


def _split_content(terms: Terms, p: int) -> tuple[int, Terms]:
    lead = terms[0][1]
    if p:
        inverse = pow(lead, -1, p)
        return lead, tuple((monomial, c * inverse % p) for monomial, c in terms)
    content = gcd(*(c for _, c in terms)) * (1 if lead > 0 else -1)
    return content, tuple((monomial, c // content) for monomial, c in terms)


def pairs_of(f: Input) -> Iterable[tuple[tuple[int, ...], int]]:
    return zip(map(tuple, f.exponents.tolist()), f.coefficients)


def flint_ring(entry: Entry) -> Any:
    """FLINT's quickest multivariate ring for the entry's coefficients."""
    gens, p = tuple(entry.gens), entry.modulus
    if not p:
        return flint.fmpz_mpoly_ctx.get(gens)
    return (flint.nmod_mpoly_ctx if p < 2**64 else flint.fmpz_mod_mpoly_ctx).get(gens, modulus=p)


def flint_factors(f: Any) -> Any:
    """The factors of `f`, or None where python-flint 0.9 overflows as it sorts several with large coefficients."""
    try:
        return f.factor()[1]
    except OverflowError:
        return None


def is_right(entry: Entry, inputs: list[Input], answer: Answer, expected: Reference) -> bool:
    """Whether `answer` is FLINT's. Failing that, the factors must multiply to the input, or the gcd divide both.

    After an overflow FLINT also confirms that each factor is irreducible. After a time-out nothing does.
    """
    if isinstance(expected, tuple):
        return answer == expected
    ring, (unit, factors) = flint_ring(entry), answer
    powers = [(ring.from_dict(dict(terms)), k) for terms, k in factors]
    product = prod((base**k for base, k in powers), start=ring.constant(unit))
    polys = [ring.from_dict(dict(pairs_of(f))) for f in inputs]
    if entry.op == "gcd":
        return not product.is_zero() and all(f // product * product == f for f in polys)
    if [product] != polys or len(dict(factors)) < len(factors):
        return False
    if any(not any(terms[0][0]) or _split_content(terms, entry.modulus)[0] != 1 for terms, _ in factors):
        return False
    return expected is None or all([k for _, k in flint_factors(base) or []] == [1] for base, _ in powers)
