"""Filling in Canvas's gradebook and Moodle's grading worksheet."""

import pytest
from grading.classroom import CANVAS, MOODLE, ROSS, WORKSHEET_2, cell_of, type_in, work_of


def test_canvas_gets_its_own_file_back(fill):
    text = "\ufeff" + CANVAS.replace("\n", "\r\n")
    fill(text, {ROSS: work_of("Ronald Ross")}, *WORKSHEET_2)
    assert fill.text == text.replace("4.50,,", "4.50,10.00,")


def test_semicolons_decimal_commas_and_split_names(fill):
    text = "LastName;FirstName;ID;Section;W (42)\n    Points Possible;;;;9,50\nRoss;Ronald;101;A;\n"
    assert fill(text, {ROSS: work_of("Ron")}, delimiter=";") == {"Ross": "5,00"}
    assert fill.text == text.replace("A;", "A;5,00")
    assert "scaled" in fill.report


@pytest.mark.parametrize(
    ("name", "who"),
    [
        ("Hilda Hudson", "Hudson"),
        ("HUDSON,  hilda", "Hudson"),
        ("Alfred Lotka", "Lotka"),
        ("wfarr", "Farr"),
    ],
)
def test_a_teammate_who_did_not_upload(fill, name, who):
    changed = fill(CANVAS, {ROSS: work_of("Ronald", name)}, *WORKSHEET_2)
    assert changed == {"Ross": "10.00", who: "10.00"}
    assert "Not matched" not in fill.report


def test_a_name_in_doubt_is_listed_and_never_guessed(fill):
    work = work_of("Ronald", "William", "Hilda", "Hilda Hudsen", "John Snow")
    assert fill(CANVAS, {ROSS: work}, *WORKSHEET_2) == {"Ross": "10.00"}
    for why in ("2 students fit", "perhaps Hudson", "no students fit", "Canvas has EX"):
        assert why in fill.report


def test_own_work_comes_first_and_two_teams_are_a_doubt(fill):
    files = {
        ROSS: work_of("Ronald Ross", "Hilda Hudson", "William Hamer"),
        "hamerwilliam_104_904_a.ipynb": work_of("Hamer", "Hilda Hudson", answers={"1b": 1.875}),
    }
    assert fill(CANVAS, files, *WORKSHEET_2) == {"Ross": "10.00", "Hamer": "11.00"}
    assert "different scores: 10 of 19 and 11 of 19" in fill.report
    assert "had 3.00, and now has 11.00" in fill.report


def test_a_group_in_canvas_and_an_id_that_is_not_the_senders(fill):
    files = {
        "team1_101_901_a.ipynb": work_of("Ronald", "Hilda Hudson"),
        "lab_103_2026_a.ipynb": work_of("Somebody Else"),
    }
    assert fill(CANVAS, files, *WORKSHEET_2) == {"Ross": "10.00", "Hudson": "10.00"}


def test_an_uploader_whom_the_notebook_does_not_name(fill):
    assert fill(CANVAS, {ROSS: work_of("Wade Frost")}, *WORKSHEET_2) == {"Ross": "10.00"}
    assert "Ross, Ronald has the score of a file that names Wade Frost" in fill.report


def test_a_score_that_is_not_final_is_held_back(fill, grade):
    unchecked = work_of("William Farr", words="Too long.")
    cell_of(unchecked, "1a")["outputs"] = []
    files = {
        ROSS: work_of("Ronald Ross", words="Too long."),
        "farrwilliam_103_903_a.ipynb": unchecked,
        "lotkaalfréd_105_905_a.ipynb": b"",
    }
    assert fill(CANVAS.replace("19.00", "21.00"), files, *WORKSHEET_2, skip=()) == {}
    type_in(grade.out, D2=1.5)
    assert fill(CANVAS.replace("19.00", "21.00"), {}, *WORKSHEET_2, skip=()) == {"Ross": "11.50"}
    assert "you must decide on 1a" in fill.report and "the file is empty" in fill.report
    type_in(grade.out, D3=1)
    changed = fill(CANVAS.replace("19.00", "21.00"), {}, *WORKSHEET_2, skip=())
    assert changed == {"Ross": "11.50", "Farr": "11.50"}


def test_moodle_scales_and_sends_the_page_to_teammates_too(fill, grade):
    files = {"Ronald Ross_11_assignsubmission_file/a.ipynb": work_of("Ron", "William Farr")}
    assert fill(MOODLE, files) == {"Participant 11": "52.63", "Participant 13": "52.63"}
    assert sorted(page.name for page in (grade.out / "feedback").iterdir()) == [
        "Ronald Ross_11_assignsubmission_file_feedback.html",
        "William Farr_13_assignsubmission_file_feedback.html",
    ]


def test_a_groups_id_in_moodle_is_not_a_students(fill, grade):
    files = {
        "Team 1_13_assignsubmission_file/a.ipynb": work_of("Ron"),
        "Team 9_12_assignsubmission_file/a.ipynb": work_of("Nobody"),
    }
    assert fill(MOODLE, files) == {"Participant 11": "52.63", "Participant 12": "52.63"}
    ids = [page.name.split("_")[1:2] for page in (grade.out / "feedback").iterdir()]
    assert sorted(ids) == [[], ["11"], ["12"], ["14"]]


