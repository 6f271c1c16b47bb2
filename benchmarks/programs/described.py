"""Computations that SymPy's users describe in public, rebuilt. They were chosen and sized on stock SymPy alone."""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import Any

import sympy as sp
from sympy import I, Matrix, cos, sin, symbols


def gaussian_overlaps() -> Any:
    """Overlap integrals of Gaussian shells by the Obara-Saika recursion, tidied for code generation."""
    (a, b), (A, B) = symbols("a b", positive=True), symbols("A B", real=True)
    p, P = a + b, (a * A + b * B) / (a + b)

    @cache
    def S(i: int, j: int) -> Any:
        if min(i, j) < 0 or i == j == 0:
            return 0 if min(i, j) < 0 else sp.sqrt(sp.pi / p) * sp.exp(-a * b / p * (A - B) ** 2)
        centre, i, j = (A, i - 1, j) if i else (B, i, j - 1)
        return (P - centre) * S(i, j) + (i * S(i - 1, j) + j * S(i, j - 1)) / (2 * p)

    return sp.cse([sp.simplify(S(i, j)) for i in range(3) for j in range(3)])


def butterworth_bandpass() -> Any:
    """A digital band-pass filter from an analog prototype with float coefficients."""
    (s, z), order, cut = symbols("s z"), 8, 1.08
    H = cut**order / sp.prod(
        s**2 + round(2 * cut * float(sin((2 * m + 1) * sp.pi / (2 * order))), 2) * s + cut**2 for m in range(order // 2)
    )
    H = sp.simplify(H.subs(s, (s**2 + 0.35) / (0.45 * s)).subs(s, (1 - 1 / z) / (1 + 1 / z)))
    return [sp.Poly(sp.expand(part), z).all_coeffs() for part in sp.fraction(H)]


def trilateration() -> Any:
    """The points at given distances from three beacons with symbolic positions."""
    x, y, z, d, i, j, k, r1, r2, r3 = symbols("x y z d i j k r1 r2 r3")
    return sp.solve(
        [
            x**2 + y**2 + z**2 - r1**2,
            (x - d) ** 2 + y**2 + z**2 - r2**2,
            (x - i) ** 2 + (y - j) ** 2 + (z - k) ** 2 - r3**2,
        ],
        [x, y, z],
    )


def weno_smoothness() -> Any:
    """A smoothness indicator of fifth-order WENO on a grid that is not uniform."""
    x, e, f = symbols("x"), symbols("x:4"), symbols("f:3")
    areas = [sum(f[j] * (e[j + 1] - e[j]) for j in range(i)) for i in range(4)]
    P: Any = sum(areas[i] * sp.prod((x - e[j]) / (e[i] - e[j]) for j in range(4) if j != i) for i in range(4))
    beta: Any = sum((e[2] - e[1]) ** (2 * k - 1) * sp.integrate(P.diff(x, k + 1) ** 2, (x, e[1], e[2])) for k in (1, 2))
    return [sp.factor(beta.diff(a, b)) for a, b in [(f[0], f[0]), (f[0], f[1])]]


def robot_singularities() -> Any:
    """Where a three-joint arm, given by its Denavit-Hartenberg table, is singular."""
    q, a, d = symbols("q1:4"), symbols("a1:4"), symbols("d1:4")
    T = sp.eye(4)
    for t, length, offset, twist in zip(q, a, d, (-sp.pi / 2, sp.pi / 2, 0)):
        c, s = cos(twist), sin(twist)
        T *= Matrix(
            [
                [cos(t), -sin(t) * c, sin(t) * s, length * cos(t)],
                [sin(t), cos(t) * c, -cos(t) * s, length * sin(t)],
                [0, s, c, offset],
                [0, 0, 0, 1],
            ]
        )
    return sp.simplify(T[:3, 3].jacobian(q).det())


def exact_eigenvalues() -> Any:
    """All roots of the characteristic polynomial of an integer matrix."""
    return sp.randMatrix(8, seed=1).charpoly().all_roots()


def logistic_windows() -> Any:
    """The parameters at which cycles of period five of the logistic map are born."""
    x, r = symbols("x r")
    f = [x]
    for _ in range(5):
        f.append(sp.expand(f[-1].subs(x, r * x * (1 - x))))
    onset = sp.factor_list(sp.discriminant(sp.cancel((f[5] - x) / (f[1] - x)), x))[1]
    return [[root.evalf(15) for root in sp.real_roots(g)] for g, _ in onset]


def kretschmann() -> Any:
    """The Kretschmann scalar of a charged black hole with a cosmological constant, simplifying each component."""
    X = _, r, th, _ = symbols("t r theta phi", real=True)
    M, Q, L = symbols("M Q Lambda")
    f, R4 = 1 - 2 * M / r + Q**2 / r**2 - L * r**2 / 3, range(4)
    g = sp.diag(-f, 1 / f, r**2, r**2 * sin(th) ** 2)
    h = g.inv()
    G = {
        (a, b, c): sp.simplify(
            sum(h[a, e] * (g[e, b].diff(X[c]) + g[e, c].diff(X[b]) - g[b, c].diff(X[e])) for e in R4) / 2
        )
        for a, b, c in product(R4, repeat=3)
    }
    R = {
        (a, b, c, d): sp.simplify(
            G[a, b, d].diff(X[c])
            - G[a, b, c].diff(X[d])
            + sum(G[a, c, e] * G[e, b, d] - G[a, d, e] * G[e, b, c] for e in R4)
        )
        for a, b, c, d in product(R4, repeat=4)
    }
    return sp.simplify(sum(g[a, a] * h[b, b] * h[c, c] * h[d, d] * v**2 for (a, b, c, d), v in R.items()))


def routh_bicycle() -> Any:
    """The Routh table of a bicycle's roll and heading loops with symbolic gains."""
    J, Js, c, m, h, g, a, b = symbols("J J_s c m h g a b", nonnegative=True)
    (kd, kp, ki, v), s = symbols("k_d k_p k_i v", real=True), symbols("s")
    roll = -(v**2) / g / (a + b) * (b / v * s + 1) / ((J + m * h**2) / (m * g * h) * s**2 - 1)
    steer = kd / (Js * s + c)
    loop = (kp + ki / s) * steer / (1 + steer * roll) * (a + b) / (v * s)
    k = sp.Poly(sp.numer(sp.cancel(1 + loop)), s).all_coeffs()
    rows = [(k[0::2] + [0] * 4)[:4], (k[1::2] + [0] * 4)[:4]]
    for _ in range(2):
        p, q = rows[-2:]
        rows.append([sp.simplify((q[0] * p[i + 1] - p[0] * q[i + 1]) / q[0]) for i in range(3)] + [0])
    return [row[0] for row in rows]


def macwilliams() -> Any:
    """The weight enumerator of the dual of a Reed-Solomon code, by the MacWilliams identity."""
    (x, y), q, n, k = symbols("x y"), 64, 63, 40
    d = n - k + 1
    A = {
        w: sp.binomial(n, w) * sum((-1) ** j * sp.binomial(w, j) * (q ** (w - d + 1 - j) - 1) for j in range(w - d + 1))
        for w in range(d, n + 1)
    }
    W = x**n + sum(a * x ** (n - w) * y**w for w, a in A.items())
    return sp.Poly(sp.expand(W.subs({x: x + (q - 1) * y, y: x - y}, simultaneous=True) / q**k), x, y).coeffs()


def step_response() -> Any:
    """The inverse Laplace transform of a sinusoid through lags with symbolic time constants."""
    s, (t, w, K) = symbols("s"), symbols("t omega K", positive=True)
    lags = symbols("tau:5", positive=True)
    return sp.inverse_laplace_transform(K * w / (s**2 + w**2) / sp.prod(a * s + 1 for a in lags), s, t)


def bloch_steady_state() -> Any:
    """The steady density matrix of a three-level atom in two laser fields."""
    p, c, d, G = symbols("Omega_p Omega_c Delta Gamma", real=True)
    H, rho = Matrix([[0, 0, p / 2], [0, -d, c / 2], [p / 2, c / 2, -d]]), Matrix(3, 3, symbols("r:9"))
    change = -I * (H * rho - rho * H)
    for ground in range(2):
        L = Matrix(3, 3, [int(k == 3 * ground + 2) for k in range(9)])
        change += G * (L * rho * L.T - (L.T * L * rho + rho * L.T * L) / 2)
    return sp.solve([*list(change)[1:], rho.trace() - 1], list(rho))


def queue_moments() -> Any:
    """Moments of the waiting time in a queue with two kinds of service, from its transform."""
    s, (lam, p, m1, m2) = symbols("s"), symbols("lambda p mu1 mu2", positive=True)
    service = p * m1 / (m1 + s) + (1 - p) * m2 / (m2 + s)
    W = sp.cancel((1 - lam * (p / m1 + (1 - p) / m2)) * s / (s - lam + lam * service))
    return [sp.simplify((-1) ** k * W.diff(s, k).subs(s, 0)) for k in range(1, 5)]
