"""What a code cell showed, in the one form that suits slides, paper and a web page."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from nbformat import NotebookNode

from lessonkit.checking.notes import is_note
from lessonkit.publish.markdown import fenced

FRAMES = "application/vnd.sirkit.frames+json"
_WIDGET = "application/vnd.jupyter.widget-view+json"
_DEFAULT_REPR = re.compile(r"\[?<[\w.]+ (object|at)\b.*>\]?")


@dataclass(frozen=True)
class Output:
    """Some Markdown or a picture. An explorer gives a still picture for each of its cases."""

    text: str  # the Markdown, or the picture's description in plain text
    image: str = ""  # the picture, as a data: address
    is_still: bool = False
    explorer: str = ""  # with the first still: HTML that works on a page with `explorer_assets`
    shapes: Sequence[str] = ()  # the same plot as SVG files of several shapes, for slides

    @property
    def markdown(self) -> str:
        """The text, or an <img> of the picture."""
        return f'<img {self.alt} src="{self.image}">' if self.image else self.text

    @property
    def alt(self) -> str:
        """The picture's description, as an attribute in HTML."""
        return f'alt="{escape(" ".join(self.text.split()))}"'


def read_outputs(cell: NotebookNode) -> list[Output]:
    """A cell's outputs, apart from the checker's notes and Python's warnings."""
    found = []
    for output in cell.get("outputs", ()):
        if output.get("name") == "stdout":
            found.append(Output(fenced(output.text.rstrip(), "")))
        elif "data" in output and not is_note(output):
            found.append(_picture(output.data) or Output(_markdown(output.data)))
    return [output for output in found if output.markdown]


def data_address(mime: str, content: str | bytes) -> str:
    """An image as a data: address. Text is taken as a notebook holds it: SVG, or base 64."""
    if isinstance(content, str):
        content = content.encode("utf-8") if "<" in content else base64.b64decode(content)
    return f"data:{mime};base64,{base64.b64encode(content).decode('ascii')}"


def _picture(data: NotebookNode) -> Output | None:
    for mime in ("image/svg+xml", "image/png", "image/jpeg"):
        if mime in data:
            return Output(
                _plain(data) or "A picture",
                data_address(mime, data[mime]),
                is_still="sirkit-still" in data.get("text/html", ""),
                explorer=data.get(FRAMES, {}).get("html", ""),
                shapes=data.get("application/json", ()),
            )
    return None


def _plain(data: NotebookNode) -> str:
    """The plain text, unless it is only such as <IPython.core.display.HTML object>."""
    text = data.get("text/plain", "").rstrip()
    return "" if _DEFAULT_REPR.fullmatch(text) else text


def _markdown(data: NotebookNode) -> str:
    html = data.get("text/html", "")
    if _WIDGET in data:
        return "*This widget works only in the notebook.*"
    if "text/markdown" in data:
        return data["text/markdown"]
    if "text/latex" in data:
        return _displayed(data["text/latex"])
    if "<table" in html or (html and not _plain(data)):
        without_style = re.sub(r"(?s)<(style|script)\b.*?</\1>", "", html)
        return f"<div>{' '.join(without_style.split())}</div>"  # a blank line would end the HTML
    return fenced(_plain(data), "")


def _displayed(latex: str) -> str:
    """LaTeX that is one formula becomes a displayed one. Text with formulas in it stays."""
    formula = latex.strip().strip("$").replace(r"\displaystyle", "")
    is_text = "$" in formula or not re.search(r"[$\\]", latex)
    return latex if is_text else f"$${formula}$$"
