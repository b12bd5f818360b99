"""Read and write the cells of words.xlsx.

Rows are only ever added, so points, comments, extra columns and a new order all survive.
"""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

import openpyxl
from openpyxl.styles import Alignment, Font

from lessonkit.errors import SirkitError

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Workbook:
    """The file, which is saved only if grading has added something."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.changed = False
        if not path.exists():
            self.book = openpyxl.Workbook()
            self.book.remove(self.book.active)
            return
        with suppress(Exception):  # a damaged workbook can fail in any way
            self.book = openpyxl.load_workbook(path)
            if "words" in self.book:
                return
        raise SirkitError(f"{path} must be a workbook with a sheet 'words'. Mend it, or move it.")

    def save(self) -> None:
        """By way of a draft, so that a failure cannot leave half a file."""
        if self.changed:
            draft = self.path.with_name(f".{self.path.name}")
            self.book.save(draft)
            draft.replace(self.path)


class Sheet:
    """One sheet, by row number and heading.

    It is made if need be, with columns of these `widths`. An `optional` column that it lacks is
    added, and any other is an error.
    """

    def __init__(
        self, file: Workbook, title: str, widths: Mapping[str, int], optional: Collection[str] = ()
    ) -> None:
        self.file = file
        self.name = f"the sheet {title!r} of {file.path}"
        found = [sheet for sheet in file.book if sheet.title.lower() == title]
        self.cells = found[0] if found else file.book.create_sheet(title)
        headings = next(self.cells.values, ())
        self.columns = {str(text).strip().lower(): n for n, text in enumerate(headings, start=1)}
        self.rows = list(range(2, self.cells.max_row + 1))
        if not found:
            self.cells.freeze_panes = "A2"
        for heading, width in widths.items():
            if heading in self.columns:
                continue
            if found and heading not in optional:
                raise SirkitError(
                    f"Row 1 of {self.name} has lost its column {heading!r}. Put it back, or if"
                    " the sheet is your own, rename it."
                )
            self.columns[heading] = self.cells.max_column + 1 if self.columns else 1
            cell = self.cells.cell(1, self.columns[heading], heading)
            cell.font = Font(bold=True)
            self.cells.column_dimensions[cell.column_letter].width = width
            file.changed = True

    def text(self, row: int, column: str) -> str:
        """Empty for an empty cell."""
        value = self.cells.cell(row, self.columns[column]).value
        return "" if value is None else str(value).strip()

    def points(self, row: int, column: str, most: float) -> float | None:
        """None if the cell is empty. Raises SirkitError if it cannot be points."""
        text = self.text(row, column)
        if not text:
            return None
        with suppress(ValueError):
            points = float(text.replace(",", "."))
            if 0 <= points <= most:
                return points
        cell = self.cells.cell(row, self.columns[column]).coordinate
        raise SirkitError(
            f"Cell {cell} in {self.name} is {text!r:.30}. Type a number from 0 to {most:g},"
            " or leave it empty. Nothing has been changed."
        )

    def add(self, **values: str | float) -> int:
        """Put the values in a new last row, by heading, and return its number."""
        row = len(self.rows) + 2
        self.rows.append(row)
        for column in self.columns:
            self.write(row, column, values.get(column))
        return row

    def write(self, row: int, column: str, value: str | float | None) -> None:
        """Text stays text, and never becomes a formula."""
        cell = self.cells.cell(row, self.columns[column])
        if isinstance(value, str):
            cell.value = NOT_XML.sub(" ", value)
            cell.data_type = "s"
        else:
            cell.value = value
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        self.file.changed = True
