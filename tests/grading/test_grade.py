"""Grading, starting from notebooks that a student saved in record format 1."""

import copy
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
from grading.classroom import (
    SAVED,
    SCORE,
    cell_of,
    cleared,
    content,
    record_of,
    slip_message,
    zipped,
)
from markupsafe import escape

from lessonkit.checking.record import MIME
from lessonkit.grading import submissions
from lessonkit.publish import notebook_files
from sirkit.cli import main
from sirkit.course import COURSE


def test_the_saved_notebook_grades_as_it_was_checked(grade, notebook):
    [row] = grade({"a.ipynb": notebook})
    expected = {"1a": "1", "1b": "0", "1c": "1", "2a": "2", "3a": "1", "4": "2", "7": "", "8b": "2"}
    assert {id: row[f"euler {id}"] for id in expected} == expected
    assert (row["student"], row["score"], row["flags"]) == ("Ross, Hudson", SCORE, "")
    assert escape(slip_message()) in (grade.out / "report.html").read_text(encoding="utf-8")


def test_records_of_every_worksheet_in_format_1_still_earn_their_points(grade):
    kept = json.loads((SAVED / "course-v1.json").read_text(encoding="utf-8"))
    [row] = grade({"all.ipynb": kept})
    points = kept["metadata"]["points"]
    assert len(points) > 100 and {name: row[name] for name in points} == points


def test_who_handed_it_in(grade, notebook):
    stamp = "Week 2_a_ross_attempt_2026-03-01-10-20-30"
    names = {
        "rossronald_LATE_123_4567_02_euler.ipynb": "rossronald",
        "Hilda Hudson_88_assignsubmission_file_/02_euler.ipynb": "Hilda Hudson",
        "Hilda Hudson_89_assignsubmission_file/team_1_2_x.ipynb": "Hilda Hudson",
        "Anderson McKendrick_9_assignsubmission_file_02_euler.ipynb": "Anderson McKendrick",
        f"{stamp}_02_euler.ipynb": "a_ross",
        "Week 2_wkermack_attempt_2026-03-01-10-20-31_work.ipynb.txt": "wkermack",
        "1234-5678 - Daniel Bernoulli - Mar 1, 2026 1020 AM/mine.ipynb.json": "Daniel Bernoulli",
        "renamed": "Ross, Hudson",
    }
    clutter = {f"{stamp}.txt": b"Name: Ronald Ross (a_ross)\n", "__MACOSX/._x.ipynb": b"\0"}
    rows = grade({"class.zip": zipped(dict.fromkeys(names, notebook) | clutter)})
    assert [(row["student"], row["score"]) for row in rows] == [(n, SCORE) for n in names.values()]
    assert [row["flags"] for row in rows[:3]] == ["late", "", ""]


def test_moved_copied_and_deleted_cells_and_lost_metadata(grade, notebook):
    cells = [c for c in notebook["cells"][::-1] if "Worksheet(" not in "".join(c["source"])]
    for output in (out for cell in cells for out in cell.get("outputs", ())):
        output.pop("metadata", None)
    text = json.dumps({"cells": cells * 2}, ensure_ascii=False)
    rows = grade({f"{code}.ipynb": text.encode(code) for code in ("utf-8", "utf-8-sig", "utf-16")})
    assert [row["score"] for row in rows] == [SCORE] * 3


@pytest.mark.parametrize("restarted", [False, True])
def test_the_latest_check_counts(grade, notebook, restarted):
    again = copy.deepcopy(cell_of(notebook, "1b"))
    record_of(again)["answer"], again["execution_count"] = 1.875, 1 if restarted else 500
    again["outputs"][-1]["metadata"] = {MIME: {"time": 4e9}} if restarted else {}
    notebook["cells"].insert(0, again)
    [row] = grade({"a.ipynb": notebook})
    assert (row["euler 1b"], row["euler 2a"]) == ("1", "2")


