import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import QQ, ZZ, Matrix, Rational
from sympy.abc import a, b, x, y, z
from sympy.matrices import NonSquareMatrixError
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import GeneratorsError, PolynomialError

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.unexpanded import determinant
from sympy_sparsefactor._algorithms.unexpanded.blocks import diagonal_blocks
from sympy_sparsefactor._steps.probing import determinant_box

from .cases import GENS, expanded_det, random_poly, toeplitz

from_text = sf.SparsePoly.from_text


def random_matrix(rng, size, gens, bits):
    return Matrix(size, size, lambda i, j: random_poly(rng, gens, rng.choice([0, 1, 1, 2]), bits))


@pytest.mark.parametrize("seed", range(40))
def test_equals_stock_factor_list(seed):
    rng = random.Random(seed)
    gens = GENS[: rng.randint(1, 3)]
    matrix = random_matrix(rng, rng.randint(1, 3), gens, 2)
    if seed % 2:
        common = random_poly(rng, gens, rng.randint(1, 2)) * Rational(rng.randint(1, 6), rng.randint(1, 4))
        matrix[0, :] *= common
        matrix[:, -1] *= common
    with sf.options(seed=seed):
        assert sf.factor_det(matrix) == sympy.factor_list(expanded_det(matrix))


@pytest.mark.parametrize("seed", range(6))
def test_content_repeated_factors_and_200_bit_coefficients(seed):
    rng = random.Random(seed)
    f, g = (random_poly(rng, GENS[:3], 3, 200) + GENS[seed % 3] for _ in range(2))
    mixer = Matrix([[2, 1, 1], [1, 1, 1], [1, 2, 3]])
    matrix = (mixer * sympy.diag(f * x, f * 3**130, -g) * mixer.T).expand()
    result = sf.factor_det(matrix)
    assert result == sf.factor_list(expanded_det(matrix))
    assert sympy.expand(result[0] * sympy.prod(h**k for h, k in result[1]) + 3**130 * x * f**2 * g) == 0
    assert any(k == 2 and sympy.Poly(h).max_norm() > 2**190 for h, k in result[1])


@pytest.mark.parametrize("name", ["toeplitz-9", "disguised-toeplitz-9", "disguised-circulant-8", "vandermonde-8"])
def test_benchmark_matrices_against_flint(name):
    pytest.importorskip("flint")
    from benchmarks.determinants import measured

    line, right = measured(name, threads=2, repeats=1)
    assert right
    assert "probe " in line


def test_small_batches_of_entries(monkeypatch):
    expected = sf.factor_list(expanded_det(toeplitz(5)))
    monkeypatch.setattr(determinant_box, "_BATCH_VALUES", 1)
    monkeypatch.setattr(determinant_box, "_LEAST_BATCH", 3)
    assert sf.factor_det(toeplitz(5)) == expected


@pytest.mark.parametrize(
    "matrix",
    [
        Matrix([[x, y], [2 * x, 2 * y]]),
        Matrix([[x, y, z], [x, 0, 0], [y, 0, 0]]),
        Matrix([[1 / x, 1 / y], [y, x]]),
        Matrix([[(x + 1) ** 2 - x**2 - 2 * x - 1]]),
        sympy.diag(1 / x, Matrix([[1, 2], [2, 4]])),
        sympy.zeros(3),
    ],
)
def test_singular(matrix):
    assert sf.factor_det(matrix) == (0, [])


def test_numbers_and_monomials():
    assert sf.factor_det(Matrix([])) == sf.factor_det(DomainMatrix([], (0, 0), ZZ[x])) == (1, [])
    assert sf.factor_det(Matrix([[x, x + 1], [x - 1, x]])) == (1, [])
    hilbert = Matrix(7, 7, lambda i, j: Rational(1, i + j + 1))
    assert sf.factor_det(hilbert) == (hilbert.det(), [])
    assert sf.factor_det(Matrix([[y**10**6, x], [y**10**6, 3 * x]])) == (2, [(x, 1), (y, 10**6)])


def test_powers_of_the_variables_in_every_entry():
    matrix = toeplitz(4).applyfunc(lambda entry: entry**6)
    assert sf.factor_det(matrix) == sf.factor_list(expanded_det(matrix))
    assert sf.factor_det(Matrix([[x**2, y**4], [y**4, x**2]])) == sympy.factor_list(x**4 - y**8)


