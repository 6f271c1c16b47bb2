"""Hooks take what SymPy's functions take, and survive a SymPy that differs from those that we know."""

import inspect
import pkgutil
import sys
import types

import pytest
import sympy as sp
from sympy import ZZ
from sympy.abc import x, y
from sympy.polys import densearith, euclidtools, factortools, polytools, polyutils, sqfreetools
from sympy.polys.matrices.sdm import sdm_irref
from sympy.polys.rings import PolyElement

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge import switch
from sympy_sparsefactor._bridge.patch.seams import Seam

from .agreement import shape
from .processes import ROOT, python

RING, a, b = sp.ring("a,b", ZZ)
FIELD = RING.to_field()
F, G = (a**2 - b**2).to_dense(), (a**2 + 2 * a * b + b**2).to_dense()
U, V = [ZZ(1), ZZ(0), ZZ(-1)], [ZZ(1), ZZ(1)]
OPTIONS = sp.polys.polyoptions.build_options((), {})

KEYWORD_CALLS = [
    lambda: factortools.dmp_zz_factor(f=F, u=1, K=ZZ),
    lambda: factortools.dmp_factor_list(f=F, u=1, K0=ZZ),
    lambda: factortools.dup_zz_factor(f=U, K=ZZ),
    lambda: sqfreetools.dmp_sqf_list(f=G, u=1, K=ZZ, all=False),
    lambda: sqfreetools.dmp_sqf_part(f=G, u=1, K=ZZ),
    lambda: sqfreetools.dmp_sqf_p(f=G, u=1, K=ZZ),
    lambda: euclidtools.dmp_lcm(f=F, g=G, u=1, K=ZZ),
    lambda: euclidtools.dup_inner_gcd(f=U, g=V, K=ZZ),
    lambda: polytools._symbolic_factor(expr=x**2 - y**2, opt=OPTIONS.clone({"fraction": True}), method="factor"),
    lambda: polyutils.expr_from_dict(rep={(): sp.S.One}),
    lambda: sp.Poly._from_dict(rep={(1,): 1}, opt=sp.polys.polyoptions.build_options((x,), {})),
    lambda: sp.together(expr=1 / x + 1 / y + 1, deep=False, fraction=True),
    lambda: sp.cofactors(f=x**2 - 1, g=x + 1),
    lambda: ((x + y) ** 2).expand(stock=True),
    lambda: ((x + y) ** 2).expand(True, 3),
    lambda: (x**2 + x * y + 1).diff(x, stock=1),
    lambda: PolyElement.div(self=a**2 - b**2, fv=a + b),
    lambda: densearith.dmp_mul(f=F, g=G, u=1, K=ZZ),
    lambda: sdm_irref(A={0: {0: FIELD(a), 1: FIELD(b)}})[0][0][1],
]


@pytest.mark.parametrize("call", KEYWORD_CALLS)
def test_keyword_arguments(call):
    expected = shape(call())
    with sf.enabled():
        assert shape(call()) == expected
    assert shape(switch.requested(call)) == expected


@pytest.mark.parametrize("seam", switch._BACKEND, ids=lambda seam: seam.name)
def test_each_hook_binds_as_its_target_does(seam):
    def parameters(function, **options):
        listed = inspect.signature(function, **options).parameters.values()
        return [(p.name, p.kind, p.default) for p in listed if p.name != "_route"]

    with sf.enabled():
        hooked = pkgutil.resolve_name(f"{seam.module}:{seam.name}")
        hooked = getattr(hooked, "fget", getattr(hooked, "__func__", hooked))
        assert seam in hooked._sparsefactor_seams
        assert hooked.__kwdefaults__["_start"]().__code__.co_filename == f"<hook on {seam.name}>"
        assert parameters(hooked, follow_wrapped=False) == parameters(inspect.unwrap(hooked))


def test_a_call_that_does_not_bind_names_sympys_function():
    with sf.enabled(), pytest.raises(TypeError, match=r"dmp_zz_factor\(\) got an unexpected keyword argument 'K0'"):
        factortools.dmp_zz_factor(F, 1, K0=ZZ)