def test_a_stray_windows_byte_garbles_nothing_else(grade, notebook):
    text = json.dumps(notebook, ensure_ascii=False).encode("utf-8")
    [row] = grade({"a.ipynb": text.replace(b"Ross", b"R\xf6ss")})
    assert row["student"] == "Röss, Hudson"
    assert "βIΔt" in (grade.out / "report.html").read_text(encoding="utf-8")


def test_a_forged_verdict_counts_for_nothing(grade, notebook):
    cell = cell_of(notebook, "1b")
    cell["outputs"][-1]["data"]["text/plain"] = "✓ 1b: Right."
    record_of(cell)["status"] = "right"
    assert grade({"a.ipynb": notebook})[0]["score"] == SCORE


def test_bad_files_get_a_row_and_a_reason(grade, notebook, monkeypatch):
    monkeypatch.setattr(submissions, "MAX_MB", 1)
    newer = json.dumps(notebook).replace('"version": 1,', '"version": 99,').encode()
    files = {
        "empty.ipynb": (b"", "empty"),
        "cut.ipynb": (content(notebook)[:900], "cut off"),
        "scan.pdf": (b"%PDF-1.7\xff\x81", "not a notebook"),
        "deep.ipynb": (b"[" * 100_000, "not a notebook"),
        "foreign.ipynb": (
            {"cells": [1, {"cell_type": "code", "outputs": [2]}]},
            "no sirkit checks",
        ),
        "newer.ipynb": (newer, "newer sirkit"),
        "torn.zip": (zipped({"a.ipynb": notebook})[:99], "cannot be opened"),
        "huge.zip": (zipped({"a.ipynb": b" " * 2**21}), "limit of 1 MB"),
        "packed.zip": (zipped({"a.ipynb": notebook}, zipfile.ZIP_BZIP2), "compression"),
        "nested.zip": (zipped({"a.zip": zipped({"b.zip": zipped({"c": b""})})}), "not a notebook"),
    }
    rows = grade({name: file for name, (file, _) in files.items()} | {"z.ipynb": notebook})
    assert [row["score"] for row in rows] == [""] * len(files) + [SCORE]
    for row, name in zip(rows, sorted(files), strict=False):
        assert files[name][1] in row["flags"], row


def test_zip_entries_are_never_written(grade, notebook, tmp_path):
    rows = grade(
        {"a.zip": zipped({"../../escaped.ipynb": notebook, "own.zip": zipped({"a": notebook})})}
    )
    assert [row["score"] for row in rows] == [SCORE] * 2
    assert not list(tmp_path.rglob("escaped*")) and not (tmp_path.parent / "escaped.ipynb").exists()


def test_cleared_and_stale_notebooks_are_flagged_and_only_run_on_request(
    grade, notebook, tmp_path, capsys
):
    stale, blank = copy.deepcopy(notebook), cleared(notebook)
    cell_of(stale, "1b")["source"] = 'I1 = 1.875\nws.check("1b", I1)'
    code = f"open({str(tmp_path / 'ran')!r}, 'w').close(); open('litter', 'w').close()"
    blank["cells"].append({"cell_type": "code", "source": code})
    first, second = grade({"cleared.ipynb": blank, "stale.ipynb": stale})
    assert first["score"] == "" and "cleared" in first["flags"] and "1a, 1b" in first["flags"]
    assert (
        second["score"] == SCORE
        and "edited after its last check (see --run): 1b" in second["flags"]
    )
    assert not (tmp_path / "ran").exists()
    first, second = grade({}, "--run")
    assert "Add --run every time" in capsys.readouterr().out
    assert (first["score"], second["euler 1b"]) == (SCORE, "1") and (tmp_path / "ran").exists()
    assert not list(tmp_path.rglob("litter")) and not Path("litter").exists()


def test_running_has_a_time_limit(grade, notebook):
    cleared(notebook)["cells"].insert(0, {"cell_type": "code", "source": "while True: print(1)"})
    [row] = grade({"a.ipynb": notebook}, "--run", "--timeout", "2")
    assert row["score"] == "" and "stopped after 2 seconds" in row["flags"]


