"""Imports point down the layers that docs/contributing.md draws."""

import ast
import re
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sympy_sparsefactor

PACKAGE = Path(sympy_sparsefactor.__file__).parent
ROOT = Path(__file__).parents[2]
MAP = (ROOT / "docs/contributing.md").read_text(encoding="utf-8")

PARTS_FROM_THE_TOP = [
    part.removesuffix(".py").strip("/").replace("/", ".")
    for cell in re.findall(r"^\| (`_[^|]*) \|", MAP, re.MULTILINE)
    for part in re.findall("`(.*?)`", cell)
]


def imports(path):
    package = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            prefix = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{prefix}.{alias.name}" for alias in node.names)


MODULES = {".".join(path.relative_to(PACKAGE).with_suffix("").parts): path for path in sorted(PACKAGE.rglob("*.py"))}
IMPORTS = [(module, name) for module, path in MODULES.items() for name in imports(path)]


def within(name, parts):
    """The first of the `parts` that holds a dotted name."""
    return next((part for part in parts if f"{name}.".removeprefix(f"{PACKAGE.name}.").startswith(f"{part}.")), None)


def test_imports_point_down():
    def depth(name):
        return PARTS_FROM_THE_TOP.index(within(name, PARTS_FROM_THE_TOP))

    private = [(module, name) for module, name in IMPORTS if name.startswith(f"{PACKAGE.name}._")]
    assert private
    assert [(module, name) for module, name in private if depth(name) < depth(module)] == []


def test_no_modules_import_each_other():
    """Not inside a function either, nor for the type checker alone."""
    graph = defaultdict(set)
    for module, path in MODULES.items():
        graph[module] |= {within(name, MODULES) for name in imports(path)} - {None}
    order = list(TopologicalSorter(graph).static_order())  # raises CycleError, which names the modules
    assert order.index("_kernels.native") < order.index("_algorithms.factoring.factor") < order.index("__init__")


@pytest.mark.parametrize(
    ("names", "layers"),
    [
        ({"sympy", "mpmath"}, {"_bridge"}),
        ({"cffi", "_native", "ffi", "lib", "words", "pointer"}, {"_kernels"}),
        ({"flint"}, set()),
    ],
)
def test_which_layers_see(names, layers):
    assert {module.split(".")[0] for module, name in IMPORTS if names.intersection(name.split("."))} == layers


def test_the_map_names_every_part():
    named = {within(module, PARTS_FROM_THE_TOP) for module in MODULES if not module.endswith(".__init__")}
    assert named == set(PARTS_FROM_THE_TOP)
    assert [path.name for path in (ROOT / "c_kernels").iterdir() if f"`{path.name}/`" not in MAP] == []
