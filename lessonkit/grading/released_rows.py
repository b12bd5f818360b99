"""Recognise the rows of a words.xlsx from sirkit 0.1, which had one row for each student.

The id of such a row is a hash of the student's name as 0.1 read it, mistakes included. So the
patterns here must stay as they are, whatever becomes of those in senders.py.
"""

import hashlib
import json
import re
from pathlib import PurePosixPath

from lessonkit.grading.results import Result

_SITES = [
    re.compile(r".+_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}[_.]"),
    re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_file"),
    re.compile(r"(?P<id>\d+)-\d+ - (?P<name>.+?) - "),
    re.compile(r"(?P<name>\D.*?)(_LATE|_late)?_(?P<id>\d+)_\d+_.*\.\w+$"),
]


def possible_ids(result: Result, question: tuple[str, str], answer: str) -> list[str]:
    """The ids that this student's row may have."""
    misread_path = result.path.encode("utf-8", "replace").decode("cp437")
    people = [
        (result.student, result.id),
        _student(result.path, result.team),
        _student(misread_path, result.team),
    ]
    ids = []
    for name, site_id in dict.fromkeys(people):
        what = json.dumps([question, name, site_id, answer.split()])
        ids.append("w" + hashlib.sha256(what.encode("ascii")).hexdigest()[:16])
    return ids


def _student(path: str, team: list[str]) -> tuple[str, str]:
    innermost_first = PurePosixPath(path).parts[::-1]
    for site in _SITES:
        for part in innermost_first:
            match = site.match(part)
            if match:
                return match["name"], match.groupdict().get("id", "")
    return ", ".join(team) or innermost_first[0], ""
