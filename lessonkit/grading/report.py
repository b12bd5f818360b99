"""Write report.html: how the class did, and what needs a person."""

from collections import Counter, defaultdict
from itertools import starmap
from pathlib import Path

import numpy as np

from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.marks import Mark
from lessonkit.checking.saved import Place
from lessonkit.checking.verdict import EARNS
from lessonkit.grading.handins import HandIn
from lessonkit.grading.instructor_marks import Answer
from lessonkit.grading.templates import write_html


class Tally:
    """How the class did on one question."""

    def __init__(self, place: Place, by_team: dict[tuple, Mark]) -> None:
        marks = list(by_team.values())
        self.place = place
        self.about = marks[0].question.about
        self.count = Counter(mark.status for mark in marks)
        mistakes = [mark for mark in marks if mark.status in ("wrong", "unreadable")]
        self.missed = len(mistakes) + self.count["blank"]
        self.share_missed = self.missed / len(marks)
        self.slips = Counter(mark.message for mark in mistakes)
        self.example = {mark.message: mark.answer for mark in mistakes}


def write_page(
    handins: list[HandIn], answers: list[Answer], summary: str, notes: list[str], path: Path
) -> None:
    """The first screen has the `summary`, the scores and the flags, and the rest is folded.

    `answers` are those that a person marks.
    """
    flags = defaultdict(list)  # by kind
    for handin in handins:
        for text, kind in handin.kind_of_flag.items():
            flags[kind].append((handin, text))
    graded = [handin for handin in handins if handin.score is not None]
    shares = [100 * (handin.score or 0) / handin.out_of for handin in graded if handin.out_of]
    marks: dict[Place, dict] = defaultdict(dict)
    sketches: dict[tuple, dict] = defaultdict(dict)  # by question and its true curves
    for handin in graded:
        for place, mark in handin.marks.items():
            once = mark.answer, *(handin.team or handin.who)  # however many of a team hand it in
            if mark.points is not None and not mark.question.in_words:
                marks[place][once] = mark
            if isinstance(mark.question.kind, Sketch) and mark.status in EARNS:
                sketches[place, mark.question.kind][once] = mark
    write_html(
        path,
        "report.html",
        summary=summary,
        keys={label: key for handin in graded for label, key in handin.keys.items()},
        shares=shares,
        median=shares and np.median(shares),
        bands=np.histogram(np.minimum(shares, 100), range=(0, 100))[0],
        flags=sorted(flags.items(), key=lambda item: len(item[1])),  # the rare are easily missed
        tallies=sorted(starmap(Tally, marks.items()), key=lambda tally: -tally.share_missed),
        sketches=sketches,
        answers=answers,
        notes=notes,
    )
