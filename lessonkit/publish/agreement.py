"""Compare a solutions notebook with its key."""

import re
from collections.abc import Iterator

from lessonkit.checking.answers import plain
from lessonkit.checking.follow_through import second_look
from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.question import Question
from lessonkit.checking.record import fingerprint
from lessonkit.checking.verdict import Verdict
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
        raise SirkitError(
            f"{name} and its key disagree.\n{problems}\nMend either, then build with --run."
        )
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
    for id in dict.fromkeys([*points, *checked, *_ON_A_SLIDE.findall(text)]):
        if id not in questions:
            yield (
                f"Question {id} is in the notebook or its slides, but not in the key. If the key"
                " has `editions`, check `edition=` in the set-up cell, and give the question a"
                " line in that edition's map."
            )
    for id, question in questions.items():
        if id not in checked and id not in answers:
            yield f"Question {id} is in the key, but the notebook never checks it."
        if id in points and float(points[id]) != question.points:
            yield (
                f"The points for question {id} are {points[id]} in the notebook,"
                f" but {question.points:g} in the key."
            )
        if id in answers and question.kind.mark(answers[id]).status not in ("right", "noted"):
            yield (
                f"The notebook's answer to question {id} is {answers[id]},"
                f" but the key's is {plain(question.kind.right)}."
            )
        if question.redo and not _redo_is_right(question, questions):
            yield (
                f"From the right answers to its `uses`, the `redo` of question {id} does not give"
                f" {plain(question.kind.right)}. Check its formula and the order of its arguments."
            )


def _redo_is_right(question: Question, questions: dict[str, Question]) -> bool:
    """A second look changes the verdict only on an answer that follows from the earlier ones."""
    verdict = Verdict("wrong", value=question.kind.targets[0])
    before = dict.fromkeys(question.uses, Verdict("right"))
    return second_look(question, verdict, questions, before) is not verdict
