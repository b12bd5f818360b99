"""A stand-in for Colab: its pins, no sirkit, a site on loopback, and its way of saving a file."""

import csv
import json
import os
import shutil
import subprocess
import sys
import threading
import tomllib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from packaging.requirements import Requirement

import measles
from kernels import shared_kernel
from lessonkit.checking.record import MIME
from lessonkit.publish import notebook_files
from sirkit.cli import main

ROOT = Path(__file__).parents[1]
PINS = {"ipykernel": "6.17.1", "ipywidgets": "7.7.1", "ipython": "7.34.0"}
THEY_NEED = ["ipython_genutils", "nest_asyncio", "backcall", "pickleshare", "decorator"]
# Python runs this as it starts. These are then found only in folders that are added later.
SITECUSTOMIZE = """
import sys
from importlib.machinery import PathFinder

MISSING = {"sirkit", "lessonkit", "jupyterlab", *%r}
AT_THE_START = list(sys.path)


class Finder(PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name in MISSING:
            path = [folder for folder in sys.path if folder not in AT_THE_START]
        return super().find_spec(name, path, target)


sys.meta_path[sys.meta_path.index(PathFinder)] = Finder
"""
VERSIONS = "import ipykernel, ipywidgets\nprint(ipykernel.__version__, ipywidgets.__version__)"
READY = "sirkit is here. Go on to the worksheet.\n"


def test_installing_sirkit_leaves_the_pins_alone():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert requirement.name not in PINS or PINS[requirement.name] in requirement.specifier


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """colab(folder) starts a kernel there. Any further names are packages that it lacks."""
    packages = tmp_path_factory.mktemp("pins")
    pins = [f"{name}=={version}" for name, version in PINS.items()]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
    subprocess.run([*pip, "--target", packages, *pins, *THEY_NEED], check=True)

    def start(folder, *missing):
        home = tmp_path_factory.mktemp("home")
        (home / "sitecustomize.py").write_text(SITECUSTOMIZE % [*missing], encoding="utf-8")
        path = os.pathsep.join([str(home), str(packages)])
        return shared_kernel(folder, os.environ | {"PYTHONPATH": path, "TMPDIR": str(home)})

    return start


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked_for.append(self.path.rpartition("/")[2])
        if self.server.fault == "sign in":  # as a course site does
            self.path = "/maths%20101/index.html"
        if self.server.fault != "no reply":
            super().do_GET()


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """A web server, with the site of worksheet 00 and of an instructor's own."""
    root = tmp_path_factory.mktemp("host")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=root)) as server:
        server.own = measles.write(tmp_path_factory.mktemp("own"))
        server.site = root / "maths 101"
        server.asked_for = []
        server.fault = ""
        url = f"http://127.0.0.1:{server.server_port}/maths 101"
        assert main(["publish", "0", str(server.own), "--out", str(server.site), "--url", url]) == 0
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield server
        server.shutdown()


def downloaded(host, stem):
    return nbformat.read(host.site / stem / f"{stem}.ipynb", 4)


def outputs_of(run, code):
    notebook = new_notebook(cells=[new_code_cell(code)])
    run(notebook)
    return notebook.cells[0].outputs


@pytest.fixture(scope="module")
def kernel(colab, host, tmp_path_factory):
    """One that also lacks anywidget, after the site's first cell."""
    with colab(tmp_path_factory.mktemp("content"), "anywidget", "psygnal") as run:
        for package in ("sirkit", "anywidget"):
            assert outputs_of(run, f"import {package}")[0].ename == "ModuleNotFoundError"
        assert outputs_of(run, downloaded(host, "00_start").cells[0].source)[-1].text == READY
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
    kernel(notebook)
    assert outputs_of(kernel, VERSIONS)[0].text == "6.17.1 7.7.1\n"
    assert records_and_text(notebook) == records_and_text(notebook_files.read(path))


