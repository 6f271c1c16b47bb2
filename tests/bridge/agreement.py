"""Seeded random calls, each made on stock SymPy, on the backend, and under plain enable().

`python -m tests.bridge.agreement FIRST_SEED COUNT [KIND ...]` prints the disagreements and fails if there are any.
"""

import random
import signal
import sys
from functools import partial
from operator import add, mul, sub, truediv

import sympy as sp
from sympy import QQ, RR, ZZ, Add, Mul, Poly, Rational
from sympy.core.exprtools import decompose_power
from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement
from sympy.simplify.simplify import dotprodsimp

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge import plan
from sympy_sparsefactor._bridge.expr import reader, writer
from sympy_sparsefactor._bridge.switch import requested
from sympy_sparsefactor._polynomials.packed import small

from .trees import Trees

x, y, z, a, b, x2, x10 = sp.symbols("x y z a b x2 x10")
f = sp.Function("f")
SYMBOLS = [x, y, z, a, b, x2, x10, sp.Symbol("p", positive=True), sp.Symbol("n", integer=True), sp.Dummy("d")]
INERT = [sp.sin(x), sp.cos(x + y), f(x), f(2 * x - 2 * y), sp.pi, sp.log(y), sp.IndexedBase("A")[1], sp.gamma(a)]
AWKWARD = [
    *(sp.exp(x), sp.exp(2 * x), sp.exp(-x), sp.exp(x / 2), sp.exp(x + y), sp.E, 2**x, 4**x, x**a),
    *(sp.sqrt(x), x ** Rational(2, 3), 1 / sp.sqrt(y), sp.sqrt(x + 1), sp.sqrt(x * y), sp.sqrt(2), sp.sqrt(6)),
    *(sp.sin((x + 1) ** 2), sp.Abs(y), sp.Symbol("x", real=True), sp.Derivative(f(x), x), sp.Integral(x * y + x, x)),
]


def shape(value):
    """Everything that srepr shows, and also the order of the arguments, which it hides."""
    if isinstance(value, (list, tuple)):
        return type(value).__name__, *map(shape, value)
    if isinstance(value, Poly):
        return "Poly", shape(value.gens), str(value.domain), type(value.rep).__name__, shape(value.rep.to_list())
    if isinstance(value, PolyElement):
        return "PolyElement", str(value.ring), shape(sorted(value.items(), key=lambda term: term[0]))
    if isinstance(value, FracElement):
        return "FracElement", shape(value.numer), shape(value.denom)
    if isinstance(value, sp.EX.dtype):
        return "EX", shape(value.ex)
    if isinstance(value, DomainMatrix):
        return "DomainMatrix", shape(value.to_list())
    if isinstance(value, sp.MatrixBase):
        return type(value).__name__, shape(value.tolist())
    if isinstance(value, sp.Basic) and value.args:
        return type(value).__name__, *map(shape, value.args)
    return type(value).__name__, sp.srepr(value) if isinstance(value, sp.Basic) else repr(value)


def outcome(call):
    try:
        return call()
    except (
        sp.matrices.exceptions.MatrixError,
        sp.polys.polyerrors.BasePolynomialError,
        AttributeError,  # from SymPy's own handler, where an entry of a list is no polynomial
        AssertionError,  # from SymPy's check of square-free parts with floats
        NotImplementedError,
        ZeroDivisionError,
        TypeError,
        ValueError,
    ) as error:
        return type(error)


