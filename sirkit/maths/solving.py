"""Solve a model's differential equations, starting afresh at each change of rate.

Without the fresh start, one long step of the solver could jump over a short lockdown.
"""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, Values, spans
from sirkit.maths.integrating import TOLERANCE, Stretch, advance
from sirkit.maths.switches import Switches
from sirkit.maths.system import System

ROUGH_TOLERANCE = 1e-6
MAX_DAYS_WITH_T = 200_000


class Solution(NamedTuple):
    """The sizes at the times asked for, and how they came about."""

    y: Array  # one row for each time, one column for each group
    stretches: list[tuple[Stretch, float]]  # each stretch with fixed rates, and its end
    switches: dict[str, list[float]]  # for each Trigger, the days it went on, off, on, ...


def solution(model: System, start: Values, rates: Values, t: Array) -> Solution:
    """The solution at the times t. It is refused if rounding errors decide it."""
    for name in model.shares:
        if isinstance(rates[name], Real) and rates[name] > 1:
            raise SirkitError(
                f"{name} is {float(rates[name]):g}, so the flow with 1 − {name} would be negative."
                " A share runs from 0 to 1: for 90 %, use 0.9."
            )
    found = solve_once(model, start, rates, t)
    if model.uses_time:
        # Seasons can make an epidemic chaotic. Then a less careful solution is soon another one.
        second = solve_once(model, start, rates, t, 30 * TOLERANCE)
        allowed = 0.003 * found.y.max(axis=0) + 1e-12 * found.y.max()
        apart = np.abs(found.y - second.y) > allowed
        if apart.any():
            day = t[apart.any(axis=1)][0]
            raise SirkitError(
                f"By t = {day:.4g} the solution depends on rounding errors, as happens when"
                " seasons make an epidemic chaotic. Solve for a shorter time."
            )
    return found


def solve_once(
    model: System,
    start: Values,
    rates: Values,
    t: Array,
    tolerance: float = TOLERANCE,
    negligible: float = 0,
    stretches_only: bool = False,
) -> Solution:
    """The solution at the times t, with no second one to check it against.

    `tolerance` and `negligible` are as in a Stretch. `stretches_only` spares solving the last
    stretch, and so leaves `y` unfinished.
    """
    state = [float(size) for size in start.values()]
    y = np.empty((len(t), len(state)))
    y[t == 0] = state
    stretches = []
    until = float(t[-1])
    if model.uses_time and until > MAX_DAYS_WITH_T:
        raise SirkitError(
            f"A model that uses t can be solved up to t = {MAX_DAYS_WITH_T:,}. Use a shorter time."
        )
    # Where a flow uses t, a long step through a quiet time could jump over a short pulse.
    longest_step = min(0.25, until / 1000) if model.uses_time else math.inf
    switches = Switches(model, rates)
    switches.update(state, 0.0)
    for now, end, scheduled in spans(rates, until):
        while now < end:
            values = {name: float(rate) for name, rate in switches.apply(scheduled).items()}
            stretch = Stretch(model, values, now, state, tolerance, longest_step, negligible)
            stop = switches.next_stop(stretch, end)
            if stop > now:
                stretches.append((stretch, stop))
                if stretches_only and stop == until:
                    break
                first, last = t.searchsorted([now, stop], side="right")
                rows, state = advance(stretch, np.append(t[first:last], stop) - now)
                y[first:last] = rows[:-1]
            now = stop
    return Solution(y, stretches, switches.days)
