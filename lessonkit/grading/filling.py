"""Decide which student in the gradebook gets which score. Whatever is in doubt is listed."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from lessonkit.errors import SirkitError, listed
from lessonkit.grading.gradebook import Gradebook, Student, number_in
from lessonkit.grading.handins import HandIn
from lessonkit.grading.name_matching import as_moodle_folder, letters_of, resembles, words_of


@dataclass
class Filling:
    """What was done to the gradebook, and what was not."""

    book: Gradebook
    work: dict[Student, list[HandIn]] = field(default_factory=dict)
    filled: list[Student] = field(default_factory=list)
    left: list[tuple[str, str]] = field(default_factory=list)  # a student, and why
    unmatched: list[tuple[str, str]] = field(default_factory=list)  # a name or a file, and why
    notes: list[str] = field(default_factory=list)


class Roster:
    """The gradebook's students, looked up in several ways."""

    def __init__(self, students: list[Student]) -> None:
        self.by_id = defaultdict(list)
        self.by_group = defaultdict(list)
        self.groups_in_folder = defaultdict(set)
        self.by_login = defaultdict(list)
        self.by_word = defaultdict(list)
        for student in students:
            self.by_id[student.id].append(student)
            for group in set(student.groups) - {""}:
                self.by_group[group].append(student)
                self.groups_in_folder[as_moodle_folder(group)].add(group)
            for login in {login.strip().casefold() for login in student.logins}:
                self.by_login[login].append(student)
            for word in {*words_of(student.name), letters_of(student.name)}:
                self.by_word[word].append(student)

    def fitting(self, name: str) -> list[Student]:
        """The students whose name has every word of this one. A whole name beats a part."""
        words = set(words_of(name))
        if not words:
            return []
        with_login = self.by_login.get(name.strip().casefold(), [])
        rarest_word = min(words, key=lambda word: len(self.by_word[word]))
        students = self.by_word[rarest_word]
        whole = [student for student in students if _is_whole_name(name, student)]
        part = [student for student in students if words <= set(words_of(student.name))]
        return whole or part or with_login

    def separate(self, team: list[str]) -> list[str]:
        """The names one by one, even if several were typed between the same quotes."""
        names = []
        for name in team:
            if self.fitting(name):
                names.append(name)
            else:
                names += filter(None, re.split(r"\s*(?:[,;&+/]|\band\b)\s*", name))
        return names

    def senders(self, handin: HandIn, site: str) -> list[Student]:
        """An id alone is not believed: it may be a group's, or a number that a student typed."""
        sender = handin.sender
        if sender.site != site:
            return []
        groups = self.groups_in_folder.get(as_moodle_folder(sender.name), set())
        if len(groups) > 1:
            return []
        if groups:
            [group] = groups
            return self.by_group[group]
        with_id = self.by_id.get(sender.id, [])
        if sender.anonymous:
            return with_id
        named = [student for student in with_id if _in_file_name(student, sender.name)]
        if named or site == "Moodle":
            return named
        # Canvas gives a group's file the name of the group and the id of one member.
        names = self.separate(handin.result.team)
        members = [student for name in names for student in self.fitting(name)]
        return [student for student in with_id if student in members]


def fill(book: Gradebook, handins: list[HandIn]) -> Filling:
    """Write the scores into the rows of `book`."""
    worksheets = {name for handin in handins for name in handin.result.keys}
    if len(worksheets) > 1:
        raise SirkitError(
            f"The files are of the worksheets {listed(sorted(worksheets))}, and a column of the"
            " gradebook is for one. Say which, with --worksheet."
        )
    if book.site == "Moodle" and any(handin.sender.anonymous for handin in handins):
        for student in book.students:
            student.name = student.cells[0]  # Participant 12
    filling = Filling(book)
    roster = Roster(book.students)
    uploads = _uploads(handins, roster, filling)
    teamwork = _teamwork(handins, roster, uploads, filling)
    for student in book.students:
        filling.work[student] = uploads.get(student) or teamwork.get(student, [])
        why_not = _why_not(student, filling.work[student])
        if why_not:
            filling.left.append((student.name, why_not))
        else:
            _write_score(student, filling)
    _note_teams_apart(filling)
    _note_doubts(filling, uploads)
    filling.notes = list(dict.fromkeys(filling.notes))
    filling.unmatched = list(dict.fromkeys(filling.unmatched))
    return filling


def _uploads(
    handins: list[HandIn], roster: Roster, filling: Filling
) -> dict[Student, list[HandIn]]:
    uploads = defaultdict(list)
    site = filling.book.site
    for handin in handins:
        senders = roster.senders(handin, site)
        for student in senders:
            uploads[student].append(handin)
        if senders:
            continue
        if handin.sender.anonymous and handin.sender.site == "Canvas":
            why = "Canvas takes no grades from a file while marking is anonymous"
            filling.unmatched.append((handin.result.student, why))
        elif handin.sender.site or not handin.result.team:
            why = f"the sender of {handin.file} is not in this {site} gradebook"
            filling.unmatched.append((handin.result.student, why))
    return uploads


