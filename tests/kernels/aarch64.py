"""Cross-compiles the kernels for aarch64 and runs their checks under emulation: python tests/kernels/aarch64.py

It needs Debian's gcc-aarch64-linux-gnu and qemu-user.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

KERNELS = Path(__file__).parents[2] / "c_kernels"
COMPILER, EMULATOR = "aarch64-linux-gnu-gcc", "qemu-aarch64"
FLAGS = ["-std=c11", "-O3", "-ffp-contract=off", "-pthread", "-static", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def main():
    for tool in COMPILER, EMULATOR:
        if not shutil.which(tool):
            return f"{tool} is not installed"
    sources = [Path(__file__).with_suffix(".c"), *sorted(KERNELS.rglob("*.c"))]
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/checks"
        failure = subprocess.call([COMPILER, *FLAGS, f"-I{KERNELS}", *sources, "-lm", "-o", program])
        return failure or subprocess.call([EMULATOR, program])


if __name__ == "__main__":
    sys.exit(main())
