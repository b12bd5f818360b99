"""A question's answer as Markdown, from the key and the solutions."""

import ast

from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.kinds.words import Words
from lessonkit.formulas import reading
from lessonkit.formulas.names import name_tex
from lessonkit.formulas.showing import aligned
from lessonkit.publish.lesson import Asked, without_checks
from lessonkit.publish.markdown import OPTION, fenced, literal

_SIGNS = ast.Add | ast.Sub | ast.Mult | ast.Div | ast.Pow | ast.USub
_ARITHMETIC = ast.BinOp | ast.UnaryOp | ast.Constant | ast.Name | ast.Load | _SIGNS


def in_full(asked: Asked, working: str = "") -> str:
    """The result, the key's remark, and the `working` or else that in the check's own code."""
    kind = asked.question.kind
    if not (working or kind.one_line_per_entry or isinstance(kind, Function | Words | Sketch)):
        working = as_working(without_checks(asked.checked_in.code))
    return f"{result(asked)} {literal(asked.question.remark)}\n\n{working}"


def result(asked: Asked) -> str:
    """The answer alone, rounded as the question asks, with its unit and a full stop."""
    kind = asked.question.kind
    given = asked.record.answer
    code = without_checks(asked.checked_in.code)
    if curves := asked.axes(with_truth=True):
        return curves
    if isinstance(kind, Words):
        return literal(kind.right)
    if isinstance(kind, Function):
        return f"\n\n{fenced(code)}\n\n"
    if isinstance(kind, Choice):
        options = dict(OPTION.findall(asked.wording))
        chosen = [f"**{letter}** {options.get(letter, '')}" for letter in kind.right.split()]
        return "; ".join(chosen).rstrip(". ") + "."
    if kind.one_line_per_entry:
        if isinstance(given, dict):  # saving may have put its entries in order from A to Z
            given = dict(sorted(given.items(), key=lambda entry: code.find(f'"{entry[0]}"')))
        return f"\n\n$${kind.mark(given).tex}$$\n\n"
    verdict = kind.mark(given)
    tex = verdict.tex
    if isinstance(kind, Number | Row) and kind.decimals is not None and verdict.value is not None:
        values = verdict.value if isinstance(kind, Row) else [verdict.value]
        tex = kind.mark([f"{value:.{max(kind.decimals, 0)}f}" for value in values]).tex or tex
    entries = tex.split(r",\quad ") if isinstance(kind, Row) else [tex]  # a row may then wrap
    text = ", ".join(rf"$\displaystyle {entry.strip()}$" for entry in entries)
    unit = getattr(kind, "unit", "")
    return f"{text} {literal(unit)}." if unit and isinstance(unit, str) else f"{text}."


def as_working(code: str) -> str:
    """Equations if the code is plain arithmetic, and nothing if it only names plain values."""
    try:
        lines = ast.parse(code).body
        if all(map(_is_a_plain_value, lines)):
            return ""
        return f"$${aligned([_equation(line) for line in lines])}$$"
    except (SyntaxError, ValueError):
        return fenced(code)


def _is_a_plain_value(line: ast.stmt) -> bool:
    try:
        ast.literal_eval(getattr(line, "value", line))
    except ValueError:
        return False
    return True


def _equation(line: ast.stmt) -> str:
    """Raises ValueError unless the line gives a name to arithmetic on numbers and symbols."""
    match line:
        case ast.Assign(targets=[ast.Name(name)], value=value):
            nodes = list(ast.walk(value))
            text = ast.unparse(value)
            if "'" not in text and all(isinstance(node, _ARITHMETIC) for node in nodes):
                names = [node.id for node in nodes if isinstance(node, ast.Name)]
                tex = reading.read(text, names).tex
                if r"\mathrm" not in tex:  # words that are multiplied would run together
                    return f"{name_tex(name)} &= {tex}"
    raise ValueError("not arithmetic")
