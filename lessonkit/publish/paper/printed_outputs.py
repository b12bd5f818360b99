"""What a cell showed, for paper: pictures, tables, mathematics and the team's numbers."""

import base64
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from PIL import Image

from lessonkit.formulas.names import name_tex
from lessonkit.publish import lesson
from lessonkit.publish.paper.blocks import Block, quoted

SCREEN_DPI = 100
WIDGET = "application/vnd.jupyter.widget-view+json"


def printed(data: Mapping[str, Any], folder: Path) -> Iterator[Block]:
    """One output, in the best form that it has for paper."""
    html = data.get("text/html", "")
    if WIDGET in data:
        return
    if "image/png" in data or "image/jpeg" in data:
        yield _picture(data, folder)
    elif "image/svg+xml" in data:
        name = save_image(data["image/svg+xml"].encode("utf-8"), folder)
        yield Block(f"#align(center, illustration({quoted(name)}, {quoted('A drawing')}))")
    elif "text/markdown" in data:
        yield Block(markdown=data["text/markdown"])
    elif "text/latex" in data:
        yield Block(markdown=_displayed(data["text/latex"]))
    elif "<table" in html or (html and "text/plain" in data and _is_a_bare_repr(data)):
        without_style = re.sub(r"<(style|script)\b.*?</\1>", "", html, flags=re.DOTALL)
        yield Block(markdown=f"<div>{' '.join(without_style.split())}</div>")
    elif not _is_a_bare_repr(data):
        yield Block(markdown=lesson.fenced(data.get("text/plain", "").rstrip(), ""))


def save_image(content: bytes, folder: Path) -> str:
    """Keep an image as SVG or PNG, and give its name. Raises OSError if it is no image."""
    number = len(list(folder.iterdir()))
    if b"<svg" in content[:2000]:
        (folder / f"{number}.svg").write_bytes(content)
        return f"{number}.svg"
    image = Image.open(io.BytesIO(content))
    if image.format in ("PNG", "JPEG"):
        name = f"{number}.{image.format.lower()}"
        (folder / name).write_bytes(content)
        return name
    image.convert("RGBA").save(folder / f"{number}.png")
    return f"{number}.png"


def embed_attachments(markdown: str, cell: Any) -> str:
    """Markdown in which each image that was pasted into the cell is written out in full."""
    attachments = cell.get("attachments", {})
    for name in sorted(attachments, key=len, reverse=True):
        for kind, content in attachments[name].items():
            if content.lstrip().startswith("<"):  # SVG may be kept as it is
                content = base64.b64encode(content.encode("utf-8")).decode("ascii")
            address = f"data:{kind};base64,{''.join(content.split())}"
            for spelling in (name, quote(name)):
                markdown = markdown.replace(f"attachment:{spelling}", address)
    return markdown


def team_numbers(numbers: Mapping[str, Any]) -> str:
    r"""The team's numbers as a line of Markdown.

    >>> print(team_numbers({"beta": 5e-05, "cases": [1, 2]}))
    **Your team's numbers:** ${\beta}$ = 0.00005; $\mathrm{cases}$ = 1, 2
    """
    entries = [f"${_name(name)}$ = {_value(value)}" for name, value in numbers.items()]
    return "**Your team's numbers:** " + "; ".join(entries)


def _name(name: str) -> str:
    return "R_0" if name == "R0" else name_tex(name)


def _value(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(_value(entry) for entry in value)
    if isinstance(value, float) and 1e-9 < abs(value) < 1e-4:
        return f"{value:.18f}".rstrip("0")
    return lesson.literal(str(value))


def _picture(data: Mapping[str, Any], folder: Path) -> Block:
    html = data.get("text/html", "")
    sharper = re.search(r'image/png;base64,([^"]+)', html)
    content = base64.b64decode(
        sharper[1] if sharper else data.get("image/png") or data["image/jpeg"]
    )
    stated = re.search(r'<img [^>]*width="(\d+)"', html)
    pixels = int(stated[1]) if stated else Image.open(io.BytesIO(content)).width
    name = quoted(save_image(content, folder))
    words = quoted(data.get("text/plain", ""))
    function = "still" if "sirkit-still" in html else "picture"
    return Block(f"#{function}({name}, {pixels / SCREEN_DPI:.2f}in, {words})")


def _displayed(latex: str) -> str:
    """LaTeX that is one formula becomes a displayed one. Text with formulas in it stays."""
    formula = latex.strip().strip("$")
    if "$" in formula or ("$" not in latex and "\\" not in latex):
        return latex
    formula = " ".join(formula.replace(r"\displaystyle", "").split())
    return f"$${formula}$$"


def _is_a_bare_repr(data: Mapping[str, Any]) -> bool:
    """Whether the plain text is only such as <IPython.core.display.HTML object>."""
    return bool(re.fullmatch(r"\[?<[\w.]+ (object|at)\b.*>\]?", data.get("text/plain", "")))
