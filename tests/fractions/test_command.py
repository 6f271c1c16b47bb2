"""The shell command."""

import io
import multiprocessing
import sys
from pathlib import Path

import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor import _command

from .test_files import FILES

TABLE = '(* reduced *)\r\n{G["a",{1}] -> (\\[Alpha]²-1)*G["a",{2}]/(2*m) - G["a",{3}] + 1 , (* next *)'
TABLE += "\r\n H -> {0, x^4-1}}\r\n"
STATISTICS = """
Time =       0.00 sec    Generated terms =          2
               F         Terms in output =          2
                         Bytes used      =         88

"""


@pytest.fixture
def run(monkeypatch, capsysbinary):
    def run(text, *arguments):
        data = text if isinstance(text, bytes) else text.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        status = _command.main(list(map(str, arguments)))
        return status, *[stream.decode() for stream in capsysbinary.readouterr()]

    return run


def test_the_structure_stays(run):
    expected = (
        '(* reduced *)\r\n{G["a",{1}] -> (\\[Alpha] + 1)*(\\[Alpha] - 1)/(2*m)*G["a",{2}] -\r\n  G["a",{3}] +\r\n  1 , '
        "(* next *)\r\n H -> {0, (x + 1)*(x - 1)*(x^2 + 1)}}\r\n"
    )
    assert run(TABLE, "factor", "--collect", "G") == (0, expected, "")
    assert sf.loads(expected) == sf.loads(TABLE)


@pytest.mark.parametrize(
    ("text", "arguments", "expected"),
    [
        ("\ufefff = x**2/(x*y - x)  # one\n", "cancel", "\ufefff = x/(y - 1)  # one\n"),
        ("{Complex[2,3]*x, I*y}", "factor", "{x*(3*I + 2), y*I}"),
        ("x^2-1\n-y^2+1\n", "factor --from mathematica", "(x + 1)*(x - 1)\n-(y + 1)*(y - 1)\n"),
        ("x^2\n-y^2\n+2*x+1", "factor", "(x + y + 1)*(x - y + 1)"),
        ("matrix([x^2-1,y],[1,2])", "factor", "matrix([(x + 1)*(x - 1),y],[1,2])"),
        ("Matrix([[x**2-x]])", "factor", "Matrix([[x*(x - 1)]])"),
        (STATISTICS + "   F =\n      x^2 - x;\n", "factor", STATISTICS + "   F =\n      x*(x - 1);\n"),
        ("x^2 + 1", "factor --modulus 2", "(x + 1)^2"),
        ("x2y-y3\nx2/3", "factor --from singular --to julia", "[y*(x + y)*(x - y), x^2//3]\n"),
        ("p := x^2 - x;\nq := 1/y;", "factor --to pari", "p = x*(x - 1);\nq = 1/y;\n"),
        ("f(a, b)*x*u + y*u + 1/u", "cancel --collect u", "(x*f(a, b) + y)*u +\n  1/u"),
        ("Sqrt[8]*x + x^(3/2)", "factor", "2*x*Sqrt[2] + Sqrt[x]^3"),
        ("F =\n x^2 - p.q^2;", "factor --from form", "F =\n (x + p.q)*(x - p.q);"),
    ],
)
def test_options(run, text, arguments, expected):
    status, output, errors = run(text, *arguments.split())
    assert (status, output, errors) == (0, expected, "")


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (b"{x,\n y/(x - x)}", "", "line 2, column 3: division by zero"),
        (b"x;\nx +", "", "line 2, column 4: expected"),
        (b"x;\n\xe9", "", "line 2: the text is not in UTF-8"),
        (b"u;\n1/(u + 1)", "--collect u", "line 2, column 1: a variable that is to be collected"),
        (b"x", "--collect GLI", "no call or variable named GLI"),
        (b"x;\nm_1", "--to mathematica", "line 2, column 1: 'm_1' would not be read as a name"),
        (b"x;\n(x + y + 1)^2000000000 + 1", "", "line 2, column 1: the expansion exceeds"),
    ],
)
def test_errors_name_their_place_and_spare_the_output(run, tmp_path, data, options, cause):
    (source := tmp_path / "in.m").write_bytes(data)
    (target := tmp_path / "out.m").write_text("precious")
    status, output, errors = run("", "factor", *options.split(), source, "-o", target)
    assert (status, output) == (1, "") and errors.startswith(f"sparsefactor: {source}: ") and cause in errors
    assert target.read_text() == "precious" and len(list(tmp_path.iterdir())) == 2


