"""The feedback pages and the class report."""

import re

import pytest
from grading.classroom import (
    CANVAS,
    MOODLE,
    ROSS,
    WORKSHEET_2,
    slip_message,
    type_in,
    words_in,
    work_of,
    zipped,
)
from markupsafe import escape

import lab


def pages(grade):
    folder = grade.out / "feedback"
    return {page.name: page.read_text(encoding="utf-8") for page in folder.iterdir()}


def test_a_page_has_each_answer_verdict_points_and_comment_as_text(grade):
    words = "<b>Too</b> long, as twelve or more words in a row would show to anybody."
    grade({"a.ipynb": work_of("Ross", words=words), "b.ipynb": work_of("Farr", words=words)})
    assert "still to decide on 7" in pages(grade)["Ross feedback.html"]
    type_in(grade.out, D2=1.5, F2="<i>Why</i> is it?")
    grade({})
    page = pages(grade)["Ross feedback.html"]
    for text in ["11.5 of 21", escape(slip_message()), "1.5 of 2", "&lt;b&gt;Too", "&lt;i&gt;Why"]:
        assert text in page
    assert page.count("<section") == 14
    assert "Farr" not in page and "The cure is" not in page  # another team; the model answer


def test_canvas_finds_its_ids_in_the_names(grade, notebook):
    files = [
        "rossronald_LATE_101_901_02_euler.ipynb",
        "team_3_102_902_02_euler.ipynb",
        "7_103_903_02_euler.ipynb",
        "team_4_02_euler.ipynb",
    ]
    grade(dict.fromkeys(files, notebook))
    numbers = [[part for part in name.split("_") if part.isdigit()] for name in pages(grade)]
    assert sorted(numbers) == [[], ["101", "901"], ["102", "902"], ["103", "903"]]


def test_a_moodle_folders_id_is_never_trusted_alone(grade, notebook, capsys):
    folders = ["Ronald Ross_11_assignsubmission_file_", "Team_1_12_assignsubmission_file"]
    grade({f"{folder}/a.ipynb": notebook for folder in folders})
    assert sorted(pages(grade)) == ["Ronald Ross feedback.html", "Team 1 feedback.html"]
    assert "add --gradebook" in capsys.readouterr().out


def test_moodles_users_are_told_about_late_work(fill, notebook, capsys):
    fill(MOODLE, {"Ronald Ross_11_assignsubmission_file_/a.ipynb": notebook})
    assert "For late work, download a fresh grading worksheet" in capsys.readouterr().out


def test_any_name_makes_a_page_of_its_own_inside_the_folder(grade):
    names = ["../../out", "Ann", "ann", "山" * 100, 'a:*?"<>|\\', "..."]
    grade({f"{n}.ipynb": work_of(name) for n, name in enumerate(names)})
    assert len({name.casefold() for name in pages(grade)}) == len(names)
    assert not re.search(r'[:*?"<>|\\]', "".join(pages(grade)))


def test_a_file_beside_a_notebook_gets_no_page_and_one_alone_does(grade, notebook):
    files = {
        "ross_101_901_a.ipynb": notebook,
        "ross_101_902_scan.pdf": b"%PDF",
        "farr_102_903_scan.pdf": b"%PDF",
        "mine.ipynb": work_of("Snow"),
        "mine.pdf": b"%PDF",
    }
    assert len(grade(files)) == 5
    assert sorted(pages(grade)) == [
        "Snow feedback.html",
        "farr_102_903_feedback.html",
        "ross_101_901_feedback.html",
    ]
    assert "It was not graded: it is not a notebook" in pages(grade)["farr_102_903_feedback.html"]
    report = (grade.out / "report.html").read_text(encoding="utf-8")
    assert "<b>1</b> not graded <small>farr<" in report and "<b>2</b> an extra file" in report


def test_the_report_has_the_gradebooks_names_and_counts_a_team_once(fill, grade):
    work = work_of("Ronald Ross", "William Farr")
    files = {ROSS: work, "farrwilliam_103_903_a.ipynb": work, "a.ipynb": work_of("Hilda Hudson")}
    fill(CANVAS, files, *WORKSHEET_2, skip=())
    assert f"<b>2×</b> {escape(slip_message())}" in fill.report
    assert "<td>Farr, William; Ross, Ronald<" in fill.report and "to question 7:" in fill.report
    assert "Farr, William; Ross, Ronald" in [row["student"] for row in words_in(grade.out)]


def test_old_pages_go_and_the_instructors_files_stay(grade):
    grade({"a.ipynb": work_of("Ross")})
    (grade.out / "feedback/Farr feedback.html").write_text("mine", encoding="utf-8")
    grade({"a.ipynb": work_of("Farr")})
    assert pages(grade)["Farr feedback.html"] == "mine"
    assert "Ross feedback.html" not in pages(grade) and "Farr feedback-2.html" in pages(grade)


@pytest.mark.browser
def test_the_report_of_a_large_class_fits_one_screen(grade, notebook):
    files = {"empty.ipynb": b"", "a.ipynb": notebook, "b.ipynb": notebook, "c.ipynb": work_of()}
    for n in range(120):
        slips = {"1a": n % 7} if n % 5 else {}
        work = work_of(f"Student {n // 4}", "Ann", words="word " * 15, answers=slips)
        files[f"student{n}_LATE_{100 + n}_{900 + n}_a.ipynb"] = work
    grade({"class.zip": zipped(files)})
    with lab.browser(1366, 650) as page:  # what a browser leaves of 1366 × 768
        page.goto((grade.out / "report.html").as_uri())
        size = page.evaluate(
            "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
        )
        assert size == [1366, 650]
        assert page.locator("summary", has_text="teammates' files have different").is_visible()
        assert page.get_by_text(slip_message()).first.is_visible()
        assert not page.get_by_text("the file is empty").is_visible()
        page.locator("summary", has_text="not graded").click()
        assert page.get_by_text("the file is empty").is_visible()
