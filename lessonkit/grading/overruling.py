"""Give students the scores and comments that the instructor typed in the sheet `scores`."""

from dataclasses import replace

from lessonkit.errors import SirkitError
from lessonkit.grading.handins import HandIn
from lessonkit.grading.roster import Roster, Student
from lessonkit.grading.senders import Sender
from lessonkit.grading.spreadsheet import Sheet, Workbook

WIDTHS = {"student": 32, "score": 8, "comment": 60}


def overrule(
    handins: list[HandIn], roster: Roster, file: Workbook, worksheets: list[str], notes: list[str]
) -> None:
    """Apply what is typed in `file`, and add a row for each student of the `roster` who has none.

    `worksheets` are those being graded. A row that cannot be used adds a line to `notes`.

    The student gets a copy of their file with the score and comment, so teammates keep theirs. The
    copy of a file of their own takes its place in `handins`. The other copies are added to it.
    """
    sheet = Sheet(file, "scores", WIDTHS)
    typed: dict[Student, int] = {}
    with_a_row = set()
    for row in sheet.rows:
        name = sheet.text(row, "student")
        students, doubt = roster.meant_by(name)
        if len(roster.called(name)) == 1:  # a student's whole name comes before names.csv
            students, doubt = roster.called(name), ""
        if not doubt:
            with_a_row.add(students[0])
        if not sheet.text(row, "score") and not sheet.text(row, "comment"):
            continue
        if doubt:
            notes.append(f"Row {row} of {sheet.name} was NOT used: {doubt}.")
        elif typed.setdefault(students[0], row) != row:
            raise SirkitError(f"Two rows of {sheet.name} are filled in for {name}. Empty one.")
    for student in roster.students:
        if student not in with_a_row and roster.fitting(student.name):
            sheet.add(student=roster.label(student))

    properties = file.book.properties  # its subject is the worksheet that the scores are for
    if typed and worksheets[1:]:
        raise SirkitError(f"What is typed in {sheet.name} is for one worksheet. Add --worksheet.")
    if len(worksheets) == 1 and worksheets != [properties.subject]:
        if typed and properties.subject:
            raise SirkitError(
                f"What is typed in {sheet.name} is for another worksheet than these files."
                " Give --out a new folder for each worksheet."
            )
        [properties.subject] = worksheets
        file.changed = True

    for student, row in typed.items():
        graded = [handin for handin in student.work if handin.keys]
        out_of = max(handin.out_of for handin in graded or handins)
        score = sheet.points(row, "score", out_of)
        work = graded or student.work[:1] or [HandIn("", "", "")]
        if score is not None and not student.uploads:  # of the teammates' files, the nearest
            work = [min(work, key=lambda handin: abs((handin.score or 0) - score))]
        student.uploads = []
        for original in work:
            copy = replace(original, comment=sheet.text(row, "comment"), overruled=score)
            if score is not None:
                copy.out_of = out_of
                copy.kind_of_flag = dict(original.kind_of_flag)
                copy.flag("overruled in words.xlsx")
            if original in handins and student in roster.fitting(original.student):
                handins[handins.index(original)] = copy
            else:
                copy.student = student.name
                copy.id = student.id
                copy.sender = Sender()
                handins.append(copy)
            student.uploads.append(copy)
