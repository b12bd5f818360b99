"""The sums of one Euler step, written out as a student would write them."""

import math
from collections.abc import Mapping

import sympy as sp

from lessonkit.formulas.tokens import tokens
from sirkit.maths.inputs import rates_at
from sirkit.maths.run import Run
from sirkit.views.looks import written

_SIGNS = {"*": " × ", "-": " − ", "+": " + ", ",": ", "}
_ENDS_A_FACTOR = ("name", "number", ")")
_BEGINS_A_FACTOR = ("name", "number", "(", "function")


def in_numbers(run: Run, step: int) -> list[str]:
    """The flows during this step of an Euler run, and then each group's new value.

    >>> from sirkit import Model
    >>> in_numbers(Model({"I ->": "gamma*I"}).euler({"I": 8}, {"gamma": 0.25}, 1, 1), step=1)
    ['I →:  γ × I = 0.25 × 8 = 2 a day.', 'new I = 8 + (−2) × 1 = 6']
    """
    model = run.model
    then = float(run.t[step - 1])
    dt = float(run.t[step] - run.t[step - 1])
    sizes = {group: run[group][step - 1] for group in model.groups}
    rates = rates_at(run.scheduled_rates, then + 1e-9 * dt)  # a change on the very day counts
    values = {"t": then, "N": model.population(sizes)} | sizes | rates
    at = {sp.Symbol(name): sp.Float(value) for name, value in {"pi": math.pi, **values}.items()}
    flows = {flow: _number(flow.rate.xreplace(at)) for flow in model.arrows}
    symbols = {name: written(name) for name in values}
    numbers = {name: _number(value) for name, value in values.items()}
    sums = []
    for flow, people in flows.items():
        working = f"{_spelt(flow.text, symbols)} = {_spelt(flow.text, numbers)} = {people}"
        sums.append(f"{flow.arrow.replace('->', '→')}:  {working} a day")
    lines = [".     ".join(sums) + "."]
    for group in model.groups:
        slope = ""  # the flows into the group less those out of it
        for flow, people in flows.items():
            term = f"({people})" if people.startswith("−") else people
            if flow.target == group:
                slope += f" + {term}" if slope else term
            elif flow.source == group:
                slope += f" − {term}" if slope else f"−{term}"
        new = _number(run[group][step])
        lines.append(f"new {written(group)} = {numbers[group]} + ({slope}) × {dt:g} = {new}")
    return lines


def _number(value: float) -> str:
    return f"{float(value):.7g}".replace("-", "−")


def _spelt(formula: str, texts: Mapping[str, str]) -> str:
    """The formula with each name replaced by its text, and every product written with ×."""
    spelt = ""
    last_kind = "("
    for token in tokens(formula, texts, new_names=True):
        if last_kind in _ENDS_A_FACTOR and token.kind in _BEGINS_A_FACTOR:
            spelt += " × "
        text = texts.get(token.text, written(token.text))
        if text.startswith("−"):
            text = f"({text})"
        spelt += _SIGNS.get(token.kind, text)
        last_kind = token.kind
    return spelt
