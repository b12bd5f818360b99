"""Give each student in the gradebook their files, then a score. Whatever is in doubt is listed."""

from collections import defaultdict

from lessonkit.errors import listed
from lessonkit.grading.gradebook import Gradebook, number_in
from lessonkit.grading.handins import HandIn
from lessonkit.grading.name_matching import resembles
from lessonkit.grading.roster import Roster, Student


def find_uploads(
    handins: list[HandIn], roster: Roster, site: str, notes: list[str]
) -> dict[str, str]:
    """Give each student the files that they sent through this `site`. Doubts go into `notes`.

    Returns a row of names.csv for each sender in doubt, with its suggestion.
    """
    in_doubt = {}
    for handin in handins:
        sender = handin.sender
        senders = roster.senders(handin) if sender.site == site else []
        for student in senders:
            student.uploads.append(handin)
            if student.is_named_by(sender.name):
                handin.student = roster.label(student)
            is_named = resembles(student.name, handin.team) or student in roster.members(handin)
            if handin.team_shown and not is_named:
                notes.append(
                    f"{student.name} has the score of a file that names {listed(handin.team)}."
                )
        if not senders and (sender.site or not handin.team):
            why = f"no student in this {site} gradebook has both the name and the id of its sender"
            if sender.site == site == "Canvas":  # in Moodle, the id may be a group's
                for student in roster.index["id", sender.id]:
                    in_doubt[sender.name] = roster.label(student)
                if handin.anonymous:
                    why = "Canvas takes no grades from a file while marking is anonymous"
            notes.append(f"Not matched: {handin.file}: {why}.")
    return in_doubt


def find_teammates(handins: list[HandIn], roster: Roster, notes: list[str]) -> dict[str, str]:
    """Give each student the files that name them. Returns rows for the names in doubt, likewise."""
    in_doubt = {}
    for handin in handins:
        for name in [] if handin.anonymous else roster.names_in(handin):
            students, doubt = roster.meant_by(name, handin.team)
            uploads = [upload for student in roster.fitting(name) for upload in student.uploads]
            if any(set(upload.team) == set(handin.team) for upload in uploads):
                continue  # this is one who sent the team's work
            if not doubt:
                students[0].named_in.append(handin)
            elif not students or not all(student.uploads for student in students):
                notes.append(f"Not matched, in the team {listed(handin.team)}: {doubt}.")
                in_doubt[roster.row_for(name, handin.team)] = name, handin
    return {row: roster.suggestion(*found) for row, found in in_doubt.items()}


def fill(book: Gradebook, roster: Roster, notes: list[str]) -> None:
    """Write the scores into the rows of `book`. A count of them becomes the first of the notes."""
    left = defaultdict(list)  # by the reason
    filled = 0
    for student in book.students:
        graded = [handin for handin in student.work if handin.score is not None]
        why_not = _why_not(student, graded)
        if why_not:
            left[why_not].append(roster.label(student))
        else:
            _write_score(student, graded[0], book.column, notes)
            filled += 1
    notes[:0] = [
        f"gradebook.csv: {filled} of {len(book.students)} filled in, in"
        f" {book.rows[0][book.column]}. Flagged files are filled in too, so read the flags first.",
        *(f"Not filled in, as {why}: {'; '.join(names)}." for why, names in left.items()),
    ]


def _why_not(student: Student, graded: list[HandIn]) -> str:
    """Why this student's cell must stay as it is. Empty if it can be filled in."""
    if not student.work:
        return "they sent no file, and no name in a team is matched to them"
    if student.locked:
        return student.locked
    if not graded:
        why = student.work[0].why_not_graded or "see its flags; cleared outputs need --run"
        return f"their file has no score ({why})"
    for handin in graded:
        if handin.undecided:
            return f"you must decide on {listed(handin.undecided)}, in words.xlsx"
    scores = sorted({handin.score_text for handin in graded})
    if len(scores) > 1:
        return f"they are in files with different scores: {listed(scores)}"
    return "" if graded[0].out_of else "no question with points is left"


def _write_score(student: Student, handin: HandIn, column: int, notes: list[str]) -> None:
    score = handin.score or 0
    maximum = number_in(student.maximum)
    if maximum and maximum != handin.out_of:
        score *= maximum / handin.out_of
        notes.append(f"Scores out of {handin.out_of:g} were scaled to the column's {maximum:g}.")
    text = f"{score:.2f}"
    if "," in student.maximum:
        text = text.replace(".", ",")
    before = student.cells[column].strip()
    if before and number_in(before) != number_in(text):
        notes.append(f"{student.name} had {before}, and now has {text}.")
    student.cells[column] = text
