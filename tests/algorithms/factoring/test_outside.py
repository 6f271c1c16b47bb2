"""Polynomials from the test suites of Singular and FLINT, which are not distributed with the package."""

import json
from pathlib import Path

import pytest

from sympy_sparsefactor import SparsePoly, options

from ...cases import assert_irreducible, ring

# Beside the checkout, of which this may be a copy under build/.
DATA = next(filter(Path.exists, (folder / "shared/data/outside.jsonl" for folder in Path(__file__).parents)), None)
ROWS = [json.loads(line) for line in DATA.read_text().splitlines()] if DATA else []


def evaluated(text, gens):
    """Sums of thousands of terms are too deep for Python's compiler, so they are cut at the outermost plus signs."""
    total, term = 0, ""
    for piece in text.split("+"):
        term += "+" + piece
        if term.count("(") == term.count(")"):
            total, term = total + eval(term[1:], {"__builtins__": {}}, gens), ""
    return total


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["source"])
def test_flint_confirms_the_factors(row):
    """FLINT needs minutes for some of the products, but it is quick to multiply the factors and to try each."""
    modulus, names = row["modulus"], row["gens"]
    units = [tuple(int(name == other) for other in names) for name in names]
    f = evaluated(row["poly"], {n: SparsePoly.from_dict({unit: 1}, modulus or None) for n, unit in zip(names, units)})
    with options(strict=True, seed=0):
        content, factors = f.factor_list()
    context = ring(len(names), modulus)
    product = context.constant(content)
    for factor, multiplicity in factors:
        theirs = context.from_dict(factor.to_dict())
        assert_irreducible(theirs)
        product *= theirs**multiplicity
    assert len(dict(factors)) == len(factors)
    assert product == evaluated(row["poly"], dict(zip(names, context.gens())))
