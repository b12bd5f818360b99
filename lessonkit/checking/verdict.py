"""What the checker makes of an answer."""

from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal[
    "right",
    "follows",  # right, given the student's earlier answer
    "predicted",  # a prediction, which earns its points whatever it says
    "wrong",
    "unreadable",
    "blank",
    "noted",  # an answer in words, which a person marks
    "unjudged",  # too long or too slow for the checker, so a person must look at it
]
EARNS: tuple[Status, ...] = ("right", "follows", "predicted")


@dataclass(frozen=True)
class Verdict:
    """The `status` of an answer, a `message` for the student, and in `tex` how it was read.

    >>> from sirkit.worksheet import Number
    >>> verdict = Number(0.4, decimals=1).judge(40)
    >>> verdict.status, verdict.message
    ('wrong', 'That looks like a percentage. Give a fraction: 25 % is 0.25.')
    """

    status: Status
    message: str = ""
    tex: str = ""
    value: Any = field(default=None, repr=False, compare=False)  # its type depends on the kind
    slip: bool = field(default=False, repr=False, compare=False)  # one that the key lists
    built_on_a_guess: bool = field(default=False, repr=False, compare=False)
