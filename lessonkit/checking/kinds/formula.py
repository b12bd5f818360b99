"""A formula as an answer."""

import re
from dataclasses import dataclass

import sympy as sp

from lessonkit.checking.answers import Plain, as_text
from lessonkit.checking.kinds.kind import Form
from lessonkit.checking.kinds.symbolic import Symbolic
from lessonkit.formulas import faults
from lessonkit.formulas.bounds import is_less, refuse_wrong_side, sides_and_signs, with_signs
from lessonkit.formulas.notation import equal, names_in, primed


@dataclass(frozen=True, eq=False, kw_only=True)
class Formula(Symbolic):
    """A formula, in any equivalent form.

    `names` allows names besides those in the answer, and `where` defines some by others.
    `working` does so only for the steps of a chain. `in_terms_of` lists the only names that a
    finished answer may hold.
    With `slope_of="I"`, an answer labelled as the slope of something else is wrong.
    `bound` is "<" or ">" if the formula is a limit, so that "p > 1 - 1/R0" may be written for it.

    >>> slope = Formula("beta*S*I - gamma*I")
    >>> slope.judge("dI/dt = I(βS − γ)").status, slope.judge("beta S I").message
    ('right', 'A term is missing.')
    """

    slope_of: str = ""
    bound: str = ""

    def read(self, given: Plain) -> Form:
        if isinstance(given, list) and len(given) == 2:  # two forms of the one answer
            given = " and ".join(as_text(form, "a formula") for form in given)
        return self.formula(given)

    def forms(self, text: str) -> list[str]:
        if not self.bound:
            return super().forms(text)
        return list(map(self.without_bound, super().forms(with_signs(text))))

    def without_bound(self, text: str) -> str:
        """The formula in "r > formula" or in "formula < r"."""
        parts = sides_and_signs(text)
        if len(parts) != 3:
            return text
        left, sign, right = parts
        name_is_last = bool(re.fullmatch("[A-Za-z]['′]?", right)) and len(left) > 2
        refuse_wrong_side(is_less(sign) != name_is_last, self.bound)
        return left if name_is_last else right

    def advise_on_labels(self, labels: list[str]) -> str:
        wanted = self.slope_of.split()
        if not wanted:
            return ""
        asks = f"This question asks for {wanted[0]}′"
        for label in map(primed, labels):
            if re.fullmatch(".'", label) and label[0] not in wanted:
                return f"{asks}, but your left side is {label[0]}′."
        if re.search(r"['′]\s*[-+*/]", labels[0]):
            return f"{asks} alone, but your left side has more in it."
        return ""

    def same(self, value: sp.Expr, target: sp.Expr) -> bool:
        return equal(value, target)

    def advise(self, value: sp.Expr) -> str:
        target = self.targets[0]
        in_full = self.written_out(value, self.working).xreplace(self.meanings)
        if self.in_terms_of and equal(in_full, target):
            return self.how_to_finish(value, [x for x in names_in(value) if x in self.working])
        if faults.from_another_book(value, target, self.vocabulary):
            return ""  # `describe` says so, though the answer may have a name that ours has not
        return self.unknown_names(names_in(value))

    def describe(self, value: sp.Expr) -> str:
        return faults.diagnose(value, self.targets[0], self.vocabulary)
