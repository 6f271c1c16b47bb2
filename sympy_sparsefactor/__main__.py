"""Run a script or a module with the backend enabled."""

from __future__ import annotations

import argparse
import atexit
import builtins
import os
import pkgutil
import runpy
import sys
from contextlib import AbstractContextManager
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from importlib.util import find_spec
from types import ModuleType

from . import enable, report
from ._workers import reach_workers


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m sympy_sparsefactor",
        usage="%(prog)s [--report] (script.py | -m module) [argument ...]",
        description=__doc__,
    )
    parser.add_argument(
        "--report", action="store_true", help="at the end, print what the backend did to standard error"
    )
    parser.add_argument("-m", dest="is_module", action="store_true", help="run a module, as python -m does")
    parser.add_argument("target", help="the script or module; the arguments after it are its own")
    own = int(arguments[:1] == ["--report"])
    own += 2 if arguments[own : own + 1] == ["-m"] else 1
    command = parser.parse_args(arguments[:own])
    if command.is_module:
        if not command.target or command.target[0] == "." or find_spec(command.target.partition(".")[0]) is None:
            parser.error(f"no such module: {command.target}")
    elif not os.path.exists(command.target):
        parser.error(f"no such file: {command.target}")
    enable()
    reach_workers()
    if command.report:
        # At exit, so that it follows a traceback, and counts the program's threads.
        atexit.register(_print_report, block := report(), block.__enter__())
    sys.argv = ["-m" if command.is_module else command.target, *arguments[own:]]
    # runpy's public functions would put our own __main__ back after the program's last line, while its threads and
    # atexit handlers still need theirs. multiprocessing knows the same module as __mp_main__.
    module = sys.modules["__main__"] = sys.modules["__mp_main__"] = ModuleType("__main__")
    vars(module)["__builtins__"] = builtins
    if sys.version_info < (3, 14):
        module.__annotations__ = {}
    if command.is_module:
        _run_module(command.target, sets_argv=True)
    else:
        _run_path(os.path.join(os.getcwd(), command.target), module)


def _print_report(block: AbstractContextManager[object], record: object) -> None:
    block.__exit__(None, None, None)
    print(record, file=sys.stderr)


def _run_module(name: str, sets_argv: bool) -> None:
    """Run a module inside `__main__`, by the function that the interpreter itself calls for -m."""
    runpy._run_module_as_main(name, sets_argv)  # type: ignore[attr-defined]


def _run_path(path: str, module: ModuleType) -> None:
    """Run a script, or a folder or zip file with a `__main__.py`, as `python path` does."""
    has_safe_path = sys.flags.isolated or getattr(sys.flags, "safe_path", False)
    if not has_safe_path:
        del sys.path[0]  # the working folder, from our own -m
    if pkgutil.get_importer(path) is not None:
        sys.path.insert(0, path)
        _run_module("__main__", sets_argv=False)
        return
    if not has_safe_path:
        sys.path.insert(0, os.path.dirname(os.path.realpath(path)))
    loader = (SourcelessFileLoader if path.endswith(".pyc") else SourceFileLoader)("__main__", path)
    vars(module).update(__file__=path, __cached__=None, __loader__=loader)
    # For source, get_code would leave a .pyc behind.
    is_source = isinstance(loader, SourceFileLoader)
    code = compile(loader.get_data(path), path, "exec", dont_inherit=True) if is_source else loader.get_code("__main__")
    assert code is not None
    exec(code, vars(module))


if __name__ == "__main__":
    main(sys.argv[1:])
