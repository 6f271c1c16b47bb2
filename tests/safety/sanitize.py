"""Builds a copy of the checkout with GCC's sanitizers, and runs the tests in it.

`address` is AddressSanitizer with UBSan, for all the tests. `thread` is ThreadSanitizer, for the threaded ones.
Other arguments go to pytest.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
COPIED = ["benchmarks", "c_kernels", "cffi_build", "docs", "examples", "sympy_sparsefactor", "tests"]


class Sanitizer(NamedTuple):
    flags: str
    library: str
    tests: list[str]
    quick_tests: list[str]


SANITIZERS = {
    "address": Sanitizer(
        "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fstrict-overflow",
        "libasan.so",
        [],
        [
            "tests/safety/test_allocations.py",
            "tests/safety/test_instruction_sets.py",
            "tests/polynomials/small",
            "tests/text/test_parser.py",
            "tests/kernels/test_text.py",
            "-k",
            "not (mtshl or projective)",
        ],
    ),
    "thread": Sanitizer(
        "-fsanitize=thread", "libtsan.so", ["-m", "threaded"], ["tests/safety/test_threads.py", "-m", "threaded"]
    ),
}

SETTINGS = {
    # The interpreter never frees some memory. The tests count the kernels' own blocks instead.
    "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=2:quarantine_size_mb=16",
    "UBSAN_OPTIONS": "print_stacktrace=1",
    "TSAN_OPTIONS": "halt_on_error=1:allocator_may_return_null=1",
    "OPENBLAS_NUM_THREADS": "1",
}


def built_copy(name):
    copy = ROOT / "build" / f"sanitize-{name}"
    shutil.rmtree(copy, ignore_errors=True)
    for folder in COPIED:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    for file in filter(Path.is_file, ROOT.iterdir()):
        shutil.copy(file, copy)
    flags = f"-Og -g1 -fno-omit-frame-pointer {SANITIZERS[name].flags}"
    command = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    subprocess.run(command, cwd=copy, env=os.environ | {"SPARSEFACTOR_CFLAGS": flags}, check=True)
    return copy


def run(name, quick, pytest_arguments):
    sanitizer, copy = SANITIZERS[name], built_copy(name)
    # The interpreter is not built with the sanitizer, so it has to be given its runtime.
    library = subprocess.check_output(["gcc", f"-print-file-name={sanitizer.library}"], text=True).strip()
    tests = sanitizer.quick_tests if quick else sanitizer.tests
    command = [sys.executable, "-m", "pytest", "-q", "--capture=sys", *tests, *pytest_arguments]
    return subprocess.call(command, cwd=copy, env=os.environ | SETTINGS | {"LD_PRELOAD": library})


def main():
    parser = argparse.ArgumentParser("python tests/safety/sanitize.py", description=__doc__, allow_abbrev=False)
    parser.add_argument("--only", choices=list(SANITIZERS), help="(default: one after the other)")
    parser.add_argument("--quick", action="store_true", help="only a small part of the tests")
    arguments, rest = parser.parse_known_args()
    return max(abs(run(name, arguments.quick, rest)) for name in ([arguments.only] if arguments.only else SANITIZERS))


if __name__ == "__main__":
    sys.exit(main())
