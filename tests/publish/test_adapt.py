"""Follow docs/authoring.md: copy a worksheet, change a number, drop a question, and grade."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.reread import lines_to_reread
from sirkit.cli import main

KEY = Path("mine/start_key.py")
SOURCE = Path("mine/solutions/00_start.ipynb")
BUILD = ["build", "--run", str(SOURCE)]


def edit_cells(path, changes):
    notebook = notebook_files.read(path)
    for old, new in changes.items():
        assert any(old in cell.source for cell in notebook.cells), old
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
    return notebook


def test_from_a_copy_to_the_grades(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["adapt", "0", "mine"]) == 0
    assert main(["build", "--check", str(SOURCE)]) == 0
    said = capsys.readouterr().out
    assert "Reread" not in said and "python run.py build --run" in said

    key = KEY.read_text(encoding="utf-8").replace("= 400", "= 500")
    key = re.sub(r'    Question\(\n        "2",.*?\n    \),\n', "", key, flags=re.DOTALL)
    key = key.replace('"2": "2",', "")
    KEY.write_text(key, encoding="utf-8")
    assert main(["build", str(SOURCE)]) == 1
    said = capsys.readouterr().err
    assert "answer to question 5" in said and "Question 2 is in the notebook" in said

    notebook = edit_cells(SOURCE, {"400": "500", "162": "240"})
    notebook.cells = [c for c in notebook.cells if not re.search(r'Question 2|"2"', c.source)]
    notebook_files.write(notebook, SOURCE)
    assert main(BUILD) == 1
    assert "Question 2 is in the notebook or its slides" in capsys.readouterr().err

    for cell in notebook.cells:
        cell.source = re.sub(r"@(question|answer) 2.*", "", cell.source)
    notebook_files.write(notebook, SOURCE)
    assert main(BUILD) == 0
    said = capsys.readouterr().out
    assert "these answers differ from the course's: 1 and 5." in said and "in step" not in said
    assert "133.3" in said and "0.0025" not in said
    assert main(["adapt", "0", "mine"]) == 1
    assert KEY.read_text(encoding="utf-8") == key

    answers = {
        '["...", "..."]': '["Ronald Ross"]',
        "not_yet = ...": "not_yet = 485",
        "peak = ...": "peak = 162",
    }
    work = edit_cells(Path("mine/00_start.ipynb"), answers)
    notebook_files.execute(work, Path("mine"))
    notebook_files.write(work, Path("work.ipynb"))

    def graded(*options):
        assert main(["grade", "work.ipynb", "--out", "marks", *options]) == 0
        [row] = csv.DictReader(Path("marks/grades.csv").read_text("utf-8-sig").splitlines())
        return row

    row = graded("--key", str(KEY))
    assert (row["score"], row["out_of"], row["flags"]) == ("1", "5", "")
    row = graded()
    assert row["score"] == "" and "start_key.py" in row["flags"]


def test_a_copy_with_other_answers_is_told_which_lines_to_reread(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["adapt", "0", "mine"]) == 0
    KEY.write_text(KEY.read_text("utf-8").replace("= 400", "= 500"), encoding="utf-8")

    def listed_after(changes):
        notebook_files.write(edit_cells(SOURCE, changes), SOURCE)
        capsys.readouterr()
        assert main(BUILD) == 0
        return [line for line in capsys.readouterr().out.splitlines() if line.startswith("  ")]

    lines = listed_after({"400": "500", "162": "240", "school of 500 have": "school of 400 have"})
    in_cells = [line.rpartition(": ")[2] for line in lines if line.startswith("  Cell")]
    assert set(in_cells) == {"400", "133.3"}
    in_the_key = [line for line in lines if line.startswith("  The key")]
    assert [line.split()[4] for line in in_the_key] == ["1,", "5,"]
    assert listed_after({"400": "500", "133.3": "166.7"}) == in_the_key


def test_a_hint_that_quotes_a_number_which_has_gone_is_listed():
    [source] = notebook_files.solutions(["4"])
    copy = lesson.read(notebook_files.read(source), source)
    assert list(lines_to_reread(copy)) == []

    asked = copy.asked["5a"]
    copy.asked["5a"] = replace(asked, record=replace(asked.record, answer=35))
    for cell in copy.cells:
        cell.text = cell.text.replace("0.0001", "0.0003")
    lines = list(lines_to_reread(copy))
    assert any("key to question 7" in line and line.endswith(": 0.0001") for line in lines)
