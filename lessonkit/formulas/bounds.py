"""The many ways to write 'less than' and 'greater than'."""

import re

from lessonkit.formulas.prose import any_word

SIGN = "[<>≤≥]"
FLIPPED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤"}
_LESS = "(?:less|fewer|smaller|lower|shorter)"
_MORE = "(?:more|greater|larger|bigger|higher|longer)"
_VERB = (
    r"(?:\b(?:must|should|has to|needs to) )?(?:\b(?:is|are|be|stays?|remains?) )?(?:strictly )?"
)

# Each sign, with its spellings. "Less than or equal to" must be tried before "less than".
_SPELLINGS = {
    "≤": r"<=(?!>)|=<|⩽|≲|≦|\\leq?(?:slant)?(?![a-z])|"
    + _VERB
    + any_word(f"{_LESS}_than_or_equal_to not?_{_MORE}_than at_most up_to"),
    "≥": r">=|(?<!<)=>|⩾|≳|≧|\\geq?(?:slant)?(?![a-z])|"
    + _VERB
    + any_word(f"{_MORE}_than_or_equal_to not?_{_LESS}_than at_least"),
    "<": r"\\lt(?![a-z])|" + _VERB + any_word(f"{_LESS}_than below under"),
    ">": r"\\gt(?![a-z])|" + _VERB + any_word(f"{_MORE}_than above exceeds?"),
}


def with_signs(text: str) -> str:
    """The text with every comparison written as one of <, ≤, > and ≥.

    >>> with_signs("n is at most 6"), with_signs("r >= 0.5")
    ('n ≤ 6', 'r ≥ 0.5')
    """
    if re.search(r"[<>=].*=>.*[<>=]", text):  # between two statements, => is an arrow
        text = text.replace("<=>", "⇔").replace("=>", "⇒")
    text = text.replace("<=>", "⇔").replace("->", "→")
    for sign, spellings in _SPELLINGS.items():
        text = re.sub(spellings, sign, text)
    return text


def direction(sign: str) -> str:
    """The sign, whether or not it allows the two sides to be equal.

    >>> direction("≤")
    '<'
    """
    return "<" if sign in "<≤" else ">"
