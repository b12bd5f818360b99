"""Read each file that was handed in, and have it judged."""

import hashlib
import re
import sys
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from tqdm import tqdm

from lessonkit.checking.key import Key
from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.saved import Place, Saved, parse, read
from lessonkit.grading.results import Result
from lessonkit.grading.senders import RECEIPT, Sender, word_for_participant
from lessonkit.grading.submissions import Submission, submissions

MAX_WORDING = 2000  # characters
_USER_IN_A_RECEIPT = re.compile(r"\W*Name: .*\((\S+)\)")


@dataclass(frozen=True)
class Rules:
    """How the instructor wants each notebook judged."""

    own_keys: Mapping[str, Key]
    key_files: Sequence[Path]
    worksheet: str | None
    skip: Collection[str]
    run: bool
    timeout: int
    anonymous: bool  # whether the gradebook hides the students' names


@dataclass(eq=False)
class HandIn:
    """One file: who sent it, its marks, and the little else that is kept of it."""

    sender: Sender
    result: Result
    digest: str = ""  # of the file's content
    times: set[float] = field(default_factory=set)  # at which its checks were made
    wordings: dict[Place, str] = field(default_factory=dict)  # of what a person must mark

    @property
    def who(self) -> tuple[str, str]:
        """Two students may have the same name."""
        return self.result.student, self.result.id

    @property
    def file(self) -> str:
        """The path. Students put their names in it, so it is hidden in anonymous marking."""
        if self.result.anonymous:
            return f"{self.result.student} {self.sender.file_id}".strip()
        return self.result.path

    @property
    def undecided(self) -> list[str]:
        """The questions that have no points yet."""
        return [id for (_, id), mark in self.result.marks.items() if mark.points is None]


def read_all(paths: list[Path], ignored: list[Path], rules: Rules) -> list[HandIn]:
    """Judge every file, in the order in which they are found."""
    senders = [item.sender for item in submissions(paths, ignored)]
    participant = word_for_participant(senders)
    handins = []
    receipts = []
    items = submissions(paths, ignored)
    for item in tqdm(items, "Grading", len(senders), unit=" files", file=sys.stdout):
        if item.sender.name == participant:
            item = replace(item, sender=replace(item.sender, anonymous=True))
        if RECEIPT.fullmatch(PurePosixPath(item.path).name):
            receipts.append(_receipt(item))
        else:
            handins.append(_judged(item, rules))
    return handins + _apply_receipts(receipts, handins)


def _judged(item: Submission, rules: Rules) -> HandIn:
    sender = item.sender
    anonymous = sender.anonymous or (rules.anonymous and sender.site == "Moodle")
    result = Result(item.path, _name_of(item), sender.id, anonymous=anonymous)
    handin = HandIn(sender, result)
    if sender.late:
        result.flags.append("late")
    try:
        content = item.read()
        notebook = parse(content)
        work = read(notebook)
    except ValueError as error:
        why = str(error)
        if anonymous:
            why = why.partition(" (")[0]  # the details may quote the file's name
        result.flags.append(f"not graded: {why}")
        return handin
    handin.digest = hashlib.sha256(content).hexdigest()
    handin.times = work.times
    is_wanted = rules.worksheet is None or rules.worksheet in work.variants
    if rules.run and is_wanted and work.needs_running() - set(rules.skip):
        work = _run_again(work, rules)
    result.team = work.team
    if work.team and not sender.name:
        result.student = ", ".join(work.team)
    result.judge(work, rules.own_keys, rules.skip, rules.worksheet)
    handin.wordings = _wordings(notebook, result)
    return handin


def _run_again(work: Saved, rules: Rules) -> Saved:
    """A run that fails is one student's flag, and not the end of grading."""
    from lessonkit.grading.rerun import rerun  # loads nbformat, which doubles the time to start

    try:
        return rerun(work, rules.key_files, rules.timeout)
    except (RuntimeError, TimeoutError):  # the kernel did not start in time, as after a pause
        work.problems.append("it could not be run, so grade it again")
        return work


def _name_of(item: Submission) -> str:
    sender = item.sender
    if sender.anonymous and sender.site == "Moodle":
        return f"{sender.name} {sender.id}"
    return sender.name or PurePosixPath(item.path).name


def _wordings(notebook: dict[str, Any], result: Result) -> dict[Place, str]:
    """The key has only a title for each question. What was asked is in the notebook."""
    to_mark = {place[1]: place for place, mark in result.marks.items() if mark.points is None}
    wordings = {}
    for cell in notebook["cells"]:
        text = ""
        with suppress(KeyError, TypeError):
            if cell["cell_type"] == "markdown":
                text = "".join(cell["source"])
        for heading in QUESTION.finditer(text):
            id = heading[1]
            if id in to_mark:
                wording = text[heading.end() :].partition("**Question ")[0]
                plain = re.sub(r"\*\*|\$", "", wording).lstrip(". ")
                wordings[to_mark[id]] = " ".join(plain.split())[:MAX_WORDING]
    return wordings


def _receipt(item: Submission) -> HandIn:
    """Blackboard's receipts are not submissions, but they spell out the user name."""
    name = _name_of(item)
    with suppress(ValueError):
        user = _USER_IN_A_RECEIPT.match(item.read()[:300].decode("utf-8", "replace"))
        if user:
            name = user[1]
    flags = ["not graded: a receipt came with no file"]
    return HandIn(item.sender, Result(item.path, name, "", flags=flags))


def _apply_receipts(receipts: list[HandIn], handins: list[HandIn]) -> list[HandIn]:
    """Name each file after its receipt. Returns the receipts that came with no file."""
    by_start = {receipt.result.path.removesuffix(".txt"): receipt for receipt in receipts}
    used = set()
    for handin in handins:
        path = handin.result.path
        for underscore in re.finditer("_", path):
            receipt = by_start.get(path[: underscore.start()])
            if receipt:
                handin.result.student = receipt.result.student
                used.add(receipt)
    return [receipt for receipt in receipts if receipt not in used]
