"""The choice of vector instructions: the fastest that the processor has, unless the environment forces one."""

from __future__ import annotations

import os

from .native import lib

ENVIRONMENT_VARIABLE = "SPARSEFACTOR_ISA"

_FASTEST_FIRST = {
    "avx512ifma": lib.SF_AVX512_IFMA,
    "avx512": lib.SF_AVX512,
    "avx2": lib.SF_AVX2,
    "neon": lib.SF_NEON,
    "portable": lib.SF_PORTABLE,
}

AVAILABLE: dict[str, int] = {name: code for name, code in _FASTEST_FIRST.items() if lib.sf_has_instruction_set(code)}


def _chosen() -> str:
    name = os.environ.get(ENVIRONMENT_VARIABLE, "").strip().lower() or next(iter(AVAILABLE))
    if name not in AVAILABLE:
        raise ValueError(f"{ENVIRONMENT_VARIABLE}={name} is not available; this machine has {', '.join(AVAILABLE)}")
    return name


CHOSEN = _chosen()