class Maker:
    """Random expressions in a few generators."""

    def __init__(self, rng, exotic=True):
        self.rng = rng
        self.gens = rng.sample(SYMBOLS[: rng.choice((3, 10))], rng.randint(1, 3))
        if exotic and rng.random() < 0.45:
            self.gens[2:] = []
            self.gens += rng.sample(rng.choice((INERT, AWKWARD)), rng.randint(1, 2))
        self.fractions, self.laurent = rng.random() < 0.3, exotic and rng.random() < 0.15

    def number(self):
        n = self.rng.choice((1, 1, 1, -1, -1, 2, -2, 3, -4, 6, 12))
        return Rational(n, self.rng.choice((1, 2, 3))) if self.fractions else sp.Integer(n)

    def term(self):
        exponents = (0, 0, 0, 1, 1, 2, -1) if self.laurent else (0, 0, 0, 1, 1, 2)
        return Mul(self.number(), *[gen ** self.rng.choice(exponents) for gen in self.gens])

    def sum(self):
        return Add(*[self.term() for _ in range(self.rng.randint(2, 3))])

    def product(self):
        parts = [self.sum() for _ in range(self.rng.randint(1, 2))]
        if self.rng.random() < 0.3:
            parts.append(parts[0].subs(self.gens[0], -self.gens[0]) if self.rng.random() < 0.5 else parts[0])
        return Mul(self.term(), *parts)

    def expanded(self):
        return sp.expand(self.product())

    def nested(self, quotients, depth=2):
        choice = self.rng.randrange(7) if depth else 0
        if choice == 0:
            return self.sum() if self.rng.random() < 0.8 else self.term()
        left, right = self.nested(quotients, depth - 1), self.nested(quotients, self.rng.randrange(depth))
        if choice == 1:
            return left - sp.expand(left) + self.rng.choice((0, 2, -1, self.term(), right))
        if choice == 2:
            return right ** self.rng.choice((2, -1, -2) if quotients else (2,)) + self.term()
        if choice == 3:
            return left / right if quotients else right * self.term() + right * self.sum()
        return left * right if choice == 4 else left + self.term() * right

    def unevaluated(self):
        terms = [*Add.make_args(self.expanded()), self.term(), self.term()]
        terms.append(self.rng.choice((-terms[-1], terms[-1], Mul(x, 2, x, evaluate=False), sp.S.Zero, self.sum())))
        self.rng.shuffle(terms)
        total = Add(*terms, evaluate=False)
        return self.rng.choice((total, total, Mul(total, 2, self.sum(), evaluate=False), total * self.term()))

    def expression(self, quotients=True):
        choice = self.rng.randrange(10)
        if choice < 3:
            return self.expanded()
        if choice < 5:
            shared = self.sum()
            left, right = (sp.expand(shared * self.sum()) for _ in range(2))
            return self.term() * left * right ** self.rng.choice((1, 2, -1) if quotients else (1, 2))
        return self.unevaluated() if choice == 5 else self.nested(quotients)

    def options(self):
        gens = self.rng.sample(self.gens, len(self.gens))
        if self.rng.random() < 0.65:
            return (), {}
        return self.rng.choice(
            [
                (gens, {}),
                (gens[:1], {}),
                ([*gens, sp.Symbol("w")], {}),
                ((), {"wrt": gens[0]}),
                ((), {"sort": "z > b > y"}),
                ((), {"domain": QQ}),
                ((), {"field": True}),
                ((), {"expand": False}),
                ((), {"greedy": False}),
            ]
        )


def factoring(rng):
    maker = Maker(rng)
    function = rng.choice((sp.factor, sp.factor, sp.factor_list, sp.factor_list, sp.sqf, sp.sqf_list))
    gens, flags = maker.options()
    if function in (sp.factor, sp.sqf):
        expr = maker.expression()
        wrap = rng.choice([None] * 20 + ["equation", "matrix", "list", "deep", "root", "float", "operator", "fraction"])
        if wrap == "deep" and function is sp.factor:
            expr, flags = sp.sin(maker.expanded()) + maker.sum(), {"deep": True}
        elif wrap == "fraction":
            flags = {"fraction": False}
        elif wrap == "operator":
            A, B = sp.symbols("A B", commutative=False)
            expr = sp.expand((A + x) * (B * y + A) * rng.choice((1, x + y)))
        elif wrap == "float":
            expr = sp.expand(Maker(rng, exotic=False).product() * rng.choice((0.5, 1.25, 3.0)))
        elif wrap == "root":
            expr = sp.sqrt(maker.expanded()) * maker.expanded()
        elif wrap in ("equation", "matrix", "list"):
            pair = [expr, maker.sum()]
            expr = sp.Eq(*pair, evaluate=False) if wrap == "equation" else sp.Matrix(pair) if wrap == "matrix" else pair
    else:
        flags = flags | rng.choice(({}, {}, {"frac": True}, {"frac": True}, {"polys": True}))
        expr = maker.expression(quotients="frac" in flags or rng.random() < 0.1)
    return function, (expr, *gens), flags


