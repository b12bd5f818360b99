"""The record that each check leaves in the notebook. docs/checking.md describes the format."""

import hashlib
from dataclasses import dataclass, field
from typing import Any, Literal

from lessonkit.checking.verdict import Status

MIME = "application/vnd.sirkit.record+json"
VERSION = 3
UNNUMBERED = 2  # the edition of a notebook whose set-up cell names none
MAX_NAMES = 20
MAX_NAME_LENGTH = 100

_TYPES: dict[str, Any] = {
    "worksheet": str,
    "question": str | None,
    "team": list,
    "variant": int,
    "answer": object,
    "earlier": dict,
    "cell": str,
    "key": str | None,
    "fingerprint": str,
    "edition": int,
    "questions": str,
    "status": str,
}
_MAY_BE_LEFT_OUT: dict[str, Any] = {"question": None, "answer": None, "earlier": {}, "cell": ""}
_STATUS_OF_SIGN = {"✓": "right", "→": "follows", "✗": "wrong"}


@dataclass(frozen=True)
class Record:
    """What was checked, by whom, and against what."""

    worksheet: str
    question: str | None  # None in the record that the set-up cell leaves
    team: list[str]
    variant: int
    answer: Any = None
    earlier: dict[str, Any] = field(default_factory=dict)  # the answers that this one builds on
    cell: str = ""  # the fingerprint of the cell's code when it was run
    key: str | None = ""  # the file of an instructor's key; "" for ours; None if not known
    fingerprint: str = ""  # of the key's right answer; "" if not known
    edition: int = UNNUMBERED  # of the worksheet, which says what `question` means
    questions: str = ""  # the ids of all the key's questions; "" if not known
    status: Status | Literal[""] = ""  # what the student was told; "" if not known

    def to_json(self) -> dict[str, Any]:
        return {"version": VERSION, **vars(self)}

    @classmethod
    def from_json(cls, data: Any, shown: str = "") -> "Record":
        """Raises ValueError, with the reason, if this is not a record that we can read.

        `shown` is the text of the note that the record was saved with.
        """
        if not isinstance(data, dict) or not isinstance(data.get("version"), int):
            raise ValueError("a saved check is damaged")
        if data["version"] > VERSION:
            raise ValueError("a check was saved by a newer sirkit: upgrade yours")
        if data["version"] < 2:
            data = _from_version_1(data, shown)
        if data["version"] < 3:  # it had no editions, and used the word for the fingerprint
            data = data | {"fingerprint": data.get("edition"), "edition": UNNUMBERED}
        data = _MAY_BE_LEFT_OUT | data
        for name, kind in _TYPES.items():
            if name not in data or not isinstance(data[name], kind):
                raise ValueError("a saved check is damaged")
        data["team"] = short_names(data["team"])
        return cls(**{name: data[name] for name in _TYPES})


def _from_version_1(data: dict[str, Any], shown: str) -> dict[str, Any]:
    """Version 1 said nothing of the key. Its verdict is the sign that the note starts with."""
    status = _STATUS_OF_SIGN.get(shown[:1], "")
    return data | {"key": None, "edition": "", "questions": "", "status": status}


def short_names(team: list[Any]) -> list[str]:
    """The names, cut to a size that fits in a table."""
    return [str(name)[:MAX_NAME_LENGTH] for name in team[:MAX_NAMES]]


def fingerprint(code: str) -> str:
    """Short, and the same for code that differs only in spacing."""
    packed = "".join(code.split()).encode("utf-8", "replace")
    return hashlib.sha256(packed).hexdigest()[:8]
