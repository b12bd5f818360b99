"""The threshold and the equilibrium of a run, wherever it is true to speak of them."""

from numbers import Real

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, days_of_change, triggers_in
from sirkit.maths.run import Run
from sirkit.maths.solving import ROUGH_TOLERANCE, solve_once
from sirkit.maths.threshold import growth

CLOSE = 1e-3  # two states count as the same if no group differs by more than this share of N


def steady_rates(run: Run) -> dict[str, float]:
    """The rates that are plain numbers, and so neither a Schedule nor a Trigger."""
    return {name: float(rate) for name, rate in run.rates.items() if isinstance(rate, Real)}


def rules_stop_changing(run: Run) -> bool:
    """Whether a day comes after which the rules stay the same, as it does with a Schedule."""
    return not run.model.uses_time and not triggers_in(run.rates)


def threshold(run: Run) -> float | None:
    """The value of S above which I grows, if the model has one that stays where it is.

    >>> from sirkit.models import sir
    >>> threshold(sir.solve({"S": 9, "I": 1, "R": 0}, {"beta": 0.5, "gamma": 2}, until=1))
    4.0
    """
    known = steady_rates(run)
    if "N" not in run.rates:
        known["N"] = run.model.population(run.start)
    values = {sp.Symbol(name): sp.Float(value) for name, value in known.items()}
    try:
        a, b = (float(part.xreplace(values)) for part in growth(run.model) or ())
    except (TypeError, ValueError, ArithmeticError):  # no such form, or a part has no value
        return None
    return b / a if a > 0 and b > 0 else None


def limit_of(run: Run) -> Array | None:
    """The equilibrium that the run is heading for, found by carrying on much longer."""
    if not rules_stop_changing(run):
        return None
    long_after = np.array([25, 40]) * max([float(run.t[-1]), *days_of_change(run.rates)])
    try:
        sooner, later = solve_once(run.model, run.start, run.rates, long_after, ROUGH_TOLERANCE).y
    except SirkitError:
        return None
    has_stopped = np.abs(later - sooner).max() <= CLOSE * later.sum()
    return later if has_stopped else None
