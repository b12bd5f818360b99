"""The spreadsheet in which an instructor gives points for answers in words.

Rows are only ever added, so points, comments, extra columns and a new order all survive.
A row is tied to its student, question and exact answer: a changed answer gets a new row.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment

from sirkit.maths.errors import SirkitError
from sirkit.teach.results import Mark, Result

COLUMNS = {
    "question": 16,
    "student": 24,
    "answer": 80,
    "points": 8,
    "out_of": 8,
    "comment": 30,
    "id": 20,
}


def merge(results: list[Result], path: Path) -> None:
    """Put the spreadsheet's points into the results, and the new answers into the spreadsheet."""
    book = _open(path)
    sheet = book["words"]
    column = {str(cell.value).strip().lower(): cell.column for cell in sheet[1]}
    if missing := [name for name in COLUMNS if name not in column and name != "comment"]:
        raise SirkitError(
            f"{path} has lost its column {missing[0]!r}. Put that heading back in row 1."
        )
    rows = {sheet.cell(row, column["id"]).value: row for row in range(2, sheet.max_row + 1)}
    written = [
        (q, r, mark) for r in results for q, mark in r.marks.items() if mark.status == "noted"
    ]
    last = before = sheet.max_row
    for question, result, mark in sorted(written, key=lambda item: item[0]):
        what = json.dumps([question, result.student, result.id, mark.answer.split()])
        id = "w" + hashlib.sha256(what.encode("ascii")).hexdigest()[:16]
        if id not in rows:
            rows[id] = last = last + 1
            texts = {
                "question": " ".join(question),
                "student": result.student,
                "answer": mark.answer.strip(),
                "id": id,
            }
            for name, text in texts.items():
                text = (
                    ILLEGAL_CHARACTERS_RE.sub(" ", text).encode("utf-8", "replace").decode("utf-8")
                )
                cell = sheet.cell(
                    last, column[name], text.replace("\ufffe", "").replace("\uffff", "")
                )
                cell.data_type, cell.alignment = (
                    "s",
                    Alignment(wrap_text=True, vertical="top"),
                )  # never a formula
            sheet.cell(last, column["out_of"], mark.question.points)
        mark.points = _points(sheet.cell(rows[id], column["points"]), mark, path)
    if last > before:
        book.save(draft := path.with_name(f".{path.name}"))
        draft.replace(path)


def _open(path: Path) -> Any:
    if path.exists():
        try:
            book = openpyxl.load_workbook(path)
            book["words"]  # noqa: B018
        except Exception:
            raise SirkitError(
                f"{path} must be a workbook with a sheet called 'words'. Mend it, or move it."
            ) from None
        return book
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "words", "A2"
    sheet.append(list(COLUMNS))
    for cell, width in zip(sheet[1], COLUMNS.values(), strict=True):
        sheet.column_dimensions[cell.column_letter].width = width
    return book


def _points(cell: Any, mark: Mark, path: Path) -> float | None:
    if not (text := "" if cell.value is None else str(cell.value).strip()):
        return None
    try:
        if 0 <= (points := float(text.replace(",", "."))) <= mark.question.points:
            return points
    except ValueError:
        pass
    raise SirkitError(
        f"Cell {cell.coordinate} of {path} is {text!r:.30}. Type a number from 0 to"
        f" {mark.question.points:g}, or leave it empty. Nothing has been changed."
    )
