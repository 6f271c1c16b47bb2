"""The shell command `sparsefactor`, which factors or cancels every expression in a file."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from time import perf_counter

from ._polynomials.packed.exchange import read_modulus
from ._rewriting import Job, Rewriter
from ._shared.options import options, thread_count
from ._shared.progress import stage
from ._text.dialects import DIALECTS

_EXAMPLES = """examples:
  sparsefactor factor table.m -o factored.m
  sparsefactor factor --collect GLI table.m        treat the coefficient of each GLI[...] on its own
  sparsefactor cancel --from singular --to maple result.txt
  echo "x^4 + 1" | sparsefactor factor --modulus 17
"""
# Other processes are started once the work has taken this long, if as much again remains for each.
_SECONDS_ALONE = 0.25
_TASKS_PER_WORKER = 16
_INTERRUPTED = 130

_rewriter: Rewriter | None = None  # of the running job, which a forked worker inherits


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    command = _parser().parse_intermixed_args(arguments)
    place = "<stdin>" if command.file == "-" else command.file
    if command.file == "-" and sys.stdin is None:
        return _failed(place, "standard input is closed; name a file")
    if command.output in (None, "-") and sys.stdout is None:
        return _failed(place, "standard output is closed; name a file with -o")
    try:
        data = sys.stdin.buffer.read() if command.file == "-" else Path(command.file).read_bytes()
        text = data.decode()
        job = Job(
            text, command.action == "factor", command.source, command.target, tuple(command.collect), command.modulus
        )
        with options(threads=command.threads):
            result = rewritten(job, sys.stderr is not None and sys.stderr.isatty()).encode()
        _write(result, command.output)
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        return _failed(error.filename or command.output or place, error.strerror or str(error))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        return _failed(place, f"line {line}: the text is not in UTF-8; save it in that encoding")
    except (ValueError, ArithmeticError, RuntimeError, MemoryError) as error:
        return _failed(
            place,
            "a worker has died, perhaps for lack of memory"
            if isinstance(error, BrokenExecutor)
            else str(error) or "out of memory",
        )
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "sparsefactor",
        description="Factor or cancel every expression in a file, and keep the file's structure and dialect.",
        epilog=f"dialects:\n  {', '.join(DIALECTS)}\n\n{_EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("action", choices=["factor", "cancel"], help="write irreducible factors, or one fraction in lowest terms")
    add("file", metavar="FILE", nargs="?", default="-", help="by default standard input")
    add("-o", dest="output", metavar="OUT", help="by default standard output; it may be FILE itself")
    dialect = {"metavar": "DIALECT", "choices": list(DIALECTS), "type": str.lower}
    add("--from", dest="source", help="settles text that has two readings", **dialect)  # type: ignore[arg-type]
    add("--to", dest="target", help="translate the file, without its comments", **dialect)  # type: ignore[arg-type]
    add(
        "--collect",
        metavar="NAME",
        action="append",
        default=[],
        help="keep apart each call of NAME, or that variable; may be repeated",
    )
    add("--modulus", metavar="P", type=_prime, default=0, help="work modulo this prime")
    add("--threads", metavar="N", type=_count, help="the most cores to use; by default all")
    return parser


def _prime(text: str) -> int:
    try:
        return read_modulus(int(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is no prime") from None


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is no positive integer")
    return int(text)


def _failed(place: object, cause: str) -> int:
    cause = re.sub(r'dialect="(\w+)"', r"--from \1", cause)
    print(f"sparsefactor: {place}: {cause}", file=sys.stderr)
    return 1


def rewritten(job: Job, shows_progress: bool = False) -> str:
    """Return the text of a job with every expression factored or cancelled."""
    global _rewriter
    _rewriter = rewriter = Rewriter(job)
    results: list[str] = []
    try:
        with ExitStack() as stack:
            with options(progress=shows_progress):
                advance = stack.enter_context(stage("rewriting", "expressions", len(rewriter)))
            for batch in _results(rewriter, stack):
                results += batch
                advance(len(batch))
    finally:
        _rewriter = None
    return rewriter.assembled(results)


def _results(rewriter: Rewriter, stack: ExitStack) -> Iterator[list[str]]:
    """Yield the new expressions in order. Kernels share a large one among threads, and processes share many."""
    count, cores, start = len(rewriter), thread_count(), perf_counter()
    for done in range(count):
        seconds = perf_counter() - start
        if (
            cores > 1
            and seconds > _SECONDS_ALONE
            and count - done > 1
            and seconds * (count - done) > 2 * _SECONDS_ALONE * done
        ):
            break
        yield [rewriter.expression(done)]
    else:
        return
    workers = min(cores, count - done)
    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(rewriter.job,))
    stack.callback(_stop, pool)
    step = -(-(count - done) // (_TASKS_PER_WORKER * workers))
    spans = [range(first, min(first + step, count)) for first in range(done, count, step)]
    yield from pool.map(_work, spans, [cores // workers] * len(spans))


def _stop(pool: ProcessPoolExecutor) -> None:
    """End the workers at once, since after an error some may be deep in an expression."""
    workers = list(pool._processes.values())
    pool.shutdown(wait=False, cancel_futures=True)
    for worker in workers:
        worker.terminate()


def _start_worker(job: Job) -> None:
    global _rewriter
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command itself answers Ctrl-C
    _rewriter = _rewriter or Rewriter(job)


def _work(span: range, threads: int) -> list[str]:
    assert _rewriter is not None
    with options(threads=threads):
        return list(map(_rewriter.expression, span))


def _write(result: bytes, output: str | None) -> None:
    """A file is replaced in one step, so that a failure leaves it as it was."""
    if output in (None, "-"):
        sys.stdout.buffer.write(result)
        sys.stdout.buffer.flush()
        return
    if (path := Path(output)).exists() and not path.is_file():  # a device or a pipe
        path.write_bytes(result)
        return
    path = path.resolve()
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".sparsefactor-") as folder:
            (draft := Path(folder, path.name)).write_bytes(result)
            with suppress(FileNotFoundError):
                shutil.copymode(path, draft)
            draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, output) from None
