"""Write report.html: how the class did, and what needs a person."""

import re
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from lessonkit.checking.marks import Mark
from lessonkit.grading.filling import Filling
from lessonkit.grading.handins import HandIn
from lessonkit.grading.templates import template
from lessonkit.grading.words_sheet import Answer

BANDS = 10  # of the spread of scores


class Tally:
    """How the class did on one question."""

    def __init__(self, worksheet: str, marks: list[Mark]) -> None:
        self.worksheet = worksheet
        self.question = marks[0].question
        judged = [mark for mark in marks if mark.points is not None]
        self.total = len(judged)
        self.count = Counter(mark.status for mark in judged)
        self.missed = sum(mark.status in ("wrong", "unreadable", "blank") for mark in judged)
        self.share_missed = self.missed / max(self.total, 1)
        mistakes = [mark for mark in judged if mark.status in ("wrong", "unreadable")]
        self.slips = Counter(mark.message for mark in mistakes)
        self.example = {mark.message: mark.answer for mark in mistakes}


@dataclass
class Spread:
    """The scores, as percentages."""

    counts: list[int]  # in each band, the lowest first
    median: float
    lowest: float
    highest: float


def write_page(
    handins: list[HandIn], answers: list[Answer], filling: Filling | None, path: Path
) -> None:
    """The summary fits one screen, and the rest is folded."""
    graded = [handin for handin in handins if handin.result.score is not None]
    by_question = defaultdict(list)
    for answer in answers:
        if answer.in_words:
            by_question[answer.question].append(answer)
    titles = {name: key.title for handin in graded for name, key in handin.result.keys.items()}
    page = template("report.html").render(
        handins=handins,
        graded=graded,
        titles=titles,
        spread=_spread(graded),
        flagged=[handin for handin in handins if handin.result.flags],
        by_flags=_by_flags(handins),
        kinds_of_flag=_kinds_of_flag(handins),
        tallies=_tallies(graded),
        answers=by_question,
        to_mark=sum(answer.is_unmarked for answer in answers),
        filling=filling,
    )
    path.write_text(page, encoding="utf-8", errors="replace")


def _spread(graded: list[HandIn]) -> Spread | None:
    shares = [
        100 * (each.result.score or 0) / each.result.out_of for each in graded if each.result.out_of
    ]
    if not shares:
        return None
    counts = [0] * BANDS
    for share in shares:
        band = min(int(share * BANDS / 100), BANDS - 1)  # full marks go in the top band
        counts[band] += 1
    return Spread(counts, statistics.median(shares), min(shares), max(shares))


def _by_flags(handins: list[HandIn]) -> dict[str, list[HandIn]]:
    """Teammates, and others with just the same flags, share a row."""
    groups = defaultdict(list)
    for handin in handins:
        if handin.result.flags:
            groups["; ".join(handin.result.flags)].append(handin)
    return groups


def _kinds_of_flag(handins: list[HandIn]) -> list[tuple[str, list[str]]]:
    """Each flag without its details, and who has it. The rare ones, easily missed, come first."""
    students = defaultdict(list)
    for handin in handins:
        kinds = [re.split(r":| \(", flag)[0] for flag in handin.result.flags]
        for kind in dict.fromkeys(kinds):
            students[kind].append(handin.result.student)
    rarest_first = sorted(students, key=lambda kind: len(students[kind]))
    return [(kind, students[kind]) for kind in rarest_first]


def _tallies(graded: list[HandIn]) -> list[Tally]:
    """The questions that the key judges, the most missed first."""
    marks = defaultdict(list)
    for handin in graded:
        for question, mark in handin.result.marks.items():
            if not mark.question.in_words:
                marks[question].append(mark)
    tallies = [Tally(worksheet, marks[worksheet, id]) for worksheet, id in marks]
    return sorted(tallies, key=lambda tally: tally.share_missed, reverse=True)
