"""An inequality as an answer."""

import re
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from lessonkit.checking.answers import Plain, as_text
from lessonkit.checking.kinds.kind import Form
from lessonkit.checking.kinds.symbolic import Symbolic, last_of
from lessonkit.errors import SirkitError
from lessonkit.formulas import prose
from lessonkit.formulas.bounds import SIGN, is_less, sides_and_signs, with_signs
from lessonkit.formulas.notation import Point, names_in, trial_point
from lessonkit.formulas.prose import Mistaken, any_word
from lessonkit.formulas.reading import evaluate
from lessonkit.formulas.tokens import Unreadable

Condition = tuple[sp.Expr, bool]  # something that must be positive, and whether zero will do

ONE_SIGN = "This question asks for an inequality, with one < or > in it."
_TEX = {"<": "<", ">": ">", "≤": r"\le", "≥": r"\ge"}
_SIGNS_IN_WORDS = {r"\bis positive$": "> 0", r"\bis negative$": "< 0"}
_IF = any_word("if iff when whenever provided as_long_as")
_GOES_WITHOUT_SAYING = re.compile(r"[^\W\d][\w*()]*\s*[>≥]\s*0")  # every name is positive


@dataclass(frozen=True, eq=False)
class Inequality(Symbolic):
    """An inequality between positive quantities, in any rearrangement.

    With `strict=False` it does not matter whether the borderline case is included.
    `names`, `where`, `working` and `in_terms_of` are as for a `Formula`.

    >>> Inequality("S0 < gamma/beta").judge("if βS(0)/γ < 1").status
    'right'
    """

    strict: bool = True

    def read(self, given: Plain) -> Form:
        """One inequality, from an answer that may give it in words and in several forms."""
        text = as_text(given, "an inequality in quotes")
        *steps, conclusion = prose.conclusions(with_signs(_without_words(text)))
        claims = prose.alternatives(conclusion)
        claims = [claim for claim in claims if not _GOES_WITHOUT_SAYING.fullmatch(claim)] or claims
        readings = [self.read_one(claim) for claim in claims]
        condition = readings[-1].value
        if not all(self.alike(form.value, condition) for form in readings):
            raise Unreadable("These inequalities say different things. Give just one.")
        earlier = []  # steps in the same letters as the conclusion must say the same
        for step in steps:
            try:
                form = self.read_one(step)
            except Unreadable:
                continue
            if form.value[0].free_symbols == condition[0].free_symbols:
                earlier.append(form)
        if not all(self.alike(form.value, condition) for form in earlier):
            raise Mistaken("Your last inequality does not say the same as the one before it.")
        return last_of(earlier + readings)

    def read_one(self, text: str) -> Form:
        parts = sides_and_signs(text)
        if len(parts) == 5 and is_less(parts[1]) == is_less(parts[3]):
            parts = self.without_obvious_end(parts)
        if len(parts) != 3:
            raise Unreadable(ONE_SIGN)
        left, right = map(self.formula, parts[::2])
        sign = parts[1]
        margin = right.value - left.value if is_less(sign) else left.value - right.value
        zero_will_do = sign in "≤≥" and self.strict
        tex = f"{left.tex} {_TEX[sign]} {right.tex}"
        return Form((margin, zero_will_do), tex, left.left_to_do or right.left_to_do)

    def without_obvious_end(self, parts: list[str]) -> list[str]:
        """Of "0 < x < a", or "a < x ≤ N" where N is x's ceiling, the half that says something."""
        lower, upper = parts[:3], parts[2:]
        smallest, middle, largest = parts[::2]
        if not is_less(parts[1]):
            lower, upper, smallest, largest = upper, lower, largest, smallest
        if smallest == "0":
            return upper
        return lower if largest == self.vocabulary.ceilings.get(middle[:1]) else parts

    def alike(self, one: Condition, other: Condition) -> bool:
        """Whether two of the student's own inequalities agree."""
        try:
            return one == other or self.same(one, other)
        except SirkitError:  # the second has no borderline
            return False

    def same(self, value: Condition, target: Condition) -> bool:
        names = names_in(value[0], target[0])
        if value[1] != target[1] or not set(names) <= {*self.allowed, *self.vocabulary.groups}:
            return False
        trials = _trials(target[0], tuple(names), tuple(self.vocabulary.fractions))
        return all(_holds(value[0], point) is held for point, held in trials)

    def advise(self, value: Condition) -> str:
        margin = value[0]
        target = self.targets[0]
        if self.same((margin, target[1]), target):
            return "Nearly. Think about the case when the two sides are equal: does it count?"
        if self.same((-margin, target[1]), target):
            return "The borderline is right, but the inequality points the wrong way."
        return self.unknown_names(names_in(margin))

    def describe(self, value: Condition) -> str:
        return "The borderline, where the sides are equal, is off."


def _without_words(text: str) -> str:
    """The inequality in "It falls if x < a/b, because ..."."""
    text = prose.without_remark(prose.rewritten(prose.unwrapped(text), _SIGNS_IN_WORDS))
    text = re.sub(rf"({SIGN}.*) \((.*{SIGN}.*)\)$", r"\1 and \2", text)  # "βN > γ (R0 > 1)"
    *before, condition = re.split(_IF, text)
    lead_in = " ".join(before)
    if re.search(prose.NEGATION, lead_in):
        raise Unreadable("Give just the inequality, with no words before it.")
    if re.search(SIGN, with_signs(lead_in)) and not re.search(r"[<>]\s*0\b", lead_in):
        return re.sub(_IF, "and", text)  # "R0 > 1 if βN > γ" gives the answer twice
    return re.sub(r"^(?i:for )(all |any )?", "", condition.strip())


def _holds(margin: sp.Expr, point: Point) -> bool | None:
    try:
        value = evaluate(margin, point)
    except ArithmeticError:
        return None
    return None if value.imag else bool(value.real > 0)


@lru_cache(maxsize=256)
def _trials(
    margin: sp.Expr, names: tuple[str, ...], fractions: tuple[str, ...]
) -> list[tuple[Point, bool]]:
    """Points and whether margin > 0 there: some far apart, some a hair from the borderline."""
    sides: dict[bool | None, list[Point]] = {True: [], False: [], None: []}
    for decades in (3, 8, 30):  # look further afield until both sides are found
        for k in range(60):
            point = trial_point(names, k, fractions, decades)
            sides[_holds(margin, point)].append(point)
        if pairs := list(zip(sides[True], sides[False], strict=False)):
            break
    else:
        raise SirkitError("The key's inequality has no borderline among positive values.")
    trials = [(point, held) for held in (True, False) for point in sides[held]]
    for inside, outside in pairs[:4]:
        for _ in range(36):  # close in on the borderline by halves
            middle = {name: (inside[name] * outside[name]) ** 0.5 for name in names}
            if _holds(margin, middle):
                inside = middle
            else:
                outside = middle
        trials += [(inside, True), (outside, False)]
    return trials
