"""The one kind of error that sirkit raises, and a limit on how long work may take."""

import ctypes
import difflib
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class SirkitError(ValueError):
    """Something in the input must change; the message says what.

    >>> import sirkit as sk
    >>> try:
    ...     sk.Model({"S I": "beta*S*I"})
    ... except sk.SirkitError as error:
    ...     print(error)
    I cannot read the arrow 'S I'. Write it like "S -> I", ...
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


class TooSlow(BaseException):
    """Time ran out. Not an Exception, so that the code it interrupts does not swallow it."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise TooSlow inside the block once the time is up.

    Signals would not do: Windows has no alarm, and a notebook may run off the main thread.
    One long call into C, such as 10**10**10, is not interrupted.
    """
    thread = ctypes.c_ulong(threading.get_ident())
    raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
    done = threading.Event()

    def watch() -> None:
        wait = seconds
        while not done.wait(wait):
            raise_in(thread, ctypes.py_object(TooSlow))
            wait = 0.2

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
