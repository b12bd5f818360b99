"""Choose what a handout prints from each cell, and note what would spoil a question."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lessonkit.checking.key import Key, Question
from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.kinds.words import Words
from lessonkit.checking.patterns import QUESTION
from lessonkit.formulas.names import as_label
from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.edition import blanked
from lessonkit.publish.lesson import Part
from lessonkit.publish.paper.blocks import Block, quoted
from lessonkit.publish.paper.printed_outputs import embed_attachments, printed, team_numbers

SKETCH = "sketch"  # stands for the sketch wherever a question's id would
NOTES = {
    "computer": "*This one needs a computer.*",
    "explorer": "*Use the sliders on this worksheet's page of explorers, on the class site.*",
}
_REVEAL = re.compile(r"""^[^#\n]*\.reveal\(\s*["'](\w+)["']""", re.MULTILINE)
_READY = re.compile(r"\.ready\(([^)]*)\)")
_SHOWS_NUMBERS = re.compile(r"^(print\(|display\()?\w+\.numbers\)?\s*$", re.MULTILINE)
_EMPTY_TABLE_CELL = re.compile(r"\| *\|")
_OPTION = re.compile(r"^- \*\*[A-Z]\*\* ", re.MULTILINE)
_TITLE = re.compile(r"^# .*", re.MULTILINE)


class Contents:
    """`pieces` is what to print, in order. `predictions` are the ids of the predictions."""

    def __init__(
        self, parts: list[Part], key: Key, variant: int, answers: bool, folder: Path
    ) -> None:
        self.pieces: list[Block] = []
        self.predictions: set[str] = set()
        self._answers = answers
        self._folder = folder
        self._asked: dict[str, Part] = {}
        self._since_overleaf: list[str] = []
        self._ever_revealed = {id for part in parts for id in _REVEAL.findall(part.cell.source)}
        self._unrevealed: set[str] = set()
        self._unprinted_numbers = key.numbers(variant)
        self._same_for_all_teams = {question.id for question in key.questions}

        for part in parts:
            if self._is_shown(part):
                self._add(part)
            self._unrevealed -= set(_REVEAL.findall(part.cell.source))
        self._put_the_title_first(key.title)

    def _put_the_title_first(self, otherwise: str) -> None:
        """The title is the heading `# ...` in the first text, if there is one."""
        title = f"# {lesson.literal(otherwise)}"
        for place, piece in enumerate(self.pieces):
            found = _TITLE.search(piece.markdown.partition("```")[0])
            if found:
                title = found[0]
                self.pieces[place] = replace(piece, markdown=piece.markdown.replace(title, "", 1))
            if piece.markdown.strip():
                break
        self.pieces.insert(0, Block(markdown=title, style="title"))

    def _is_shown(self, part: Part) -> bool:
        tags = notebook_files.tags(part.cell)
        if part.role == "hidden" or "slide" in tags:
            return False
        if self._answers:
            table_to_fill_in = "paper" in tags and _EMPTY_TABLE_CELL.search(part.text)
            return not table_to_fill_in
        return not tags & {"reveal", "solution"}

    def _add(self, part: Part) -> None:
        tags = notebook_files.tags(part.cell)
        if "overleaf" in tags and not self._answers:
            self.pieces.append(Block(spoils=self._hidden_by_overleaf(), sticky=True, style="bare"))
        spoils = () if self._answers else self._spoiled_by(part)
        if part.question:
            made = self._answer(part, part.question)
        elif part.role == "code":
            made = self._code(part)
        else:
            made = self._text(part)
        movable = bool(spoils) and part.role in ("prose", "code")
        pieces = [replace(piece, spoils=spoils, movable=movable) for piece in made]
        if pieces and part.role == "code" and self.pieces and self.pieces[-1].markdown:
            self.pieces[-1] = replace(self.pieces[-1], introduces=True)
        self.pieces += pieces

    def _hidden_by_overleaf(self) -> tuple[str, ...]:
        """The predictions since the last such tag; if there are none, the last question."""
        asked, self._since_overleaf = self._since_overleaf, []
        predictions = [id for id in asked if id in self.predictions]
        return tuple(predictions or asked[-1:])

    def _spoiled_by(self, part: Part) -> tuple[str, ...]:
        tags = notebook_files.tags(part.cell)
        ids = {tag.removeprefix("spoils-") for tag in tags if tag.startswith("spoils-")}
        if part.role == "code" and "harmless" not in tags:
            ids |= self._unrevealed
            for arguments in _READY.findall(part.cell.source):
                ids |= set(re.findall(r"""["'](\w+)["']""", arguments))
        return tuple(id for id in self._asked if id in ids)

    def _ask(self, id: str, part: Part) -> None:
        self._asked[id] = part
        self._since_overleaf.append(id)

    def _text(self, part: Part) -> Iterator[Block]:
        tags = notebook_files.tags(part.cell)
        text = embed_attachments(part.text, part.cell)
        if part.role == "solution":
            yield Block(markdown=text, style="worked")
        elif part.role == "question":
            yield from self._questions(text, part)
        else:
            yield Block(markdown=text, introduces="sketch" in tags)
        if "sketch" in tags:
            self._ask(SKETCH, part)
            self.predictions.add(SKETCH)
            yield Block("#axes", asks=(SKETCH,))

    def _questions(self, text: str, part: Part) -> Iterator[Block]:
        """Any prose that leads up to the question, then the question."""
        found = list(QUESTION.finditer(text))
        start = text.rfind("\n", 0, found[0].start()) + 1
        lead_in, wording = text[:start], text[start:]
        ids = tuple(question[1] for question in found)
        for id in ids:
            self._ask(id, part)
        if re.search(r"\bPredict\b", wording):
            self.predictions.update(ids)
        for tag, note in NOTES.items():
            if tag in notebook_files.tags(part.cell):
                label = found[0][0]
                before, _, after = wording.partition(label)
                wording = f"{before}{label}. {note}{after.removeprefix('.')}"
        yield Block(markdown=lead_in)
        on_computer = "computer" in notebook_files.tags(part.cell)
        yield Block(
            markdown=wording, style="question", asks=ids, sticky=True, on_computer=on_computer
        )

    def _code(self, part: Part) -> Iterator[Block]:
        source = part.cell.source
        if "listing" in notebook_files.tags(part.cell):
            code = lesson.bare(source) if self._answers else _to_finish(source)
            yield Block(markdown=lesson.fenced(code))
        outputs = part.outputs
        if _SHOWS_NUMBERS.search(source):
            outputs = [data for data in outputs if set(data) != {"text/plain"}]
            yield from self._numbers()
        elif ".numbers" in source and outputs:
            self._unprinted_numbers = {}  # the cell shows them in its own way
        elif ".numbers" in source:
            yield from self._numbers()
        for data in outputs:
            yield from printed(data, self._folder)

    def _numbers(self) -> Iterator[Block]:
        if self._unprinted_numbers:
            yield Block(markdown=team_numbers(self._unprinted_numbers), sticky=True)
        self._unprinted_numbers = {}

    def _answer(self, part: Part, question: Question) -> Iterator[Block]:
        if question.prediction:
            self.predictions.add(question.id)
            if question.id in self._ever_revealed:
                self._unrevealed.add(question.id)
        if question.id not in self._same_for_all_teams:
            yield from self._numbers()
        if self._answers:
            yield Block(markdown=part.text, style="worked")
            return
        if question.id not in self._asked:
            self._ask(question.id, part)
            label = f"**Question {lesson.literal(question.id)}.** {lesson.literal(question.about)}"
            yield Block(markdown=label, style="question", asks=(question.id,), sticky=True)
        if isinstance(question.kind, Function) or "listing" in notebook_files.tags(part.cell):
            code = lesson.fenced(_to_finish(part.cell.source))
            yield Block(markdown=code, sticky=True)
        yield _room(question, options_listed=bool(_OPTION.search(self._asked[question.id].text)))


def _to_finish(source: str) -> str:
    """The student's code, with a line to write on in place of each blank."""
    worked = lesson.bare(source).splitlines()
    lines = []
    for line in lesson.bare(blanked(source)).splitlines():
        if "..." in line and line not in worked:
            lines += ["", line.replace("...", "_" * 24)]
        else:
            lines.append(line)
    return "\n".join(lines)


def _room(question: Question, options_listed: bool) -> Block:
    """Space for a student's working and answer."""
    kind = question.kind
    if isinstance(kind, Words):
        lines = min(int(1 + 2 * question.points), 14)
        return Block(f"#ruled({lines})", style="room")
    if isinstance(kind, Choice) and options_listed:
        return Block(style="bare")  # each option has a box to tick
    if isinstance(kind, Choice):
        return Block('#blanks(0mm, "Choice")', style="room")
    if isinstance(kind, Function):
        return Block("#block(height: 4mm)", style="room")
    if kind.one_line_per_entry:
        return Block("#block(height: 24mm)", style="room", stretches=True)
    labels = ["Answer"]
    if isinstance(kind, Row):
        labels = [f"{as_label(name)} =" for name in kind.right]
    millimetres = 8 + 7 * min(question.points, 3)
    arguments = ", ".join(quoted(label) for label in labels)
    return Block(f"#blanks({millimetres}mm, {arguments})", style="room", stretches=True)
