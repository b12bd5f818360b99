"""Choose what a handout prints from each cell, and note what would spoil a question."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.patterns import QUESTION
from lessonkit.errors import SirkitError
from lessonkit.formulas.names import as_label, name_tex
from lessonkit.publish import worked_answers
from lessonkit.publish.edition import blanked
from lessonkit.publish.lesson import Asked, Cell, Lesson, without_checks
from lessonkit.publish.markdown import OPTION, SKETCH, fenced, literal
from lessonkit.publish.paper.blocks import Block, quoted
from lessonkit.publish.running import as_text

_SHOWS_NUMBERS = re.compile(r"(?m)^(print\(|display\()?\w+\.numbers\)?\s*$")
_EMPTY_TABLE_CELL = re.compile(r"\| *\|")


class Contents:
    """`pieces` is what to print, in order, and `predictions` has the ids of the predictions."""

    def __init__(self, lesson: Lesson, answers: bool, url: str) -> None:
        self.lesson = lesson
        self.answers = answers
        self.pieces = [Block(markdown=f"# {lesson.title}", style="title")]
        self.predictions = {
            id for id, asked in lesson.asked.items() if asked.question.prediction or asked.axes()
        }
        printed = [asked for asked in lesson.asked.values() if asked.checked_in.in_worked_key]
        self.points = sum(asked.question.points for asked in printed)
        site = f"<{url}>" if url else "this worksheet's page of explorers, on the class site"
        self._notes = {
            "computer": "This one needs a computer",
            "explorer": f"Use the sliders on {site}",
        }
        self._asked: list[str] = []
        self._since_overleaf: list[str] = []
        self._unprinted_numbers = team_numbers(lesson)
        for cell in lesson.cells:
            to_fill_in = "paper" in cell.tags and _EMPTY_TABLE_CELL.search(cell.text)
            if (cell.in_worked_key and not to_fill_in) if answers else cell.in_handout:
                self._add(cell)

    def _add(self, cell: Cell) -> None:
        if "overleaf" in cell.tags and not self.answers:
            # It hides the predictions since the last such tag, or else the last question.
            asked, self._since_overleaf = self._since_overleaf, []
            hidden = [id for id in asked if id in self.predictions] or asked[-1:]
            self.pieces.append(Block(spoils=tuple(hidden), sticky=True, style="bare"))
        spoiled = [] if self.answers else self.lesson.spoiled_by(cell)
        spoils = tuple(id for id in self._asked if id in spoiled)
        if cell.checks:
            made = [block for id in cell.checks for block in self._answer(id, cell)]
        elif cell.text:
            made = list(self._text(cell))
        else:
            made = list(self._code(cell))
            if made:
                self.pieces[-1] = replace(self.pieces[-1], introduces=True)
        movable = bool(spoils) and not cell.checks and not cell.asks
        self.pieces += [replace(piece, spoils=spoils, movable=movable) for piece in made]

    def _ask(self, *ids: str) -> tuple[str, ...]:
        self._asked += ids
        self._since_overleaf += ids
        return ids

    def _text(self, cell: Cell) -> Iterator[Block]:
        text = re.sub(rf"(?m)^# +{re.escape(self.lesson.title)} *$", "", cell.text)
        if "solution" in cell.tags:
            yield Block(markdown=text, style="worked")
        elif first := QUESTION.search(text):
            start = text.rfind("\n", 0, first.start()) + 1
            yield Block(markdown=text[:start])
            notes = "".join(f" *{note}.*" for tag, note in self._notes.items() if tag in cell.tags)
            wording = text[first.end() :]
            if notes:
                wording = f".{notes}{wording.removeprefix('.')}"
            if re.search(r"\bPredict\b", wording):
                self.predictions.update(cell.asks)
            yield Block(
                markdown=text[start : first.end()] + wording,
                style="question",
                asks=self._ask(*cell.asks),
                sticky=True,
                on_computer="computer" in cell.tags,
            )
        else:
            yield Block(markdown=text, introduces=SKETCH in cell.tags)
        if SKETCH in cell.tags:
            self.predictions.add(SKETCH)
            yield Block("#axes", asks=self._ask(SKETCH))

    def _code(self, cell: Cell) -> Iterator[Block]:
        if "listing" in cell.tags:
            code = without_checks(cell.code) if self.answers else to_finish(cell.code)
            yield Block(markdown=fenced(code))
        outputs = cell.outputs
        if _SHOWS_NUMBERS.search(cell.code):
            outputs = [output for output in outputs if not output.text.startswith("```")]
            yield from self._numbers()
        elif ".numbers" in cell.code and outputs:
            self._unprinted_numbers = ""  # the cell shows them in its own way
        elif ".numbers" in cell.code:
            yield from self._numbers()
        for output in outputs:
            yield Block(picture=output) if output.image else Block(markdown=output.text)
        for asked in self.lesson.asked.values():
            if asked.revealed_in is cell and asked.axes() and not self.answers:
                yield Block(markdown=asked.axes(with_truth=True), style="centred")

    def _numbers(self) -> Iterator[Block]:
        if self._unprinted_numbers:
            yield Block(markdown=self._unprinted_numbers, sticky=True)
        self._unprinted_numbers = ""

    def _answer(self, id: str, cell: Cell) -> Iterator[Block]:
        if id not in self.lesson.asked:
            raise SirkitError(f"Question {id} has not been run. Build with --run.")
        asked = self.lesson.asked[id]
        if asked.per_team:
            yield from self._numbers()
        if self.answers:
            answer = f"**Answer {id}.** {worked_answers.in_full(asked)}"
            yield Block(markdown=answer, style="worked")
            return
        if id not in self._asked:
            label = f"**Question {literal(id)}.** {literal(asked.question.about)}"
            yield Block(markdown=label, style="question", asks=self._ask(id), sticky=True)
        if isinstance(asked.question.kind, Function) or "listing" in cell.tags:
            yield Block(markdown=fenced(to_finish(cell.code)), sticky=True)
        yield _room(asked)


def team_numbers(lesson: Lesson) -> str:
    """The numbers of the solutions' team as a line of Markdown, or "" if there are none."""
    entries = []
    for name, value in lesson.key.numbers(lesson.variant).items():
        values = value if isinstance(value, list | tuple) else [value]
        entries.append(f"${name_tex(name)}$ = {literal(', '.join(map(as_text, values)))}")
    return "**Your team's numbers:** " + "; ".join(entries) if entries else ""


