"""The marks and flags of one submission."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lessonkit.checking.flags import flags_on
from lessonkit.checking.key import Key, find_key, key_names
from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.marks import Mark, mark_all, may_be_answered
from lessonkit.checking.record import UNNUMBERED
from lessonkit.checking.saved import Place, Saved

SOLUTION_CELLS = 3  # fewer could be a student's own comments


@dataclass(frozen=True)
class Rules:
    """How the instructor wants each notebook judged."""

    own_keys: Mapping[str, Key]
    key_files: Sequence[Path]
    worksheet: str | None  # the only one to grade
    skip: set[str]  # questions to leave out: "8a" in any edition, or "ed3:8a" in one
    run: bool  # whether to run notebooks that have lost their checks
    timeout: int  # in seconds, for each of those
    anonymous: bool  # whether the gradebook hides the students' names


@dataclass(eq=False)
class Result:
    """The score of one file.

    A worksheet is known here by a label, "euler" or "euler ed3", since one id means different
    questions in different editions.
    """

    path: str
    student: str
    id: str
    team: list[str] = field(default_factory=list)
    keys: dict[str, Key] = field(default_factory=dict)  # by label
    marks: dict[Place, Mark] = field(default_factory=dict)  # by label and question
    kind_of_flag: dict[str, str] = field(default_factory=dict)  # by the flag's whole text
    anonymous: bool = False  # if so, no flag names a student
    out_of: float = 0  # the points of the questions that this notebook was set
    why_not_graded: str = ""
    overruled: float | None = None  # the score, if the instructor has typed one
    comment: str = ""  # the instructor's

    @property
    def flags(self) -> list[str]:
        """What a person should look at."""
        return list(self.kind_of_flag)

    @property
    def score(self) -> float | None:
        """None, never a silent zero, if there may be answers but none could be judged."""
        if self.overruled is not None:
            return self.overruled
        marks = self.marks.values()
        none_judged = all(mark.status in ("blank", "unjudged") for mark in marks)
        if not marks or (none_judged and self.undecided):
            return None
        return sum(mark.points or 0 for mark in marks)

    @property
    def score_text(self) -> str:
        """Such as "7.5 of 20". Only for a file that has a score."""
        return f"{self.score:g} of {self.out_of:g}"

    @property
    def undecided(self) -> list[str]:
        """The questions whose points the score is waiting for."""
        ids = [id for (_, id), mark in self.marks.items() if mark.points is None]
        return ids if self.overruled is None else []

    @property
    def to_mark(self) -> int:
        """How many answers in words still have no points."""
        return sum(mark.status == "noted" and mark.points is None for mark in self.marks.values())

    def flag(self, kind: str, details: str = "") -> None:
        """Add a flag. The report groups flags by `kind`, which `details` follows in the text."""
        self.kind_of_flag[kind + details] = kind

    def not_graded(self, why: str) -> None:
        """Add the one flag that the student's feedback page shows too."""
        self.why_not_graded = why
        self.flag("not graded", f": {why}")

    def judge(self, work: Saved, rules: Rules) -> None:
        """Fill in the marks, and flag whatever a person should look at."""
        names = [name for name in work.variants if rules.worksheet in (None, name)]
        for name in names:
            key = self._key_for(name, work, rules.own_keys)
            if key:
                self._judge_worksheet(work, key, rules.skip, say_which=len(names) > 1)
        if work.was_run:
            self.flag("graded by running it")
        for problem in work.problems:
            self.flag(problem)

        if not work.variants:
            self.not_graded("no sirkit checks are saved in this notebook")
        elif not names:
            found = ", ".join(repr(name[:40]) for name in work.variants)
            self.not_graded(f"this is the worksheet {found}, not {rules.worksheet!r}")
        elif not (work.latest or may_be_answered(work) or work.problems):
            self.flag("nothing is answered: was it saved?")
        elif not work.team:
            self.flag("no names in the set-up cell")
        if work.solution_cells >= SOLUTION_CELLS:
            self.flag("its code has the # solution comments of a solutions notebook")

    def _key_for(self, name: str, work: Saved, own_keys: Mapping[str, Key]) -> Key | None:
        """None, with a flag, if the key that the notebook was made with is not at hand."""
        file = work.key_files.get(name)
        edition = work.editions[name]
        if name not in (*own_keys, *key_names()):
            self.flag("no key for the worksheet", f" {name[:40]!r}: give it with --key")
        elif file and name not in own_keys:
            self.not_graded(f"made with the key {file[:60]}: give it with --key")
        else:
            key = own_keys.get(name) or find_key(name)
            if edition in (key.edition, *key.editions):
                return key.in_edition(edition)
            self.not_graded(f"the key has no edition {edition}")
        return None

    def _judge_worksheet(
        self, work: Saved, key: Key, skip: Collection[str], say_which: bool
    ) -> None:
        label = key.name if key.edition == UNNUMBERED else f"{key.name} ed{key.edition}"
        self.keys[label] = key
        skip = {id.removeprefix(f"ed{key.edition}:") for id in skip}
        marks = mark_all(work, key, skip)
        for id, mark in marks.items():
            self.marks[label, id] = mark
            self.out_of += mark.question.points
            is_drawn = isinstance(mark.question.kind, Sketch) and re.search(r"\d", mark.answer)
            if is_drawn and mark.status == "blank":
                self.flag("a sketch is unfinished", f": {id}")
        for flag in flags_on(work, key, marks, skip):
            text = flag.text(with_names=not self.anonymous)
            self.kind_of_flag[f"in {label}, {text}" if say_which else text] = flag.seen
