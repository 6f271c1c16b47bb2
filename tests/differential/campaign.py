"""Running cases between the backend's process and the oracle's, and keeping the score."""

import pickle
from collections import Counter, defaultdict
from contextlib import suppress
from operator import add

from .memory import MEASURES, footprint
from .workers import Failure, Worker

FAULTS = ("wrong", "exception", "crash", "hang", "bad case")
OUTCOMES = ("agreed", *FAULTS, "oracle crash", "oracle hang")

_case = None  # in the oracle's process, the generator that waits for an answer


def _pose(kind, seed):
    global _case
    _case = kind(seed)
    return pickle.dumps(next(_case))


def _solve(call):
    return pickle.dumps(pickle.loads(call)())


def _judge(answer):
    with suppress(StopIteration):
        _case.send(pickle.loads(answer))


class Campaign:
    def __init__(self, limit, oracle_limit, cases_per_sample=500):
        self.backend, self.oracle = Worker(limit), Worker(oracle_limit)
        self.cases_per_sample = cases_per_sample
        self.counts, self.seconds, self.slowest = defaultdict(Counter), Counter(), {}
        self.cases, self.memory, self.modules = 0, [], set()

    def run(self, kind, seed):
        name, before = kind.__name__, self.backend.seconds
        try:
            answer = self.backend(_solve, self._ask_oracle(_pose, kind, seed))
            self._ask_oracle(_judge, answer)
            outcome = "agreed"
        except Failure as failure:
            outcome = failure.outcome
            print(f"{outcome}: python -m tests.differential {name} --seed {seed} --count 1", flush=True)
            if outcome in FAULTS:
                print(failure.details, flush=True)
        seconds = self.backend.seconds - before
        self.counts[name][outcome] += 1
        self.seconds[name] += seconds
        self.slowest[name] = max(self.slowest.get(name, (0, seed)), (seconds, seed))
        self.cases += 1
        if self.cases % self.cases_per_sample == 0:
            self._sample_memory()

    def _sample_memory(self):
        """A module that is loaded late is no leak, so the earlier samples rise by what came with it."""
        sample, modules = self.backend(footprint)
        if self.memory and (late := modules - self.modules):
            rises = [new - old for new, old in zip(sample, self.memory[-1])]
            self.memory = [tuple(map(add, earlier, rises)) for earlier in self.memory]
            print(
                f"after {self.cases} cases, {min(late)} and {len(late) - 1} more modules came with {rises}", flush=True
            )
        self.memory.append(sample)
        self.modules |= modules

    def _ask_oracle(self, function, *args):
        try:
            return self.oracle(function, *args)
        except Failure as failure:
            if failure.outcome in ("crash", "hang"):
                raise Failure(f"oracle {failure.outcome}") from None
            is_verdict = function is _judge and failure.outcome == "wrong"
            raise Failure("wrong" if is_verdict else "bad case", failure.details) from None

    def _memory_is_steady(self):
        """Print how far each measure's floor rose from the second quarter of the run to the last. Caches fill first."""
        quarter = len(self.memory) // 4
        if not quarter:
            print("memory: too few cases to tell")
            return True
        steady = True
        for (name, allowed), samples in zip(MEASURES.items(), zip(*self.memory)):
            floors = [min(samples[k * quarter : (k + 1) * quarter]) for k in range(4)]
            grows = floors[3] - floors[1] > allowed
            verdict = "GROWTH, which the same arguments reproduce" if grows else "steady"
            print(f"{name}, least in each quarter: {', '.join(f'{floor:,}' for floor in floors)}: {verdict}")
            steady &= not grows
        return steady

    def finish(self):
        """Print the counts by kind, and tell whether the run was clean."""
        self.backend.close()
        self.oracle.close()
        total = sum(self.counts.values(), Counter())
        print(f"{'kind':18}" + "".join(f" {outcome:>6}" for outcome in OUTCOMES) + "  CPU s  slowest")
        for name, counts in [*self.counts.items(), ("all", total)]:
            cells = "".join(f" {counts[outcome]:{max(6, len(outcome))}}" for outcome in OUTCOMES)
            slowest = "  {:.2f} s, seed {}".format(*self.slowest[name]) if name in self.slowest else ""
            print(f"{name:18}{cells} {self.seconds.get(name, self.backend.seconds):6.1f}{slowest}")
        print(f"the oracles took {self.oracle.seconds:.1f} s")
        return self._memory_is_steady() and total["agreed"] > 0 and not any(total[fault] for fault in FAULTS)
