"""A class that hands in two editions of a worksheet, the later of which has a sketch."""

import pytest
from grading.classroom import CANVAS, WORKSHEET_2, type_in, words_in

import lab
from lessonkit.checking.record import MIME, Record

KEY = """
from sirkit.worksheet import Key, Number, Question, Sketch, Words

falls = {"It <never> falls.": lambda drawn: drawn["f"].fall > 0.5}
square = Sketch({"f": lambda x: x**2}, x=(0, 2), y=(0, 4), remarks=falls)
QUESTIONS = [
    Question("1", "Eight", Number(8)),
    Question("2", "Why", Words("Because."), points=2),
    Question("how", "How", Words("Thus."), points=3, since=3),
    Question("draw", "Draw", square, since=3),
]
KEY = Key("demo", "A demo", QUESTIONS, editions={3: {"1": "draw", "2": "how", "3": "1"}})
"""
RISING = {"f": [n / 15 for n in range(61)]}
FALLING = {"f": RISING["f"][::-1]}


def work(name, edition, answers):
    records = [
        Record("demo", id, [name], 0, answer, edition=edition) for id, answer in answers.items()
    ]
    outputs = [{"data": {MIME: record.to_json()}} for record in records]
    return {"cells": [{"cell_type": "code", "source": "", "outputs": outputs}]}


OLD = work("Ronald Ross", 2, {"1": 8, "2": "No idea."})
NEW = work("William Farr", 3, {"1": RISING, "2": "No idea.", "3": 9})
BOTH = {"a.ipynb": OLD, "b.ipynb": NEW}


@pytest.fixture
def key(tmp_path):
    (tmp_path / "demo.py").write_text(KEY, encoding="utf-8")
    return ["--key", tmp_path / "demo.py"]


def points(row):
    return {name: cell for name, cell in row.items() if name.startswith("demo") and cell}


def report(grade):
    return (grade.out / "report.html").read_text(encoding="utf-8")


def test_each_edition_has_its_own_columns_rows_and_tallies(grade, key):
    grade(BOTH, *key)
    rows = words_in(grade.out)
    assert [(row["question"], row["out_of"]) for row in rows] == [
        ("demo 2\nWhy", 2),
        ("demo, edition 3, question 2\nHow", 3),
    ]
    type_in(grade.out, D2=0.5, D3=3)
    old, new = grade({}, *key)
    assert points(old) == {"demo 1": "1", "demo 2": "0.5"}
    assert points(new) == {"demo ed3 1": "1", "demo ed3 2": "3", "demo ed3 3": "0"}
    assert "<b>demo 1</b> Eight" in report(grade) and "<b>demo ed3 3</b> Eight" in report(grade)


def test_skipping_must_say_which_edition_only_if_there_are_two(grade, key):
    for id in ("2", "ed3:2"):
        assert grade({"b.ipynb": NEW}, *key, "--skip", id)[0]["out_of"] == "2"
    assert "several editions" in grade.refused(BOTH, *key, "--skip", "2")
    old, new = grade({}, *key, "--skip", "ed2:1", "ed3:3")
    assert (old["out_of"], new["out_of"]) == ("2", "4")
    assert "no question 'ed2:3'" in grade.refused({}, *key, "--skip", "ed2:3")


def test_both_editions_go_into_one_column_of_the_gradebook(fill, key):
    changed = fill(CANVAS, BOTH, *key, *WORKSHEET_2, skip=["--skip", "ed2:2", "ed3:2"])
    assert changed == {"Ross": "19.00", "Farr": "9.50"}


def test_files_are_compared_across_editions(grade, key):
    words = "One two three four five six seven eight nine ten eleven twelve."
    files = {
        "a.ipynb": work("Ross", 2, {"2": words}),
        "b.ipynb": work("Farr", 3, {"2": words}),
        "c.ipynb": work("Farr", 2, {"1": 8}),
    }
    ross, farr, _ = grade(files, *key)
    assert "another team (Farr)" in ross["flags"] and "more than once" in farr["flags"]


def test_the_report_has_every_teams_sketch_and_a_page_its_own(grade, key):
    files = {
        "a.ipynb": work("Ross", 3, {"1": FALLING}),
        "a again.ipynb": work("Ross", 3, {"1": FALLING}),
        "b.ipynb": NEW,
        "c.ipynb": work("Snow", 3, {"1": {"f": ["<script>"] * 61}}),
    }
    assert [row["demo ed3 1"] for row in grade(files, *key)] == ["1", "1", "1", "0"]
    assert report(grade).count("<img") == 1
    assert "<b>1 of 2: </b>It &lt;never&gt; falls." in report(grade)
    ross, farr, snow = (
        (grade.out / f"feedback/{name} feedback.html").read_text(encoding="utf-8")
        for name in ("Ross", "William Farr", "Snow")
    )
    assert "f as drawn: 4, 3.6" in ross and "never&gt; falls" in ross
    assert "f as drawn: 0, 0.4" in farr and "never&gt; falls" not in farr
    assert "<img" not in snow and "<script" not in snow + report(grade)


def test_an_unfinished_sketch_is_told_why_it_has_no_point(grade, key):
    files = {
        "a.ipynb": work("Ross", 3, {"1": {"f": [0] * 10 + [None] * 51}, "3": 8}),
        "b.ipynb": work("Farr", 3, {"1": {"f": [None] * 61}, "3": 8}),
    }
    begun, untouched = grade(files, *key)
    assert "a sketch is unfinished: 1" in begun["flags"] and "sketch" not in untouched["flags"]
    page = (grade.out / "feedback/Ross feedback.html").read_text(encoding="utf-8")
    assert "<b>Unfinished.</b> Draw f across the axes" in page


@pytest.mark.browser
def test_axe_finds_nothing_on_the_report_or_a_feedback_page(fill, grade, key):
    from axe import violations

    files = BOTH | {"c.ipynb": work("Jack Snow", 3, {"1": FALLING}), "d.ipynb": b""}
    fill(CANVAS, files, *key, *WORKSHEET_2, skip=())
    type_in(grade.out, D2=1, F2="Say more.")
    fill(CANVAS, {}, *key, *WORKSHEET_2, skip=())
    pages = list(grade.out.rglob("*.html"))
    assert len(pages) == 5
    with lab.browser() as page:
        for path in pages:
            page.goto(path.as_uri())
            page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
            assert violations(page) == []
