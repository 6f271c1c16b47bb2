"""Ordinary programs on SymPy and its clients.

Each returns SymPy objects, and its keyword defaults are its sizes. A name's prefix is the package that it needs:
lcapy, symcirc, einsteinpy, pydy or symfem. The others need only SymPy.
"""

from __future__ import annotations

from typing import Any

import sympy as sp


def lcapy_ladder(sections: int = 5) -> Any:
    """Transfer function of an RC ladder, from a netlist."""
    from lcapy import Circuit

    circuit = Circuit()
    for k in range(1, sections + 1):
        circuit.add(f"R{k} {k} {k + 1}")
        circuit.add(f"C{k} {k + 1} 0")
    return circuit.transfer(1, 0, sections + 1, 0).canonical().sympy


def lcapy_opamp(stages: int = 2) -> Any:
    """Cascaded multiple-feedback low-pass stages whose op-amps have finite gain."""
    from lcapy import Circuit

    circuit = Circuit()
    for k in range(stages):
        start, middle, minus, end = range(3 * k + 1, 3 * k + 5)
        circuit.add(f"Ra{k} {start} {middle}")
        circuit.add(f"Rb{k} {middle} {end}")
        circuit.add(f"Rc{k} {middle} {minus}")
        circuit.add(f"Ca{k} {middle} 0")
        circuit.add(f"Cb{k} {minus} {end}")
        circuit.add(f"E{k} {end} 0 opamp 0 {minus} A")
    return circuit.transfer(1, 0, 3 * stages + 1, 0).sympy


def lcapy_state_space(sections: int = 2) -> Any:
    """State-space model of a terminated LC ladder, and its transfer functions."""
    from lcapy import Circuit

    circuit = Circuit()
    circuit.add("V1 1 0 {v(t)}")
    circuit.add("Rs 1 2")
    for k in range(2, sections + 2):
        circuit.add(f"L{k} {k} {k + 1}")
        circuit.add(f"C{k} {k + 1} 0")
    circuit.add(f"Rl {sections + 2} 0")
    model = circuit.ss
    return model.G.sympy, model.characteristic_polynomial().sympy


def symcirc_ladder(sections: int = 4) -> Any:
    """All node voltages of an RLC ladder."""
    from symcirc import AnalyseCircuit

    lines = ["ladder", "V1 1 0 dc 1 ac 1"]
    for k in range(1, sections + 1):
        lines += [f"L{k} {k} {k + 1} 1m", f"C{k} {k + 1} 0 1n", f"R{k} {k + 1} 0 1k"]
    voltages = AnalyseCircuit("\n".join(lines), "TF", symbolic=True).node_voltages()
    return [voltages[key] for key in sorted(voltages, key=str)]


def einstein_kerr_christoffel(upper_indices: int = 1) -> Any:
    """Simplified Christoffel symbols of the predefined Kerr metric, with sines and cosines."""
    from einsteinpy.symbolic import ChristoffelSymbols
    from einsteinpy.symbolic.predefined import Kerr

    return sp.simplify(ChristoffelSymbols.from_metric(Kerr(c=1)).tensor()[:upper_indices, :, :])


def pydy_pendulum(links: int = 2) -> Any:
    """Simplified accelerations of a pendulum chain on a cart."""
    from pydy.models import n_link_pendulum_on_cart

    kane = n_link_pendulum_on_cart(links).eom_method
    return sp.simplify(kane.mass_matrix.LUsolve(kane.forcing)[-1])


def pydy_receptance(masses: int = 3) -> Any:
    """Frequency response matrix of a chain of masses, springs and dampers."""
    from pydy.models import multi_mass_spring_damper

    kane, s = multi_mass_spring_damper(masses).eom_method, sp.Symbol("s")
    dynamic = kane.mass_matrix * s**2 - kane.forcing.jacobian(kane.u) * s - kane.forcing.jacobian(kane.q)
    return dynamic.inv().applyfunc(sp.factor)


def symfem_pyramid(degree: int = 3) -> Any:
    """The rational Lagrange basis on a pyramid."""
    import symfem

    return [f.as_sympy() for f in symfem.create_element("pyramid", "Lagrange", degree).get_basis_functions()]


def control_mimo(channels: int = 2) -> Any:
    """Closed loop of a first-order multivariable plant under diagonal PI control."""
    from sympy.physics.control import MIMOFeedback, TransferFunction, TransferFunctionMatrix

    s, span = sp.Symbol("s"), range(channels)
    plant = [[TransferFunction(sp.Symbol(f"k{i}{j}"), sp.Symbol(f"T{i}") * s + 1, s) for j in span] for i in span]
    gains = [sp.Symbol(f"p{i}") * s + sp.Symbol(f"q{i}") for i in span]
    control = [[TransferFunction(gains[i] if i == j else 0, s, s) for j in span] for i in span]
    return MIMOFeedback(TransferFunctionMatrix(plant), TransferFunctionMatrix(control)).doit()


