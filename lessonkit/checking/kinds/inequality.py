"""An inequality as an answer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from lessonkit.checking.answers import as_text
from lessonkit.checking.kinds.symbolic import Form, Symbolic, last_of
from lessonkit.errors import SirkitError
from lessonkit.formulas import prose
from lessonkit.formulas.bounds import SIGN, direction, with_signs
from lessonkit.formulas.chains import GROUPS
from lessonkit.formulas.notation import names_in, sample
from lessonkit.formulas.prose import Mistaken, any_word
from lessonkit.formulas.reading import evaluate, refuse_long
from lessonkit.formulas.tokens import Unreadable

Condition = tuple[sp.Expr, bool]  # something that must be positive, and whether zero will do
Point = dict[str, float]

ONE_SIGN = "This question asks for an inequality, with one < or > in it."
_TEX = {"<": "<", ">": ">", "≤": r"\le", "≥": r"\ge"}
_IF = any_word("if iff when whenever provided as_long_as")
_GOES_WITHOUT_SAYING = re.compile(r"[^\W\d][\w*()]*\s*[>≥]\s*0")  # every name is positive


@dataclass(frozen=True, eq=False)
class Inequality(Symbolic):
    """An inequality between positive quantities, in any rearrangement.

    With `strict=False` it does not matter whether the borderline case is included.

    >>> Inequality("S0 < gamma/beta").judge("if βS(0)/γ < 1").status
    'right'
    """

    strict: bool = True

    def read(self, given: Any) -> tuple[Condition, str]:
        return self.inequality(given)[:2]

    def left_to_do(self, given: Any) -> str:
        return self.in_terms_of and self.inequality(given).left_to_do

    def inequality(self, given: Any) -> Form:
        """One inequality, from an answer that may give it in words and in several forms."""
        text = as_text(given, "an inequality in quotes")
        refuse_long(text)
        *steps, conclusion = prose.conclusions(with_signs(_without_words(text)))
        claims = prose.alternatives(conclusion)
        claims = [claim for claim in claims if not _GOES_WITHOUT_SAYING.fullmatch(claim)] or claims
        readings = [self.read_one(claim) for claim in claims]
        condition = readings[-1].value
        if not all(self.alike(form.value, condition) for form in readings):
            raise Unreadable("These inequalities say different things. Give just one.")
        return last_of([*self.earlier_forms(steps, condition), *readings])

    def read_one(self, text: str) -> Form:
        parts = [part.strip() for part in re.split(f"({SIGN})", text)]
        if len(parts) == 5 and direction(parts[1]) == direction(parts[3]):
            parts = _without_obvious_end(parts)
        if len(parts) != 3:
            raise Unreadable(ONE_SIGN)
        left, right = self.formula(parts[0]), self.formula(parts[2])
        sign = parts[1]
        margin = right.value - left.value if direction(sign) == "<" else left.value - right.value
        zero_will_do = sign in "≤≥" and self.strict
        tex = f"{left.tex} {_TEX[sign]} {right.tex}"
        return Form((margin, zero_will_do), tex, left.left_to_do or right.left_to_do)

    def earlier_forms(self, steps: list[str], conclusion: Condition) -> Iterator[Form]:
        """The steps that are in the same letters as the conclusion. They must say the same."""
        for step in steps:
            try:
                form = self.read_one(step)
            except Unreadable:
                continue
            if form.value[0].free_symbols != conclusion[0].free_symbols:
                continue
            if not self.alike(form.value, conclusion):
                raise Mistaken("Your last inequality does not say the same as the one before it.")
            yield form

    def alike(self, one: Condition, other: Condition) -> bool:
        """Whether two of the student's own inequalities agree."""
        try:
            return one == other or self.same(one, other)
        except SirkitError:  # the second has no borderline
            return False

    def same(self, value: Condition, target: Condition) -> bool:
        names = names_in(value[0], target[0])
        if value[1] != target[1] or not set(names) <= {*self.allowed, *GROUPS}:
            return False
        trials = _trials(target[0], tuple(names))
        return all(_holds(value[0], point) is held for point, held in trials)

    def advise(self, value: Condition) -> str:
        margin = value[0]
        target = self.targets[0]
        if self.same((margin, target[1]), target):
            return "Nearly. Think about the case when the two sides are equal: does it count?"
        if self.same((-margin, target[1]), target):
            return "The borderline is right, but the inequality points the wrong way."
        return self.strangers(names_in(margin))

    def describe(self, value: Condition) -> str:
        return "The borderline, where the sides are equal, is off."


def _without_words(text: str) -> str:
    """The inequality in "It fizzles if S0 < γ/β, because ..."."""
    text = prose.unwrapped(text)
    text = re.sub(r"\bis positive$", "> 0", text)
    text = re.sub(r"\bis negative$", "< 0", text)
    text = prose.without_remark(text)
    text = re.sub(rf"({SIGN}.*) \((.*{SIGN}.*)\)$", r"\1 and \2", text)  # "βN > γ (R0 > 1)"
    *before, condition = re.split(_IF, text)
    lead_in = " ".join(before)
    if re.search(prose.NEGATION, lead_in):
        raise Unreadable("Give just the inequality, with no words before it.")
    if re.search(SIGN, with_signs(lead_in)) and not re.search(r"[<>]\s*0\b", lead_in):
        return re.sub(_IF, "and", text)  # "R0 > 1 if βN > γ" gives the answer twice
    return re.sub(r"^(?i:for )(all |any )?", "", condition.strip())


def _without_obvious_end(parts: list[str]) -> list[str]:
    """Of "0 < S < γ/β" or "γ/β < S ≤ N", the half that says something."""
    if direction(parts[1]) == ">":
        smallest, largest = parts[4], parts[0]
    else:
        smallest, largest = parts[0], parts[4]
    if smallest == "0":
        obvious = smallest
    elif largest == "N" and parts[2].startswith("S"):
        obvious = largest
    else:
        return parts
    return parts[2:] if parts[0] == obvious else parts[:3]


def _holds(margin: sp.Expr, point: Point) -> bool | None:
    try:
        value = evaluate(margin, point)
    except ArithmeticError:
        return None
    return None if value.imag else bool(value.real > 0)


@lru_cache(maxsize=256)
def _trials(margin: sp.Expr, names: tuple[str, ...]) -> list[tuple[Point, bool]]:
    """Points and whether margin > 0 there: some far apart, some a hair from the borderline."""
    inside, outside = _both_sides(margin, names)
    for a, b in list(zip(inside, outside, strict=False))[:4]:
        for _ in range(36):  # close in on the borderline by halves
            middle = {name: (a[name] * b[name]) ** 0.5 for name in names}
            if _holds(margin, middle):
                a = middle
            else:
                b = middle
        inside.append(a)
        outside.append(b)
    return [(point, True) for point in inside] + [(point, False) for point in outside]


def _both_sides(margin: sp.Expr, names: tuple[str, ...]) -> tuple[list[Point], list[Point]]:
    """Points where margin > 0, and points where it is not."""
    inside = []
    outside = []
    for decades in (3, 8, 30):  # look further afield until both sides are found
        for k in range(60):
            point = {name: sample(name, k, decades) for name in names}
            held = _holds(margin, point)
            if held is True:
                inside.append(point)
            elif held is False:
                outside.append(point)
        if inside and outside:
            return inside, outside
    raise SirkitError("The key's inequality has no borderline among positive values.")
