"""Write grades.csv."""

import csv
import re
from pathlib import Path

from lessonkit.grading.handins import HandIn

Value = str | float | None
# Where commas are decimal marks, a spreadsheet starts a new cell at each semicolon. It then
# takes no notice of our quotation marks, so a tab or a new line can start one too.
_START_OF_A_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@])""")


def write_table(handins: list[HandIn], path: Path) -> None:
    """One row a submission."""
    rows = [_row(handin) for handin in handins]
    columns = dict.fromkeys(column for row in rows for column in row)
    # Excel needs the byte-order mark to know that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        for row in rows:
            writer.writerow({column: _cell(value) for column, value in row.items()})


def _row(handin: HandIn) -> dict[str, Value]:
    result = handin.result
    row: dict[str, Value] = {
        "student": result.student,
        "site_id": result.id,
        "team": "" if result.anonymous else ", ".join(result.team),
        "worksheet": ", ".join(result.keys),
        "score": result.score,
        "out_of": result.out_of or None,
        "words_to_mark": result.to_mark,
        "flags": "; ".join(result.flags),
        "file": handin.file,
    }
    for (worksheet, id), mark in result.marks.items():
        row[f"{worksheet} {id}"] = mark.points
    return row


def _cell(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _START_OF_A_FORMULA.sub(r"\1'", value)
    return f"{value:g}"
