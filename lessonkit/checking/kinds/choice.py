"""A choice among options."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lessonkit.checking.answers import Plain, as_text, items
from lessonkit.checking.kinds.kind import Kind
from lessonkit.errors import SirkitError
from lessonkit.formulas.options import picked
from lessonkit.formulas.tokens import Unreadable


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """One option, or several as in "A C". `reasons` says what is amiss with each wrong one.

    `options` gives the text of each, in Markdown, so that a student may answer in its words.

    >>> trend = Choice("B", {"A": "Can S ever rise?"}, options={"A": "rises", "B": "falls"})
    >>> trend.judge("a").message, trend.judge("It falls").status
    ('Can S ever rise?', 'right')
    """

    reasons: Mapping[str, str]
    options: Mapping[str, str] = field(default_factory=dict)
    max_length = 2000

    def __post_init__(self) -> None:
        if self.options and sorted(self.options) != self.letters:
            raise SirkitError(
                f"This Choice has options {', '.join(self.options)}, but its right answer and"
                f" reasons are for {', '.join(self.letters)}. Give each letter in both."
            )

    @property
    def letters(self) -> list[str]:
        """The letters of all the options, right and wrong."""
        return sorted({*self.right.split(), *self.reasons})

    def read(self, given: Plain) -> tuple[set[str], str]:
        parts = items([given], "an option")
        text = ", ".join(as_text(part, "an option in quotes") for part in parts)
        texts = {letter: self.options.get(letter, "") for letter in self.letters}
        chosen = picked(text, texts, several=len(self.right.split()) > 1)
        if not chosen:
            quoted = ", ".join(f'"{letter}"' for letter in self.letters)
            advice = f"Choose from {quoted}."
            if len(text.split()) > 1:
                advice += " I cannot tell which your words mean, so leave them out."
            raise Unreadable(advice)
        return chosen, rf"\text{{{', '.join(sorted(chosen))}}}"

    def advise(self, value: set[str]) -> str:
        right = self.targets[0]
        if len(right) == 1 and len(value) > 1:
            return "Choose just one."
        if wrong := sorted(value - right):
            return self.reasons[wrong[0]]
        return "What you chose is right, but one or more are missing."
