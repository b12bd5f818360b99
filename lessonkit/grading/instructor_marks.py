"""Give answers in words, and any that the key left undecided, the points in the sheet `words`.

Each distinct answer has a row. A sheet from sirkit 0.1 has a row for each student; those stay.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from statistics import mode

from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.marks import Mark
from lessonkit.checking.saved import Place
from lessonkit.grading.handins import HandIn
from lessonkit.grading.row_ids import ids_in_0_1, row_id
from lessonkit.grading.spreadsheet import NOT_XML, Sheet, Workbook
from lessonkit.tables.cell_text import squeezed

WIDTHS = {
    "question": 32,
    "model_answer": 40,
    "answer": 52,
    "points": 8,
    "out_of": 8,
    "comment": 30,
    "student": 30,
    "id": 20,
}


@dataclass
class Answer:
    """One distinct answer, and the files that have it."""

    id: str  # of its row
    question: Place
    mark: Mark  # in the first of the files
    in_words: bool  # if not, the key could not decide it
    handins: list[HandIn]

    @property
    def unmarked(self) -> list[HandIn]:
        """The files that are still without points for it."""
        return [handin for handin in self.handins if handin.marks[self.question].points is None]


def give_points(handins: list[HandIn], file: Workbook) -> list[Answer]:
    """Put the spreadsheet's points into the marks, and the new answers into the spreadsheet."""
    sheet = Sheet(file, "words", WIDTHS, optional=("comment", "model_answer"))
    with_id: dict[str, list[int]] = defaultdict(list)  # if a row was copied, the lowest first
    with_words = defaultdict(list)  # the rows of 0.1, by the question and the words of the answer
    for row in sheet.rows:
        id = sheet.text(row, "id")
        with_id[id].insert(0, row)
        if id.startswith("w"):
            label = sheet.text(row, "question").partition("\n")[0]
            with_words[label, _one_line(sheet.text(row, "answer"))].append(row)

    answers = _distinct_answers(handins)
    for answer in answers:
        label = re.sub(r" ed(\d+)", r", edition \1, question", " ".join(answer.question))
        own_rows = {}  # each student's row from 0.1, and then the answer's row
        for handin in answer.handins:
            ids = [*ids_in_0_1(handin, answer.question), answer.id]
            own_rows[handin] = [row for id in ids for row in with_id[id]]
        rows = set(with_words[label, _one_line(answer.mark.answer)]).union(*own_rows.values())
        for handin, own in own_rows.items():
            _mark_one(handin, answer.question, sheet, own, sorted(rows))
        with_no_row = [handin.student for handin in answer.unmarked if not own_rows[handin]]
        if with_no_row:
            new_row = sheet.add(
                question=label,
                answer=_shown(answer),
                out_of=answer.mark.question.points,
                student="; ".join(dict.fromkeys(with_no_row)),
                id=answer.id,
            )
            rows.add(new_row)

        asked = answer.mark.question
        for row in rows:  # those of 0.1 have neither the wording nor the model answer
            if sheet.text(row, "question") == label:
                wording = _usual_wording(handins, answer.question) or asked.about
                sheet.write(row, "question", f"{label}\n{wording}".strip())
            has_model = not callable(asked.kind.right) and not isinstance(asked.kind, Sketch)
            if has_model and not sheet.text(row, "model_answer"):
                sheet.write(row, "model_answer", _one_line(str(asked.kind.right)))
    return answers


def _distinct_answers(handins: list[HandIn]) -> list[Answer]:
    answers: dict[str, Answer] = {}
    for handin in handins:
        for question, mark in handin.marks.items():
            # A notebook with no saved check at all needs --run, not a row for every question.
            if mark.points is not None or (mark.status == "blank" and handin.score is None):
                continue
            id = _id_of(handin, question, mark)
            first = Answer(id, question, mark, mark.status == "noted", [])
            answers.setdefault(id, first).handins.append(handin)
    return sorted(answers.values(), key=lambda answer: (not answer.in_words, answer.question))


def _id_of(handin: HandIn, question: Place, mark: Mark) -> str:
    """Filled-in sheets hold these ids, so what goes into one must never change."""
    what = [question, mark.answer.split()]
    if mark.status != "noted":  # the decision may rest on anything in the file
        return row_id("a", [*what, [handin.digest]])
    if mark.typed:
        what.append(mark.typed.split())
    label, id = question
    if id not in [common.id for common in handin.keys[label].questions]:
        # Each team has its own version, and words that are right for one may be wrong for another.
        what.append([str(mark.question.kind.right)])
    return row_id("a", what)


def _usual_wording(handins: list[HandIn], question: Place) -> str:
    """The question as most notebooks have it, since a student may have typed in that cell."""
    seen = [handin.wordings.get(question[1]) for handin in handins if question in handin.marks]
    return mode([*filter(None, seen), ""])


def _mark_one(
    handin: HandIn, question: Place, sheet: Sheet, preferred: list[int], rows: list[int]
) -> None:
    """The first `preferred` row with points decides, or else the other `rows` if they agree."""
    mark = handin.marks[question]
    points = {row: sheet.points(row, "points", mark.question.points) for row in rows}
    different = sorted({number for number in points.values() if number is not None})
    consulted = preferred + rows if len(different) == 1 else preferred
    deciding = [row for row in consulted if points[row] is not None][:1]
    if deciding:
        mark.points = points[deciding[0]]
        mark.status = "noted"  # marked by a person
    comments = [sheet.text(row, "comment") for row in preferred + deciding]
    mark.comment = next(filter(None, comments), "")
    if len(different) > 1:
        numbers = ", ".join(f"{number:g}" for number in different)
        handin.flag("one answer has different points in words.xlsx", f": {question[1]} ({numbers})")


def _shown(answer: Answer) -> str:
    """What goes in the column `answer`."""
    mark = answer.mark
    lines = [] if isinstance(mark.question.kind, Sketch) else [_one_line(mark.answer)]
    if mark.typed or not answer.in_words:
        lines.append(f"(For you to decide: see {answer.handins[0].file}, and its flags.)")
    if mark.typed:
        lines += ["The notebook has:", mark.typed]
    return "\n".join(lines).strip()


def _one_line(text: str) -> str:
    """The words, with single spaces, and without the characters that a cell cannot hold."""
    return squeezed(NOT_XML.sub(" ", text))
