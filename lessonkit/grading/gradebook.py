"""Read and write the CSV of a course site: Canvas's gradebook, or Moodle's grading worksheet."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from lessonkit.errors import SirkitError, suggest

_BYTE_ORDER_MARK = "\ufeff"
_CANVAS_ASSIGNMENT = re.compile(r"(?P<title>.*) \(\d+\)")
_MOODLE_IDENTIFIER = re.compile(r"\D+(?P<id>\d+)")  # "Participant 12", in the site's language
_NUMBER = re.compile(r"\d+([.,]\d+)?")
_EXPORT = "Give the CSV that Canvas's gradebook exports, or Moodle's grading worksheet, unchanged."


@dataclass(eq=False)
class Student:
    """A student's row. Changing `cells` changes the gradebook."""

    id: str
    name: str
    cells: list[str]
    maximum: str  # the points possible, as the site wrote them
    groups: list[str]  # the cells that may name the student's group
    logins: list[str]  # the cells that may hold a user name or an address
    locked: str = ""  # why the site's grade must stay, if it must


@dataclass
class Gradebook:
    """The whole file, and where in it the grades go."""

    site: str
    rows: list[list[str]]
    column: int
    students: list[Student]
    anonymous: bool = False
    delimiter: str = ","
    line_end: str = "\n"
    encoding: str = "utf-8"

    def write(self, path: Path) -> None:
        """In the form in which it came."""
        with path.open("w", encoding=self.encoding, newline="") as file:
            writer = csv.writer(file, delimiter=self.delimiter, lineterminator=self.line_end)
            writer.writerows(self.rows)


def read_gradebook(path: Path, column: str | None) -> Gradebook:
    """Raises SirkitError if the file is neither site's, or the column is in doubt."""
    text = _text_of(path)
    encoding = "utf-8-sig" if text.startswith(_BYTE_ORDER_MARK) else "utf-8"
    text = text.removeprefix(_BYTE_ORDER_MARK)
    for delimiter in ",;\t":
        rows = _rows(text, delimiter)
        if _is_canvas(rows):
            read = _canvas
        elif _is_moodle(rows):
            read = _moodle
        else:
            continue
        _check_lengths(rows, path)
        book = read(rows, column)
        book.delimiter = delimiter
        book.encoding = encoding
        book.line_end = "\r\n" if text.partition("\n")[0].endswith("\r") else "\n"
        return book
    raise SirkitError(f"I do not know the form of {path}. {_EXPORT}")


def number_in(cell: str) -> float | None:
    """The number in a cell, with either decimal mark.

    >>> number_in("12,50"), number_in("EX")
    (12.5, None)
    """
    if _NUMBER.fullmatch(cell.strip()):
        return float(cell.replace(",", "."))
    return None


def _text_of(path: Path) -> str:
    if not path.is_file():
        raise SirkitError(f"There is no {path}. {_EXPORT}")
    try:
        return path.read_bytes().decode("utf-8")
    except UnicodeDecodeError:
        raise SirkitError(f"{path} is not UTF-8: a spreadsheet saved it? {_EXPORT}") from None


def _rows(text: str, delimiter: str) -> list[list[str]]:
    csv.field_size_limit(max(len(text), csv.field_size_limit()))  # Moodle includes online text
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        return []


def _filled(rows: list[list[str]]) -> list[list[str]]:
    return [row for row in rows if "".join(row).strip()]


def _headings(rows: list[list[str]]) -> list[str]:
    return [cell.strip() for cell in rows[0]] if rows else []


def _check_lengths(rows: list[list[str]], path: Path) -> None:
    for number, row in enumerate(rows, start=1):
        if "".join(row).strip() and len(row) != len(rows[0]):
            raise SirkitError(
                f"Row {number} of {path} has {len(row)} cells, and its headings {len(rows[0])}."
                f" {_EXPORT}"
            )


def _is_canvas(rows: list[list[str]]) -> bool:
    headings = _headings(rows)
    return headings[:2] == ["Student", "ID"] or headings[:3] == ["LastName", "FirstName", "ID"]


