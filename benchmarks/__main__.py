"""Times the problems beside python-flint and stock SymPy, and checks every answer."""

from __future__ import annotations

import argparse
import json
import os
import sys
from dataclasses import asdict
from pathlib import Path

from sympy_sparsefactor._options import ALGORITHMS

from . import problems, report
from .measure import Job, Measurement, measure
from .suites import SUITES, Row

PEERS = list(dict.fromkeys(peer for suite in SUITES.values() for peer in suite.peers))
# Whatever its cap, a peer may take this many times as long as we do.
LEAST_PEER_PATIENCE = 3


def parse(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", default=["*"], help="names of problems, or patterns such as 'toeplitz-*' (default: all)")
    add("--skip", nargs="+", default=[], metavar="PATTERN", help="problems to leave out")
    add("--suites", nargs="+", choices=list(SUITES), default=list(SUITES), help="(default: all)")
    add("--algorithms", nargs="+", choices=ALGORITHMS, default=["auto"], help="(default: auto)")
    add("--peers", nargs="*", choices=PEERS, default=PEERS, help="(default: all; give none to time only ours)")
    add("--threads", type=int, default=1, help="ours; the peers always have one (default: 1)")
    add("--seed", type=int, default=0, help="of the random problems and of our random choices (default: 0)")
    add("--cap", type=float, default=100, metavar="SECONDS", help="for each run (default: 100)")
    add(
        "--peer-cap",
        type=float,
        metavar="SECONDS",
        help="for each run of a peer, but at least 3x our time (default: --cap)",
    )
    add("--reuse-peers", action="store_true", help="take the peers' times from earlier runs where there are any")
    add("--json", type=Path, metavar="FILE", help="write the measurements")
    add("--plot", type=Path, metavar="FILE", help="draw the times, with matplotlib")
    add("--list", action="store_true", help="only list the problems")
    add("--build", action="store_true", help=f"only build the problems, which are kept in {problems.CACHE}")
    arguments = parser.parse_args(argv)
    for pattern in arguments.patterns:
        if not any(problems.matching(SUITES[suite].names, [pattern]) for suite in arguments.suites):
            parser.error(f"no problem matches {pattern!r}; --list shows them")
    return arguments


def measure_peer(suite: str, name: str, peer: str, ours: float, arguments: argparse.Namespace) -> Measurement:
    record = problems.path_of(name, arguments.seed, f"{peer}.json")
    if arguments.reuse_peers and record.exists():
        return Measurement(**json.loads(record.read_text()))
    cap = max(arguments.peer_cap or arguments.cap, LEAST_PEER_PATIENCE * ours)
    result = measure(Job(SUITES[suite].peers[peer], name, arguments.seed, cap))
    if result.status in ("ok", "timeout"):
        problems.write(record, json.dumps(asdict(result)).encode())
    return result


def run(suite: str, name: str, arguments: argparse.Namespace) -> Row:
    problem = problems.load(name, arguments.seed)
    size = sum(f.exponent_words.nbytes + f.limbs.nbytes for f in [*problem.inputs, *problem.answer[1]])
    row = Row(suite, name, max(map(len, problem.inputs)), problem.inputs[0].modulus, size)
    for algorithm in arguments.algorithms:
        settings = {"algorithm": algorithm, "threads": arguments.threads}
        row.ours[algorithm] = measure(Job(SUITES[suite].ours, name, arguments.seed, arguments.cap, settings))
    for peer in SUITES[suite].peers:
        if peer in arguments.peers and (peer != "yardstick" or len(problem.parts) > 1):
            row.peers[peer] = measure_peer(
                suite, name, peer, min(ours.seconds for ours in row.ours.values()), arguments
            )
    return row


def main(argv: list[str] | None = None) -> int:
    """Fails if any answer is wrong, or if the default algorithm gives none. A named one may not apply."""
    arguments = parse(argv)
    chosen = {
        suite: names
        for suite in arguments.suites
        if (names := problems.matching(SUITES[suite].names, arguments.patterns, arguments.skip))
    }
    if arguments.list or arguments.build:
        for name in dict.fromkeys(name for names in chosen.values() for name in names):
            print(name, flush=True)
            if arguments.build:
                problems.load(name, arguments.seed)
        return 0
    if arguments.reuse_peers:
        print("The peers' times may come from earlier runs.")
    rows: list[Row] = []
    for suite, names in chosen.items():
        print(report.heading(suite))
        for name in names:
            rows.append(run(suite, name, arguments))
            print(*report.lines(rows[-1]), sep="\n", flush=True)
            if arguments.json:
                results = {"arguments": vars(arguments), "rows": [asdict(row) for row in rows]}
                arguments.json.write_text(json.dumps(results, indent=1, default=str))
        print("", *report.summary(rows[-len(names) :]), sep="\n")
    if arguments.plot:
        from . import plot

        plot.save(rows, arguments.plot)
    wrong = any(result.status == "wrong" for row in rows for result in (row.ours | row.peers).values())
    return wrong or any(row.ours["auto"].status != "ok" for row in rows if "auto" in row.ours)


if __name__ == "__main__":
    # For the children: stock SymPy would otherwise use python-flint, and NumPy would start threads.
    os.environ.setdefault("SYMPY_GROUND_TYPES", "gmpy")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(main())
