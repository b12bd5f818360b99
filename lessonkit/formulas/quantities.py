"""Read one number together with its hedges and its unit, as in 'about 2.5 thousand people'."""

import math
import re
from typing import NamedTuple

import sympy as sp

from lessonkit import course
from lessonkit.formulas import prose
from lessonkit.formulas.notation import typed_names
from lessonkit.formulas.prose import any_word
from lessonkit.formulas.reading import evaluate, read
from lessonkit.formulas.tokens import Unreadable

DAYS_IN = {"minute": 1 / 1440, "hour": 1 / 24, "day": 1, "week": 7, "month": 30.4, "year": 365}
SCALES = {"hundred": 100, "thousand": 1e3, "k": 1e3, "million": 1e6, "billion": 1e9}
_CONSTANTS = {"pi": sp.pi, "e": sp.E}
_SHORT = {"d": "day", "h": "hour", "hr": "hour", "hrs": "hour", "min": "minute", "wk": "week"}

# Other ways to write a number, each with the way that the reader of formulas knows.
_SPELLINGS = {
    r"(?i:per ?cent(?:age)?(?: points?)?|\bpct\b)": "%",
    r"\s*(?:±|\+/?-|\\pm)\s*[\d.]+\s*%?(?=$|\s*[a-z%])": " ",
    r"(?<=\d)\s*[eE]\s*([-+]?)\s*(?=\d)": r"e\1",
    r"(?<=\d)\s*[xX]\s*(?=[\d(])": "*",
    r"(?<=\d)(?:st|nd|rd|th|-?ish)\b": "",
    r"^(?i:minus|negative)\s+": "-",
    r"(?<=\d) (?:times|multiplied by) (?=\d)": "*",
    r"(?<=\d) (?:over|divided by) (?=\d)": "/",
    r"(?<=\d) minus (?=\d)": "-",
    r"(?<=\d) plus (?=\d)": "+",
    r"(?<![\d./^])(\d+)(?: +(\d+/\d+)(?![\d.])| *(\\frac\{\d+\}\{\d+\}))": r"(\1 + \2\3)",
    r"(?<=\s)\(?1 ?/ ?(?=\(?[a-z]{3})": "per ",
    r"\b([a-z]+)(?:\^\{?\(?-1\)?\}?|⁻¹|-1\b)": r"per \1",
    r"(?<=[a-z]{3})(?:²|\^2| squared)$": "",
}
_START = re.compile(
    r"[-+(\s]*(?:(?<![A-Za-z_\d])\.?\d|\\d?frac|[√π]|\\?\b(?:sqrt|ln|log|exp|pi)\b|\bnp\.)"
)
_FIRST_WORD = re.compile(
    r"(?<![A-Za-z\\])/?\s*(?!(?:sqrt|ln|log|exp|pi|np|math|x)\b|[eE][-+]?\d|e\^)(?<![A-Za-z])[A-Za-z]"
)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?P<mark>[, '_])\d{3}(?:(?P=mark)\d{3})*(?P<rest>[.,]\d+)?")
_OUT_OF = re.compile(
    r"(?:\b(?:out of|in|per)(?: every| the| all)?|\bof(?: the| all)?) (\d[\d,]*)\b"
)
_CHANGES_IT = (
    f"{prose.ARITHMETIC}|{any_word('or than too dozens? tens negative wrong tenths? hundredths?')}"
)


class Quantity(NamedTuple):
    """A number as it was typed, and what the words after it say.

    >>> quantity("about 2.5 thousand people")
    Quantity(number=2.5, tex='2.5', scale=1000.0, counts='people', period='', ...)
    """

    number: float
    tex: str
    scale: float = 1
    counts: str = ""  # "people", "time", or "" if the words do not say
    period: str = ""  # the "week" of "3 weeks" or "3 per week"
    out_of: float = 0  # 100 for a percentage
    last_digit: float = 0  # the worth of the last digit, or 0 for a calculation


def quantity(text: str, size: float = 0) -> Quantity:
    """Read a number or a calculation. The `size` expected tells 1,875 from 1.875.

    >>> quantity("3 1/2 weeks").number
    3.5
    """
    unit = "|".join(f"people children days {course.vocabulary.inside_sums}".split())
    text = re.sub(rf"(?<=\d) (?:{unit})(?= [-+*/] \d)", "", text)
    calculation, words = _calculation_and_words(prose.rewritten(text, _SPELLINGS))
    out_of = 0.0
    if calculation.count("%") == 1 and calculation.endswith("%"):
        calculation = calculation.removesuffix("%").strip()
        out_of = 100
    elif share := _OUT_OF.search(words):
        out_of = float(share[1].replace(",", ""))
    calculation = _without_grouping(calculation, size)
    number, tex = _worked_out(calculation)
    if "%" in calculation and not out_of:  # 89 % - 60 %
        return Quantity(100 * number, f"{100 * number:.8g}", out_of=100)
    digits = re.fullmatch(r"[-+]?\d*[.,]?(\d*)", calculation)
    last_digit = 10.0 ** -len(digits[1]) if digits else 0
    return Quantity(number, tex, *_unit(words), out_of, last_digit)


def _calculation_and_words(text: str) -> tuple[str, str]:
    """The calculation, and the words after it. If they are not just words, nothing is cut off."""
    start = _START.search(text)
    if not start:
        return text, ""
    before = text[: start.start()]
    changes_it = rf"{prose.NEGATION}|\b(before|until|but|apart|besides|excluding)\b"
    if not _only_words(before) or re.search(changes_it, before):
        return text, ""
    rest = text[start.start() :]
    word = _FIRST_WORD.search(rest)
    if not word:
        return rest.strip(), ""
    calculation, after = rest[: word.start()], rest[word.start() :]
    letter = re.search(r"\b(?![adkhK]\b|I think)[A-Za-z]\b(?<!'[st])", after)
    if letter or not _only_words(_OUT_OF.sub("", after)):
        return text, ""
    return calculation.strip(" ,"), after


def _only_words(text: str) -> bool:
    if re.search(f"{prose.GREEK_NAME}|{_CHANGES_IT}", text):
        return False
    return bool(re.fullmatch(r"(?:[A-Za-z\s,.'≈/()]|(?<=[a-z])[-*](?=[a-z]))*", text))


def _without_grouping(digits: str, size: float) -> str:
    grouped = _GROUPED.fullmatch(digits)
    if not grouped:
        if re.fullmatch(r"[-\d.,]+", digits):
            return digits
        return re.sub(r"(?<![\d.])([1-9]\d{0,2}),(000)\b", r"\1\2", digits)  # 790/2,000
    whole = digits.replace(grouped["mark"], "").replace(",", ".")
    # 1,875 is 1.875 in much of the world: go by the size of the right answer.
    may_be_decimal = grouped["mark"] == "," and digits.count(",") == 1 and not grouped["rest"]
    if may_be_decimal and abs(size) < abs(float(whole)) / 30:
        return digits.replace(",", ".")
    return whole


def _worked_out(calculation: str) -> tuple[float, str]:
    for name in typed_names(calculation, ["pi"]):
        if name not in _CONSTANTS:
            raise Unreadable(f"This question asks for a number, but I found `{name}`.")
    reading = read(calculation, ["pi"])
    number = float(evaluate(reading.expr.subs(_CONSTANTS), {}))
    if not math.isfinite(number):
        raise Unreadable("This number is too large.")
    if re.fullmatch(r"[-\d.]+( \\times.*)?", reading.tex):
        return number, reading.tex
    return number, f"{reading.tex} = {number:.8g}"


def _unit(text: str) -> tuple[float, str, str]:
    """The scale, what is counted, and the period of time, from the words after a number."""
    words = [_SHORT.get(word, word) for word in re.findall("[a-z]+|/", text.lower())]
    if words[:1] == ["in"]:  # "2.5 in thousands"
        del words[0]
    scale = 1.0
    while words and words[0].removesuffix("s") in SCALES:
        scale *= SCALES[words.pop(0).removesuffix("s")]
    if re.search(r"\bin thousands", text) and scale == 1:  # "2.5 people, in thousands"
        scale = 1e3
    unit = " ".join(words)
    periods = "|".join(DAYS_IN)
    if time := re.match(rf"({periods})s?\b", unit):
        return scale, "time", time[1]
    people = any_word(f"people persons? individuals? child children {course.vocabulary.people}")
    counts = "people" if re.match(people, unit) else ""
    rate = re.search(rf"(?:\b(?:per|an?|each)|/) ({periods})", unit)
    return scale, counts, rate[1] if rate else ""
