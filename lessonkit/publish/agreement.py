"""Compare a solutions notebook with its key."""

import re
from collections.abc import Iterator

from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.record import UNNUMBERED, fingerprint
from lessonkit.errors import SirkitError, listed
from lessonkit.publish.lesson import Lesson

_ON_A_SLIDE = re.compile(r"(?m)^ *@(?:question|answer) +(\S+)")


def compare(lesson: Lesson, must_be_run: bool) -> list[str]:
    """Raises SirkitError if the two disagree. Returns a sentence for what cannot be compared.

    With `must_be_run` that is an error too, if the notebook keeps its outputs.
    """
    name = lesson.source.name
    if not lesson.key.version(lesson.variant):
        return [f"I cannot tell which key {name} uses, so I did not compare them."]
    answers = {
        id: asked.record.answer
        for id, asked in lesson.asked.items()
        if asked.record.cell == fingerprint(asked.checked_in.code)
    }
    checked = list(dict.fromkeys(id for cell in lesson.cells for id in cell.checks))
    if problems := "\n".join(_disagreements(lesson, checked, answers)):
        advice = "Mend one or the other, then build with --run."
        raise SirkitError(f"{name} and its key disagree.\n{problems}\n{advice}")
    not_run = [id for id in checked if id not in answers]
    if not not_run:
        return []
    doubt = (
        f"In {name} I could not compare these answers with the key: {listed(not_run)}."
        " Their cells have not been run as they now stand. Build with --run."
    )
    if must_be_run and any(cell.records or cell.outputs for cell in lesson.cells):
        raise SirkitError(doubt)
    return [doubt]


def _disagreements(lesson: Lesson, checked: list[str], answers: dict[str, object]) -> Iterator[str]:
    questions = lesson.key.version(lesson.variant)
    text = "\n".join(cell.text for cell in lesson.cells)
    points = dict(QUESTION.findall(text))
    edition = lesson.key.edition
    advice = ""
    if lesson.key.editions or edition != UNNUMBERED:
        advice = (
            f" The key has `editions`, and this notebook is read as edition {edition}: check"
            " `edition=` in its set-up cell, and give the question a line in that edition's map."
        )
    for id in dict.fromkeys([*points, *checked]):
        if id not in questions:
            yield f"Question {id} is in the notebook, but not in the key.{advice}"
    for id in dict.fromkeys(_ON_A_SLIDE.findall(text)):
        if id not in questions:
            yield f"A slide has `@question {id}` or `@answer {id}`, which is not in the key."
    for id, question in questions.items():
        if id not in checked and id not in answers:
            yield f"Question {id} is in the key, but the notebook never checks it."
        if id in points and float(points[id]) != question.points:
            yield (
                f"The points for question {id} are {points[id]} in the notebook,"
                f" but {question.points:g} in the key."
            )
        if id in answers and question.kind.mark(answers[id]).status not in ("right", "noted"):
            yield f"The key does not accept the notebook's answer to question {id}."
