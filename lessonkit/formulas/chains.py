"""Find the formulas or the numbers in an answer that shows its working.

A chain is several forms with = between them: "dy/dt = ay − by = (a − b)y", or "r > 1 − 0.4 = 0.6".
Each form is a link, and a name for the answer, such as dy/dt, is a label.
"""

import re
import unicodedata
from collections.abc import Sequence

from lessonkit.formulas import prose
from lessonkit.formulas.bounds import is_less, sides_and_signs, with_signs
from lessonkit.formulas.names import GREEK, identity
from lessonkit.formulas.notation import typed_names
from lessonkit.formulas.number_words import NOTHING, in_digits
from lessonkit.formulas.prose import GREEK_NAME, any_word, rewritten
from lessonkit.formulas.tokens import Unreadable

# Answers that are formulas

SIGNS_IN_WORDS = {
    any_word("times multiplied_by"): "*",
    any_word("divided_by over"): "/",
    any_word("plus"): "+",
    any_word("minus negative"): "-",
    any_word("squared"): "^2",
    any_word("to_the_power_of to_the_power"): "^",
    any_word("equals is_equal_to"): "=",
    r"\bone(?= [-/+])": "1",
    NOTHING: "0",
}
_SLOPE = re.compile(r"(?<![a-z])[A-Za-z)]['′’]|d\s*t\s*\}|/\s*[dΔ]t\b|\\dot|\bd[A-Z]\b")
_ROUND_A_FORMULA = {
    r"[,\s]*\b(?:where|with)\s+\S+\s*=.*": "",
    r"^\S+ ?= ?0 (?:when|if|at|gives|means|implies) (?=.*=)": "",
    r"(=.*)=>": r"\1⇒",
    r",? which (?:is|equals|simplifies to) (?![\d.]+(?: |$))(?=\S*[\d*/^α-ω])": " = ",
}
_CONDITION_AFTER = re.compile(
    r"(?<!= 0)[,\s(]+(?:if|when|for|provided|as long as) \S+ ?(?:[<>]=?|[≤≥≠]) ?[01]\)?$"
    r"|,? when \S+['′] ?= ?0$"
)
_NAME = re.compile(r"(?:\\Delta )?\\?[^\W\d][\w{}\\∞]*(?:\^?\{?(?:\*|\\ast)\}?)?(?:\([\w∞\\]+\))?")


def without_words_round_formula(text: str) -> str:
    """The answer without what is said about it, and in signs.

    >>> without_words_round_formula("p/(1 - p), which is 1/R0 if R0 > 1")
    'p/(1 - p) = 1/R0'
    """
    text = rewritten(text, _ROUND_A_FORMULA)
    condition = _CONDITION_AFTER.search(text)
    if condition and prose.has_maths(text[: condition.start()]):
        text = text[: condition.start()]
    text = prose.without_units(prose.without_remark(text))
    return rewritten(prose.without_condition(text), SIGNS_IN_WORDS)


def definitions(text: str) -> dict[str, str]:
    """The letters that a student defines after the answer.

    >>> definitions("T ln T, where T = gamma/beta")
    {'T': 'gamma/beta'}
    """
    clause = re.search(r"\b(?:where|with)\s+(\S+\s*=.*)", text)
    found = {}
    for part in prose.alternatives(clause[1]) if clause else []:
        name, _, meaning = (side.strip() for side in part.partition("="))
        is_a_value = re.fullmatch(r"[-\d.]*", meaning)
        if _NAME.fullmatch(name) and not is_a_value and "=" not in meaning:
            found[identity(name)] = meaning
    return found


