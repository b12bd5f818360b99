"""The marks and flags of one submission."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from lessonkit.checking.flags import flags_on
from lessonkit.checking.key import Key, find_key, key_names
from lessonkit.checking.marks import Mark, mark_all, may_be_answered
from lessonkit.checking.saved import Saved

SOLUTION_CELLS = 3  # fewer could be a student's own comments


@dataclass
class Result:
    """One file that was handed in."""

    path: str
    student: str
    id: str
    team: list[str] = field(default_factory=list)
    keys: dict[str, Key] = field(default_factory=dict)
    marks: dict[tuple[str, str], Mark] = field(default_factory=dict)  # by worksheet and question
    flags: list[str] = field(default_factory=list)
    anonymous: bool = False  # if so, no flag names a student

    @property
    def score(self) -> float | None:
        """None, never a silent zero, if there may be answers but none could be judged."""
        points = [mark.points for mark in self.marks.values()]
        if not points:
            return None
        none_judged = all(mark.status in ("blank", "unjudged") for mark in self.marks.values())
        if none_judged and None in points:
            return None
        return sum(earned for earned in points if earned is not None)

    @property
    def out_of(self) -> float:
        """The points of the questions that this notebook was set."""
        return sum(mark.question.points for mark in self.marks.values())

    @property
    def to_mark(self) -> int:
        """How many answers in words still have no points."""
        written = [mark for mark in self.marks.values() if mark.status == "noted"]
        return sum(mark.points is None for mark in written)

    def judge(
        self,
        work: Saved,
        own_keys: Mapping[str, Key],
        skip: Collection[str] = (),
        worksheet: str | None = None,
    ) -> None:
        """Fill in the marks, and flag whatever a person should look at.

        The questions in `skip` are left out. If `worksheet` is named, so are all the others.
        """
        names = [name for name in work.variants if worksheet in (None, name)]
        for name in names:
            key = self._key_for(name, work, own_keys)
            edition = work.editions[name]
            if key and edition not in (key.edition, *key.editions):
                self.flags.append(f"not graded: the key has no edition {edition}")
            elif key:
                key = key.in_edition(edition)
                self._judge_worksheet(work, key, skip, say_which=len(names) > 1)
        if work.was_run:
            self.flags.append("graded by running it")
        self.flags += dict.fromkeys(work.problems)

        if not work.variants:
            self.flags.append("not graded: no sirkit checks are saved in this notebook")
        elif not names:
            found = ", ".join(repr(name[:40]) for name in work.variants)
            self.flags.append(f"not graded: this is the worksheet {found}, not {worksheet!r}")
        elif not (work.latest or may_be_answered(work) or work.problems):
            self.flags.append("nothing is answered: was it saved?")
        elif not work.team:
            self.flags.append("no names in the set-up cell")
        if work.solution_cells >= SOLUTION_CELLS:
            self.flags.append("its code has the # solution comments of a solutions notebook")

    def _key_for(self, name: str, work: Saved, own_keys: Mapping[str, Key]) -> Key | None:
        """None, with a flag, if the key that the notebook was made with is not at hand."""
        if name in own_keys:
            return own_keys[name]
        if name not in key_names():
            self.flags.append(f"no key for the worksheet {name[:40]!r}: give it with --key")
            return None
        file = work.key_files.get(name)
        if file:
            self.flags.append(f"not graded: made with the key {file[:60]}: give it with --key")
            return None
        return find_key(name)

    def _judge_worksheet(
        self, work: Saved, key: Key, skip: Collection[str], say_which: bool
    ) -> None:
        self.keys[key.name] = key
        marks = mark_all(work, key, skip)
        for id, mark in marks.items():
            self.marks[key.name, id] = mark
        for flag in flags_on(work, key, marks, skip):
            text = flag.text(with_names=not self.anonymous)
            self.flags.append(f"in {key.name}, {text}" if say_which else text)
