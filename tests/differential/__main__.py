"""Compare the backend with python-flint and stock SymPy on seeded random cases. Exits with 1 on any fault of ours."""

import argparse
import itertools
import sys
import time
from contextlib import suppress

from . import fields, planted, small, sparse, symbolic, unexpanded
from .campaign import Campaign

# Each kind, and the rounds between its cases in a timed run, so that the slow kinds leave time for the others.
PERIODS = small.KINDS | sparse.KINDS | planted.KINDS | symbolic.KINDS | unexpanded.KINDS | fields.KINDS
KINDS = {kind.__name__: kind for kind in PERIODS}


def main(argv=None):
    parser = argparse.ArgumentParser("python -m tests.differential", description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"by default all of: {', '.join(KINDS)}")
    length = parser.add_mutually_exclusive_group()
    length.add_argument("--minutes", type=float, default=1, help="how long to run (default: 1)")
    length.add_argument("--count", type=int, help="run this many cases of each kind instead")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--limit", type=float, default=60, help="CPU seconds after which the backend counts as hung")
    parser.add_argument("--oracle-limit", type=float, default=10, help="the same for an oracle")
    args = parser.parse_args(argv)
    if unknown := [name for name in args.kinds if name not in KINDS]:
        parser.error(f"unknown kind {unknown[0]!r}; choose from {', '.join(KINDS)}")
    kinds = [KINDS[name] for name in args.kinds or KINDS]
    if args.count is None:
        end = time.monotonic() + 60 * args.minutes
        endless = ((kind, n // PERIODS[kind]) for n in itertools.count() for kind in kinds if n % PERIODS[kind] == 0)
        schedule = itertools.takewhile(lambda _: time.monotonic() < end, endless)
    else:
        schedule = ((kind, n) for n in range(args.count) for kind in kinds)
    campaign = Campaign(args.limit, args.oracle_limit)
    with suppress(KeyboardInterrupt):
        for kind, number in schedule:
            campaign.run(kind, args.seed + number)
    return 0 if campaign.finish() else 1


if __name__ == "__main__":
    sys.exit(main())