@pytest.mark.install
def test_folded_cells_fold_there_too(host):
    notebook = downloaded(host, "00_start")
    nbformat.validate(notebook)
    folded = [cell for cell in notebook.cells if "jupyter" in cell.metadata]
    assert len(folded) > 1 and folded[0] is notebook.cells[0]
    for cell in notebook.cells:
        assert cell.source.startswith("# @title ") == (cell in folded)
        assert (cell.metadata.get("cellView") == "form") == (cell in folded)


def as_colab_saves_it(notebook, keeps_the_rest):
    """In the form of the notebooks in googlecolab/colabtools: no ids, and few run counts.

    They do not show whether our metadata on cells and outputs is kept, so both are tried.
    """
    saved = json.loads(nbformat.writes(notebook))
    saved["nbformat_minor"] = 0
    saved["metadata"] = {"colab": {"provenance": []}, "kernelspec": {"name": "python3"}}
    for cell in saved["cells"]:
        kept = cell["metadata"] if keeps_the_rest else {}
        cell["metadata"] = kept | {"id": cell.pop("id")}
        if cell["cell_type"] == "code":
            cell["execution_count"] = None
            cell["metadata"]["colab"] = {"base_uri": "https://localhost:8080/"}
        for output in cell.get("outputs", ()):
            if "metadata" in output and not keeps_the_rest:
                output["metadata"] = {}
    return json.dumps(saved, indent=2).replace("<", "\\u003c")


@pytest.mark.install
def test_from_the_download_to_the_marks(colab, host, tmp_path):
    notebook = downloaded(host, "measles")
    typed = {
        '["...", "..."]': '["Ada Kermack"]',
        "S2 = ...": "S2 = 97.144",
        'choice = "..."': 'choice = "A"',
        "days = ...": "days = 1234",
    }
    for cell in notebook.cells:
        for blank, answer in typed.items():
            cell.source = cell.source.replace(blank, answer)
    content = tmp_path / "content"
    content.mkdir()
    (content / "cases.csv").write_text("Mine.", encoding="utf-8")
    host.asked_for.clear()
    with colab(content) as run:
        run(notebook)
        assert outputs_of(run, notebook.cells[0].source)[0].text == READY
    assert host.asked_for == ["sirkit.zip", "notebook.zip"]  # and nothing the second time
    assert (content / "cases.csv").read_text(encoding="utf-8") == "Mine."
    assert records_and_text(notebook)[2] == []

    rows = []
    files = [nbformat.writes(notebook), *(as_colab_saves_it(notebook, k) for k in (True, False))]
    for number, text in enumerate(files):
        handed_in, out = tmp_path / "measles.ipynb", tmp_path / f"marks {number}"
        handed_in.write_text(text, encoding="utf-8")
        key = host.own.parents[1] / "measles_key.py"
        assert main(["grade", str(handed_in), "--out", str(out), "--key", str(key)]) == 0
        with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            rows += csv.DictReader(file)
    assert rows == [rows[0]] * 3
    assert rows[0]["score"] == "2"  # the step and the prediction, but not the days


@pytest.mark.install
@pytest.mark.parametrize("fault", ["no reply", "sign in"])
def test_with_no_site_it_says_what_to_upload(colab, host, tmp_path, monkeypatch, fault):
    monkeypatch.setattr(host, "fault", fault)
    first_cell = downloaded(host, "measles").cells[0].source
    with colab(tmp_path) as run:
        for upload in (host.site / "sirkit.zip", host.site / "measles/notebook.zip"):
            [message] = outputs_of(run, first_cell)[0].traceback
            assert f"Get {upload.name} from" in message and "upload it" in message
            shutil.copy(upload, tmp_path)
        assert outputs_of(run, first_cell)[0].text == READY
        check = 'import sirkit\nsirkit.Worksheet("measles", key="measles_key.py").check("4", 4321)'
        assert "4: Right" in str(outputs_of(run, check))
