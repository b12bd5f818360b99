"""Who handed a file in, read from the name that the course site gave it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_BLACKBOARD = r".+_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}"
_MOODLE = "_assignsubmission_(file|onlinetext)"
_CANVAS_NAME = r"(?P<name>[^\s.]*?)(?P<late>_LATE|_late)?"
_CANVAS_FILE = r"((?P<file>[1-9]\d*)_.+|text\.html|link\.html)$"
_LONG_ID = r"[1-9]\d\d+"

RECEIPT = re.compile(rf"{_BLACKBOARD}\.txt")
# The first that fits wins, since the student's own file name may look like any of the others.
PATTERNS = [
    ("Moodle", rf"(?P<name>[^_]+)(_(?P<id>\d+))?{_MOODLE}"),  # the default group has no id
    ("Canvas", rf"(?P<late>LATE_)?(?P<anonymous>anon_[^\W_]+)_{_CANVAS_FILE}"),
    ("Brightspace", r"(?P<id>\d+)-\d+ - (?P<name>.+?) - "),
    ("Blackboard", rf"{_BLACKBOARD}[_.]"),
    # With two long ids first, so that the group "team_3" keeps its number.
    ("Canvas", rf"{_CANVAS_NAME}_(?P<id>{_LONG_ID})_(?P<file>{_LONG_ID})_.+"),
    ("Canvas", rf"{_CANVAS_NAME}_(?P<id>[1-9]\d*)_{_CANVAS_FILE}"),
    ("Moodle", rf"(?P<name>.+?)_(?P<id>\d+){_MOODLE}"),
]
_PARTICIPANT = re.compile(r"(.*[- ])?Participant")  # in front may be a group, and a dash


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
        sender = _sender(site, match.groupdict(default=""))
        if site != "Canvas" or _canvas_wrote(sender, is_folder, in_class_zip):
            return sender
    return Sender()


def _sender(site: str, found: dict[str, str]) -> Sender:
    code = found.get("anonymous", "")
    name = found.get("name", code)
    return Sender(
        site,
        name,
        id=found.get("id", code),
        file_id=found.get("file", ""),
        late=bool(found.get("late")),
        anonymous=bool(code or (site == "Moodle" and _PARTICIPANT.fullmatch(name))),
    )


def _canvas_wrote(sender: Sender, is_folder: bool, in_class_zip: bool) -> bool:
    """People put numbers between underscores too, as in euler_2026_10_14.ipynb."""
    has_a_short_file_id = 0 < len(sender.file_id) < 3
    is_likely = sender.name == sender.name.lower() and (in_class_zip or not has_a_short_file_id)
    return not is_folder and (sender.anonymous or is_likely)


def word_for_participant(senders: Sequence[Sender]) -> str | None:
    """In any language, Moodle hides a class by giving everybody the same name.

    >>> word_for_participant([Sender("Moodle", "Deelnemer", id) for id in "123"])
    'Deelnemer'
    """
    people = {(sender.name, sender.id) for sender in senders if sender.site == "Moodle"}
    names = {name for name, _ in people}
    if len(names) == 1 and len(people) > 2:
        return names.pop()
    return None
