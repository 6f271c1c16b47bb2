"""Inputs rebuilt from public bug reports, each as a call without arguments.

The comments give stock SymPy 1.14's outcome; "hangs" means no answer in 20 s.
`sympy-N` is issue N of sympy/sympy; the other names likewise.
`python -m benchmarks.reports [NAME ...]` times them after enable().
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any

import sympy as sp
from sympy import QQ, ZZ_I, Add, I, Matrix, Mul, Rational, expand, sqrt, symbols

import sympy_sparsefactor as sf

x, y, z, t, w, s = symbols("x y z t w s")


def coprime_in_50_variables() -> Any:
    _, *xs = sp.ring("x:50", QQ)
    square: Any = sum(xs) ** 2
    return square.gcd(square + 1)


def gaussian_linear_form() -> Any:
    _, *xs = sp.ring("x:50", ZZ_I)
    f: Any = sum(ZZ_I(0, 1) ** k * v for k, v in enumerate(xs))
    return f.gcd(f**2)


def amplifier() -> Any:
    CA, CB, CC, CL, Ca, Cs, RA, RB, RC, RL, g1, g2, g3, g4 = symbols("C_A C_B C_C C_L C_a C_s R_A R_B R_C R_L G1:5")
    d1 = s * (CC * RC + Cs * RC) + 1
    d2 = sp.collect(expand((1 + s * RA * (CA + Ca)) * (1 + s * RL * (CL + Ca + Cs))), s)
    d3 = sp.collect(expand(d2 * (1 + s * CB * RB)), s)
    k = g3 * RC / d1 + 1
    top = Ca * g1 * RA * RL * s * k / d2 - g1 * g2 * g4 * RA * RB * RL * k / d3
    loop = Ca**2 * RA * RL * s**2 * k / d2 - Ca * g2 * g3 * g4 * RA * RB * RC * RL * s / (d1 * d3)
    return sp.cancel(top / (1 - loop))


def resistor_network() -> Any:
    R = symbols("R:10", positive=True)
    G = sp.zeros(7, 7)
    for (i, j), r in zip([(0, 2), (0, 5), (1, 2), (2, 3), (3, 4), (4, 5)], R):
        G[i, i] += 1 / r
        G[j, j] += 1 / r
        G[i, j] -= 1 / r
        G[j, i] -= 1 / r
    G[0, 0] += 1 / R[6] + 1 / R[7] + 1 / R[8]
    G[1, 1] += 1 / R[9]
    G[0, 6] = G[6, 0] = 1
    G[2, 6] = G[6, 2] = -1
    return G.to_DM().to_field().inv()


def coupled_meshes() -> Any:
    L1, L2, L3, C1, C2, C3, M, U, R = symbols("L1:4 C1:4 M U R")
    k1, k2, k3 = (I / (c * w) for c in (C1, C2, C3))
    Z = Matrix(
        [
            [I * L1 * w - k1, k1, 0, 0],
            [k1, I * L2 * w - k2 - k1, I * M * w + k2, 0],
            [0, I * M * w + k2, I * L3 * w - k3 - k2, k3],
            [0, 0, k3, R - k3],
        ]
    )
    currents = symbols("I1:5")
    return sp.solve(list(Z * Matrix(currents) - Matrix([U, 0, 0, 0])), currents)


def square_mod_17() -> Any:
    parts = (11 + x**7 * y**14 + x**14 * z**7 + y**7) * (11 + 3 * y**7 * z**14 + 4 * x**7 * y**14 + 5 * z**7)
    f = expand((parts * (x**2 * y**2 * z - 2 * x * y**3 - 10 * x**12 * y**13 * z**7)) ** 2)
    return sp.gcd(f, f.diff(x), modulus=17)


def two_surds() -> Any:
    surds = [sqrt(2), 3 ** Rational(1, 3)]
    return sp.factor_list(expand((x**2 + 2 * y + surds[0]) * (surds[1] * x - z)), extension=surds)


def partial_fractions() -> Any:
    """Zero: the residues of 1 / prod(t - v) add up to it."""
    vs = symbols("v:7")
    return sp.cancel(Add(*[1 / Mul(*[u - v for v in vs if v != u]) for u in vs]))


def ladder() -> Any:
    """The impedance of an RC ladder, as a continued fraction."""
    impedance = sp.S.One
    for r, c in zip(symbols("R:7"), symbols("C:7")):
        impedance = r + 1 / (s * c + 1 / impedance)
    return sp.cancel(impedance)


def eliminated_vandermonde() -> Any:
    """The last pivot of Gaussian elimination that simplifies nothing on the way."""
    rows = [[v**k for k in range(6)] for v in symbols("v:6")]
    while len(rows) > 1:
        rows = [[a - row[0] * b / rows[0][0] for a, b in zip(row[1:], rows[0][1:])] for row in rows[1:]]
    return sp.cancel(rows[0][0])


def unexpanded_determinant() -> Any:
    vs = symbols("v:6")
    return sp.factor(Matrix(6, 6, lambda i, j: vs[i] ** j).det(method="laplace"))


def linear_system() -> Any:
    a, unknowns = symbols("a:5"), symbols("u:5")
    return sp.linsolve(list(Matrix(5, 5, lambda i, j: a[abs(i - j)]) * Matrix(unknowns) - sp.eye(5)[:, 0]), unknowns)


def parametric_gcd() -> Any:
    common = (x + y + z + t) ** 3 + w
    return sp.gcd(common * ((x - y + w) ** 4 + z), common * ((x + z * t) ** 4 - y), x)


def admittances(nodes: int) -> Any:
    """The nodal matrix of an RC ladder."""
    Y = sp.zeros(nodes, nodes)
    for i, (r, c) in enumerate(zip(symbols(f"R:{nodes}"), symbols(f"C:{nodes}"))):
        Y[i, i] += s * c + 1 / r
        if i:
            Y[i - 1, i - 1] += 1 / r
            Y[i, i - 1] = Y[i - 1, i] = -1 / r
    return Y


def cauchy(size: int) -> Any:
    return Matrix([[1 / (u + v) for v in symbols(f"v:{size}")] for u in symbols(f"u:{size}")])


def nodal_analysis() -> Any:
    voltages = symbols("V:5")
    return sp.solve(list(admittances(5) * Matrix(voltages) - sp.eye(5)[:, 0]), voltages)


def divided_difference() -> Any:
    """Of t**5 at five points: their sum."""
    vs = symbols("v:5")
    return sp.simplify(Add(*[u**5 / Mul(*[u - v for v in vs if v != u]) for u in vs]))


def simple_poles() -> Any:
    return sp.apart((x + 1) / expand(Mul(*[x - v for v in symbols("v:5")])), x)


def sum_of_poles() -> Any:
    return sp.cancel(sp.together(Add(*[u / (x - v) for u, v in zip(symbols("u:7"), symbols("v:7"))])))


def ac_ladder(stages: int) -> Any:
    """The impedance of an RLC ladder at the frequency w."""
    impedance = sp.S.One
    for r, c, coil in zip(*(symbols(f"{name}:{stages}") for name in "RCL")):
        impedance = r + I * w * coil + 1 / (I * w * c + 1 / impedance)
    return impedance


def ac_meshes(count: int) -> Any:
    """The impedance matrix of RLC meshes, each sharing its capacitor with the next."""
    R, C, L = (symbols(f"{name}:{count}") for name in "RCL")
    Z = sp.diag(*[r + I * w * coil for r, coil in zip(R, L)])
    for k, c in enumerate(C):
        Z[k : k + 2, k : k + 2] += Matrix([[1, -1], [-1, 1]])[: count - k, : count - k] / (I * w * c)
    return Z


def surd_products() -> Any:
    common = x**3 * y + sqrt(2) * z**2 * t - sqrt(3) * x + 1
    return expand(common * (x**2 * z - sqrt(6) * y**3 + t)), expand(common * (sqrt(3) * x * y * t + z**3 - 2))


OVER_THE_RATIONALS: dict[str, Callable] = {
    "sympy-20874": coprime_in_50_variables,  # hangs in the heuristic gcd
    "sympy-29095": lambda: sp.gcd(x**1000 + y**1000 + 1, x**999 + y**999 + 1),  # 3 s
    "sympy-24537": amplifier,  # hangs while expanding, before any gcd
    "sympy-25009": resistor_network,  # hangs in the heuristic gcd
    "flint-2408": lambda: sp.factor_list(expand((1 + x**156 * y**13) * (1 + x**6 * y**114))),  # hangs; FLINT 3.6 too
    "sage-35747": lambda: sp.factor(expand(Mul(*[t * v - 1 / v for v in symbols("t1:11")]))),  # 7 s
}

# Not from reports, but of their kind.
LIKE_THEM: dict[str, Callable] = {
    "partial-fractions": partial_fractions,
    "ladder": ladder,
    "eliminated-vandermonde": eliminated_vandermonde,
    "unexpanded-determinant": unexpanded_determinant,
    "linear-system": linear_system,
    "parametric-gcd": parametric_gcd,
    "nodal-analysis": nodal_analysis,
    "nodal-inverse": lambda: admittances(4).inv(),
    "cauchy-inverse": lambda: cauchy(4).inv(),
    "divided-difference": divided_difference,
    "simple-poles": simple_poles,
    "sum-of-poles": sum_of_poles,
    "difference-of-powers": lambda: sp.factor((x + y + z + t + 1) ** 12 - (x - y + z - w) ** 12),
    "square-free": lambda: sp.sqf_list(expand((x**9 + y * z * t + w) ** 5 * (x * y - z**7 + t * w + 1) ** 3)),
}

OVER_OTHER_FIELDS: dict[str, Callable] = {
    "sympy-23131": gaussian_linear_form,  # 3 s
    "sympy-24135": coupled_meshes,  # hangs in a gcd over the Gaussian integers
    "sympy-19196": two_surds,  # 10 s and up, in the square-free norm
    "sympy-26791": lambda: sp.factor(x**2 + 10 * y**2, modulus=11),  # NotImplementedError
    "diofant-1132": square_mod_17,  # hangs
    "M2-3518": lambda: sp.factor_list(expand((x + y + z) ** 15) - Add(x**15, y**15, z**15), modulus=2),  # as 26791
}


# Not from reports, but of their kind.
LIKE_THOSE: dict[str, Callable] = {
    "ac-ladder": lambda: sp.cancel(ac_ladder(5)),
    "ac-simplify": lambda: sp.simplify(ac_ladder(2)),
    "ac-inverse": lambda: ac_meshes(3).inv(),
    "ac-currents": lambda: sp.solve(list(ac_meshes(4) * Matrix(symbols("I:4")) - sp.eye(4)[:, 0]), symbols("I:4")),
    "surd-gcd": lambda: sp.gcd(*surd_products(), extension=True),
    "surd-cancel": lambda: sp.cancel(surd_products()[0] / surd_products()[1], extension=True),
    "surd-factor": lambda: sp.factor(surd_products()[0], extension=True),
    "conjugates": lambda: sp.factor(expand((x + y + z) ** 8 - (x * y - t) ** 8), extension=[sqrt(2), I]),
}


def main(names: list[str]) -> None:
    calls = OVER_THE_RATIONALS | LIKE_THEM | OVER_OTHER_FIELDS | LIKE_THOSE
    sf.enable()
    for name in names or calls:
        start = perf_counter()
        calls[name]()
        print(f"{name:24} {perf_counter() - start:6.3f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
