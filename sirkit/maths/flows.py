"""Read a model's flows: each is an arrow such as "S -> I" and a formula such as "beta*S*I"."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp

from lessonkit.errors import SirkitError
from lessonkit.formulas.names import formula_text, spelt_out
from lessonkit.formulas.reading import read
from lessonkit.formulas.tokens import FUNCTIONS, WORD, tokens, without_lookalikes
from sirkit.maths.inputs import amount

Formula: TypeAlias = str | float | sp.Expr

_GROUP = r"\s*([A-Za-z][A-Za-z0-9_]{0,30})?\s*"
_ARROW = re.compile(rf"{_GROUP}(?:-+>|→|⟶|\bto\b){_GROUP}")
_CONDITION = re.compile(r"\bif\b|[<>≤≥]|[=!]=")


@dataclass(frozen=True)
class Flow:
    """People per day from one group to another. None stands for the world outside."""

    arrow: str  # as it was typed
    text: str  # the formula, as it was typed
    source: str | None
    target: str | None
    rate: sp.Expr
    tex: str
    guesses: tuple[str, ...]  # a sentence for each word that could have been read another way

    def move(self, group: str) -> int:
        """1 if people enter the group, -1 if they leave it, or else 0."""
        return (group == self.target) - (group == self.source)

    def stops_without(self, groups: Iterable[str]) -> bool:
        """Whether nobody moves when these groups are empty."""
        top, positive = with_positive_letters(sp.numer(sp.together(self.rate)))
        empty = {positive.get(sp.Symbol(group)): sp.Integer(0) for group in groups}
        return when_few(top, empty).xreplace(empty) == 0


def with_positive_letters(formula: sp.Expr) -> tuple[sp.Expr, dict[sp.Symbol, sp.Dummy]]:
    """The formula in letters that sympy knows to be positive, and the new letter for each old."""
    positive = {symbol: sp.Dummy(positive=True) for symbol in formula.free_symbols}
    return formula.xreplace(positive), positive


def when_few(rate: sp.Expr, empty: dict[sp.Dummy, sp.Integer]) -> sp.Expr:
    """The flow while some groups are nearly `empty`. Then min(h*I, beds - H) is h*I.

    sympy cannot tell that, as it does not know that no flow is negative.
    """

    def least(*values: sp.Expr) -> sp.Expr:
        vanishing = [value for value in values if value.xreplace(empty) == 0]
        return sp.Min(*(vanishing or values))

    return rate.replace(sp.Min, least)


def read_arrow(arrow: str) -> tuple[str | None, str | None]:
    """The two ends of an arrow.

    >>> read_arrow("S -> I"), read_arrow("-> S")
    (('S', 'I'), (None, 'S'))
    """
    if arrow is ...:
        raise SirkitError('An arrow is still blank. Replace the ... with one like "S -> I".')
    text = spelt_out(without_lookalikes(str(arrow)[:100]))
    found = _ARROW.fullmatch(text)
    if not found or found[1] == found[2]:
        raise SirkitError(
            f'I cannot read the arrow {arrow!r:.40}. Write it like "S -> I", between two different'
            ' groups, or "-> S" for people who enter, or "S ->" for people who leave.'
        )
    source, target = found.groups()
    for group in (source, target):
        if group in ("N", "t", *FUNCTIONS):
            raise SirkitError(
                f"{group} already has a meaning, so it cannot be a group. N is the total, t is the"
                " time, and some names are functions. Give each group its own name and arrows."
            )
    return source, target


def read_groups(arrows: Iterable[str]) -> list[str]:
    """The groups in the order in which they first appear, except that S, E, I, R keep theirs.

    >>> read_groups(["I -> R", "S -> I"])
    ['S', 'I', 'R']
    """
    ends = [read_arrow(arrow) for arrow in arrows]
    if len(set(ends)) < len(ends):
        raise SirkitError("One arrow is there twice. Add its two formulas together.")
    groups = list(dict.fromkeys(group for pair in ends for group in pair if group))
    if set(groups) <= set("SEIR"):
        groups.sort(key="SEIR".index)
    return groups


def read_flow(arrow: str, formula: Formula, names: Sequence[str]) -> Flow:
    """One flow. `names` are the groups and rates met so far.

    >>> read_flow("S -> I", "βSI", ["S", "I"]).rate
    I*S*beta
    """
    if formula is ...:
        raise SirkitError(f"The flow {arrow!r} is still blank. Replace the ... in it.")
    try:
        if not isinstance(formula, str | sp.Expr):
            amount(formula, "A flow that is not a formula in quotes")
        text = formula_text(formula) if isinstance(formula, sp.Expr) else str(formula)
        if _CONDITION.search(text):
            raise SirkitError(
                "A flow cannot have an if, <, > or ==. For a limit, write it like min(doses, S)."
                " For a rate that changes, give a sk.Schedule (on set days) or a sk.Trigger (with"
                " the size of a group) in the rates."
            )
        reading = read(text, names, new_names=True)
    except SirkitError as error:
        raise SirkitError(f"In the flow {arrow!r}: {error}") from None
    guesses = tuple(f"In the flow {arrow!r}, I read {guess}" for guess in _guesses(text, names))
    return Flow(arrow, text, *read_arrow(arrow), reading.expr, reading.tex, guesses)


def _guesses(text: str, names: Sequence[str]) -> Iterator[str]:
    """How each doubtful word was read. With no * at all, as in βSI, a word is plainly a product."""
    text = without_lookalikes(text)
    pieces = list(tokens(text, names, new_names=True))
    for word in WORD.finditer(text):
        parts = [piece.text for piece in pieces if piece.at in range(*word.span())]
        if len(parts) > 1 and "*" in text:
            yield (
                f"{word[0]} as {'*'.join(parts)}. If that is right, type the * and this note will"
                " go. If you meant one rate, give that whole name a value in your rates."
            )
        elif not parts and word[0] in names and text[word.start() - 1] in "0123456789.":
            yield f"{word[0]} as part of a number, as in 1e-3. If it is the name, put * before it."
