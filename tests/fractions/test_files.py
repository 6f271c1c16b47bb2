"""`loads` and `dumps`, by themselves and with the real systems where those are installed."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import sympy as sp
from sympy.abc import x, y

import sympy_sparsefactor as sf
from sympy_sparsefactor._text.dialects import DIALECTS

from ..text.test_dialects import REFUSED, TEXTS
from .cases import Maker

read = sf.SparseFraction.from_text
FILES = Path(__file__).parents[3] / "shared" / "data" / "files"


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("seed", range(12))
def test_round_trip(dialect, seed):
    maker = Maker(seed)
    r, s, t = (maker.pair(depth)[0] for depth in (0, 1, 1))
    zero = r - r
    values = [r, [r], [[s, t], [], zero + 1], {"f": r, "g2": [s, zero]}, {"h": -t}]
    values += [[{"f": {"g": s}}]] * bool(DIALECTS[dialect].rules)
    for value in values:
        text = sf.dumps(value, dialect=dialect, factored=seed % 2)
        assert sf.loads(text, dialect=dialect, modulus=maker.modulus) == value, text


NAMES = [*sp.symbols("ab x2 x2y e3 N E I pi Pi D gamma lambda if system m_1 ln sin ω x₁ i_ im $.1 p1.p2 [x+1]")]
NAMES += [sp.Symbol(name) for name in ["a b", "x;quit", "x+y", "", "1", 'F["a", {1, 0}]', 'Run["ls"]', "x\ny", "'\""]]
NAMES += [sp.Symbol(name) for name in ['system("ls")', "F[{Quit[]}]", "F[{1}]+G[{2}]", 'F("a")', "f(1)", "F[{(*}]"]]
NAMES += [sp.I, sp.pi, sp.E, sp.sqrt(2), sp.cbrt(x + 1), sp.exp(x / 3), 2**x, x**y, sp.log(1 - x), sp.gamma(x)]
NAMES += [sp.Function("f")(x, -2), sp.Function("system")(x), sp.IndexedBase("c")[1, 2], sp.cos(1 / x - 2 * y**2)]
NAMES += [sp.Function("Add")(x), sp.Function("sin")(x), sp.Dummy("d"), sp.Abs(x), sp.Integral(x, x)]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_name_is_read_back_or_refused(dialect):
    written = 0
    for name in NAMES:
        r = (sf.SparsePoly.from_dict({(3,): 1, (0,): 2}, gens=[name])) / 5
        try:
            text = sf.dumps(r, dialect=dialect)
        except ValueError as error:
            assert "would not be read as a name" in str(error)
            continue
        (found,) = (back := sf.loads(text, dialect=dialect)).gens
        assert back(2) == 2 and sf.dumps(back, dialect=dialect) == text
        # A system with one kind of brackets cannot tell a call from an index, and none has dummies.
        assert found == name or isinstance(name, sp.Indexed | sp.Dummy | sp.core.function.AppliedUndef) or "(1)" in text
        assert dialect == "python" or not any(code in text for code in ("system", "Run", "quit")) or '"ls"' not in text
        written += 1
    assert written >= 5


@pytest.mark.parametrize(
    ("dialect", "name"),
    [("mathematica", n) for n in ["E", "m_1", 'Run["ls"]', "F[{Quit[]}]", "F[{1}]+G[{2}]", "Exit"]]
    + [("maple", 'system("ls")'), ("maple", 'F["a", {1, 0}]'), ("pari", "quit"), ("singular", "x;quit")],
)
def test_names_that_would_be_code(dialect, name):
    with pytest.raises(ValueError, match="would not be read as a name"):
        sf.dumps(sf.SparsePoly.from_dict({(1,): 1}, gens=[name]), dialect=dialect)
    with pytest.raises(ValueError, match="would not be read as a name"):
        sf.dumps({name: 1}, dialect=dialect)


def test_python_is_what_sympify_reads():
    r = read("(N + gamma*lambda)/(S^2 + sqrt(2)*I*f(x))")
    assert sp.cancel(sp.sympify(sf.dumps(r)) - r.as_expr()) == 0


@pytest.mark.parametrize(("dialect", "text", "value", "cause"), TEXTS)
def test_texts_with_their_dialect(dialect, text, value, cause):
    assert sp.cancel(read(text, dialect=dialect).as_expr() - value) == 0


@pytest.mark.parametrize("text", [*REFUSED, "{a -> 1, 2}", "a = 1; a = 2", "{x, y", "1.5/x", "{" * 99, "x/(x - x)", ""])
def test_bad_text_has_its_place(text):
    with pytest.raises(ValueError, match=r"^line \d+, column \d+: "):
        sf.loads(text)


def test_structures():
    assert sf.loads("a := 1/x: # one\nb := [x, [y]];") == {"a": read("1/x"), "b": [read("x"), [read("y")]]}
    assert sf.loads('{F["a",{1,\n 0}] -> F["a", {0, 1}]/2 (* half *)}') == {'F["a", {1, 0}]': read('F["a",{0,1}]/2')}
    assert [r.gens for r in sf.loads("x/y; y")] == [(x, y), (y,)]
    assert [r.gens for r in sf.loads("x/y; y", gens="y x")] == [(y, x)] * 2
    assert read("x + y + (1/x + 1/y)^(1/2)").gens[-1] == sp.sqrt(1 / x + 1 / y)


@pytest.mark.parametrize("name", ["aajamp", "coeff_prop_4l", "Reduction-GlGl2H", "firefly-list", "firefly-out"])
def test_public_files(name):
    if not (path := FILES / f"{name}.m").exists():
        pytest.skip("the public files are absent")
    value = sf.loads(path.read_text())
    value = dict(list(value.items())[::10]) if isinstance(value, dict) else value
    assert sf.loads(sf.dumps(value, dialect="mathematica", factored=True)) == value


# Each program, a script that prints the square of an expression, and what in its output comes before that.
SYSTEMS = {
    "singular": (["Singular", "-q"], "ring r = (0, x, y, ab), t, lp; poly f = {}; f^2; quit;"),
    "pari": (["gp", "-q"], "print(({})^2)"),
    "maxima": (["maxima", "--very-quiet"], "display2d: false$ linel: 60$ ratsimp(({})^2);"),
    "form": (["form", "-q", "job.frm"], "#-\nOff statistics; Symbols x, y, ab; Local F = ({})^2; Print;\n.end\n"),
}


@pytest.mark.parametrize("dialect", SYSTEMS)
@pytest.mark.parametrize("factored", [False, True])
def test_real_systems_read_us_and_we_them(dialect, factored, tmp_path):
    command, script = SYSTEMS[dialect]
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    texts = ["-x^2/3", "(x - 2*y)^5*(10^90*ab - 1)/(6*y^2)", "-2/7", "(ab^2 + x)/(x^2 - y^2)/5"]
    for r in map(read, texts):
        (tmp_path / "job.frm").write_text(job := script.format(sf.dumps(r, dialect=dialect, factored=factored)))
        plain = os.environ | {"LD_PRELOAD": ""}  # Maxima does not start under a sanitizer
        done = subprocess.run(command, input=job, cwd=tmp_path, env=plain, capture_output=True, text=True, timeout=60)
        output = done.stdout
        assert read(output, "x y ab", dialect=dialect) == r**2, output
