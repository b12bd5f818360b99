"""Flags that come from comparing the submissions with each other.

Right answers are alike in every honest notebook, so they are never evidence of anything.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain, islice

from lessonkit.grading.handins import HandIn
from lessonkit.grading.name_matching import resembles, words_of

LONG_ANSWER = 12  # words; two teams can well hit on the same short sentence
MANY_WRONG = 4  # one common slip can spoil two or three answers in the same way
NAMED = 3  # how many of the other teams a flag names

Team = frozenset[frozenset[str]]  # the words of each name


def compare(handins: list[HandIn]) -> None:
    """Add the flags. They say what was seen, and change no score."""
    graded = [handin for handin in handins if handin.result.keys]
    _flag_repeats(graded)
    _flag_outsiders(graded)
    _flag_same_work(graded)


def _flag_repeats(handins: list[HandIn]) -> None:
    def what(handin: HandIn) -> tuple[str, ...]:
        return (*handin.who, *handin.result.keys)

    times = Counter(what(handin) for handin in handins)
    for handin in handins:
        if times[what(handin)] > 1:
            handin.result.flags.append("the same name handed in this worksheet more than once")


def _flag_outsiders(handins: list[HandIn]) -> None:
    """A nickname need not look like the site's name, so speak only if the numbers are wrong too."""
    uploads = [handin for handin in handins if handin.sender.site and handin.result.team]
    senders = defaultdict(set)
    for handin in uploads:
        senders[_team(handin)].add(handin.who)
    for handin in uploads:
        people = len(senders[_team(handin)])
        team = handin.result.team
        if people > len(team) and not resembles(handin.sender.name, team):
            flag = f"{people} people handed in the work of this team of {len(team)}"
            handin.result.flags.append(flag)


def _flag_same_work(handins: list[HandIn]) -> None:
    having = defaultdict(list)
    for handin in handins:
        for sign in _signs(handin):
            having[sign].append(handin)
    seen: dict[HandIn, dict[str, list[str]]] = defaultdict(dict)
    for (what, _), alike in having.items():
        if len(alike) == 1:
            continue
        by_team = {_team(handin) or handin.who: handin for handin in alike}
        for handin in alike:
            others = (other for other in by_team.values() if _different_teams(handin, other))
            names = [other.result.student for other in islice(others, NAMED + 1)]
            if names:
                seen[handin].setdefault(what, names)
    for handin, signs in seen.items():
        handin.result.flags.append(_same_work_flag(signs))


def _same_work_flag(signs: dict[str, list[str]]) -> str:
    """`signs` has what was seen, and who else has it."""
    names = list(dict.fromkeys(chain.from_iterable(signs.values())))
    teams = " / ".join(names[:NAMED])
    if len(names) > NAMED:
        teams += " and others"
    return f"the same work as another team ({teams}): {', '.join(signs)}"


def _signs(handin: HandIn) -> Iterator[tuple[str, Hashable]]:
    """What two teams who worked apart would not share, each with words for it."""
    for time in handin.times:
        yield "checks saved at the same instant", time
    wrong = []
    for question, mark in handin.result.marks.items():
        words = mark.answer.casefold().split()
        if mark.status == "noted" and len(words) >= LONG_ANSWER:
            yield f"the words of {question[1]}", (question, " ".join(words))
        if mark.status == "wrong" and any(letter.isdigit() for letter in mark.answer):
            wrong.append((question, mark.answer))
    if len(wrong) >= MANY_WRONG:
        yield f"the same {len(wrong)} wrong numbers", tuple(wrong)


def _team(handin: HandIn) -> Team:
    return frozenset(frozenset(words_of(name)) for name in handin.result.team)


def _different_teams(one: HandIn, other: HandIn) -> bool:
    if one.who == other.who:
        return False
    ours = _team(one)
    theirs = _team(other)
    if not ours or len(ours) != len(theirs):
        return True
    # Teammates may write "Ann" in one copy and "Ann Lee" in another.
    return not all(any(name <= twin or twin <= name for twin in theirs) for name in ours)
