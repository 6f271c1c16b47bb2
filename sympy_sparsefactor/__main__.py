"""Run a script or a module with the backend enabled."""

from __future__ import annotations

import argparse
import os
import runpy
import sys
from importlib.util import find_spec

from . import enable


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m sympy_sparsefactor",
        usage="%(prog)s (script.py | -m module) [argument ...]",
        description=__doc__,
    )
    parser.add_argument("-m", dest="is_module", action="store_true", help="run a module, as python -m does")
    parser.add_argument("target", help="the script or module; the arguments after it are its own")
    own = 2 if arguments[:1] == ["-m"] else 1
    command = parser.parse_args(arguments[:own])
    if command.is_module:
        if not command.target or command.target[0] == "." or find_spec(command.target.partition(".")[0]) is None:
            parser.error(f"no such module: {command.target}")
    elif not os.path.exists(command.target):
        parser.error(f"no such file: {command.target}")
    enable()
    sys.argv = [command.target, *arguments[own:]]
    if command.is_module:
        runpy.run_module(command.target, run_name="__main__", alter_sys=True)
        return
    if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
        sys.path[0] = os.path.dirname(os.path.realpath(command.target))
    runpy.run_path(command.target, run_name="__main__")


if __name__ == "__main__":
    main(sys.argv[1:])
