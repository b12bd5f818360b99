"""What is amiss with a wrong formula, in words that do not give the right one away."""

from collections.abc import Sequence

import sympy as sp

from lessonkit.course import Vocabulary
from lessonkit.formulas.names import identity, in_order, pretty
from lessonkit.formulas.notation import equal, names_in, trial_point
from lessonkit.formulas.reading import evaluate, precise


def unknown_names(used: Sequence[str], names: Sequence[str]) -> str:
    """Advice about the first of the names `used` that is not among `names`, if there is one."""
    odd = [name for name in used if name not in names]
    if not odd:
        return ""
    advice = f"This question does not use `{pretty(odd[0])}`."
    if odd[0].lower() in map(str.lower, names):
        advice += " Capitals matter."
    return f"{advice} Use only: {how_to_type(names) or 'numbers'}."


def how_to_type(names: Sequence[str]) -> str:
    """The names as they are printed, each with the way to type it if that differs."""
    return ", ".join(x if pretty(x) == x else f"{pretty(x)} (type `{x}`)" for x in names)


def diagnose(expr: sp.Expr, target: sp.Expr, vocabulary: Vocabulary) -> str:
    """The plainest fault in `expr`, which should equal `target`, or "" if none stands out."""
    if equal(expr, -target):
        return "Check the sign."
    if target == 0:  # to say more would give it away
        return ""
    if equal(expr, 1 / target):
        return "This is upside down."
    return (
        from_another_book(expr, target, vocabulary)
        or _in_the_terms(expr, target)
        or _in_the_units(expr, target, vocabulary)
        or _in_the_letters(expr, target)
    )


def from_another_book(expr: sp.Expr, target: sp.Expr, vocabulary: Vocabulary) -> str:
    """Advice for a formula that would be right in the notation of other books, or else ""."""
    for names, advice in vocabulary.other_books.items():
        letter, divisor = sp.symbols(names)
        if target.has(letter) and equal(expr, target.subs(letter, letter / divisor)):
            return advice
    return ""


def _in_the_terms(expr: sp.Expr, target: sp.Expr) -> str:
    yours = _terms(expr)
    ours = _terms(target)
    if not yours or not ours:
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


def _in_the_units(expr: sp.Expr, target: sp.Expr, vocabulary: Vocabulary) -> str:
    needs = _unit(target, vocabulary)
    for term in sorted(sp.Add.make_args(expr), key=str):
        has = _unit(term, vocabulary)
        number = term.as_coeff_Mul()[0]
        only_letters = term.free_symbols and abs(number) == 1  # a number may have units of its own
        if only_letters and has and needs and has != needs:
            return f"Check the units. {_quoted(term)} is {has}, but each term must be {needs}."
    return ""


def _in_the_letters(expr: sp.Expr, target: sp.Expr) -> str:
    for letter in expr.free_symbols | target.free_symbols:
        if equal(expr * letter, target) or equal(expr, target * letter):
            return "This is out by one factor. What multiplies, and what divides?"
    if _terms(expr) & _terms(target):
        return "Check the terms one at a time. Can you say where each comes from?"
    if target.free_symbols - expr.free_symbols:
        return "The answer depends on something that your formula leaves out."
    if expr.free_symbols - target.free_symbols:
        return "Your formula depends on something that should make no difference."
    return "You have the right letters, so check each sign, number and bracket."


def _unit(expr: sp.Expr, vocabulary: Vocabulary) -> str:
    """The formula's unit, as in "people per day", or "" if it has no single one that we know.

    The power of each base unit is found by doubling that unit, and seeing how the value grows.
    """
    units = {name: vocabulary.units.get(identity(name), ()) for name in names_in(expr)}
    if not all(units.values()):
        return ""
    point = trial_point(units, 0, vocabulary.fractions)
    above = []
    below = []
    for place, (many, one) in enumerate(vocabulary.base_units.items()):
        doubled = {name: x * 2.0 ** units[name][place] for name, x in point.items()}
        try:
            exact = precise.log(abs(evaluate(expr, doubled) / evaluate(expr, point)), 2)
            power = round(float(exact))
        except (ArithmeticError, ValueError):
            return ""
        if abs(exact - power) > 1e-9:
            return ""
        raised = {1: "", 2: "²", 3: "³"}.get(abs(power), f"^{abs(power)}")
        if power > 0:
            above.append(many + raised)
        elif power < 0:
            below.append(f"per {one}{raised}")
    return " ".join([" × ".join(above), *below]).strip() or "a pure number"


def _quoted(term: sp.Expr) -> str:
    """A plain product of letters, as in `βSI`. Any other term may have been typed another way."""
    letters = [factor for factor in sp.Mul.make_args(term) if factor != -1]
    if not all(letter.is_Symbol for letter in letters):
        return "One term"
    names = sorted(map(str, letters), key=in_order)
    return f"`{''.join(map(pretty, names))}`"
