"""Seeded random rational functions through each of SymPy's passes, and through ours on a forest.

`python -m tests.bridge.passes FIRST_SEED COUNT [PASS ...]` prints the disagreements and fails if there are any.
"""

import random
import sys
from collections import Counter

import sympy as sp

from sympy_sparsefactor._bridge.passes import (
    contents,
    counts,
    derivatives,
    exchange,
    expansion,
    fractions,
    powers,
    signs,
)
from sympy_sparsefactor._bridge.passes.forest import bottom_up
from sympy_sparsefactor._bridge.passes.simplification import cancel, simplify
from sympy_sparsefactor._errors import Declined

from .agreement import shape
from .trees import PLAIN, SIGNED, SPECIAL, Trees


def with_flags(ours, theirs, **choices):
    def choose(rng):
        flags = {name: rng.choice(options) for name, options in choices.items()}
        return (lambda forest, term: ours(forest, term, **flags)), (lambda expr: theirs(expr, **flags))

    return choose


def sympy_expand(expr, multinomial=True, deep=True):
    return expr.expand(deep=deep, multinomial=multinomial)


def lane_of_symbol(forest):
    if not (symbols := [gen for gen in forest.gens if gen in PLAIN[1:] + SIGNED[:-1]]):
        raise Declined
    return forest.gens.index(min(symbols, key=str))


def sympy_diff(expr):
    return expr.diff(min(expr.free_symbols.intersection(PLAIN[1:] + SIGNED), key=str))


PASSES = {
    "signsimp": with_flags(signs.signsimp, sp.signsimp),
    "together": with_flags(contents.together, sp.together, fraction=(True, True, False)),
    "factor_terms": with_flags(
        contents.factor_terms, sp.factor_terms, **dict.fromkeys(("radical", "clear", "fraction", "sign"), (False, True))
    ),
    "normal": with_flags(
        lambda forest, term: bottom_up(forest, term, fractions.normal),
        lambda expr: sp.bottom_up(expr, lambda node: getattr(node, "normal", lambda: node)()),
    ),
    "powsimp": with_flags(powers.powsimp, sp.powsimp, deep=(False, True), combine=("all", "all", "exp", "base")),
    "count_ops": with_flags(counts.count_ops, sp.count_ops),
    "expand": with_flags(expansion.expand, sympy_expand, multinomial=(True, False)),
    "shallow_expand": with_flags(expansion.expand, sympy_expand, multinomial=(False,), deep=(False,)),
    "diff": with_flags(lambda forest, term: derivatives.diff(forest, term, lane_of_symbol(forest)), sympy_diff),
    "cancel": with_flags(cancel, sp.cancel),
    "simplify": with_flags(simplify, sp.simplify, ratio=(1.7, 1.7, 1), doit=(True, True, False)),
}


def outcome(name, seed):
    """A report of the disagreement, or else "agreed" or "declined"."""
    rng = random.Random(f"{name}/{seed}")
    others = () if name == "simplify" else SPECIAL if name == "cancel" else [*SPECIAL, sp.I, sp.I]
    expr, (ours, theirs) = Trees(rng, others, surds=name != "simplify").expression(), PASSES[name](rng)
    try:
        forest, term = exchange.read(expr)
        found = ours(forest, term)
    except Declined:
        return "declined"
    found, expected = found if name == "count_ops" else exchange.write(forest, found), theirs(expr)
    return (
        "agreed" if shape(found) == shape(expected) else f"{name} {seed}: {expr}\n  SymPy: {expected}\n  ours: {found}"
    )


def main(first, count, *names):
    failed = False
    for name in names or PASSES:
        outcomes = Counter(outcome(name, seed) for seed in range(int(first), int(first) + int(count)))
        print(f"{name}: {outcomes.pop('agreed', 0)} agreed, {outcomes.pop('declined', 0)} declined", flush=True)
        for report in sorted(outcomes, key=len):
            print(report)
            failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
