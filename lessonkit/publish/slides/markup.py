"""Read the cells tagged `slide`: what each slide shows, where, and at which key press."""

import re
from dataclasses import dataclass, field
from typing import Literal

from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.record import fingerprint
from lessonkit.errors import SirkitError, suggest
from lessonkit.publish.lesson import Cell, Lesson, without_checks
from lessonkit.publish.markdown import EQUATIONS, HEADING, fenced, folded
from lessonkit.publish.outputs import Output

COMMANDS = "show code question answer spoiler pause end left right below".split()  # noqa: SIM905
PLACES = ["above", "left", "right", "below"]
_COMMAND = re.compile(r"@(?!key\b|remark\b)([A-Za-z]+)\s*(.*)")


@dataclass
class Box:
    """A stretch of a slide that appears all at once. "working" is more of an answer."""

    kind: Literal["text", "question", "answer", "working", "spoiler"]
    place: str = "above"
    id: str = ""  # of the question
    text: str = ""  # Markdown
    waits: bool = False  # for a key press


@dataclass
class Slide:
    title: str
    cell: Cell
    level: int = 2  # 1 makes a title slide
    left_share: int = 50  # per cent of the width
    boxes: list[Box] = field(default_factory=lambda: [Box("text")])


def is_hidden(cell: Cell, with_answers: bool) -> bool:
    """Whether a deck leaves out this cell and its outputs."""
    return cell.is_an_answer and (cell.homework or not with_answers)


def cover(cell: Cell, lesson: Lesson, with_answers: bool) -> str:
    """A fold to put before a spoiler. While it is shut, deck.css hides the rest of its box."""
    ids = lesson.spoiled_by(cell)
    return folded(ids) if ids and not with_answers else ""


def on_a_slide(output: Output) -> str:
    """An output as Markdown. An explorer or a plot is only named, so that a deck holds it once."""
    if output.explorer:
        return f'<div class="explorer" data-prevent-swipe data-name="{name_of(output)}"></div>'
    if output.shapes:
        return f'<img class="plot" data-name="{name_of(output)}" {output.alt}>'
    return output.markdown


def name_of(output: Output) -> str:
    """What a deck calls an explorer or a plot."""
    return fingerprint(output.explorer + output.image)


def marked_slides(lesson: Lesson, with_answers: bool) -> list[Slide]:
    """The slides that the notebook marks, in order. There may be none."""
    reader = _Reader(lesson, with_answers)
    slides = []
    for cell in lesson.cells:
        only_for_reuse = cell.tagged("name:") and not cell.text.lstrip().startswith("#")
        if "slide" in cell.tags and not only_for_reuse:
            slides += reader.slides_in(cell)
    return slides


