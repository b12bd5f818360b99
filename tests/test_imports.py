"""Imports run one way, between files as well as folders."""

import ast
import graphlib
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("sirkit", "lessonkit")
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in PACKAGES
    for path in sorted(ROOT.glob(f"{package}/**/*.py"))
}
BASE = {"errors", "limit", "course"}
MATHS = BASE | {"formulas", "maths", "models"}
CHECKING = BASE | {"formulas", "kernel", "checking"}
MAY_IMPORT = {
    "errors": set(),
    "limit": set(),
    "kernel": set(),
    "course": {"formulas"},
    "formulas": BASE,
    "tables": BASE,
    "checking": CHECKING,
    "publish": CHECKING,
    "grading": CHECKING | {"publish", "tables"},
    "commands": BASE | {"publish", "grading"},
    "maths": MATHS,
    "models": MATHS,
    "data": set(),
    "views": MATHS | {"kernel"},
    "worksheet": CHECKING | MATHS,
    "keys": {"course"},
    "cli": {"commands"},
    "__main__": {"cli"},
}


def imported(module):
    """All that a file imports, wherever in the file: for types and inside functions too."""
    names = set()
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "write imports in full"
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                names.add(whole if whole in FILES else node.module)
    return names


def test_there_is_no_circle():
    graph = {module: imported(module) & set(FILES) for module in FILES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(FILES)


def test_lessonkit_never_imports_sirkit():
    for module in FILES:
        if module.startswith("lessonkit"):
            assert "sirkit" not in {name.split(".")[0] for name in imported(module)}, module


@pytest.mark.parametrize("package", PACKAGES)
def test_no_two_files_have_one_name(package):
    names = Counter(path.name for path in ROOT.glob(f"{package}/**/[!_]*.py"))
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("module", [module for module in FILES if module not in PACKAGES])
def test_each_folder_keeps_to_its_job(module):
    layer = module.split(".")[1]
    names = imported(module)
    ours = {name.split(".")[1] for name in names & set(FILES) - set(PACKAGES)}
    assert ours <= MAY_IMPORT[layer] | {layer}
    outside = {name.split(".")[0] for name in names}
    assert not outside & {"threading", "ctypes", "multiprocessing"}
    if layer in MATHS:
        assert not outside & {"matplotlib", "ipywidgets", "IPython"}
    if layer not in ("publish", "grading"):
        assert not outside & {"subprocess", "socket", "urllib"}
    if layer != "kernel":
        source = FILES[module].read_text(encoding="utf-8")
        assert "get_ipython" not in source and "parent_header" not in source
