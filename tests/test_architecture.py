"""Imports run one way, and the public names are real."""

import ast
import importlib
import subprocess
import sys

import pytest

from amops.classroom import MODELS
from amops.core.sources import PACKAGE

MAY_IMPORT = {
    "core": set(),
    "sheets": {"core"},
    "notebook": {"core"},
    "classroom": {"core", "sheets"},
    "book": {"core", "notebook", "classroom"},
    "cli": {"core", "sheets", "notebook", "classroom", "book", *MODELS},
    **{model: {"core"} for model in MODELS},
    "spare_parts": {"core", "sheets"},
}
CHECKER = PACKAGE.parent / "stepcheck"
ROOMS = "formulas tex context prove refute decide statements derivation documents".split()  # noqa: SIM905


def imported_by(subpackage, package=PACKAGE):
    for path in (package / subpackage).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("subpackage", sorted(p.parent.name for p in PACKAGE.glob("*/__init__.py")))
def test_imports_run_one_way(subpackage):
    ours = {name[1] for name in imported_by(subpackage) if name[0] == "amops"}
    assert ours - {subpackage, "__version__"} <= MAY_IMPORT[subpackage]


@pytest.mark.parametrize("subpackage", [*MODELS, "core"])
def test_models_need_only_numpy_and_scipy(subpackage):
    outside = {name[0] for name in imported_by(subpackage)} - sys.stdlib_module_names - {"amops"}
    assert outside <= {"numpy", "scipy"}


def test_the_checker_needs_only_what_a_browser_has():
    outside = {name[0] for name in imported_by("", CHECKER)} - sys.stdlib_module_names
    always = {"stepcheck", "sympy", "mpmath", "z3", "lark"}
    assert outside <= always | {"latex2mathml", "markdown_it", "pylatexenc"}
    script = "import sys, stepcheck.service; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not (outside - always) & {*loaded.stdout.split()}  # they are loaded for a document


@pytest.mark.parametrize("room", sorted(p.parent.name for p in CHECKER.glob("*/__init__.py")))
def test_the_checkers_folders_import_one_way(room):
    ours = {name[1] for name in imported_by(room, CHECKER) if name[0] == "stepcheck"}
    assert ours <= {*ROOMS[: ROOMS.index(room) + 1]}


def test_amops_uses_only_the_checkers_interface():
    used = {".".join(name[1:]) for name in imported_by("") if name[0] == "stepcheck"}
    assert used <= {"", *importlib.import_module("stepcheck").__all__}


@pytest.mark.parametrize("subpackage", [*MODELS, "algebra", "notebook", "classroom"])
def test_public_functions_and_classes_are_documented(subpackage):
    module = importlib.import_module(f"amops.{subpackage}")
    for name in module.__all__:
        value = getattr(module, name)
        # A dataclass without a docstring is given its signature as one.
        assert not callable(value) or not (value.__doc__ or name + "(").startswith(name + "(")