def labels_and_formulas(
    text: str, names: Sequence[str], groups: Sequence[str]
) -> tuple[list[str], list[str]]:
    """The labels in a chain, and its formulas. What comes before a ≈ need not equal the rest.

    `names` are those of the question, and `groups` the others that can be read.

    >>> labels_and_formulas("dy/dt = ay − by = (a − b)y", ["a", "b", "y"], [])
    (['dy/dt'], ['ay − by', '(a − b)y'])
    """
    labels: list[str] = []
    formulas: list[str] = []
    parts = re.split("([=≈])", text.strip().lstrip("=≈"))
    sides = [prose.without_lead_in(side.strip()) for side in parts[::2]]
    if len(sides) == 1:
        words = text.removesuffix(prose.without_lead_in(text)).split()
        return [word for word in words if _SLOPE.search(word)], sides
    for place, side in enumerate(sides):
        if place > 0 and parts[2 * place - 1] == "≈":
            formulas = []
        if _is_label(side, names, groups, first=place == 0):
            labels.append(side)
        else:
            formulas.append(side)
    if not formulas:
        formulas.append(labels.pop())
    return labels, formulas


def _is_label(side: str, names: Sequence[str], groups: Sequence[str], first: bool) -> bool:
    if _SLOPE.search(side):
        if first and re.match(r"[-\d]", side):
            raise Unreadable("Give just the formula, with no more than a name before the = sign.")
        return first or not _is_made_of(side, names)
    changes_it = re.search(f"{prose.NEGATION}|{prose.ARITHMETIC}", side)
    if changes_it and re.fullmatch(r"[A-Za-z ]*", side):
        return False
    if re.fullmatch(r"[a-z ]{2,}(?: [-+] [a-z ]{3,})+", side) and not re.search(GREEK_NAME, side):
        return True  # "gains - losses"
    is_name = _NAME.fullmatch(side)
    if first and is_name:
        letters = [*names, *groups]
        return not _is_made_of(side, letters) or len(typed_names(side, letters)) == 1
    is_phrase = first and re.fullmatch(r"[\w ()]+", side) and re.search("[a-z]{3}", side)
    is_letter = is_name and (identity(side) in GREEK or not re.search("^[A-Za-z]{2}", side))
    return bool(is_phrase or is_letter) and not _is_made_of(side, names)


def _is_made_of(text: str, names: Sequence[str]) -> bool:
    try:
        return set(typed_names(text, names)) <= set(names)
    except Unreadable:
        return False


# Answers that are numbers


def _with_slash(found: re.Match[str]) -> str:
    """3 1/2 for 3½."""
    fraction = unicodedata.normalize("NFKC", found[2]).replace("⁄", "/")
    return f"{found[1]} {fraction}" if found[1] else f" ({fraction})"


_HEDGES = {
    r",?\s*\(?\b(?:(?:rounded|correct) )?(?:to )?(?:\d|one|two|three|four|five) ?"
    r"(?:d\.?p\b\.?|s\.?f\b\.?|decimals?(?: places?)?|sig\w*\.? fig\w*)\)?"
    r"|,?\s*\b(?:to within|give or take|plus or minus) [\d.]+": "",
    any_word("or_so or_thereabouts more_or_less just_(?:under|over|below|above) as_many_as"): "",
}
_AS_A_CHAIN = {
    r"\((thousands?|%)\)": r"\1",
    r"^([-\d.]+ ?%?) \((?:=|≈|i\.e\.|about)? ?([-\d./]+ ?%?)\)$": r"\1 ≈ \2",  # 0.4 (40 %)
    r",? or (?:about|roughly) ": " ≈ ",
    r"^((?:[-\d.+*/() ]|times|plus|minus)+) (?:is|gives|equals|makes) (?=-?\d)": r"\1 = ",
}
_AT_A_TIME = (
    r"(?i:\b(?:on|at|by|after|in|for) (?:about |around )?"
    r"(?:(?:day|t ?=) ?\d+|\d+ (?:days?|weeks?|steps?))\b,?)"
)
_CIRCUMSTANCES = r"(?<=\d),? (?:with|not counting|excluding|including) .*"
_OR_MORE = any_word("or_(?:more|above|higher|greater|over) minimum")
_OR_LESS = any_word("or_(?:less|fewer|below|lower|under|shorter)")
_RANGE = r"[a-z ]*(\d*\.?\d+)(?:-| to | and )(?:day )?(\d*\.?\d+)([a-z %]*)"
_NOT_LETTERS = {
    r"(?<=\d)\s*[eExX](?=[\s\d+-])|\\[a-z]*(?:frac|times|cdot)|\bpi\b|π": " ",
    r"\\?\b(?:np\.|math\.)?(?:sqrt|ln|log|exp)\b": " ",
}
_LETTER = r"(?<![A-Za-z'])(?![adk]\b|I think)[A-Za-z](?![a-z])"
_SUM_OF_NAMES = r"^\w*[a-z](?: [-+*/] |[+*/])|^\w+_\w+\(|\d ?[-+*] ?[a-z]{4}"  # people - 12


