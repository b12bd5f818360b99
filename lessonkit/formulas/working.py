"""Find the numbers in an answer that shows its working, such as 'r > 1 - 0.439 = 0.561'."""

import re
import unicodedata

from lessonkit.formulas import prose
from lessonkit.formulas.bounds import FLIPPED, SIGN, direction, with_signs
from lessonkit.formulas.number_words import in_digits
from lessonkit.formulas.prose import Mistaken, any_word
from lessonkit.formulas.quantities import Quantity
from lessonkit.formulas.tokens import Unreadable

_PRECISION = re.compile(
    r",?\s*\(?\b(?:(?:rounded|correct) )?(?:to )?(?:\d|one|two|three|four|five) ?"
    r"(?:d\.?p\b\.?|s\.?f\b\.?|decimals?(?: places?)?|sig\w*\.? fig\w*)\)?"
    r"|,?\s*\b(?:to within|give or take|plus or minus) [\d.]+"
)
_HEDGE = any_word("or_so or_thereabouts more_or_less just_(?:under|over|below|above) as_many_as")
_AT_A_TIME = re.compile(
    r"(?i:\b(?:on|at|by|after|in|for) (?:about |around )?"
    r"(?:(?:day|t ?=) ?\d+|\d+ (?:days?|weeks?|steps?))\b,?)"
)
_CIRCUMSTANCES = re.compile(r"(?<=\d),? (?:with|not counting|excluding|including) .*")
_OR_BEYOND = {
    "≥": any_word("or_(?:more|above|higher|greater|over) minimum"),
    "≤": any_word("or_(?:less|fewer|below|lower|under|shorter)"),
}
_SECOND_FORM = re.compile(r"^([-\d.]+ ?%?) \((?:=|≈|i\.e\.|about)? ?([-\d./]+ ?%?)\)$")
_SUM_OF_NAMES = re.compile(
    r"^\w*[a-z](?: [-+*/] |[+*/])|^\w+_\w+\(|\d ?[-+*] ?[a-z]{4}"
)  # people - 12
_RANGE = re.compile(r"[a-z ]*(\d*\.?\d+)(?:-| to | and )(?:day )?(\d*\.?\d+)([a-z %]*)")


def bare(text: str, is_time: bool) -> str:
    """The answer without what is said about it. `is_time` if the answer is itself a time.

    >>> bare("On day 3, about 6.46 or so (2 d.p.)", is_time=False)
    'about 6.46'
    """
    text = _PRECISION.sub("", prose.unwrapped(text))
    text = re.sub(r"(\d?) ?([¼-¾⅐-⅞])", _with_slash, text)
    text = re.sub(_HEDGE, "", text).strip()
    text = re.sub(r"\((thousands?|%)\)", r"\1", text)
    text = _SECOND_FORM.sub(r"\1 ≈ \2", text)
    text = re.sub(r",? or (?:about|roughly) ", " ≈ ", text)
    text = re.sub(
        r"^((?:[-\d.+*/() ]|times|plus|minus)+) (?:is|gives|equals|makes) (?=-?\d)", r"\1 = ", text
    )
    text = prose.without_remark(text)
    circumstances = _CIRCUMSTANCES.search(text)
    if circumstances and not re.search(r"=|\bor\b|\bis\b", circumstances[0]):
        text = text[: circumstances.start()]
    timeless = _AT_A_TIME.sub("", text)
    if not is_time and re.search(r"\d", timeless):
        text = timeless.strip()
    return in_digits(prose.without_condition(text))


def _with_slash(found: re.Match[str]) -> str:
    """3 1/2 for 3½."""
    fraction = unicodedata.normalize("NFKC", found[2]).replace("⁄", "/")
    return f"{found[1]} {fraction}" if found[1] else f" ({fraction})"


def ends_of_range(text: str) -> list[str]:
    """Both ends, if the answer is a range.

    >>> ends_of_range("between 14 and 16 days"), ends_of_range("16-2")
    (['14 days', '16 days'], [])
    """
    found = _RANGE.fullmatch(text.lower())
    if not found or re.search(prose.NEGATION, text):
        return []
    low, high, unit = found.groups()
    return [low + unit, high + unit] if float(low) < float(high) else []


def without_bound(text: str) -> tuple[str, str]:
    """The limit in an answer, and "<" or ">" for the side that it allows ("" if it is no limit).

    >>> without_bound("r > 0.56"), without_bound("0 < dt <= 4"), without_bound("4")
    (('0.56', '>'), ('4', '<'), ('4', ''))
    """
    for sign, words in _OR_BEYOND.items():
        if re.search(rf"\d.*{words}", text):
            return re.sub(words, "", text).strip(), direction(sign)
    text = re.sub(r"(?<![\d)] )\bover (?=\d)", "> ", with_signs(text))
    text = re.sub(r"^0 ?[<≤](?=.*[<≤])", "", text)
    parts = re.split(f"({SIGN})", text)
    if len(parts) == 1:
        return text, ""
    if len(parts) != 3 or re.search(prose.NEGATION, parts[0]):
        raise Unreadable("Give just one number.")
    left, sign, right = parts
    if not re.search(r"\d", right):
        return left.strip(), direction(FLIPPED[sign])
    return right.strip(), direction(sign)


def links(text: str) -> list[str]:
    """The parts of a chain that hold numbers. Names and formulas among them are passed over.

    >>> links("S(1) = S(0) - 1 = 100 - 1 = 99")
    ['100 - 1', '99']
    """
    parts = [prose.lead_in(part)[1] for part in prose.split(text, "=|≈")]
    if len(parts) > 1 and re.fullmatch(r"(?:-|[\d.]+\s*[-+*]?)\s*[A-Za-z]", parts[0]):
        raise Unreadable(f"This gives `{parts[0]}`. Give just the number that is asked for.")
    with_numbers = [part for part in parts if not _is_label(part)]
    return with_numbers or parts[-1:] or [text]


def _is_label(text: str) -> bool:
    """Whether this is a name or a formula in letters, and not a number with words round it."""
    text = re.sub(r"(?<=\d)\s*[eExX](?=[\s\d+-])|\\[a-z]*(?:frac|times|cdot)|\bpi\b|π", " ", text)
    text = re.sub(r"\\?\b(?:np\.|math\.)?(?:sqrt|ln|log|exp)\b", " ", text)
    if not re.search(r"(?<![\w(])\(*\.?\d", text):
        return True
    letter = r"(?<![A-Za-z'])(?![adk]\b|I think)[A-Za-z](?![a-z])"
    if re.search(f"{prose.GREEK_NAME}|{letter}", text):
        return True
    return bool(_SUM_OF_NAMES.search(text))


def refuse_false_link(one: Quantity, other: Quantity, gap: float, slack: float) -> None:
    """Two links of a chain may differ by the `slack` allowed, or by the rounding of either.

    >>> refuse_false_link(Quantity(98, "100 - 2"), Quantity(99, "99"), gap=1, slack=0)
    Traceback (most recent call last):
    lessonkit.formulas.prose.Mistaken: Your working does not agree with itself: 98 is not 99.
    """
    rounding = max(one.last_digit, other.last_digit) / 2
    rounding = min(rounding, abs(other.number) / 10)  # 0.6 ≈ 1 is too coarse to be called rounding
    from_rounded_numbers = re.search(r"\d\.\d{3}.* = ", one.tex)
    if from_rounded_numbers:
        rounding += abs(other.number) / 2000
    if gap > max(slack, rounding) * (1 + 1e-9):
        raise Mistaken(
            f"Your working does not agree with itself: {one.number:.8g} is not {other.number:.8g}."
        )
