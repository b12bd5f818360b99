"""How to tell whether two formulas in them are the same."""

import random
import re
from collections.abc import Iterable
from functools import cache

import sympy as sp

from lessonkit.formulas.names import identity
from lessonkit.formulas.reading import evaluate, precise
from lessonkit.formulas.tokens import tidy, tokens

FRACTIONS = ("alpha", "alpha'", "r", "p")  # these lie between 0 and 1; the rest are positive


def typed_names(text: str, names: Iterable[str]) -> list[str]:
    """Every name in the text, even one that cancels or is multiplied by zero.

    >>> typed_names("βS + 0*x", ["beta", "S"])
    ['beta', 'S', 'x']
    """
    found = [token.text for token in tokens(text, names, False) if token.kind == "name"]
    if re.search(r"e\s*(\^|\*\*|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])", text):  # the base of an exponential
        return [name for name in found if name != "e"]
    return found


def primed(label: str) -> str:
    """A label without spaces, and as "S'" if it is dS/dt, S′(t) or the like.

    >>> primed("dS/dt")
    "S'"
    """
    label = "".join(label.split())
    bare = identity(re.sub(r"\\(mathrm|text|d?frac)|\$", "", tidy(label)))
    slope = re.fullmatch(r"d([A-Za-z])/?dt|dot([A-Za-z])|([A-Za-z])'", bare)
    if not slope:
        return label
    letter = slope[1] or slope[2] or slope[3]
    return f"{letter}'"


def names_in(*exprs: sp.Expr) -> list[str]:
    """The names in the formulas, in alphabetical order."""
    return sorted({symbol.name for expr in exprs for symbol in expr.free_symbols})


@cache
def sample(name: str, k: int, decades: float = 0.7) -> float:
    """The k-th trial value of a name: the same on every machine."""
    chance = random.Random(f"{identity(name)} {k}").random()
    if identity(name) in FRACTIONS:
        return chance
    return 10 ** (decades * (2 * chance - 1))


def equal(a: sp.Expr, b: sp.Expr) -> bool:
    """Whether two formulas agree, to 350 digits, at eight unremarkable points."""
    if a == b:
        return True
    names = names_in(a, b)
    tiny = precise.mpf("1e-350")
    for k in range(8):
        point = {name: sample(name, k) for name in names}
        try:
            x, y = evaluate(a, point), evaluate(b, point)
        except ArithmeticError:
            return False
        if not precise.isfinite(x - y) or abs(x - y) > tiny * (1 + abs(y)):
            return False
    return True
