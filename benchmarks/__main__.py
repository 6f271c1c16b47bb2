"""Times the problems beside python-flint and stock SymPy, and checks every answer."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from sympy_sparsefactor._shared.options import ALGORITHMS

from . import problems, report
from .corpus import entries as corpus_entries
from .corpus import report as corpus_report
from .corpus import suite as corpus_suite
from .corpus.entries import CORPORA
from .measure import Job, Measurement, measure
from .suites import SUITES, Row

PEERS = list(dict.fromkeys(peer for suite in SUITES.values() for peer in suite.peers))
# Whatever its cap, a peer may take this many times as long as we do.
LEAST_PEER_CAP_RATIO = 3
CAP_SECONDS = 100.0


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", default=["*"], help="names, or patterns such as 'toeplitz-*' or 'wang/*' (default: all)")
    add("--skip", nargs="+", default=[], metavar="PATTERN", help="problems to leave out")
    add("--suites", nargs="+", choices=[*SUITES, *CORPORA], default=[*SUITES, *CORPORA], help="(default: all)")
    add(
        "--data",
        type=Path,
        default=corpus_entries.DEFAULT_FOLDER,
        metavar="PATH",
        help="a corpus file, or the folder of both (default: ../shared/data beside the checkout)",
    )
    add("--least-terms", type=int, default=0, metavar="N", help="leave out the corpus's smaller problems")
    add("--most-terms", type=int, default=sys.maxsize, metavar="N", help="leave out the corpus's larger problems")
    add("--algorithms", nargs="+", choices=ALGORITHMS, default=["auto"], help="(default: auto)")
    add("--peers", nargs="*", choices=PEERS, default=PEERS, help="(default: all; give none to time only ours)")
    add("--threads", type=int, default=1, help="ours; the peers always have one (default: 1)")
    add("--seed", type=int, default=0, help="of the random problems and of our random choices (default: 0)")
    add("--cap", type=float, metavar="SECONDS", help="for each run (default: 100, and 4 in the corpus)")
    add(
        "--peer-cap",
        type=float,
        metavar="SECONDS",
        help="for each run of a peer, but outside the corpus at least 3x our time (default: --cap)",
    )
    add("--reuse-peers", action="store_true", help="take the peers' times from earlier runs where there are any")
    add("--json", type=Path, metavar="FILE", help="write the measurements")
    add("--plot", type=Path, metavar="FILE", help="draw the times of all but the corpus, with matplotlib")
    add("--list", action="store_true", help="only list the problems")
    add("--build", action="store_true", help=f"only build the problems, which are kept in {problems.CACHE}")
    return parser


def choose(
    parser: argparse.ArgumentParser, arguments: argparse.Namespace
) -> tuple[dict[str, list[str]], list[corpus_entries.Entry]]:
    """The names of the problems to run in each suite, and the entries to run in the corpus."""
    names = {suite: SUITES[suite].names for suite in arguments.suites if suite not in CORPORA}
    corpora = [suite for suite in CORPORA if suite in arguments.suites][: 1 if arguments.data.is_file() else None]
    read = {suite: corpus_entries.read(arguments.data, suite) for suite in corpora}
    for suite in [suite for suite in read if read[suite] is None]:
        print(f"The corpus is skipped: there is no {CORPORA[suite]} at {arguments.data}; see --data.")
    entries = [entry for found in read.values() for entry in found or []]
    corpus_names = [entry.name for entry in entries]
    for pattern in arguments.patterns:
        may_be_absent = None in read.values() and ("/" in pattern or not names)
        if not (may_be_absent or any(problems.matching(some, [pattern]) for some in [*names.values(), corpus_names])):
            parser.error(f"no problem matches {pattern!r}; --list shows them")
    chosen = {suite: problems.matching(some, arguments.patterns, arguments.skip) for suite, some in names.items()}
    wanted = set(problems.matching(corpus_names, arguments.patterns, arguments.skip))
    sizes = range(arguments.least_terms, arguments.most_terms + 1)
    return (
        {suite: some for suite, some in chosen.items() if some},
        [entry for entry in entries if entry.name in wanted and entry.terms in sizes],
    )


def measure_peer(suite: str, name: str, peer: str, ours: float, arguments: argparse.Namespace) -> Measurement:
    record = problems.path_of(name, arguments.seed, f"{peer}.json")
    if arguments.reuse_peers and record.exists():
        return Measurement(**json.loads(record.read_text()))
    cap = max(arguments.peer_cap or arguments.cap or CAP_SECONDS, LEAST_PEER_CAP_RATIO * ours)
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
        row.ours[algorithm] = measure(
            Job(SUITES[suite].ours, name, arguments.seed, arguments.cap or CAP_SECONDS, settings)
        )
    for peer in SUITES[suite].peers:
        if peer in arguments.peers and (peer != "yardstick" or len(problem.parts) > 1):
            row.peers[peer] = measure_peer(
                suite, name, peer, min(ours.seconds for ours in row.ours.values()), arguments
            )
    return row


def write_json(rows: Sequence[Row | corpus_suite.Result], arguments: argparse.Namespace) -> None:
    if arguments.json:
        results = {"arguments": vars(arguments), "rows": [asdict(row) for row in rows]}
        arguments.json.write_text(json.dumps(results, indent=1, default=str))


def has_failed(row: Row | corpus_suite.Result) -> bool:
    """Whether an answer is wrong, or the default algorithm gave none. A named one may not apply."""
    if any(result.status == "wrong" for result in (row.ours | row.peers).values()):
        return True
    if row.suite in CORPORA:
        # A time-out is only a loss there. FLINT's failure would leave the problem out of the means.
        return any(
            result.status == "failed" for name, result in (row.ours | row.peers).items() if name in ("auto", "flint")
        )
    return "auto" in row.ours and row.ours["auto"].status != "ok"


def main(argv: list[str] | None = None) -> int:
    parser = make_parser()
    arguments = parser.parse_args(argv)
    chosen, entries = choose(parser, arguments)
    if arguments.list or arguments.build:
        for name in dict.fromkeys(name for names in chosen.values() for name in names):
            print(name, flush=True)
            if arguments.build:
                problems.load(name, arguments.seed)
        for entry in entries:
            print(entry.name, flush=True)
            if arguments.build:
                corpus_entries.inputs_of(entry)
        return 0
    if arguments.reuse_peers:
        print("The peers' times may come from earlier runs.")
    rows: list[Row] = []
    for suite, names in chosen.items():
        print(report.heading(suite))
        for name in names:
            rows.append(run(suite, name, arguments))
            print(*report.lines(rows[-1]), sep="\n", flush=True)
            write_json(rows, arguments)
        print("", *report.summary(rows[-len(names) :]), sep="\n")
    results: list[corpus_suite.Result] = []
    if entries:
        print(corpus_report.HEADING)
        try:
            for result in corpus_suite.run(entries, arguments):
                results.append(result)
                print(*corpus_report.lines(result), sep="\n", flush=True)
        finally:
            write_json([*rows, *results], arguments)
        for suite in dict.fromkeys(result.suite for result in results):
            print("", suite, *corpus_report.summary([each for each in results if each.suite == suite]), sep="\n")
    if arguments.plot and rows:
        from . import plot

        plot.save(rows, arguments.plot)
    return any(map(has_failed, rows)) or any(map(has_failed, results))


if __name__ == "__main__":
    # For the children: stock SymPy would otherwise use python-flint, and NumPy would start threads.
    os.environ.setdefault("SYMPY_GROUND_TYPES", "gmpy")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(main())
