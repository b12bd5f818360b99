"""Flags that come from comparing the submissions with each other.

Right answers are alike in every honest notebook, so they are never evidence of anything.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice
from os.path import splitext

from lessonkit.grading.handins import HandIn
from lessonkit.grading.name_matching import resembles, words_of
from lessonkit.grading.roster import Roster

LONG_ANSWER = 12  # words; two teams can well hit on the same short sentence
MANY_WRONG = 4  # one common slip can spoil two or three answers in the same way
EXTRA = "an extra file, beside a notebook that was graded"
NAMED = 3  # how many of the other teams a flag names


def compare(handins: list[HandIn], roster: Roster) -> None:
    """Add the flags. They say what was seen, and change no score."""
    graded = [handin for handin in handins if handin.keys]
    # Files came together if they have one sender, or one path but for its ending.
    origins = {handin.who for handin in graded} | {splitext(handin.path)[0] for handin in graded}
    for handin in handins:
        if not handin.digest and origins & {handin.who, splitext(handin.path)[0]}:
            handin.is_extra = True
            handin.kind_of_flag[f"not graded: {handin.why_not_graded}"] = EXTRA
    for handin, _ in _sharing(graded, lambda handin: [handin.who]):
        handin.flag("the same name handed in this worksheet more than once")
    for handin, files in _sharing(graded, lambda handin: [_team(handin)]):
        senders = len({file.who for file in files if file.sender.site})
        # A nickname need not look like the site's name, so speak only if the numbers are wrong too.
        if senders > len(handin.team) and not resembles(handin.student, handin.team):
            handin.flag(f"{senders} people handed in the work of this team of {len(handin.team)}")
    for handin, files in _sharing(graded, partial(_members, roster)):
        scores = sorted({file.score_text for file in files if file.score is not None})
        if len(scores) > 1 and any(len(file.team) > 1 for file in files):
            handin.flag("teammates' files have different scores", f": {', '.join(scores)}")
    _flag_same_work(graded)


def _sharing(handins: list[HandIn], traits: Callable) -> list[tuple[HandIn, list[HandIn]]]:
    """Each file that has one of its `traits` in common with others, and all the files with it.

    Only files of one worksheet are compared, but they may be of any edition.
    """
    groups = defaultdict(list)
    for handin in handins:
        worksheets = [key.name for key in handin.keys.values()]
        for trait in filter(None, traits(handin)):
            groups[trait, *worksheets].append(handin)
    return [(handin, files) for files in groups.values() if len(files) > 1 for handin in files]


def _members(roster: Roster, handin: HandIn) -> list[frozenset]:
    """Teammates may each type the team differently. A name that others have links no two teams."""
    return [frozenset(words_of(roster.row_for(name, handin.team))) for name in handin.team]


def _flag_same_work(handins: list[HandIn]) -> None:
    having: dict[Hashable, dict] = defaultdict(dict)  # for each sign, one file of each team
    for handin in handins:
        for _, sign in _signs_of_copying(handin):
            having[sign][_team(handin) or handin.who] = handin
    for handin in handins:
        seen = {}
        names = {}
        for what, sign in _signs_of_copying(handin):
            others = (other for other in having[sign].values() if _different_teams(handin, other))
            for other in islice(others, NAMED + 1):
                seen[what] = names[other.student] = True
        if seen:
            teams = " / ".join(islice(names, NAMED)) + (" and others" if len(names) > NAMED else "")
            handin.flag("the same work as another team", f" ({teams}): {', '.join(seen)}")


def _signs_of_copying(handin: HandIn) -> Iterator[tuple[str, Hashable]]:
    """What two teams who worked apart would not share, each after the flag's words for it."""
    for time in handin.times:
        yield "checks saved at the same instant", time
    wrong = []
    for question, mark in handin.marks.items():
        words = mark.answer.casefold().split()
        if mark.question.in_words and len(words) >= LONG_ANSWER:
            yield f"the words of {question[1]}", " ".join(words)  # under any id, in any edition
        if mark.status == "wrong" and any(map(str.isdigit, mark.answer)):
            wrong.append((question, mark.answer))
    if len(wrong) >= MANY_WRONG:
        yield f"the same {len(wrong)} wrong numbers", tuple(wrong)


def _team(handin: HandIn) -> frozenset[frozenset[str]]:
    """The words of each name."""
    return frozenset(frozenset(words_of(name)) for name in handin.team)


def _different_teams(one: HandIn, other: HandIn) -> bool:
    ours = _team(one)
    theirs = _team(other)
    # Teammates may write "Ann" in one copy and "Ann Lee" in another.
    names_fit = all(any(name <= twin or twin <= name for twin in theirs) for name in ours)
    return one.who != other.who and not (names_fit and 0 < len(ours) == len(theirs))
