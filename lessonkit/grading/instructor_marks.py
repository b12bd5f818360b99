"""Give answers in words, and any that the key left undecided, the points in words.xlsx.

Each distinct answer has a row. A sheet from sirkit 0.1 has a row for each student; those stay.
"""

import hashlib
import json
from collections import Counter, defaultdict
from pathlib import Path

from lessonkit.checking.marks import Mark
from lessonkit.grading.handins import HandIn
from lessonkit.grading.words_sheet import Answer, WordsSheet


def merge(handins: list[HandIn], path: Path) -> list[Answer]:
    """Put the spreadsheet's points into the marks, and the new answers into the spreadsheet."""
    sheet = WordsSheet(path)
    answers = _distinct_answers(handins)
    wordings = _wordings(handins)
    for answer in answers:
        own_rows = {giver: sheet.own_row(giver, answer) for giver in answer.givers}
        rows = sheet.rows_for(answer, [row for row in own_rows.values() if row])
        for giver, own_row in own_rows.items():
            _give_points(giver, answer, sheet, own_row, rows)
        has_nowhere_to_be_marked = [
            giver
            for giver, own_row in own_rows.items()
            if not own_row and giver.result.marks[answer.question].points is None
        ]
        if has_nowhere_to_be_marked and answer.id not in sheet.rows:
            rows.append(sheet.add(answer, has_nowhere_to_be_marked))
        for row in rows:
            sheet.describe(row, answer, wordings.get(answer.question, answer.mark.question.about))
    sheet.save()
    return answers


def _distinct_answers(handins: list[HandIn]) -> list[Answer]:
    answers: dict[str, Answer] = {}
    for handin in handins:
        for question, mark in handin.result.marks.items():
            if not _needs_a_person(handin, mark):
                continue
            id = _id_of(handin, question, mark)
            if id not in answers:
                answers[id] = Answer(id, question, mark, in_words=mark.status == "noted")
            answers[id].givers.append(handin)
    return sorted(answers.values(), key=lambda answer: (not answer.in_words, answer.question))


def _needs_a_person(handin: HandIn, mark: Mark) -> bool:
    """A notebook with no saved check at all needs --run, not a row for every question."""
    nothing_is_saved = handin.result.score is None and mark.status == "blank"
    return mark.points is None and not nothing_is_saved


def _id_of(handin: HandIn, question: tuple[str, str], mark: Mark) -> str:
    what = [question, mark.answer.split()]
    if mark.status != "noted":  # the decision may rest on anything in the file
        what.append([handin.digest])
    elif mark.typed:
        what.append(mark.typed.split())
    worksheet, id = question
    common_ids = [common.id for common in handin.result.keys[worksheet].questions]
    if mark.status == "noted" and id not in common_ids:
        # Each team has its own version, and words that are right for one may be wrong for another.
        what.append([str(mark.question.kind.right)])
    return "a" + hashlib.sha256(json.dumps(what).encode("ascii")).hexdigest()[:16]


def _wordings(handins: list[HandIn]) -> dict[tuple[str, str], str]:
    """Each question as most notebooks have it, since a student may have typed in that cell."""
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for handin in handins:
        for question, wording in handin.wordings.items():
            seen[question][wording] += 1
    return {question: counts.most_common(1)[0][0] for question, counts in seen.items()}


def _give_points(
    giver: HandIn, answer: Answer, sheet: WordsSheet, own_row: int | None, rows: list[int]
) -> None:
    """The student's own row decides, then the answer's row, then the others if they agree."""
    mark = giver.result.marks[answer.question]
    points = {row: sheet.points(row, mark.question.points) for row in rows}
    marked = [row for row in rows if points[row] is not None]
    different = sorted({number for number in points.values() if number is not None})
    preferred = [row for row in (own_row, sheet.rows.get(answer.id)) if row]
    deciding = [row for row in preferred if row in marked]
    if len(different) == 1:
        deciding += marked
    if deciding:
        mark.points = points[deciding[0]]
        mark.status = "noted"  # marked by a person
    comments = [sheet.text(row, "comment") for row in preferred + deciding[:1]]
    mark.comment = next(filter(None, comments), "")
    if len(different) > 1:
        numbers = ", ".join(f"{number:g}" for number in different)
        flag = f"one answer has different points in words.xlsx: {answer.question[1]} ({numbers})"
        giver.result.flags.append(flag)
