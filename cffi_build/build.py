"""Describes the private extension module to cffi. The declarations are the headers in c_kernels/include."""

import os
import re
import sys
import sysconfig
from pathlib import Path

from cffi import FFI

KERNELS = Path("c_kernels")
HEADERS = KERNELS / "include"
# For the compiler and the linker. Unlike CFLAGS, these override ours.
LAST_FLAGS = os.environ.get("SPARSEFACTOR_CFLAGS", "").split()
# Free-threaded Python has no limited API.
IS_LIMITED = not sysconfig.get_config_var("Py_GIL_DISABLED")

# cffi brackets every call of an exported function with these two macros of Python's, to release the GIL. Extending them
# gives each kernel, present or future, the default floating-point environment.
AROUND_EVERY_CALL = """
#include "runtime/environment.h"
#undef Py_BEGIN_ALLOW_THREADS
#undef Py_END_ALLOW_THREADS
#define Py_BEGIN_ALLOW_THREADS { PyThreadState *sf_thread = PyEval_SaveThread(); sf_enter_kernels();
#define Py_END_ALLOW_THREADS sf_leave_kernels(); PyEval_RestoreThread(sf_thread); }
"""


def headers_in_order() -> list[Path]:
    """Every exported header, each after those that it includes."""
    ordered: list[Path] = []

    def visit(header: Path) -> None:
        if header not in ordered:
            for name in re.findall(r'#include "include/(.+)"', header.read_text()):
                visit(HEADERS / name)
            ordered.append(header)

    for header in sorted(HEADERS.glob("*.h")):
        visit(header)
    return ordered


def declarations(header: Path) -> str:
    """The header without what cffi cannot parse: preprocessor lines and attributes."""
    return re.sub(r"^#.*|\bSF_CHECKED\b", "", header.read_text(), flags=re.MULTILINE)


def compiler_flags() -> list[str]:
    if sys.platform == "win32":
        return ["/std:c11", "/experimental:c11atomics", "/O2"]
    # The floating-point residue arithmetic is exact only as written, so nothing may be fused.
    flags = ["-std=c11", "-O3", "-ffp-contract=off", "-fvisibility=hidden", "-pthread", "-Wall", "-Wextra"]
    # Python's own flags ask for debugging information, and some for a serial link-time pass. Both are slow.
    flags += ["-g0", "-fno-lto"]
    if os.environ.get("SPARSEFACTOR_WERROR"):
        flags.append("-Werror")
    return flags + LAST_FLAGS


builder = FFI()
for exported in headers_in_order():
    builder.cdef(declarations(exported))
builder.cdef('extern "Python" int sf_python_poll(void);')
builder.set_source(
    "sympy_sparsefactor._kernels._native",
    "\n".join(f'#include "include/{header.name}"' for header in headers_in_order()) + AROUND_EVERY_CALL,
    sources=sorted(path.as_posix() for path in KERNELS.rglob("*.c")),
    depends=sorted(path.as_posix() for path in KERNELS.rglob("*.h")),
    include_dirs=[str(KERNELS)],
    extra_compile_args=compiler_flags(),
    extra_link_args=[] if sys.platform == "win32" else ["-pthread", "-lm", *LAST_FLAGS],
    define_macros=[("Py_LIMITED_API", "0x030A0000")] if IS_LIMITED else [],
    undef_macros=[] if IS_LIMITED else ["_CFFI_NO_LIMITED_API"],  # cffi would define it twice, with a warning
    py_limited_api=IS_LIMITED,
)
