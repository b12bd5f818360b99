"""The one kind of error that sirkit raises, and help with its wording."""

import difflib
from collections.abc import Iterable


class SirkitError(ValueError):
    """Something in the input must change; the message says what.

    >>> issubclass(SirkitError, ValueError)
    True
    """

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in place of a page of traceback."""
        return [f"SirkitError: {self}"]


def suggest(word: object, choices: Iterable[str]) -> str:
    """' Did you mean ...?' if one of the choices is close to the word."""
    lowered = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(str(word).lower(), lowered, n=1, cutoff=0.7)
    return f" Did you mean {lowered[close[0]]!r}?" if close else ""


def listed(words: Iterable[str]) -> str:
    """'a, b and c'."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