def test_characteristic_polynomials_and_pencils():
    adjacency = Matrix(16, 16, lambda i, j: int(i ^ j in (1, 2, 4, 8)))
    for one in (1, y):
        content, factors = sf.factor_det(x * sympy.eye(16) - one * adjacency)
        assert (content, dict(factors)) == (1, {x - (4 - 2 * k) * one: sympy.binomial(4, k) for k in range(5)})


def test_a_pivot_that_always_vanishes():
    matrix = Matrix([[x, y, 1], [2 * x, 2 * y, z], [1, z, x]])
    assert sf.factor_det(matrix) == sympy.factor_list(expanded_det(matrix))


def test_denominators_have_negative_multiplicities():
    cauchy = Matrix(2, 2, lambda i, j: 1 / ((a, b)[i] + (x, y)[j]))
    content, above, below = sympy.factor_list(sympy.factor(cauchy.det()), x, y, a, b, frac=True)
    result = sf.factor_det(cauchy, x, y, a, b)
    assert result[0] == content
    assert dict(result[1]) == dict(above) | {f: -k for f, k in below}
    assert [k for _, k in result[1]] == [1, 1, -1, -1, -1, -1]


@pytest.mark.parametrize("seed", range(8))
def test_rational_functions(seed):
    rng = random.Random(seed)
    matrix = Matrix(3, 3, lambda i, j: random_poly(rng, (x, y), 1) / rng.choice([1, 2, x, 3 - x * y, (x + y) ** 2]))
    content, factors = sf.factor_det(matrix)
    point = {x: 1009, y: 577}
    assert (content * sympy.prod(f**k for f, k in factors)).subs(point) == matrix.subs(point).det()
    assert all(sympy.factor_list(f) == (1, [(f, 1)]) for f, _ in factors)
    assert len(dict(factors)) == len(factors)


@pytest.mark.parametrize("domain", [QQ[z, y, x], QQ[x, y], QQ.frac_field(x, y), QQ[x][y], sympy.EX], ids=str)
def test_domain_matrices(domain):
    matrix = Matrix([[y / 2, x, 0], [x, 2 * y, 0], [1, x, 3 * x]])
    converted = DomainMatrix([list(map(domain.from_sympy, row)) for row in matrix.tolist()], (3, 3), domain)
    expected = sympy.factor_list(expanded_det(matrix))
    assert sf.factor_det(converted) == sf.factor_det(converted.to_sparse()) == expected
    assert sf.factor_det(converted, sparse=True) == sf.factor_det(matrix, sparse=True)


def test_other_forms_of_entries():
    twice = sympy.Add(x, x, evaluate=False)
    expected = (4, [(x - y, 1), (x + y, 1)])
    assert sf.factor_det(sympy.ImmutableSparseMatrix([[2 * x, 2 * y], [2 * y, twice]])) == expected
    u = sympy.IndexedBase("u")
    matrix = Matrix([[u[0], u[1]], [u[1], u[0]]])
    assert sf.factor_det(matrix) == sympy.factor_list(matrix.det())


def test_generators_and_sparse_factors():
    matrix = Matrix([[x, y], [y, x]])
    assert sf.factor_det(matrix, y, x) == sf.factor_det(matrix, [y, x]) == sympy.factor_list(x**2 - y**2, y, x)
    content, factors = sf.factor_det(matrix, z, y, x, sparse=True)
    assert (content, factors[0][0].gens) == (-1, (z, y, x))
    assert [(f.to_dict(), k) for f, k in factors] == [({(0, 1, 0): 1, (0, 0, 1): sign}, 1) for sign in (-1, 1)]


@pytest.mark.parametrize("seed", range(30))
def test_blocks_multiply_to_the_determinant(seed):
    generator = np.random.default_rng(seed)
    matrix = generator.integers(1, 9, (7, 7)) * (generator.random((7, 7)) < 0.35)
    sign, blocks = diagonal_blocks([np.flatnonzero(row).tolist() for row in matrix])
    assert sign * sympy.prod(Matrix(matrix[np.ix_(*block)]).det() for block in blocks) == Matrix(matrix).det()
    assert all(matrix[block].all() for block in blocks)
    assert all(np.linalg.matrix_power(matrix[np.ix_(*block)], 7).all() for block in blocks)  # none splits further


