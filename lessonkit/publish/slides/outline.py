"""Slides for a notebook that marks none: a few paragraphs, a picture or a question to a slide."""

import re

from lessonkit.checking.patterns import QUESTION
from lessonkit.publish import worked_answers
from lessonkit.publish.lesson import Asked, Cell, Lesson
from lessonkit.publish.markdown import EQUATIONS, HEADING
from lessonkit.publish.slides.markup import Box, Slide, cover, is_hidden, on_a_slide

ROOM = 650  # characters of prose on one slide
# The characters whose room is taken by a new line, a picture and an explorer.
_TAKES = {"\n": 50, "<tr": 50, r"\\": 50, "![": 330, "<img": 330, 'class="explorer"': ROOM}
_VALUE = re.compile(r"\$[^$=]{1,12} = [\d.]+\$")
_PARAGRAPH_BREAK = re.compile(r"\n\n(?=[A-Z]|\*\*|#|!\[)|\n(?=## )")  # a list keeps its lead-in


def outline(lesson: Lesson, with_answers: bool) -> list[Slide]:
    """A guess at the slides, from the worksheet's text, outputs and questions in order."""
    builder = _Outline(lesson)
    for cell in lesson.cells:
        if not cell.in_worked_key or cell.tags & {"paper", "solution"}:
            continue
        if not is_hidden(cell, with_answers):
            fold = cover(cell, lesson, with_answers)
            builder.add_prose(cell, fold)
            for output in [] if cell.homework else cell.on_screen:
                shown = fold + on_a_slide(output)
                builder.add_where_it_fits(shown, cell)
                if output.image and not cell.is_an_answer:
                    builder.picture = shown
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
    return len(words) + sum(size * markdown.count(mark) for mark, size in _TAKES.items())


class _Outline:
    """The slides so far, and what a question might need from them."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.slides: list[Slide] = []
        self.title = lesson.title
        self.room = 0  # left on the last slide
        self.equations: list[str] = []
        self.values = ""  # the last paragraph that gave values
        self.picture = ""  # the last in this section

    def add_prose(self, cell: Cell, fold: str) -> None:
        for paragraph in _PARAGRAPH_BREAK.split(QUESTION.split(cell.text)[0].strip()):
            if heading := HEADING.match(paragraph):
                self.title = heading[2]
                self.picture = ""
                self.room = 0
                paragraph = paragraph[heading.end() :].strip()
            if paragraph:
                self.add_where_it_fits(fold + paragraph, cell)
            if not cell.is_an_answer:
                self.equations += EQUATIONS.findall(paragraph)
                if len(_VALUE.findall(paragraph)) >= 3:
                    self.values = EQUATIONS.sub("", paragraph)

    def add_question(self, asked: Asked, cell: Cell) -> None:
        """A prediction is asked twice, and answered only after its experiment."""
        id = asked.question.id
        is_answered = (asked.revealed_in or cell) is cell and not asked.homework
        answer = full_answer(asked, self.lesson) if is_answered else ""
        self._new_slide(cell)
        place = "above"
        if self.picture and _size(asked.wording + answer) < ROOM:
            self.slides[-1].left_share = 60
            self._add(self.picture, "left")
            place = "right"
        elif not asked.homework:
            for text in dict.fromkeys([*self.equations[:1], *self.equations[-1:], self.values]):
                self._add(text)
        self.slides[-1].boxes.append(Box("question", place, id))
        if is_answered:
            self.slides[-1].boxes.append(Box("answer", place, id, waits=True))
        self.room = 0

    def _add(self, text: str, place: str = "above") -> None:
        self.slides[-1].boxes.append(Box("text", place, text=text))

    def add_where_it_fits(self, markdown: str, cell: Cell) -> None:
        size = _size(markdown)
        if size > self.room:
            self._new_slide(cell)
        self.room -= size
        self._add(markdown)

    def _new_slide(self, cell: Cell) -> None:
        opens = not self.slides and cell.text.startswith("# ")
        self.slides.append(Slide(self.title, cell, level=1 if opens else 2))
        self.room = ROOM
