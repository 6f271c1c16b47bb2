"""Further programs on which `--hooks` measures what each hook earns. They count in no mean."""

from __future__ import annotations

from inspect import isfunction
from typing import Any

import sympy as sp

from . import ordinary


def gas_entropy() -> Any:
    """A derivative of the entropy of a Peng-Robinson gas."""
    R, T, V, a, b, c = sp.symbols("R T V a b c")
    pressure = R * T / (V - b) - a * (1 + c * (1 - T)) ** 2 / (V**2 + 2 * b * V - b**2)
    return sp.simplify(R * sp.log(V) - T * pressure.diff(T) ** 2 / pressure.diff(V) + pressure.diff(V, 2) / pressure)


def _pencil(size: int) -> Any:
    s, k = sp.symbols("s k")
    return sp.Matrix(size, size, lambda i, j: (i * j + i) % 7 * s + (i + 3 * j * j) % 5 * k + int(i == j)).to_DM()


def pencil_determinant() -> Any:
    return _pencil(12).det()


def pencil_adjugate() -> Any:
    return _pencil(7).inv_den()


def curve_intersections() -> Any:
    """The subresultants of two plane curves."""
    x, y = sp.symbols("x y")
    return sp.subresultants((x + 2 * y + 1) ** 10 + x * y, (x - y + 3) ** 9 - y**2, x, y)


def octic_discriminant() -> Any:
    return ordinary.discriminant(8)


def _general_pair(degree: int) -> list[Any]:
    x = sp.Symbol("x")
    return [sp.Poly(sp.symbols(f"{name}:{degree + 1}"), x) for name in "ab"]


def general_resultant() -> Any:
    return sp.resultant(*_general_pair(5))


def remainder_sequence() -> Any:
    """The call that `integrate` makes for the logarithmic part, on two general quartics."""
    return sp.resultant(*_general_pair(4), includePRS=True)


def nested_loops() -> Any:
    """The gain of nested feedback loops, tidied without multiplying it out."""
    s, u, gains, lags = sp.symbols(("s", "u", "k:6", "T:6"))
    loop = sp.sin(u)
    for gain, lag in zip(gains, lags):
        loop = (2 * gain - 4 * loop) / (2 * lag * s - 2 * loop * gain)
    return sp.factor_terms(sp.signsimp(loop))


def _bivariate(degree: int) -> Any:
    x, y, z = sp.symbols("x y z")
    return sp.Poly((x + 2 * y - z + 1) ** degree + x * y, x, y, z)


def poly_products() -> Any:
    return _bivariate(12) * _bivariate(13), _bivariate(5) ** 6


def poly_divisions() -> Any:
    f, g = _bivariate(18), _bivariate(9)
    return (f * g).exquo(g), f.div(g), f.pdiv(g * sp.Symbol("y") + 1), f.prem(_bivariate(12) * sp.Symbol("z") + 1)


CALLS = {name: value for name, value in list(globals().items()) if isfunction(value) and name[0] != "_"}