def _teamwork(
    handins: list[HandIn], roster: Roster, uploads: dict[Student, list[HandIn]], filling: Filling
) -> dict[Student, list[HandIn]]:
    """The work in which each student is named."""
    uploaders = defaultdict(list)  # of each team
    for student, own in uploads.items():
        for handin in own:
            uploaders[frozenset(handin.result.team)].append(student)
    teamwork = defaultdict(list)
    for handin in handins:
        if handin.result.anonymous:
            continue
        from_this_team = uploaders[frozenset(handin.result.team)]
        for name in roster.separate(handin.result.team):
            students = roster.fitting(name)
            if any(student in from_this_team for student in students):
                continue
            doubt = _doubt_about(name, students)
            if not doubt:
                teamwork[students[0]].append(handin)
            elif not students or any(student not in uploads for student in students):
                team = ", ".join(handin.result.team)
                filling.unmatched.append((name, f"{doubt} (in the team {team})"))
    return teamwork


def _doubt_about(name: str, students: list[Student]) -> str:
    if not students:
        return "no student has this name"
    if len(students) > 1:
        return f"{len(students)} students fit"
    [student] = students
    is_a_login = name.strip().casefold() in [login.casefold() for login in student.logins]
    if len(words_of(name)) == 1 and not is_a_login and not _is_whole_name(name, student):
        return f"only part of a name, perhaps {student.name}"
    return ""


def _is_whole_name(name: str, student: Student) -> bool:
    in_any_order = sorted(words_of(name)) == sorted(words_of(student.name))
    return in_any_order or letters_of(name) == letters_of(student.name)


def _in_file_name(student: Student, site_name: str) -> bool:
    letters = letters_of(site_name)
    return all(letters_of(word) in letters for word in words_of(student.name))


def _why_not(student: Student, work: list[HandIn]) -> str:
    """Why this student's cell must stay as it is. Empty if it can be filled in."""
    if not work:
        return "no file was found"
    if student.locked:
        return student.locked
    graded = [handin for handin in work if handin.result.score is not None]
    if not graded:
        return f"no score: {'; '.join(work[0].result.flags)}"
    if any(handin.result.to_mark for handin in graded):
        return "answers in words are still to mark"
    for handin in graded:
        if handin.undecided:
            return f"you must decide on {listed(handin.undecided)}, in words.xlsx"
    scores = sorted({f"{handin.result.score:g} of {handin.result.out_of:g}" for handin in graded})
    if len(scores) > 1:
        return f"in files with different scores: {listed(scores)}"
    if not graded[0].result.out_of:
        return "no question with points is left"
    return ""


def _write_score(student: Student, filling: Filling) -> None:
    handin = next(handin for handin in filling.work[student] if handin.result.score is not None)
    score = handin.result.score or 0
    maximum = number_in(student.maximum)
    out_of = handin.result.out_of
    if maximum and maximum != out_of:
        score *= maximum / out_of
        filling.notes.append(f"Scores out of {out_of:g} were scaled to the column's {maximum:g}.")
    text = f"{score:.2f}"
    if "," in student.maximum:
        text = text.replace(".", ",")
    before = student.cells[filling.book.column]
    if before.strip() and number_in(before) != number_in(text):
        filling.notes.append(f"{student.name} had {before.strip()}, and now has {text}.")
    student.cells[filling.book.column] = text
    filling.filled.append(student)


def _note_teams_apart(filling: Filling) -> None:
    """As when one of a team hands in a better file later."""
    scores: dict[frozenset[str], dict[str, float]] = defaultdict(dict)  # by team, then student
    for student in filling.filled:
        for handin in filling.work[student]:
            result = handin.result
            if result.team and result.score is not None:
                scores[frozenset(result.team)][student.name] = result.score
    for team in scores.values():
        if len(set(team.values())) > 1:
            each = "; ".join(f"{name} {score:g}" for name, score in team.items())
            filling.notes.append(f"Teammates handed in files with different scores: {each}.")


def _note_doubts(filling: Filling, uploads: dict[Student, list[HandIn]]) -> None:
    """Scores that went in, but that deserve a look before the file is imported."""
    flagged = 0
    for student in filling.filled:
        if any(handin.result.flags for handin in filling.work[student]):
            flagged += 1
        for handin in uploads.get(student, []):
            team = handin.result.team
            if team and not handin.result.anonymous and not resembles(student.name, team):
                filling.notes.append(
                    f"{student.name} has the score of a file that names {listed(team)}."
                )
    if flagged:
        filling.notes.insert(0, f"Scores from flagged files: {flagged}. Read those flags first.")
