"""The calls, by the kind of harm that they could do.

Each function builds its input on stock SymPy, and returns the call to time. `CALLS` has it at each of its sizes.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from math import prod
from typing import Any

import sympy as sp
from sympy import GF, QQ, ZZ, ZZ_I, Add, I, Integer, Poly, Rational, cancel, expand, factor, ring, symbols, together
from sympy.polys.factortools import dmp_zz_factor
from sympy.polys.matrices import DomainMatrix

Call = Callable[[], Any]
Builder = Callable[..., Call]
CALLS: dict[str, Callable[[], Call]] = {}
x, y, z = symbols("x y z")


def sizes(*settings: Any) -> Callable[[Builder], Builder]:
    """Lists the function under its own name, if it has defaults, and once more for each size or tuple of sizes."""

    def register(build: Builder) -> Builder:
        if build.__code__.co_argcount == len(build.__defaults__ or ()):
            CALLS[build.__name__] = build
        for setting in settings:
            arguments = setting if isinstance(setting, tuple) else (setting,)
            CALLS["-".join(map(str, (build.__name__, *arguments)))] = partial(build, *arguments)
        return build

    return register


def random_element(rng: random.Random, ring: Any, degree: int, terms: int, bits: int = 6) -> Any:
    monomials = [tuple(rng.randint(0, degree) for _ in ring.gens) for _ in range(terms)]
    return ring.from_dict({m: ring.domain(rng.getrandbits(bits) + 1) for m in monomials}) + ring.gens[0] + 1


def denominators(count: int) -> list[int]:
    rng = random.Random(count)
    return [rng.getrandbits(30) + 2 for _ in range(count)]


# Beyond our limits.


@sizes(10_000_001)
def high_degree_cancel(n: int = 1_000_001) -> Call:
    return lambda: cancel((x**n + 1) / (x**2 + x + 3))


@sizes(10_000_001)
def high_degree_ring_gcd(n: int = 1_000_001) -> Call:
    _, t = ring("t", ZZ)
    return lambda: (t**n + 1).gcd(t**2 + t + 3)


@sizes(31, 70)
def wide_exponents(bits: int = 30) -> Call:
    f = x ** (2**bits) + x ** -(2**bits) + 1
    return lambda: [together(f), expand(f * (y + 1)), f.diff(x), sp.factor_terms(2 * f)]


@sizes(20_000, 2_000_000)
def high_degree_fractions(n: int) -> Call:
    _, t = sp.field("t", ZZ)
    f, g = (t**n + t**3 + t + 1) / (t**3 + t**2 + t + 3), (t**3 + t**2 + 2 * t + 1) / (t**3 + 2 * t**2 + t + 5)
    return lambda: [f + g, f * g]


@sizes()
def keyword_arguments() -> Call:
    return lambda: dmp_zz_factor([[ZZ(1)], [], [ZZ(-1), ZZ(0), ZZ(0)]], 1, K=ZZ)


# High degrees and few terms.


@sizes(90_000, 9_000_000)
def sparse_high_degree(n: int = 900_000) -> Call:
    f = expand((x**n + 2) * (x + 3)) / expand((x + 3) * (x + 5))
    return lambda: cancel(f)


@sizes(300, 3000, 30_000)
def sparse_high_degree_in_two(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    f, g = (a**n + a * b + b + 2) * (a + b + 3), (a + b + 3) * (a * b + 5 * b + 1)
    return lambda: f.gcd(g)


@sizes(2000, 20_000, 200_000)
def sparse_coprime_pair(n: int) -> Call:
    _, t = ring("t", ZZ)
    return lambda: (t**n + 3 * t**7 + 1).gcd(t ** (n - 1) + t**2 + 2)


@sizes(30, 100, 300)
def low_degree_in_first_variable(n: int) -> Call:
    f = expand(x * (y**n + y + 1) + y ** (2 * n) + y ** (n + 1) + 5 * y - 2)
    return lambda: factor(f)


@sizes(60, 600)
def low_degree_in_first_variable_with_monomial_lead(n: int) -> Call:
    f = expand(x**2 * y**n + x * (y ** (2 * n) + y ** (n + 3) + 1) + y ** (2 * n) + 3 * y**7 + 5)
    return lambda: factor(f)


@sizes(1024, 8192)
def cyclotomic(n: int) -> Call:
    return lambda: factor(x**n + 1)


@sizes(5000, 50_000)
def elimination_in_a_high_power(n: int) -> Call:
    field, t = sp.field("t", ZZ)
    rows = [[t ** (n * ((i * j + i) % 4)) + i + j * j for j in range(5)] for i in range(4)]
    return partial(DomainMatrix(rows, (4, 5), field.to_domain()).rref, method="GJ")


@sizes(12, 120)
def inverse_with_two_high_powers(n: int) -> Call:
    rng = random.Random(1)
    matrix = sp.Matrix(6, 6, lambda i, j: rng.randint(1, 9))
    matrix[0, 0], matrix[1, 1] = x**-n, y**n
    return matrix.inv


@sizes(30, 2000)
def power_that_cancels_unexpanded(n: int) -> Call:
    g = (x + y + z + 1) ** n + z
    return lambda: cancel((2 * x + 2) * g / (g * z + g * y))


@sizes(20, 120)
def homogeneous_factorization(n: int) -> Call:
    f = x**n + x * y ** (n - 1) + y**n
    return lambda: factor(f)


# Generators whose products simplify, and algebraic numbers.


@sizes(2000, 20_000)
def power_of_a_gaussian_number(n: int) -> Call:
    return lambda: expand((1 + 2 * I) ** n)


@sizes(20_000)
def cancel_with_a_gaussian_power(n: int) -> Call:
    return lambda: cancel((1 + I) ** n * x / (x + 1))


@sizes(200)
def small_expansions_with_radicals(n: int) -> Call:
    values = [(x + k * I) * (y + I) for k in range(2, n)] + [(sp.sqrt(x + y + 1) + sp.sqrt(x + 2) + 1) ** 9]
    return lambda: list(map(expand, values))


@sizes(7, 12)
def nested_squares_of_numbers(n: int) -> Call:
    f = reduce(lambda inner, k: inner**2 + k + sp.sqrt(2), range(n), I)
    return lambda: expand(f)


@sizes(10, 16)
def product_of_exponentials(n: int) -> Call:
    return prod(1 + sp.exp(k * x) for k in range(1, n)).expand


@sizes(16, 20)
def product_of_square_roots(n: int) -> Call:
    return prod(1 + sp.sqrt(k) for k in range(2, n)).expand


@sizes(3, 4)
def one_number_of_a_large_field(n: int) -> Call:
    generator = Add(*[sp.sqrt(sp.prime(k + 1)) for k in range(n)])
    return partial(QQ.algebraic_field(generator).from_sympy, generator + (n < 4))


@sizes(30, 100)
def sparse_product_over_a_large_field(terms: int) -> Call:
    rng, elements = random.Random(0), ring("x:6", QQ.algebraic_field(sp.root(2, 24)))[0]
    f, g = (random_element(rng, elements, 1000, terms) for _ in range(2))
    return lambda: f * g


# Many symbols.


@sizes(40)
def matrix_of_many_symbols(n: int = 12) -> Call:
    return sp.Matrix(n, n, symbols(f"a:{n * n}")).to_DM


@sizes(300)
def system_of_many_symbols(n: int = 100) -> Call:
    unknowns, c = symbols(f"x:{n}"), symbols(f"c:{n}")
    return lambda: sp.linsolve([c[k] * unknowns[k] - k - 1 for k in range(n)], unknowns)


@sizes(300, 30_000)
def derivative_in_many_symbols(n: int = 3000) -> Call:
    v = symbols(f"x:{n}")
    f = Add(*[a * b for a, b in pairwise(v)])
    return lambda: f.diff(v[0])


@sizes(5000)
def derivative_by_an_absent_symbol(n: int) -> Call:
    return partial(Add(*[y**k for k in range(n)]).diff, x)


@sizes(400, 40_000)
def long_linear_sum(n: int = 4000) -> Call:
    f = Add(*[(k + 2) * v for k, v in enumerate(symbols(f"x:{n}"))])
    return lambda: expand(f)


@sizes(30, 200)
def product_of_linear_sums(n: int) -> Call:
    f = Add(*symbols(f"x:{n}")) * Add(*symbols(f"y:{n}"))
    return lambda: expand(f)


@sizes(30, 300, 2000)
def sum_of_small_products(n: int) -> Call:
    f = Add(*[a * (b + 2) for a, b in pairwise(symbols(f"x:{n}"))])
    return lambda: expand(f)


@sizes(300, 3000)
def together_in_many_symbols(n: int) -> Call:
    f = Add(*[2 * a * b for a, b in pairwise(symbols(f"x:{n}"))])
    return lambda: together(f)


@sizes(30, 300)
def cancel_in_many_symbols(n: int) -> Call:
    v = symbols(f"x:{n}")
    f = Add(*[a * b for a, b in pairwise(v)]) / (v[0] + v[-1] + 1)
    return lambda: cancel(f)


@sizes(30, 300)
def factor_of_many_small_sums(n: int) -> Call:
    f = prod(a + 2 * b + 1 for a, b in pairwise(symbols(f"x:{n}")))
    return lambda: factor(f)


@sizes(100, 800)
def poly_in_one_of_many_symbols(n: int) -> Call:
    f = Add(*[c * x**k for k, c in enumerate(symbols(f"c:{n}"))])
    return lambda: Poly(f, x).as_expr()


@sizes(100, 1000)
def ring_arithmetic_in_many_symbols(n: int) -> Call:
    _, *v = ring(f"x:{n}", ZZ)
    f, g = sum(v[:40]), sum(v[-40:])
    return lambda: [f * g, (v[0] * sum(v)).div(v[0])]


@sizes(30, 200)
def small_gcds_in_a_wide_ring(n: int) -> Call:
    _, *v = ring(f"x:{n}", ZZ)
    return lambda: [((a + b) * (a + 1)).gcd((a + b) * (b + 2)) for a, b in pairwise(v[:20])]


@sizes(8, 40)
def elimination_with_few_parameters(n: int) -> Call:
    field, *v = sp.field("a:d", ZZ)
    rows = [[field(i + 2) if i == j else field(int(j == i + 1)) for j in range(n)] + [v[i % 4] + 1] for i in range(n)]
    matrix = DomainMatrix(rows, (n, n + 1), field.to_domain())
    return lambda: [matrix.rref(method=method) for method in ("GJ", "GJ_dense")]


@sizes(10, 60)
def inverse_of_a_diagonal(n: int) -> Call:
    return sp.diag(*[1 / (v + 1) for v in symbols(f"a:{n}")]).inv


# Long coefficients, and many denominators.


@sizes(500, 50_000)
def long_coefficients(n: int = 5000) -> Call:
    h = (3**n + 1) * x + (5**n + 1) * y + 1
    f = expand(h * (x + y + 1)) / expand(h * (x - y + 2))
    return lambda: cancel(f)


@sizes(100, 1000, 10_000)
def ring_gcds_with_long_coefficients(bits: int) -> Call:
    rng, elements = random.Random(bits), ring("a,b,c", ZZ)[0]
    triples = [[random_element(rng, elements, 2, 5, bits) for _ in range(3)] for _ in range(10)]
    pairs = [(a * b, a * c) for a, b, c in triples]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes(1000, 10_000, 100_000)
def poly_gcd_with_long_coefficients(bits: int) -> Call:
    rng, elements = random.Random(bits), ring([x, y], ZZ)[0]
    a, b, c = (Poly(random_element(rng, elements, 2, 5, bits).as_expr(), x, y) for _ in range(3))
    f, g, square = a * b, a * c, a * a * b
    return lambda: [f.gcd(g), f.lcm(g), square.sqf_list(), square.sqf_part(), sp.gcd(f.as_expr(), g.as_expr())]


@sizes(300, 3000)
def factor_with_long_coefficients(bits: int) -> Call:
    f = expand((x + (2**bits + 1) * y + 1) * (x - y + 3**bits))
    return lambda: factor(f)


@sizes(10_000, 1_000_000)
def product_with_one_long_coefficient(n: int = 100_000) -> Call:
    _, a, b = ring("a,b", ZZ)
    f, g = (sum(v**k for k in range(1, 100)) + 3**n for v in (a, b))
    return lambda: f * g


@sizes(10_000, 1_000_000)
def quotient_with_one_long_coefficient(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    f = (sum(a**k for k in range(1, 200)) + 3**n) * (b + 1)
    return lambda: f.exquo(b + 1)


@sizes(60, 600)
def product_with_many_denominators(n: int = 250) -> Call:
    rng, (_, a, b) = random.Random(1), ring("a,b", QQ)
    f, g = (sum(QQ(rng.getrandbits(30), rng.getrandbits(30) + 1) * v**k for k in range(n)) for v in (a, b))
    return lambda: f * g


@sizes(40, 200)
def gaussian_product_with_one_long_coefficient(n: int) -> Call:
    _, a, b = ring("a,b", ZZ_I)
    f, g = (sum(v**k * ZZ_I(k, 1) for k in range(1, n)) + 3**30_000 for v in (a, b))
    return lambda: f * g


@sizes(10_000, 10_000_000)
def sum_with_one_long_coefficient(n: int = 1_000_000) -> Call:
    f = Add(*[x**k for k in range(1, 1000)]) + Integer(3) ** n * y
    return lambda: expand(f)


@sizes(10_000, 1_000_000)
def rewriting_with_one_long_coefficient(n: int) -> Call:
    f = Add(*[x**k for k in range(1, 1000)]) + Integer(3) ** n * y
    return lambda: [expand(f * (z + 1)), together(f), cancel(f), Poly(f), f.diff(x)]


@sizes(10_000, 1_000_000)
def expansion_with_one_long_term(n: int) -> Call:
    f = (x + y + 1) ** 40 + Integer(3) ** n * z * (x + 1)
    return lambda: expand(f)


@sizes(300, 3000)
def expansion_with_many_denominators(n: int) -> Call:
    f = Add(*[Rational(1, q) * x**k for k, q in enumerate(denominators(n))])
    return lambda: [expand(f), expand(f * (y + 1))]


@sizes(100, 1000)
def sum_of_products_with_many_denominators(n: int) -> Call:
    f = Add(*[Rational(1, q) * x**k * (y + k) for k, q in enumerate(denominators(n), 1)])
    return lambda: expand(f)


@sizes(16, 22)
def power_with_one_long_coefficient(n: int) -> Call:
    return ((3**3000 * x + y + z + 1) ** n).expand


@sizes(10, 14)
def gcd_with_many_denominators(n: int) -> Call:
    v = symbols(f"a:{n}")
    f = Poly.from_list([1 / (a + 1) for a in v], x, domain=ZZ.frac_field(*v))
    return lambda: f.gcd(f)


@sizes(20_000)
def quotient_of_one_term(terms: int) -> Call:
    g = random_element(random.Random(0), ring("a,b,c", ZZ)[0], 30, terms)
    return partial((3 * g).div, g)


# Many calls, each of which SymPy answers sooner.


@sizes(3000)
def tiny_gcds_in_four_variables(n: int = 300) -> Call:
    _, a, b, c, d = ring("a,b,c,d", ZZ)
    pairs = [((a + k * b) * (c + d), (c + d) * (a + 2 * k * b + 1)) for k in range(2, n)]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes((1, 200, 3), (2, 12, 2), (3, 4, 3), (6, 1, 2), (6, 3, 4), (10, 1, 3))
def small_gcds(variables: int, degree: int, terms: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", ZZ)[0]
    triples = [[random_element(rng, elements, degree, terms) for _ in range(3)] for _ in range(50)]
    pairs = [(a * b, a * c) for a, b, c in triples] + [(b, c) for _, b, c in triples]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes(1, 2, 4)
def small_poly_calls(variables: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", ZZ)[0]
    polys = [Poly(random_element(rng, elements, 1, 2).as_expr(), *elements.symbols) for _ in range(100)]
    return lambda: [(f.gcd(g), f.lcm(g), f.sqf_list(), f.sqf_part(), f.factor_list()) for f, g in pairwise(polys)]


@sizes(1, 2, 5)
def small_fraction_arithmetic(variables: int) -> Call:
    rng, field = random.Random(0), sp.field(f"x:{variables}", ZZ)[0]
    values = [field.new(*[random_element(rng, field.ring, 1, 2) for _ in range(2)]) for _ in range(60)]
    return lambda: [(f + g, f * g, f / f) for f, g in pairwise(values)]


@sizes(100_000)
def tiny_ring_products(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    return lambda: sum(len(a * b) for _ in range(n))


@sizes(300)
def tiny_expansions(n: int) -> Call:
    values = [f for k in range(2, n) for f in (x + y + k, x * (y + z + k), x * (y + k) + z)]
    return lambda: [(expand(f), f.diff(x), together(f)) for f in values]


@sizes(1, 2)
def small_gcds_modulo_a_prime(variables: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", GF(7))[0]
    polys = [random_element(rng, elements, 16 // variables**2, 3) for _ in range(200)]
    return lambda: [f.gcd(g) for f, g in pairwise(polys)]


@sizes(100)
def small_gaussian_calls(n: int) -> Call:
    polys = [Poly(x**3 + k * I * x + 1, x) for k in range(1, n)]
    return lambda: [f.gcd(g) for f, g in pairwise(polys)]


# Problems in one variable, which SymPy gives to python-flint where it has that.


@sizes(255)
def univariate_modulo_2(n: int = 1023) -> Call:
    return Poly(x**n - 1, modulus=2).factor_list


@sizes((2, 255), (32003, 60), (2**127 - 1, 20))
def univariate_expression_modulo(p: int, n: int) -> Call:
    f = x**n + x ** (n // 3) + x + 1
    return lambda: factor(f, modulus=p)


@sizes(4, 5)
def swinnerton_dyer(n: int) -> Call:
    f = sp.swinnerton_dyer_poly(n, x)
    return lambda: factor(f)


@sizes(3, 12)
def univariate_factorizations(degree: int) -> Call:
    rng, elements = random.Random(0), ring([x], ZZ)[0]
    polys: list[Any] = [prod(random_element(rng, elements, degree, degree) for _ in range(2)) for _ in range(40)]
    return lambda: [f.factor_list() for f in polys]


@sizes((0, 300, 2000), (0, 3000, 20), (32003, 1000, 14))
def univariate_gcd_of_expressions(p: int, degree: int, bits: int) -> Call:
    rng, elements = random.Random(0), ring([x], ZZ)[0]
    a, b, c = (random_element(rng, elements, degree, 12, bits) for _ in range(3))
    f, g, flags = (a * b).as_expr(), (a * c).as_expr(), {"modulus": p} if p else {}
    return lambda: sp.gcd(f, g, **flags)


@sizes(100_000)
def univariate_gcd_of_sparse_expressions(n: int) -> Call:
    return lambda: sp.gcd(x**n + x + 1, x ** (n - 1) + x**7 + 2)
