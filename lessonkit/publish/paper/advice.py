"""Find what would trouble a class on paper, and only the author can mend."""

import ast
import re
from collections.abc import Iterator

from lessonkit.checking.key import Question
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.patterns import QUESTION
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import Part
from lessonkit.publish.paper.contents import SKETCH
from lessonkit.publish.paper.pagination import Page, blocks_on

_MENTION = re.compile(r"\b[Qq]uestions? (\d+)\b|\b(\d+[a-z])\b")


def needs_a_computer_unsaid(parts: list[Part]) -> Iterator[str]:
    """The questions for paper that build on one that needs a computer."""
    wordings = {id: part for part in parts for id, _ in _questions_in(part)}
    on_computer = {
        id for id, part in wordings.items() if "computer" in notebook_files.tags(part.cell)
    }
    made_by: dict[str, str] = {}  # a name in Python: the question whose cell last set it
    answered: set[str] = set()
    for part in parts:
        if part.cell.cell_type != "code":
            continue
        read, assigned = _names(part.cell.source)
        if part.question and part.question.id not in on_computer:
            id = part.question.id
            builds_on = {*part.question.uses, *(made_by.get(name) for name in read - assigned)}
            if id in wordings:
                builds_on |= {"".join(found) for found in _MENTION.findall(wordings[id].text)}
            for other in sorted(on_computer & answered & builds_on):
                yield (
                    f"Question {id} builds on {other}, which needs a computer."
                    " Give it the values that it needs, or tag it `computer` too."
                )
        if part.question:
            answered.add(part.question.id)
        made_by |= dict.fromkeys(assigned, part.question.id if part.question else "")


def given_away(pages: list[Page], parts: list[Part]) -> Iterator[str]:
    """The questions whose number is printed below them on the same page."""
    answers = {part.question.id: _telltale(part.question) for part in parts if part.question}
    for number, page in enumerate(pages, start=1):
        blocks = list(blocks_on(page))
        last_place = {id: place for place, block in enumerate(blocks) for id in block.asks}
        for id, place in last_place.items():
            below = " ".join(block.typst for block in blocks[place + 1 :])
            if answers.get(id) and re.search(rf"(?<![\d.]){re.escape(answers[id])}", below):
                yield (
                    f"Page {number} shows {answers[id]}, the answer to question {id}."
                    f" Tag the cell that shows it `spoils-{id}`."
                )


def stray_tags(parts: list[Part]) -> Iterator[str]:
    """The tags `spoils-ID` that hide nothing, since no such question comes before them."""
    asked: set[str] = set()
    for part in parts:
        tags = notebook_files.tags(part.cell)
        for tag in sorted(tags):
            if tag.startswith("spoils-") and tag.removeprefix("spoils-") not in asked:
                yield f"The tag `{tag}` names no question above its cell."
        asked.update(id for id, _ in _questions_in(part))
        if part.question:
            asked.add(part.question.id)
        if "sketch" in tags:
            asked.add(SKETCH)


def blank_pages(pages: list[Page]) -> Iterator[str]:
    """The pages that had to be left empty to keep a spoiler out of sight."""
    for number, page in enumerate(pages, start=1):
        if not page:
            yield (
                f"Page {number} is blank, so that a prediction does not face its spoiler."
                " Use the tag `spoils-ID` in place of `overleaf`, or tag the spoiler `reveal`."
            )


def _telltale(question: Question) -> str:
    """The answer as it would be printed, if it has too many digits to turn up by chance."""
    kind = question.kind
    if not isinstance(kind, Number) or kind.decimals is None:
        return ""
    text = f"{abs(float(kind.right)):.{max(kind.decimals, 0)}f}"
    digits = text.replace(".", "").strip("0")
    return text if len(digits) >= 3 else ""


def _questions_in(part: Part) -> list[tuple[str, str]]:
    return QUESTION.findall(part.text) if part.role == "question" else []


def _names(code: str) -> tuple[set[str], set[str]]:
    """The names that some code reads, and those that it sets."""
    try:
        tree = ast.parse(code)
    except SyntaxError:  # it has one of IPython's own lines
        return set(), set()
    read, assigned = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            read.add(node.id)
        elif isinstance(node, ast.Name):
            assigned.add(node.id)
        elif isinstance(node, ast.FunctionDef):
            assigned.add(node.name)
        elif isinstance(node, ast.arg):
            assigned.add(node.arg)
    return read, assigned
