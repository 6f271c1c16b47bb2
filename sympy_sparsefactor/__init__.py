"""Fast multivariate polynomial factorization and gcd for SymPy.

Importing the package adds the keyword method="sparse" to SymPy's factoring functions, and changes nothing else.
"""

from typing import TYPE_CHECKING, Any

from . import _kernels  # noqa: F401  # it says at once if the kernels are not built
from ._bridge.patch.reports import report
from ._bridge.switch import add_keyword as _add_keyword
from ._bridge.switch import disable, enable, enabled
from ._shared.deferred import imported as _imported
from ._shared.options import options

if TYPE_CHECKING:
    from ._bridge.functions import cancel, cofactors, factor, factor_list, gcd, sqf_list
    from ._bridge.unexpanded import factor_blackbox, factor_det, factor_resultant
    from ._files import dumps, loads
    from ._sparse_fraction import SparseFraction
    from ._sparse_poly import SparsePoly

# The modules of the names that are loaded on first use.
_MODULES = {
    **dict.fromkeys(["cancel", "cofactors", "factor", "factor_list", "gcd", "sqf_list"], "._bridge.functions"),
    **dict.fromkeys(["factor_blackbox", "factor_det", "factor_resultant"], "._bridge.unexpanded"),
    **dict.fromkeys(["dumps", "loads"], "._files"),
    "SparseFraction": "._sparse_fraction",
    "SparsePoly": "._sparse_poly",
}

__all__ = [
    "SparseFraction",
    "SparsePoly",
    "cancel",
    "cofactors",
    "disable",
    "dumps",
    "enable",
    "enabled",
    "factor",
    "factor_blackbox",
    "factor_det",
    "factor_list",
    "factor_resultant",
    "gcd",
    "loads",
    "options",
    "report",
    "sqf_list",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, getattr(_imported(_MODULES[name], __name__), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__} - {"Any", "TYPE_CHECKING"})


def load_ipython_extension(shell: object) -> None:
    """`%load_ext sympy_sparsefactor`"""
    enable()


def unload_ipython_extension(shell: object) -> None:
    """`%unload_ext sympy_sparsefactor`"""
    disable()


_add_keyword()
