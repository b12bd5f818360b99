"""Write a page for each submission, named so that the course site takes it back."""

import re
import unicodedata
from collections import Counter
from pathlib import Path

from lessonkit.grading.filling import Filling
from lessonkit.grading.handins import HandIn
from lessonkit.grading.templates import template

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
    pages = []
    for path in folder.glob("*.html"):
        with path.open("rb") as file:
            if file.read(len(SIGNATURE)) == SIGNATURE:
                pages.append(path)
    return pages


def write_pages(handins: list[HandIn], filling: Filling | None, folder: Path) -> None:
    """Replace the earlier pages, so that none is left with an old score."""
    folder.mkdir(exist_ok=True)
    for path in pages_in(folder):
        path.unlink()
    used: Counter[str] = Counter()
    for stem, handin in _addressed(handins, filling):
        page = template("feedback.html").render(
            handin=handin, result=handin.result, verdicts=VERDICTS
        )
        _free_path(folder, stem, used).write_text(page, encoding="utf-8", errors="replace")


def _free_path(folder: Path, stem: str, used: Counter[str]) -> Path:
    """Numbered if the name is taken. A Mac or Windows takes Ann and ann for the same file."""
    name = unicodedata.normalize("NFC", stem).casefold()
    while True:
        used[name] += 1
        number = f"-{used[name]}" if used[name] > 1 else ""
        path = folder / f"{stem}{number}.html"
        if not path.exists():
            return path


def _addressed(handins: list[HandIn], filling: Filling | None) -> list[tuple[str, HandIn]]:
    """The name of each page, without its ending, and whose work it shows."""
    if filling is None or filling.book.site != "Moodle":
        return [(_canvas_stem(handin) or _plain_stem(handin), handin) for handin in handins]
    # The id on a Moodle folder may be a group's, which Moodle would read back as a student's.
    # So a page only ever gets an id from the grading worksheet.
    pages = []
    for student, work in filling.work.items():
        stem = f"{_safe(student.name)}_{student.id}_assignsubmission_file_feedback"
        pages += [(stem, handin) for handin in work]
    delivered = {handin for _, handin in pages}
    for handin in handins:
        if handin not in delivered:
            pages.append((_plain_stem(handin), handin))
    return pages


def _canvas_stem(handin: HandIn) -> str:
    """Empty if the file is not from Canvas."""
    sender = handin.sender
    if sender.site != "Canvas" or not sender.file_id:
        return ""
    if sender.anonymous:
        return f"{sender.id}_{sender.file_id}_feedback"
    # Canvas takes the first two numbers between underscores for the student and the file.
    name = _safe(sender.name).replace(" ", "")
    if name.isdigit():
        name = f"group{name}"
    return f"{name}_{sender.id}_{sender.file_id}_feedback"


def _plain_stem(handin: HandIn) -> str:
    """With no underscore, so that no site finds an id in it."""
    return f"{_safe(handin.result.student)} feedback"


def _safe(name: str) -> str:
    allowed = _NOT_IN_A_FILE_NAME.sub(" ", name)
    short = allowed.encode("utf-8")[:MAX_NAME].decode("utf-8", "ignore")
    return short.strip() or "student"
