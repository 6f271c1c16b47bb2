"""A child process that serves one call after another, and is replaced when a call ends it."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from ..memory import limit_memory

Result = TypeVar("Result")


class CallFailed(Exception):
    """The call raised an exception, or its process died."""


class Worker:
    def __init__(self) -> None:
        self._child: tuple[BaseProcess, Connection] | None = None

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """`function(*arguments)` in the child. Raises TimeoutError if SIGALRM ends it, and else CallFailed."""
        process, pipe = self._child = self._child or _start()
        try:
            pipe.send((function, arguments))
            error, result = pipe.recv()
        except (EOFError, ConnectionError):
            process.join()
            self.close()
            if process.exitcode == -signal.SIGALRM:
                raise TimeoutError from None
            raise CallFailed(f"the process ended with code {process.exitcode}") from None
        if error:
            raise CallFailed(error)
        return result

    def close(self) -> None:
        if self._child:
            (process, pipe), self._child = self._child, None
            process.kill()
            process.join()
            pipe.close()


def _start() -> tuple[BaseProcess, Connection]:
    # The server imports everything once, so that a replacement costs only a fork.
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([f"{__package__}.contestants", __name__])
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    return process, ours


def _serve(parent: Connection) -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    limit_memory()
    while True:
        try:
            function, arguments = parent.recv()
        except EOFError:
            return
        try:
            parent.send(("", function(*arguments)))
        except Exception as error:
            parent.send((f"{type(error).__name__}: {error}", None))
