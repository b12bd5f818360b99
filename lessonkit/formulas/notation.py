"""How to tell whether two formulas are the same."""

import random
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from itertools import islice

import sympy as sp

from lessonkit import course
from lessonkit.formulas.names import identity
from lessonkit.formulas.reading import evaluate, precise
from lessonkit.formulas.tokens import tokens, without_lookalikes

Point = dict[str, float]  # a value for each name
_TINY = precise.mpf("1e-350")


def typed_names(text: str, names: Collection[str]) -> list[str]:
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
    spelling = identity(re.sub(r"\\(mathrm|text|d?frac)|\$", "", without_lookalikes(label)))
    slope = re.fullmatch(r"d([A-Za-z])/?dt|dot([A-Za-z])|([A-Za-z])'", spelling)
    return f"{slope[1] or slope[2] or slope[3]}'" if slope else label


def names_in(*exprs: sp.Expr) -> list[str]:
    """The names in the formulas, in alphabetical order."""
    return sorted({symbol.name for expr in exprs for symbol in expr.free_symbols})


def vocabulary_for(names: Iterable[str]) -> course.Vocabulary:
    """The course's vocabulary if these names are on its subject, and otherwise an empty one."""
    on_subject = course.vocabulary.applies_to(set(map(identity, names)))
    return course.vocabulary if on_subject else course.Vocabulary()


@cache
def _chance(name: str, k: int) -> float:
    return random.Random(f"{identity(name)} {k}").random()


def trial_point(
    names: Iterable[str], k: int, fractions: Sequence[str] = (), decades: float = 0.7
) -> Point:
    """The k-th set of trial values: the same on every machine.

    `fractions` lie between 0 and 1, and the other names within `decades` powers of ten of 1.
    """
    point = {}
    for name in names:
        chance = _chance(name, k)
        point[name] = chance if identity(name) in fractions else 10 ** (decades * (2 * chance - 1))
    return point


def equal(a: sp.Expr, b: sp.Expr) -> bool:
    """Whether two formulas agree, to 350 digits, at eight unremarkable points."""
    if a == b:
        return True
    try:
        for point in _points_to_compare(a, b):
            x, y = evaluate(a, point), evaluate(b, point)
            if not precise.isfinite(x - y) or abs(x - y) > _TINY * (1 + abs(y)):
                return False
    except ArithmeticError:
        return False
    return True


def _points_to_compare(*exprs: sp.Expr) -> list[Point]:
    """Eight points at which every logarithm and root is real, or failing that any eight.

    The laws of logarithms hold only there: ln(x) − ln(1 − x) is not ln(x/(1 − x)) at x = 2.
    """
    names = names_in(*exprs)
    fractions = vocabulary_for(names).fractions
    parts = sp.Tuple(*exprs).atoms(sp.log, sp.Pow)
    insides = [part.args[0] for part in parts if not part.args[-1].is_Integer]
    points = (trial_point(names, k, fractions) for k in range(300))
    real = (point for point in points if all(evaluate(x, point).real > 0 for x in insides))
    eight = list(islice(real, 8))
    return eight if len(eight) == 8 else [trial_point(names, k, fractions) for k in range(8)]
