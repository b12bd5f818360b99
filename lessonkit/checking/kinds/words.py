"""An answer in words."""

from lessonkit.checking.answers import MAX_TEXT, Plain, has_blank
from lessonkit.checking.kinds.kind import Kind
from lessonkit.checking.verdict import Verdict


class Words(Kind):
    """An answer in words, saved for the instructor to mark. `right` is the model answer.

    >>> Words("Nobody enters S.").judge("People only ever leave S.").status
    'noted'
    """

    max_length = MAX_TEXT

    def mark(self, given: Plain) -> Verdict:
        if has_blank(given):
            return Verdict("blank", "Replace the `...` between the triple quotes with your words.")
        if not isinstance(given, str):
            return Verdict("unreadable", "Write your answer in words, between the triple quotes.")
        if len(given) > MAX_TEXT:
            return self.too_long()
        return Verdict("noted", "Your instructor will read this.", value=given.strip())
