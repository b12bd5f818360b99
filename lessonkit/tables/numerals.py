"""Numbers as people write them, with either decimal mark and any thousands mark."""

import math
import re
from collections.abc import Iterable

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded, quoted, squeezed

GAPS = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "–", "—", ".", "..", "?"}
PLAIN_SIGNS = str.maketrans("−．，", "-.,")


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    """The pattern of a number that is written with these marks."""
    lakhs = rf"([{thousands}]\d\d)*"  # groups of two, as in 1,23,456
    grouped = rf"(?!0)\d{{1,3}}{lakhs}([{thousands}]\d{{3}})+"
    return re.compile(rf"[+-]?(?=[{decimal}]?\d)(\d*|{grouped})([{decimal}]\d*)?(e[+-]?\d+)?")


FORMS = {".": _form(".", ", '’"), ",": _form(",", ". '’")}  # by decimal mark


def number(cell: object, mark: str) -> float | None:
    """The cell's value with this decimal mark, or None if it is not a number."""
    if isinstance(cell, float):
        return cell
    text = squeezed(cell).lower().translate(PLAIN_SIGNS)
    if not FORMS[mark].fullmatch(text):
        return None
    without_thousands = re.sub(rf"[^\d{mark}e+-]", "", text)
    value = float(without_thousands.replace(mark, "."))
    return value if math.isfinite(value) else None


def possible_marks(cell: object) -> set[str]:
    """The decimal marks with which the cell is a number: none, one or both."""
    return {mark for mark in ".," if number(cell, mark) is not None}


def is_number(cell: object) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return bool(possible_marks(cell))


def has_number(cells: Iterable[object]) -> bool:
    """Whether any of the cells is a number."""
    return any(map(is_number, cells))


def is_gap(cell: object) -> bool:
    """Whether the cell says that its value is missing."""
    return folded(cell) in GAPS


def read_numbers(cells: pd.Series, mark: str | None, nearby: Iterable, separator: str) -> pd.Series:
    """The cells as floats, with NaN for gaps.

    Unless the decimal `mark` is given, the cells `nearby` or the file's `separator` may show it.
    """
    texts = [text for text in cells.unique() if not is_gap(text)]
    mark = mark or _decimal_mark(texts, nearby, separator)
    values = {text: number(text, mark) for text in texts}
    for text, value in values.items():
        if value is None:
            problem = f"Row {cells.index[cells == text][0]} has {text!r:.40}, which is not a number"
            reason = f" with decimal={mark!r}" if is_number(text) else ""
            raise SirkitError(f"{problem}{reason}. Correct it, or empty the cell to make a gap.")
    return cells.map(values).astype(float)


def _decimal_mark(texts: list[object], nearby: Iterable, separator: str) -> str:
    unclear = [str(text) for text in texts if number(text, ".") != number(text, ",")]
    if not unclear:
        return "."
    shown = _marks_shown_by(unclear) or _marks_shown_by(nearby)
    if len(shown) == 1:
        return shown.pop()
    if not shown and separator == "," and not any("." in text for text in unclear):
        print(f'Read the comma in {unclear[0]!r} as thousands. If not, add decimal=",".')
        return "."
    raise SirkitError(
        f'The decimal mark is unclear in {quoted(unclear, 3)}. Add decimal="." if one'
        ' and a half is written 1.5, or decimal="," if it is 1,5.'
    )


def _marks_shown_by(cells: Iterable) -> set[str]:
    """0,5 shows that the mark is a comma. 1,500 shows nothing."""
    return set().union(*(marks for marks in map(possible_marks, cells) if len(marks) == 1))
