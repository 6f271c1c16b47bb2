"""Seeded random expressions through each of SymPy's passes, and through our hook on it.

`python -m tests.bridge.passes FIRST_SEED COUNT [PASS ...]` prints the disagreements and fails if there are any.
"""

import random
import sys
from collections import Counter

import sympy as sp
from sympy.simplify.simplify import dotprodsimp

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.expr import reader, writer
from sympy_sparsefactor._bridge.ops import cancel, passes
from sympy_sparsefactor._shared.errors import Declined

from .agreement import shape, stock_outcome
from .trees import AWKWARD, SPECIAL, Trees, crowded

EITHER = False, True
MOSTLY = True, True, True, False
HINTS = dict.fromkeys(("deep", "mul", "multinomial", "log", "power_base", "power_exp"), MOSTLY)

# The hook, SymPy's function, and the choices for each flag.
PASSES = {
    "signsimp": (passes.signsimp, sp.signsimp, {}),
    "together": (passes.together, sp.together, {"deep": EITHER, "fraction": MOSTLY}),
    "factor_terms": (
        passes.factor_terms,
        sp.factor_terms,
        dict.fromkeys(("radical", "clear", "fraction", "sign"), EITHER),
    ),
    "as_numer_denom": (passes.as_numer_denom, lambda expr: expr.as_numer_denom(), {}),
    "powsimp": (
        passes.powsimp,
        sp.powsimp,
        {"deep": EITHER, "combine": ("all", "all", "exp", "base"), "force": EITHER},
    ),
    "count_ops": (passes.count_ops, sp.count_ops, {}),
    "expand": (passes.expand, sp.expand, {}),
    "expand_with_hints": (passes.expand, sp.expand, HINTS),
    "diff": (passes.diff, sp.diff, {}),
    "cancel": (cancel.cancel, sp.cancel, {}),
    "dotprodsimp": (cancel.dotprodsimp, dotprodsimp, {}),
    "simplify": (sp.simplify, sp.simplify, {"ratio": (1.7, 1.7, 1), "doit": MOSTLY}),
}


def outcome(name, seed):
    """A report of the disagreement, or else "agreed" or "declined"."""
    rng, (ours, theirs, choices) = random.Random(f"{name}/{seed}"), PASSES[name]
    expr = crowded(rng) if seed % 5 == 4 else Trees(rng, SPECIAL + AWKWARD, surds=True, floats=True).expression()
    symbols = sorted(expr.atoms(sp.Symbol) - expr.atoms(sp.Dummy), key=str) or [sp.Symbol("x")]
    arguments = (expr, rng.choice(symbols)) if name == "diff" else (expr,)
    flags = {flag: rng.choice(options) for flag, options in choices.items()}
    try:
        with sf.enabled(), sf.options(strict=ours.__module__ == passes.__name__):
            if isinstance(found := stock_outcome(lambda: ours(*arguments, **flags), 10), Declined):
                return "declined"
    except Declined:
        return "declined"
    if seed % 2 or name == "simplify":  # otherwise the forest lives on
        sp.core.cache.clear_cache()
    expected = stock_outcome(lambda: theirs(*arguments, **flags), 5)
    if expected is TimeoutError or shape(found) == shape(expected):
        return "agreed"
    return f"{name} {seed}: {arguments} {flags}\n  SymPy: {expected}\n  ours: {found}"


def main(first, count, *names):
    failed = False
    for name in names or PASSES:
        outcomes = Counter()
        for seed in range(int(first), int(first) + int(count)):
            reader.BULK_TERMS = writer.BULK_TERMS = 100 if seed % 3 else 2
            outcomes[outcome(name, seed)] += 1
        print(f"{name}: {outcomes.pop('agreed', 0)} agreed, {outcomes.pop('declined', 0)} declined", flush=True)
        for report in sorted(outcomes, key=len):
            print(report)
            failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
