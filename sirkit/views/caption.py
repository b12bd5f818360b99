"""Say in words what a run does."""

import math
from collections.abc import Collection

import numpy as np
import sympy as sp

from sirkit.maths.inputs import Array
from sirkit.maths.run import Run
from sirkit.maths.threshold import growth
from sirkit.views import annotations
from sirkit.views.looks import written
from sirkit.views.scene import Mark

# What `hide` may name, besides a group.
PARTS = ("N", "ratio", "threshold", "peak", "day", "end", "settled", "equilibrium", "squares")
_PLAIN_SIR = sp.symbols("beta gamma")


def figures(value: float, total: float = 0) -> str:
    """Four significant figures, or fewer for what is tiny beside the total.

    >>> figures(0.171372), figures(0.171372, total=3), figures(12345.6)
    ('0.1714', '0.171', '12,346')
    """
    if total:
        decimals = 3 - math.floor(math.log10(total))  # four figures of the total
        if total >= 1000:
            decimals += 2  # a town's last few cases still matter
        value = round(value, max(decimals, 0))
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return np.format_float_positional(float(value), 4, fractional=False, trim="-")


def caption(run: Run, group: str, limit: Array | None, hide: Collection[str]) -> str:
    """The size of the town, the peak of `group`, and how the run ends.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> caption(run, "I", None, hide=["end", "settled"])
    'N = 100. βS(0)/γ = 2.277. I peaks at 20.75 on day 36.6.'
    """
    total = float(sum(run.start.values()))
    sentences = []
    if "N" not in hide:
        when = "" if run.model.conserves else " at the start"
        sentences.append(f"N = {figures(total)}{when}.")
    if "ratio" not in hide and group == "I":
        sentences.append(_ratio(run))
    if "peak" not in hide:
        sentences.append(_peak(run, group, with_day="day" not in hide))
    if "end" not in hide:
        sentences.append(_end(run, total, hide))
    if "settled" not in hide and annotations.rules_stop_changing(run):
        sentences.append(_settled(run, total, limit))
    return " ".join(filter(None, sentences))


def misfit(run: Run, group: str, data: Mark) -> str:
    """The sum of squares between the data and the group.

    >>> from sirkit import Model
    >>> run = Model({"I ->": "gamma*I"}).solve({"I": 5}, {"gamma": 0}, until=2)
    >>> misfit(run, "I", Mark(np.array([1, 2]), np.array([8, 1]), "ink", "o"))
    'Sum of squares = 25.'
    """
    in_order = np.argsort(data.x)
    at_data = run.model.solve(run.start, run.rates, times=data.x[in_order])
    residuals = data.y[in_order] - at_data[group]
    return f"Sum of squares = {figures(np.sum(residuals**2))}."


def _ratio(run: Run) -> str:
    threshold = annotations.threshold(run)
    if threshold is None:
        return ""
    name = "βS(0)/γ" if growth(run.model) == _PLAIN_SIR else "S(0) ÷ threshold"
    return f"{name} = {figures(run.start['S'] / threshold)}."


def _peak(run: Run, group: str, with_day: bool) -> str:
    day, height = annotations.peak_of(run, group)
    if day == 0:
        return f"{written(group)} never rises above its start."
    if day == run.t[-1]:
        return f"{written(group)} is still rising at the end."
    when = f" on day {day:.1f}" if with_day else ""
    return f"{written(group)} peaks at {figures(height)}{when}."


def _end(run: Run, total: float, hide: Collection[str]) -> str:
    told = {group: size for group, size in run.final.items() if group not in hide}
    sizes = [f"{written(group)} = {figures(size, total)}" for group, size in told.items()]
    return f"On day {run.t[-1]:g}, {', '.join(sizes)}." if sizes else ""


def _settled(run: Run, total: float, limit: Array | None) -> str:
    if limit is not None and np.abs(limit - run.y[-1]).max() <= annotations.CLOSE * total:
        return "It has settled."
    return "It has not settled yet."
