import shutil
import subprocess
import sys
from pathlib import Path

import sympy_sparsefactor


def test_a_checkout_that_was_never_built_says_what_to_run(tmp_path):
    package = Path(sympy_sparsefactor.__file__).parent
    shutil.copytree(package, tmp_path / package.name, ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    result = subprocess.run(
        [sys.executable, "-c", f"import {package.name}"], cwd=tmp_path, capture_output=True, text=True
    )
    last_line = result.stderr.splitlines()[-1]
    assert last_line.startswith("ImportError: the C kernels")
    assert last_line.endswith("-m pip install .")
