"""The ids by which a row of the sheet `words` is found again: today's, and those of sirkit 0.1.

0.1 had one row for each student, and its id is a hash of the student's name as 0.1 read it,
mistakes included. So the patterns here must stay as they are, whatever becomes of senders.py.
"""

import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from lessonkit.checking.saved import Place
from lessonkit.grading.handins import HandIn

_SITES = [
    r".+_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}[_.]",
    r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_file",
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - ",
    r"(?P<name>\D.*?)(_LATE|_late)?_(?P<id>\d+)_\d+_.*\.\w+$",
]


def row_id(letter: str, what: object) -> str:
    """The id of the row that stands for `what`. It begins with "w" in 0.1, and "a" since."""
    return letter + hashlib.sha256(json.dumps(what).encode()).hexdigest()[:16]


def ids_in_0_1(handin: HandIn, question: Place) -> list[str]:
    """The ids that 0.1 may have given to this student's row."""
    misread_path = handin.path.encode("utf-8", "replace").decode("cp437")
    words = handin.marks[question].answer.split()
    return [
        row_id("w", [question, *_student(path, handin.checked_as), words])
        for path in (handin.path, misread_path)
    ]


def _student(path: str, team: Sequence[str]) -> tuple[str, str]:
    """The name and id that 0.1 gave to the sender of this file."""
    innermost_first = PurePosixPath(path).parts[::-1]
    for site in _SITES:
        for part in innermost_first:
            match = re.match(site, part)
            if match:
                return match["name"], match.groupdict().get("id", "")
    return ", ".join(team) or innermost_first[0], ""
