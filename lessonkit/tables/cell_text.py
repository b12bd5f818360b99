"""The words in a file: matching them however they were typed, and showing them in messages."""

import re
import unicodedata
from collections.abc import Iterable

from lessonkit.errors import SirkitError, suggest

TOTAL = re.compile(r"(grand |sub)?(total[es]?|sum|summe|gesamt|insgesamt|totaal)\b")
RESAVE = "Open it in a spreadsheet and save it as CSV or xlsx."


def squeezed(cell: object) -> str:
    """The text with single spaces, and none at its ends."""
    return " ".join(str(cell).split())


def folded(cell: object) -> str:
    """The text without differences of case, spacing or Unicode form."""
    text = unicodedata.normalize("NFKC", str(cell))
    return squeezed(text.casefold().replace("_", " "))


def quoted(choices: Iterable[str], most: int = 20) -> str:
    """'a', 'b' and 3 more."""
    names = [repr(name[:40]) for name in choices]
    shown = ", ".join(names[:most])
    if len(names) > most:
        return f"{shown} and {len(names) - most} more"
    return shown


def pick(name: object, choices: list[str], what: str) -> str:
    """The one of `choices` that the user means by `name`. The error calls a choice a `what`."""

    def run_together(text: object) -> str:
        return folded(text).replace(" ", "").lstrip("#")

    for form in (str, folded, run_together):  # the closest likeness first
        for choice in choices:
            if form(choice) == form(name):
                return choice
    problem = f"{name!r} is not a {what}.{suggest(name, choices)}"
    raise SirkitError(f"{problem} Choose from {quoted(choices)}.")


def is_total(row: Iterable[object], exactly: bool = False) -> bool:
    """Whether a cell begins with a word for "total", or is `exactly` that word."""
    matches = TOTAL.fullmatch if exactly else TOTAL.match
    return any(matches(folded(cell)) for cell in row)


def say_skipped(rows: Iterable[Iterable[object]]) -> None:
    """Tell the reader that these rows were left out."""
    texts = [squeezed(" ".join(map(str, row))) for row in rows]
    texts = list(filter(None, texts))
    if texts:
        print(f"Skipped as a title, note or total: {quoted(texts, 4)}.")
