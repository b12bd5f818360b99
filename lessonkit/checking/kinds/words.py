"""An answer in words."""

from dataclasses import dataclass
from typing import Any

from lessonkit.checking.answers import MAX_TEXT, has_blank
from lessonkit.checking.kinds.kind import TOO_LONG, Kind
from lessonkit.checking.verdict import Verdict


@dataclass(frozen=True, eq=False)
class Words(Kind):
    """An answer in words, saved for the instructor to mark. `right` is the model answer.

    >>> Words("Nobody enters S.").judge("People only ever leave S.").status
    'noted'
    """

    def mark(self, given: Any) -> Verdict:
        if has_blank(given):
            return Verdict("blank", "Replace the `...` between the triple quotes with your words.")
        if not isinstance(given, str):
            return Verdict("unreadable", "Write your answer in words, between the triple quotes.")
        if len(given) > MAX_TEXT:
            return Verdict("unjudged", f"{TOO_LONG}: the limit is {MAX_TEXT:,} characters.")
        return Verdict("noted", "Your instructor will read this.", value=given.strip())
