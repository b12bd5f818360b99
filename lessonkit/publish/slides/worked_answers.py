"""A question's answer as Markdown, from the key and the solutions."""

import re
from typing import Any

from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.kinds.words import Words
from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.slides import arithmetic
from lessonkit.publish.slides.material import Asked, Material

OPTION = re.compile(r"^- \*\*([A-Z])\*\* (.*)", re.MULTILINE)


def in_full(asked: Asked, material: Material) -> str:
    """The result, the key's remark and the working."""
    return f"{result(asked, material)} {remark(asked)}\n\n{_working(asked, material)}"


def result(asked: Asked, material: Material) -> str:
    kind = asked.question.kind
    if isinstance(kind, Words):
        return lesson.literal(kind.right)
    if isinstance(kind, Function):
        return f"\n\n{lesson.fenced(_code(asked, material))}\n\n"
    if isinstance(kind, Choice):
        options = dict(OPTION.findall(asked.wording))
        chosen = [f"**{letter}** {options.get(letter, '')}" for letter in kind.right.split()]
        return "; ".join(chosen).rstrip(". ") + "."
    if kind.one_line_per_entry:
        return f"$${kind.mark(_as_written(asked, material)).tex}$$"
    tex = kind.mark(_as_asked_for(kind, asked.given)).tex or kind.mark(asked.given).tex
    entries = tex.split(r",\quad ") if isinstance(kind, Row) else [tex]  # a row may then wrap
    text = ", ".join(rf"$\displaystyle {entry.strip()}$" for entry in entries)
    unit = getattr(kind, "unit", "")
    if unit and isinstance(unit, str):
        text += f" {lesson.literal(unit)}"
    return f"{text}."


def remark(asked: Asked) -> str:
    return lesson.literal(asked.question.remark)


def _as_asked_for(kind: Any, given: Any) -> Any:
    """Numbers to the decimals that the question asks for."""
    if not isinstance(kind, Number | Row) or kind.decimals is None:
        return given
    value = kind.mark(given).value
    if value is None:
        return given
    places = max(kind.decimals, 0)
    if isinstance(kind, Row):
        return [f"{entry:.{places}f}" for entry in value]
    return f"{value:.{places}f}"


def _as_written(asked: Asked, material: Material) -> Any:
    """Flows in the order of the code: a record may hold them from A to Z."""
    if not isinstance(asked.given, dict):
        return asked.given
    code = _code(asked, material)
    arrows = sorted(asked.given, key=lambda arrow: code.find(f'"{arrow}"'))
    return {arrow: asked.given[arrow] for arrow in arrows}


def _code(asked: Asked, material: Material) -> str:
    return lesson.bare(material.cells[asked.checked_at].source)


def _working(asked: Asked, material: Material) -> str:
    """The cell tagged `solution` under the check; failing that, the check's own arithmetic."""
    for cell in material.cells[asked.checked_at + 1 : asked.checked_at + 2]:
        tags = notebook_files.tags(cell)
        if cell.cell_type == "markdown" and "solution" in tags and "slide" not in tags:
            return str(cell.source)
    code = _code(asked, material)
    kind = asked.question.kind
    if kind.one_line_per_entry or isinstance(kind, Function | Words) or lesson.only_values(code):
        return ""
    tex = arithmetic.typeset(code)
    return f"$${tex}$$" if tex else lesson.fenced(code)
