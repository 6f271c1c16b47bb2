"""Fields on each instruction set that this machine has, and on emulated AVX-512 IFMA."""

import ctypes
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from unittest.mock import patch

import pytest

from sympy_sparsefactor._kernels import extension_fields
from sympy_sparsefactor._kernels.field import Field, prime_field
from sympy_sparsefactor._kernels.instruction_sets import AVAILABLE
from sympy_sparsefactor._kernels.native import ffi

KERNELS = Path(__file__).parents[2] / "c_kernels"
EMULATED = "emulated-ifma"
NAMES = [*AVAILABLE] if "avx512ifma" in AVAILABLE else [*AVAILABLE, EMULATED]

_initialize = Field.__init__


def _has_avx512f():
    with suppress(OSError):
        return "avx512f" in Path("/proc/cpuinfo").read_text().split()
    return False


def compiled(name, *flags):
    """A C file of this folder, as a loaded library."""
    if not shutil.which("cc"):
        pytest.skip(f"{name} needs a C compiler")
    with tempfile.TemporaryDirectory() as folder:
        library, source = f"{folder}/library.so", Path(__file__).with_name(name)
        command = ["cc", "-std=c11", "-O1", "-shared", "-fPIC", f"-I{KERNELS}", *flags, source, "-lm", "-o", library]
        subprocess.run(command, check=True)
        return ctypes.CDLL(library)


@cache
def _emulated_ops():
    emulated_ops = compiled("emulated_ifma.c", "-mavx512f" if _has_avx512f() else "-Wno-psabi").emulated_ops
    emulated_ops.restype, emulated_ops.argtypes = ctypes.c_void_p, [ctypes.c_void_p]
    portable = Field.__new__(Field)
    _initialize(portable, 3, "portable")
    return ffi.cast("sf_field_ops *", emulated_ops(int(ffi.cast("uintptr_t", portable.c.ops))))


def forget_fields():
    prime_field.cache_clear()
    extension_fields._binary_field.cache_clear()


@contextmanager
def using(name):
    """Every field made inside the block is on this instruction set."""
    real = "portable" if name == EMULATED else name

    def initialize(field, p):
        _initialize(field, p, real)
        if name == EMULATED and 2 < p < 2**50:
            field.c.ops = field.c.carrier_ops = field.c.fastest_carrier_ops = _emulated_ops()

    forget_fields()
    try:
        binary_field = partial(extension_fields.BinaryField, instruction_set=real)
        with patch.object(Field, "__init__", initialize), patch.object(extension_fields, "BinaryField", binary_field):
            yield
    finally:
        forget_fields()


def field_on(p, name):
    with using(name):
        return Field(p)
