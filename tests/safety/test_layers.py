"""Imports point down the layers that docs/contributing.md draws."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sympy_sparsefactor

PACKAGE = Path(sympy_sparsefactor.__file__).parent

LAYERS_FROM_THE_TOP = [
    "__main__",
    "__init__",
    "_bridge",
    "_sparse_poly",
    "_number_fields",
    "_drivers",
    "_lifting",
    "_images",
    "_packed",
    "_dense",
    "_kernels",
    "_progress",
    "_phases",
    "_options",
    "_limits",
    "_errors",
]


def imports():
    """(file, its layer, the parts of a dotted name that it imports)."""
    for path in sorted(PACKAGE.rglob("*.py")):
        file = path.relative_to(PACKAGE)
        package = ".".join([PACKAGE.name, *file.parent.parts])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                is_from = isinstance(node, ast.ImportFrom)
                prefix = resolve_name("." * node.level + (node.module or ""), package) + "." if is_from else ""
                for alias in node.names:
                    yield str(file), file.parts[0].removesuffix(".py"), (prefix + alias.name).split(".")


IMPORTS = list(imports())


def test_imports_point_down():
    depth = LAYERS_FROM_THE_TOP.index
    private = [entry for entry in IMPORTS if entry[2][0] == PACKAGE.name and entry[2][1].startswith("_")]
    assert private
    assert [(file, name) for file, layer, name in private if depth(name[1]) < depth(layer)] == []


@pytest.mark.parametrize(
    ("names", "layers"),
    [({"sympy", "mpmath"}, {"_bridge"}), ({"cffi", "_native", "ffi", "lib", "words", "pointer"}, {"_kernels"})],
)
def test_one_layer_sees(names, layers):
    assert {layer for _, layer, name in IMPORTS if names.intersection(name)} == layers


def test_the_oracle_is_no_dependency():
    assert [file for file, _, name in IMPORTS if name[0] == "flint"] == []


def test_the_map_names_every_part():
    root = Path(__file__).parents[2]
    page = (root / "docs/contributing.md").read_text(encoding="utf-8")
    assert {layer for _, layer, _ in IMPORTS} <= set(LAYERS_FROM_THE_TOP)
    parts = [*LAYERS_FROM_THE_TOP, *(folder.name for folder in (root / "c_kernels").iterdir() if folder.is_dir())]
    assert [part for part in parts if f"`{part}" not in page] == []
