"""One question of a key."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lessonkit.checking.kinds.kind import Kind
from lessonkit.checking.kinds.words import Words
from lessonkit.checking.record import fingerprint
from lessonkit.errors import SirkitError

_DECIMAL = re.compile(r"-?\d+(?:\.\d+)?e[-+]?\d+|-?\d+\.\d+")


@dataclass(frozen=True)
class Question:
    """One question: its `id`, a few words `about` it, its `kind` of answer and its `points`.

    `hints` run from a nudge to a worked first line: a list, or a text with one on each line.
    `remark` is shown with a right answer. For follow-through, `uses` lists earlier questions,
    and `redo` works this one out from the values of the student's answers to them.

    With `prediction=True` the question is for `ws.predict`, and any option earns its points.
    `since=2` marks a question that was added in the worksheet's second edition, so that it
    does not count against a notebook of the first.

    >>> from lessonkit.checking.kinds.number import Number
    >>> Question("2", "Twice that", Number(6), uses=["1"], redo=lambda x: 2 * x).points
    1
    """

    id: str
    about: str
    kind: Kind
    points: float = 1
    hints: Sequence[str] = ()
    remark: str = ""
    uses: Sequence[str] = ()
    redo: Callable[..., Any] | None = None
    prediction: bool = False
    since: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.kind, Kind):
            raise SirkitError(
                f"In the key, question {self.id} needs a kind of answer as its third argument,"
                ' such as Number(8), Formula("a*b") or Words("A model answer.").'
            )
        if isinstance(self.hints, str):  # or each letter would be a hint
            object.__setattr__(self, "hints", self.hints.splitlines())

    @property
    def in_words(self) -> bool:
        """Whether a person marks the answer.

        >>> Question("1", "Why S falls", Words("Nobody enters S.")).in_words
        True
        """
        return isinstance(self.kind, Words)

    @cached_property
    def fingerprint(self) -> str:
        """A fingerprint of the right answer. Rewording a hint or a model answer leaves it alone."""
        right = "in words" if self.in_words else self.kind.given(self.kind.right)
        text = json.dumps(right, sort_keys=True)
        return fingerprint(_DECIMAL.sub(_roughly, text))

    @property
    def edition(self) -> str:
        """The same as `fingerprint`, for older programs that call it by this name."""
        return self.fingerprint


def _roughly(number: re.Match[str]) -> str:
    """Four digits, on which machines agree even if a solver found them."""
    without_noise = round(float(number[0]), 9)
    return f"{without_noise:.4g}" if without_noise else "0"
