"""What a person should look at before trusting a notebook's marks.

A flag says what was seen, and never why: most have an innocent cause.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher

from lessonkit.checking import marks as marking
from lessonkit.checking.key import Key, comparable_names, variant_of
from lessonkit.checking.marks import Mark
from lessonkit.checking.record import Record
from lessonkit.checking.saved import Saved
from lessonkit.checking.unseen import Unseen
from lessonkit.checking.verdict import EARNS

MODEL_ANSWER_WORDS = 10  # a shorter model answer could be matched by chance
ALIKE = 0.8  # the share of its letters that a name keeps when a slip in it is mended
NOT_IN_THE_KEY = "Not in the key, so see that the cell with your names still has its `edition=`"


@dataclass(frozen=True)
class Flag:
    """One thing that was seen, and the questions in which it was."""

    seen: str  # for the instructor
    ids: list[str]
    advice: str = ""  # for the student, if there is something to do about it
    names: str = ""  # kept apart, so that marking can be anonymous

    def text(self, with_names: bool = True) -> str:
        names = f" ({self.names})" if self.names and with_names else ""
        return f"{self.seen}{names}: {', '.join(self.ids)}"


def flags_on(
    work: Saved, key: Key, marks: Mapping[str, Mark], skip: Collection[str] = ()
) -> list[Flag]:
    """The flags on one worksheet of a notebook."""
    latest = {id: record for (name, id), record in work.latest.items() if name == key.name}
    counted = {id: record for id, record in latest.items() if id in marks}
    on_the_page = sorted(work.asked) if len(work.variants) == 1 else []
    strays = [id for id in dict.fromkeys([*latest, *on_the_page]) if id not in [*marks, *skip]]
    flags = [
        *_unseen_answers(work, key, marks),
        *_undecided(work, key, marks),
        *_other_key(work, key, marks, counted),
        *_other_names(work, key, counted),
        Flag("not in the key", strays, NOT_IN_THE_KEY),
        Flag("the same as the model answer, word for word", _model_answers(marks)),
    ]
    return [flag for flag in flags if flag.ids]


def _unseen_answers(work: Saved, key: Key, marks: Mapping[str, Mark]) -> list[Flag]:
    """Answers that no check has seen."""
    blank = [id for id, mark in marks.items() if mark.status == "blank"]
    not_earning = [id for id, mark in marks.items() if mark.status not in (*EARNS, "noted")]
    matters_for = {
        Unseen.NOT_CHECKED: list(marks),
        Unseen.EDITED: list(marks),
        Unseen.IN_PROSE: not_earning,
    }
    flags = []
    for sign in Unseen:
        seen, advice = sign.value
        ids = [id for id in matters_for.get(sign, blank) if id in work.unseen[sign]]
        flags.append(Flag(seen, ids, advice))
    here = marking.present(work, key)
    gone = [id for id in blank if id not in here] if work.asked else []
    return [*flags, Flag("in the key, but not in this notebook (see --skip)", gone)]


def _undecided(work: Saved, key: Key, marks: Mapping[str, Mark]) -> list[Flag]:
    """Answers that were checked, but that a person must weigh."""
    too_long = []
    for id, mark in marks.items():
        if mark.points is None and marking.is_too_long(mark.question, mark.given):
            too_long.append(id)
    unjudged = [id for id, mark in marks.items() if mark.status == "unjudged"]
    replaced = [id for id, mark in marks.items() if marking.was_replaced(work, key, mark)]
    return [
        Flag(
            "the checker could not judge it",
            [id for id in unjudged if id not in too_long],
            "I could not judge it, so write it more simply or leave it to your instructor",
        ),
        Flag("over the length limit, so read it in the notebook", too_long, "Too long to count"),
        Flag(
            "checked twice, and the earlier answer may be the better",
            replaced,
            "Checked twice with different answers, so delete the spare check and save",
        ),
    ]


def _other_key(
    work: Saved, key: Key, marks: Mapping[str, Mark], counted: Mapping[str, Record]
) -> list[Flag]:
    """Marks that depend on which key, or which edition of it, is asked."""
    refused_now = []
    accepted_now = []
    other_file = []
    for id, record in counted.items():
        earned_then = record.status in EARNS
        earns_now = marks[id].status in EARNS
        other_edition = record.fingerprint not in ("", marks[id].question.fingerprint)
        if earned_then and not earns_now and marks[id].status != "unjudged":
            refused_now.append(id)
        elif other_edition and earns_now and not earned_then:
            accepted_now.append(id)
        if other_edition and record.key != key.file:
            other_file.append(id)
    again = "The key has changed since its verdict, so run its cell again"
    return [
        Flag("accepted when checked, but not by this key or edition", refused_now, again),
        Flag("refused when checked, by a key or edition with another answer", accepted_now, again),
        Flag("checked with another key file, whose answers differ", other_file),
    ]


def _other_names(work: Saved, key: Key, counted: Mapping[str, Record]) -> list[Flag]:
    """Checks that were made under other names than the set-up cell's.

    Names that are typed in late, completed or corrected matter only to the team's numbers.
    """
    team = _set_up_team(work, key)
    by_names: dict[str, list[str]] = {}
    other_numbers = []
    for id, record in counted.items():
        if comparable_names(record.team) == comparable_names(team):
            continue
        if not all(_is_in_team(name, team) for name in record.team):
            by_names.setdefault(", ".join(record.team), []).append(id)
        elif key.differs(id, record.variant, variant_of(team)):
            other_numbers.append(id)
    flags = [
        Flag(
            "names were added after these checks, which changed the team's own numbers",
            other_numbers,
            "Done before all your names were in, so redo it with your team's numbers",
        )
    ]
    for names, ids in by_names.items():
        seen = "checked under other names than the set-up cell's"
        advice = "Checked under other names, so run its cell again"
        flags.append(Flag(seen, ids, advice, names=f"{names}, not {', '.join(team)}"))
    return flags


def _is_in_team(name: str, team: list[str]) -> bool:
    """Ann is Ann Lee, and so are "Ann L." and "Ann Lea"."""
    [letters] = comparable_names([name.rstrip(".")])
    for member in team:
        [whole] = comparable_names([member])
        is_a_part = whole.startswith(letters) or whole.endswith(letters)
        if is_a_part or SequenceMatcher(None, letters, whole).ratio() >= ALIKE:
            return True
    return False


def _set_up_team(work: Saved, key: Key) -> list[str]:
    """The names as typed in the set-up cell, or else as it last ran."""
    if work.typed_teams.get(key.name):
        return work.typed_teams[key.name]
    for record in reversed(work.records):
        if record.worksheet == key.name and record.question is None and record.team:
            return record.team
    return work.team


def _model_answers(marks: Mapping[str, Mark]) -> list[str]:
    ids = []
    for id, mark in marks.items():
        if mark.status == "noted":
            model = str(mark.question.kind.right).split()
            if len(model) >= MODEL_ANSWER_WORDS and mark.answer.split() == model:
                ids.append(id)
    return ids
