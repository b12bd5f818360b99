"""What the instructor decides stays decided: names.csv, and the sheet `scores`."""

import csv
import json

import openpyxl
import pytest
from grading.classroom import CANVAS, MOODLE, ROSS, WORKSHEET_2, work_of

CLASS = CANVAS + (
    '"Smith, Elizabeth",107,013,esmith,A,,,\n'
    '"Müller, Jörg",108,014,jm,A,,,\n'
    '"Lee, Ann",109,015,alee1,A,,,\n'
    '"Lee, Ann",110,016,alee2,A,,,\n'
)
TEAM = {ROSS: work_of("Ronald Ross", "Liz Smith", "Joerg Mueller", "Wade Frost")}


def names_in(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def scores_in(grade):
    return list(openpyxl.load_workbook(grade.out / "words.xlsx")["scores"].values)


def overrule(grade, student, score=None, comment=None):
    book = openpyxl.load_workbook(grade.out / "words.xlsx")
    [row] = [row for row in book["scores"] if row[0].value == student]
    row[1].value, row[2].value = score, comment
    book.save(grade.out / "words.xlsx")


def page(grade, pattern):
    [path] = (grade.out / "feedback").glob(pattern)
    return path.read_text(encoding="utf-8")


def test_unmatched_names_are_listed_with_suggestions_which_are_not_used(fill, grade):
    assert fill(CLASS, TEAM, *WORKSHEET_2) == {"Ross": "10.00"}
    assert names_in(grade.out / "names.csv") == [
        ["typed", "student", "suggestion"],
        ["Liz Smith", "", "Smith, Elizabeth"],
        ["Joerg Mueller", "", "Müller, Jörg"],
        ["Wade Frost", "", ""],
    ]
    assert "Names to match: 3" in fill.report.partition("<details")[0]
    before = (grade.out / "names.csv").read_bytes()
    assert fill(CLASS, {}, *WORKSHEET_2) == {"Ross": "10.00"}
    assert (grade.out / "names.csv").read_bytes() == before


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_names_as_excel_saves_them_are_used_and_kept(fill, tmp_path, delimiter, encoding):
    path = tmp_path / "term.csv"
    rows = [
        ["Student", "Typed", "Suggestion", "my notes"],
        ["Smith, Elizabeth", "liz  smith", "", "=1+1"],
        ["", "", "", ""],
        ["Ronald Ross", "", "", "a row with nothing typed decides nothing"],
        ["John Snow", "", "", ""],
        [" Jörg Müller", "Joerg Mueller"],
    ]
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)
    changed = fill(CLASS, TEAM, *WORKSHEET_2, "--names", path)
    assert changed == {"Ross": "10.00", "Smith": "10.00", "Müller": "10.00"}
    assert names_in(path, delimiter) == [*rows, ["", "Wade Frost", "", ""]]


def test_two_students_of_one_name_are_told_apart(fill, grade):
    files = {ROSS: work_of("Ronald Ross", "Ann Lee"), "leeann_109_902_a.ipynb": work_of("Ann")}
    fill(CLASS, files, *WORKSHEET_2)
    assert names_in(grade.out / "names.csv")[1] == ["Ann Lee", "", "Lee, Ann (110)"]
    text = 'typed,student,suggestion\nAnn Lee,"Lee, Ann (110)",'
    (grade.out / "names.csv").write_text(text, encoding="utf-8")
    overrule(grade, "Lee, Ann (109)", 3)
    fill(CLASS, {}, *WORKSHEET_2)
    assert "alee1,A,,3.00," in fill.text and "alee2,A,,10.00," in fill.text


def test_a_decision_that_cannot_be_used_is_said(fill, grade, tmp_path):
    fill(CLASS, TEAM, *WORKSHEET_2)
    path = grade.out / "names.csv"
    path.write_text("typed,student,suggestion\nLiz Smith,Eliza Smyth,\n", encoding="utf-8")
    assert fill(CLASS, {}, *WORKSHEET_2) == {"Ross": "10.00"} and "Eliza Smyth" in fill.report
    options = ["--gradebook", tmp_path / "book.csv", *WORKSHEET_2]
    for text, advice in [
        ("typed,student,suggestion\nLiz,esmith,\nliz,jm,", "two students"),
        ("typed,student,suggestion;\nLiz,,;esmith", "From Text/CSV"),
    ]:
        path.write_text(text, encoding="utf-8")
        assert advice in grade.refused({}, *options)
        assert path.read_text(encoding="utf-8") == text
    assert "Add --gradebook" in grade.refused({}, "--names", path)
    assert "write over" in grade.refused({}, *options, "--names", grade.out / "grades.csv")


