"""Find the formulas in an answer such as "so dI/dt = βSI − γI = (βS − γ)I"."""

import re
from collections.abc import Sequence

from lessonkit.formulas import prose
from lessonkit.formulas.names import GREEK, identity
from lessonkit.formulas.notation import primed, typed_names
from lessonkit.formulas.number_words import NOTHING
from lessonkit.formulas.prose import GREEK_NAME, any_word
from lessonkit.formulas.tokens import Unreadable

GROUPS = ["S", "I", "R", "N"]

_SIGNS_IN_WORDS = {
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
_WHICH_IS = re.compile(r",? which (?:is|equals|simplifies to) (?![\d.]+(?: |$))(?=\S*[\d*/^α-ω])")
_CONDITION_AFTER = re.compile(
    r"(?<!= 0)[,\s(]+(?:if|when|for|provided|as long as) \S+ ?(?:[<>]=?|[≤≥≠]) ?[01]\)?$"
    r"|,? when \S+['′] ?= ?0$"
)
_NAME = re.compile(r"(?:\\Delta )?\\?[^\W\d][\w{}\\∞]*(?:\^?\{?(?:\*|\\ast)\}?)?(?:\([\w∞\\]+\))?")


def bare(text: str) -> str:
    """The answer without what is said about it, and in signs.

    >>> bare("p/(1 - p), which is 1/R0 if R0 > 1")
    'p/(1 - p) = 1/R0'
    """
    text = re.sub(r"[,\s]*\b(?:where|with)\s+\S+\s*=.*", "", text)
    text = re.sub(r"^\S+ ?= ?0 (?:when|if|at|gives|means|implies) (?=.*=)", "", text)
    text = re.sub(r"(=.*)=>", r"\1⇒", text)
    text = _WHICH_IS.sub(" = ", text)
    condition = _CONDITION_AFTER.search(text)
    if condition and prose.has_maths(text[: condition.start()]):
        text = text[: condition.start()]
    text = prose.without_units(prose.without_remark(text))
    return in_signs(prose.without_condition(text))


def in_signs(text: str) -> str:
    """The formula with signs in place of words.

    >>> in_signs("gamma over beta")
    'gamma / beta'
    """
    for words, sign in _SIGNS_IN_WORDS.items():
        text = re.sub(words, sign, text)
    return text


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


def links(text: str, names: Sequence[str]) -> tuple[list[str], list[str]]:
    """The labels in a chain, and its formulas. What comes before a ≈ need not equal the rest.

    >>> links("dI/dt = βSI − γI = (βS − γ)I", ["beta", "gamma", "S", "I"])
    (['dI/dt'], ['βSI − γI', '(βS − γ)I'])
    """
    labels: list[str] = []
    formulas: list[str] = []
    parts = re.split("([=≈])", text.strip().lstrip("=≈"))
    sides = [prose.lead_in(side.strip())[1] for side in parts[::2]]
    if len(sides) == 1:
        words = prose.lead_in(text)[0].split()
        return [word for word in words if _SLOPE.search(word)], sides
    for place, side in enumerate(sides):
        if place > 0 and parts[2 * place - 1] == "≈":
            formulas = []
        if _is_label(side, names, first=place == 0):
            labels.append(side)
        else:
            formulas.append(side)
    if not formulas:
        formulas.append(labels.pop())
    return labels, formulas


def _is_label(side: str, names: Sequence[str], first: bool) -> bool:
    if _SLOPE.search(side):
        if first and re.match(r"[-\d]", side):
            raise Unreadable("Give just the formula, with no more than a name before the = sign.")
        return first or not _is_made_of(side, names)
    if re.fullmatch(r"[A-Za-z ]*", side) and re.search(
        f"{prose.NEGATION}|{prose.ARITHMETIC}", side
    ):
        return False
    if re.fullmatch(r"[a-z ]{2,}(?: [-+] [a-z ]{3,})+", side) and not re.search(GREEK_NAME, side):
        return True  # "infections - recoveries"
    is_name = _NAME.fullmatch(side)
    if first and is_name:
        letters = [*names, *GROUPS]
        return not _is_made_of(side, letters) or len(typed_names(side, letters)) == 1
    is_phrase = first and re.fullmatch(r"[\w ()]+", side) and re.search("[a-z]{3}", side)
    is_letter = is_name and (identity(side) in GREEK or not re.search("^[A-Za-z]{2}", side))
    return bool(is_phrase or is_letter) and not _is_made_of(side, names)


def _is_made_of(text: str, names: Sequence[str]) -> bool:
    try:
        return set(typed_names(text, names)) <= set(names)
    except Unreadable:
        return False


def slopes_named(labels: Sequence[str]) -> list[str]:
    """The letters whose slopes the labels name.

    >>> slopes_named(["dS/dt", "total"])
    ['S']
    """
    slopes = [primed(label) for label in labels]
    return [slope[0] for slope in slopes if re.fullmatch(".'", slope)]
