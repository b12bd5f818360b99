"""The students of the class, and which of them a name or a file stands for."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from statistics import multimode

from lessonkit.grading.handins import HandIn
from lessonkit.grading.name_matching import as_moodle_folder, letters_of, words_of
from lessonkit.tables.cell_text import folded

RETYPE = " in names.csv. Copy the name from the suggestion or gradebook, and save as CSV UTF-8"


@dataclass(eq=False)
class Student:
    """A student, with their row of the gradebook if there is one."""

    id: str
    name: str
    cells: list[str] = field(default_factory=list)  # changing these changes the gradebook
    maximum: str = ""  # the points possible, as the site wrote them
    groups: Sequence[str] = ()  # the cells that may name the student's group
    logins: Sequence[str] = ()  # the cells that may hold a user name or an address
    locked: str = ""  # why the site's grade must stay, if it must
    uploads: list[HandIn] = field(default_factory=list)
    named_in: list[HandIn] = field(default_factory=list)  # a teammate's uploads

    @property
    def work(self) -> list[HandIn]:
        """The files that give this student a score."""
        return self.uploads or self.named_in

    def is_named_by(self, sender: str) -> bool:
        """Whether the name that a site gave a file has every word of this student's."""
        return all(letters_of(word) in letters_of(sender) for word in words_of(self.name))


def students_of(handins: list[HandIn]) -> list[Student]:
    """With no gradebook, the students are the senders, or failing those the teams' members."""
    students: dict[tuple[str, ...], Student] = {}
    for handin in handins:
        for name in handin.team if handin.team and not handin.sender.site else [handin.student]:
            who = (handin.id, *sorted(words_of(name)))
            students.setdefault(who, Student(handin.id, name)).uploads.append(handin)
    return list(students.values())


class Roster:
    """The students, looked up in several ways. `decided` is what names.csv says."""

    def __init__(self, students: list[Student], decided: Mapping[tuple[str, ...], str]) -> None:
        self.students = students
        self.decided = decided
        self.index: dict[tuple[str, ...], list[Student]] = defaultdict(list)
        for student in students:
            logins = (*student.logins, f"{student.name} ({student.id})")
            for key in {
                ("id", student.id),
                ("letters", letters_of(student.name)),
                ("words", *sorted(words_of(student.name))),
                *(("login", folded(login)) for login in logins),
                *(("folder", as_moodle_folder(group)) for group in student.groups if group),
            }:
                self.index[key].append(student)

    def called(self, name: str) -> list[Student]:
        """The students whose whole name this is, in any order or run together."""
        return (
            self.index["words", *sorted(words_of(name))] or self.index["letters", letters_of(name)]
        )

    def label(self, student: Student) -> str:
        """The name, with the site's id if two students have it."""
        is_shared = len(self.called(student.name)) > 1
        return f"{student.name} ({student.id})" if is_shared else student.name

    def fitting(self, name: str) -> list[Student]:
        """Those with this whole name, or else with all its words, or else with this login."""
        words = set(words_of(name))
        if not words:
            return []
        return (
            self.called(name)
            or [student for student in self.students if words.issubset(words_of(student.name))]
            or self.index["login", folded(name)]
        )

    def decision(self, typed: str) -> str:
        """What names.csv has under `student` in this row. Empty if it has nothing."""
        return self.decided.get(words_of(typed), "")

    def row_for(self, name: str, team: Sequence[str]) -> str:
        """What stands under `typed` in names.csv for a `name` in this `team`.

        A name that may be several students' has a row for each team, so that what was decided
        for one team never gives another team's score to the wrong student.
        """
        students = self.fitting(name)
        for student in self.fitting(self.decision(name)):
            students = students or self.called(student.name)
        if len(students) > 1 or len(words_of(name)) == 1:
            return f"{name} (team: {', '.join(sorted(team, key=words_of))})"
        return name

    def meant_by(self, name: str, team: Sequence[str] = ()) -> tuple[list[Student], str]:
        """The students whom a typed name may stand for, and why it is in doubt, if it is."""
        decided = self.decision(self.row_for(name, team))
        students = self.fitting(decided or name)
        if len(students) != 1:
            doubt = f"{len(students) or 'no'} students fit {decided or name!r}"
            return students, doubt + RETYPE if decided else doubt
        is_whole = self.called(name) or students == self.index["login", folded(name)]
        if len(words_of(name)) == 1 and not decided and not is_whole:
            return students, f"{name!r} is only part of a name, perhaps {students[0].name}"
        return students, ""

    def names_in(self, handin: HandIn) -> list[str]:
        """The team's names one by one, even if several were typed between the same quotes."""
        names: list[str] = []
        for name in handin.team:
            fits = self.meant_by(name, handin.team)[0]
            names += [name] if fits else re.split(r"\s*(?:[,;&+/]|\band\b)\s*", name)
        return [name for name in names if words_of(name)]

    def members(self, handin: HandIn) -> list[Student]:
        """Everybody whom the team's names may stand for."""
        names = self.names_in(handin)
        return [student for name in names for student in self.meant_by(name, handin.team)[0]]

    def senders(self, handin: HandIn) -> list[Student]:
        """The students who uploaded this file: a Moodle group, or the one with its id and name.

        An id alone is not enough, since it may be a group's, or a number that a student typed.
        """
        sender = handin.sender
        folder = as_moodle_folder(sender.name)
        in_group = self.index["folder", folder]
        if in_group:  # unless two groups' names give this folder
            groups = {group for student in in_group for group in student.groups}
            return in_group if list(map(as_moodle_folder, groups)).count(folder) == 1 else []
        meant = self.fitting(self.decision(sender.name))  # as after a change of name
        if sender.site == "Canvas":  # it gives a group's file the group's name and a member's id
            meant = meant + self.members(handin)
        return [
            student
            for student in self.index["id", sender.id]
            if sender.anonymous or student.is_named_by(sender.name) or student in meant
        ]

    def suggestion(self, name: str, handin: HandIn) -> str:
        """The student whom a `name` in this file's team probably means; empty if none stands out.

        That is the one with the most words like it, among those with no other team's work.
        """
        likely = []  # each student once for each word
        for student in self.students:
            if student.work and handin not in student.work:
                continue
            for word in words_of(name):
                is_inside = len(word) > 2 and word in letters_of(student.name)  # Liz, Elizabeth
                if is_inside or get_close_matches(word, words_of(student.name), cutoff=0.8):
                    likely.append(student)
        likeliest = multimode(likely)
        return self.label(likeliest[0]) if len(likeliest) == 1 else ""