@pytest.mark.parametrize(
    ("parameters", "is_known"),
    [
        ("f, u, K=None", True),
        ("other, u, K=None", True),
        ("f, u, K=None, extra=0", False),
        ("f, K, u=None", False),
        ("f, u, K=1", False),
        ("f, u, *, K=None", False),
        ("*args, **kwargs", False),
    ],
)
def test_a_hook_stays_off_an_unknown_signature(parameters, is_known, monkeypatch):
    module = types.ModuleType("later_sympy")
    exec(f"def target({parameters}): return 'stock'", vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(switch, "_BACKEND", [Seam(module.__name__, "target", lambda: lambda f, /, u, K=None: "hook")])
    monkeypatch.setattr(switch, "_attached", False)
    monkeypatch.setattr(switch.internals, "IS_KNOWN_RELEASE", False)
    if is_known:
        sf.enable()
    else:
        with pytest.warns(RuntimeWarning, match="later_sympy.target, whose parameters have changed"):
            sf.enable()
    assert module.target(1, 2) == ("hook" if is_known else "stock")


WITHOUT = """
import importlib, sys, warnings
import sympy as sp
from sympy.abc import x, y, z

f = sp.expand(6 * x * (x**3 * y + z + 1) * (x * z - y**2 + 2) ** 2)
calls = [sp.factor, sp.factor_list, sp.sqf_list, sp.together, sp.cancel, lambda f: sp.gcd(f, f.diff(x)), sp.Poly]
expected = [call(f * (y + 1)) for call in calls]
# Each name is gone while we look for it. SymPy's own code still needs it afterwards.
owners = [(importlib.import_module("sympy." + module), name) for module, name in map(str.split, sys.argv[1:])]
kept = [vars(owner).pop(name) for owner, name in owners]
import sympy_sparsefactor as sf
for (owner, name), value in zip(owners, kept):
    setattr(owner, name, value)
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    sf.enable()
assert [sum(name in str(warning.message) for warning in caught) for _, name in owners] == [1] * len(owners)
assert len(caught) == 1
assert [call(f * (y + 1)) for call in calls] == expected
assert sf.factor(f) == 6 * x * (x**3 * y + z + 1) * (x * z - y**2 + 2) ** 2
assert sf.factor_det(sp.Matrix([[y, x], [x, y]])) == (-1, [(x - y, 1), (x + y, 1)])
"""


@pytest.mark.parametrize(
    "names",
    [
        ["polys.polyutils _unify_gens", "core.mul _keep_coeff", "core.exprtools decompose_power"],
        ["polys.polyutils _sort_gens", "polys.fields FracElement"],
        ["polys.polytools _symbolic_factor_list", "polys.polyoptions allowed_flags"],
        ["core.parameters global_parameters"],
    ],
    ids=lambda names: names[0],
)
def test_a_sympy_without_some_private_names(names):
    run = python("-c", WITHOUT, *names)
    assert run.returncode == 0, run.stderr


def test_private_names_of_sympy_stand_in_one_module():
    public = {"sympy", "sympy.matrices", "sympy.polys.matrices", "sympy.polys.polyerrors"}
    for path in (ROOT / "sympy_sparsefactor").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        imported = {line.split()[1] for line in source.splitlines() if line.startswith("from sympy")}
        assert imported <= public, path
        assert path.name == "internals.py" or not any(use in source for use in ("._args", "._from_args", "._eval_"))


def test_an_unknown_release_gets_one_warning():
    code = """
import warnings, sympy
sympy.__version__ = "1.99.0"
import sympy_sparsefactor as sf
from sympy.abc import x, y
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    sf.enable()
    with sf.enabled():
        assert sympy.factor(sympy.expand((x + y) ** 2 * (x - 1))) == sf.factor((x + y) ** 2 * (x - 1))
(warning,) = caught
assert "1.99.0" in str(warning.message) and "passes of simplify" in str(warning.message), warning
"""
    run = python("-c", code)
    assert run.returncode == 0, run.stderr


def test_a_short_script_loads_neither_numpy_nor_the_general_path():
    code = """
import sys, sympy, sympy_sparsefactor as sf
from sympy.abc import x, y
sf.enable()
assert sympy.factor(x**3 - y**3) == (x - y) * (x**2 + x * y + y**2)
assert sympy.simplify((x**2 - y**2) / (x + y)) == sympy.gcd(x**2 - y**2, x - y) == x - y
assert not [name for name in sys.modules if name == "numpy" or "_lifting" in name]
"""
    run = python("-c", code)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("call", ["e.diff(x, 1)", "e.as_numer_denom()", "sp.powsimp(e, deep=True)", "sp.expand_log(e)"])
def test_our_frames_do_not_bring_a_recursion_error_sooner(call):
    code = f"""
import sys, sympy as sp, sympy_sparsefactor as sf
from sympy.abc import x, y
e = x
for k in range(6):
    e = sp.Function("f")(e * (y + k) + 1 / x) * sp.oo + sp.sqrt(e + 1) if k == 0 else sp.sqrt(e * x + k) + 1
def works(limit):
    sp.core.cache.clear_cache()
    sys.setrecursionlimit(limit)
    try:
        return {call} is not None
    except RecursionError:
        return False
    finally:
        assert sys.getrecursionlimit() == limit
        sys.setrecursionlimit(1000)
works(1000)
least = next(limit for limit in range(30, 1000, 5) if works(limit))
sf.enable()
assert works(least)
"""
    run = python("-c", code)
    assert run.returncode == 0, run.stderr