def test_only_distinct_diagonal_blocks_are_probed(monkeypatch):
    sizes = []
    monkeypatch.setattr(
        determinant, "DeterminantBox", lambda rows: sizes.append(len(rows)) or determinant_box.DeterminantBox(rows)
    )
    matrix = sympy.diag(toeplitz(2), a * b - 1, toeplitz(3), toeplitz(2))
    matrix[0, 3] = matrix[4, 7] = z
    matrix = matrix[[3, 0, 6, 1, 2, 5, 4, 7], :]
    assert sf.factor_det(matrix) == sf.factor_list(expanded_det(matrix))
    assert sizes == [2, 3]


A = sympy.MatrixSymbol("A", 2, 2)
KINDS_OF_ENTRIES = {
    "functions": [sympy.sin(x), sympy.Function("f")(x), sympy.pi, A[0, 1], A[1, 1], y],
    "imaginary": [sympy.I, x, y],
    "surds": [sympy.sqrt(2), sympy.sqrt(3), x, y],
    "exponentials": [sympy.exp(x), sympy.exp(2 * x), y],
}


@pytest.mark.parametrize("kind", KINDS_OF_ENTRIES)
@pytest.mark.parametrize("seed", range(6))
def test_entries_that_are_not_rational(kind, seed):
    rng = random.Random(seed)
    p, q, r = (sum(rng.randint(-2, 2) * rng.choice([1, *KINDS_OF_ENTRIES[kind]]) for _ in range(3)) for _ in range(3))
    matrix = Matrix([[p, q, 1], [q, p, r], [0, 0, r + x]])
    assert sf.factor_det(matrix) == sympy.factor_list(sympy.expand((p * p - q * q) * (r + x)))


def test_relations_between_generators():
    i, root = sympy.I, sympy.sqrt(2)
    assert sf.factor_det([[i, 1], [1, -i]]) == sf.factor_det([[root, 2], [x, root * x]]) == (0, [])
    assert sf.factor_det([[x, i], [i, x]]) == (1, [(x**2 + 1, 1)])
    assert sf.factor_det([[x, i * y], [-i * y, x]]) == (1, [(x - y, 1), (x + y, 1)])
    assert sf.factor_det([[(x**2 + i * x + 2) / (x - i), 0], [1, 1 / y]]) == (1, [(x + 2 * i, 1), (y, -1)])
    assert sf.factor_det([[x, sympy.sqrt(y)], [sympy.sqrt(y), x]], sparse=True) == (1, [(from_text("x^2 - y"), 1)])
    assert sf.factor_det([[x, sympy.pi], [sympy.pi, x]], x) == sympy.factor_list(x**2 - sympy.pi**2, x)
    assert dict(sf.factor_det([[2**x, 0], [1, x**y * (y**2 - 1)]])[1]) == {2**x: 1, x**y: 1, y - 1: 1, y + 1: 1}
    with pytest.raises(PolynomialError, match="divides by zero"):
        sf.factor_det([[x / ((1 + i) ** 2 - 2 * i)]])
    variables = sympy.symbols("v:30")
    assert dict(sf.factor_det(sympy.diag(*[v + i for v in variables]))[1]) == {v + i: 1 for v in variables}


def test_floats():
    for matrix in (Matrix([[0.5 * x, y], [y, 2.0 * x]]), Matrix([[x + 0.25, 2 * y], [2 * y, x + 0.25]])):
        assert sf.factor_det(matrix) == sympy.factor_list(matrix.det().expand())
    assert sf.factor_det([[0.1 * x, 0.3], [x, 3]]) == (0, [])
    assert sf.factor_det([[1e-30 * x, 0], [1, sympy.sin(1e-30 * y)]]) == (1e-30, [(x, 1), (sympy.sin(1e-30 * y), 1)])


@pytest.mark.parametrize("seed", range(24))
def test_modulus(seed):
    rng, p = random.Random(seed), [2, 3, 7, 2**61 - 1][seed % 4]
    matrix = sympy.diag(random_matrix(rng, 2, (x, y), 2), random_poly(rng, (x, y, z), 2), x**2 + y**2)
    # As a Poly it is factored whole. SymPy 1.13 would list the expression's monomial content apart.
    content, primitive = sympy.Poly(expanded_det(matrix), x, y, z).primitive()
    unit, factors = sf.factor_list(sympy.Poly(primitive.as_expr(), x, y, z, modulus=p), polys=False)
    expected = sympy.Poly(content * unit, x, modulus=p).LC(), factors if content % p else []
    assert sf.factor_det(matrix, x, y, z, modulus=p) == expected
    assert sf.factor_det(DomainMatrix.from_Matrix(matrix).convert_to(sympy.GF(p)[x, y, z]), x, y, z) == expected
    polys = [(sf.SparsePoly.from_sympy(f, modulus=p), k) for f, k in expected[1]]
    assert sf.factor_det(matrix, x, y, z, modulus=p, sparse=True) == (expected[0] % p, polys)


