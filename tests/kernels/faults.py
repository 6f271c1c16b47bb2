"""Fields whose vector operations give wrong results, by the table of faulty_ops.c."""

import ctypes
from contextlib import contextmanager
from functools import cache
from unittest.mock import patch

from sympy_sparsefactor._kernels.field import Field
from sympy_sparsefactor._kernels.native import ffi, lib

from .instruction_sets import compiled, forget_fields

KINDS = ["zeros", "ones", "off by one", "lost tail", "noise", "rounded down"]
OPERATIONS = ["add", "subtract", "multiply", "sum_products", "invert", "from_integers", "scatter_powers"]
FOREVER = 2**31 - 1


@cache
def _library():
    library = compiled("faulty_ops.c")
    library.faulty_ops.restype, library.faulty_ops.argtypes = ctypes.c_void_p, [ctypes.c_void_p]
    library.plan_faults.restype = ctypes.c_long
    library.plan_faults.argtypes = [ctypes.c_int, ctypes.c_int, ctypes.c_long, ctypes.c_long]
    return library


@contextmanager
def faulty(kind, calls=range(FOREVER), operations=OPERATIONS, checked=True):
    """In fields made inside the block, these calls of these operations go wrong.

    Unless `checked`, the faulty table also poses as the scalar one, which turns every check off.
    """
    library, initialize = _library(), Field.__init__
    table = ffi.cast("sf_field_ops *", library.faulty_ops(int(ffi.cast("uintptr_t", Field(2**50 - 27).c.ops))))

    def spoiled(field, p):
        initialize(field, p)
        if 2 < p < 2**50:
            if checked:
                field.c.carrier_ops = field.c.fastest_carrier_ops = table
            else:
                lib.sf_make_field_scalar(field.c)
                field.c.scalar_ops = table
            field.c.ops = table
        elif checked and p > 2:
            field.c.fastest_carrier_ops = table

    chosen = sum(1 << OPERATIONS.index(name) for name in operations)
    library.plan_faults(KINDS.index(kind), chosen, calls.start, calls.stop)
    forget_fields()
    try:
        with patch.object(Field, "__init__", spoiled):
            yield
    finally:
        forget_fields()


def count_calls(solve, checked=True):
    """How many vector operations a sound run of `solve` takes."""
    with faulty("zeros", range(0), checked=checked):
        solve()
    return _library().plan_faults(0, 0, 0, 0)
