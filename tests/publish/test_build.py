"""build, start and handout, and the page that shows an instructor how to write a worksheet."""

import csv
import re
import shlex
import shutil
from pathlib import Path

import nbformat
import pypdf
import pytest

from lessonkit.publish import notebook_files
from lessonkit.publish.edition import blanked
from sirkit.cli import main

ROOT = Path(__file__).parents[2]


@pytest.fixture
def source(tmp_path):
    (tmp_path / "solutions").mkdir()
    return Path(shutil.copy(notebook_files.solutions(["2"])[0], tmp_path / "solutions"))


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_the_student_edition_is_in_step():
    assert main(["build", "--check"]) == 0


def test_check_notices_a_change_and_build_keeps_a_students_work(source, tmp_path):
    assert main(["build", str(source)]) == 0
    replace_in(source, "hall of residence", "college")
    assert main(["build", "--check", str(source)]) == 1
    replace_in(tmp_path / source.name, "S1 = ...", "S1 = 42")
    assert main(["build", str(source)]) == main(["build", "--check", str(source)]) == 0
    assert "S1 = 42" in (tmp_path / f"{source.name}.bak1").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "code, blank",
    [
        ("a, b = f(x=1)  # solution", "a, b = ..."),
        ("    return a == b  # solution", "    return ..."),
        ('    "S -> R": "nu*S",  # solution', '    "S -> R": ...,'),
        ("  # begin solution\n  x\n  # end solution\ny", "  ...\ny"),
    ],
)
def test_blanks(code, blank):
    assert blanked(code) == blank


def test_nbval_fails_on_a_wrong_answer_or_a_changed_number(source, pytester):
    notebook = notebook_files.read(source)
    last = next(i for i, cell in enumerate(notebook.cells) if "true = " in cell.source)
    del notebook.cells[last + 1 :]
    changes = {
        "reworded": ("hall of residence", "college"),
        "wrong": ("R_long = 0 + (", "R_long = 1 + ("),
        "changed": ('\\"gamma\\": 0.125}', '\\"gamma\\": 0.126}'),
    }
    for name, (old, new) in changes.items():
        notebook_files.write(notebook, pytester.path / f"{name}.ipynb")
        replace_in(pytester.path / f"{name}.ipynb", old, new)
    shutil.copy(ROOT / "conftest.py", pytester.path)
    options = ["--nbval", "--nbval-current-env", "-rf", "--import-mode=importlib"]
    said = pytester.runpytest(*options).stdout.str()
    assert set(re.findall(r"FAILED (\w+)", said)) == {"wrong", "changed"}
    assert "Cell outputs differ" in said and "reworded.ipynb ." in said


def test_commands_say_what_they_lack(monkeypatch, capsys):
    assert main(["present", "77"]) == 1 and "02_euler" in capsys.readouterr().err
    monkeypatch.setattr(notebook_files, "find_spec", lambda name: None)
    assert main(["present", "2"]) == 1 and ".[teach]" in capsys.readouterr().err


def test_following_the_authoring_page(tmp_path, monkeypatch):
    page = (ROOT / "docs/authoring.md").read_text(encoding="utf-8")
    page = page.partition("## A worksheet of your own")[2]
    (_, key), *cells, (_, commands) = re.findall(r"```(\w+)\n(.*?)\n```", page, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    mine = Path("mine")
    (mine / "solutions").mkdir(parents=True)
    (mine / "measles_key.py").write_text(key, encoding="utf-8")
    make = {"python": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
    notebook = nbformat.v4.new_notebook(cells=[make[kind](text) for kind, text in cells])
    notebook.cells[0].metadata["tags"] = ["setup"]
    notebook_files.write(notebook, mine / "solutions/measles.ipynb")
    build, grade = (shlex.split(line)[2:] for line in commands.splitlines())
    assert main(build) == 0

    edition = mine / "measles.ipynb"
    replace_in(edition, 'share = \\"...\\"', 'share = \\"(R0 - 1)/R0\\"')
    notebook_files.execute(filled := notebook_files.read(edition), mine)
    notebook_files.write(filled, edition)
    assert main(grade) == 0
    [row] = csv.DictReader(Path("marks/grades.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["score"], row["out_of"]) == ("2", "3")
    assert main(["handout", "mine/solutions/measles.ipynb", "--answers", "--out", "paper"]) == 0
    assert "Answer" in pypdf.PdfReader("paper/measles_answers.pdf").pages[0].extract_text()