def cancelling(rng):
    """Products whose sums share a generator with the other arguments, so that together() merges or removes some."""
    maker = Maker(rng)
    maker.fractions, shared = True, rng.choice(maker.gens)
    sums = [sp.expand(rng.choice((1, shared, shared)) * maker.sum()) for _ in range(rng.choice((1, 1, 2)))]
    powers = [base ** rng.choice((1, 1, 1, 2, -1)) for base in sums if base != 0]
    expr = Mul(maker.number(), shared ** rng.choice((-2, -1, -1, 1)), *powers)
    function = rng.choice((sp.factor, sp.factor_list, sp.sqf, sp.sqf_list, sp.cancel, sp.together))
    return function, (expr,), {"frac": True} if function in (sp.factor_list, sp.sqf_list) else {}


def plain(rng):
    """Expanded polynomials in symbols, as the short route takes them, with numbers on both sides of its limits."""
    maker = Maker(rng, exotic=False)
    maker.gens += rng.sample(SYMBOLS, rng.choice((0, 0, 0, 1)))
    long = rng.choice((2**30, 2**59, 2**61, 2**63)) + rng.randint(-2, 1)
    scale = rng.choice((1, 1, 1, 1, 1, -1, -1, 6, Rational(-1, 2), long, -long, Rational(1, long)))
    shared = rng.choice((maker.sum, maker.sum, maker.term, maker.number))()
    f, g = (sp.expand(shared * rng.choice((maker.sum, maker.sum, maker.term, maker.number))()) for _ in range(2))
    if rng.random() < 0.2:  # an equal symbol that is another object
        sp.core.cache.clear_cache()
        f += sp.Symbol("x") * maker.number()
    f = rng.choice([sp.expand(scale * f)] * 8 + [maker.expanded(), maker.unevaluated()])
    return (sp.factor, (f,), {}) if rng.random() < 0.5 or not g else (sp.cancel, (f / g,), {})


def unexpanded(rng):
    """Nested sums and quotients, often with a part that expands to a number or with a factor in every term."""
    maker = Maker(rng, exotic=rng.random() < 0.3)
    gen = rng.choice(maker.gens)
    number = (gen + 1) ** 2 - gen * (gen + 2) + maker.number()

    def part():
        return rng.choice((maker.sum, maker.sum, maker.term, maker.number, lambda: number))()

    shared = part() ** rng.choice((1, 1, 1, 2, -1, 0))
    terms = rng.choice((number.args, [part() * part() ** rng.choice((1, 1, 2, -1)) for _ in range(rng.randint(1, 2))]))
    expr = Add(*[shared * term for term in terms], rng.choice((0, 0, maker.term(), sp.expand(shared))))
    gens, flags = maker.options()
    return sp.factor, (expr * rng.choice((1, 1, part(), 1 / shared)), *gens), flags


def rewriting(rng):
    maker = Maker(rng)
    function = rng.choice((sp.expand, sp.expand, sp.together, sp.factor_terms, sp.cancel, sp.cancel, Poly))
    if function in (sp.expand, sp.together, sp.factor_terms) and rng.random() < 0.3:
        maker.gens.append(rng.choice((sp.I, sp.I, sp.Float(1.5), x ** (a + 1))))
    gens, flags = maker.options() if function in (sp.cancel, Poly) else ((), {})
    return function, (maker.expression(quotients=function is not sp.expand or rng.random() < 0.2), *gens), flags


def dividing(rng):
    maker = Maker(rng)
    shared = maker.sum()
    pair = [rng.choice((sp.expand, sp.S))(shared * rng.choice((maker.sum, maker.term))()) for _ in range(2)]
    gens, flags = maker.options()
    return rng.choice((sp.gcd, sp.cofactors, sp.cofactors, sp.lcm)), (*pair, *gens), flags


