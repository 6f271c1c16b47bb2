"""Ten programs of our own, from fields that ordinary.py lacks. They need only SymPy."""

from __future__ import annotations

from typing import Any

import sympy as sp


def enzyme_kinetics(states: int = 4) -> Any:
    """The steady turnover of a reversible catalytic cycle."""
    ahead, back, shares = (sp.symbols(f"{name}:{states}", positive=True) for name in ("kf", "kr", "e"))
    fluxes = [ahead[k] * shares[k] - back[k] * shares[(k + 1) % states] for k in range(states)]
    steady = sp.solve([*(fluxes[k] - fluxes[k - 1] for k in range(1, states)), sum(shares) - 1], shares)
    return sp.simplify(fluxes[0].subs(steady))


def cournot_oligopoly(firms: int = 3) -> Any:
    """A firm's equilibrium profit under quadratic costs, and how it moves with a rival's cost."""
    (a, b), (q, c, d) = sp.symbols("a b"), (sp.symbols(f"{name}:{firms}") for name in "qcd")
    profits = [(a - b * sum(q)) * q[k] - c[k] * q[k] - d[k] * q[k] ** 2 / 2 for k in range(firms)]
    profit = profits[0].subs(sp.solve([profits[k].diff(q[k]) for k in range(firms)], q))
    return sp.factor(profit), sp.simplify(profit.diff(c[1]))


def lens_system(lenses: int = 4) -> Any:
    """The image distance behind a train of thin lenses, from ray transfer matrices."""
    system, (near, far) = sp.eye(2), sp.symbols("u v")
    for f, d in zip(sp.symbols(f"f:{lenses}"), (near, *sp.symbols(f"d1:{lenses}"))):
        system = sp.Matrix([[1, 0], [-1 / f, 1]]) * sp.Matrix([[1, d], [0, 1]]) * system
    return sp.solve((sp.Matrix([[1, far], [0, 1]]) * system)[0, 1], far)


def epidemic_threshold(patches: int = 3) -> Any:
    """The characteristic polynomial of the next-generation matrix of patches with migration."""
    beta, gamma, moves = (sp.symbols(f"{name}:{patches}", positive=True) for name in ("beta", "gamma", "m"))
    leaving = sp.diag(*gamma)
    for k, rate in enumerate(moves):
        leaving[k, k] += rate
        leaving[(k + 1) % patches, k] -= rate
    return [sp.factor(c) for c in (sp.diag(*beta) * leaving.inv(method="GE")).charpoly().all_coeffs()]


def tight_binding(sites: int = 6) -> Any:
    """The secular determinant of a ring with alternating sites and complex hopping."""
    energy, t, s, *levels = sp.symbols("w t s e0 e1", real=True)
    H = sp.diag(*[levels[k % 2] for k in range(sites)])
    for k in range(sites):
        H[k, k - 1], H[k - 1, k] = t + sp.I * s, t - sp.I * s
    return sp.factor((H - energy * sp.eye(sites)).det())


def bezier_implicit(degree: int = 3) -> Any:
    """The implicit equation of a Bezier curve with free control points."""
    x, y, t = sp.symbols("x y t")
    basis = [sp.binomial(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
    across, up = (sum(p * b for p, b in zip(sp.symbols(f"{name}:{degree + 1}"), basis)) for name in "ab")
    return sp.resultant(across - x, up - y, t)


def beam_deflection(elements: int = 2) -> Any:
    """The tip of a stepped cantilever under a load, by finite elements."""
    K = sp.zeros(2 * elements + 2)
    for k, (h, stiffness) in enumerate(zip(sp.symbols(f"h:{elements}"), sp.symbols(f"EI:{elements}"))):
        shape = sp.Matrix([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        lever = sp.diag(1, h, 1, h)
        K[2 * k : 2 * k + 4, 2 * k : 2 * k + 4] += stiffness / h**3 * lever * shape * lever
    load = sp.Matrix([0] * (2 * elements - 2) + list(sp.symbols("F M")))
    return sp.simplify(K[2:, 2:].gauss_jordan_solve(load)[0])


def kalman_filter(steps: int = 2) -> Any:
    """The covariance of position and velocity after some measurements of the position."""
    dt, q, r, p = sp.symbols("dt q r p", positive=True)
    F, H, P = sp.Matrix([[1, dt], [0, 1]]), sp.Matrix([[1, 0]]), p * sp.eye(2)
    for _ in range(steps):
        P = F * P * F.T + sp.diag(0, q)
        P = sp.simplify(P - P * H.T * H * P / (P[0, 0] + r))
    return P


def triangle_centres() -> Any:
    """That the circumcentre, the centroid and the orthocentre of any triangle lie on a line."""
    a, b, c, d = sp.symbols("a b c d", positive=True)
    triangle = sp.Triangle((0, 0), (a, -d), (b, c))
    centres = triangle.circumcenter, triangle.centroid, triangle.orthocenter
    return centres, sp.Point.is_collinear(*centres)


def ising_ring(spins: int = 6) -> Any:
    """The partition function of a ring of spins with unequal couplings in a field."""
    h, transfer = sp.Symbol("h"), sp.eye(2)
    for J in sp.symbols(f"J:{spins}"):
        transfer *= sp.Matrix([[sp.exp(J + h), sp.exp(-J)], [sp.exp(-J), sp.exp(J - h)]])
    return sp.factor(sp.expand(transfer.trace()))
