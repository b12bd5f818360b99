"""Small pieces of Markdown, as a worksheet writes them."""

import re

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


def literal(text: str) -> str:
    """Plain text as Markdown, in which S* is not the start of italics. `Code` stays code."""
    paragraphs = [" ".join(paragraph.split()) for paragraph in text.strip().split("\n\n")]
    pieces = "\n\n".join(paragraphs).split("`")
    pieces[::2] = [re.sub(r"[*_<$\[]", r"\\\g<0>", outside_code) for outside_code in pieces[::2]]
    return "`".join(pieces)
