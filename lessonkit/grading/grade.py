"""Mark a class's notebooks: find them, judge each, and write the results."""

import re
import string
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import shorten

from lessonkit import course
from lessonkit.checking.key import Key, key_names, load_key
from lessonkit.checking.saved import parse, read
from lessonkit.errors import SirkitError, listed
from lessonkit.grading import classmates, feedback, filling, instructor_marks, report
from lessonkit.grading.csv_files import write_grades
from lessonkit.grading.gradebook import Gradebook
from lessonkit.grading.handins import HandIn, read_all
from lessonkit.grading.instructor_marks import Answer
from lessonkit.grading.names_file import NamesFile
from lessonkit.grading.overruling import overrule
from lessonkit.grading.results import Rules
from lessonkit.grading.roster import Roster, students_of
from lessonkit.grading.spreadsheet import Workbook

OUTPUTS = ["grades.csv", "report.html", "words.xlsx", "gradebook.csv"]
PRINTED = 10  # notes; the report has the rest
ADVICE = {
    "Canvas": (
        "Canvas gives a feedback page the name of the student's own file:"
        " tell the class to change its ending to .html."
    ),
    "Moodle": (
        "Moodle takes back feedback pages only if you add --gradebook with its grading worksheet."
        " For late work, download a fresh grading worksheet: Moodle passes over a grade that has"
        " changed since the download."
    ),
}


def grade(
    paths: list[Path],
    out: Path,
    keys: Sequence[Path] = (),
    run: bool = False,
    timeout: int = 120,
    worksheet: str | None = None,
    skip: Sequence[str] = (),
    gradebook: Path | None = None,
    column: str | None = None,
    names: Path | None = None,
) -> None:
    """The command `sirkit grade`. docs/grading.md describes each argument, as an option."""
    if not gradebook and (column is not None or names):
        raise SirkitError("--column and --names are for the gradebook. Add --gradebook FILE.")
    names = names or out / "names.csv"
    inputs = [names, gradebook] if gradebook else []
    outputs = [(out / file).resolve() for file in OUTPUTS]
    for path in inputs:
        if path.resolve() in outputs:
            raise SirkitError(f"Grading would write over {path}. Rename that file.")
    book = Gradebook(gradebook, column) if gradebook else None
    own_keys = {key.name: key for key in map(load_key, keys)}
    wanted = _worksheet_name(worksheet, own_keys) if worksheet else None
    skip = re.findall(r"[^,\s]+", " ".join(skip))
    left_out = set().union(*map(_ids_meant, skip))
    rules = Rules(own_keys, keys, wanted, left_out, run, timeout, bool(book and book.anonymous))

    ignored = [*inputs, *outputs, out / "names.csv", *feedback.pages_in(out / "feedback")]
    handins = read_all(paths, ignored, rules)
    if not handins:
        raise SirkitError("There are no files there. Give notebooks, folders or zip files.")
    keys_used = {key for handin in handins for key in handin.keys.values()}
    _check_skipped(skip, keys_used)
    worksheets = sorted({key.name for key in keys_used})
    if book and len(worksheets) > 1:
        raise SirkitError(
            f"The files are of the worksheets {listed(worksheets)}, and a column of the"
            " gradebook is for one. Say which, with --worksheet."
        )

    notes: list[str] = []
    if book:
        if book.site == "Moodle" and any(handin.sender.anonymous for handin in handins):
            for student in book.students:
                student.name = student.cells[0]  # Participant 12
        names_file = NamesFile(names, book.delimiter)
        roster = Roster(book.students, names_file.decided)
        unmatched = filling.find_uploads(handins, roster, book.site, notes)
        unmatched |= filling.find_teammates(handins, roster, notes)
    else:
        roster = Roster(students_of(handins), {})
    words = Workbook(out / "words.xlsx")
    answers = instructor_marks.give_points(handins, words)
    classmates.compare(handins, roster)
    summary = _summary(handins, answers)
    overrule(handins, roster, words, worksheets, notes)

    out.mkdir(parents=True, exist_ok=True)
    words.save()
    if book:
        names_file.add(unmatched)
        filling.fill(book, roster, notes)
        if unmatched:  # in the first note, which the report's first screen shows
            notes[0] += f" Names to match: {len(unmatched)}, in {names}."
        book.write(out / "gradebook.csv")
    elif (out / "gradebook.csv").exists():
        notes.append("gradebook.csv has not been brought up to date: add --gradebook for that.")
    notes = list(dict.fromkeys(notes))
    write_grades(handins, out / "grades.csv")
    report.write_page(handins, answers, summary, notes, out / "report.html")
    feedback.write_pages(handins, book, out / "feedback")

    print(f"{summary}\nSee grades.csv, report.html and feedback in {out}.")
    if run:
        print("Add --run every time that you grade these files: what it finds is not kept.")
    for note in notes[:PRINTED]:
        print(shorten("".join(filter(str.isprintable, note)), 240))
    if notes[PRINTED:]:
        print(f"{len(notes) - PRINTED} more notes are in report.html.")
    for site in {handin.sender.site for handin in handins} & ADVICE.keys():
        print(ADVICE[site])


def _worksheet_name(wanted: str, own_keys: Mapping[str, Key]) -> str:
    """The key's name, from that name, a worksheet's number or the path of a notebook."""
    if wanted in (*own_keys, *key_names()):
        return wanted
    ours = course.current().worksheets()
    numbered = [path for path in ours if wanted.zfill(2) in (path.stem[:2], path.stem)]
    try:
        [name] = read(parse([*numbered, Path(wanted)][0].read_bytes())).variants
    except (ValueError, OSError):
        raise SirkitError(
            f"There is no worksheet {wanted!r}. Give the name of a --key, the path of a notebook"
            f" with one worksheet, or a number: {', '.join(path.stem for path in ours)}."
        ) from None
    return name


def _ids_meant(item: str) -> set[str]:
    """The ids that one item of --skip stands for: 8 is also 8a, 8b and so on."""
    letters = string.ascii_lowercase if item[-1].isdigit() else ""
    return {item, *(item + letter for letter in letters)}


def _check_skipped(skip: Sequence[str], keys: set[Key]) -> None:
    """Refuse an id that no key has, since the question meant would stay in everybody's score."""
    numbered = sorted({f"ed{key.edition}:{id}" for key in keys for id in key.version()})
    plain = sorted({id for key in keys for id in key.version()})
    advice = f"There are {', '.join(plain)}."
    if len({key.edition for key in keys}) > 1:
        plain = []
        advice = (
            "The files are of several editions, in which one id means different questions."
            f" Give each edition's own, from {', '.join(numbered)}."
        )
    for item in skip:
        if keys and _ids_meant(item).isdisjoint(numbered + plain):
            raise SirkitError(f"There is no question {item!r} to skip. {advice}")


def _summary(handins: list[HandIn], answers: list[Answer]) -> str:
    """What the command prints first, and the report too."""
    flagged = sum(bool(handin.flags) for handin in handins)
    summary = f"Graded {len(handins)} files; {flagged} flagged."
    unmarked = Counter(answer.in_words for answer in answers if answer.unmarked)
    if unmarked:
        summary += (
            f" Answers in words to mark: {unmarked[True]}. Answers that the key left for you to"
            f" decide: {unmarked[False]}. Type points in words.xlsx, and grade again."
        )
    return summary
