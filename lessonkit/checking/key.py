"""A worksheet's key: its questions, and the version of them that each team gets."""

import hashlib
import math
import runpy
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from lessonkit import course
from lessonkit.checking.follow_through import second_look
from lessonkit.checking.question import Question
from lessonkit.checking.record import UNNUMBERED
from lessonkit.checking.verdict import Verdict
from lessonkit.errors import SirkitError, listed, suggest


@dataclass(frozen=True, eq=False)
class Key:
    """The `questions` of a worksheet. `name` is what `Worksheet` is given, and `title` is shown.

    Each team is dealt one value from every list in `choices`. `team_questions` takes those
    values by name and returns that team's own questions.

    `editions` lets a later notebook number its questions afresh. `{3: {"1": "6b", "2": "new"}}`
    says that edition 3 asks this key's "6b" as question 1 and "new" as question 2, and no others.
    A notebook that names no edition is asked the questions that are older than all of these.

    >>> from lessonkit.checking.kinds.number import Number
    >>> key = Key("demo", "A demonstration", [Question("1", "1/γ", Number(8))])
    >>> key.mark("1", 8).status
    'right'
    """

    name: str
    title: str
    questions: Sequence[Question]
    choices: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    team_questions: Callable[..., Sequence[Question]] | None = None
    _versions: dict[tuple, dict[str, Question]] = field(default_factory=dict, repr=False)
    file: str = field(default="", kw_only=True)  # set on loading an instructor's own key
    editions: Mapping[int, Mapping[str, str]] = field(default_factory=dict, kw_only=True)
    edition: int = field(default=UNNUMBERED, kw_only=True)  # set by `in_edition`

    def in_edition(self, edition: int) -> "Key":
        """The key as one edition of its worksheet asks it.

        Editions 1 and 2 have the same ids, and differ only by `since`. So this key serves both.
        """
        if edition in self.editions:
            return _renumbered(self, edition)
        if edition not in (1, self.edition):
            raise SirkitError(
                f"The key {self.name!r} has no edition {edition!r}. Use the set-up cell, the key"
                " and the sirkit that came with this notebook."
            )
        return self

    def numbers(self, variant: int) -> dict[str, Any]:
        """The values that a variant is dealt."""
        dealt = {}
        for name, values in self.choices.items():
            place = _digest(f"{self.name} {name} {variant}") % len(values)
            dealt[name] = values[place]
        return dealt

    def version(self, variant: int = 0) -> dict[str, Question]:
        """All the questions of a variant, by id."""
        numbers = self.numbers(variant)
        dealt = tuple(numbers.values())
        if dealt not in self._versions:
            own = self.team_questions(**numbers) if self.team_questions else []
            questions = {question.id: question for question in (*self.questions, *own)}
            if len(questions) < len(self.questions) + len(own):
                raise SirkitError(f"Two questions in the key {self.name!r} have the same id.")
            first_new = min(self.editions, default=math.inf)
            self._versions[dealt] = {
                id: question for id, question in questions.items() if question.since < first_new
            }
        return self._versions[dealt]

    def differs(self, id: str, variant: int, other: int) -> bool:
        """Whether two variants ask this question with different numbers."""
        per_team = all(question.id != id for question in self.questions)
        return per_team and self.numbers(variant) != self.numbers(other)

    def needs(self, id: str, variant: int = 0) -> list[str]:
        """The questions that this one builds on, directly or not, earliest first."""
        needed = []
        for use in self.version(variant)[id].uses:
            needed += self.needs(use, variant)
            needed.append(use)
        return list(dict.fromkeys(needed))

    def mark(
        self, id: str, given: Any, variant: int = 0, earlier: Mapping[str, Any] | None = None
    ) -> Verdict:
        """The verdict on a plain answer, in the light of the student's earlier ones."""
        questions = self.version(variant)
        question = questions[id]
        verdict = question.kind.mark(given)
        if verdict.status == "right":
            return replace(verdict, message=question.remark)
        if verdict.status != "wrong" or not question.redo or not earlier:
            return verdict
        before = {}
        for use in self.needs(id, variant):
            before[use] = self.mark(use, earlier.get(use, "..."), variant, earlier)
        return second_look(question, verdict, questions, before)


@cache
def _renumbered(key: Key, edition: int) -> Key:
    """A key with only this edition's questions, under its ids and in its order."""
    new_ids = {old: new for new, old in key.editions[edition].items()}
    every_question = replace(key, editions={}, _versions={}).version()
    needed = {use for id in new_ids if id in every_question for use in every_question[id].uses}
    if missing := (new_ids.keys() - every_question) | (needed - new_ids.keys()):
        raise SirkitError(
            f"Edition {edition} of the key {key.name!r} needs question {listed(sorted(missing))}."
            " `uses` and the right side of the edition's map take a Question's id in the key, not"
            " its number in the notebook. If that is its id, have it both in the key and the map."
        )

    def renumber(questions: Sequence[Question]) -> list[Question]:
        by_id = {question.id: question for question in questions}
        renumbered = []
        for old, new in new_ids.items():
            if question := by_id.get(old):
                uses = [new_ids[use] for use in question.uses]
                since = question.since if question.since > edition else 1
                renumbered.append(replace(question, id=new, uses=uses, since=since))
        return renumbered

    def team_questions(**numbers: float) -> list[Question]:
        return renumber(key.team_questions(**numbers) if key.team_questions else [])

    shared = renumber(key.questions)
    return Key(
        key.name, key.title, shared, key.choices, team_questions, file=key.file, edition=edition
    )


def _digest(text: str) -> int:
    digits = hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()
    return int(digits[:8], 16)


def comparable_names(team: Iterable[str]) -> set[str]:
    """The names without their order, case or spacing."""
    folded = [unicodedata.normalize("NFKC", name).casefold() for name in team]
    return {"".join(name.split()) for name in folded}


def variant_of(team: Iterable[str]) -> int:
    """A number that depends on the names, but not on their order, case or spacing."""
    names = comparable_names(team)
    return _digest("\n".join(sorted(names))) if names else 0


@cache
def key_names() -> list[str]:
    """The worksheets whose keys come with sirkit."""
    return sorted(path.stem for path in course.current().keys.glob("[!_]*.py"))


@cache
def find_key(name: str) -> Key:
    """The key that comes with sirkit for this worksheet."""
    names = key_names()
    if name not in names:
        raise SirkitError(
            f"There is no worksheet {name!r}.{suggest(name, names)} There are: {', '.join(names)}."
            ' For one of your own, add key="its_key.py".'
        )
    return replace(load_key(course.current().keys / f"{name}.py"), file="")


def load_key(path: str | Path) -> Key:
    """The KEY in an instructor's own Python file."""
    if not Path(path).is_file() and Path.cwd().name == "solutions":
        path = Path("..", path)
    if not Path(path).is_file():
        raise SirkitError(f"I cannot find the key {path}. Put it beside the notebook.")
    key = runpy.run_path(str(path)).get("KEY")
    if not isinstance(key, Key):
        raise SirkitError(f"{path} must have a line KEY = Key(...).")
    return replace(key, file=Path(path).name)
