import inspect
import logging
import pickle
import sys
import threading

import pytest
import sympy as sp
from sympy import cancel, factor  # bound before anything is enabled
from sympy.abc import a, x, y, z
from sympy.polys import euclidtools

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.patch.scope import StrictModeError

from .processes import python

PARTS = (x**3 * y + z**2 + 1, x * z**3 - y**2 + 2)
PRODUCT = sp.expand(PARTS[0] * PARTS[1])
RING = sp.ring([x, y, z], sp.ZZ)[0]


@pytest.fixture
def uses_backend(engine_calls):
    def check():
        engine_calls.clear()
        assert factor(PRODUCT) == PARTS[0] * PARTS[1]
        return bool(engine_calls)

    return check


def in_thread(function):
    results = []
    thread = threading.Thread(target=lambda: results.append(function()))
    thread.start()
    thread.join()
    return results[0]


KEYWORD_CALLS = [
    *(lambda f=f, **kw: f(PRODUCT, **kw) for f in (sp.factor, sp.factor_list, sp.sqf, sp.sqf_list)),
    *(PRODUCT.factor, lambda **kw: sp.factor(sp.sin(PRODUCT), deep=True, **kw)),
    *(
        lambda f=f, name=name, **kw: getattr(f, name)(**kw)
        for f in (sp.Poly(PRODUCT), RING(PRODUCT), sp.Poly(x**4 - 1), sp.Poly(x**2 / 4 - 1), sp.Poly(PRODUCT, x))
        for name in ("factor_list", "sqf_list")
    ),
]


@pytest.mark.parametrize("call", KEYWORD_CALLS)
def test_keyword(call, engine_calls, strict):
    expected = call()
    assert not engine_calls
    assert call(method="sparse") == expected
    assert engine_calls
    with pytest.raises(sp.OptionError, match="unknown method 'dense'"):
        call(method="dense")


def test_unknown_option():
    with pytest.raises(sp.OptionError, match="colour"):
        sp.factor(PRODUCT, method="sparse", colour=1)


def test_hooked_functions_look_the_same():
    with sf.enabled():
        assert list(inspect.signature(factor).parameters) == ["f", "gens", "deep", "args"]
        assert "def cancel" in inspect.getsource(cancel)
        assert pickle.loads(pickle.dumps(factor)) is factor
        assert factor(f=PRODUCT) == PARTS[0] * PARTS[1]


def test_enable_and_disable(uses_backend, engine_calls):
    sf.enable()
    sf.enable()
    assert uses_backend() and in_thread(uses_backend)
    engine_calls.clear()
    assert cancel(sp.expand(PRODUCT**4) / sp.expand(PARTS[0] ** 4)) == sp.expand(PARTS[1] ** 4)
    assert engine_calls == ["cofactors"]
    sf.disable()
    assert not uses_backend()
    sf.disable()


def test_enabled_nests_and_stays_in_its_thread(uses_backend):
    with sf.enabled():
        with pytest.raises(KeyError), sf.enabled():
            raise KeyError
        assert uses_backend()
        # On free-threaded Python, a thread starts with a copy of its parent's context.
        assert in_thread(uses_backend) == bool(getattr(sys.flags, "thread_inherit_context", False))
    assert not uses_backend()


def test_notebook_extension(uses_backend):
    sf.load_ipython_extension(None)
    assert uses_backend()
    sf.unload_ipython_extension(None)
    assert not uses_backend()


def test_strict_mode_ignores_the_threshold(engine_calls, caplog, without_small_path):
    with sf.enabled(), caplog.at_level(logging.DEBUG, "sympy_sparsefactor"):
        assert sp.Poly(x + y).gcd(sp.Poly(x - y)) == 1
        assert not engine_calls and "the input is small" in caplog.text
        with sf.options(strict=True):
            assert sp.Poly(x + y).gcd(sp.Poly(x - y)) == 1
        assert engine_calls


@pytest.mark.parametrize(
    "call",
    [
        lambda: sp.factor(x**2 - y**2, x, y, domain="EX"),
        lambda: sp.gcd(x**2 - y**2, x + y, x, y, domain="EX"),
        lambda: sp.gcd(x**2 - a**2, x / 2 + a / 2, x),
    ],
)
def test_unserved_domains(call, caplog):
    expected = call()
    with sf.enabled(), caplog.at_level(logging.DEBUG, "sympy_sparsefactor"):
        assert call() == expected
        assert "is not served" in caplog.text
        with sf.options(strict=True), pytest.raises(StrictModeError, match="is not served"):
            call()


def test_strict_mode_leaves_univariate_problems_to_sympy(strict):
    assert sf.gcd(x**2 - 1, x + 1, x, domain="EX") == x + 1


def test_missing_seam(monkeypatch, uses_backend):
    monkeypatch.delattr(euclidtools, "_dmp_inner_gcd")
    monkeypatch.setattr("sympy_sparsefactor._bridge.switch._attached", False)
    with pytest.warns(RuntimeWarning, match=r"euclidtools\._dmp_inner_gcd"):
        sf.enable()
    assert uses_backend()


def test_import_only_adds_the_keyword():
    code = """
import sympy
watched = lambda: (sympy.cancel.__code__, sympy.Expr.expand, sympy.polys.factortools.dmp_zz_factor.__code__)
before = watched()
import sympy_sparsefactor
assert watched() == before
"""
    run = python("-W", "error", "-c", code)
    assert run.returncode == 0, run.stderr


def test_command_line(tmp_path):
    (tmp_path / "neighbour.py").write_text("")
    (tmp_path / "program.py").write_text(
        "import sys, neighbour\nfrom sympy_sparsefactor._bridge.patch import scope\n"
        "print(__name__, scope.active(), sys.argv[1:])\nsys.exit(3)\n"
    )
    for run in (
        python("-m", "sympy_sparsefactor", tmp_path / "program.py", "-m", "--help"),
        python("-m", "sympy_sparsefactor", "-m", "program", "-m", "--help", cwd=tmp_path),
    ):
        assert (run.returncode, run.stdout) == (3, "__main__ True ['-m', '--help']\n"), run.stderr


@pytest.mark.parametrize("arguments", [[], ["-m"], ["no-such-script.py"], ["-m", "no_such_module"]])
def test_bad_command_line(arguments, capsys):
    from sympy_sparsefactor.__main__ import main

    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2 and "error" in capsys.readouterr().err