def markov_stationary(states: int = 7) -> Any:
    """Stationary distribution of a random walk on a ring, by sympy.stats."""
    from sympy.stats import DiscreteMarkovChain

    p, q = sp.symbols(f"p:{states}", positive=True), sp.symbols(f"q:{states}", positive=True)
    T = sp.zeros(states)
    for k in range(states):
        T[k, (k + 1) % states], T[k, k - 1], T[k, k] = p[k], q[k], 1 - p[k] - q[k]
    return DiscreteMarkovChain("X", list(range(states)), T).stationary_distribution()


def matrix_nullspace(states: int = 4) -> Any:
    """Kernel of the generator of a continuous-time walk on a ring."""
    Q = sp.zeros(states)
    for k in range(states):
        up, down = sp.symbols(f"u{k} d{k}")
        Q[(k + 1) % states, k], Q[k - 1, k], Q[k, k] = up, down, -up - down
    return Q.nullspace()


def matrix_det_polynomial(n: int = 5) -> Any:
    """The Vandermonde determinant, factored."""
    x = sp.symbols(f"x:{n}")
    return sp.factor(sp.Matrix(n, n, lambda i, j: x[i] ** j).det())


def matrix_inverse(n: int = 6) -> Any:
    """The inverse of a general symmetric matrix."""
    return sp.Matrix(n, n, lambda i, j: sp.Symbol(f"a{min(i, j)}{max(i, j)}")).inv()


def matrix_charpoly(n: int = 9) -> Any:
    """Characteristic polynomial of a chain of masses and springs."""
    m, k = sp.symbols(f"m:{n}"), sp.symbols(f"k:{n}")
    stretch = sp.Matrix(n, n, lambda i, j: (i == j) - (i == j + 1))
    return (sp.diag(*m).inv() * stretch.T * sp.diag(*k) * stretch).charpoly().as_expr()


def matrix_lusolve(n: int = 3) -> Any:
    """Coefficients of the interpolating polynomial, by LUsolve and simplify."""
    x, y = sp.symbols(f"x:{n}"), sp.symbols(f"y:{n}")
    return sp.simplify(sp.Matrix(n, n, lambda i, j: x[i] ** j).LUsolve(sp.Matrix(y)))


def apart_poles(poles: int = 3) -> Any:
    """Partial fractions of a step response with symbolic poles."""
    s, z, w, d = sp.symbols("s z w d")
    return sp.apart((s + z) / (s * (s**2 + d * s + w) * sp.prod(s + p for p in sp.symbols(f"p:{poles}"))), s)


def integrate_rational(poles: int = 1) -> Any:
    """Antiderivative of a rational function with parameters."""
    x, b = sp.Symbol("x"), sp.Symbol("b", positive=True)
    return sp.integrate(x / ((x**2 + b**2) * sp.prod(x + a for a in sp.symbols(f"a:{poles}", positive=True))), x)


def summation_gosper(degree: int = 2) -> Any:
    """A telescoping hypergeometric sum with parameters."""
    from sympy.concrete.gosper import gosper_sum

    k, n, a, b, z = sp.symbols("k n a b z")
    return gosper_sum(sp.prod(k + a + j * b for j in range(degree)) * z**k, (k, 0, n))


def discriminant(degree: int = 6) -> Any:
    """Discriminant of the general polynomial."""
    x = sp.Symbol("x")
    return sp.discriminant(sum(c * x**k for k, c in enumerate(sp.symbols(f"c:{degree + 1}"))), x)


def minimal_polynomial(roots: int = 5) -> Any:
    """Minimal polynomial of a sum of square roots and a cube root."""
    return sp.minimal_polynomial(sp.cbrt(2) + sum(sp.sqrt(sp.prime(k + 1)) for k in range(roots)), sp.Symbol("x"))


def groebner_robot() -> Any:
    """Inverse kinematics of a planar two-link arm, over the field of its parameters."""
    c1, s1, c2, s2, l1, l2, x, y, h = sp.symbols("c1 s1 c2 s2 l1 l2 x y h")
    cos12, sin12 = c1 * c2 - s1 * s2, s1 * c2 + c1 * s2
    reach = [l1 * c1 + l2 * cos12 - h * sin12 - x, l1 * s1 + l2 * sin12 + h * cos12 - y]
    return sp.groebner([*reach, c1**2 + s1**2 - 1, c2**2 + s2**2 - 1], c2, s2, c1, s1, order="lex").exprs
