"""Times short scripts from the start of Python to its end, on stock SymPy and with `enable()`."""

from __future__ import annotations

import subprocess
import sys
from statistics import median
from time import perf_counter

RUNS = 21
START = "import sympy\n{}\nx, y = sympy.symbols('x y')\n"
SCRIPTS = {
    "factor(x**3 - y**3)": "sympy.factor(x**3 - y**3)",
    "the same, and then load everything": "sympy.factor(x**3 - y**3)\n"
    "if 'sf' in dir(): import numpy, sympy_sparsefactor._algorithms.factoring.factor",
}


def seconds(script: str, is_enabled: bool) -> float:
    code = START.format("import sympy_sparsefactor as sf; sf.enable()" * is_enabled) + script
    start = perf_counter()
    subprocess.run([sys.executable, "-c", code], check=True)
    return perf_counter() - start


if __name__ == "__main__":
    for name, script in SCRIPTS.items():
        stock, ours = zip(*[(seconds(script, False), seconds(script, True)) for _ in range(RUNS)])
        ratio = median(b / a for a, b in zip(stock, ours))
        print(f"{name:40} stock {median(stock):.3f} s, enable() {median(ours):.3f} s, ratio {ratio:.2f}")
