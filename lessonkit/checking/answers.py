"""Turn whatever a student hands over into plain data.

Every answer is judged from this form, which is also the form that is saved. So a notebook is
graded just as it was checked.
"""

import math
import re
from collections.abc import Mapping, ValuesView
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any, TypeGuard

import numpy as np
import sympy as sp

from lessonkit.formulas.names import formula_text
from lessonkit.formulas.prose import split
from lessonkit.formulas.tokens import Unreadable

Plain = str | float | list[Any] | dict[str, Any]  # an answer as it is saved

BLANK = "..."
OTHER = "unreadable"
MAX_TEXT = 10_000
MAX_ITEMS = 50
MAX_DEPTH = 4
_COLLECTION = Mapping | list | tuple | set | frozenset | ValuesView | sp.FiniteSet | sp.Tuple


def plain(answer: Any, depth: int = 0) -> Any:
    """Text, numbers, lists and dicts. Anything else becomes {"unreadable": what it is}.

    >>> plain((np.float64(0.1) + 0.2, sp.Symbol("S") / 2, None))
    [0.3, 'S/2', {'unreadable': 'None'}]
    """
    if answer is ...:
        return BLANK
    if answer is None or isinstance(answer, bool | np.bool_ | sp.logic.boolalg.BooleanAtom):
        return {OTHER: str(answer)}
    if isinstance(answer, str):
        return answer[: MAX_TEXT + 1].encode("utf-8", "replace").decode("utf-8")
    if isinstance(answer, Real | Decimal):
        return _number(answer)
    if isinstance(getattr(answer, "flows", None), Mapping):  # a model stands for its flows
        return _collection(answer.flows, depth)
    if hasattr(answer, "tolist") or hasattr(answer, "iloc"):
        return _array(answer, depth)
    if isinstance(answer, sp.Expr | sp.Rel):
        return _formula(answer)
    if isinstance(answer, _COLLECTION):
        return _collection(answer, depth)
    if callable(answer):
        return {OTHER: "a function, which needs brackets after it to be called"}
    return {OTHER: f"a Python {type(answer).__name__}"}


def _number(number: Any) -> Any:
    """Without the last digits of 97.14375000000001, which differ between machines."""
    if isinstance(number, Rational):
        longest_part = max(abs(int(number.numerator)), int(number.denominator))
        if longest_part < 10**15:
            return int(number) if isinstance(number, Integral) else str(number)
    try:
        value = float(number)
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        return {OTHER: "NaN or infinite"}
    digits = 12 if abs(value) < 1e6 else 15
    return float(f"{value:.{digits}g}")


def _array(array: Any, depth: int) -> Any:
    """An array of numpy's, a Matrix of sympy's, or a Series or one-row table of pandas'."""
    if hasattr(array, "columns") and len(array) == 1:
        array = array.iloc[0]
    too_large = math.prod(getattr(array, "shape", ())) > MAX_ITEMS or depth >= MAX_DEPTH
    if too_large or not hasattr(array, "tolist"):
        return {OTHER: f"a Python {type(array).__name__}"}
    values = plain(array.tolist(), depth + 1)
    labels = list(array.index) if hasattr(array, "iloc") else []
    if not labels or not all(isinstance(label, str) for label in labels):
        return values
    # A list keeps its order when the notebook is saved, and a dict does not.
    labelled = []
    for label, value in zip(labels, values, strict=True):
        is_filled_in = isinstance(value, str | int | float) and not has_blank(value)
        labelled.append(plain(f"{label} = {value}") if is_filled_in else value)
    return labelled


def _formula(formula: Any) -> Any:
    if isinstance(formula, sp.Eq):
        return f"{plain(formula.lhs)} = {plain(formula.rhs)}"
    if isinstance(formula, sp.Derivative):
        return str(formula.expr).removesuffix("(t)") + "'"
    swaps = {sp.E: sp.Symbol("exp(1)")}  # sympy prints E, which would be read as a name
    for decimal in formula.atoms(sp.Float):
        swaps[decimal] = sp.nsimplify(decimal, rational=True)
    return plain(formula_text(formula.xreplace(swaps)))


def _collection(answer: Any, depth: int) -> Any:
    if len(answer) > MAX_ITEMS or depth >= MAX_DEPTH:
        return {OTHER: "a list that is too long or too deeply nested"}
    if isinstance(answer, Mapping):
        return {str(plain(key, depth + 1)): plain(x, depth + 1) for key, x in answer.items()}
    parts = [plain(part, depth + 1) for part in answer]
    if isinstance(answer, set | frozenset):
        return sorted(parts, key=str)
    return parts


def has_blank(given: object) -> bool:
    """Whether any part has not been filled in."""
    return any(text.strip() in ("", BLANK, "…") for text in texts_in(given))


def texts_in(given: object) -> list[str]:
    """Every piece of text in a plain answer.

    >>> texts_in({"S": [1, "2"]})
    ['S', '2']
    """
    if isinstance(given, str):
        return [given]
    if isinstance(given, dict):
        given = [*given, *given.values()]
    if isinstance(given, list):
        return [text for part in given for text in texts_in(part)]
    return []


def is_dict(given: Plain) -> TypeGuard[dict[str, Any]]:
    """Whether a plain answer was handed over as a dict. What cannot be read is a dict too."""
    return isinstance(given, dict) and OTHER not in given


def as_text(given: Plain, wanted: str) -> str:
    """A single answer as text. A list of one, as sympy's `solve` returns, counts as its item.

    `wanted` is for the error, as in "This question asks for a number".
    """
    if isinstance(given, list) and len(given) == 1:
        return as_text(given[0], wanted)
    if is_dict(given) and len(given) == 1:
        [(name, value)] = given.items()
        return f"{name} = {as_text(value, wanted)}"
    if isinstance(given, dict):
        raise Unreadable(
            f"This question asks for {wanted}, but this is {given.get(OTHER, 'a dict')}."
        )
    if isinstance(given, list) or given is None:
        raise Unreadable(
            f"This question asks for {wanted}, but this has {len(given or ())} values."
        )
    return str(given)


def items(given: Plain, wanted: str, count: int = 0) -> list[Any]:
    """Several answers, from a list (of lists) or from text.

    A comma between digits is a decimal comma if that gives the `count` that is expected.

    >>> items("(99, 1,875 and 0.125)", "a row", count=3)
    ['99', '1,875', '0.125']
    """
    found = []
    if isinstance(given, list):
        for part in given:
            found += items(part, wanted) if isinstance(part, list) else [part]
        return found
    text = as_text(given, wanted).strip().strip("$")
    in_brackets = re.fullmatch(r"[(\[{].*[)\]}]", text, re.DOTALL) and len(text) < 600
    joiner = r"[;|&\n]|\sand\s"
    if in_brackets and len(split(text, f"{joiner}|,")) == 1:
        inside = items(text[1:-1], wanted, count)
        return inside if len(inside) > 1 else [text]
    parts = split(text, rf"{joiner}|,(?!\d)")
    if len(parts) != count:
        parts = split(text, f"{joiner}|,")
    if len(parts) < 2:
        return [text]
    for part in parts:
        found += items(part, wanted) if part[0] in "[(" else [part]
    return found
