"""Score one worksheet of a notebook. Grading and `ws.progress()` both go through here."""

import json
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from lessonkit.checking.answers import MAX_TEXT
from lessonkit.checking.key import Key, Question
from lessonkit.checking.record import Record
from lessonkit.checking.saved import Saved
from lessonkit.checking.unseen import Unseen
from lessonkit.checking.verdict import EARNS, Status, Verdict
from lessonkit.formulas.reading import MAX_LENGTH


@dataclass
class Mark:
    """What became of one question."""

    question: Question
    status: Status
    points: float | None  # None when a person must decide
    message: str = ""
    answer: str = ""  # as text
    given: Any = None  # as plain data
    tex: str = ""
    comment: str = ""  # the instructor's
    typed: str = ""  # the question's cells, if they may hold more than the check saw


def mark_all(work: Saved, key: Key, skip: Collection[str] = ()) -> dict[str, Mark]:
    """A mark for each question that this notebook was set, by id."""
    marks = {}
    unsure = may_be_answered(work)
    for id, question in questions_set(work, key).items():
        if id in skip:
            continue
        record = work.latest.get((key.name, id))
        if record and id in key.version(record.variant):
            marks[id] = mark(key, record)
            in_doubt = _may_be_worth_more(work, key, marks[id])
        else:
            marks[id] = Mark(question, "blank", 0)
            in_doubt = bool(record or id in unsure or work.problems)
        if in_doubt:
            marks[id].points = None
            marks[id].typed = "\n\n".join(work.typed.get(id, []))[:MAX_TEXT]
    return marks


def _may_be_worth_more(work: Saved, key: Key, latest: Mark) -> bool:
    """Whether the notebook shows another answer than the one that was judged."""
    if latest.status in EARNS:
        return False
    unseen = work.needs_running() | work.unseen[Unseen.IN_PROSE]
    return latest.question.id in unseen or was_replaced(work, key, latest)


def was_replaced(work: Saved, key: Key, latest: Mark) -> bool:
    """Whether an earlier check, still in the notebook, is right or has words that are gone."""
    place = (key.name, latest.question.id)
    if latest.status in EARNS or place not in work.latest:
        return False
    for record in work.records:
        if (record.worksheet, record.question) != place or record == work.latest[place]:
            continue
        if record.question not in key.version(record.variant):
            continue
        earlier = mark(key, record)
        if earlier.status in EARNS:
            return True
        if earlier.status == "noted" and _one_line(earlier) not in _one_line(latest):
            return True
    return False


def _one_line(written: Mark) -> str:
    return " ".join(written.answer.split())


def may_be_answered(work: Saved) -> set[str]:
    """The questions that show signs of an answer which no check has seen."""
    return set().union(*work.unseen.values())


def present(work: Saved, key: Key) -> set[str]:
    """The questions of which the notebook has any trace."""
    records = [record for record in work.records if record.worksheet == key.name]
    checked = {record.question for record in records if record.question}
    return work.asked | work.with_a_check | checked


def questions_set(work: Saved, key: Key) -> dict[str, Question]:
    """The key's questions, without those that were added after the notebook was made."""
    questions = key.version(work.variants[key.name])
    here = present(work, key)
    newest = max((questions[id].since for id in here if id in questions), default=1)
    added = {id for id, question in questions.items() if question.since > newest}
    for record in work.records:
        if record.worksheet == key.name and record.questions:
            added |= set(questions) - set(record.questions.split()) - here
    return {id: question for id, question in questions.items() if id not in added}


def as_prediction(verdict: Verdict) -> Verdict:
    """Any answer that can be read is a prediction."""
    if verdict.status in ("right", "follows", "wrong"):
        return replace(verdict, status="predicted")
    return verdict


def mark(key: Key, record: Record) -> Mark:
    """Judge a saved check again. What the student was told never earns a point."""
    assert record.question
    question = key.version(record.variant)[record.question]
    given = record.answer
    text = given if isinstance(given, str) else json.dumps(given, ensure_ascii=False)
    verdict = key.mark(question.id, given, record.variant, record.earlier)
    if question.prediction and record.status == "predicted":
        verdict = as_prediction(verdict)
    too_long = verdict.status in ("unreadable", "unjudged") and is_too_long(question, given)
    if too_long and question.in_words:  # a person can still read what was kept
        verdict = replace(verdict, status="noted")

    was_accepted = record.status in ("right", "predicted")  # by another key or edition, perhaps
    points: float | None
    if verdict.status in EARNS:
        points = question.points
    elif verdict.status in ("noted", "unjudged") or too_long or was_accepted:
        points = None
    else:
        points = 0
    return Mark(
        question, verdict.status, points, verdict.message, text[:MAX_TEXT], given, verdict.tex
    )


def is_too_long(question: Question, given: Any) -> bool:
    """Whether an answer, or a part of it, is more than the checker will read."""
    if isinstance(given, list):
        return any(is_too_long(question, part) for part in given)
    limit = MAX_TEXT if question.in_words else MAX_LENGTH
    return isinstance(given, str) and len(given) > limit
