"""Numbers that are written out in English."""

import re

from lessonkit.formulas.prose import any_word, rewritten

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen"
    " fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_PARTS = "half|third|quarter|fifth|sixth|seventh|eighth|ninth|tenth"
_WHOLE = {word: value for value, word in enumerate(_SMALL.split())}
_WHOLE |= {word: 10 * value for value, word in enumerate(_TENS.split(), start=2)}

NOTHING = any_word("nothing_changes none nobody no_one no-one nothing nil nought zero no_change")
_BELOW_100 = rf"{any_word(_TENS)}(?:[ -]{any_word(_SMALL)})?|{any_word(_SMALL)}"
_NUMBER = rf"(?:{_BELOW_100})(?: hundred(?: and)?(?: (?:{_BELOW_100}))?)?"
_FRACTION = rf"(?i:\b(\d+|an?)[ -]({_PARTS})s?\b)"


def in_digits(text: str) -> str:
    """The text with its numbers in digits. A text that has digits already is left alone.

    >>> in_digits("three hundred and eighty-five people"), in_digits("six and two thirds")
    ('385 people', '6 2/3')
    """
    if re.search(r"\d", text):
        return text
    return rewritten(
        text,
        {NOTHING: "0", _NUMBER: _whole_number, _FRACTION: _fraction, r"(?<=\d) and (?=\d+/)": " "},
    )


def _whole_number(found: re.Match[str]) -> str:
    total = 0
    for word in re.findall("[a-z]+", found[0].lower()):
        if word == "hundred":
            total *= 100
        elif word != "and":
            total += _WHOLE[word]
    return str(total)


def _fraction(found: re.Match[str]) -> str:
    top = found[1] if found[1].isdigit() else "1"
    bottom = 2 + _PARTS.split("|").index(found[2].lower())
    return f"{top}/{bottom}"