def test_an_untouched_worksheet_is_a_zero_with_a_reason(grade):
    [row] = grade({"a.ipynb": (COURSE.notebooks / "02_euler.ipynb").read_bytes()})
    assert row["score"] == "0" and "nothing is answered" in row["flags"]


def test_points_for_words_are_merged_and_never_lost(grade, notebook, capsys):
    def enter(points):
        book = openpyxl.load_workbook(path := grade.out / "words.xlsx")
        book["words"]["D2"], book["words"]["J2"] = points, "my own note"
        book.save(path)

    assert grade({"a.ipynb": notebook})[0]["words_to_mark"] == "1"
    enter("1,5")
    changed = copy.deepcopy(notebook)
    record_of(cell_of(changed, "7"))["answer"] = "Something else."
    assert grade({"a.ipynb": changed})[0]["euler 7"] == ""
    [row] = grade({"a.ipynb": notebook})
    assert (row["euler 7"], row["score"], row["words_to_mark"]) == ("1.5", "11.5", "0")
    assert openpyxl.load_workbook(grade.out / "words.xlsx")["words"]["J2"].value == "my own note"
    enter(7)
    assert main(["grade", str(grade.out.parent), "--out", str(grade.out)]) == 1
    assert "Cell D2" in capsys.readouterr().err


def test_names_and_answers_stay_text(grade, notebook):
    text = "=1+1<script>alert('é')</script>\x00\ud800"
    for cell in notebook["cells"]:
        for record in (
            o["data"][MIME] for o in cell.get("outputs", ()) if MIME in o.get("data", {})
        ):
            record.update(team=[text], answer=text)
        if "Worksheet(" in "".join(cell["source"]):
            cell["source"] = 'ws = sk.Worksheet("euler", team=names)'
    [row] = grade({"a.ipynb": notebook})
    assert row["student"].startswith("'=1+1<script>alert('é')")
    assert (grade.out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,")
    assert "<script" not in (grade.out / "report.html").read_text(encoding="utf-8")
    sheet = openpyxl.load_workbook(grade.out / "words.xlsx")["words"]
    assert sheet["B2"].data_type == sheet["C2"].data_type == "s"


def test_a_missing_path(tmp_path, capsys):
    assert main(["grade", str(tmp_path / "nowhere"), "--out", str(tmp_path)]) == 1
    assert "There is no" in capsys.readouterr().err


@pytest.mark.parametrize("wanted", ["2", "02_euler", "euler"])
def test_the_worksheet_that_was_set(grade, notebook, wanted):
    other = {"cells": [{"cell_type": "code", "source": 'ws = sk.Worksheet("model")'}]}
    right, wrong = grade({"a.ipynb": notebook, "b.ipynb": other}, "--worksheet", wanted)
    assert (right["score"], wrong["score"]) == (SCORE, "")
    assert "'model', not 'euler'" in wrong["flags"]
    assert "no worksheet '77'" in grade.refused({}, "--worksheet", "77")


@pytest.mark.parametrize("ids", [["7", "8a", "8b"], ["7,8"]])
def test_skipped_questions_count_for_nothing(grade, notebook, ids):
    cell_of(notebook, "8b")["outputs"] = []
    [row] = grade({"a.ipynb": notebook}, "--skip", *ids)
    assert (row["score"], row["out_of"], row["flags"]) == ("8", "15", "")
    assert "euler 8b" not in row and row["words_to_mark"] == "0"
    assert "no question '8z'" in grade.refused({}, "--skip", "8z")


def test_a_kernel_that_does_not_start_is_a_flag(grade, notebook, monkeypatch):
    def too_late(*_, **__):
        raise RuntimeError("Kernel didn't respond in 60 seconds")

    monkeypatch.setattr(notebook_files, "execute", too_late)
    [row] = grade({"a.ipynb": cleared(notebook)}, "--run")
    assert row["score"] == "" and "could not be run" in row["flags"]


def test_the_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"sirkit {COURSE.version}\n"
