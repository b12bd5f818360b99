"""Who handed a file in, read from the name that the course site gave it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_BLACKBOARD = r".+_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}"
_MOODLE = "_assignsubmission_(file|onlinetext)"
_CANVAS_NAME = r"(?P<name>[^\s.]*?)(?P<late>_LATE|_late)?"
_CANVAS_FILE = r"((?P<file_id>[1-9]\d*)_.+|text\.html|link\.html)$"
_LONG_ID = r"[1-9]\d\d+"

RECEIPT = re.compile(rf"{_BLACKBOARD}\.txt")
# The first that fits wins, since the student's own file name may look like any of the others.
PATTERNS = [
    ("Moodle", rf"(?P<name>[^_]+)(_(?P<id>\d+))?{_MOODLE}"),  # the default group has no id
    ("Canvas", rf"(?P<late>LATE_)?(?P<name>(?P<id>anon_[^\W_]+))_{_CANVAS_FILE}"),
    ("Brightspace", r"(?P<id>\d+)-\d+ - (?P<name>.+?) - "),
    ("Blackboard", rf"{_BLACKBOARD}[_.]"),
    # With two long ids first, so that the group "team_3" keeps its number.
    ("Canvas", rf"{_CANVAS_NAME}_(?P<id>{_LONG_ID})_(?P<file_id>{_LONG_ID})_.+"),
    ("Canvas", rf"{_CANVAS_NAME}_(?P<id>[1-9]\d*)_{_CANVAS_FILE}"),
    ("Moodle", rf"(?P<name>.+?)_(?P<id>\d+){_MOODLE}"),
]
# A site, and a name that it gives in anonymous marking. Moodle may put a group in front.
_ANONYMOUS = r"Canvas anon_[^\W_]+|Moodle (.*[- ])?Participant"


@dataclass(frozen=True)
class Sender:
    """What a course site says about a file. Everything is empty if it came from no site."""

    site: str = ""
    name: str = ""
    id: str = ""
    file_id: str = ""  # only Canvas has one
    late: bool = False
    anonymous: bool = False


def sender_in(name: str, is_folder: bool = False, in_class_zip: bool = False) -> Sender:
    """The sender in the name of one file or folder.

    >>> sender_in("rossronald_LATE_123_4567_02_euler.ipynb").name
    'rossronald'
    >>> sender_in("team_3_02_euler.ipynb").site
    ''
    """
    for site, pattern in PATTERNS:
        match = re.match(pattern, name)
        if not match:
            continue
        parts = match.groupdict(default="")
        is_late = bool(parts.pop("late", ""))
        is_anonymous = bool(re.fullmatch(_ANONYMOUS, f"{site} {match['name']}"))
        sender = Sender(site, late=is_late, anonymous=is_anonymous, **parts)
        # People put numbers between underscores too, as in euler_2026_10_14.ipynb.
        id_fits = in_class_zip or not 0 < len(sender.file_id) < 3
        is_like_canvas = is_anonymous or (id_fits and sender.name == sender.name.lower())
        if site != "Canvas" or (is_like_canvas and not is_folder):
            return sender
    return Sender()


def people(senders: Iterable[Sender]) -> set[tuple[str, str]]:
    """The name and id of each person among them whom a site has named."""
    return {(sender.name, sender.id) for sender in senders if sender.site}


def word_for_participant(senders: Iterable[Sender]) -> str | None:
    """In any language, Moodle hides a class by giving everybody the same name.

    >>> word_for_participant([Sender("Moodle", "Deelnemer", id) for id in "123"])
    'Deelnemer'
    """
    names = [name for name, _ in people(sender for sender in senders if sender.site == "Moodle")]
    return names[0] if len(set(names)) == 1 and len(names) > 2 else None
