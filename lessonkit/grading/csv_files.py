"""Split CSV into cells, and write grades.csv and other CSV that a spreadsheet will open."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from lessonkit.grading.handins import HandIn

DELIMITERS = ",;\t"
# Where commas are decimal marks, a spreadsheet starts a new cell at each semicolon. It then
# takes no notice of our quotation marks, so a tab or a new line can start one too.
_START_OF_A_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""")


def split_rows(text: str, delimiter: str) -> list[list[str]]:
    """The cells of each row. One empty row if the text is empty, or is not CSV."""
    csv.field_size_limit(max(len(text), csv.field_size_limit()))  # Moodle includes online text
    file = io.StringIO(text.removeprefix("\ufeff"), newline="")
    try:
        return list(csv.reader(file, delimiter=delimiter, strict=True)) or [[]]
    except csv.Error:
        return [[]]


def write_rows(
    path: Path,
    rows: Iterable[Iterable[str]],
    delimiter: str = ",",
    encoding: str = "utf-8-sig",  # Excel needs the byte-order mark to know that it is UTF-8
    line_end: str = "\r\n",
) -> None:
    """Write a CSV file."""
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, delimiter=delimiter, lineterminator=line_end).writerows(rows)


def as_cell(value: str | float | None) -> str:
    """The value as a CSV cell. Text gets a ' wherever a spreadsheet would see a formula begin."""
    if isinstance(value, str):
        return _START_OF_A_FORMULA.sub(r"\1'", value)
    return "" if value is None else f"{value:g}"


def write_grades(handins: list[HandIn], path: Path) -> None:
    """Write grades.csv: a row for each file, and a column for each question of each edition."""
    rows = []
    for handin in handins:
        row: dict[str, str | float | None] = {
            "student": handin.student,
            "site_id": handin.id,
            "team": handin.team_shown,
            "worksheet": ", ".join(handin.keys),
            "score": handin.score,
            "out_of": handin.out_of or None,
            "words_to_mark": handin.to_mark,
            "flags": "; ".join(handin.flags),
            "file": handin.file,
        }
        rows.append(row | {" ".join(place): mark.points for place, mark in handin.marks.items()})
    columns = dict.fromkeys(column for row in rows for column in row)
    write_rows(path, [columns, *(map(as_cell, map(row.get, columns)) for row in rows)])
