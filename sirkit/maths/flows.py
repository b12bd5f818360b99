"""Read a model's flows: each is an arrow such as "S -> I" and a formula such as "beta*S*I"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from lessonkit.errors import SirkitError
from lessonkit.formulas.names import spelt_out
from lessonkit.formulas.reading import read
from lessonkit.formulas.tokens import FUNCTIONS, tidy
from sirkit.maths.inputs import amount

_GROUP = r"\s*([A-Za-z][A-Za-z0-9_]{0,30})?\s*"
_ARROW = re.compile(rf"{_GROUP}(?:-+>|→|⟶|\bto\b){_GROUP}")


@dataclass(frozen=True)
class Flow:
    """People per day from one group to another. None stands for the world outside."""

    source: str | None
    target: str | None
    rate: sp.Expr
    tex: str

    def move(self, group: str) -> int:
        """1 if people enter the group, -1 if they leave it, or else 0."""
        if group == self.target:
            return 1
        if group == self.source:
            return -1
        return 0


def read_arrow(arrow: Any) -> tuple[str | None, str | None]:
    """The two ends of an arrow.

    >>> read_arrow("S -> I"), read_arrow("-> S")
    (('S', 'I'), (None, 'S'))
    """
    if arrow is ...:
        raise SirkitError('An arrow is still blank. Replace the ... with one like "S -> I".')
    text = spelt_out(tidy(str(arrow)[:100]))
    found = _ARROW.fullmatch(text)
    if not found or found[1] == found[2]:
        raise SirkitError(
            f'I cannot read the arrow {arrow!r:.40}. Write it like "S -> I", between two different'
            ' groups, or "-> S" for people who enter, or "S ->" for people who leave.'
        )
    source, target = found.groups()
    for group in (source, target):
        if group == "N":
            raise SirkitError("N is the total, not a group. Give each group an arrow of its own.")
        if group in ("t", *FUNCTIONS):
            raise SirkitError(f"{group} already has a meaning. Give that group another name.")
    return source, target


def read_groups(arrows: Sequence[Any]) -> list[str]:
    """The groups in the order in which they first appear, except that S, E, I, R keep theirs.

    >>> read_groups(["I -> R", "S -> I"])
    ['S', 'I', 'R']
    """
    ends = [read_arrow(arrow) for arrow in arrows]
    if len(set(ends)) < len(ends):
        raise SirkitError("One arrow is there twice. Add its two formulas together.")
    groups = []
    for pair in ends:
        for group in pair:
            if group and group not in groups:
                groups.append(group)
    if set(groups) <= set("SEIR"):
        groups.sort(key="SEIR".index)
    return groups


def read_flow(arrow: str, formula: Any, names: Sequence[str]) -> Flow:
    """One flow. `names` are the groups and rates met so far.

    >>> read_flow("S -> I", "βSI", ["S", "I"]).rate
    I*S*beta
    """
    if formula is ...:
        raise SirkitError(f"The flow {arrow!r} is still blank. Replace the ... in it.")
    try:
        if not isinstance(formula, str | sp.Expr):
            amount(formula, "A flow that is not a formula in quotes")
        reading = read(str(formula), names, new_names=True)
    except SirkitError as error:
        raise SirkitError(f"In the flow {arrow!r}: {error}") from None
    source, target = read_arrow(arrow)
    return Flow(source, target, reading.expr, reading.tex)
