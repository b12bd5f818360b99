"""Finding the files, and who sent them."""

import csv
import io

import pytest
from grading.classroom import SCORE, cell_of, content, record_of, words_in, work_of, zipped

from lessonkit.grading.senders import sender_in
from sirkit.cli import main


@pytest.mark.parametrize(
    ("file", "name", "id"),
    [
        ("team_3_02_euler.ipynb", "", ""),
        ("team_3_2_euler.ipynb", "", ""),
        ("euler_2026_10_14.ipynb", "", ""),
        ("Report_2025_2026_final.ipynb", "", ""),
        ("my work_101_202_final.ipynb", "", ""),
        ("02_euler.ipynb", "", ""),
        ("rossronald_7_4567_02_euler.ipynb", "rossronald", "7"),
        ("rossronald_123_4567_2026_10_14.ipynb", "rossronald", "123"),
        ("ross--ronald_late_123_4567_02_euler", "ross--ronald", "123"),
        ("rossronald_123_text.html", "rossronald", "123"),
        ("rossronald_LATE_123_link.html", "rossronald", "123"),
        ("3musketeers_123_4567_02_euler.ipynb", "3musketeers", "123"),
        ("7_123_4567_02_euler.ipynb", "7", "123"),
        ("team_3_123_4567_02_euler.ipynb", "team_3", "123"),
        ("शर्माराम_123_4567_02_euler.ipynb", "शर्माराम", "123"),
        ("ross_123_4567_Hilda Hudson_9_assignsubmission_file_a.ipynb", "ross", "123"),
        ("LATE_anon_aB3x9_4567_02_euler.ipynb", "anon_aB3x9", "anon_aB3x9"),
        ("anon_12345_4567_02_euler.ipynb", "anon_12345", "anon_12345"),
        ("3 Musketeers_12_assignsubmission_file", "3 Musketeers", "12"),
        ("Default group_assignsubmission_file", "Default group", ""),
        ("Hilda Hudson_88_assignsubmission_onlinetext", "Hilda Hudson", "88"),
        ("Hilda Hudson_88_assignsubmission_file_ross_123_4567_a.ipynb", "Hilda Hudson", "88"),
    ],
)
def test_names(file, name, id):
    sender = sender_in(file)
    assert (sender.name, sender.id) == (name, id)


def test_the_outer_name_wins(grade, notebook):
    inside = zipped({"Hilda Hudson_88_assignsubmission_file/farr_555_666_a.ipynb": notebook})
    rows = grade(
        {
            "a.zip": zipped({"rossronald_LATE_123_4567_work.zip": inside}),
            "b/rossronald_124_4568_work.zip": inside,
            "c/Ronald Ross_9_assignsubmission_file/work.zip": inside,
        }
    )
    assert [(row["site_id"], row["score"]) for row in rows] == [
        (id, SCORE) for id in ("123", "124", "9")
    ]


def test_the_instructors_own_folder_and_zip_name_nobody(grade):
    files = {f"{name}_{n}_{n}_a.ipynb": work_of(name) for n, name in enumerate("abc", start=101)}
    rows = grade({"math_101_2026_fall/math_101_2026_week2.zip": zipped(files)})
    assert [row["student"] for row in rows] == ["a", "b", "c"]


@pytest.mark.parametrize(
    "pattern",
    [
        "anon_aB3x{n}_456{n}_Ronald Ross.ipynb",
        "Participant_1{n}_assignsubmission_file/Ronald Ross.ipynb",
        "Deelnemer_1{n}_assignsubmission_file_/Ronald Ross.ipynb",
    ],
)
def test_anonymous_marking_stays_anonymous(grade, pattern, capsys):
    work = work_of("Ronald Ross", words="The step is too long.")
    record_of(cell_of(work, "1a"))["team"] = ["Hilda Hudson"]
    files = {pattern.format(n=n): work for n in range(3)} | {pattern.format(n=3): b"not JSON"}
    rows = grade({"class.zip": zipped(files)})
    assert len({row["student"] for row in rows}) == 4
    assert "other names" in rows[0]["flags"] and rows[0]["score"] == SCORE
    said = capsys.readouterr().out + str(words_in(grade.out))
    for path in [*grade.out.rglob("*.html"), grade.out / "grades.csv"]:
        said += path.name + path.read_text(encoding="utf-8")
    assert "Ross" not in said and "Hudson" not in said


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_zip_that_does_not_say_how_its_names_are_encoded(grade, notebook, encoding):
    name = "müllerjosé".encode(encoding)
    stand_in = "x" * len(name)
    archive = zipped({f"{stand_in}_123_4567_a.ipynb": notebook}).replace(stand_in.encode(), name)
    assert grade({"class.zip": archive})[0]["student"] == "müllerjosé"


def test_a_zip_of_nothing_but_clutter_is_not_passed_over(grade, notebook):
    [row] = grade({"ross_123_4567_a.zip": zipped({".ipynb_checkpoints/a.ipynb": notebook})})
    assert (row["student"], row["score"]) == ("ross", "") and "not graded" in row["flags"]


def test_a_pattern_that_the_shell_did_not_expand(tmp_path, capsys):
    folder = tmp_path / "week [2]"
    folder.mkdir()
    for name in ("a.ipynb", "b.ipynb", "c.txt"):
        (folder / name).write_bytes(content(work_of(name)))
    assert main(["grade", str(folder / "*.ipynb"), "--out", str(tmp_path)]) == 0
    assert "Graded 2 files" in capsys.readouterr().out
    assert main(["grade", str(folder / "*.zip"), "--out", str(tmp_path)]) == 1


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula_however_the_file_is_split(grade, delimiter):
    names = ["a;=1+1", 'b;"@SUM(1)', "c; -1", "d\t+1", "e\n=1", " =1"]
    grade({f"{n};=2.ipynb": work_of(name) for n, name in enumerate(names)})
    text = (grade.out / "grades.csv").read_text(encoding="utf-8-sig")
    for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_NONE):
        rows = csv.reader(io.StringIO(text), delimiter=delimiter, quoting=quoting)
        cells = [cell.strip(' "') for row in rows for cell in row]
        assert len(cells) > len(names)
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
