"""Find where a group peaks, or passes a level, between the times that a run reports.

An even grid of times can miss a short outbreak in a long run. The solver's own steps cannot, as
they shorten wherever anything happens. So we look at those first, and then between two of them.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from sirkit.maths.inputs import Array
from sirkit.maths.integrating import State, Stretch, advance


class Level(NamedTuple):
    """A size that one group may pass, going up (direction 1) or going down (direction -1)."""

    column: int
    size: float
    direction: int

    def beyond(self, state: State | Array) -> Any:
        """How far past the level the group is. This is negative until it gets there."""
        return self.direction * (state[self.column] - self.size)


def highest(stretch: Stretch, end: float, column: int) -> tuple[float, float]:
    """When a group is largest from the stretch's start to `end`, and its size then."""
    steps = _Steps(stretch, end, [])
    sizes = steps.rows[:, column]
    tops = sorted(_tops(sizes), key=lambda row: -sizes[row])
    # The steps may have cut the highest top short, so look closely at the next few too.
    turns = [steps.turn(row, column, direction=1) for row in tops[:4]]
    best = max(steps.at(tops[0]), *turns, key=lambda there: there.state[column])
    return best.begin, float(best.state[column])


def first_crossing(stretch: Stretch, end: float, levels: list[Level]) -> tuple[float, Level | None]:
    """When the first of the levels is passed, and which. The time is `end` at the latest.

    With None for the level, no level is passed up to the time given, which may be before `end`.
    """
    steps = _Steps(replace(stretch, looking_ahead=True), end, levels)
    first_time, first_level = float(steps.times[-1]), None
    for level in levels:
        time = steps.crossing(level)
        if time <= first_time:
            first_time, first_level = time, level
    return first_time, first_level


class _LevelPassed(Exception):
    """There is no need to solve any further."""


class _Steps:
    """The times that the solver visits, up to `end` or past a level, and the sizes at each."""

    def __init__(self, stretch: Stretch, end: float, levels: list[Level]) -> None:
        visited = {stretch.begin}

        def note(time: float, state: State) -> None:
            visited.add(min(time, end))
            for level in levels:
                if time > stretch.begin and level.beyond(state) > 0:
                    raise _LevelPassed

        with suppress(_LevelPassed):
            advance(stretch, np.array([end - stretch.begin]), note)
            visited.add(end)
        self.stretch = stretch
        self.times = np.array(sorted(visited))
        self.rows, _ = advance(stretch, self.times - stretch.begin)

    def at(self, row: int) -> Stretch:
        """The rest of the stretch, from this step."""
        return replace(self.stretch, begin=float(self.times[row]), state=self.rows[row].tolist())

    def crossing(self, level: Level) -> float:
        """When the level is first passed, or infinity if it is not."""

        def measure(there: Stretch) -> float:
            return float(level.beyond(there.state))

        beyond = level.beyond(self.rows.T)
        first_past = min(np.flatnonzero(beyond > 0).tolist(), default=len(beyond))
        if first_past == 0:
            return self.stretch.begin
        # The group may also cross and come back between two steps, if it turns close to the level.
        for row in _tops(beyond):
            if row < first_past and beyond[row] > -0.05 * level.size:
                turn = self.turn(row, level.column, level.direction)
                if measure(turn) > 0:
                    return _root(self.at(max(row - 1, 0)), turn.begin, measure)
        if first_past == len(beyond):
            return np.inf
        return _root(self.at(first_past - 1), self.times[first_past], measure)

    def turn(self, row: int, column: int, direction: int) -> Stretch:
        """The point next to this step at which the group turns back, or else the step itself."""

        def falling(there: Stretch) -> float:
            return -direction * float(there.slopes()[column])

        here = self.at(row)
        first = row - 1 if falling(here) > 0 else row
        if not 0 <= first < len(self.times) - 1:
            return here
        before = self.at(first)
        return before.after(_root(before, self.times[first + 1], falling) - before.begin)


def _tops(values: Array) -> list[int]:
    """The places where the values stop rising."""
    rises = np.diff(values, prepend=-np.inf, append=-np.inf) > 0
    return np.flatnonzero(rises[:-1] & ~rises[1:]).tolist()


def _root(stretch: Stretch, end: float, measure: Callable[[Stretch], float]) -> float:
    """The time, from the stretch's start to `end`, at which the measure rises through zero."""
    gap = end - stretch.begin
    if measure(stretch) >= 0:
        return stretch.begin
    if measure(stretch.after(gap)) <= 0:
        return float(end)
    days = brentq(lambda days: measure(stretch.after(days)), 0, gap, xtol=1e-11 * gap)
    return float(stretch.begin + days)
