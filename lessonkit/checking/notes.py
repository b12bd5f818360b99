"""Show a verdict, a hint or a reminder under a cell.

A note is Markdown, the one form in which JupyterLab, VS Code and Colab all typeset LaTeX. It
sets no colour but that of its edge, so it takes on a dark theme.
"""

import re
import sys
import time
import unicodedata
from collections.abc import Sequence
from typing import Any

from IPython.display import display

from lessonkit import kernel
from lessonkit.checking.record import MIME, Record
from lessonkit.checking.verdict import Status

VERDICTS: dict[Status, tuple[str, str]] = {
    "right": ("✓", "Right."),
    "follows": ("→", "This follows from your earlier answer."),
    "predicted": ("✎", "Prediction saved."),
    "wrong": ("✗", "Not yet."),
    "unreadable": ("?", "I cannot read this."),
    "unjudged": ("?", "I could not judge this."),
    "blank": ("○", "not answered yet."),
    "noted": ("✎", "Noted."),
}
COLOURS = {
    "right": "#009e73",
    "follows": "#e69f00",
    "wrong": "#d9381e",
    "unreadable": "#e69f00",
    "predicted": "#3d8fd1",
    "revealed": "#3d8fd1",
}
GREY = "#8a8a8a"

_CODE = re.compile("`([^`]+)`")
# Each of these could start emphasis, a link, a tag, a table or mathematics.
_MARKUP = re.compile(r"[\\$`*_\[\]<>&~|@]|:(?=//)|(?<=www)\.", re.IGNORECASE)
_STAND_INS = {"✓": "+", "✗": "x", "○": "o", "✎": "*", "→": "->", "−": "-", "′": "'"}
_STAND_INS |= {"≤": "<=", "≥": ">=", "≈": "~", "⌘": "Cmd+"}


def as_markdown(text: str) -> str:
    """Text made safe for one line of Markdown. `This` is set as code, and a $ stays a $."""
    pieces = []
    for place, piece in enumerate(_CODE.split(text)):
        safe = _MARKUP.sub(_by_number, piece)
        between_backticks = place % 2 == 1
        pieces.append(f"<code>{safe}</code>" if between_backticks else safe)
    return "<br>".join("".join(pieces).splitlines())


def _by_number(sign: re.Match[str]) -> str:
    entity = f"&#{ord(sign[0])};"
    if sign[0] in "$\\":  # MathJax reads the finished page, but never across a tag
        return f"<span>{entity}</span>"
    return entity


def is_note(output: Any) -> bool:
    """Whether an output of a saved cell is one of the checker's notes."""
    data = output.get("data", {})
    forms = ("text/markdown", "text/html")  # notebooks in record format 1 have HTML notes
    return any("sirkit-note" in "".join(data.get(form, "")) for form in forms)


def heading(id: str, status: Status) -> str:
    """The first words of a verdict."""
    sign, words = VERDICTS[status]
    return f"{sign} {id}: {words}"


def show(
    style: str,
    head: str,
    text: str,
    tex: str = "",
    record: Record | None = None,
    hints: Sequence[str] = (),
    html: str = "",
    display_id: str | None = None,
    update: bool = False,
) -> None:
    """A note with a coloured edge. The words carry the meaning without the colour.

    `html` goes under the words. With `update`, the note replaces the one with its `display_id`.
    """
    reading = f"I read this as {tex}." if tex else ""
    words = " ".join(part for part in (head, reading, text) if part)
    if style == "wrong" and hints and record:  # plain text has nothing to click
        words += f'\nFor a hint, run `ws.hint("{record.question}")`.'
    if not kernel.in_notebook():
        print(_printable(words))
        return
    bundle: dict[str, Any] = {
        "text/markdown": _markdown(style, head, text, tex, _folded(hints) + html),
        "text/plain": words,
    }
    metadata = {}
    if record:
        bundle[MIME] = record.to_json()
        # The time tells which of two checks came later, even across a restart. It stays out of
        # the record itself, which must be the same on every run.
        metadata[MIME] = {"time": time.time()}
    display(bundle, raw=True, metadata=metadata, display_id=display_id, update=update)


def _markdown(style: str, head: str, text: str, tex: str, html: str) -> str:
    edge = COLOURS.get(style, GREY)
    opening = (
        f'<div class="sirkit-note sirkit-{style}"'
        f' style="padding: 10px 12px 1px; line-height: 1.6; border-left: 5px solid {edge}">'
    )
    line = f"<b>{as_markdown(head)}</b>"
    if tex:
        one_line = " ".join(tex.replace("$", "").split())
        line += rf" I read this as $\displaystyle {{{one_line}}}$."
    line += f" {as_markdown(text)}"
    # Only after an empty line is the inside of a tag read as Markdown.
    return "\n\n".join([opening, line, html + "</div>"])


def _folded(hints: Sequence[str]) -> str:
    """Each hint holds the next, so that they open one at a time."""
    html = ""
    for number, hint in enumerate(hints, start=1):
        title = f"Hint {number} of {len(hints)}"
        html += '<details style="margin-bottom: 6px">'
        html += f'<summary style="cursor: pointer">{title}</summary>{as_markdown(hint)}'
    return html + "</details>" * len(hints)


def _printable(words: str) -> str:
    """The words, with a stand-in for each sign that the console does not have."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    letters = []
    for letter in words:
        if letter.encode(encoding, "ignore"):
            letters.append(letter)
        else:
            letters.append(_stand_in(letter))
    return "".join(letters)


def _stand_in(letter: str) -> str:
    if letter in _STAND_INS:
        return _STAND_INS[letter]
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        spelled = name.split()[-1]
        return spelled.capitalize() if letter.isupper() else spelled.lower()
    without_accents = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore")
    return without_accents.decode("ascii") or "?"
