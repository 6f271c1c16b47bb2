"""Which contestants meet on which problems, and which of their ratios are summed up."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from . import contestants, expressions
from .contestants import Trial
from .measure import Measurement
from .problems import Problem
from .workloads import GCD_PROBLEMS, MODULAR_PROBLEMS, PROBLEMS


@dataclass
class Row:
    """One problem's results. Our measurements are named for their algorithm, and the others for their peer."""

    suite: str
    name: str
    terms: int
    modulus: int
    packed_bytes: int  # of the input and the output
    ours: dict[str, Measurement] = field(default_factory=dict)
    peers: dict[str, Measurement] = field(default_factory=dict)


@dataclass
class Mean:
    peer: str
    description: str
    includes: Callable[[Row], bool]


@dataclass
class Suite:
    names: Sequence[str]
    ours: Callable[[Problem], Trial]
    peers: dict[str, Callable[[Problem], Trial]]
    means: list[Mean]


def _modular_mean(p: int) -> Mean:
    return Mean("flint", f"modulo {p}, 1,000 terms or more", lambda row: row.modulus == p and row.terms >= 1000)


EXPRESSION_PROBLEMS = (
    "sparse-3-4-5",
    "sparse-4-6-10",
    "sparse-5-10-20",
    "sparse-5-26-45",
    "sparse-40-6-100",
    "polybench-8",
    "toeplitz-7",
    "toeplitz-9",
    "cyclic-8",
)

SUITES = {
    "factor": Suite(
        list(PROBLEMS),
        contestants.our_factor,
        {"flint": contestants.flint_factor, "yardstick": contestants.yardstick},
        [
            Mean("flint", "1,000 terms or more", lambda row: row.terms >= 1000),
            Mean("yardstick", "100,000 terms or more, several parts", lambda row: row.terms >= 100_000),
        ],
    ),
    "gcd": Suite(
        list(GCD_PROBLEMS),
        contestants.our_gcd,
        {"flint": contestants.flint_gcd},
        [
            Mean("flint", "a common factor", lambda row: "coprime" not in row.name),
            Mean("flint", "coprime", lambda row: "coprime" in row.name),
        ],
    ),
    "modular": Suite(
        list(MODULAR_PROBLEMS),
        contestants.our_factor,
        {"flint": contestants.flint_factor},
        [_modular_mean(p) for p in sorted({p for _, p in MODULAR_PROBLEMS.values()})],
    ),
    "expression": Suite(
        EXPRESSION_PROBLEMS,
        expressions.our_factor,
        {"sympy": expressions.stock_factor},
        [Mean("sympy", "all", lambda row: True)],
    ),
    "reading": Suite(
        EXPRESSION_PROBLEMS,
        expressions.our_reading,
        {"walk": expressions.bare_walk},
        [Mean("walk", "1,000 terms or more", lambda row: row.terms >= 1000)],
    ),
}
