"""Read and write the CSV of a course site: Canvas's gradebook, or Moodle's grading worksheet."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from lessonkit.errors import SirkitError, suggest
from lessonkit.grading.csv_files import DELIMITERS, split_rows
from lessonkit.grading.roster import Student
from lessonkit.tables.cell_text import folded

_CANVAS_HEADINGS = re.compile(r"(Student|LastName,FirstName),ID,")
_CANVAS_ASSIGNMENT = re.compile(
    r"(?!.*(Current|Final|Override) (Score|Points|Grade))(?P<title>.*) \(\d+\)"
)
_MOODLE_IDENTIFIER = re.compile(r"\D+\d+\s*")  # "Participant 12", in the site's language
_EXPORT = "Give the CSV that Canvas's gradebook exports, or Moodle's grading worksheet, unchanged."


@dataclass
class Gradebook:
    """The whole file, and where in it the grades go."""

    text: str  # as the site wrote it
    delimiter: str
    rows: list[list[str]]
    site: str
    column: int
    students: list[Student]
    anonymous: bool = False

    def write(self, path: Path) -> None:
        """With the byte-order mark, delimiter and line ends that it came with."""
        encoding = "utf-8-sig" if self.text.startswith("\ufeff") else "utf-8"
        line_end = "\r\n" if self.text.partition("\n")[0].endswith("\r") else "\n"
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=self.delimiter, lineterminator=line_end).writerows(self.rows)


def read_gradebook(path: Path, wanted: str | None) -> Gradebook:
    """Raises SirkitError if the file is neither site's, or the `wanted` column is in doubt."""
    try:
        text = path.read_bytes().decode("utf-8")
    except UnicodeDecodeError:
        raise SirkitError(f"{path} is not UTF-8: a spreadsheet saved it? {_EXPORT}") from None
    for delimiter in DELIMITERS:
        rows = split_rows(text, delimiter)
        headings = [cell.strip() for cell in rows[0]]
        body = [row for row in rows[1:] if "".join(row).strip()]
        if _CANVAS_HEADINGS.match(",".join(headings)) and "ID" in headings:
            read = _canvas
        elif body and len(headings) > 4 and all(_MOODLE_IDENTIFIER.fullmatch(r[0]) for r in body):
            read = _moodle
        else:
            continue
        for row in body:
            if len(row) != len(headings):
                raise SirkitError(
                    f"Row {rows.index(row) + 1} of {path} has {len(row)} cells, and its headings"
                    f" {len(headings)}. {_EXPORT}"
                )
        return Gradebook(text, delimiter, rows, *read(headings, body, wanted))
    raise SirkitError(f"I do not know the form of {path}. {_EXPORT}")


def number_in(cell: str) -> float | None:
    """The number in a cell, with either decimal mark.

    >>> number_in("12,50"), number_in("EX")
    (12.5, None)
    """
    if re.fullmatch(r"\d+([.,]\d+)?", cell.strip()):
        return float(cell.replace(",", "."))
    return None


Contents = tuple[str, int, list[Student], bool]  # the last four fields of a Gradebook


def _canvas(headings: list[str], body: list[list[str]], wanted: str | None) -> Contents:
    possible = next((row for row in body if row[0].strip() == "Points Possible"), None)
    if possible is None:
        raise SirkitError(f"The gradebook has lost its row of Points Possible. {_EXPORT}")
    matches = enumerate(map(_CANVAS_ASSIGNMENT.fullmatch, headings))
    titles = {place: match["title"] for place, match in matches if match}
    if not titles:
        raise SirkitError("The gradebook has no assignment. Publish one in Canvas; export again.")
    column = _column(headings, titles, wanted)
    id_column = headings.index("ID")
    students = []
    for row in body:
        name = ", ".join(row[:id_column]).strip()
        student = Student(row[id_column].strip(), name, row, possible[column])
        student.logins = [row[n] for n, heading in enumerate(headings) if heading.startswith("SIS")]
        if row[column].strip().upper() in ("EX", "N/A"):
            student.locked = f"Canvas has {row[column].strip()} there"
        if student.id:
            students.append(student)
    return "Canvas", column, students, False


def _moodle(headings: list[str], body: list[list[str]], wanted: str | None) -> Contents:
    """The headings are in the site's language, so the other columns are found by position."""
    column = _column(headings, dict(enumerate(headings[:-1])), wanted or "Grade")
    # Anonymous marking puts the status in the name's place. Few share a name, and most a status.
    anonymous = headings[1] == "Status"
    if headings[1] not in ("Status", "Full name"):
        anonymous = len({row[1] for row in body}) <= len(body) / 2
    students = []
    for row in body:
        if number_in(row[column + 1]) is None:
            raise SirkitError(
                f"The column after {headings[column]!r} must hold the maximum grade. Check"
                " --column, and that the assignment in Moodle has the grade type Point."
            )
        name = row[0] if anonymous else row[1]
        student = Student(re.sub(r"\D", "", row[0]), name.strip(), row, row[column + 1])
        by_heading = dict(zip(headings, row, strict=True))
        student.groups = [by_heading["Group"]] if "Group" in headings else row[2:column]
        student.logins = [cell for cell in row[2:column] if "@" in cell]
        if by_heading.get("Grade can be changed") == "No":
            student.locked = "Moodle says that the grade cannot be changed"
        students.append(student)
    return "Moodle", column, students, anonymous


def _column(headings: list[str], titles: dict[int, str], wanted: str | None) -> int:
    """The one of `titles`, by place, that is `wanted` by its title or its whole heading."""
    fitting = list(titles)
    if wanted is not None:
        fitting = [n for n in titles if folded(wanted) in (folded(titles[n]), folded(headings[n]))]
    if len(fitting) == 1:
        return fitting[0]
    choices = "; ".join(headings[place] for place in fitting or titles)
    problem = f"The gradebook has no assignment {wanted!r}.{suggest(wanted, titles.values())} "
    raise SirkitError(
        f'{"" if fitting else problem}Say which to fill in, with --column "NAME": {choices}.'
    )
