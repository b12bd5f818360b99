"""Read and write the CSV of a course site: Canvas's gradebook, or Moodle's grading worksheet."""

import re
from pathlib import Path

from lessonkit.errors import SirkitError, suggest
from lessonkit.grading.csv_files import DELIMITERS, split_rows, write_rows
from lessonkit.grading.roster import Student
from lessonkit.tables.cell_text import folded

_CANVAS_HEADINGS = re.compile(r"(Student|LastName,FirstName),ID,")
_CANVAS_ASSIGNMENT = re.compile(
    r"(?!.*(Current|Final|Override) (Score|Points|Grade))(?P<title>.*) \(\d+\)"
)
_MOODLE_IDENTIFIER = re.compile(r"\D+\d+\s*")  # "Participant 12", in the site's language
_EXPORT = "Give the CSV that Canvas's gradebook exports, or Moodle's grading worksheet, unchanged."


class Gradebook:
    """The whole file, and where in it the grades go."""

    def __init__(self, path: Path, wanted: str | None) -> None:
        """Raises SirkitError if the file is neither site's, or the `wanted` column is in doubt."""
        try:
            self.text = path.read_bytes().decode("utf-8")
        except UnicodeDecodeError:
            raise SirkitError(f"{path} is not UTF-8: a spreadsheet saved it? {_EXPORT}") from None
        for self.delimiter in DELIMITERS:
            self.rows = split_rows(self.text, self.delimiter)
            headings = [cell.strip() for cell in self.rows[0]]
            body = [row for row in self.rows[1:] if "".join(row).strip()]
            is_canvas = _CANVAS_HEADINGS.match(",".join(headings)) and "ID" in headings
            is_numbered = all(_MOODLE_IDENTIFIER.fullmatch(row[0]) for row in body)
            if is_canvas or (body and len(headings) > 4 and is_numbered):
                break
        else:
            raise SirkitError(f"I do not know the form of {path}. {_EXPORT}")
        for row in body:
            if len(row) != len(headings):
                raise SirkitError(
                    f"Row {self.rows.index(row) + 1} of {path} has {len(row)} cells, and its"
                    f" headings {len(headings)}. {_EXPORT}"
                )
        self.site = "Canvas" if is_canvas else "Moodle"
        read = _canvas if is_canvas else _moodle
        self.column, self.students, self.anonymous = read(headings, body, wanted)

    def write(self, path: Path) -> None:
        """With the byte-order mark, delimiter and line ends that it came with."""
        encoding = "utf-8-sig" if self.text.startswith("\ufeff") else "utf-8"
        line_end = "\r\n" if self.text.partition("\n")[0].endswith("\r") else "\n"
        write_rows(path, self.rows, self.delimiter, encoding, line_end)


def number_in(cell: str) -> float | None:
    """The number in a cell, with either decimal mark.

    >>> number_in("12,50"), number_in("EX")
    (12.5, None)
    """
    if re.fullmatch(r"\d+([.,]\d+)?", cell.strip()):
        return float(cell.replace(",", "."))
    return None


# The column for the grades, the students, and whether the marking is anonymous.
Contents = tuple[int, list[Student], bool]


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
    return column, students, False


def _moodle(headings: list[str], body: list[list[str]], wanted: str | None) -> Contents:
    """The headings are in the site's language, so the other columns are found by position."""
    column = _column(headings, dict(enumerate(headings[:-1])), wanted or "Grade")
    # Anonymous marking puts the status in the name's place. Few share a name, and most a status.
    mostly_alike = len({row[1] for row in body}) <= len(body) / 2
    anonymous = headings[1] == "Status" or (headings[1] != "Full name" and mostly_alike)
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
    return column, students, anonymous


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
