"""The solutions run, with the same text and records, on the versions that Colab pins."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell
from packaging.requirements import Requirement

from kernels import shared_kernel
from lessonkit.checking.record import MIME
from lessonkit.publish import notebook_files

ROOT = Path(__file__).parents[1]
PINS = {"ipykernel": "6.17.1", "ipywidgets": "7.7.1", "ipython": "7.34.0"}
THEY_NEED = ["ipython_genutils", "nest_asyncio", "backcall", "pickleshare", "decorator"]


def test_installing_sirkit_leaves_the_pins_alone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert requirement.name not in PINS or PINS[requirement.name] in requirement.specifier


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pins")
    pins = [f"{name}=={version}" for name, version in PINS.items()]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    subprocess.run([*pip, "--target", folder, *pins, *THEY_NEED], check=True)
    path = os.pathsep.join([str(folder), str(ROOT)])
    with shared_kernel(folder, os.environ | {"PYTHONPATH": path}) as run:
        yield run


def records_and_text(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    checks = [output.data for output in outputs if MIME in output.get("data", {})]
    printed = "".join(output.get("text", "") for output in outputs)
    errors = [output.evalue for output in outputs if output.output_type == "error"]
    return [(check[MIME], check["text/plain"]) for check in checks], printed, errors


@pytest.mark.install
@pytest.mark.parametrize("path", notebook_files.solutions([]), ids=lambda path: path.stem)
def test_solutions_on_colabs_pins(path, kernel):
    notebook = notebook_files.read(path)
    versions = "import ipykernel, ipywidgets\nprint(ipykernel.__version__, ipywidgets.__version__)"
    notebook.cells.insert(0, new_code_cell(versions))
    kernel(notebook)
    assert notebook.cells.pop(0).outputs[0].text == "6.17.1 7.7.1\n"
    assert records_and_text(notebook) == records_and_text(notebook_files.read(path))
