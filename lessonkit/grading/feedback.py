"""Write a page for each submission, named so that the course site takes it back."""

import re
from pathlib import Path

from lessonkit.grading.gradebook import Gradebook
from lessonkit.grading.handins import HandIn
from lessonkit.grading.templates import write_html
from lessonkit.tables.cell_text import folded

SIGNATURE = b"<!-- sirkit feedback"  # how each of our pages begins
MAX_NAME = 120  # bytes
VERDICTS = {
    "right": "✓ Right",
    "follows": "✓ Follows",
    "predicted": "✓ Prediction made",
    "wrong": "✗ Not right",
    "unreadable": "✗ Could not be read",
    "blank": "No answer",
    "noted": "Marked by your instructor",
}
_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f\ud800-\udfff/\\:*?"<>|_.~\s]+')


def pages_in(folder: Path) -> list[Path]:
    """The pages that an earlier grading wrote. Anything else there is the instructor's."""
    return [path for path in folder.glob("*.html") if path.read_bytes().startswith(SIGNATURE)]


def write_pages(handins: list[HandIn], book: Gradebook | None, folder: Path) -> None:
    """Replace the earlier pages, so that none is left with an old score."""
    folder.mkdir(exist_ok=True)
    for path in pages_in(folder):
        path.unlink()
    taken = {folded(path.stem) for path in folder.glob("*.html")}  # to Windows, Ann is ann
    for stem, handin in _addressed(handins, book):
        if handin.is_extra:
            continue
        name = stem
        number = 1
        while folded(name) in taken:
            number += 1
            name = f"{stem}-{number}"
        taken.add(folded(name))
        write_html(folder / f"{name}.html", "feedback.html", handin=handin, verdicts=VERDICTS)


def _addressed(handins: list[HandIn], book: Gradebook | None) -> list[tuple[str, HandIn]]:
    """The name of each page, without its ending, and whose work it shows."""
    pages = []
    # The id on a Moodle folder may be a group's, which Moodle would read back as a student's.
    # So a page only ever gets an id from the grading worksheet.
    if book and book.site == "Moodle":
        for student in book.students:
            stem = f"{_safe(student.name)}_{student.id}_assignsubmission_file_feedback"
            pages += [(stem, handin) for handin in student.work]
    delivered = {handin for _, handin in pages}
    return pages + [(_stem(handin), handin) for handin in handins if handin not in delivered]


def _stem(handin: HandIn) -> str:
    """The name of a page that has no id from Moodle's grading worksheet."""
    sender = handin.sender
    if not sender.file_id:  # not from Canvas; with no underscore, no site finds an id in it
        return f"{_safe(handin.student)} feedback"
    if sender.anonymous:
        return f"{sender.id}_{sender.file_id}_feedback"
    # Canvas takes the first two numbers between underscores for the student and the file.
    name = _safe(sender.name).replace(" ", "")
    if name.isdigit():
        name = f"group{name}"
    return f"{name}_{sender.id}_{sender.file_id}_feedback"


def _safe(name: str) -> str:
    """The name as it can stand in a file's name on any system."""
    allowed = _NOT_IN_A_FILE_NAME.sub(" ", name)
    short = allowed.encode("utf-8")[:MAX_NAME].decode("utf-8", "ignore")
    return short.strip() or "student"
