"""The words round an answer: what leads in to it, joins its parts, or follows it.

Words are passed over only where they cannot change the answer. "So it is 36" is 36, but
"not 36" and "36, or maybe 40" are not.
"""

import re
from collections.abc import Callable, Mapping

from lessonkit import course
from lessonkit.formulas.names import GREEK
from lessonkit.formulas.tokens import Unreadable, without_lookalikes

ONE_ANSWER = "I see more than one answer here. Give just the one that you mean."


class Mistaken(Unreadable):
    """An answer that is wrong whatever the question, such as 100 - 2 = 99."""

    def __init__(self, advice: str, tex: str = "") -> None:
        super().__init__(advice)
        self.tex = tex  # how it was read, if that is known


def any_word(words: str) -> str:
    """A pattern for any one of these words. An underscore stands for a space."""
    choices = "|".join(words.split()).replace("_", " ")
    not_a_product = r"(?!I[SN]\b)"  # IS and IN, in capitals, are two letters multiplied
    return rf"{not_a_product}(?i:(?<![\w\\])(?:{choices})(?![\w']))"


def rewritten(text: str, rules: Mapping[str, str | Callable[[re.Match[str]], str]]) -> str:
    """The text after each pattern in `rules` has been replaced, in turn."""
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text


def usual_word(word: str, synonyms: Mapping[str, str]) -> str:
    """The word's usual form. `synonyms` gives each usual word the others that mean the same."""
    for usual, others in synonyms.items():
        if word in others.split():
            return usual
    return word


NEGATION = any_word(r"not no never neither nor cannot unless except wrong false \w+n't")
ARITHMETIC = any_word(
    "twice double triple half times plus minus square squared cube cubed"
    " divided multiplied all_over root inverse reciprocal opposite"
)
THEREFORE = any_word("and_so so_that so therefore hence thus giving which_gives") + "|[⇒→⟹∴]|->"
THAT_IS = any_word(r"i\.?e\.? that_is or_equivalently equivalently in_other_words") + ",?|[⇔⟺]|<=>"
GREEK_NAME = rf"(?<![a-z])(?:{'|'.join(GREEK)})(?![a-z])|[α-ω]"

_SPELLINGS = {
    r"\\(?:text|textrm|mbox)\{([^{}]*\s[^{}]*|[a-z]{3,})\}": r"\1",
    r"\\approx|~=?|≃|≅": "≈",
    r"==|:=|≡": "=",
    r"\\(?:implies|Rightarrow|therefore)": "⇒",
    r"\\(?:iff|Leftrightarrow)": "⇔",
    r"\\%": "%",
    r"\\[,;! ]|\\q?quad": " ",
    r"(?<=[a-zI])’(?=[stdm]\b)": "'",
    r"\((or\b[^()]*)\)": r"\1",
}
_WRAPPERS = ['""', "''", "``", "“”", "‘’", ("**", "**"), (r"\(", r"\)"), (r"\[", r"\]")]
_MATHS = rf"[\d=<>≤≥+*^]|\w/\w|{GREEK_NAME}"
_DOUBT = any_word(
    "or maybe perhaps possibly probably actually alternatively instead could_be might_be"
)
_REASON = any_word("because since")
_ASIDE = any_word("as which where assuming given using")
_COMMON = any_word(
    "the is are it its they all both every everyone everything nobody nothing this that we does do"
    " it's then so in at on for to with and but I_think I_guess"
)
_LINK = any_word(
    "is are be was were equals? equal_to get gets got gives becomes it's that's that at"
    " if iff when whenever for provided as_long_as need so then thus hence therefore"
    " answer first finally just simply think guess probably maybe"
)
_ORDER = any_word(
    "before after until than over under above below between negative but apart besides excluding"
)
_ENGLISH = rf"(?!{GREEK_NAME}|(?:ln|log|exp|sqrt|pi|dt|np)\b)[A-Za-z][a-z]+\b"
_MORE_FORMULA = (
    any_word("and over less too added subtracted per_(?:person|capita)(?!_per)")
    + r"|\b(?!I [a-z])[A-Z]+\b"
)
_SETTING = r"^(?i:with|for|when|if|at|using) \S+ ?= ?[\d.]+,? (?=[A-Za-z])(?!or\b)(?=.*[\d=*/])"
_CONDITION = any_word("since because as using from at on in after when if with for given")


def unwrapped(text: str) -> str:
    """The text in ordinary characters, with no quotes round it and no full stop.

    >>> unwrapped('"x == 1".')
    'x = 1'
    """
    text = rewritten(without_lookalikes(text), _SPELLINGS).strip().rstrip(" .…,;!?")
    for opener, closer in _WRAPPERS:
        if len(text) > 2 and text.startswith(opener) and text.endswith(closer):
            text = text.removeprefix(opener).removesuffix(closer)
    return text.strip()


def split(text: str, at: str) -> list[str]:
    """Cut the text wherever the pattern `at` occurs outside brackets.

    >>> split("(1, 2), 3", ",")
    ['(1, 2)', '3']
    """
    parts = []
    depth = 0
    begin = 0
    for found in re.finditer(rf"(?P<opens>[(\[{{])|(?P<closes>[)\]}}])|{at}", text):
        if found["opens"]:
            depth += 1
        elif found["closes"]:
            depth -= 1
        elif depth == 0:
            parts.append(text[begin : found.start()])
            begin = found.end()
    parts.append(text[begin:])
    return [part.strip() for part in parts if part.strip()]


def has_maths(text: str) -> bool:
    """Whether there is a digit, a sign or a Greek letter in the text.

    >>> has_maths("gamma/beta"), has_maths("S at the peak")
    (True, False)
    """
    return bool(re.search(_MATHS, text))


