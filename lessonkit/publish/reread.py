"""Find the numbers that an instructor's copy of a worksheet may have left out of date."""

import re
import textwrap

from lessonkit import course
from lessonkit.checking.patterns import QUESTION
from lessonkit.errors import listed
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import Lesson, read

_NUMBER = re.compile(r"(?<![\w.^])\d(?:[\d.,]*\d)?\b")
# A question's or a worksheet's number, a slide's command, and a value that a slide works out.
_NOT_A_QUANTITY = re.compile(
    QUESTION.pattern + r"""|[Qq]uestion \w+|["']\d\w*["']|\b0\d\b|edition=\d+|@\w+ \w+|@\{.*?}"""
)


def cells_to_reread(copy: Lesson) -> list[str]:
    """Lines to print, if this is a copy of one of the course's worksheets with other answers."""
    for source in course.current().notebooks.glob(f"solutions/??_{copy.key.name}.ipynb"):
        original = read(notebook_files.read(source), source)
        questions = original.key.version(copy.variant)
        changed = [
            id
            for id, asked in copy.asked.items()
            if id in questions and questions[id].kind.mark(asked.record.answer).status == "wrong"
        ]
        if changed and copy.key.edition == original.key.edition:
            return [
                f"In {source.name} these answers differ from the course's: {listed(changed)}."
                " Reread these cells, which quote numbers in lines that you have not changed:",
                *_unchanged_numbers(copy, original),
            ]
    return []


def _unchanged_numbers(copy: Lesson, original: Lesson) -> list[str]:
    """A line for each cell. 0 and 1 are left out, since most formulas have them."""
    ours = {line for cell in original.cells for line in (cell.text or cell.code).splitlines()}
    found = []
    for cell in copy.cells:
        source = cell.text or cell.code
        unchanged = "\n".join(line for line in source.splitlines() if line in ours)
        numbers = _NUMBER.findall(_NOT_A_QUANTITY.sub("", unchanged))
        if quoted := "; ".join(dict.fromkeys(n for n in numbers if n not in ("0", "1"))):
            found.append(f'  Cell {cell.index + 1}, "{textwrap.shorten(source, 45)}": {quoted}')
    return found
