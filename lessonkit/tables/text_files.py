"""Splitting a text file into cells: its separator and its comment lines."""

import csv
import io
import re

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import RESAVE, say_skipped, squeezed
from lessonkit.tables.dates import is_date
from lessonkit.tables.file_sizes import check_cells
from lessonkit.tables.periods import period

FIGURES = re.compile(r'[\s"]*\d[\d\s.,:/"-]*')  # a number or a date
HTML_OR_JSON = re.compile(r"(?s)(?=<).*</.*|[{\[].*[}\]]")
# #12 is an id, and no comment. Nor is what a spreadsheet writes for an error: #N/A or #DIV/0!.
COMMENT = re.compile(r" *(#(?!\d|N/A|[A-Z/0]+[!?])|//)")


def split_text(text: str) -> tuple[pd.DataFrame, str]:
    """The rows that are not empty, under their own numbers, and the separator that was found."""
    text = re.sub("\r\n?", "\n", re.sub("[\0\ufeff]", "", text))
    if HTML_OR_JSON.fullmatch(text.strip()):
        raise SirkitError(
            "This file is a web page (HTML), XML or JSON, and not a table. Go back to the site,"
            " and download the data as CSV or xlsx (look for Raw or Export)."
        )
    check_cells(text.count("\n"))
    lines = text.split("\n")
    comments = _comment_lines(lines) if "#" in text or "//" in text else set()
    sample = [line for i, line in enumerate(lines[: 200 + len(comments)]) if i not in comments]
    separator = _separator(sample)
    if comments:
        heading = _commented_heading(lines, comments, separator)
        say_skipped([lines[i]] for i in sorted(comments) if i != heading)
        for i in comments:  # emptied, so that the rows keep their numbers
            lines[i] = _unmarked(lines[i], separator) if i == heading else ""
    if separator == " ":
        lines = list(map(squeezed, lines))

    width = 1 + max(line.count(separator) for line in lines)
    check_cells(width * len(lines))
    try:
        grid = pd.read_csv(
            io.StringIO("\n".join([f'""{separator}', *lines])),  # so that the first line is row 1
            sep=separator,
            names=range(width + 1),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError:
        raise SirkitError(f'A quotation mark (") is out of place in the file. {RESAVE}') from None
    return grid[(grid.to_numpy() != "").any(axis=1)], separator


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = squeezed(line)
    return next(csv.reader([line[:2000]], delimiter=separator), [])


def _is_data(line: str, separator: str) -> bool:
    """Whether the separator splits the line, and leaves a number or a date in a cell."""
    cells = _cells(line, separator)
    return len(cells) > 1 and any(FIGURES.fullmatch(cell) for cell in cells)


def _separator(lines: list[str]) -> str:
    """The one that leaves data on most lines, or failing that splits most."""

    def merit(separator: str) -> tuple[int, int]:
        split = [line for line in lines if len(_cells(line, separator)) > 1]
        return sum(_is_data(line, separator) for line in split), len(split)

    best = max("\t;|,", key=merit)
    # Spaces are the last resort, since they also stand inside names and dates.
    spaced = sum(_is_data(line, " ") and not is_date(line) and not period(line) for line in lines)
    return " " if spaced > 2 * merit(best)[1] else best


def _comment_lines(lines: list[str]) -> set[int]:
    """Their positions. A # inside a quoted cell of several lines begins no comment."""
    found = set()
    inside_quotes = False
    for i, line in enumerate(lines):
        if not inside_quotes and COMMENT.match(line):
            found.add(i)
        elif line.count('"') % 2 == 1:
            inside_quotes = not inside_quotes
    return found


def _unmarked(comment: str, separator: str) -> str:
    """'day,cases' for '# day,cases'. In '#,day,cases' the # is itself a heading."""
    rest = comment.lstrip("#/ ")
    return comment if rest.startswith(separator) else rest


def _commented_heading(lines: list[str], comments: set[int], separator: str) -> int | None:
    """The comment that holds the headings, if no ordinary line above the data could."""
    ordinary = [i for i in range(len(lines)) if i not in comments and lines[i].strip()]
    first_data = next((i for i in ordinary if _is_data(lines[i], separator)), None)
    if first_data is None:
        return None
    width = len(_cells(lines[first_data], separator))
    if any(len(_cells(lines[i], separator)) >= width for i in ordinary if i < first_data):
        return None
    for i in sorted(comments, reverse=True):
        if i < first_data and len(_cells(_unmarked(lines[i], separator), separator)) == width:
            return i
    return None
