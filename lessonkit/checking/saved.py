"""Read the checks out of a saved notebook, without running any of it."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from lessonkit.checking import cell_code
from lessonkit.checking.answers import has_blank
from lessonkit.checking.patterns import CHECK, QUESTION, SKETCH
from lessonkit.checking.record import MIME, Record, fingerprint
from lessonkit.checking.unseen import Unseen

Place = tuple[str, str]  # a worksheet and one of its questions
_RELEASED_CELL_ID = re.compile(r"w\d\d-\d+")


@dataclass
class Saved:
    """What a notebook holds."""

    code: list[str] = field(default_factory=list)
    team: list[str] = field(default_factory=list)
    typed_teams: dict[str, list[str]] = field(default_factory=dict)  # in each set-up cell
    variants: dict[str, int] = field(default_factory=dict)  # of each worksheet in the notebook
    key_files: dict[str, str] = field(default_factory=dict)  # likewise; "" for our own key
    editions: dict[str, int] = field(default_factory=dict)  # likewise
    records: list[Record] = field(default_factory=list)  # all of them, oldest first
    latest: dict[Place, Record] = field(default_factory=dict)  # those that count
    asked: set[str] = field(default_factory=set)  # questions with a heading
    with_a_check: set[str] = field(default_factory=set)  # questions with a `ws.check` anywhere
    unseen: dict[Unseen, set[str]] = field(default_factory=lambda: defaultdict(set))  # their ids
    typed: dict[str, list[str]] = field(default_factory=dict)  # the cells of each question
    solution_cells: int = 0
    times: set[float] = field(default_factory=set)  # at which the checks were made
    problems: list[str] = field(default_factory=list)  # any of which may hide an answer
    was_run: bool = False  # whether grading ran it again

    def needs_running(self) -> set[str]:
        """The questions whose code has an answer that no saved check has seen."""
        return self.unseen[Unseen.NOT_CHECKED] | self.unseen[Unseen.EDITED]

    def after_running(self, fresh: "Saved", problems: list[str]) -> "Saved":
        """This notebook, with the checks of a `fresh` run of its code, which had these problems."""
        fresh.latest = self.latest | fresh.latest
        fresh.times = self.times
        fresh.was_run = True
        fresh.problems = self.problems + problems
        fresh.asked = self.asked
        fresh.with_a_check = self.with_a_check
        fresh.typed = self.typed
        for sign in (Unseen.IN_PROSE, Unseen.IN_A_NEW_CELL, Unseen.CHECK_DELETED):
            fresh.unseen[sign] = self.unseen[sign]
        recovered = {id for _, id in fresh.latest}  # no run can draw a cleared sketch again
        fresh.unseen[Unseen.NOT_CHECKED] |= self.unseen[Unseen.NOT_CHECKED] - recovered
        return fresh


@dataclass(frozen=True)
class _Check:
    record: Record
    time: float | None
    run_count: int


def parse(content: bytes) -> dict[str, Any]:
    """The notebook's JSON. Raises ValueError, with the reason."""
    if not content.strip():
        raise ValueError("the file is empty")
    try:
        notebook = _as_json(content)
    except (ValueError, RecursionError):
        begun = content.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{")
        why = "the notebook is cut off or damaged" if begun else "it is not a notebook"
        raise ValueError(why) from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise ValueError("it is not a notebook")
    return notebook


def _as_json(content: bytes) -> Any:
    try:
        return json.loads(content, strict=False)
    except UnicodeDecodeError:  # saved again by an old Windows editor, or not text at all
        return json.loads(_mixed(content), strict=False)


def _mixed(content: bytes) -> str:
    """UTF-8 wherever that works, so that one stray byte does not garble every β."""
    text = content.decode("utf-8-sig", "surrogateescape")  # a stray byte n becomes 0xDC00 + n
    windows = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
    return text.translate(windows)


def _dig(data: Any, kind: Any, *keys: str) -> Any:
    """data[key][key]... if that exists and is of the right type, or else None."""
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, kind) else None


def _text(data: Any, *keys: str) -> str:
    """A notebook keeps text either whole or as a list of lines."""
    lines = _dig(data, str | list, *keys) or ""
    return lines if isinstance(lines, str) else "".join(map(str, lines))


def read(notebook: dict[str, Any]) -> Saved:
    """Everything that marking needs. The notebook may be damaged in any way."""
    saved = Saved()
    checks: list[_Check] = []
    filled: list[tuple[str, str]] = []  # each answer with no check under it, and its cell
    never_run_sketches = set()
    for cell in notebook["cells"]:
        source = _text(cell, "source")
        if _dig(cell, str, "cell_type") != "code":
            _read_prose(source, saved)
            continue
        here = _checks_under(cell, saved.problems)
        checks += here
        if not _dig(cell, int, "execution_count"):
            never_run_sketches.update(SKETCH.findall(source))
        for id in _read_code(source, [check.record for check in here], saved):
            filled.append((id, fingerprint(source)))

    _read_added_cells(notebook["cells"], saved)
    saved.times = {check.time for check in checks if check.time}
    records = _oldest_first(checks)
    editions = {record.worksheet: record.edition for record in records}
    for record in records:
        if record.edition == editions[record.worksheet]:
            add(record, saved)
        elif record.question and not has_blank(record.answer):  # its id meant another question
            saved.problems.append("some checks were made as another edition, and are left out")
    ran = {(record.question, record.cell) for record in saved.records}
    not_checked = {id for id, cell in filled if (id, cell) not in ran}
    # A sketch leaves no trace in the code, so it is missed only if other outputs are lost too.
    if not_checked - never_run_sketches:
        saved.unseen[Unseen.NOT_CHECKED] = not_checked
    checked = {record.question for record in saved.records if record.question}
    saved.unseen[Unseen.CHECK_DELETED] = saved.asked - saved.with_a_check - checked
    return saved


