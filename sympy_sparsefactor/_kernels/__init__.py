"""Typed wrappers over the C kernels: the only layer that sees cffi."""

import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path


def _check_built() -> None:
    spec = find_spec(f"{__name__}._native")
    # Free-threaded Python would load another Python's extension, and crash.
    if spec is None or (sysconfig.get_config_var("Py_GIL_DISABLED") and ".abi3." in Path(spec.origin or "").name):
        root = Path(__file__).parents[2]
        raise ImportError(
            f"the C kernels of sympy-sparsefactor in {root} are not built for this Python. "
            f"In the root of the checkout, run: {sys.executable} -m pip install ."
        )


_check_built()