def test_moodle_finds_its_ids_in_the_names_and_a_pdf_gets_no_page(fill, grade, notebook, capsys):
    folder = "Ronald Ross_11_assignsubmission_file_"
    fill(MOODLE, {f"{folder}/a.ipynb": notebook, f"{folder}/b.pdf": b"%PDF"})
    assert sorted(page.name.split("_", 4) for page in (grade.out / "feedback").iterdir()) == [
        ["Ronald Ross", "11", "assignsubmission", "file", "feedback.html"],
    ]
    assert "download a fresh grading worksheet" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("ours", "theirs", "folder", "filled"),
    [
        ("Team 1.1", "Team 11", "Team 1.1", 2),
        ("A+", "A", "A+", 2),
        ("S_I: R&D", "S", "S I Ramp;D", 2),
        ("William Farr fans", "B", "William Farr fans", 2),
        ("1/2", "12", "12", 0),
    ],
)
def test_groups_with_names_that_are_alike(fill, grade, ours, theirs, folder, filled):
    text = MOODLE.replace("Team 2", theirs).replace("Team 1,,", f"{ours},,")
    changed = fill(text, {f"{folder}_13_assignsubmission_file/a.ipynb": work_of("Ron")})
    assert list(changed) == ["Participant 11", "Participant 12"][:filled]
    assert not list((grade.out / "feedback").glob("*_13_*"))


@pytest.mark.parametrize("headings", ["Identifier,Status,Group,Grade", "ID,Stand,Groep,Grade"])
def test_an_anonymous_group_assignment(fill, grade, headings, capsys):
    text = f"{headings},Maximum,Changed\n"
    text += "".join(f"Participant {n},Submitted,Team {n // 2},,19.00,-\n" for n in (2, 3, 4, 5))
    files = {
        "Team 1_4_assignsubmission_file/Ross.ipynb": work_of("Ronald Ross"),
        "Team 9_5_assignsubmission_file/Ross.ipynb": work_of("Ronald Ross"),
    }
    assert fill(text, files) == {"Participant 2": "10.00", "Participant 3": "10.00"}
    pages = sorted((grade.out / "feedback").iterdir())
    assert [page.name.split("_")[1:2] for page in pages] == [["2"], ["3"], []]
    said = capsys.readouterr().out + fill.report
    for path in [*pages, grade.out / "grades.csv"]:
        said += path.read_text(encoding="utf-8")
    assert "Ross" not in said


@pytest.mark.parametrize("joint", [", ", " and ", " & ", "; "])
def test_names_between_the_same_quotes(fill, joint):
    work = work_of(joint.join(["Ronald Ross", "Hilda Hudson"]))
    assert fill(CANVAS, {ROSS: work}, *WORKSHEET_2) == {"Ross": "10.00", "Hudson": "10.00"}


def test_one_of_a_team_hands_in_a_better_file(fill):
    team = ["Ronald Ross", "William Farr"]
    better = work_of(*team, answers={"1b": 1.875})
    files = {ROSS: work_of(*team), "farrwilliam_LATE_103_903_a.ipynb": better}
    assert fill(CANVAS, files, *WORKSHEET_2) == {"Ross": "10.00", "Farr": "11.00"}
    assert "different scores: 10 of 19, 11 of 19" in fill.report


def test_anonymous_moodle_in_another_language(fill):
    text = "ID,Status,Cijfer,Maximum,Gewijzigd\n"
    text += "".join(f'Deelnemer {n},Ingestuurd,,"19,00",-\n' for n in (1, 2, 3, 4))
    files = {
        f"Deelnemer_{n}_assignsubmission_file/a.ipynb": work_of(f"Ross {n}") for n in (1, 2, 3)
    }
    assert fill(text, files, "--column", "cijfer") == {f"Deelnemer {n}": "10,00" for n in (1, 2, 3)}
    assert "Ross" not in fill.report


@pytest.mark.parametrize(
    ("content", "options", "advice"),
    [
        (CANVAS.encode(), [], '--column "NAME": Quiz (41); Worksheet 2 (42).'),
        (CANVAS.encode(), ["--column", "Workshet 2"], "Did you mean 'Worksheet 2'"),
        (CANVAS.encode(), ["--column", "ID"], "no assignment 'ID'"),
        (CANVAS.encode("cp1252"), [], "not UTF-8"),
        (CANVAS.replace("Points Possible", "").encode(), [], "Points Possible"),
        (CANVAS.replace("007,", "").encode(), [], "Row 4"),
        (MOODLE.replace("100.00", "Poor Good").encode(), [], "grade type Point"),
        (MOODLE.replace(",Grade,", ",Cijfer,").encode(), [], "--column"),
        (b"name,mark\nRoss,\n", [], "do not know the form"),
        (b"", [], "do not know the form"),
    ],
    ids=range(10),
)
def test_a_gradebook_that_cannot_be_used(grade, tmp_path, notebook, content, options, advice):
    (tmp_path / "book.csv").write_bytes(content)
    assert advice in grade.refused({ROSS: notebook}, "--gradebook", tmp_path / "book.csv", *options)
    assert not grade.out.exists()


def test_the_sites_file_is_never_written_over(grade, notebook):
    files = {ROSS: notebook, "out/gradebook.csv": CANVAS.encode()}
    assert "write over" in grade.refused(files, "--gradebook", grade.out / "gradebook.csv")
    assert "Add --gradebook" in grade.refused({}, *WORKSHEET_2)


def test_a_column_is_for_one_worksheet(grade, notebook):
    other = {"cells": [{"cell_type": "code", "source": 'ws = sk.Worksheet("model")'}]}
    files = {ROSS: notebook, "b.ipynb": other, "book.csv": CANVAS.encode()}
    options = ["--gradebook", grade.out.parent / "book.csv", *WORKSHEET_2]
    assert "--worksheet" in grade.refused(files, *options)
    assert len(grade({}, *options, "--worksheet", "2")) == 2
