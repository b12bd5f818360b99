"""The peak, the threshold and the equilibrium of a run, wherever it is true to speak of them."""

from collections.abc import Callable
from functools import lru_cache
from numbers import Real

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.compiling import as_function
from sirkit.maths.inputs import Array, Schedule, steady, triggers_in
from sirkit.maths.run import Run, column_of
from sirkit.maths.solving import peak, solve
from sirkit.maths.threshold import growth

CLOSE = 1e-3  # two states count as the same if no group differs by more than this share of N


def steady_rates(run: Run) -> dict[str, float]:
    """The rates that are plain numbers, and so neither a Schedule nor a Trigger.

    >>> from sirkit.models import sir
    >>> steady_rates(sir.solve({"S": 9, "I": 1, "R": 0}, {"beta": Schedule({0: 1}), "gamma": 2}, 1))
    {'gamma': 2.0}
    """
    return {name: float(rate) for name, rate in run.rates.items() if isinstance(rate, Real)}


def rules_change(run: Run) -> bool:
    """Whether the same state can move in different directions at different times.

    >>> from sirkit import Model
    >>> rules_change(Model({"I ->": "gamma*I"}).solve({"I": 1}, {"gamma": Schedule({0: 1})}, 1))
    True
    """
    return run.model.uses_time or not steady(run.rates)


def rules_stop_changing(run: Run) -> bool:
    """Whether a day comes after which the rules stay the same, as it does with a Schedule.

    >>> from sirkit import Model
    >>> rules_stop_changing(Model({"I ->": "gamma*I"}).solve({"I": 1}, {"gamma": 1}, 1))
    True
    """
    return not run.model.uses_time and not triggers_in(run.rates)


def peak_of(run: Run, group: str) -> tuple[float, float]:
    """The same as `run.peak`, but quicker when the run's own points show where to look.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> [round(number, 5) for number in peak_of(run, "I")]
    [36.59064, 20.74527]
    """
    sizes = run[group]
    top = int(sizes.argmax())
    near_the_top = np.flatnonzero(sizes > 0.9 * sizes[top])
    one_summit = (np.diff(near_the_top) == 1).all()
    finely_drawn = (np.abs(np.diff(run.y, axis=0)) <= 0.05 * run.y.max(axis=0)).all()
    from_the_start = run.t[0] == 0 and not run.stepped
    clear = one_summit and finely_drawn and from_the_start and sizes[-1] < 0.9 * sizes[top]
    if not clear or rules_change(run):
        return run.peak(group)
    before = max(top - 1, 0)
    state = dict(zip(run.model.groups, run.y[before].tolist(), strict=True))
    stretch = float(run.t[top + 1] - run.t[before])
    days, size = peak(run.model, state, run.rates, stretch, column_of(run.model, group))
    return float(run.t[before] + days), size


def threshold(run: Run) -> float | None:
    """The value of S above which I grows, if the model has one that stays where it is.

    >>> from sirkit.models import sir
    >>> threshold(sir.solve({"S": 9, "I": 1, "R": 0}, {"beta": 0.5, "gamma": 2}, until=1))
    4.0
    """
    parts = growth(run.model)
    if parts is None:
        return None
    known = steady_rates(run)
    if "N" not in run.rates:
        known["N"] = float(sum(run.start.values()))
    names, function = _compiled(parts)
    if not set(names) <= set(known):
        return None
    try:
        a, b = function(*(known[name] for name in names))
    except (ArithmeticError, ValueError):
        return None
    return b / a if a > 0 and b > 0 else None


@lru_cache(maxsize=32)
def _compiled(parts: tuple[sp.Expr, sp.Expr]) -> tuple[list[str], Callable]:
    """The names in the formulas, and a fast function of their values."""
    symbols = list(sp.Tuple(*parts).free_symbols)
    return [str(symbol) for symbol in symbols], as_function(symbols, parts, "math")


def limit_of(run: Run) -> Array | None:
    """The equilibrium that the run is heading for, found by carrying on much longer.

    >>> from sirkit import Model
    >>> limit_of(Model({"I -> R": "gamma*I"}).solve({"I": 5, "R": 0}, {"gamma": 1}, 2)).round(3)
    array([0., 5.])
    """
    if not rules_stop_changing(run):
        return None
    last_changes = [max(rate.changes) for rate in run.rates.values() if isinstance(rate, Schedule)]
    long_after = np.array([25, 40]) * float(max([run.t[-1], *last_changes]))
    try:
        sooner, later = solve(
            run.model, list(run.start.values()), run.rates, long_after, rough=True
        )
    except SirkitError:
        return None
    has_stopped = np.abs(later - sooner).max() <= CLOSE * later.sum()
    return later if has_stopped else None
