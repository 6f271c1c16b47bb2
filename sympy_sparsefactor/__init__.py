"""Fast multivariate polynomial factorization and gcd for SymPy.

Importing the package adds the keyword method="sparse" to SymPy's factoring functions, and changes nothing else.
"""

from ._bridge.functions import cancel, cofactors, factor, factor_list, gcd, sqf_list
from ._bridge.patch.reports import report
from ._bridge.switch import add_keyword as _add_keyword
from ._bridge.switch import disable, enable, enabled
from ._bridge.unexpanded import factor_blackbox, factor_det
from ._options import options
from ._sparse_poly import SparsePoly

__all__ = [
    "SparsePoly",
    "cancel",
    "cofactors",
    "disable",
    "enable",
    "enabled",
    "factor",
    "factor_blackbox",
    "factor_det",
    "factor_list",
    "gcd",
    "options",
    "report",
    "sqf_list",
]


def load_ipython_extension(shell: object) -> None:
    """`%load_ext sympy_sparsefactor`"""
    enable()


def unload_ipython_extension(shell: object) -> None:
    """`%unload_ext sympy_sparsefactor`"""
    disable()


_add_keyword()