def test_denominators_cancel_modulo_a_prime():
    assert sf.factor_det([[(x**2 + 1) / 3, 1], [0, 1 / (x + 7) / y]], modulus=5) == (2, [(x - 2, 1), (y, -1)])


def test_a_modulus_beside_other_generators():
    assert sf.factor_det([[x / 2, sympy.I], [sympy.I, x]], modulus=3) == (-1, [(x + 1, 1), (x - 1, 1)])


def test_lists_of_rows():
    expected = (1, [(x - 2, 1), (x + 2, 1)])
    assert sf.factor_det([[x, 2], (2, "x")]) == sf.factor_det(np.array([[x, 4], [1, x]])) == expected
    assert sf.factor_det([[from_text("x"), np.int64(8)], [Fraction(1, 2), sympy.Poly(x)]]) == expected
    assert sf.factor_det([[from_text("x^2 + 1", modulus=2)]]) == (1, [(x + 1, 2)])
    assert sf.factor_det(A) == (1, [(A[0, 0] * A[1, 1] - A[0, 1] * A[1, 0], 1)])
    assert sf.factor_det([]) == (1, [])


def test_a_large_sparse_matrix():
    """It has a hundred million cells, and more variables than an expression may."""
    size, v = 10_000, sympy.symbols("v:5000")
    cells = {(i, (i + 1) % size): v[i] - 1 if i < len(v) else 1 for i in range(size)}
    content, factors = sf.factor_det(sympy.SparseMatrix(size, size, cells))
    assert (content, dict(factors)) == (-1, {u - 1: 1 for u in v})


@pytest.mark.parametrize("seed", range(20))
def test_the_order_of_factors_in_different_variables(seed):
    rng = random.Random(seed)
    entries = [
        sum(rng.choice([-1, 1]) * v for v in rng.sample([1, x, y, z, a, b**2], rng.randint(1, 2))) for _ in range(6)
    ]
    assert sf.factor_det(sympy.diag(*entries)) == sf.factor_list(sympy.expand(sympy.prod(entries)))


@pytest.mark.parametrize("entry", [sympy.nan, sympy.oo * x, sympy.Symbol("n", commutative=False), x < 1], ids=str)
def test_an_entry_that_has_no_place_in_a_determinant(entry):
    with pytest.raises(PolynomialError, match="no finite, commutative expression"):
        sf.factor_det([[x, entry], [0, y]])


def test_other_bad_input():
    with pytest.raises(NonSquareMatrixError):
        sf.factor_det(Matrix([[x, y]]))
    with pytest.raises(TypeError, match="Matrix"):
        sf.factor_det([x])
    with pytest.raises(PolynomialError, match="divides by zero"):
        sf.factor_det(Matrix([[1 / ((x + 1) ** 2 - x**2 - 2 * x - 1)]]))
    with pytest.raises(ValueError, match="from 1 to 2 entries"):
        sf.factor_det([[x, y], [x]])
    for entry in (x / 7, 0.5):
        with pytest.raises(PolynomialError, match="modulo"):
            sf.factor_det([[entry]], modulus=7)
    with pytest.raises(ValueError, match="not prime"):
        sf.factor_det([[x]], modulus=6)
    with pytest.raises(ValueError, match="no floats"):
        sf.factor_det([[x + 0.5]], sparse=True)
    with pytest.raises(GeneratorsError, match="include y"):
        sf.factor_det(Matrix([[x * y]]), x)
    with pytest.raises(ValueError, match="limit"):
        sf.factor_det(Matrix([[x**2**30, 1], [1, x**2**30 + x]]))
    for settings in ({"proof": True}, {"algorithm": "onepass"}):
        with sf.options(**settings), pytest.raises(ValueError, match="explicit polynomial"):
            sf.factor_det(toeplitz(2))
