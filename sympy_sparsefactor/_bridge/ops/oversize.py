"""The hook that refuses a dense list which would fill the memory. Under enable(), SymPy is left to try."""

from __future__ import annotations

from typing import Any

from ..._limits import check_dense_degree
from ..patch.scope import is_requested
from ..plan import PASSED_ON


def poly_from_dict(cls: Any, /, rep: Any, opt: Any) -> Any:
    if is_requested():
        check_dense_degree(max((max(m) for m in rep if type(m) is tuple and m), default=0))
    return PASSED_ON
