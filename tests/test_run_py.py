"""run.py, with its installers imitated. benchmarks/set_up.py runs them for real."""

import importlib.util
import shutil
import subprocess
import sys
import venv
from pathlib import Path, PureWindowsPath

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def script(tmp_path):
    folder = tmp_path / "José Álvarez"
    folder.mkdir()
    for name in ("run.py", "pyproject.toml", "versions.txt"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("run", folder / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Installers:
    """Notes each step, and fails those that it is told to."""

    def __init__(self, script):
        self.script, self.steps, self.failures = script, [], {}

    def create(self, *_, **__):
        self.steps.append("venv")
        self.script.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        self.script.PYTHON.touch()

    def run(self, command, **_):
        step = "get uv" if command[-1] == "uv" else command[2]
        self.steps.append(step)
        self.last = list(map(str, command))
        if step in self.failures:
            raise self.failures.pop(step)


@pytest.fixture
def installers(script, monkeypatch):
    fake = Installers(script)
    monkeypatch.setattr("venv.create", fake.create)
    monkeypatch.setattr("subprocess.run", fake.run)
    return fake


def test_it_installs_once_and_adds_extras(script, installers):
    for extras in (set(), set(), {"teach"}, set()):
        script.install(extras)
    assert installers.steps == ["venv", "get uv", "uv", "get uv", "uv"]
    assert any(word.startswith("typst") for word in installers.last)


@pytest.mark.parametrize("step", ["get uv", "uv"])
def test_pip_takes_over_when_uv_fails(script, installers, step):
    installers.failures[step] = subprocess.CalledProcessError(2, step)
    script.install(set())
    assert installers.steps[-3:] == [step, "ensurepip", "pip"]
    assert any(word.startswith("jupyterlab") for word in installers.last)


def test_it_asks_for_the_tested_versions_and_says_when_it_falls_back(script, installers, capsys):
    script.install(set())
    assert "versions.txt" in installers.last and "tested" not in capsys.readouterr().out
    installers.failures = {step: subprocess.CalledProcessError(1, step) for step in ("uv", "pip")}
    script.install({"teach"})
    assert installers.steps[-3:] == ["pip", "get uv", "uv"]
    assert "versions.txt" not in installers.last and "tested with" in capsys.readouterr().out


def test_new_versions_call_for_a_new_environment(script, installers):
    script.install(set())
    script.VERSIONS.write_text("numpy==9\n", encoding="utf-8")
    script.install(set())
    assert installers.steps.count("venv") == 2


def test_it_recovers_from_an_interrupted_install(script, installers):
    installers.failures["uv"] = KeyboardInterrupt()
    with pytest.raises(SystemExit, match="run this again"):
        script.install(set())
    script.install(set())
    assert installers.steps == ["venv", "get uv", "uv"] * 2


@pytest.mark.parametrize("changed", ["version", "base_prefix"])
def test_it_notices_another_python(script, installers, monkeypatch, changed):
    script.install({"teach"})
    monkeypatch.setattr(sys, changed, getattr(sys, changed) + "1")
    script.install(set())
    assert installers.steps.count("venv") == 2
    assert any(word.startswith("typst") for word in installers.last)


def test_it_warns_of_a_long_path_on_windows(script, monkeypatch, tmp_path):
    long = PureWindowsPath("C:/Users/Student", *["Mathematical biology"] * 4)
    assert script.cautions(long, tmp_path) == []
    monkeypatch.setattr(script, "WINDOWS", True)
    assert "long" in script.cautions(long, tmp_path)[0]
    assert script.cautions(PureWindowsPath("C:/Users/Student/Downloads/sirkit"), tmp_path) == []


def test_it_warns_of_a_synced_folder(script, tmp_path):
    assert "sync" in script.cautions(tmp_path / "OneDrive - College/sirkit", tmp_path)[0]
    assert script.cautions(tmp_path / "Documents/sirkit", tmp_path) == []
    (tmp_path / "Library/Mobile Documents/com~apple~CloudDocs/Documents").mkdir(parents=True)
    assert "sync" in script.cautions(tmp_path / "Documents/sirkit", tmp_path)[0]
    assert script.cautions(tmp_path / "sirkit", tmp_path) == []


def test_sirkit_is_found_with_no_pth_file(script, tmp_path):
    venv.create(script.VENV, symlinks=not script.WINDOWS)
    for package in ("sirkit", "lessonkit"):
        shutil.copytree(ROOT / package, script.HERE / package)
    script.put_up_signpost()
    assert not list(script.VENV.glob("**/*.pth"))
    code = "import lessonkit.errors, sirkit; print('Worksheet' in sirkit.__all__)"
    for arguments, said in [(["-c", code], b"True"), (["-m", "sirkit", "--help"], b"usage")]:
        assert said in subprocess.check_output([script.PYTHON, "-E", *arguments], cwd=tmp_path)