class _Reader:
    def __init__(self, lesson: Lesson, with_answers: bool) -> None:
        self.lesson = lesson
        self.with_answers = with_answers
        self.named: dict[str, Cell] = {}
        for cell in lesson.cells:
            for name in cell.tagged("name:"):
                if self.named.setdefault(name, cell) is not cell:
                    raise SirkitError(f"Two cells of {lesson.source.name} are tagged name:{name}.")

    def slides_in(self, cell: Cell) -> list[Slide]:
        slides: list[Slide] = []
        in_code = False
        for line in cell.text.strip().splitlines():
            if line.startswith("```") and "`" not in line.lstrip("`"):
                in_code = not in_code
            heading = HEADING.match(line)
            if heading and len(heading[1]) <= 2 and not in_code:
                slides.append(Slide(heading[2], cell, level=len(heading[1])))
            elif not slides:
                raise SirkitError(
                    f"{self.lesson.source.name}: a cell tagged `slide` starts with `{line[:60]}`."
                    " Start it with `## A title`, or give it a tag `name:...` to reuse it."
                )
            elif in_code:
                slides[-1].boxes[-1].text += line + "\n"
            else:
                try:
                    self._read_line(line, slides[-1])
                except SirkitError as error:
                    raise self._error(slides[-1], f", line `{line}`: {error}") from None
        if in_code:  # the rest of the cell, answers and all, would be shown as code
            raise self._error(slides[-1], ": close the ```.")
        return slides

    def _error(self, slide: Slide, message: str) -> SirkitError:
        return SirkitError(f"{self.lesson.source.name}, slide `{slide.title}`{message}")

    def _read_line(self, line: str, slide: Slide) -> None:
        if command := _COMMAND.fullmatch(line.strip()):
            self._obey(command[1], command[2], slide)
        else:
            slide.boxes[-1].text += line + "\n"
        if re.search(r"@(key|remark)\b", line) and not slide.boxes[-1].id:
            raise SirkitError("@key and @remark have a meaning only in an answer.")

    def _obey(self, command: str, rest: str, slide: Slide) -> None:
        last = slide.boxes[-1]
        if command not in COMMANDS:
            known = ", @".join(COMMANDS)
            raise SirkitError(
                f"There is no @{command}.{suggest(command, COMMANDS)} There are: @{known}."
            )
        first, _, others = rest.partition(" ")
        if command in ("show", "code"):
            last.text += f"\n{self._reused(command, first, others.strip())}\n\n"
        elif command in ("question", "answer"):
            slide.boxes += self._question_or_answer(command, first, others, slide)
        elif rest and command != "left":
            raise SirkitError(f"@{command} stands alone on its line.")
        elif command in PLACES:
            if PLACES.index(command) != PLACES.index(last.place) + 1:
                raise SirkitError("Use @left, @right and @below in that order, once each.")
            if rest and not (rest.isdecimal() and 20 <= int(rest) <= 80):
                raise SirkitError("After @left goes its share of the width, from 20 to 80.")
            slide.left_share = int(rest or slide.left_share)
            slide.boxes.append(Box("text", command))
        elif command == "pause":  # an answer or a spoiler carries on, and so stays hidden
            kind = "working" if last.id else last.kind
            slide.boxes.append(Box(kind, last.place, last.id, waits=True))
        else:
            slide.boxes.append(Box("spoiler" if command == "spoiler" else "text", last.place))

    def _reused(self, command: str, name: str, part: str) -> str:
        """What `@show` or `@code` brings in from another cell."""
        if name not in self.named:
            raise SirkitError(f"No cell has the tag name:{name}.{suggest(name, self.named)}")
        cell = self.named[name]
        if cell.text:
            if command == "code" or part not in ("", "equations"):
                raise SirkitError(f"That cell is text: use @show {name} or @show {name} equations.")
            if "slide" in cell.tags and re.search(rf"(?m)^@({'|'.join(COMMANDS)})\b", cell.text):
                raise SirkitError("A cell to reuse holds text and @{values}, but no @commands.")
            lead_in = QUESTION.split(cell.text)[0].strip()
            shown = EQUATIONS.findall(cell.text) if part else [re.sub("^#+ .*", "", lead_in)]
        elif part and (command == "code" or not part.isdecimal()):
            raise SirkitError(
                f"That cell is code: use @code {name}, @show {name} or @show {name} 2."
            )
        elif command == "code":
            shown = [fenced(without_checks(cell.code))]
        else:
            outputs = cell.on_screen[int(part) - 1 : int(part)] if part else cell.on_screen
            shown = [on_a_slide(output) for output in outputs]
        if is_hidden(cell, self.with_answers):
            return ""
        if not any(shown):
            raise SirkitError("That cell has nothing to show.")
        return cover(cell, self.lesson, self.with_answers) + "\n\n".join(shown)

    def _question_or_answer(self, command: str, id: str, words: str, slide: Slide) -> list[Box]:
        asked = self.lesson.asked
        if id not in asked:
            raise SirkitError(f"The notebook checks no question {id!r}: {', '.join(asked)}.")
        place = slide.boxes[-1].place
        if command == "question":
            return [Box("question", place, id, words), Box("text", place)]
        reveal = asked[id].revealed_in
        if reveal and slide.cell.index < reveal.index:
            raise SirkitError(
                f"Question {id} is a prediction, so its answer waits for the experiment."
                f' Put @answer {id} in a slide cell below ws.reveal("{id}").'
            )
        answer = Box("answer", place, id, words + "\n", waits=True)
        if any(box.id == id for box in slide.boxes):
            return [answer]
        return [Box("question", place, id), answer]
