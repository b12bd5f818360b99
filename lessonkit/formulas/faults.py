"""What is amiss with a wrong formula, in words that do not give the right one away."""

from collections.abc import Sequence

import sympy as sp

from lessonkit.formulas.names import identity, in_order, pretty
from lessonkit.formulas.notation import equal, names_in, sample
from lessonkit.formulas.reading import evaluate, precise

# The units of each name, as powers of (people, days).
UNITS = {
    **dict.fromkeys(["S", "E", "I", "R", "N", "S0", "I0", "Sstar", "Sinf", "u", "v"], (1, 0)),
    **dict.fromkeys(["gamma", "nu", "mu", "sigma", "xi", "n"], (0, -1)),
    **dict.fromkeys(["alpha", "alpha'", "r", "p", "R0"], (0, 0)),
    **dict.fromkeys(["t", "dt"], (0, 1)),
    "beta": (-1, -1),
}


def strangers(used: Sequence[str], names: Sequence[str]) -> str:
    """Advice about names that the question does not use, if there are any.

    >>> strangers(["x", "S"], ["S"])
    'This question does not use `x`. Use only: S.'
    """
    odd = [name for name in used if name not in names]
    if not odd:
        return ""
    advice = f"This question does not use `{pretty(odd[0])}`."
    if odd[0].lower() in [name.lower() for name in names]:
        advice += " Capitals matter."
    return f"{advice} Use only: {how_to_type(names) or 'numbers'}."


def how_to_type(names: Sequence[str]) -> str:
    """The names as they are printed, each with the way to type it if that differs."""
    return ", ".join(x if pretty(x) == x else f"{pretty(x)} (type `{x}`)" for x in names)


def diagnose(expr: sp.Expr, target: sp.Expr) -> str:
    """The plainest fault in `expr`, or "" if none stands out.

    >>> S, I = sp.symbols("S I")
    >>> diagnose(S, S + I)
    'A term is missing.'
    """
    for look in (_as_a_whole, _in_the_terms, _in_the_units, _in_a_factor, _in_the_letters):
        if fault := look(expr, target):
            return fault
    return ""


def divides_beta(expr: sp.Expr, target: sp.Expr) -> bool:
    """Whether the formula is right for the books that write βSI/N."""
    beta, N = sp.symbols("beta N")
    return target.has(beta) and equal(expr, target.subs(beta, beta / N))


def _as_a_whole(expr: sp.Expr, target: sp.Expr) -> str:
    if equal(expr, -target):
        return "Check the sign."
    if target != 0 and equal(expr * target, sp.Integer(1)):
        return "This is upside down."
    if divides_beta(expr, target):
        return "Some books divide β by N. Ours is already per person, so do not divide it."
    return ""


def _in_the_terms(expr: sp.Expr, target: sp.Expr) -> str:
    yours = _terms(expr)
    ours = _terms(target)
    if not yours or not ours:  # to count the terms of 0 would give it away
        return ""
    extra = yours - ours
    missing = ours - yours
    if extra == {-term for term in missing}:
        return "The right terms are there, but at least one has the wrong sign."
    if not extra:
        return "A term is missing." if len(missing) == 1 else "Some terms are missing."
    if not missing:
        return "There is an extra term. Can you say where each of yours comes from?"
    return ""


def _terms(expr: sp.Expr) -> set[sp.Expr]:
    """The terms, with the brackets multiplied out if that is quick."""
    low_powers = all(power.exp.is_Integer and abs(power.exp) < 4 for power in expr.atoms(sp.Pow))
    if low_powers and sp.count_ops(expr) < 40:
        expr = sp.expand(expr)
    return set(sp.Add.make_args(expr)) - {0}


def _in_the_units(expr: sp.Expr, target: sp.Expr) -> str:
    needs = _units(target)
    if needs is None:
        return ""
    for term in sorted(sp.Add.make_args(expr), key=str):
        has = _units(term)
        number = term.as_coeff_Mul()[0]
        only_letters = term.free_symbols and abs(number) == 1  # a number may have units of its own
        if only_letters and has not in (None, needs):
            return (
                f"Check the units. {_quoted(term)} is {_in_words(has)},"
                f" but each term must be {_in_words(needs)}."
            )
    return ""


def _in_a_factor(expr: sp.Expr, target: sp.Expr) -> str:
    if expr == 0 or target == 0:
        return ""
    for name in names_in(expr, target):
        letter = sp.Symbol(name)
        if equal(expr * letter, target) or equal(expr, target * letter):
            return "This is out by one factor. What multiplies, and what divides?"
    if _terms(expr) & _terms(target):
        return "Check the terms one at a time. Can you say where each comes from?"
    return ""


def _in_the_letters(expr: sp.Expr, target: sp.Expr) -> str:
    if target == 0:
        return ""
    if target.free_symbols - expr.free_symbols:
        return "The answer depends on something that your formula leaves out."
    if expr.free_symbols - target.free_symbols:
        return "Your formula depends on something that should make no difference."
    return "You have the right letters, so check each sign, number and bracket."


def _units(expr: sp.Expr) -> tuple[int, ...] | None:
    """Powers of (people, days), found by doubling each unit. None if it has no single unit."""
    names = names_in(expr)
    if not all(identity(name) in UNITS for name in names):
        return None
    point = {name: sample(name, 0) for name in names}
    powers = []
    for unit in (0, 1):
        doubled = {name: x * 2.0 ** UNITS[identity(name)][unit] for name, x in point.items()}
        try:
            growth = abs(evaluate(expr, doubled) / evaluate(expr, point))
            power = float(precise.log(growth, 2))
            if abs(power - round(power)) > 1e-9:
                return None
        except (ArithmeticError, ValueError):
            return None
        powers.append(round(power))
    return tuple(powers)


def _in_words(powers: Sequence[int] | None) -> str:
    above = []
    below = []
    for power, many, one in zip(powers or (), ("people", "days"), ("person", "day"), strict=True):
        raised = {1: "", 2: "²", 3: "³"}.get(abs(power), f"^{abs(power)}")
        if power > 0:
            above.append(many + raised)
        if power < 0:
            below.append(f"per {one}{raised}")
    return " ".join([" × ".join(above), *below]).strip() or "a pure number"


def _quoted(term: sp.Expr) -> str:
    """A plain product of letters, as in `βSI`. Any other term may have been typed another way."""
    letters = [factor for factor in sp.Mul.make_args(term) if factor != -1]
    if not all(letter.is_Symbol for letter in letters):
        return "One term"
    names = sorted((letter.name for letter in letters), key=in_order)
    return f"`{''.join(pretty(name) for name in names)}`"
