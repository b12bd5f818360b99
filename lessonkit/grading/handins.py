"""Read each file that was handed in, and have it judged."""

import hashlib
import re
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from tqdm import tqdm

from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.saved import Saved, parse, read
from lessonkit.grading.name_matching import resembles, words_of
from lessonkit.grading.rerun import rerun
from lessonkit.grading.results import Result, Rules
from lessonkit.grading.senders import RECEIPT, Sender, word_for_participant
from lessonkit.grading.submissions import Submission, submissions
from lessonkit.tables.cell_text import squeezed

MAX_WORDING = 2000  # characters
_USER_IN_A_RECEIPT = re.compile(r"\W*Name: .*\((\S+)\)")


@dataclass(eq=False)
class HandIn(Result):
    """One file: its marks, who sent it, and the little else that is kept of it."""

    sender: Sender = Sender()
    checked_as: Sequence[str] = ()  # the team's names when the notebook last ran
    digest: str = ""  # of the file's content
    is_extra: bool = False  # such as a PDF that came with a notebook; it gets no feedback page
    times: Collection[float] = ()  # at which its checks were made
    wordings: dict[str, str] = field(default_factory=dict)  # of the questions, by id

    @property
    def who(self) -> tuple[str, str]:
        """The student's name and id, since two may have the same name."""
        return self.student, self.id

    @property
    def team_shown(self) -> str:
        """The team's names, unless the marking is anonymous."""
        return "" if self.anonymous else ", ".join(self.team)

    @property
    def file(self) -> str:
        """The path. Students put their names in it, so it is hidden in anonymous marking."""
        return f"{self.student} {self.sender.file_id}".strip() if self.anonymous else self.path


def read_all(paths: list[Path], ignored: list[Path], rules: Rules) -> list[HandIn]:
    """Judge every file in `paths` that is not `ignored`, in the order in which they are found."""
    senders = [item.sender for item in submissions(paths, ignored)]
    participant = word_for_participant(senders)
    handins = []
    receipts = []
    items = submissions(paths, ignored)
    for item in tqdm(items, "Grading", len(senders), unit=" files", file=sys.stdout):
        sender = item.sender
        if sender.name == participant:
            sender = replace(sender, anonymous=True)
        file_name = PurePosixPath(item.path).name
        handin = HandIn(item.path, sender.name or file_name, sender.id, sender=sender)
        handin.anonymous = sender.anonymous
        if sender.site == "Moodle":
            handin.anonymous |= rules.anonymous
            if sender.anonymous:
                handin.student += f" {sender.id}"
        if RECEIPT.fullmatch(file_name):
            _read_receipt(item, handin)
            receipts.append(handin)
        else:
            _read_notebook(item, handin, rules)
            handins.append(handin)
    for receipt in receipts:
        start = receipt.path.removesuffix(".txt") + "_"
        files = [handin for handin in handins if handin.path.startswith(start)]
        for handin in files:
            handin.student = receipt.student
        if not files:
            handins.append(receipt)
    return handins


def _read_notebook(item: Submission, handin: HandIn, rules: Rules) -> None:
    if handin.sender.late:
        handin.flag("late")
    try:
        content = item.read()
        notebook = parse(content)
        work = read(notebook)
    except ValueError as error:
        may_quote = error.__cause__ and not handin.anonymous  # it may have the file's name
        handin.not_graded(f"{error} ({error.__cause__})" if may_quote else str(error))
        return
    handin.digest = hashlib.sha256(content).hexdigest()
    handin.times = work.times
    is_wanted = rules.worksheet in (None, *work.variants)
    if rules.run and is_wanted and work.needs_running() - rules.skip:
        work = rerun(work, rules.key_files, rules.timeout)
    handin.checked_as = work.team
    handin.team = _whole_team(work)
    if handin.team and not handin.sender.name:
        handin.student = ", ".join(handin.team)
    handin.judge(work, rules)
    handin.wordings = _wordings(notebook["cells"])


def _whole_team(work: Saved) -> list[str]:
    """The names in the set-up cell, whether or not it was run, and any others that it ran with."""
    typed = next(reversed(work.typed_teams.values()), [])
    others = [name for name in work.team if words_of(name) not in map(words_of, typed)]
    return typed + [name for name in others if not resembles(name, typed)]


def _wordings(cells: list[dict]) -> dict[str, str]:
    """The key has only a title for each question. What was asked is in the notebook."""
    asked = {}
    for cell in cells:
        with suppress(KeyError, TypeError):
            text = "".join(cell["source"]) if cell["cell_type"] == "markdown" else ""
            for heading in QUESTION.finditer(text):
                wording = text[heading.end() :].partition("**Question ")[0]
                plain = re.sub(r"\*\*|\$", "", wording).lstrip(". ")
                asked[heading[1]] = squeezed(plain)[:MAX_WORDING]
    return asked


def _read_receipt(item: Submission, receipt: HandIn) -> None:
    """Blackboard's receipts are not submissions, but they spell out the user name."""
    receipt.not_graded("a receipt came with no file")
    with suppress(ValueError):
        user = _USER_IN_A_RECEIPT.match(item.read()[:300].decode("utf-8", "replace"))
        if user:
            receipt.student = user[1]
