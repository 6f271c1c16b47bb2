"""Times sums of rational functions, and the factoring of a table, beside Henrici's arithmetic on python-flint."""

from __future__ import annotations

import argparse
import operator
import random
import re
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial, reduce
from math import prod
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

from flint import fmpz_mpoly, fmpz_mpoly_ctx

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.fractions import known_factors, products
from sympy_sparsefactor._command import rewritten
from sympy_sparsefactor._rewriting import Job
from sympy_sparsefactor._text import writer

from .henrici import Henrici

FILES = Path(__file__).resolve().parents[2] / "shared" / "data" / "files"
_INTEGRAL = re.compile(r"GLI\[[^]]*\]")


def best(run: Callable[[Any], Any], prepare: Callable[[], Any] = list) -> tuple[float, Any]:
    """Return the least time of some runs, and the result. Each has fresh operands, and remembers nothing."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 3:
        operands = prepare()
        known_factors.factors_of_record.cache_clear()
        writer.factor_texts.cache_clear()
        products.moved_base.cache_clear()
        start = perf_counter()
        result = run(operands)
        times.append(perf_counter() - start)
    return min(times), result


def pieces(text: str, sign: str) -> Iterator[str]:
    """Split a text before each sign that a pattern matches outside all parentheses."""
    depth = start = 0
    for found in re.finditer(rf"[()]|{sign}", text):
        depth += {"(": 1, ")": -1}.get(found[0], 0)
        if not depth and found[0] not in "()" and text[start : found.start()].strip():
            yield text[start : found.start()]
            start = found.start()
    yield text[start:]


def on_flint(text: str, context: Any) -> Henrici:
    """Read a text without spaces. Python takes it apart only as far as it has divisions."""
    if "/" not in text and "^(-" not in text:
        return Henrici(fmpz_mpoly(text.lstrip("+"), context), context.constant(1))
    if len(terms := list(pieces(text, "[-+]"))) > 1:
        return reduce(Henrici.plus, [on_flint(term, context) for term in terms])
    if text[0] in "+-":
        return on_flint(text[1:], context).negated() if text[0] == "-" else on_flint(text[1:], context)
    first, *others = pieces(text, "[*/]")
    if not others:
        base, _, exponent = text.rpartition("^(-")
        if base and exponent[:-1].isdigit() and len(list(pieces(text, r"\^"))) > 1:
            return on_flint(f"{base}^{exponent[:-1]}", context).inverse()
        return on_flint(text[1:-1], context)
    factors = [
        on_flint(other[1:], context).inverse() if other[0] == "/" else on_flint(other[1:], context) for other in others
    ]
    return reduce(Henrici.times, factors, on_flint(first, context))


def terms_of(expression: str) -> list[str]:
    return list(pieces("".join(expression.split()), "[-+]"))


def rules_of(table: str) -> list[tuple[str, str]]:
    parts = re.split(rf"[{{,]\s*({_INTEGRAL.pattern})\s*->", table.rstrip().removesuffix("}"))
    return list(zip(parts[1::2], parts[2::2]))


def coefficients_of(table: str) -> list[str]:
    sides = [_INTEGRAL.sub("1", right) for _, right in rules_of(table) if "GLI" in right]
    return [term for side in sides for term in terms_of(side)]


def random_terms(count: int, nvars: int, degree: int, seed: int) -> list[str]:
    """Return fractions with a few terms above, and up to three of a dozen polynomials below, multiplied out."""
    rng, context = random.Random(seed), fmpz_mpoly_ctx.get(("x", nvars), "lex")

    def poly(terms: int, most: int) -> Any:
        monomials = [prod(rng.choices(context.gens(), k=rng.randint(1, most))) for _ in range(terms - 1)]
        return sum([rng.choice([-1, 1]) * rng.randint(1, 9) * monomial for monomial in [*monomials, 1]])

    shared = [poly(3, degree) for _ in range(12)]
    return [f"({poly(4, 3)})/({prod(rng.choices(shared, k=rng.randint(1, 3)))})" for _ in range(count)]


def time_sum(name: str, terms: list[str]) -> list[float]:
    names = sorted(set(re.findall(r"[A-Za-z]\w*", " ".join(terms))))
    context = fmpz_mpoly_ctx.get(tuple(names), "lex")
    theirs = [on_flint(term.replace(" ", ""), context) for term in terms]
    baseline, expected = best(lambda _: reduce(Henrici.plus, theirs))

    def run(add: Callable[[Any], Any], operands: Any) -> Any:
        return (r := add(operands)).numerator, r.denominator

    ratios = []
    for add in sf.SparseFraction.sum, partial(reduce, operator.add):
        seconds, found = best(partial(run, add), lambda: sf.loads(";".join(terms), gens=names))
        assert Henrici(*[context.from_dict(f.to_dict()) for f in found]) == expected
        ratios.append(baseline / seconds)
    print(f"| {name} | {len(terms):,} | {len(found[0]):,} | {baseline:.3f} s | {ratios[0]:.1f}x | {ratios[1]:.1f}x |")
    return ratios


def table_on_flint(table: str) -> str:
    context = fmpz_mpoly_ctx.get(tuple(sorted(set(re.findall(r"[A-Za-z]\w*", _INTEGRAL.sub("1", table))))), "lex")

    def product(f: Any) -> str:
        content, factors = f.factor()
        return "*".join([str(content), *[f"({g})^{k}" for g, k in factors]])

    rules = []
    for left, right in rules_of(table):
        integrals = iter(_INTEGRAL.findall(right))
        values = [on_flint(term, context) for term in terms_of(_INTEGRAL.sub("1", right))]
        terms = [f"{product(r.above)}/({product(r.below)})*{next(integrals, 1)}" for r in values]
        rules.append(f"{left} -> {' + '.join(terms)}")
    return "{" + ",\n".join(rules) + "}"


def table_in_python(table: str) -> str:
    def coefficients(r: Any) -> list[Any]:
        return list(r.collect([gen for gen in r.gens if gen.name.startswith("GLI")]).values())

    return sf.dumps({key: coefficients(r) for key, r in sf.loads(table).items()}, dialect="mathematica", factored=True)


def table_by_command(table: str) -> str:
    return rewritten(Job(table, factors=True, collected=("GLI",)))


def longer(table: str, times: int) -> str:
    """Repeat a table with other integrals, and with D shifted so that its polynomials differ too."""
    body = table.strip()[1:-1]
    copies = [
        body.replace("fctopology", f"copy{k}topology").replace("D", f"(D + {k})" if k else "D") for k in range(times)
    ]
    return "{" + ",\n".join(copies) + "}"


def time_table(table: str) -> None:
    baseline = best(lambda _: table_on_flint(table))[0]
    print(
        f"\n| the table, which takes python-flint {baseline:.2f} s | our speed | ten times as long | memory over size |"
    )
    print("| --- | --- | --- | --- |")
    tenfold = longer(table, 10)
    for name, run in [("the command", table_by_command), ("`loads`, `collect`, `dumps`", table_in_python)]:
        seconds, longer_seconds = (best(run, text.__str__)[0] for text in (table, tenfold))
        tracemalloc.start()
        run(tenfold)
        peak = tracemalloc.get_traced_memory()[1] / len(tenfold)
        tracemalloc.stop()
        print(f"| {name} | {baseline / seconds:.1f}x | {longer_seconds / seconds:.1f} times | {peak:.1f} |")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.fractions", description=__doc__)
    parser.add_argument("--files", type=Path, default=FILES, help="the folder of the public files, skipped if absent")
    parser.add_argument("--terms", type=int, default=300, help="of each random sum")
    command = parser.parse_args(arguments)
    sums = {
        "random, linear denominators in 3 variables": random_terms(command.terms, 3, 1, 1),
        "random, quadratic denominators in 4 variables": random_terms(command.terms, 4, 2, 2),
    }
    table = (command.files / "Reduction-GlGl2H.m").read_text() if command.files.is_dir() else ""
    if table:
        sums["the terms of aajamp.m"] = terms_of((command.files / "aajamp.m").read_text())
        sums["the coefficients of Reduction-GlGl2H.m"] = coefficients_of(table)
    print("| sum | fractions | terms above the line | python-flint | `sum` | one by one |\n" + "| --- " * 6 + "|")
    with sf.options(threads=1, strict=True):
        ratios = zip(*[time_sum(name, terms) for name, terms in sums.items()])
        print("| geometric mean | | | | {:.1f}x | {:.1f}x |".format(*map(geometric_mean, ratios)))
        if table:
            time_table(table)


if __name__ == "__main__":
    main()
