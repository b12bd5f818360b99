"""A notebook saved in format 3 of the record keeps its answers and its marks."""

import json
from pathlib import Path

import pytest

from lessonkit.checking import saved
from lessonkit.checking.key import load_key
from lessonkit.checking.marks import mark_all

NOTEBOOK = Path(__file__).parents[1] / "saved/demo-v3.json"


def test_a_notebook_in_format_3(tmp_path):
    notebook = json.loads(NOTEBOOK.read_text(encoding="utf-8"))
    (tmp_path / "demo.py").write_text(notebook["metadata"]["key"], encoding="utf-8")
    work = saved.read(notebook)
    marks = mark_all(work, load_key(tmp_path / "demo.py").in_edition(3))
    points = {id: mark.points for id, mark in marks.items()}
    assert points == {"1": 1, "2": 0, "3": 2, "4": 1, "5": None, "6": 1}
    assert marks["1"].given["f"][::15] == pytest.approx([0, 1.5, 3, 2, 1])
    assert {record.edition for record in work.records} == {3}
    assert not work.problems
