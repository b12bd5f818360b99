"""Solve a model's differential equations, starting afresh at each change of rate.

Without the fresh start, one long step of the solver could jump over a short lockdown.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, Trigger, Values, spans, triggers_in
from sirkit.maths.integrating import TOLERANCE, Leg, advance
from sirkit.maths.landmarks import Level, first_crossing, highest
from sirkit.maths.system import System, column_of

ROUGH_TOLERANCE = 1e-6
MAX_SWITCHES = 1000
MAX_DAYS_WITH_T = 200_000


@dataclass(frozen=True)
class Solution:
    """The sizes at the times asked for, and how they came about."""

    y: Array  # one row for each time, one column for each group
    legs: list[tuple[Leg, float]]  # each stretch with fixed rates, and its end
    switches: dict[str, list[float]]  # for each Trigger, the days it went on, off, on, ...


def solve(
    model: System, start: Collection[float], rates: Values, t: Array, rough: bool = False
) -> Array:
    """One row for each time in t, one column for each group. `rough` is enough for a picture."""
    if rough:
        return solve_once(model, start, rates, t, ROUGH_TOLERANCE).y
    return solution(model, start, rates, t).y


def solution(model: System, start: Collection[float], rates: Values, t: Array) -> Solution:
    """The solution at the times t. It is refused if rounding errors decide it."""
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


def peak(
    model: System, start: Values, rates: Values, end: float, column: int
) -> tuple[float, float]:
    """When one group is largest from t = 0 to `end`, and its size then. Ties go to the first."""
    found = solve_once(model, start.values(), rates, np.array([end]), legs_only=True)
    tops = [highest(leg, leg_end, column) for leg, leg_end in found.legs]
    largest = max(size for _, size in tops)
    # A Trigger stops each wave at the same level. Rounding must not choose among them.
    return next((time, size) for time, size in tops if size >= largest * (1 - 1e-9))


def solve_once(
    model: System,
    start: Collection[float],
    rates: Values,
    t: Array,
    tolerance: float = TOLERANCE,
    negligible: float = 0,
    legs_only: bool = False,
) -> Solution:
    """The solution at the times t, with no second one to check it against.

    `tolerance` and `negligible` are as in a Leg. `legs_only` spares solving the last leg, and so
    leaves `y` unfinished.
    """
    state = [float(size) for size in start]
    y = np.empty((len(t), len(state)))
    y[t == 0] = state
    legs = []
    longest_step = _longest_step(model, float(t[-1]))
    switches = _Switches(model, triggers_in(rates), state)
    for now, end, scheduled in spans(rates, float(t[-1])):
        while now < end:
            values = switches.apply(scheduled)
            leg = Leg(model, values, now, state, tolerance, longest_step, negligible)
            stop = switches.next_stop(leg, end)
            if stop > now:
                legs.append((leg, stop))
                if legs_only and stop == t[-1]:
                    break
                first, last = t.searchsorted([now, stop], side="right")
                rows, state = advance(leg, np.append(t[first:last], stop) - now)
                y[first:last] = rows[:-1]
            now = stop
    return Solution(y, legs, switches.days)


def _longest_step(model: System, until: float) -> float:
    """Where a flow uses t, a long step through a quiet time could jump over a short pulse."""
    if not model.uses_time:
        return math.inf
    if until > MAX_DAYS_WITH_T:
        raise SirkitError(
            f"A model that uses t can be solved up to t = {MAX_DAYS_WITH_T:,}. Use a shorter time."
        )
    return min(0.25, until / 1000)


class _Switches:
    """Keeps track of which Triggers are on, and finds the moment at which each switches."""

    def __init__(self, model: System, triggers: dict[str, Trigger], start: list[float]) -> None:
        self.triggers = triggers
        self.model = model
        self.days = {
            name: [0.0] if trigger.is_on(start[column_of(model, trigger.group)], False) else []
            for name, trigger in triggers.items()
        }

    def is_on(self, name: str) -> bool:
        return len(self.days[name]) % 2 == 1

    def apply(self, rates: Values) -> dict[str, float]:
        """The rates, with each Trigger replaced by its present value."""
        values = dict(rates)
        for name, trigger in self.triggers.items():
            values[name] = trigger.value(self.is_on(name))
        return {name: float(value) for name, value in values.items()}

    def next_level(self, name: str) -> Level:
        trigger = self.triggers[name]
        column = column_of(self.model, trigger.group)
        if self.is_on(name):
            return Level(column, float(trigger.below), direction=-1)
        return Level(column, float(trigger.above), direction=1)

    def next_stop(self, leg: Leg, end: float) -> float:
        """How far the leg's rates hold. Any Trigger that switches at that time is switched."""
        if not self.triggers:
            return end
        levels = {name: self.next_level(name) for name in self.triggers}
        time, passed = first_crossing(leg, end, list(levels.values()))
        for name, level in levels.items():
            if level == passed:
                self.days[name].append(time)
            if len(self.days[name]) > MAX_SWITCHES:
                raise SirkitError(
                    f"The Trigger for {name} has switched {MAX_SWITCHES:,} times by t = {time:.4g}."
                    " Move `above` and `below` further apart, or solve for a shorter time."
                )
        return time
