"""Read and write the cells of words.xlsx.

Rows are only ever added, so points, comments, extra columns and a new order all survive.
"""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Alignment, Font

from lessonkit.checking.marks import Mark
from lessonkit.errors import SirkitError
from lessonkit.grading.handins import HandIn
from lessonkit.grading.released_rows import possible_ids

WIDTHS = {
    "question": 32,
    "model_answer": 40,
    "answer": 52,
    "points": 8,
    "out_of": 8,
    "comment": 30,
    "student": 30,
    "id": 20,
}
NEEDED = ["question", "student", "answer", "points", "out_of", "id"]
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WRAPPED = Alignment(wrap_text=True, vertical="top")


@dataclass
class Answer:
    """One distinct answer, and everybody who gave it."""

    id: str
    question: tuple[str, str]  # the worksheet, and the question's id
    mark: Mark  # of the first who gave it
    in_words: bool
    givers: list[HandIn] = field(default_factory=list)

    @property
    def is_unmarked(self) -> bool:
        """Whether anybody who gave it is still without points for it."""
        return any(giver.result.marks[self.question].points is None for giver in self.givers)


class WordsSheet:
    """The cells of words.xlsx, by row number and heading."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.book = _open(path) if path.exists() else _new_book()
        self.sheet = self.book["words"]
        self.changed = False
        self.columns = {str(cell.value).strip().lower(): cell.column for cell in self.sheet[1]}
        for name in NEEDED:
            if name not in self.columns:
                raise SirkitError(f"{path} has lost its column {name!r}. Put it back in row 1.")
        if "model_answer" not in self.columns:
            self.columns["model_answer"] = self.sheet.max_column + 1
            _head(self.sheet, self.columns["model_answer"], "model_answer")
        self.last_row = self.sheet.max_row
        self.rows: dict[str, int] = {}  # by id
        self.copies: dict[str, list[int]] = defaultdict(list)  # by id too, as a row may be copied
        # By the question, followed by the words of the answer.
        self.released_rows: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for row in range(2, self.last_row + 1):
            self._index(row)

    def _index(self, row: int) -> None:
        id = self.text(row, "id")
        self.copies[id].append(row)
        if id not in self.rows or self.text(row, "points"):
            self.rows[id] = row
        if id.startswith("w"):
            label = self.text(row, "question").partition("\n")[0]
            self.released_rows[label, *self.text(row, "answer").split()].append(row)

    def text(self, row: int, column: str) -> str:
        """Empty for an empty cell, and for a column that the instructor has removed."""
        if column not in self.columns:
            return ""
        value = self.sheet.cell(row, self.columns[column]).value
        return "" if value is None else str(value).strip()

    def points(self, row: int, most: float) -> float | None:
        """None if there are none yet. Raises SirkitError if they cannot be points."""
        text = self.text(row, "points")
        if not text:
            return None
        with suppress(ValueError):
            points = float(text.replace(",", "."))
            if 0 <= points <= most:
                return points
        cell = self.sheet.cell(row, self.columns["points"]).coordinate
        raise SirkitError(
            f"Cell {cell} of {self.path} is {text!r:.30}. Type a number from 0 to {most:g},"
            " or leave it empty. Nothing has been changed."
        )

    def own_row(self, giver: HandIn, answer: Answer) -> int | None:
        """The row that sirkit 0.1 made for this one student."""
        if not self.released_rows:
            return None
        ids = possible_ids(giver.result, answer.question, answer.mark.answer)
        return next((self.rows[id] for id in ids if id in self.rows), None)

    def rows_for(self, answer: Answer, own_rows: list[int]) -> list[int]:
        """Every row that holds this answer, whoever it was made for."""
        words = _NOT_XML.sub(" ", answer.mark.answer).split()
        released = self.released_rows.get((" ".join(answer.question), *words), [])
        return sorted({*self.copies.get(answer.id, []), *own_rows, *released})

    def add(self, answer: Answer, givers: list[HandIn]) -> int:
        """Put the answer in a new last row, and return its number."""
        self.last_row += 1
        row = self.last_row
        students = dict.fromkeys(giver.result.student for giver in givers)
        self._write(row, "question", " ".join(answer.question))
        self._write(row, "student", "; ".join(students))
        self._write(row, "answer", _shown(answer))
        self._write(row, "id", answer.id)
        self.sheet.cell(row, self.columns["out_of"], answer.mark.question.points)
        for column in ("points", "out_of", "comment"):
            if column in self.columns:
                self.sheet.cell(row, self.columns[column]).alignment = _WRAPPED
        return row

    def describe(self, row: int, answer: Answer, wording: str) -> None:
        """Put the question and the model answer in a row that does not have them."""
        label = " ".join(answer.question)
        if self.text(row, "question") == label:
            self._write(row, "question", f"{label}\n{wording}".strip())
        model = answer.mark.question.kind.right
        if not self.text(row, "model_answer") and not callable(model):
            self._write(row, "model_answer", _unwrapped(str(model)))

    def _write(self, row: int, column: str, text: str) -> None:
        cell = self.sheet.cell(row, self.columns[column], _NOT_XML.sub(" ", text))
        cell.data_type = "s"  # text, never a formula
        cell.alignment = _WRAPPED
        self.changed = True

    def save(self) -> None:
        """By way of a draft, so that a failure cannot leave half a file."""
        if self.changed:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            draft = self.path.with_name(f".{self.path.name}")
            self.book.save(draft)
            draft.replace(self.path)


def _shown(answer: Answer) -> str:
    mark = answer.mark
    lines = [_unwrapped(mark.answer)]
    if mark.typed or not answer.in_words:
        lines.append(f"(For you to decide: see {answer.givers[0].file}, and its flags.)")
    if mark.typed:
        lines += ["The notebook has:", mark.typed]
    return "\n".join(lines).strip()


def _unwrapped(text: str) -> str:
    """A cell wraps its own lines."""
    return " ".join(text.split())


def _open(path: Path) -> Any:
    with suppress(Exception):  # a damaged workbook can fail in any way
        book = openpyxl.load_workbook(path)
        if "words" in book:
            return book
    raise SirkitError(f"{path} must be a workbook with a sheet 'words'. Mend it, or move it.")


def _new_book() -> Any:
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "words"
    sheet.freeze_panes = "A2"
    for column, name in enumerate(WIDTHS, start=1):
        _head(sheet, column, name)
    return book


def _head(sheet: Any, column: int, name: str) -> None:
    cell = sheet.cell(1, column, name)
    cell.font = Font(bold=True)
    sheet.column_dimensions[cell.column_letter].width = WIDTHS[name]
