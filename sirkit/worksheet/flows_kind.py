"""A model as an answer."""

import re
from typing import Any

import sympy as sp

from lessonkit.checking.answers import Plain, is_dict
from lessonkit.checking.kinds.kind import Kind
from lessonkit.formulas import faults
from lessonkit.formulas.names import name_tex
from lessonkit.formulas.notation import equal, names_in, typed_names
from lessonkit.formulas.prose import Mistaken, split
from lessonkit.formulas.tokens import Unreadable
from sirkit.course import VOCABULARY
from sirkit.maths.model import Model
from sirkit.maths.system import N

Arrows = dict[str, sp.Expr]


class Flows(Kind):
    """A model, or the dict of flows that would make one.

    >>> Flows({"S -> I": "beta*S*I", "I -> R": "gamma*I"}).judge({"S -> I": "βSI"}).message
    'An arrow is missing. Who else moves, and where to?'
    """

    one_line_per_entry = True

    def read(self, given: Plain) -> tuple[Arrows, str]:
        model = Model(_as_dict(given))
        _refuse_idle_names(model)
        arrows = {}
        lines = []
        for flow in model.arrows:
            arrow = f"{flow.source or ''} → {flow.target or ''}".strip()
            arrows[arrow] = flow.rate.subs(N, model.total)
            source, target = (name_tex(end) if end else "{}" for end in (flow.source, flow.target))
            lines.append(rf"{source} \to {target} &: {flow.tex}")
        return arrows, r"\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}"

    def same(self, value: Arrows, target: Arrows) -> bool:
        return set(value) == set(target) and all(
            equal(value[arrow], target[arrow]) for arrow in value
        )

    def advise(self, value: Arrows) -> str:
        target = self.targets[0]
        if extra := sorted(set(value) - set(target)):
            arrow = extra[0]
            if arrow.upper() in target:
                return f"Capitals matter: look again at the arrow {arrow}."
            source, end = arrow.split("→")
            if {f"{source}→", f"→{end}"} & set(target) - set(value):
                return (
                    f"The arrow {arrow} does not belong. People who leave the model, or enter it,"
                    ' need no group outside: leave that end open, as in `"I ->"` or `"-> X"`.'
                )
            return f"The arrow {arrow} does not belong. Who moves, from where, and to where?"
        for arrow, rate in value.items():
            if equal(rate, target[arrow]):
                continue
            if equal(rate, -target[arrow]):
                return f"The flow {arrow} needs no minus sign: the arrow gives the direction."
            odd = faults.unknown_names(names_in(rate), names_in(*target.values()))
            fault = odd or faults.diagnose(rate, target[arrow], VOCABULARY)
            return f"Look again at the flow {arrow}. {fault}".strip()
        return "An arrow is missing. Who else moves, and where to?"


def _as_dict(given: Plain) -> dict[str, Any]:
    """The flows, from a dict, a list of pairs, or text such as "S -> I: βSI, I -> R: γI"."""
    if is_dict(given):
        return given
    if isinstance(given, str):
        given = split(re.sub("[\"']", "", given).strip("{} \n"), "[,;\n]")
    pairs = []
    for part in given if isinstance(given, list) else []:
        pairs.append(re.split("[:=]", part) if isinstance(part, str) else part)
    is_pairs = pairs and all(isinstance(pair, list) and len(pair) == 2 for pair in pairs)
    if not is_pairs or len({str(arrow) for arrow, _ in pairs}) < len(pairs):
        raise Unreadable('Give the flows, like {"S -> I": "beta*S*I", "I -> R": "gamma*I"}.')
    return {str(arrow).strip(): flow for arrow, flow in pairs}


def _refuse_idle_names(model: Model) -> None:
    """A name that is multiplied by zero, or cancels, leaves no trace in the model."""
    known = names_in(N, model.total, *(flow.rate for flow in model.arrows))
    for flow in model.arrows:
        try:
            typed = typed_names(flow.text, known)
        except Unreadable:
            continue
        for name in typed:
            if name not in [*known, "pi"]:
                raise Mistaken(f"`{name}` plays no part in this model. Leave it out.")
