"""Cut the text of a formula into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lessonkit.errors import SirkitError, listed
from lessonkit.formulas.names import GREEK, identity, spelt_out

FUNCTIONS = ("exp", "ln", "log", "sqrt")
# These are functions only in a model's flows, and only before a bracket. Elsewhere they are names.
FLOW_FUNCTIONS = ("sin", "cos", "tanh", "abs", "min", "max")
# Well-known functions that we lack. Such a name is a rate only if the rates give it.
LACKING = re.compile(
    r"(a|arc)(sin|cos|tan)h?|tan|sinh|cosh|cot|sec|csc|ceil(ing)?|floor|round|sign|sgn|erfc?|cbrt"
    r"|heaviside|piecewise|factorial|sigmoid|expit|logit|fabs",
    re.IGNORECASE,
)
_OPENS = re.compile(r"\s*(?:\\left)?(?=[(\[{])")
_OF_TIME = re.compile(r"(?:\\left)?\(\s*t(?![\w'])")
# Without an r before the quotes, Python reads the \b of "\beta" as one control character.
_AS_TYPED = {
    ord(char): f"\\{letter}" for char, letter in zip("\a\b\f\n\r\t\v", "abfnrtv", strict=True)
}
_LOST_BACKSLASH = re.compile(
    "[\a\b\v][a-z]+|\frac|\nu(?![a-z])|\r(?:ho|ight)|\t(?:au|heta|imes|ext|frac|anh)"
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_RAISED, "0123456789-+")
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("\u200b\u2061\u2062\ufeff$", " "),
    "ß": "β",
    "ɣ": "γ",
    "∆": "Δ",
    "ˆ": "^",
}
_LETTER = f"[A-Za-z{''.join(GREEK.values())}]"
# What Python would take for one name, as it does gammaH, μI and R0eff.
WORD = re.compile(rf"\\?{_LETTER}(?:{_LETTER}|[0-9₀-₉_])*")
# The E of 0.5E+0.9I or of 2E+3I begins no exponent: it is a name.
_TOKEN = re.compile(
    rf"""(?P<space>\s+|\\[,;!: ]|\\(?:left|right|quad|mathrm|text|operatorname)(?![a-z])
            |\\[()\[\]]|(?:np|sp|math|sympy|numpy)\.(?=[a-z]))
    |(?P<number>(?:[0-9]+(?:[.,][0-9]+|\.)?|\.[0-9]+)
                (?P<exponent>(?!E\+[0-9]+{_LETTER})[eE][-+]?[0-9]++(?![.,][0-9]))?|[¼½¾⅓⅔⅛])
    |(?P<raised>[{_RAISED}]+)
    |(?P<sign>\*\*|[-+*/^%()\[\]{{}}√]|\\(?:cdot|times|div|[dt]?frac))
    |(?P<word>(?:Δ|\\Delta\s*)t|\\?[A-Za-z]+|{_LETTER})
     (?P<tail>(?:_\{{\\?\w+\}}|_?[0-9₀-₉]+|_?∞|_\\?[A-Za-z]+|_(?=[-+*/) ]|$)|['′’]
            |\^(?:\*|\\ast|\{{(?:\*|\\ast|\\star)\}}))*)""",
    re.VERBOSE,
)
_SIGNS = {"**": "^", r"\cdot": "*", r"\times": "*", r"\div": "/"}
_AT_TIME = re.compile(r"\{?(?:\\left)?\(\s*(0|t|∞|inf|\\infty)\s*(?:\\right\)\}?|\))")
# The * of S* is no times sign if nothing follows for it to multiply, if it is spaced as in
# "S* v", or if the product has no other signs, as in "βS*v".
_STAR = re.compile(
    rf"""\*(?=\s*(?:$|[-+/)\]}}^²]|\*(?!\s*[-0-9(]))|\s)
    |(?:(?<={_LETTER}\w)|(?<={_LETTER}\s\w))\*(?!\*)""",
    re.VERBOSE,
)
# As in beta[0], C[i, j] and mu[I]. A flow may also have those of MATLAB and R: C(1,1) and beta.1.
_INDEX = re.compile(r"\[\s*-?\w+(?:\s*,\s*\w+)*\s*\]")
_INDEX_IN_A_FLOW = re.compile(rf"{_INDEX.pattern}|\(\d+(?:,\s*\d+)*\)|\.\d+")


class Token(NamedTuple):
    """One piece of a formula, and its place in the text."""

    kind: str  # "number", "name", "function", "end", or the sign itself
    text: str
    at: int
    spaced: bool = False  # has a space before it


class Unreadable(SirkitError):
    """An answer or a formula that cannot be made sense of."""


def unreadable_at(text: str, at: int, why: str) -> Unreadable:
    """An error that points at a place in the text."""
    marked = f"{text[max(0, at - 30) : at]}▸{text[at : at + 20]}"
    return Unreadable(f"{why} Look at the ▸, character {at + 1}: `{marked}`")


def without_lookalikes(text: str) -> str:
    """Swap pasted lookalikes for ordinary characters, one for one.

    >>> without_lookalikes("−𝛽×S")
    '-β*S'
    """
    tidied = ""
    for char in text:
        plain = unicodedata.normalize("NFKC", char)
        stays = char in f"{_RAISED}₀₁₂₃₄₅₆₇₈₉" or len(plain) != 1
        tidied += _LOOKALIKES.get(char, char if stays else plain)
    return tidied


def refuse_lost_backslash(text: str, names: Collection[str] = ()) -> None:
    r"""Refuse LaTeX that was typed in ordinary quotes, where Python changed it.

    >>> refuse_lost_backslash("\beta*S*I")
    Traceback (most recent call last):
    lessonkit.formulas.tokens.Unreadable: Python took the `\b` of `\beta` for a special character...
    """
    for found in _LOST_BACKSLASH.finditer(text):
        if found[0] == "\nu" and "u" in names:
            continue  # a new line that starts with u
        command = found[0][:20].translate(_AS_TYPED)
        advice = (
            f"Python took the `{command[:2]}` of `{command}` for a special character. Put an r"
            f' before the opening quote, as in `r"{command}"`, or write it with no backslashes.'
        )
        as_typed = text.translate(_AS_TYPED)
        raise unreadable_at(as_typed, as_typed.index(command), advice)


def no_such_function(name: str) -> str:
    """What to say about a name that is used like a function, but is not read as one."""
    if name in FLOW_FUNCTIONS:
        example = f"{name}(a, b)" if name in ("min", "max") else f"{name}(t)"
        return f"For the function, write it like {example}."
    return f"There is no function {name}: a flow may use {listed(FUNCTIONS + FLOW_FUNCTIONS)}."


def tokens(text: str, names: Collection[str], new_names: bool) -> Iterator[Token]:
    """The tokens of the text. Names are matched to `names` however they are spelt.

    A word that is one of the `names` is never taken apart, and nor is a subscript.
    `new_names` is for a model's flows, which bring in their own rates and may use more functions.

    >>> [token.text for token in tokens("2βSI", ["beta", "S", "I"], new_names=False)]
    ['2', 'beta', 'S', 'I', '']
    """
    refuse_lost_backslash(text, names)
    return _Scanner(text, names, new_names).tokens()


class _Scanner:
    """Moves through the text from left to right, cutting off one piece at a time."""

    def __init__(self, text: str, names: Collection[str], new_names: bool) -> None:
        self.text = text
        self.clean = without_lookalikes(text)
        self.known = {identity(name): name for name in names}
        self.spellings = {spelt_out(name) for name in names}
        self.new_names = new_names
        self.at = 0
        self.spaced = False  # whether the last piece was a space
        self.commas: set[int] = set()  # the places of those that part the values of min or max

    def tokens(self) -> Iterator[Token]:
        while self.at < len(self.clean):
            if self.at in self.commas:
                yield Token(",", ",", self.at)
                self.at += 1
                continue
            limit = min((at for at in self.commas if at > self.at), default=len(self.clean))
            found = _TOKEN.match(self.clean, self.at, limit)
            if not found:
                raise unreadable_at(
                    self.text, self.at, "This character has no meaning in a formula."
                )
            self.at = found.end()
            yield from self.piece(found)
            self.spaced = bool(found["space"])
        yield Token("end", "", len(self.text))

    def piece(self, found: re.Match[str]) -> Iterator[Token]:
        text, start = found[0], found.start()
        is_between_things = self.spaced and self.at < len(self.clean)
        if found["number"]:
            self.refuse_name_in_exponent(found)
            yield Token("number", text, start, self.spaced)
        elif found["raised"]:
            yield Token("^", "^", start)
            yield Token("number", text.translate(_LOWERED), start)
        elif text == "√":
            yield Token("function", "sqrt", start)
        elif found["sign"]:
            kind = "frac" if text.endswith("frac") else _SIGNS.get(text, text)
            yield Token(kind, text, start)
        elif text == "x" and is_between_things and "x" not in self.known and not self.new_names:
            yield Token("*", text, start)
        elif found["word"]:
            yield from self.word(found)

    def refuse_name_in_exponent(self, number: re.Match[str]) -> None:
        """Ask what 2E-3 means where E is a name. In a flow that Python could read, it is 0.002."""
        name = WORD.match(number["exponent"] or "")
        as_in_python = self.new_names and not WORD.match(self.clean, self.at)
        if name and name[0] in self.known and not as_in_python:
            advice = f"Is {name[0]} a name here? Put * before it, or write the number in full."
            raise unreadable_at(self.text, number.start(), advice)

    def word(self, found: re.Match[str]) -> Iterator[Token]:
        """The names and functions in a run of letters, such as betaSI."""
        start = found.start()
        letters, tail = found["word"], found["tail"]
        whole = WORD.match(self.clean, start)
        if whole and whole.end() > self.at and spelt_out(whole[0]) in self.spellings:
            letters, tail, self.at = whole[0], "", whole.end()
        letters = spelt_out(letters).replace(" ", "")
        tail = self.whole_tail(letters, tail)
        if letters in FUNCTIONS and tail.isdigit():
            raise unreadable_at(self.text, start, f"Put what follows {letters} in brackets.")
        word = re.sub(r"\(t\)|[{}]", "", letters + spelt_out(tail))
        function = self.flow_function(word, start) if self.new_names else ""
        parts = self.split(word[: len(word) - len(function)])
        index = (_INDEX_IN_A_FLOW if self.new_names else _INDEX).match(self.clean, self.at)
        if index and not function and parts[-1] not in FUNCTIONS:
            name = parts[-1] + "_" + re.sub(r"\W", "", index[0])
            advice = f"A name cannot have an index. Call it {name}, or put * for a product."
            raise unreadable_at(self.text, start, advice)
        for part in parts:
            name = self.known.get(identity(part), part)
            yield Token("function" if part in FUNCTIONS else "name", name, start, self.spaced)
            self.spaced = False
        if function:
            yield Token("function", function, start)

    def split(self, word: str) -> list[str]:
        """'betaSI' is beta, S and I. A word that does not come apart into names stays whole."""
        always = {*FUNCTIONS, *GREEK} if self.new_names else FUNCTIONS
        # Names as they are spelt come first, so muI is mu times I even beside a rate mu_I.
        for spelling, names in (str, self.spellings), (identity, self.known):
            # Working back from the end, find how to split the rest of the word from each place on.
            ways: dict[int, list[str]] = {len(word): []}
            for start in reversed(range(len(word))):
                for end in ways:  # the longest piece is tried first
                    piece = spelling(word[start:end])
                    if (piece in names or piece in always) and self.may_cut(word, start):
                        ways[start] = [word[start:end], *ways[end]]
                        break
            if 0 in ways:
                return ways[0]
        starts_with_rate = re.match("[a-z][A-Z]", word)  # a new one-letter rate, as in aSI
        if self.new_names and starts_with_rate and 1 in ways:
            return [word[0], *ways[1]]
        return [word]

    def may_cut(self, word: str, at: int) -> bool:
        """Whether a name may begin here. Not in a subscript, unless it has its own, as in S_hI_v.

        An answer has no new names, so there one that is known may end the subscript: S_starv.
        """
        before, after = word[:at], word[at:]
        in_a_subscript = self.new_names and "_" in before and "_" not in after
        return after[0].isalpha() and not before.endswith("_") and not in_a_subscript

    def whole_tail(self, letters: str, tail: str) -> str:
        """What follows the letters of a name, taking in the (0) of S(0) and the star of S*."""
        time = _AT_TIME.match(self.clean, self.at)
        if time and letters[-1].isupper():
            self.at = time.end()
            return f"{tail}({time[1]})"
        if f"{letters[-1]}star" in self.known and not tail and _STAR.match(self.clean, self.at):
            self.at += 1
            return "_star"
        return tail

    def flow_function(self, word: str, start: int) -> str:
        """The one of FLOW_FUNCTIONS with which the word ends, if it is used as a function here."""
        bracket = _OPENS.match(self.clean, self.at)
        if not bracket or word.endswith(FUNCTIONS):
            return ""
        commas = _commas_inside(self.clean, bracket.end())
        function = self.ending(word)
        has_several_values = function in ("min", "max")
        if has_several_values and commas:
            for at in commas:
                if len(commas) > 1 and self.between_digits(at):
                    advice = "Is this comma part of a number? Use a point, or put a space after it."
                    raise unreadable_at(self.text, at, advice)
            self.commas.update(commas)
            return function
        if function and not has_several_values and identity(word) not in self.known:
            return function
        if _INDEX.match(self.clean, self.at):
            return ""
        if not all(map(self.between_digits, commas)):
            raise unreadable_at(self.text, start, no_such_function(word))
        if _OF_TIME.match(self.clean, self.at) and word != "pi":
            advice = f"For {word} times the bracket, put * between them."
            raise unreadable_at(self.text, start, f"{no_such_function(word)} {advice}")
        return ""

    def ending(self, word: str) -> str:
        """'cos' for cos and for betacos, but nothing for a word such as basin."""
        if LACKING.fullmatch(word):  # acos is not a times cos
            return ""
        if word in ("Min", "Max", "Abs"):  # as sympy prints them
            return word.lower()
        for function in FLOW_FUNCTIONS:
            if word.endswith(function):
                front = self.split(word.removesuffix(function))
                if all(identity(part) in self.known or part in GREEK for part in front):
                    return function
        return ""

    def between_digits(self, at: int) -> bool:
        return bool(re.fullmatch(r"\d,\d", self.clean[at - 1 : at + 2]))


def _commas_inside(text: str, opening: int) -> list[int]:
    """The places of the commas that belong to the bracket that opens at this place."""
    commas = []
    depth = 0
    for at, char in enumerate(text[opening:], opening):
        if char in "([{":
            depth += 1
        elif char in ")]}":
            depth -= 1
        elif char == "," and depth == 1 and text[at - 1] != "\\":  # \, is a space in LaTeX
            commas.append(at)
        if depth == 0:
            break
    return commas
