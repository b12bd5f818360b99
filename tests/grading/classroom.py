"""Make a class's submissions from one notebook that was saved in record format 1."""

import io
import json
import zipfile
import zlib
from pathlib import Path

import openpyxl

from lessonkit.checking.key import find_key
from lessonkit.checking.record import MIME

SAVED = Path(__file__).parents[1] / "saved"
SCORE = "10"  # see test_the_saved_notebook_grades_as_it_was_checked
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (41),Worksheet 2 (42),Current Score (2026)
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,19.00,(read only)
"Ross, Ronald",101,007,rross,A,4.50,,90.00
"Hudson, Hilda Phoebe",102,008,hhudson,A,EX,,
"Farr, William",103,009,wfarr,A,,,
"Hamer, William",104,010,whamer,A,,3.00,
"Lotka, Alfréd",105,011,alotka,"A, and B",,,
"Snow, John",106,012,jsnow,A,,EX,
"""
MOODLE = """\
Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade,Grade can be changed,Feedback
Participant 11,Ronald Ross,rr@example.org,Submitted,Team 1,,100.00,Yes,"Two
lines"
Participant 12,Hilda Hudson,hh@example.org,No submission,Team 1,,100.00,Yes,
Participant 13,William Farr,wf@example.org,No submission,Team 2,,100.00,Yes,
Participant 14,John Snow,js@example.org,No submission,Team 1,,100.00,No,
"""
ROSS = "rossronald_101_901_a.ipynb"
WORKSHEET_2 = ["--column", "worksheet 2"]


def saved_notebook():
    return json.loads((SAVED / "euler-v1.json").read_text(encoding="utf-8"))


def work_of(*team, words=None, answers=None):
    """The notebook as another team would have saved it, at its own times."""
    notebook = saved_notebook()
    answers = {"7": words or f"So say {' and '.join(team)}.", **(answers or {})}
    later = zlib.crc32(repr(team).encode())
    for cell in notebook["cells"]:
        if "Worksheet(" in "".join(cell["source"]):
            cell["source"] = (
                f'ws = sk.Worksheet("euler", team={json.dumps(team, ensure_ascii=False)})'
            )
        for output in cell.get("outputs", ()):
            record = output.get("data", {}).get(MIME)
            if record:
                record["team"] = list(team)
                if record["question"] in answers:
                    record["answer"] = answers[record["question"]]
                    output["data"]["text/plain"] = ""  # the verdict was on another answer
                output["metadata"][MIME]["time"] += later
    return notebook


def slip_message():
    """What today's key says to the saved notebook's slip in 1b."""
    answer = record_of(cell_of(saved_notebook(), "1b"))["answer"]
    verdict = find_key("euler").mark("1b", answer)
    assert verdict.slip
    return verdict.message


def content(file):
    return json.dumps(file).encode() if isinstance(file, dict) else file


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, file in files.items():
            archive.writestr(name, content(file))
    return buffer.getvalue()


def cell_of(notebook, id):
    return next(c for c in notebook["cells"] if f'check("{id}"' in "".join(c["source"]))


def record_of(cell):
    return cell["outputs"][-1]["data"][MIME]


def cleared(notebook):
    for cell in (c for c in notebook["cells"] if c["cell_type"] == "code"):
        cell.update(outputs=[], execution_count=None)
    return notebook


def words_in(folder):
    """The rows of words.xlsx, by heading."""
    headings, *rows = openpyxl.load_workbook(folder / "words.xlsx")["words"].values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def type_in(folder, **cells):
    book = openpyxl.load_workbook(folder / "words.xlsx")
    for cell, value in cells.items():
        book["words"][cell] = value
    book.save(folder / "words.xlsx")


def class_of_the_old_words():
    """The files from which sirkit 0.1 made saved/words-v1.xlsx."""
    agreed = work_of("Ronald Ross", "Hilda Hudson", words="The step is too long.")
    differed = work_of("William Farr", "John Snow", "Wade Frost", words="S cannot\n  be negative.")
    return {
        "rossronald_101_901_02_euler.ipynb": agreed,
        "hudsonhilda_102_902_02_euler.ipynb": agreed,
        "farrwilliam_103_903_02_euler.ipynb": differed,
        "team_3_02_euler.ipynb": differed,  # which 0.1 took for a student called "team"
        "frostwade_105_905_02_euler.ipynb": differed,
        "hamerwilliam_106_906_02_euler.ipynb": work_of("William Hamer", words="No idea."),
    }


def class_of_the_second_words():
    """The files from which sirkit 0.2 made saved/words-v2.xlsx."""
    longer = work_of("Farr", words="Too long.")
    cell_of(longer, "7")["source"] = 'ws.check("7", "Too long. So halve it.")'
    unchecked = work_of("Snow", words="Too long.")
    cell_of(unchecked, "1a")["outputs"] = []
    return {
        "a.ipynb": work_of("Ross", "Hudson", words="Too long."),
        "b.ipynb": longer,
        "c.ipynb": unchecked,
        "every.ipynb": (SAVED / "course-v1.json").read_bytes(),
    }
