"""Eigenvalues as an answer."""

import sympy as sp

from lessonkit.checking.answers import Plain, is_dict, items
from lessonkit.checking.kinds.kind import Form
from lessonkit.checking.kinds.symbolic import Symbolic
from lessonkit.formulas import chains, prose
from lessonkit.formulas.notation import equal, names_in

_AS_A_LIST = {
    r"^[A-Za-z ]*(\bare\b|:)": "",
    r" for [A-Z]\b": "",  # "-a for X"
    r"^[^=]*=\s*(?=[(\[{].*,)": "",  # the λ = of "λ = (0, 1)"
    r"\bor\b": ",",
}


class Eigenvalues(Symbolic):
    """Formulas in any order. sympy's `eigenvals()` is accepted as it comes.

    `names`, `where`, `working` and `in_terms_of` are as for a `Formula`.

    >>> Eigenvalues(["-nu", "-gamma"]).judge("λ = −γ or λ = −ν").status
    'right'
    """

    def read(self, given: Plain) -> Form:
        forms = [self.formula(item) for item in _listed(given)]
        tex = r",\quad ".join(form.tex for form in forms)
        left_to_do = max((form.left_to_do for form in forms), default="")
        return Form([form.value for form in forms], tex, left_to_do)

    def same(self, value: list[sp.Expr], target: list[sp.Expr]) -> bool:
        return len(value) == len(target) == _matches(value, target)

    def advise(self, value: list[sp.Expr]) -> str:
        target = self.targets[0]
        if len(value) != len(target):
            return f"Give {len(target)} eigenvalues. Count a repeated one each time."
        if self.same([-x for x in value], target):
            return "Check the signs."
        return self.unknown_names(names_in(*value))

    def describe(self, value: list[sp.Expr]) -> str:
        target = self.targets[0]
        return f"You have {_matches(value, target)} of the {len(target)} right."


def _listed(given: Plain) -> list[Plain]:
    """Each eigenvalue on its own."""
    if is_dict(given):
        counts_them = all(times in range(1, 10) for times in given.values())
        if not counts_them:
            return list(given.values())
        return [value for value, times in given.items() for _ in range(int(times))]
    if isinstance(given, list) and len(given) == 1:
        return _listed(given[0])
    if isinstance(given, str):
        text = prose.conclusions(prose.without_remark(prose.unwrapped(given)))[-1]
        given = prose.rewritten(text, chains.SIGNS_IN_WORDS | _AS_A_LIST)
    return items(given, "a list of eigenvalues")


def _matches(value: list[sp.Expr], target: list[sp.Expr]) -> int:
    """How many of the formulas can be paired off with one in the target."""
    unpaired = list(target)
    for formula in value:
        for wanted in unpaired:
            if equal(formula, wanted):
                unpaired.remove(wanted)
                break
    return len(target) - len(unpaired)
