import ast
from pathlib import Path

import pytest

import monoframe as mf

ROOT = Path(__file__).parents[1]
LAYERS = [
    "cli __main__ __init__",
    "views experiments sensing formats testing tracing course scaffold plugins",
    "solving verification composition registry hookspecs builtin",
    "solvers directions line_searches projectors sets problems lemmas presets observers",
    "core",
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_only_downward():
    for path in (ROOT / "monoframe").rglob("*.py"):
        home = path.relative_to(ROOT / "monoframe").parts[0].removesuffix(".py")
        for package, *inner in imported(path):
            if package == "monoframe":
                assert DEPTH[inner[0]] >= DEPTH[home], f"{path} imports {inner[0]}"


def test_the_core_needs_numpy_alone():
    import sys

    packages = {
        name[0] for path in (ROOT / "monoframe/core").glob("*.py") for name in imported(path)
    }
    assert packages - sys.stdlib_module_names == {"numpy", "monoframe"}


@pytest.mark.parametrize("folder", ["plugins", "tutorials"])
def test_plugins_and_lessons_use_only_the_public_interface(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for package, *inner in imported(path):
            if package == "monoframe" and inner:
                assert inner[0] in ("testing", "course"), path
                assert not inner[-1].startswith("_"), path


def test_every_public_name_loads():
    assert all(getattr(mf, name) is not None for name in mf.__all__)
