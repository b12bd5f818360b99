"""What every kind of answer has in common: read it, compare it, and name the slip.

docs/development.md says how to add a kind.
"""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from lessonkit.checking.answers import OTHER, Plain, has_blank, plain, texts_in
from lessonkit.checking.verdict import Verdict
from lessonkit.errors import SirkitError
from lessonkit.formulas.prose import Mistaken
from lessonkit.formulas.reading import MAX_LENGTH
from lessonkit.formulas.tokens import refuse_lost_backslash
from lessonkit.limit import ProcessorLimit, TooSlow

SECONDS = 4
UNKNOWN_SLIP = "Go through your working once more."
TOO_MUCH = "This is too much for me. Can you write it more simply?"
CODE_IN_QUOTES = "That looks like Python in quotes. Take the quotes off, so that Python runs it."
_LIBRARY_CALL = re.compile(r"[A-Za-z]\.(solve|jacobian|eigenvals|simplify|subs|diff|max|min)\(")
# Saved notebooks hold these very words, so they must not change.
_TOO_SLOW_TO_RECORD = {OTHER: "something that takes too long to look at"}


class Form(NamedTuple):
    """One way in which a student has written the answer."""

    value: Any  # its type depends on the kind
    tex: str
    left_to_do: str = ""  # advice, if it is not finished even when its value is right


@dataclass(frozen=True, eq=False)
class Kind:
    """`right` is a right answer, and `slips` maps advice to the wrong answer that earns it.

    `otherwise` is advice for any other wrong answer, such as a way to test it.

    An answer has three stages. `answer` is what the student hands over, `given` is that as plain
    data (see answers.py), which is saved, and `value` is what `read` makes of it.

    >>> from lessonkit.checking.kinds.number import Number
    >>> Number(8, slips={"That is γ.": 0.125}).judge("1/8").message
    'That is γ.'
    """

    right: Any
    _: KW_ONLY
    slips: Mapping[str, Any] = field(default_factory=dict)
    otherwise: str = ""
    one_line_per_entry: ClassVar[bool] = False  # whether slides and paper set it as a block
    max_length: ClassVar[int] = MAX_LENGTH  # characters; a longer answer is left to a person

    def read(self, given: Plain) -> tuple:
        """The value of a plain answer and its LaTeX: a pair, or a `Form` if it may be unfinished.

        `right` and the slips are read by it too. Raise `Unreadable` with advice if the answer
        cannot be read, or `Mistaken` if it is wrong whatever the question.
        """
        raise NotImplementedError

    def same(self, value: Any, target: Any) -> bool:
        """Whether the value would be right if the target were the right answer."""
        return bool(value == target)

    def resembles(self, value: Any, slip: Any) -> bool:
        """Whether a wrong value seems to come from this slip."""
        return self.same(value, slip)

    def advise(self, value: Any) -> str:
        """What is amiss with a wrong answer that is no listed slip. It replaces `otherwise`."""
        return ""

    def describe(self, value: Any) -> str:
        """What to say before `otherwise`, when `advise` has nothing: "That is too large."."""
        return ""

    def name_slip(self, advice: str, value: Any) -> str:
        """The message for one of the listed slips."""
        return advice

    def record(self, answer: object) -> Plain:
        """The answer as plain data, in the form that is saved."""
        return plain(answer)

    def value_of(self, answer: object) -> Any:
        """The value of an answer in the key."""
        return self.read(self.record(answer))[0]

    @cached_property
    def targets(self) -> tuple[Any, dict[str, Any]]:
        """The values of the right answer and of the slips."""
        try:
            slips = {advice: self.value_of(slip) for advice, slip in self.slips.items()}
            return self.value_of(self.right), slips
        except SirkitError as error:
            raise SirkitError(
                "The key's right answer or one of its slips cannot be read. (In `slips`, the advice"
                f" comes first and the answer second.) {error}"
            ) from None

    def given(self, answer: object) -> Plain:
        """Like `record`, but it never raises or hangs."""
        try:
            with ProcessorLimit(SECONDS):
                return self.record(answer)
        except TooSlow:
            return _TOO_SLOW_TO_RECORD
        except Exception:
            return {OTHER: "something that I cannot make sense of"}

    def judge(self, answer: object) -> Verdict:
        """The verdict on an answer. It never raises on account of the answer."""
        return self.mark(self.given(answer))

    def mark(self, given: Any) -> Verdict:
        """The verdict on an answer that is already plain data."""
        right, slips = self.targets
        texts = texts_in(given)
        if given == _TOO_SLOW_TO_RECORD:
            return Verdict("unjudged", TOO_MUCH)
        if has_blank(given):
            partly_filled = isinstance(given, list) and not all(map(has_blank, given))
            which = "every" if partly_filled else "the"
            return Verdict("blank", f"Replace {which} `...` with your answer.")
        if any(len(text) > self.max_length for text in texts):
            return self.too_long()
        try:
            with ProcessorLimit(SECONDS):
                for text in texts:
                    refuse_lost_backslash(text)  # before it is trimmed away as if it were a space
                return self._compare(given, right, slips)
        except Mistaken as error:
            return Verdict("wrong", str(error), error.tex)
        except SirkitError as error:
            is_code = _LIBRARY_CALL.search(" ".join(texts))
            return Verdict("unreadable", CODE_IN_QUOTES if is_code else str(error))
        except (Exception, TooSlow):
            return Verdict("unjudged", TOO_MUCH)

    def too_long(self) -> Verdict:
        """The verdict on an answer that is over `max_length`."""
        return Verdict(
            "unjudged", f"That is too long: the limit is {self.max_length:,} characters."
        )

    def _compare(self, given: Plain, right: Any, slips: dict[str, Any]) -> Verdict:
        value, tex, left_to_do = Form(*self.read(given))
        if self.same(value, right):
            if left_to_do:
                return Verdict("wrong", left_to_do, tex)  # later questions build on the right value
            return Verdict("right", "", tex, value)
        for advice, slip in slips.items():
            if self.resembles(value, slip):
                return Verdict("wrong", self.name_slip(advice, value), tex, value, slip=True)
        message = self.advise(value) or f"{self.describe(value)} {self.otherwise}".strip()
        return Verdict("wrong", message or UNKNOWN_SLIP, tex, value)