def without_remark(text: str) -> str:
    """The answer without a reason or a comment after it.

    >>> without_remark("0, because everything cancels"), without_remark("36 (to 2 figures)")
    ('0', '36')
    """
    start = _start_of_remark(text)
    doubt = re.search(_DOUBT, text[start:])
    if doubt and has_maths(text[start + doubt.end() :]):
        raise Unreadable(ONE_ANSWER)
    if start == len(text):
        return text
    return text[:start].rstrip(" ,;.:(-")


def _start_of_remark(text: str) -> int:
    starts = [len(text)]
    if reason := re.search(rf"\s# [A-Za-z]{{2}}|(?!^){_REASON}", text):
        starts.append(reason.start())
    for aside in re.finditer(f"(?!as long as|which gives){_ASIDE}", text):
        if has_maths(text[: aside.start()]):
            starts.append(aside.start())
    for pause in re.finditer(rf"(?:[,;.:]| -)\s+(?!or )(?=.*{_COMMON})", text):
        after = text[pause.end() :]
        goes_on = re.match(ARITHMETIC, after)
        if has_maths(text[: pause.start()]) and not has_maths(after) and not goes_on:
            starts.append(pause.start())
    bracket = re.search(r"(?<![-=+*/,])\s\(((?:[^()]|\([^()]*\))*)\)$", text)
    if bracket and _is_comment(bracket[1]):
        starts.append(bracket.start())
    return min(starts)


def _is_comment(text: str) -> bool:
    """Whether what stands in brackets is English, and not a factor of a formula."""
    words = re.sub(GREEK_NAME + r"|\\\w+|\w*_\w*|sqrt|exp|log|inf", "#", text)
    if re.search(rf"{_COMMON}|\b[a-z]{{3,}} [a-z]{{3,}}\b", words):
        return True
    return bool(re.search(r"\b[a-z]{3,}\b", words)) and not re.search("[#*+]", words)


def without_units(text: str) -> str:
    """A formula without the words after it.

    >>> without_units("gamma*I people per day")
    'gamma*I'
    """
    unit = any_word(f"people persons? children per each new {course.vocabulary.after_formulas}")
    for word in re.finditer(rf"[\s,]+(?:{unit}|{_COMMON}|{_ENGLISH} {_ENGLISH})", text):
        after = text[word.start() :]
        changes_it = re.search(f"{NEGATION}|{ARITHMETIC}|{_DOUBT}|{_MORE_FORMULA}", after)
        if has_maths(text[: word.start()]) and not has_maths(after):
            return text if changes_it else text[: word.start()]
    return text


def without_condition(text: str) -> str:
    """The main clause of a sentence that opens with another.

    >>> without_condition("Since I' = 0, S = gamma/beta")
    'S = gamma/beta'
    """
    text = re.sub(_SETTING, "", text)  # "With β = 0.2 the peak is 40"
    clauses = split(text, r",\s")
    opens_with_one = re.match(_CONDITION, text) and ":" not in text
    if opens_with_one and len(clauses) > 1 and has_maths(clauses[-1]):
        return ", ".join(clauses[1:])
    return text


def without_lead_in(text: str) -> str:
    """The answer without the words that lead in to it, unless they may change its sense.

    >>> without_lead_in("The threshold is a/b"), without_lead_in("It is not a/b")
    ('a/b', 'not a/b')
    """
    end = _end_of_lead_in(text)
    return text if _changes_the_answer(text[:end]) else text[end:].lstrip(" ,:")


def _end_of_lead_in(text: str) -> int:
    """The place after the last word such as "is" that mathematics follows, and any plain words."""
    end = 0
    for link in re.finditer(f"{_LINK}|:", text):
        after = text[link.end() :]
        if has_maths(after) or re.fullmatch(r"[-\s]*[A-Za-z]", after):
            end = link.end()
    english = re.match(rf"\s*(?:{_ENGLISH} ){{2,}}(?<! of )(?=\S)", text[end:])
    if not english or re.search(f"{NEGATION}|{_ORDER}", english[0]):
        return end
    return end + english.end() if has_maths(text[end + english.end() :]) else end


def _changes_the_answer(lead_in: str) -> bool:
    """Whether the words deny the answer, do arithmetic on it, or hold another answer."""
    if re.search(rf"{NEGATION}\s+(think.*|\w+)$|{ARITHMETIC}", lead_in):
        return True
    doubt = re.search(_DOUBT, lead_in)
    if doubt and has_maths(lead_in[: doubt.start()]):  # "a/b, or maybe it is"
        return True
    numbered = any_word(f"day week month step question of the all {course.vocabulary.numbered}")
    one = any_word(f"persons? {course.vocabulary.one}")
    others = re.sub(rf"{numbered} \d+|\b1 {one}", "", lead_in)
    return bool(re.search(r"(?<![\w(/.])\d[\d.]*\)?[\s:,]", others))  # "388, then"


def conclusions(text: str) -> list[str]:
    """The statements of an argument. The last is its conclusion.

    >>> conclusions("2x = 6, so x = 3")
    ['2x = 6', 'x = 3']
    """
    statements = [part.rstrip(" ,;.").lstrip(" ,") for part in split(text, THEREFORE)]
    return statements[:1] + [part for part in statements[1:] if has_maths(part)] or [text]


def alternatives(text: str) -> list[str]:
    """The forms in which an answer is given. They must all mean the same.

    >>> alternatives("1/8, or 0.125")
    ['1/8', '0.125']
    """
    joiner = rf"{THAT_IS}|{any_word('or_maybe or and_then and then')}|;|,\s|\n"
    forms = [form.strip(" ,") for form in split(text, joiner)]
    return [form for form in forms if form] or [text]