def _is_moodle(rows: list[list[str]]) -> bool:
    students = _filled(rows[1:])
    if not students or len(rows[0]) < 5:
        return False
    return all(_MOODLE_IDENTIFIER.fullmatch(row[0].strip()) for row in students)


def _canvas(rows: list[list[str]], wanted: str | None) -> Gradebook:
    headings = _headings(rows)
    body = _filled(rows[1:])
    possible = next((row for row in body if row[0].strip() == "Points Possible"), None)
    if possible is None:
        raise SirkitError(f"The gradebook has lost its row of Points Possible. {_EXPORT}")
    column = _canvas_column(headings, wanted)
    id_column = headings.index("ID")
    login_columns = [place for place, heading in enumerate(headings) if heading.startswith("SIS")]
    students = []
    for row in body:
        if not row[id_column].strip():
            continue
        student = Student(
            id=row[id_column].strip(),
            name=", ".join(row[:id_column]).strip(),
            cells=row,
            maximum=possible[column],
            groups=[],
            logins=[row[place] for place in login_columns],
        )
        if row[column].strip().upper() in ("EX", "N/A"):
            student.locked = f"Canvas has {row[column].strip()} there"
        students.append(student)
    return Gradebook("Canvas", rows, column, students)


def _canvas_column(headings: list[str], wanted: str | None) -> int:
    titles = {}
    for place, heading in enumerate(headings):
        match = _CANVAS_ASSIGNMENT.fullmatch(heading)
        is_a_total = re.search("(Current|Final|Override) (Score|Points|Grade)", heading)
        if match and not is_a_total:
            titles[place] = match["title"]
    if not titles:
        raise SirkitError("The gradebook has no assignment. Publish one in Canvas; export again.")
    fitting = list(titles)
    if wanted is not None:
        fitting = [
            place
            for place in titles
            if _same(wanted, titles[place]) or _same(wanted, headings[place])
        ]
    if len(fitting) == 1:
        return fitting[0]
    choices = "; ".join(headings[place] for place in fitting or titles)
    if fitting:
        raise SirkitError(f'Say which assignment to fill in, with --column "NAME": {choices}.')
    hint = suggest(wanted, titles.values())
    raise SirkitError(f"The gradebook has no assignment {wanted!r}.{hint} It has: {choices}.")


def _moodle(rows: list[list[str]], wanted: str | None) -> Gradebook:
    """The headings are in the site's language, so the other columns are found by position."""
    headings = _headings(rows)
    fitting = [place for place, heading in enumerate(headings) if _same(heading, wanted or "Grade")]
    if len(fitting) != 1 or fitting[0] == len(headings) - 1:
        raise SirkitError(
            f'Name the column of grades with --column "NAME", from: {"; ".join(headings)}.'
        )
    column = fitting[0]
    anonymous = _hides_names(rows)
    students = []
    for row in _filled(rows[1:]):
        if number_in(row[column + 1]) is None:
            raise SirkitError(
                f"The column after {headings[column]!r} must hold the maximum grade. Check"
                " --column, and that the assignment in Moodle has the grade type Point."
            )
        student = Student(
            id=re.findall(r"\d+", row[0])[0],
            name=row[0].strip() if anonymous else row[1].strip(),
            cells=row,
            maximum=row[column + 1],
            groups=[row[headings.index("Group")]] if "Group" in headings else row[2:column],
            logins=[cell for cell in row[2:column] if "@" in cell],
        )
        by_heading = dict(zip(headings, row, strict=True))
        if by_heading.get("Grade can be changed") == "No":
            student.locked = "Moodle says that the grade cannot be changed"
        students.append(student)
    return Gradebook("Moodle", rows, column, students, anonymous)


def _hides_names(rows: list[list[str]]) -> bool:
    """Moodle then has the status in place of the name. Few share a name, and most a status."""
    heading = _headings(rows)[1]
    if heading in ("Status", "Full name"):
        return heading == "Status"
    cells = [row[1] for row in _filled(rows[1:])]
    return len(set(cells)) <= len(cells) / 2


def _same(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()
