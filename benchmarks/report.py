"""The results as text."""

from __future__ import annotations

from statistics import geometric_mean

from .measure import Measurement
from .suites import SUITES, Row

# Against these the ratio is our time over theirs, a cost. Against the others it is theirs over ours, a speed-up.
FLOORS = ("yardstick", "walk")
GROWTH_PAIR = ("monic-9-7-20000-20", "monic-9-7-160000-20")


def ratio(row: Row, algorithm: str, peer: str) -> float | None:
    """A time-out counts as its cap."""
    ours, theirs = row.ours[algorithm], row.peers.get(peer)
    if theirs is None or not {ours.status, theirs.status} <= {"ok", "timeout"}:
        return None
    return ours.seconds / theirs.seconds if peer in FLOORS else theirs.seconds / ours.seconds


def _ratio_name(peer: str) -> str:
    return f"ours/{peer}" if peer in FLOORS else f"{peer}/ours"


def times(value: float | None) -> str:
    return "-" if value is None else f"{value:,.0f}x" if value >= 100 else f"{value:.3g}x"


def _duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 0.9995 else (1e3, "ms") if seconds >= 0.9995e-3 else (1e6, "us")
    value = scale * seconds
    return f"{value:.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def outcome(measurement: Measurement | None) -> str:
    if measurement is None:
        return "-"
    shown = {"ok": _duration(measurement.seconds), "timeout": f">{_duration(measurement.seconds)}"}
    return shown.get(measurement.status, measurement.status.upper())


def _line(name: str, cells: list[str], notes: str) -> str:
    columns = "".join(cell.rjust(11 if i < 5 else 16) for i, cell in enumerate(cells))
    return f"{name:<34}{columns}  {notes}".rstrip()


def heading(suite: str) -> str:
    peers = [title for peer in SUITES[suite].peers for title in (peer, _ratio_name(peer))]
    return "\n" + _line(suite, ["terms", "algorithm", "ours", "peak MB", "packed MB", *peers], "our phases")


def lines(row: Row) -> list[str]:
    out = []
    for algorithm, ours in row.ours.items():
        peak = f"{ours.peak_bytes / 1e6:.1f}" if ours.status == "ok" else "-"
        cells = [f"{row.terms:,}", algorithm, outcome(ours), peak, f"{row.packed_bytes / 1e6:.1f}"]
        for peer in SUITES[row.suite].peers:
            cells += [outcome(row.peers.get(peer)), times(ratio(row, algorithm, peer))]
        total = sum(ours.phases.values())
        phases = sorted(ours.phases.items(), key=lambda item: -item[1])
        notes = ", ".join(f"{phase} {seconds / total:.0%}" for phase, seconds in phases if seconds >= 0.02 * total)
        out.append(_line(row.name, cells, ours.error or notes))
    return out + [f"    {peer}: {theirs.error}" for peer, theirs in row.peers.items() if theirs.error]


def summary(rows: list[Row]) -> list[str]:
    """For the rows of one suite: the geometric means with their worst cases, and the worst use of memory."""
    out = []
    for algorithm in rows[0].ours:
        for mean in SUITES[rows[0].suite].means:
            found = {r.name: ratio(r, algorithm, mean.peer) for r in rows if mean.includes(r) and mean.peer in r.peers}
            ratios = {name: value for name, value in found.items() if value is not None}
            if ratios:
                worst = (max if mean.peer in FLOORS else min)(ratios, key=ratios.__getitem__)
                out.append(
                    f"{algorithm}, {_ratio_name(mean.peer)} ({mean.description}): geometric mean "
                    f"{times(geometric_mean(ratios.values()))} on {len(ratios)} of {len(found)} problems, "
                    f"worst {times(ratios[worst])} on {worst}"
                )
        excess = {r.name: r.ours[algorithm].peak_bytes - 4 * r.packed_bytes for r in rows}
        worst = max(excess, key=excess.__getitem__)
        if excess[worst] > 0:
            out.append(
                f"{algorithm}, peak memory above 4x the packed data: at most {excess[worst] / 1e6:.1f} MB, on {worst}"
            )
    return out + _growth(rows)


def _growth(rows: list[Row]) -> list[str]:
    pair = [row for row in rows if row.name in GROWTH_PAIR and "auto" in row.ours]
    if len(pair) < 2:
        return []
    small, large = pair
    slower = times(large.ours["auto"].seconds / small.ours["auto"].seconds)
    return [f"auto, from {small.name} to {large.name}: {times(large.terms / small.terms)} the terms, {slower} the time"]
