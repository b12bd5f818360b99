"""Marking answers in words."""

import shutil

import openpyxl
import pytest
from grading.classroom import (
    SAVED,
    cell_of,
    class_of_the_old_words,
    class_of_the_second_words,
    cleared,
    type_in,
    words_in,
    work_of,
)

from lessonkit.checking.key import find_key


def points(rows):
    return {row["file"].rpartition("/")[2].partition("_")[0]: row["euler 7"] for row in rows}


def test_each_distinct_answer_is_marked_once(grade):
    ours = work_of("Ross", "Hudson", words="Too long.")
    files = {
        "a.ipynb": ours,
        "hudson_102_902_a.ipynb": ours,
        "other.ipynb": work_of("Farr", words=" Too\nlong. "),
        "snow_103_903_a.ipynb": work_of("Snow", words="Too short."),
    }
    grade(files)
    first, second = words_in(grade.out)
    assert (first["answer"], second["answer"]) == ("Too long.", "Too short.")
    assert first["student"] == "Ross, Hudson; hudson; Farr"
    assert first["question"].startswith("euler 7\nSomething impossible happens")
    assert first["model_answer"].split() == find_key("euler").version()["7"].kind.right.split()
    type_in(grade.out, D2=2, F2="Well put.")
    rows = grade({"z.ipynb": work_of("Frost", words="Too long.")})
    assert [row["euler 7"] for row in rows] == ["2", "2", "2", "", "2"]
    assert len(words_in(grade.out)) == 2


def test_an_undecided_answer_is_marked_for_that_file_alone(grade, notebook):
    cell_of(notebook, "1a")["outputs"] = []
    grade({"a.ipynb": notebook, "b.ipynb": cleared(work_of("Farr"))})
    _, row = words_in(grade.out)
    assert row["question"].startswith("euler 1a") and "a.ipynb" in row["answer"]
    type_in(grade.out, D3=0.5)
    assert grade({})[0]["score"] == "9.5"
    cell_of(notebook, "1a")["source"] = 'ws.check("1a", 5)'
    assert grade({"a.ipynb": notebook})[0]["euler 1a"] == ""


def test_words_that_went_on_after_the_check_are_shown_whole(grade):
    longer = work_of("Farr", words="Too long.")
    cell_of(longer, "7")["source"] = 'ws.check("7", "Too long. So halve it.")'
    grade({"a.ipynb": work_of("Ross", words="Too long."), "b.ipynb": longer})
    short, whole = words_in(grade.out)
    assert short["answer"] == "Too long." and "So halve it." in whole["answer"]
    type_in(grade.out, D2=1, D3=2)
    assert [row["euler 7"] for row in grade({})] == ["1", "2"]


@pytest.fixture
def old_words(grade):
    """Hudson's and Frost's rows have no points. Farr has 0.5, and his teammate 2."""
    grade.out.mkdir(parents=True)
    shutil.copy(SAVED / "words-v1.xlsx", grade.out / "words.xlsx")
    return words_in(grade.out)


def test_a_sheet_from_the_release_loses_nothing(grade, old_words):
    for _ in range(2):
        rows = grade(class_of_the_old_words())
        assert points(rows) == {
            "rossronald": "1.5",
            "hudsonhilda": "1.5",
            "farrwilliam": "0.5",
            "team": "2",
            "frostwade": "",
            "hamerwilliam": "0",
        }
        flagged = [row["euler 7"] for row in rows if "different points" in row["flags"]]
        assert sorted(flagged) == ["", "0.5", "2"]
        for old, new in zip(old_words, words_in(grade.out), strict=True):
            assert new.pop("model_answer") and new["question"].startswith("euler 7\nSomething")
            assert new | {"question": "euler 7"} == old
    assert openpyxl.load_workbook(grade.out / "words.xlsx")["rubric"]["A1"].value == "=1+1"
    pages = {page.name.partition("_")[0]: page for page in (grade.out / "feedback").iterdir()}
    assert "Say why." in pages["farrwilliam"].read_text(encoding="utf-8")
    assert "Say why." not in pages["frostwade"].read_text(encoding="utf-8")


def test_a_newcomer_to_an_answer_with_different_points_gets_a_row(grade, old_words):
    files = class_of_the_old_words()
    files["late_107_907_a.ipynb"] = work_of("Late", words="S cannot be negative.")
    assert points(grade(files))["late"] == ""
    type_in(grade.out, **{f"D{len(old_words) + 2}": 1})
    marked = points(grade({}))
    assert [marked[name] for name in ("late", "frostwade", "farrwilliam")] == ["1", "1", "0.5"]


def test_a_sheet_from_the_second_release_loses_nothing(grade):
    """Row n has n / 20 points. It has the words of every worksheet, and an undecided answer."""
    grade.out.mkdir(parents=True)
    shutil.copy(SAVED / "words-v2.xlsx", grade.out / "words.xlsx")
    before = words_in(grade.out)
    ross, farr, snow, every = grade(class_of_the_second_words())
    assert [row["euler 7"] for row in (ross, farr, snow)] == ["0.3", "0.35", "0.3"]
    assert snow["euler 1a"] == "0.85"
    theirs = [row for row in before if row["student"] == "Kermack, McKendrick"]
    assert len(theirs) == 13
    for row in theirs:
        assert float(every[row["question"].partition("\n")[0]]) == row["points"]
    assert words_in(grade.out)[: len(before)] == before
    book = openpyxl.load_workbook(grade.out / "words.xlsx")
    assert book.sheetnames == ["words", "rubric", "scores"] and book["rubric"]["A1"].value == "=1+1"
    assert "Say why." in (grade.out / "feedback/Snow feedback.html").read_text(encoding="utf-8")


def test_a_lost_heading_or_a_damaged_file_changes_nothing(grade, notebook):
    grade({"a.ipynb": notebook})
    type_in(grade.out, D1="marks")
    assert "lost its column 'points'" in grade.refused({})
    (grade.out / "words.xlsx").write_bytes(b"torn")
    assert "must be a workbook" in grade.refused({})
    assert (grade.out / "words.xlsx").read_bytes() == b"torn"
