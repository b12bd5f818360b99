"""Small pieces of Markdown, as a worksheet writes them."""

import re
from collections.abc import Iterable

from lessonkit.errors import listed

SKETCH = "sketch"  # stands for the cell tagged `sketch` wherever a question's id would
HEADING = re.compile(r"^(#{1,6}) +(.*\S)", re.MULTILINE)
OPTION = re.compile(r"^- \*\*([A-Z])\*\* (.*)", re.MULTILINE)
EQUATIONS = re.compile(r"\$\$.+?\$\$", re.DOTALL)


def headings(markdown: str) -> list[tuple[int, str]]:
    """The level and the text of each heading."""
    without_code = re.sub(r"(?s)```.*?```", "", markdown)
    return [(len(marks), text) for marks, text in HEADING.findall(without_code)]


def fenced(code: str, language: str = "python") -> str:
    """The code as a block of Markdown."""
    fence = "````"
    while fence in code:
        fence += "`"
    return f"{fence}{language}\n{code}\n{fence}" if code.strip() else ""


def folded(ids: Iterable[str], markdown: str = "") -> str:
    """The text under a fold, which says to answer these questions first."""
    first = listed("the sketch" if id == SKETCH else f"question {id}" for id in ids)
    summary = f"<summary>Answer {first} first. Then open this.</summary>"
    return f"<details>{summary}\n\n{markdown}\n\n</details>\n\n"


def literal(text: str) -> str:
    """Plain text as Markdown, in which S* is not the start of italics. `Code` stays code."""
    paragraphs = [" ".join(paragraph.split()) for paragraph in text.strip().split("\n\n")]
    pieces = "\n\n".join(paragraphs).split("`")
    pieces[::2] = [re.sub(r"[*_<$\[]", r"\\\g<0>", outside_code) for outside_code in pieces[::2]]
    return "`".join(pieces)