def polynomials(rng):
    maker = Maker(rng, exotic=False)
    gens = [*maker.gens, sp.Symbol("w")][: rng.randint(len(maker.gens), 4)]
    domain = rng.choice((ZZ, ZZ, QQ, QQ, RR, "ring", "field"))
    maker.fractions = domain in (QQ, "field")
    shared = maker.sum()
    pair = [rng.choice((shared, shared, 1)) * rng.choice((maker.sum, maker.product, maker.term))() for _ in range(2)]
    if isinstance(domain, str):
        parameter = gens.pop(0) if len(gens) > 1 else sp.Symbol("t")
        if domain == "field":
            pair[0] /= parameter + 2
        domain = ZZ[parameter] if domain == "ring" else rng.choice((ZZ, QQ)).frac_field(parameter)
    pair[0] *= rng.choice([1] * 15 + [0])
    name = rng.choice(
        ("factor_list", "factor_list", "sqf_list", "is_irreducible", "cofactors", "cancel", "lcm", "sqf_part")
    )
    if rng.random() < 0.5:
        first, second = (Poly(expr, *gens, domain=domain) for expr in pair)
    else:
        ring = sp.ring(gens, domain, rng.choice(("lex", "grlex")))[0]
        first, second = (ring(Poly(expr, *gens, domain=domain).rep.to_dict()) for expr in pair)
    if name == "is_irreducible":
        return getattr, (first, name), {}
    return getattr(type(first), name), (first, second) if name in ("cofactors", "cancel", "lcm") else (first,), {}


def arithmetic(rng):
    """Products, powers and divisions of Polys."""
    maker = Maker(rng, exotic=False)
    gens, domain = list(maker.gens), rng.choice((ZZ, ZZ, QQ, sp.GF(7), sp.ZZ_I, QQ.algebraic_field(sp.sqrt(2)), "ring"))
    maker.fractions = domain == QQ
    if domain == "ring":
        domain = ZZ[gens.pop() if len(gens) > 1 else sp.Symbol("t")]
    f, g, h = (Poly(part(), *gens, domain=domain) for part in (maker.product, maker.sum, maker.sum))
    name = rng.choice(("mul", "pow", "div", "div", "rem", "exquo", "pdiv", "prem", "pquo"))
    if name in ("mul", "pow"):
        return getattr(Poly, name), (f, g if name == "mul" else rng.randint(0, 3)), {}
    return getattr(Poly, name), (f * g + rng.choice((0, 0, h, h * f)), g), {} if name[0] == "p" else {"auto": False}


def fractions(rng):
    maker = Maker(rng, exotic=False)
    field = sp.field(maker.gens, rng.choice((ZZ, QQ)), rng.choice(("lex", "grlex")))[0]
    pool = [field(part) for part in (maker.sum(), maker.sum(), maker.sum(), maker.term(), maker.number()) if part]

    def entry():
        return rng.choice(pool) * rng.choice(pool) / rng.choice(pool) if rng.random() < 0.8 else field.zero

    if rng.random() < 0.6:
        first, second = (entry() + entry() + pool[0] ** -1 for _ in range(2))
        if rng.random() < 0.7:
            return rng.choice((add, sub, mul, truediv)), (first, rng.choice((second, second, first))), {}
        left, right = first.numer * second.denom, second.numer or second.denom
        return rng.choice((mul, PolyElement.div)), (rng.choice((left, left * right, 2 * left * right)), 2 * right), {}
    rows = [[entry() for _ in range(3)] for _ in range(2)]
    rows.append([a + pool[0] * b for a, b in zip(*rows)] if rng.random() < 0.5 else [field(k) for k in (1, 0, 2)])
    if rng.random() < 0.3:
        return sp.Matrix.inv, (sp.Matrix([[entry.as_expr() for entry in row[:2]] for row in rows[1:]]),), {}
    matrix = DomainMatrix([[*row, field.one] for row in rows], (3, 4), field.to_domain())
    return DomainMatrix.rref, (matrix,), {"method": rng.choice(("GJ", "GJ_dense"))}


RELATED = [
    *(sp.exp(x), sp.exp(y / 2), sp.exp(-x), sp.E, 2**x, 3**x, x**a, sp.sqrt(x), sp.sqrt(y), sp.cbrt(x), sp.sqrt(x + 1)),
    *(
        sp.sqrt(2),
        sp.sqrt(3),
        sp.cbrt(2),
        sp.I,
        sp.I,
        sp.I,
        sp.Abs(y),
        sp.Derivative(f(x), x),
        sp.sqrt(x * y),
        f(x - y),
    ),
    *(sp.exp(x + y), sp.exp(x - y), x ** (2 * a)),
    sp.MatrixSymbol("M", 2, 2)[0, 1],
]