def test_files(run, tmp_path):
    (path := tmp_path / "a.txt").write_text("x^2 - 1;")
    path.chmod(0o640)
    mode = path.stat().st_mode
    assert run("", "factor", path, "-o", path) == (0, "", "")
    assert (path.read_text(), path.stat().st_mode) == ("(x + 1)*(x - 1);", mode)
    assert run("", "factor", tmp_path / "none")[2] == f"sparsefactor: {tmp_path / 'none'}: No such file or directory\n"
    assert str(Path("no", "b.txt")) in run("x", "factor", "-o", tmp_path / "no" / "b.txt")[2]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"}.intersection(multiprocessing.get_all_start_methods())))
def test_workers_give_the_same_text(run, monkeypatch, method):
    context = multiprocessing.get_context(method)
    monkeypatch.setattr(multiprocessing, "get_context", lambda: context)
    table = "".join(f"f{k} = (x^{k} - y^{k})/(x - y);\n" for k in range(1, 60))
    expected = run(table, "factor", "--threads", 1)
    monkeypatch.setattr(_command, "_SECONDS_ALONE", 0)
    assert run(table, "factor", "--threads", 2) == expected
    assert "line 60, column 6: division by zero" in run(table + "g = 1/0;", "factor", "--threads", 2)[2]


def test_a_terminal_gets_a_bar(run, monkeypatch):
    monkeypatch.setattr("sympy_sparsefactor._shared.progress.BAR_DELAY_SECONDS", 0)
    assert run("x; y", "factor")[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "rewriting" in run("x; y", "factor")[2]


@pytest.mark.parametrize("name", ["aajamp", "coeff_prop_4l", "Reduction-GlGl2H", "firefly-list", "firefly-out"])
def test_public_files_read_back_equal(run, name):
    if not (path := FILES / f"{name}.m").exists():
        pytest.skip("the public files are absent")
    status, output, _ = run("", "factor", path, "--threads", 1, *["--collect", "GLI"] * name.startswith("Red"))
    assert status == 0 and sf.loads(output) == sf.loads(path.read_text())


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        ("1,000*x^2-1", "", "comma between digits"),
        ("x^2-0,5", "", "comma between digits"),
        ("{1,000*x}", "--from mathematica", "comma between digits"),
        ("x^2-1\n-y^2+1\n", "", "line 2, column 1: a minus at the start of a line is ambiguous"),
        ("{f[1], f(1)}", "--to mathematica", "written alike"),
        ("{Indeterminate/Indeterminate}", "", "not finite"),
        ("F = g_(1,mu)*g_(1,nu);", "--from form", "does not commute"),
        ("x[1]-y[1]", "--from form", "expected an operator"),
        ("[x^2-1 y]", "--from julia", "expected an operator"),
        ("[x, y; 1, 2]", "", "--from pari"),
        ("x^2 - 1 = 0", "", "difference of its sides"),
        ("FORM 4.3 (Nov 11 2022) 64-bits     Run: Sat Jan  2 2027\n    S x;", "", "form -q"),
    ],
)
def test_what_would_be_misread_is_refused(run, text, arguments, cause):
    status, output, message = run(text, "factor", *arguments.split())
    assert (status, output) == (1, "") and cause in message


def test_dumps_keeps_the_names_of_different_values_apart():
    with pytest.raises(ValueError, match="written alike"):
        sf.dumps(sf.loads("[f[1], f(1)]"), dialect="mathematica")


@pytest.mark.parametrize(("stream", "cause"), [("stdin", "input is closed"), ("stdout", "output is closed")])
def test_a_closed_stream_is_named(stream, cause, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, None)
        assert _command.main(["factor"]) == 1
    assert cause in capsys.readouterr().err


def test_files_need_no_streams(tmp_path, monkeypatch):
    (source := tmp_path / "in.txt").write_text("x^2 - 1\n")
    with monkeypatch.context() as patch:
        for stream in "stdin", "stdout", "stderr":
            patch.setattr(sys, stream, None)
        assert _command.main(["factor", str(source), "-o", str(source)]) == 0
    assert source.read_text() == "(x + 1)*(x - 1)\n"
