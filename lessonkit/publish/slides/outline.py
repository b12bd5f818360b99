"""Slides for a notebook that marks none: a few paragraphs, a picture or a question to a slide."""

import re
from typing import Any

from lessonkit.checking.patterns import QUESTION
from lessonkit.publish import notebook_files
from lessonkit.publish.slides import worked_answers
from lessonkit.publish.slides.markup import Box, Reuse, Slide
from lessonkit.publish.slides.material import FRAMES, HEADING, Material, is_prose, outputs, spoils

ROOM = 650  # characters of prose on one slide
PICTURE = 330  # the characters whose room a picture takes
EQUATIONS = re.compile(r"\$\$.+?\$\$", re.DOTALL)
_VALUE = re.compile(r"\$[^$=]{1,12} = [\d.]+\$")
_PARAGRAPH_BREAK = re.compile(r"\n\n(?=[A-Z]|\*\*|#|!\[)|\n(?=## )")  # a list keeps its lead-in


def outline(material: Material) -> list[Slide]:
    builder = _Outline(material)
    for index, cell in enumerate(material.cells):
        if notebook_files.tags(cell) & {"setup", "screen", "paper", "solution", "slide"}:
            continue
        if is_prose(cell):
            builder.add_prose(index, cell)
        elif index not in material.homework:
            builder.add_output(index, cell)
        builder.add_questions(index)
    return builder.slides


def _size(markdown: str) -> int:
    """Roughly how much of ROOM the text takes."""
    words = re.sub(r"\\[a-z]+|[${}]", "", markdown)
    breaks = 25 * markdown.count("\n")
    rows_of_equations = 50 * markdown.count(r"\\")
    return len(words) + breaks + rows_of_equations + PICTURE * markdown.count("![")


def _size_of_output(data: dict[str, Any]) -> int:
    if FRAMES in data:
        return ROOM
    if "image/png" in data:
        return PICTURE
    return 60 * len(data.get("text/plain", "").splitlines())


class _Outline:
    """The slides so far, and what a question might need from them."""

    def __init__(self, material: Material) -> None:
        self.material = material
        self.slides: list[Slide] = []
        self.title = material.title
        self.room = 0  # left on the last slide
        self.equations: list[str] = []
        self.values = ""  # the last sentences that gave values
        self.picture: Reuse | None = None  # the last in this section
        self.picture_is_live = False

    def add_prose(self, index: int, cell: Any) -> None:
        lead_in = QUESTION.split(cell.source)[0]
        kind = "spoiler" if spoils(cell) else "text"
        for paragraph in _PARAGRAPH_BREAK.split(lead_in.strip()):
            heading = HEADING.match(paragraph)
            if heading:
                self.title = heading[2]
                self.picture = None
                self.room = 0
                paragraph = paragraph[heading.end() :].strip()
            if not paragraph:
                continue
            size = _size(paragraph)
            if size > self.room:
                self._new_slide(index)
            self.slides[-1].boxes.append(Box(kind, items=[paragraph]))
            self.room -= size
            if kind == "text":
                self._remember(paragraph)

    def add_output(self, index: int, cell: Any) -> None:
        for number, data in enumerate(outputs(cell), start=1):
            reuse = Reuse(index, str(number))
            size = _size_of_output(data)
            if size > self.room:
                self._new_slide(index)
            self.slides[-1].boxes.append(Box("text", items=[reuse]))
            self.room -= size
            if "image/png" in data and not spoils(cell):
                self.picture = reuse
                self.picture_is_live = FRAMES in data

    def add_questions(self, index: int) -> None:
        for id, asked in self.material.asked.items():
            if index not in (asked.checked_at, asked.revealed_at):
                continue
            is_answered = asked.revealed_at in (None, index) and not asked.homework
            size = _size(asked.wording)
            if is_answered:
                size += _size(worked_answers.in_full(asked, self.material))
            if size > self.room or (self.picture and self.room < ROOM - 200):
                self._new_slide(index)
            if self.picture:
                self._ask_beside_the_picture(id, size, is_answered)
            else:
                if not asked.homework and size < ROOM:
                    self._recall_the_equations()
                self._ask(id, "above", "above" if is_answered else None)
            self.room = 0

    def _ask(self, id: str, place: str, place_of_answer: str | None) -> None:
        self.slides[-1].boxes.append(Box("question", place, id))
        if place_of_answer:
            self.slides[-1].boxes.append(Box("answer", place_of_answer, id, waits=True))

    def _ask_beside_the_picture(self, id: str, size: int, is_answered: bool) -> None:
        assert self.picture
        slide = self.slides[-1]
        slide.left_share = 62 if self.picture_is_live else 50
        slide.boxes.append(Box("text", "left", items=[self.picture]))
        place_of_answer = "right" if self.picture_is_live else "below"
        fits = size < (ROOM / 2 if self.picture_is_live else ROOM)
        self._ask(id, "right", place_of_answer if is_answered and fits else None)
        if is_answered and not fits:
            self._new_slide(slide.cell)
            self._ask(id, "above", "above")

    def _recall_the_equations(self) -> None:
        """The first and the latest, and the values, unless they are on the slide already."""
        boxes = self.slides[-1].boxes
        needs = [*self.equations[:1], *self.equations[-1:], self.values]
        for text in needs:
            shown = [str(item) for box in boxes for item in box.items]
            if text and not any(text in paragraph for paragraph in shown):
                boxes.append(Box("text", items=[text]))

    def _new_slide(self, index: int) -> None:
        opens = not self.slides and self.material.cells[index].source.startswith("# ")
        self.slides.append(Slide(self.title, index, level=1 if opens else 2))
        self.room = ROOM

    def _remember(self, paragraph: str) -> None:
        self.equations += EQUATIONS.findall(paragraph)
        sentences = re.split(r"(?<=\.)\s+", EQUATIONS.sub("", paragraph))
        with_values = " ".join(filter(_VALUE.search, sentences))
        if len(_VALUE.findall(with_values)) >= 3:
            self.values = with_values
