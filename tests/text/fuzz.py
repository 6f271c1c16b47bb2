"""Random texts, sound and damaged, against sympify and SymPy's expansion: python -m tests.text.fuzz [SECONDS [SEED]]"""

import random
import re
import sys
import time
import warnings
from itertools import count

import sympy

from sympy_sparsefactor import SparseFraction, SparsePoly, dumps, loads
from sympy_sparsefactor._bridge.exchange.strings import from_string

VARIABLES = [
    "x",
    "y",
    "z",
    "x1",
    "e",
    "e3",
    "j",
    "b1",
    "_a",
    "\N{GREEK SMALL LETTER ALPHA}",
    "f(1)",
    "f(1,2)",
    "sin(x)",
]
OTHERS = ["I", "E", "pi", "sqrt(2)", "sqrt(x+1)", "exp(x)", "0.1", "2.", "1e3", "g(x+y)", "oo", "Rational(1,3)", "S(2)"]
EXPONENTS = ["0", "1", "2", "2", "3", "(2)", "(1+1)", "+2", "2^1"]
OTHER_EXPONENTS = ["-1", "(-2)", "(1/2)", "y", "-x"]
DEBRIS = [*"+-*/^()[], \n\t.;:=\\#!_0179ejxI\0", "**", "\r\n", "\\\n", " if ", " or ", "lambda", "gamma", "N", "0x"]


def number(rng):
    return str(rng.choice([0, 1, 2, 3, 10, 2**63, 10**18 - 1, 10**19, rng.getrandbits(rng.choice([8, 64, 200]))]))


def tokens(rng, depth, is_polynomial):
    """Of a sum, in Python's syntax."""
    for term in range(rng.randint(1, 4)):
        yield from rng.choice("+-") * bool(term or rng.random() < 0.3)
        for factor in range(rng.choice([1, 1, 2, 2, 3, 4])):
            if factor and rng.random() < 0.15:
                yield from ["/", rng.choice(["2", "3", "12", str(10**20), "(-5)", "2^2"])]
                continue
            yield from rng.choice("***/"[: 4 - is_polynomial]) * bool(factor)
            yield from "-" * (rng.random() < 0.05)
            if depth and rng.random() < 0.2:
                yield from ["(", *tokens(rng, depth - 1, is_polynomial), ")"]
            elif rng.random() < 0.3:
                yield number(rng)
            else:
                yield rng.choice(VARIABLES[: rng.choice([2, 99])] if is_polynomial or rng.random() < 0.8 else OTHERS)
            if rng.random() < 0.25:
                yield from [rng.choice(["^", "**"]), rng.choice(EXPONENTS + OTHER_EXPONENTS * (not is_polynomial))]


def spaced(rng, parts):
    gaps = rng.choice([[""], ["", " "], ["", "", " ", "\n", " \n  ", "\t"]])
    return "".join(part + rng.choice(gaps) for part in parts)


def in_another_dialect(rng, parts):
    """The same polynomial with products by a space, continued lines, a label and a terminator."""
    parts = ["(", *parts, ")"]
    pairs = zip(parts, [*parts[1:], ""])
    text = spaced(rng, [" " if a == "*" and b[0].isalpha() and rng.random() < 0.7 else a for a, b in pairs])
    for cut in sorted(rng.sample(range(len(text)), min(len(text), rng.randint(0, 3))), reverse=True):
        if not text[cut].isspace():
            text = text[:cut] + "\\\n" + text[cut:]
    text = rng.choice(["", "\ufeff", "F =\n", "p[1] := "]) + text + rng.choice(["", ";", ":\n", "\n"])
    return text.replace("\n", rng.choice(["\n", "\r\n"]))


def damaged(rng, text):
    for _ in range(rng.randint(1, 2)):
        cut = rng.randrange(len(text) + 1)
        text = text[:cut] + rng.choice(["", rng.choice(DEBRIS)]) + text[cut + rng.randint(0, 2) :]
    return text