def add(record: Record, saved: Saved) -> None:
    """Take in a check that came after all those so far."""
    saved.records.append(record)
    saved.variants[record.worksheet] = record.variant
    saved.editions[record.worksheet] = record.edition
    if record.key is not None:
        saved.key_files[record.worksheet] = record.key
    if record.team:
        saved.team = record.team
    if record.question and not has_blank(record.answer):
        saved.latest[record.worksheet, record.question] = record


def _read_prose(text: str, saved: Saved) -> None:
    saved.asked.update(id for id, _ in QUESTION.findall(text))
    for id in cell_code.checks_in_prose(text):
        saved.with_a_check.add(id)
        saved.typed.setdefault(id, []).append(text)
        if not cell_code.has_a_blank(text) or cell_code.typed_beside_a_blank(text):
            saved.unseen[Unseen.IN_PROSE].add(id)


def _read_code(code: str, records: list[Record], saved: Saved) -> list[str]:
    """Take in a code cell. Returns the questions that it answers with no check saved under it."""
    saved.code.append(code)
    if cell_code.is_marked_as_solution(code):
        saved.solution_cells += 1
    for set_up in cell_code.set_ups(code):
        saved.variants.setdefault(set_up.worksheet, 0)
        saved.editions[set_up.worksheet] = set_up.edition
        saved.key_files[set_up.worksheet] = set_up.key
        saved.typed_teams[set_up.worksheet] = set_up.team
        saved.team = set_up.team or saved.team
    for record in records:
        if record.question and _was_edited(code, record):
            saved.unseen[Unseen.EDITED].add(record.question)

    ids = CHECK.findall(code)
    saved.with_a_check.update(ids)
    for id in {*ids, *(record.question for record in records if record.question)}:
        saved.typed.setdefault(id, []).append(code)
    if ids and cell_code.has_a_blank(code):
        if cell_code.typed_beside_a_blank(code):
            saved.unseen[Unseen.BESIDE_THE_BLANK].update(ids)
        return []
    checked = {record.question for record in records}
    return [id for id in ids if id not in checked]


def _was_edited(code: str, record: Record) -> bool:
    """Whether a cell has changed since its check, by more than gaining its comments."""
    if not code or record.cell in ("", fingerprint(code)):
        return False
    return record.cell != fingerprint(cell_code.without_comments(code))


def _read_added_cells(cells: list[Any], saved: Saved) -> None:
    """Find what a student typed in new cells, just above or below an answer cell."""
    near: list[str] = []  # the questions of the last answer cell, while it is still next to us
    added: list[str] = []  # since the last cell that was handed out
    for cell in cells:
        source = _text(cell, "source")
        if not _was_handed_out(cell):
            if cell_code.may_be_an_answer(source):
                added.append(source)
            continue
        here = CHECK.findall(source) if _dig(cell, str, "cell_type") == "code" else []
        _keep_added(added, near + here, saved)
        near = here
        added = []
    _keep_added(added, near, saved)


def _keep_added(added: list[str], ids: list[str], saved: Saved) -> None:
    if added:
        saved.unseen[Unseen.IN_A_NEW_CELL].update(ids)
        for id in ids:
            saved.typed[id] += added


def _was_handed_out(cell: Any) -> bool:
    """`sirkit build` locks its cells. Those in record format 1 are known by their ids."""
    is_locked = _dig(cell, bool, "metadata", "deletable") is False
    return is_locked or bool(_RELEASED_CELL_ID.fullmatch(_text(cell, "id")))


def _checks_under(cell: Any, problems: list[str]) -> list[_Check]:
    checks = []
    run_count = _dig(cell, int, "execution_count") or 0
    for output in _dig(cell, list, "outputs") or ():
        data = _dig(output, object, "data", MIME)
        if data is None:
            continue
        try:
            record = Record.from_json(data, shown=_text(output, "data", "text/plain"))
        except ValueError as error:
            problems.append(str(error))
            continue
        time = _dig(output, int | float, "metadata", MIME, "time")
        checks.append(_Check(record, time, run_count))
    return checks


def _oldest_first(checks: list[_Check]) -> list[Record]:
    """Run counts start again with each kernel, so they decide only when the times are lost."""
    if all(check.time for check in checks):
        checks = sorted(checks, key=lambda check: (check.time, check.run_count))
    else:
        checks = sorted(checks, key=lambda check: check.run_count)
    return [check.record for check in checks]