def without_words_round_number(text: str, is_time: bool) -> str:
    """The answer without what is said about it. `is_time` if the answer is itself a time.

    >>> without_words_round_number("On day 3, about 6.46 or so (2 d.p.)", is_time=False)
    'about 6.46'
    """
    text = rewritten(prose.unwrapped(text), _HEDGES)
    text = re.sub(r"(\d?) ?([¼-¾⅐-⅞])", _with_slash, text).strip()
    text = prose.without_remark(rewritten(text, _AS_A_CHAIN))
    circumstances = re.search(_CIRCUMSTANCES, text)
    if circumstances and not re.search(r"=|\bor\b|\bis\b", circumstances[0]):
        text = text[: circumstances.start()]
    timeless = re.sub(_AT_A_TIME, "", text)
    if not is_time and re.search(r"\d", timeless):
        text = timeless.strip()
    return in_digits(prose.without_condition(text))


def ends_of_range(text: str) -> list[str]:
    """Both ends, if the answer is a range.

    >>> ends_of_range("between 14 and 16 days"), ends_of_range("16-2")
    (['14 days', '16 days'], [])
    """
    found = re.fullmatch(_RANGE, text.lower())
    if not found or re.search(prose.NEGATION, text):
        return []
    low, high, unit = found.groups()
    return [low + unit, high + unit] if float(low) < float(high) else []


def limit_in(text: str) -> tuple[str, bool | None]:
    """The number in a limit, and whether it allows smaller ones (None if it is no limit).

    >>> limit_in("r > 0.56"), limit_in("0 < dt <= 4"), limit_in("4")
    (('0.56', False), ('4', True), ('4', None))
    """
    for words in (_OR_MORE, _OR_LESS):
        if re.search(rf"\d.*{words}", text):
            return re.sub(words, "", text).strip(), words is _OR_LESS
    text = rewritten(
        with_signs(text), {r"(?<![\d)] )\bover (?=\d)": "> ", r"^0 ?[<≤](?=.*[<≤])": ""}
    )
    parts = sides_and_signs(text)
    if len(parts) == 1:
        return text, None
    if len(parts) != 3 or re.search(prose.NEGATION, parts[0]):
        raise Unreadable("Give just one number.")
    left, sign, right = parts
    if re.search(r"\d", right):
        return right, is_less(sign)
    return left, not is_less(sign)


def numbers_in(text: str) -> list[str]:
    """The links of a chain that hold numbers. Names and formulas among them are passed over.

    >>> numbers_in("S(1) = S(0) - 1 = 100 - 1 = 99")
    ['100 - 1', '99']
    """
    parts = [prose.without_lead_in(part) for part in prose.split(text, "=|≈")]
    if len(parts) > 1 and re.fullmatch(r"(?:-|[\d.]+\s*[-+*]?)\s*[A-Za-z]", parts[0]):
        raise Unreadable(f"This gives `{parts[0]}`. Give just the number that is asked for.")
    return list(filter(_is_a_number, parts)) or parts[-1:] or [text]


def _is_a_number(text: str) -> bool:
    """Whether this is a number with words round it, and not a name or a formula in letters."""
    text = rewritten(text, _NOT_LETTERS)
    if re.search(f"{GREEK_NAME}|{_LETTER}|{_SUM_OF_NAMES}", text):
        return False
    return bool(re.search(r"(?<![\w(])\(*\.?\d", text))
