"""Say in words what a run does."""

import math
from collections.abc import Collection

import numpy as np
import sympy as sp

from sirkit.maths.inputs import Array
from sirkit.maths.run import Run
from sirkit.maths.threshold import growth
from sirkit.views import annotations
from sirkit.views.annotations import CLOSE
from sirkit.views.looks import written
from sirkit.views.scene import Mark

# What `hide` may name, besides a group.
PARTS = ("N", "ratio", "threshold", "peak", "day", "end", "settled", "equilibrium", "squares")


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
    """The size of the town, the peak of `group`, and how the run ends, apart from what is hidden.

    `limit` is the equilibrium that the run is heading for, if there is one.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> caption(run, "I", None, hide=["end", "settled"])
    'N = 100. βS(0)/γ = 2.277. I peaks at 20.75 on day 36.6.'
    """
    total = run.model.population(run.start)
    threshold = annotations.threshold(run)
    # It is still rising if it ends at its highest, and the last tenth of the time added to that.
    curve = run[group]
    late_rise = curve[-1] - np.interp(0.9 * run.t[-1], run.t, curve)
    rising = curve[-1] == curve.max() and late_rise > CLOSE * np.ptp(curve)
    sentences = {}
    when = "" if run.model.conserves else " at the start"
    sentences["N"] = f"{'Total' if 'N' in run.rates else 'N'} = {figures(total)}{when}."
    if threshold and group == "I":
        name = "βS(0)/γ" if growth(run.model) == sp.symbols("beta gamma") else "S(0) ÷ threshold"
        sentences["ratio"] = f"{name} = {figures(run.start['S'] / threshold)}."
    if "peak" not in hide:  # which is slow to find
        story = "is still rising at the end" if rising else _peak(run, group, "day" not in hide)
        sentences["peak"] = f"{written(group)} {story}."
    sizes = [f"{written(g)} = {figures(x, total)}" for g, x in run.final.items() if g not in hide]
    if sizes:
        sentences["end"] = f"On day {run.t[-1]:g}, {', '.join(sizes)}."
    if annotations.rules_stop_changing(run):
        arrived = limit is not None and np.abs(limit - run.y[-1]).max() <= CLOSE * total
        settled = arrived and not rising
        sentences["settled"] = "It has settled." if settled else "It has not settled yet."
    return " ".join(sentence for part, sentence in sentences.items() if part not in hide)


def misfit(run: Run, group: str, data: Mark) -> str:
    """A sentence with the sum of squares between the data and the group."""
    times, counts = np.array([data.x, data.y])[:, np.argsort(data.x)]
    residuals = counts - run.model.solve(run.start, run.rates, times=times)[group]
    return f"Sum of squares = {figures(np.sum(residuals**2))}."


def _peak(run: Run, group: str, with_day: bool) -> str:
    day, height = run.peak(group)
    if day == 0:
        return "never rises above its start"
    if math.isclose(height, run.final[group], rel_tol=1e-7):  # the rest is the solver's noise
        return f"levels off at {figures(height)}"
    return f"peaks at {figures(height)}" + (f" on day {day:.1f}" if with_day else "")
