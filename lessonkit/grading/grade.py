"""Mark a class's notebooks: find them, judge each, and write the results."""

import re
import string
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from lessonkit import course
from lessonkit.checking.key import Key, key_names, load_key
from lessonkit.checking.saved import parse, read
from lessonkit.errors import SirkitError, listed
from lessonkit.grading import classmates, feedback, instructor_marks, report, table
from lessonkit.grading.filling import Filling, fill
from lessonkit.grading.gradebook import read_gradebook
from lessonkit.grading.handins import HandIn, Rules, read_all
from lessonkit.grading.words_sheet import Answer

OUTPUTS = ["grades.csv", "report.html", "words.xlsx", "gradebook.csv"]
LISTED = 10  # the report has the rest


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
) -> None:
    """The command `sirkit grade`, which docs/grading.md describes."""
    _check_options(out, gradebook, column)
    if run:
        from lessonkit.publish.notebook_files import (
            need,  # loads nbformat, which doubles the time to start
        )

        need("nbclient")
    book = read_gradebook(gradebook, column) if gradebook else None
    own_keys = {key.name: key for key in map(load_key, keys)}
    name = _worksheet_name(worksheet, own_keys) if worksheet else None
    skipped = _skipped(skip)
    left_out = set().union(*skipped.values())
    anonymous = book is not None and book.anonymous
    rules = Rules(own_keys, keys, name, left_out, run, timeout, anonymous)

    ignored = [out / file for file in OUTPUTS] + feedback.pages_in(out / "feedback")
    if gradebook:
        ignored.append(gradebook)
    handins = read_all(paths, ignored, rules)
    if not handins:
        raise SirkitError("There are no files there. Give notebooks, folders or zip files.")
    _check_skipped(skipped, handins)
    classmates.compare(handins)

    answers = instructor_marks.merge(handins, out / "words.xlsx")
    filling = fill(book, handins) if book else None
    out.mkdir(parents=True, exist_ok=True)
    table.write_table(handins, out / "grades.csv")
    report.write_page(handins, answers, filling, out / "report.html")
    feedback.write_pages(handins, filling, out / "feedback")
    if book:
        book.write(out / "gradebook.csv")

    flagged = sum(bool(handin.result.flags) for handin in handins)
    print(f"Graded {len(handins)} files; {flagged} flagged.", end=" ")
    print(f"See grades.csv, report.html and feedback in {out}.")
    _tell_what_is_to_mark(answers)
    if filling:
        _tell_about_gradebook(filling)
    elif (out / "gradebook.csv").exists():
        print("gradebook.csv has not been brought up to date: add --gradebook for that.")
    _tell_about_feedback(handins, filling)


def _check_options(out: Path, gradebook: Path | None, column: str | None) -> None:
    if column is not None and not gradebook:
        raise SirkitError("--column names a column of the gradebook. Add --gradebook FILE.")
    if gradebook and gradebook.resolve() in [(out / file).resolve() for file in OUTPUTS]:
        raise SirkitError(f"Grading would write over {gradebook}. Rename the file from the site.")


def _worksheet_name(wanted: str, own_keys: Mapping[str, Key]) -> str:
    """The key's name, from that name, a worksheet's number or the path of a notebook."""
    if wanted in own_keys or wanted in key_names():
        return wanted
    source = _notebook_for(wanted)
    try:
        [name] = read(parse(source.read_bytes())).variants
    except ValueError:
        raise SirkitError(f"{source} is not a notebook with one sirkit worksheet.") from None
    return name


def _notebook_for(wanted: str) -> Path:
    if Path(wanted).is_file():
        return Path(wanted)
    for path in course.current().worksheets():
        number = path.stem.partition("_")[0]
        if wanted.zfill(2) in (number, path.stem):
            return path
    ours = ", ".join(path.stem for path in course.current().worksheets())
    raise SirkitError(
        f"There is no worksheet {wanted!r}. Give the name of a --key, a path, or a number: {ours}."
    )


def _skipped(skip: Sequence[str]) -> dict[str, set[str]]:
    """The ids that each item stands for: 8 is also 8a, 8b and so on."""
    skipped = {}
    for item in re.findall(r"[^,\s]+", " ".join(skip)):
        skipped[item] = {item}
        if item.isdigit():
            skipped[item].update(item + letter for letter in string.ascii_lowercase)
    return skipped


def _check_skipped(skipped: Mapping[str, set[str]], handins: list[HandIn]) -> None:
    """A slip of the finger here would leave the homework in everybody's score."""
    keys = {name: key for handin in handins for name, key in handin.result.keys.items()}
    ids = dict.fromkeys(id for key in keys.values() for id in key.version())
    for item, meant in skipped.items():
        if ids and meant.isdisjoint(ids):
            raise SirkitError(f"There is no question {item!r} to skip. There are {listed(ids)}.")


def _tell_what_is_to_mark(answers: list[Answer]) -> None:
    unmarked = [answer for answer in answers if answer.is_unmarked]
    in_words = sum(answer.in_words for answer in unmarked)
    others = len(unmarked) - in_words
    if in_words:
        print(f"Answers in words to mark: {in_words}.", end=" ")
    if others:
        print(f"Answers that the key left for you to decide: {others}.", end=" ")
    if unmarked:
        print("Type points in words.xlsx, and grade again.")


def _tell_about_gradebook(filling: Filling) -> None:
    book = filling.book
    heading = book.rows[0][book.column]
    print(f"gradebook.csv: {len(filling.filled)} of {len(book.students)} filled in, in {heading}.")
    lines = list(filling.notes)
    lines += [f"Not matched: {name}: {why}." for name, why in filling.unmatched]
    by_reason = defaultdict(list)
    for name, why in filling.left:
        by_reason[why].append(name)
    for why, names in by_reason.items():
        who = "; ".join(names) if len(names) <= LISTED else f"{len(names)} students"
        lines.append(f"Not filled in: {who}: {why}.")
    for line in lines[:LISTED]:
        print(" ", "".join(letter for letter in line if letter.isprintable()))
    if lines[LISTED:]:
        print(f"  {len(lines) - LISTED} more are in report.html, under Gradebook.")


def _tell_about_feedback(handins: list[HandIn], filling: Filling | None) -> None:
    sites = {handin.sender.site for handin in handins}
    if "Canvas" in sites:
        print("Canvas gives a feedback page the name of the student's own file:", end=" ")
        print("tell the class to change its ending to .html.")
    if "Moodle" in sites and not filling:
        print("To get feedback pages that Moodle takes back,", end=" ")
        print("add --gradebook with its grading worksheet.")
