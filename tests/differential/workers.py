"""A process that runs calls under a limit of CPU time, and is replaced when it dies."""

import multiprocessing
import signal
import time
import traceback
from contextlib import suppress

# A process that is blocked uses no CPU time, so the clock is watched too, loosely enough for a busy machine.
CLOCK_SLACK = 10


class Failure(Exception):
    def __init__(self, outcome, details=""):
        super().__init__(outcome, details)
        self.outcome, self.details = outcome, details


class Worker:
    def __init__(self, limit):
        self.limit, self.seconds, self._process = limit, 0.0, None

    def __call__(self, function, *args):
        """The function's value, or a Failure: "wrong" for a failed assertion, "exception", "crash" or "hang"."""
        if self._process is None:
            self._start()
        self._pipe.send((function, args))
        if not self._pipe.poll(CLOCK_SLACK * self.limit):
            self.close()
            raise Failure("hang", "blocked")
        try:
            value, seconds = self._pipe.recv()
        except (EOFError, ConnectionError):
            self._process.join()
            code = self._process.exitcode
            self.close()
            if code == -signal.SIGPROF:
                self.seconds += self.limit
                raise Failure("hang", f"over {self.limit} s of CPU time") from None
            raise Failure("crash", f"exit code {code}") from None
        self.seconds += seconds
        if isinstance(value, Failure):
            raise value
        return value

    def _start(self):
        context = multiprocessing.get_context("fork")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(other_end, self._pipe, self.limit), daemon=True)
        self._process.start()
        other_end.close()

    def close(self):
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None


def _serve(pipe, parents_end, limit):
    parents_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError):
        while True:
            function, args = pipe.recv()
            start = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, limit)  # unhandled, so it also ends a loop in C
            try:
                value = function(*args)
            except Exception as error:
                value = Failure("wrong" if isinstance(error, AssertionError) else "exception", traceback.format_exc())
            signal.setitimer(signal.ITIMER_PROF, 0)
            pipe.send((value, time.process_time() - start))
