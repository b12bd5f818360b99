"""The many ways to write 'less than' and 'greater than'."""

import re

from lessonkit.formulas.prose import Mistaken, any_word, rewritten

SIGN = "[<>≤≥]"
_LESS = "(?:less|fewer|smaller|lower|shorter)"
_MORE = "(?:more|greater|larger|bigger|higher|longer)"
_VERB = (
    r"(?:\b(?:must|should|has to|needs to) )?(?:\b(?:is|are|be|stays?|remains?) )?(?:strictly )?"
)

# "Less than or equal to" must be tried before "less than".
_SPELLINGS = {
    "<=>": "⇔",
    "->": "→",
    r"<=(?!>)|=<|⩽|≲|≦|\\leq?(?:slant)?(?![a-z])": "≤",
    _VERB + any_word(f"{_LESS}_than_or_equal_to not?_{_MORE}_than at_most up_to"): "≤",
    r">=|(?<!<)=>|⩾|≳|≧|\\geq?(?:slant)?(?![a-z])": "≥",
    _VERB + any_word(f"{_MORE}_than_or_equal_to not?_{_LESS}_than at_least"): "≥",
    r"\\lt(?![a-z])|" + _VERB + any_word(f"{_LESS}_than below under"): "<",
    r"\\gt(?![a-z])|" + _VERB + any_word(f"{_MORE}_than above exceeds?"): ">",
}


def with_signs(text: str) -> str:
    """The text with every comparison written as one of <, ≤, > and ≥.

    >>> with_signs("n is at most 6"), with_signs("r >= 0.5")
    ('n ≤ 6', 'r ≥ 0.5')
    """
    if re.search(r"[<>=].*=>.*[<>=]", text):  # between two statements, => is an arrow
        text = re.sub("(?<!<)=>", "⇒", text)
    return rewritten(text, _SPELLINGS)


def sides_and_signs(text: str) -> list[str]:
    """["a", "<", "b"] for "a < b"."""
    return [part.strip() for part in re.split(f"({SIGN})", text)]


def is_less(sign: str) -> bool:
    """Whether the sign is < or ≤."""
    return sign in "<≤"


def refuse_wrong_side(allows_less: bool, bound: str) -> None:
    """Refuse a limit that allows the other side from `bound`, which is "<" or ">"."""
    if allows_less != is_less(bound):
        raise Mistaken("Think again about which side of the limit is the one that we want.")
