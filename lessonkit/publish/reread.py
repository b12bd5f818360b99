"""Find the numbers that an instructor's copy of a worksheet may have left out of date."""

import re
from collections.abc import Iterable, Iterator
from textwrap import shorten

from lessonkit import course
from lessonkit.errors import listed
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import Lesson, read

# Two digits or more, since one turns up by chance. "04" is a worksheet.
_NUMBER = re.compile(r"(?<![\w.^])(?!0\d)\d[\d.,]*\d\b")


def lines_to_reread(copy: Lesson) -> Iterator[str]:
    """What to print, if this is a copy of one of the course's worksheets with other answers.

    It lists unchanged lines with a number that has gone elsewhere, and remarks on changed answers.
    """
    for source in course.current().notebooks.glob(f"solutions/??_{copy.key.name}.ipynb"):
        original = read(notebook_files.read(source), source)
        questions = original.key.version(copy.variant)
        changed = {
            id: asked.question.remark
            for id, asked in copy.asked.items()
            if id in questions and questions[id].kind.mark(asked.record.answer).status == "wrong"
        }
        if not changed or copy.key.edition != original.key.edition:
            return
        yield (
            f"In {source.name} these answers differ from the course's: {listed(changed)}."
            " Reread any lines below, which may be out of date. There may be others."
        )
        old, new = _lines(original), _lines(copy)
        gone = _numbers(old.keys() - new) - _numbers(new.keys() - old)
        for line, place in new.items():
            stale = "; ".join(sorted(gone & _numbers([line])))
            if line and place and line in old and (stale or line in changed.values()):
                yield f'  {place}, "{shorten(line, 60)}": {stale or "its answer has changed"}'


def _lines(lesson: Lesson) -> dict[str, str]:
    """Where each line, remark and hint is. An output has no place, since nobody edits it."""
    places = {output.text: "" for cell in lesson.cells for output in cell.outputs}
    for cell in lesson.cells:
        for line in (cell.text or cell.code).splitlines():
            places[line] = f"Cell {cell.index + 1}"
    for id, asked in lesson.asked.items():
        for line in (asked.question.remark, *asked.question.hints):
            places[line] = f"The key to question {id}"
    return places


def _numbers(lines: Iterable[str]) -> set[str]:
    return set(_NUMBER.findall(" ".join(lines)))