def test_typed_names_stay_text(fill, grade):
    files = {ROSS: work_of("Ronald Ross", "=1+1")}
    grade(files | {"b.ipynb": work_of("=2+2")})
    sheet = openpyxl.load_workbook(grade.out / "words.xlsx")["scores"]
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=2+2", "s")
    for _ in range(2):
        fill(CLASS, {}, *WORKSHEET_2)
        assert not [row for row in names_in(grade.out / "names.csv") if row[0].startswith("=")]


def test_a_teammate_added_with_no_rerun(fill):
    text = json.dumps(work_of("Ronald Ross"))
    added = text.replace('team=[\\"Ronald Ross\\"', 'team=[\\"Ronald Ross\\", \\"William Farr\\"')
    assert fill(CANVAS, {ROSS: added.encode()}, *WORKSHEET_2) == {"Ross": "10.00", "Farr": "10.00"}


def test_the_sheet_is_there_with_nothing_to_mark(grade):
    grade({"a.ipynb": work_of("Ross", "Hudson"), "farr_103_903_a.ipynb": b""}, "--skip", "7")
    assert scores_in(grade) == [
        ("student", "score", "comment"),
        *[(name, None, None) for name in ("Ross", "Hudson", "farr")],
    ]


def test_a_score_is_one_students_and_holds_through_regrading(fill, grade):
    fill(CANVAS, {ROSS: work_of("Ronald Ross", "Hilda Hudson", "William Farr")}, *WORKSHEET_2)
    assert len(scores_in(grade)) == 7
    overrule(grade, "Ross, Ronald", "7,5", "<b>Late</b>")
    overrule(grade, "Farr, William", 0, "Absent.")
    overrule(grade, "Lotka, Alfréd", 19, "On paper.")
    overrule(grade, "Snow, John", 5)
    typed = scores_in(grade)
    for _ in range(2):
        changed = fill(CANVAS, {}, *WORKSHEET_2)
        assert changed == {"Ross": "7.50", "Hudson": "10.00", "Farr": "0.00", "Lotka": "19.00"}
        assert scores_in(grade) == typed
    ross = page(grade, "rossronald_101_901_*")
    assert "7.5 of 19" in ross and "&lt;b&gt;Late" in ross and "Absent" not in ross
    assert "Absent." in page(grade, "Farr*") and "Late" not in page(grade, "Farr*")
    assert "19 of 19" in page(grade, "Lotka*")


def test_a_score_typed_before_the_gradebook_came_needs_no_words_marked(fill, grade):
    grade({ROSS: work_of("Ronald Ross")})
    overrule(grade, "rossronald", 21)
    [row] = grade({})
    assert (row["score"], row["flags"]) == ("21", "overruled in words.xlsx")
    assert fill(CANVAS, {}, *WORKSHEET_2, skip=()) == {"Ross": "19.00"}
    assert "still to decide" not in page(grade, "ross*")


def test_in_a_moodle_group_a_comment_reaches_one_member(fill, grade):
    fill(MOODLE, {"Team 1_13_assignsubmission_file/a.ipynb": work_of("Ron")})
    overrule(grade, "Hilda Hudson", 19, "Well led.")
    overrule(grade, "Ronald Ross", comment="See me.")
    assert fill(MOODLE, {}) == {"Participant 11": "52.63", "Participant 12": "100.00"}
    pages = [page(grade, f"*_{id}_*") for id in (11, 12, 14)]
    assert ["See me." in text for text in pages] == [True, False, False]
    assert ["Well led." in text for text in pages] == [False, True, False]


def test_a_score_that_cannot_be_used_is_said(grade, tmp_path, capsys):
    grade({"a.ipynb": work_of("Ross"), "b.ipynb": work_of("Farr")})
    overrule(grade, "Farr", 85)
    assert "Cell B3 in the sheet 'scores'" in grade.refused({})
    overrule(grade, "Farr", 5)
    (tmp_path / "in/b.ipynb").unlink()
    grade({})
    assert "NOT used: no students fit 'Farr'" in capsys.readouterr().out
    assert scores_in(grade)[2] == ("Farr", 5, None)


def test_scores_are_not_carried_to_another_worksheet(grade):
    grade({"a.ipynb": work_of("Ross")})
    overrule(grade, "Ross", 5)
    code = 'ws = sk.Worksheet("model", team=["Ross"])'
    other = {"cells": [{"cell_type": "code", "source": code}]}
    assert "is for euler, and these files are of model" in grade.refused({"a.ipynb": other})


def test_the_instructors_own_sheet_of_that_name_is_left_alone(grade):
    grade({"a.ipynb": work_of("Ross")})
    book = openpyxl.load_workbook(grade.out / "words.xlsx")
    del book["scores"]
    book.create_sheet("Scores").append(["student", "score"])
    book.save(grade.out / "words.xlsx")
    before = (grade.out / "words.xlsx").read_bytes()
    assert "rename it" in grade.refused({})
    assert (grade.out / "words.xlsx").read_bytes() == before
