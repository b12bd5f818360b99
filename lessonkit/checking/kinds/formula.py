"""A formula as an answer."""

import re
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from lessonkit.checking.answers import as_text
from lessonkit.checking.kinds.number import WRONG_SIDE
from lessonkit.checking.kinds.symbolic import Form, Symbolic
from lessonkit.formulas import chains, faults
from lessonkit.formulas.bounds import FLIPPED, SIGN, direction, with_signs
from lessonkit.formulas.notation import equal, names_in
from lessonkit.formulas.prose import Mistaken


@dataclass(frozen=True, eq=False)
class Formula(Symbolic):
    """A formula, in any equivalent form.

    With `slope_of="I"`, an answer labelled as the slope of something else is wrong.
    `bound` is "<" or ">" if the formula is a limit, so that "p > 1 - 1/R0" may be written for it.

    >>> slope = Formula("beta*S*I - gamma*I")
    >>> slope.judge("dI/dt = I(βS − γ)").status, slope.judge("beta S I").message
    ('right', 'A term is missing.')
    """

    slope_of: str = field(default="", kw_only=True)
    bound: str = field(default="", kw_only=True)

    def read(self, given: Any) -> tuple[sp.Expr, str]:
        return self.formula(given)[:2]

    def left_to_do(self, given: Any) -> str:
        return self.in_terms_of and self.formula(given).left_to_do

    def formula(self, given: Any) -> Form:
        if isinstance(given, list) and len(given) == 2:  # two forms of the one answer
            given = " and ".join(as_text(form, "a formula") for form in given)
        return super().formula(given)

    def forms(self, text: str) -> list[str]:
        if not self.bound:
            return super().forms(text)
        return [self.without_bound(form) for form in super().forms(with_signs(text))]

    def without_bound(self, text: str) -> str:
        """The formula in "r > formula" or in "formula < r"."""
        parts = re.split(f"({SIGN})", text)
        if len(parts) != 3:
            return text
        left, sign, right = parts
        if re.fullmatch(r"\s*[A-Za-z]['′]?\s*", right) and len(left.strip()) > 2:
            sign, right = FLIPPED[sign], left
        if direction(sign) != self.bound:
            raise Mistaken(WRONG_SIDE)
        return right

    def advise_on_labels(self, labels: list[str]) -> str:
        wanted = self.slope_of.split()
        if not wanted or not labels:
            return ""
        asks = f"This question asks for {wanted[0]}′"
        for letter in chains.slopes_named(labels):
            if letter not in wanted:
                return f"{asks}, but your left side is {letter}′."
        if re.search(r"['′]\s*[-+*/]", labels[0]):
            return f"{asks} alone, but your left side has more in it."
        return ""

    def same(self, value: sp.Expr, target: sp.Expr) -> bool:
        return equal(value, target)

    def advise(self, value: sp.Expr) -> str:
        target = self.targets[0]
        if self.in_terms_of and equal(self.written_out(value, self.working), target):
            return self.how_to_finish(value, names_in(value))
        odd = self.strangers(names_in(value))
        if odd and not faults.divides_beta(value, target):
            return odd
        return ""

    def describe(self, value: sp.Expr) -> str:
        return faults.diagnose(value, self.targets[0])
