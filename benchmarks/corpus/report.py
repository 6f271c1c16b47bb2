"""The corpus's results as text. The tables are Markdown, as docs/performance.md has them."""

from __future__ import annotations

from collections.abc import Callable
from statistics import geometric_mean
from typing import NamedTuple

from ..measure import Measurement
from ..report import outcome, times
from .suite import Result

# A loss takes over this long, and over this many times as long as FLINT.
LOSS_SECONDS, LOSS_FACTOR = 0.01, 2

BANDS: dict[str, Callable[[Result], bool]] = {
    "under 100 terms": lambda problem: problem.terms < 100,
    "100 to 1,000": lambda problem: 100 <= problem.terms <= 1000,
    "above 1,000": lambda problem: problem.terms > 1000,
    "modulo a prime": lambda problem: problem.modulus > 0,
    "in one variable": lambda problem: problem.nvars == 1,
    "all": lambda problem: True,
}


class Match(NamedTuple):
    """One of our algorithms beside FLINT, on one problem."""

    problem: Result
    ours: Measurement
    flint: Measurement

    @property
    def speed(self) -> float | None:
        """FLINT's time over ours. A time-out counts as its cap, and a wrong or failed run has no speed."""
        is_timed = {self.ours.status, self.flint.status} <= {"ok", "timeout"}
        return self.flint.seconds / self.ours.seconds if is_timed else None

    @property
    def is_loss(self) -> bool:
        return self.speed is not None and self.ours.seconds > max(LOSS_SECONDS, LOSS_FACTOR * self.flint.seconds)


def _columns(name: str, *cells: str) -> str:
    return f"{name:<52}" + "".join(cell.rjust(11) for cell in cells)


HEADING = "\n" + _columns("corpus", "operation", "terms", "ours", "flint", "flint/ours")


def _line(match: Match, note: str = "") -> str:
    problem, ours, flint = match
    cells = problem.op, f"{problem.terms:,}", outcome(ours), outcome(flint), times(match.speed)
    notes = filter(None, [note, ours.error, flint.error and f"flint: {flint.error}"])
    return "  ".join([_columns(problem.name, *cells), *notes])


def lines(result: Result) -> list[str]:
    return [
        _line(Match(result, ours, result.peers["flint"]), "" if algorithm == "auto" else algorithm)
        for algorithm, ours in result.ours.items()
    ]


def summary(results: list[Result]) -> list[str]:
    out = []
    for algorithm in results[0].ours:
        matches = [Match(result, result.ours[algorithm], result.peers["flint"]) for result in results]
        timed = [match for match in matches if match.speed is not None]
        losses = sorted((match for match in timed if match.is_loss), key=_speed)
        out += _listed(f"Losses, over {1000 * LOSS_SECONDS:.0f} ms and over {LOSS_FACTOR}x FLINT's time", losses)
        out += _listed("Our other time-outs", [m for m in timed if m.ours.status == "timeout" and not m.is_loss])
        by_product = [m for m in matches if m.problem.checked_by == "product" and m.ours.status == "ok"]
        out += _listed("Checked only by exact product, for want of FLINT's answer", by_product)
        out += [f"{algorithm}, FLINT's time over ours, as geometric means:", ""]
        out += [*_by_band(timed), "", *_by_set(timed), ""]
        out += _listed("Wrong or failed, and in no mean", [match for match in matches if match.speed is None])
    return out


def _speed(match: Match) -> float:
    assert match.speed is not None
    return match.speed


def _listed(title: str, matches: list[Match]) -> list[str]:
    return [f"{title}: {len(matches)}", *map(_line, matches), ""]


def _mean(matches: list[Match]) -> str:
    return times(geometric_mean(map(_speed, matches)) if matches else None)


def _table(titles: list[str], rows: list[list[object]]) -> list[str]:
    cells = [titles, ["---"] * len(titles), *(list(map(str, row)) for row in rows)]
    return [f"| {' | '.join(row)} |" for row in cells]


def _by_band(matches: list[Match]) -> list[str]:
    rows: list[list[object]] = []
    for band, includes in BANDS.items():
        if found := [match for match in matches if includes(match.problem)]:
            parts = [[match for match in found if match.problem.op == op] for op in ("factor", "gcd")]
            means = [f"{_mean(part)} on {len(part)}" if part else "-" for part in parts]
            rows.append([band, len(found), _mean(found), *means, sum(match.is_loss for match in found)])
    return _table(["kind", "problems", "speed", "factorizations", "gcds", "losses"], rows)


def _by_set(matches: list[Match]) -> list[str]:
    sets: dict[str, list[Match]] = {}
    for match in matches:
        sets.setdefault(match.problem.name.partition("/")[0], []).append(match)
    rows: list[list[object]] = [
        [f"`{name}`", len(found), _mean(found), times(min(map(_speed, found))), sum(m.is_loss for m in found)]
        for name, found in sorted(sets.items())
    ]
    return _table(["set", "problems", "speed", "worst", "losses"], rows)