def sympified(text):
    """None if sympify refuses."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return sympy.sympify(text)
        except Exception:
            return None


def is_slow(text):
    """Whether SymPy might never finish with it."""
    return re.search(r"(\^|\*\*)[-+(]*(\d\d|[4-9]|[^-+()0-9xy])|\d\d[.)]*[e!]|e[-+]?\d\d", "".join(text.split()))


def check_polynomial(text, expected):
    f = SparsePoly.from_text(text, clear_denominators=True)
    point = [3 + 2**70 * (i + 1) ** 3 for i in range(f.nvars)]
    terms = sympy.Poly(expected, *f.gens or [sympy.Dummy()], domain=sympy.QQ).clear_denoms(convert=True)[1]
    assert f.to_dict() == {m[: f.nvars]: c for m, c in terms.as_dict().items()}, text
    assert not f.nvars or f(*point) == terms(*point), text
    assert SparsePoly.from_text(str(f)) == f, text


def check_string(text, is_sound):
    """A damaged text may need Python, and be refused."""
    expected = sympified(text)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            found = from_string(text)
        except ValueError as error:
            assert expected is None or not is_sound, text
            assert re.search(r"line \d+, column \d+: ", str(error)), text
        else:
            # sympify joins the lines, even inside a name or a comment.
            if isinstance(expected, sympy.Basic) and (is_sound or not re.search(r"[\w#]\s*\n|#", text)):
                assert sympy.srepr(found) == sympy.srepr(expected), text


def check_damaged_polynomial(text):
    """If both read it, they agree."""
    try:
        f = SparsePoly.from_text(text, clear_denominators=True)
    except ValueError as error:
        assert re.match(r"line \d+, column \d+: ", str(error)), text
        return
    expected = sympified(text)
    if isinstance(expected, sympy.Expr) and not re.search(r"\w\s+\(", text) and expected.atoms(sympy.Symbol):
        known = expected.atoms(sympy.Symbol, sympy.Function, sympy.NumberSymbol)
        if f.gens and known.issuperset(f.gens) and not expected.has(sympy.E, sympy.oo):
            check_polynomial(text, expected)


def check_fraction(text):
    """It is refused with its place, or has sympify's value, which it keeps when it is written and read again."""
    try:
        r = SparseFraction.from_text(text)
    except ValueError as error:
        assert re.match(r"line \d+, column \d+: ", str(error)), text
        return
    try:
        written = dumps([r, r], factored=len(text) % 2)
    except ValueError as error:
        assert "would not be read as a name" in str(error), text
    else:
        assert loads(written, dialect="python") == [r, r], text
    expected = sympified(text)
    is_comparable = isinstance(expected, sympy.Expr) and not re.search(r"\w\s+\(|[\w#]\s*\n\s*\w|#", text)
    if is_comparable and all(gen.is_Symbol for gen in r.gens) and expected.free_symbols <= set(r.gens):
        point = [sympy.Rational(3 + 2**70 * (i + 1) ** 3, 7) for i in range(len(r.gens))]
        value = expected.xreplace(dict(zip(r.gens, point)))
        assert not value.is_Rational or expected.has(sympy.E) or "E" in text or "oo" in text or r(*point) == value, text


def check(seed):
    rng = random.Random(seed)
    parts = list(tokens(rng, rng.randint(0, 1), is_polynomial=True))
    text = spaced(rng, parts)
    check_polynomial(text, expected := sympy.sympify(text))
    check_polynomial(in_another_dialect(rng, parts), expected)
    other = spaced(rng, tokens(rng, rng.randint(0, 2), is_polynomial=False))
    for string in [text, other, damaged(rng, text), damaged(rng, other)]:
        if not is_slow(string):
            check_string(string, string in (text, other))
    # Twice, since the scanners take only names that they have seen.
    parts = [part if part not in OTHERS + VARIABLES[10:] else "x" for part in tokens(rng, rng.randint(0, 2), False)]
    fraction = spaced(rng, [*parts, "+", *parts])
    for string in [fraction, other, damaged(rng, fraction), damaged(rng, fraction)]:
        if not is_slow(string) and len(string) < 500:
            check_fraction(string)
    assert SparseFraction.from_text(text) == SparseFraction.from_sympy(expected), text
    for _ in range(3):
        if not is_slow(string := damaged(rng, text)):
            check_damaged_polynomial(string)


if __name__ == "__main__":
    seconds, first = map(int, [*sys.argv[1:], *[60, 0][len(sys.argv) - 1 :]])
    for seed in count(first):
        if time.process_time() > seconds:
            break
        check(seed)
    print(f"seeds {first} to {seed - 1} passed")
