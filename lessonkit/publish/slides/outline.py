"""Slides for a notebook that marks none: a few paragraphs, a picture or a question to a slide."""

import re

from lessonkit.checking.patterns import QUESTION
from lessonkit.publish import worked_answers
from lessonkit.publish.lesson import Asked, Cell, Lesson
from lessonkit.publish.markdown import EQUATIONS, HEADING
from lessonkit.publish.outputs import Output
from lessonkit.publish.slides.markup import Box, Slide, is_hidden, on_a_slide

ROOM = 650  # characters of prose on one slide
PICTURE = 330  # the characters whose room a picture takes
_VALUE = re.compile(r"\$[^$=]{1,12} = [\d.]+\$")
_PARAGRAPH_BREAK = re.compile(r"\n\n(?=[A-Z]|\*\*|#|!\[)|\n(?=## )")  # a list keeps its lead-in


def outline(lesson: Lesson, with_answers: bool) -> list[Slide]:
    """A guess at the slides, from the worksheet's text, outputs and questions in order."""
    builder = _Outline(lesson)
    for cell in lesson.cells:
        if not cell.in_worked_key or cell.tags & {"paper", "solution"}:
            continue
        if not is_hidden(cell, with_answers):
            builder.add_prose(cell)
            for output in [] if cell.homework else cell.on_screen:
                builder.add_output(output, cell)
        for asked in lesson.asked.values():
            if cell is asked.checked_in or cell is asked.revealed_in:
                builder.add_question(asked, cell)
    return builder.slides


def full_answer(asked: Asked, lesson: Lesson) -> str:
    """An answer whose working is the cell tagged `solution` under its check, if there is one."""
    below = lesson.cells[asked.checked_in.index + 1 :][:1]
    is_working = below and below[0].tags & {"solution", "slide"} == {"solution"}
    return worked_answers.in_full(asked, below[0].text if is_working else "")


def _size(markdown: str) -> int:
    """Roughly how much of ROOM the text takes."""
    words = re.sub(r"\\[a-z]+|[${}]|<.*?>", "", markdown)
    lines = len(re.findall(r"\n|<tr", markdown)) + 2 * markdown.count(r"\\")
    return len(words) + 25 * lines + PICTURE * len(re.findall(r"!\[|<img", markdown))


class _Outline:
    """The slides so far, and what a question might need from them."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.slides: list[Slide] = []
        self.title = lesson.title
        self.room = 0  # left on the last slide
        self.equations: list[str] = []
        self.values = ""  # the last sentences that gave values
        self.picture: Output | None = None  # the last in this section

    def add_prose(self, cell: Cell) -> None:
        for paragraph in _PARAGRAPH_BREAK.split(QUESTION.split(cell.text)[0].strip()):
            if heading := HEADING.match(paragraph):
                self.title = heading[2]
                self.picture = None
                self.room = 0
                paragraph = paragraph[heading.end() :].strip()
            if paragraph:
                self._make_room(_size(paragraph), cell)
                self._add(Box("text", text=paragraph))
            if not cell.is_an_answer:
                self._remember(paragraph)

    def add_output(self, output: Output, cell: Cell) -> None:
        least = 60 * output.text.count("\n") if output.text.startswith("```") else 0
        self._make_room(ROOM if output.explorer else max(_size(output.markdown), least), cell)
        self._add(Box("text", text=on_a_slide(output)))
        if output.image and not cell.is_an_answer:
            self.picture = output

    def add_question(self, asked: Asked, cell: Cell) -> None:
        """A prediction is asked twice, and answered only after its experiment."""
        id = asked.question.id
        is_answered = (asked.revealed_in or cell) is cell and not asked.homework
        size = _size(asked.wording)
        if is_answered:
            size += _size(full_answer(asked, self.lesson))
        self._make_room(max(size, ROOM - 200) if self.picture else size, cell)
        place = "above"
        if self.picture:
            is_live = bool(self.picture.explorer)
            self.slides[-1].left_share = 62 if is_live else 50
            self._add(Box("text", "left", text=on_a_slide(self.picture)))
            self._add(Box("question", "right", id))
            place = "right" if is_live else "below"
            if is_answered and size >= (ROOM / 2 if is_live else ROOM):
                self._new_slide(cell)
                place = "above"
        elif not asked.homework and size < ROOM:
            self._recall_the_equations()
        if place == "above":
            self._add(Box("question", place, id))
        if is_answered:
            self._add(Box("answer", place, id, waits=True))
        self.room = 0

    def _add(self, box: Box) -> None:
        self.slides[-1].boxes.append(box)

    def _make_room(self, size: int, cell: Cell) -> None:
        if size > self.room or not self.slides:
            self._new_slide(cell)
        self.room -= size

    def _new_slide(self, cell: Cell) -> None:
        opens = not self.slides and cell.text.startswith("# ")
        self.slides.append(Slide(self.title, cell, level=1 if opens else 2))
        self.room = ROOM

    def _recall_the_equations(self) -> None:
        """The first and the latest, and the values, unless they are on the slide already."""
        for text in [*self.equations[:1], *self.equations[-1:], self.values]:
            if not any(text in box.text for box in self.slides[-1].boxes):
                self._add(Box("text", text=text))

    def _remember(self, paragraph: str) -> None:
        self.equations += EQUATIONS.findall(paragraph)
        sentences = re.split(r"(?<=\.)\s+", EQUATIONS.sub("", paragraph))
        with_values = " ".join(filter(_VALUE.search, sentences))
        if len(_VALUE.findall(with_values)) >= 3:
            self.values = with_values
