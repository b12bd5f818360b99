"""Find what would trouble a class on paper, and only the author can mend."""

import re
from collections.abc import Iterator

from lessonkit.checking.kinds.number import Number
from lessonkit.publish.lesson import Asked, Lesson
from lessonkit.publish.markdown import SKETCH
from lessonkit.publish.paper.blocks import Page

_MENTION = re.compile(r"(?<=[Qq]uestion )\d+\b|(?<=[Qq]uestions )\d+\b|\b\d+[a-z]\b")


def warnings(lesson: Lesson, pages: list[Page]) -> list[str]:
    """A sentence or two for each trouble, with its remedy."""
    return [*_needs_a_computer(lesson), *_stray_tags(lesson), *_on_the_pages(lesson, pages)]


def _needs_a_computer(lesson: Lesson) -> Iterator[str]:
    """The questions for paper that build on one that needs a computer."""
    on_computer = {id for id, asked in lesson.asked.items() if "computer" in asked.asked_in.tags}
    for id, asked in lesson.asked.items():
        builds_on = {*asked.question.uses, *_MENTION.findall(asked.asked_in.text)}
        if asked.checked_in.in_worked_key and id not in on_computer:
            for other in sorted(on_computer & builds_on):
                yield (
                    f"Question {id} builds on {other}, which needs a computer."
                    " Give it the values that it needs, or tag it `computer` too."
                )


def _stray_tags(lesson: Lesson) -> Iterator[str]:
    """The tags `spoils-ID` that hide nothing, since no such question comes before them."""
    asked: set[str] = set()
    for cell in lesson.cells:
        for id in cell.tagged("spoils-"):
            if id not in asked:
                yield f"The tag `spoils-{id}` names no question above its cell."
        asked.update(cell.asks, cell.checks, cell.tags & {SKETCH})


def _on_the_pages(lesson: Lesson, pages: list[Page]) -> Iterator[str]:
    """The blank pages, and the questions whose number is printed below them."""
    for number, page in enumerate(pages, start=1):
        if not page:
            yield (
                f"Page {number} is blank, so that a prediction does not face its spoiler."
                " Use the tag `spoils-ID` in place of `overleaf`, or tag the spoiler `reveal`."
            )
        last_place = {id: place for place, block in enumerate(page) for id in block.asks}
        for id, place in last_place.items():
            answer = _as_printed(lesson.asked.get(id))
            below = " ".join(block.typst for block in page[place + 1 :])
            if answer and re.search(rf"(?<![\d.]){re.escape(answer)}", below):
                yield (
                    f"Page {number} shows {answer}, the answer to question {id}."
                    f" Tag the cell that shows it `spoils-{id}`."
                )


def _as_printed(asked: Asked | None) -> str:
    """The answer, if it is a number with too many digits to turn up by chance."""
    kind = asked and asked.question.kind
    if not isinstance(kind, Number) or kind.decimals is None:
        return ""
    text = f"{abs(kind.size):.{max(kind.decimals, 0)}f}"
    return text if len(text.replace(".", "").strip("0")) >= 3 else ""