def generators(rng):
    """Expanded products with related generators, I, floats or parameters."""
    maker = Maker(rng, exotic=False)
    maker.gens[2:] = []
    maker.gens += rng.sample(RELATED, rng.choice((0, 1, 1, 1, 2)))
    maker.fractions = rng.random() < 0.15
    gens = rng.sample(maker.gens, rng.randint(1, len(maker.gens))) if rng.random() < 0.3 else ()
    if rng.random() < 0.2:
        numbers = rng.choice(((1, -2, 0.5, -1.5, 3.0), (1.0, 2.0, -0.25), (0.1, -0.7, 1, 3)))
        maker.number = lambda: sp.sympify(rng.choice(numbers))
    function = rng.choice(
        (sp.factor, sp.factor, sp.factor_list, sp.sqf_list, sp.sqf, sp.gcd, sp.cancel, sp.together, sp.expand, Poly)
    )
    shared = rng.choice((maker.sum, maker.sum, maker.term))()
    first, second = (shared * maker.sum() * rng.choice((1, 1, 1, maker.term(), shared)) for _ in range(2))
    if function is sp.expand:
        return function, (first + rng.choice((0, second, maker.term())),), {}
    first, second = sp.expand(first), sp.expand(second)
    if function is sp.together:
        return function, (sp.expand(first / maker.term()),), {"fraction": rng.random() < 0.8}
    if function in (sp.gcd, sp.cancel):
        return function, ((first, second, *gens) if function is sp.gcd else (first / second, *gens)), {}
    is_quotient = rng.random() < 0.15
    flags = {"frac": True} if is_quotient and function in (sp.factor_list, sp.sqf_list) else {}
    return function, (first / second if is_quotient else first * rng.choice((1, 1, 2, maker.term())), *gens), flags


def numer_denom(expr):
    return expr.as_numer_denom()


def simplifying(rng):
    """The hooks that work on the forest, alone and inside the elimination of a matrix."""
    function = rng.choice(
        (
            sp.simplify,
            dotprodsimp,
            dotprodsimp,
            dotprodsimp,
            sp.Expr.equals,
            sp.expand_mul,
            sp.expand,
            sp.Matrix.det,
            numer_denom,
        )
    )
    trees = Trees(rng, [sp.I, sp.sin(x), sp.exp(x)], surds=True)
    if function is sp.Matrix.det:
        function, size = rng.choice((function, function, sp.Matrix.rref)), rng.choice((2, 2, 3))
        entries = [rng.choice((trees.monomial, trees.monomial, partial(trees.sum, 0)))() for _ in range(size**2)]
        return function, (sp.Matrix(size, size, entries),), {}
    expr = trees.expression()
    if function is sp.Expr.equals:
        return function, (expr, rng.choice((0, 0, 1, sp.together(expr), trees.monomial()))), {}
    if function is dotprodsimp and rng.random() < 0.5:
        expr = (trees.sum(0) * trees.product(1) - trees.product(1) * trees.monomial()) / trees.sum(0)
    return function, (expr,), {}


KINDS = {
    kind.__name__: kind
    for kind in (
        factoring,
        cancelling,
        plain,
        unexpanded,
        rewriting,
        dividing,
        polynomials,
        arithmetic,
        fractions,
        generators,
        simplifying,
    )
}


def differs_by_sign(function, expected, found):
    """The gcd of our own functions is positive, whereas the sign of SymPy's depends on the course of its heuristic."""
    if function.__name__ not in ("gcd", "cofactors", "lcm") or isinstance(expected, type):
        return False
    return shape(found) == shape(tuple(-part for part in expected) if isinstance(expected, tuple) else -expected)


