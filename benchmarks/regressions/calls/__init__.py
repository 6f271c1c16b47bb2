"""The calls, by the kind of harm that they could do.

Each function builds its input on stock SymPy, and returns the call to time. `CALLS` has it at each of its sizes.
"""

from . import eliminations, high_degrees, limits, long_coefficients, many_symbols, passes, radicals, small, univariate  # noqa: F401  # each lists its calls
from .registry import CALLS, random_element

__all__ = ["CALLS", "random_element"]
