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


def decide(grade, *students):
    """Type these under `student`, in the rows of names.csv that are still empty."""
    rows = names_in(grade.out / "names.csv")
    for row, student in zip([row for row in rows if not row[1]], students, strict=True):
        row[1] = student
    with (grade.out / "names.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def test_two_students_of_one_name_are_told_apart(fill, grade):
    files = {ROSS: work_of("Ronald Ross", "Ann Lee"), "leeann_109_902_a.ipynb": work_of("Ann")}
    fill(CLASS, files, *WORKSHEET_2)
    row = ["Ann Lee (team: Ann Lee, Ronald Ross)", "", "Lee, Ann (110)"]
    assert names_in(grade.out / "names.csv")[1:] == [row]
    assert "Müller, Jörg; Lee, Ann (110)." in fill.report
    decide(grade, "Lee, Ann (110)")
    overrule(grade, "Lee, Ann (109)", 3)
    fill(CLASS, {ROSS: work_of("ann lee", "Ronald Ross")}, *WORKSHEET_2)
    assert "alee1,A,,3.00," in fill.text and "alee2,A,,10.00," in fill.text


@pytest.mark.parametrize("name", ["Ann Lee", "Ann", "Annie"])
def test_a_name_that_others_may_have_is_decided_for_each_team(fill, grade, name):
    fill(CLASS, {ROSS: work_of("Ronald Ross", name)}, *WORKSHEET_2)
    decide(grade, "Lee, Ann (109)")
    better = work_of("William Farr", name, answers={"1b": 1.875})
    fill(CLASS, {"farrwilliam_103_903_a.ipynb": better}, *WORKSHEET_2)
    assert "alee1,A,,10.00," in fill.text and "alee2,A,,," in fill.text
    assert "Names to match: 1" in fill.report
    decide(grade, "Lee, Ann (110)")
    fill(CLASS, {}, *WORKSHEET_2)
    assert "alee1,A,,10.00," in fill.text and "alee2,A,,11.00," in fill.text
    assert "different scores" not in fill.report


@pytest.mark.parametrize("name", ["Ann Lee", "Annie Lee"])
def test_a_namesake_chosen_for_no_team_stays_in_the_file_and_is_asked_again(fill, grade, name):
    files = {
        ROSS: work_of("Ronald Ross", name, "Liz Smith"),
        "out/names.csv": f"typed,student,suggestion\n{name},alee1,\nLiz Smith,esmith,".encode(),
    }
    assert fill(CLASS, files, *WORKSHEET_2) == {"Ross": "10.00", "Smith": "10.00"}
    assert names_in(grade.out / "names.csv")[1:] == [
        [name, "alee1", ""],
        ["Liz Smith", "esmith", ""],
        [f"{name} (team: {name}, Liz Smith, Ronald Ross)", "", ""],
    ]


def test_a_sender_whose_name_has_changed(fill, grade):
    assert fill(CLASS, {"jonesliz_107_901_a.ipynb": work_of()}, *WORKSHEET_2) == {}
    assert names_in(grade.out / "names.csv")[1:] == [["jonesliz", "", "Smith, Elizabeth"]]
    assert "both the name and the id" in fill.report
    decide(grade, "Smith, Elizabeth")
    files = {"jonesliz_103_902_a.ipynb": work_of()}  # the decision needs her id too
    assert fill(CLASS, files, *WORKSHEET_2) == {"Smith": "10.00"}


def test_a_letter_that_excel_lost(fill, grade, capsys):
    text = CLASS + '"Kowalski, Łukasz",111,017,lk,A,,,\n'
    fill(text, {ROSS: work_of("Ronald Ross", "Luke Kowalski")}, *WORKSHEET_2)
    assert "CSV UTF-8" not in capsys.readouterr().out
    decide(grade, "Kowalski, ?ukasz")
    assert fill(text, {}, *WORKSHEET_2) == {"Ross": "10.00"}
    assert "save as CSV UTF-8" in capsys.readouterr().out


@pytest.mark.parametrize(("score", "points_for_1b"), [(10, "0"), (11, "1"), (19, "1")])
def test_one_who_is_named_in_two_files_is_overruled_once(fill, grade, score, points_for_1b):
    team = ["Ronald Ross", "William Farr", "Liz Smith", "Hilda Hudson"]
    better = work_of(*team, answers={"1b": 1.875})
    fill(CLASS, {ROSS: work_of(*team), "farrwilliam_103_903_a.ipynb": better}, *WORKSHEET_2)
    overrule(grade, "Hudson, Hilda Phoebe", score)
    changed = fill(CLASS, {}, *WORKSHEET_2)
    assert changed == {"Ross": "10.00", "Farr": "11.00", "Hudson": f"{score}.00"}
    headings, *rows = names_in(grade.out / "grades.csv")
    [row] = [row for row in rows if row[0].startswith("Hudson")]
    assert row[headings.index("euler 1b")] == points_for_1b
    assert f"{score} of 19" in page(grade, "Hudson*") and "<b>1</b> overruled" in fill.report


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
    assert "for one worksheet. Add --worksheet" in grade.refused({"b.ipynb": other})
    for options in [], ["--worksheet", "1"]:
        said = grade.refused({"a.ipynb": other}, *options)
        assert "Give --out a new folder" in said and "--worksheet" not in said


def test_the_instructors_own_sheet_of_that_name_is_left_alone(grade):
    grade({"a.ipynb": work_of("Ross")})
    book = openpyxl.load_workbook(grade.out / "words.xlsx")
    del book["scores"]
    book.create_sheet("Scores").append(["student", "score"])
    book.save(grade.out / "words.xlsx")
    before = (grade.out / "words.xlsx").read_bytes()
    assert "rename it" in grade.refused({})
    assert (grade.out / "words.xlsx").read_bytes() == before