def is_correction(function, args, expected, found):
    """SymPy's square-free parts may share a factor, or over ZZ_I not multiply to the input. Ours must be right."""
    if function is sp.sqf and all(isinstance(each, list | sp.Eq) for each in (args[0], expected, found)):
        members = zip(*[getattr(each, "args", each) for each in (args[0], expected, found)])
        return all(a == b or is_correction(function, (f, *args[1:]), a, b) for f, a, b in members)
    if (
        function not in (sp.sqf, sp.sqf_list)
        or not isinstance(args[0], sp.Expr)
        or type in map(type, (expected, found))
    ):
        return False

    def parts(result):
        if function is sp.sqf_list:
            powers = [(part, sign * k) for side, sign in zip(result[1:], (1, -1)) for part, k in side]
            powers, value = [(f.as_expr(), k) for f, k in powers], result[0]
        else:
            powers, value = list(map(decompose_power, Mul.make_args(result))), 1
        return powers, value * Mul(*[f**k for f, k in powers])

    def is_sqf(poly, units):
        lows, rest = poly.terms_gcd()
        return rest.is_sqf and all(k < 2 or isinstance(gen, units) for gen, k in zip(poly.gens, lows))

    def is_right(result, units=()):
        powers, value = parts(result)
        given = parts(expected)[1] if args[0].has(sp.Integral) else args[0]  # SymPy takes factors out of an integral
        difference = sp.expand(sp.numer(sp.together(value - given)))
        if function is sp.sqf_list and len(result) == 3:  # a side that both give alike is not in dispute
            powers = [(f, k) for f, k in powers if expected[(side := 1 + bool(sp.S(k).is_negative))] != found[side]]
        roots = {r: sp.Dummy() for f, _ in powers for r in f.atoms(sp.Pow) if r.exp is sp.S.Half}  # or they would merge
        sides = [
            Mul(*[f.xreplace(roots) for f, k in powers if sp.S(k).is_Integer and sign * k > 0]) for sign in (1, -1)
        ]
        sides = [sp.expand(sp.nsimplify(side) if side.has(sp.Float) else side) for side in sides]
        is_square_free = all(side.is_number or is_sqf(Poly(side, *args[1:]), units) for side in sides)
        are_distinct = len({(f, sp.S(k).is_negative) for f, k in powers}) == len(powers)  # the sides are not cancelled
        return (difference == 0 or args[0].has(sp.Float)) and is_square_free and are_distinct

    def hides_square(part):
        """Tell whether a part has a square factor that shows once x and x**(1/3) are powers of one generator."""
        exponents = [(r.base, r.exp.q) for r in part.atoms(sp.Pow) if r.base.is_Symbol and r.exp.is_Rational]
        whole = {atom: sp.Dummy() for atom in part.atoms(sp.Function, sp.Derivative, sp.Integral)}
        order = sp.ilcm(1, 1, *[q for _, q in exponents])
        roots = {base: sp.Dummy(positive=True) ** order for base, q in exponents if q > 1}
        return bool(roots) and not args[1:] and not Poly(part.xreplace(whole | roots)).terms_gcd()[1].is_sqf

    # Exponentials that SymPy has kept apart may merge into a square once they are written.
    return is_right(found, sp.exp) and (not is_right(expected) or any(hides_square(f) for f, _ in parts(expected)[0]))


def stock_outcome(call, seconds=30):
    """TimeoutError if SymPy does not answer: Euclid's algorithm on floats need not end."""
    if not hasattr(signal, "setitimer"):
        return outcome(call)

    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return outcome(call)
    except TimeoutError:
        return TimeoutError
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def disagreement(kind, seed):
    function, args, flags = KINDS[kind](random.Random(f"{kind}/{seed}"))
    expected = stock_outcome(lambda: function(*args, **flags))
    if expected is TimeoutError:
        print(f"{kind} {seed}: skipped, as SymPy gives no answer", flush=True)
        return None
    sp.core.cache.clear_cache()  # or a hook would never see what SymPy has just computed
    with sf.options(strict=kind == "polynomials" and function.__name__ not in ("cancel", "lcm"), seed=seed):
        found = outcome(lambda: requested(function, *args, **flags))
    with sf.enabled():
        chosen = outcome(lambda: function(*args, **flags))
    for mode, result in ("ours:", found), ("enabled:", chosen):
        if shape(result) != shape(expected) and not (
            (mode == "ours:" and differs_by_sign(function, expected, result))
            or is_correction(function, args, expected, result)
        ):
            return f"{kind} {seed}: {function.__name__}{args} {flags}\n  SymPy: {expected}\n  {mode} {result}"
    return None


def main(first, count, *kinds):
    plan.PRODUCT_PAIRS = plan.DIVIDEND_TERMS = -100
    failed, most_terms = False, small.MOST_TERMS
    for seed in range(int(first), int(first) + int(count)):
        reader.BULK_TERMS = writer.BULK_TERMS = 2 if seed % 2 else 100
        small.MOST_TERMS = most_terms if seed % 5 else -1
        for kind in kinds or KINDS:
            if report := disagreement(kind, seed):
                print(report, flush=True)
                failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
