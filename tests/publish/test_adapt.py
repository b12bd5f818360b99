"""Follow docs/authoring.md: copy a worksheet, change a number, drop a question, and grade."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from nbformat.v4 import new_markdown_cell

from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.reread import cells_to_reread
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
    assert "Reread" not in capsys.readouterr().out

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
    assert "A slide has `@question 2`" in capsys.readouterr().err

    for cell in notebook.cells:
        cell.source = re.sub(r"@(question|answer) 2.*", "", cell.source)
    notebook_files.write(notebook, SOURCE)
    assert main(BUILD) == 0
    said = capsys.readouterr().out
    assert "these answers differ from the course's: 1 and 5." in said and "in step" not in said
    assert "0.0025" in said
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


def test_a_copy_with_other_answers_is_told_which_numbers_to_reread():
    [source] = notebook_files.solutions(["4"])
    notebook = notebook_files.read(source)
    notebook.cells.append(new_markdown_cell("My own words, with 77 in them."))
    copy = lesson.read(notebook, source)
    assert cells_to_reread(copy) == []

    asked = copy.asked["5a"]
    copy.asked["5a"] = replace(asked, record=replace(asked.record, answer=372))
    [near_miss, *_] = [cell for cell in copy.cells if "0.99 new cases" in cell.text]
    near_miss.text += "\nA new line, with 88."
    heading, *lines = cells_to_reread(copy)
    assert "differ from the course's: 5a." in heading
    quoted = {int(line.split()[1][:-1]): line.rpartition('": ')[2].split("; ") for line in lines}
    assert quoted[near_miss.index + 1] == ["0.99"]
    assert len(copy.cells) not in quoted
    assert asked.asked_in.index + 1 in quoted and "2" not in quoted[asked.asked_in.index + 1]
    assert any("slide" in copy.cells[n - 1].tags and "0.99" in quoted[n] for n in quoted)