def to_finish(code: str) -> str:
    """The student's code, with a line to write on in place of each blank."""
    worked = without_checks(code).splitlines()
    lines = []
    for line in without_checks(blanked(code)).splitlines():
        if "..." in line and line not in worked:
            line = "\n" + line.replace("...", "_" * 24)
        lines.append(line)
    return "\n".join(lines)


def _room(asked: Asked) -> Block:
    """Space for a student's working and answer."""
    question = asked.question
    kind = question.kind
    if axes := asked.axes():
        return Block(markdown=axes, style="centred")
    if question.in_words:
        return Block(f"#ruled({min(int(1 + 2 * question.points), 14)})", style="room")
    if isinstance(kind, Choice) and OPTION.search(asked.wording):
        return Block(style="bare")  # each option has a box to tick
    if isinstance(kind, Choice):
        return Block('#blanks(0mm, "Choice")', style="room")
    if isinstance(kind, Function):
        return Block("#block(height: 4mm)", style="room")
    if kind.one_line_per_entry:
        return Block("#block(height: 24mm)", style="room", stretches=True)
    labels = [f"{as_label(name)} =" for name in kind.right] if isinstance(kind, Row) else ["Answer"]
    millimetres = 8 + 7 * min(question.points, 3)
    arguments = ", ".join(map(quoted, labels))
    return Block(f"#blanks({millimetres}mm, {arguments})", style="room", stretches=True)
