"""What goes in a picture, apart from how it is drawn: by matplotlib, or as SVG when live."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Schedule, amount
from sirkit.maths.model import Model
from sirkit.maths.run import Run, column_of
from sirkit.views.looks import GOLD, GREY, INK, TEAL, Look, family, looks, written

DAYS = "time (days)"
_MOST_DOTS = 40  # an Euler run with more steps than this is drawn as a plain line


@dataclass(frozen=True)
class Mark:
    """A line in one of the styles of `looks.DASHES`, or else points. NaN lifts the pen.

    >>> Mark([0, 1], [5, 5], GREY, ":", "a level line").label
    'a level line'
    """

    x: Any
    y: Any
    colour: str
    style: str = "-"
    label: str = ""
    width: float = 2.4
    opacity: float = 1
    switch: str = ""  # the name of the explorer's button that turns it on and off


@dataclass(frozen=True)
class Panel:
    """A pair of axes, and the marks on them.

    >>> Panel(DAYS, "people", xmax=160, ymax=100, marks=[]).xmin
    0
    """

    xlabel: str
    ylabel: str
    xmax: float
    ymax: float
    marks: list[Mark]
    xmin: float = 0
    ymin: float = 0


Frame = tuple[Sequence[Panel], str]  # panels and their caption


def look(model: Model, group: str) -> Look:
    """The colour and line style of a group.

    >>> look(Model({"S -> I": "beta*S*I"}), "I")[1]
    '--'
    """
    return looks(model)[group]


def chosen(model: Model, show: str | Sequence[str] | None) -> list[str]:
    """The groups to draw.

    >>> chosen(Model({"S -> I": "beta*S*I"}), "I")
    ['I']
    """
    if show is None:
        return list(model.groups)
    names = show.split() if isinstance(show, str) else show
    if not len(names):
        raise SirkitError(f"`show` names no group. Choose from {', '.join(model.groups)}.")
    return [model.groups[column_of(model, name)] for name in names]


def plane(model: Model, shown: Sequence[str] = ()) -> tuple[str, str]:
    """The groups that play the parts of S and I. The second is one of `shown`, if it can be.

    >>> towns = Model({"S1 -> I1": "beta*S1*I1", "S2 -> I2": "beta*S2*I2"})
    >>> plane(towns), plane(towns, shown=["I2"])
    (('S1', 'I1'), ('S2', 'I2'))
    """
    healthy = _first(["S", *_of_family(model, "S"), *_all_but(model, "I"), "I"], model.groups)
    likely = ["I", *_of_family(model, "I"), *_all_but(model, healthy)]
    up = _first([*(group for group in likely if group in shown), *likely, healthy], model.groups)
    same_town = "S" + up.removeprefix("I")
    return _first([same_town, healthy], model.groups), up


def _of_family(model: Model, letter: str) -> list[str]:
    return [group for group in model.groups if family(group) == letter]


def _all_but(model: Model, unwanted: str) -> list[str]:
    return [group for group in model.groups if group != unwanted]


def _first(wishes: Sequence[str], groups: Sequence[str]) -> str:
    return next(wish for wish in wishes if wish in groups)


def nice(value: float) -> float:
    """A round number, no smaller than the value.

    >>> nice(2.9), nice(0.11)
    (3.0, 0.15)
    """
    value = float(value) or 1
    unit = 10.0 ** math.floor(math.log10(value))
    rounds = [times * unit for times in (1, 1.5, 2, 3, 4, 5, 6, 8, 10)]
    enough = next(number for number in rounds if number >= value * 0.9999)
    return float(f"{enough:g}")


def smooth(run: Run) -> Run:
    """The run, solved again at more times where a group moves too fast or turns a corner.

    >>> run = Model({"I ->": "gamma*I"}).solve({"I": 1}, {"gamma": 1}, times=[0, 5])
    >>> len(smooth(run).t) > 10
    True
    """
    if run.stepped:
        return run
    heights = run.y.max(axis=0).clip(min=1e-300)
    jumps = np.abs(np.diff(run.y, axis=0)) / heights  # as shares of each group's height
    wanted = (40 * jumps.max(axis=1, initial=0)).astype(int)  # more points, for each gap
    corners = [day for day in _days_of_change(run) if run.t[0] < day < run.t[-1]]
    if not wanted.any() and not corners:
        return run
    times = [run.t, np.array(corners)]
    for gap in np.flatnonzero(wanted):
        with_ends = np.linspace(run.t[gap], run.t[gap + 1], wanted[gap] + 2)
        times.append(with_ends[1:-1])
    return run.model.solve(run.start, run.rates, times=np.unique(np.concatenate(times)))


def _days_of_change(run: Run) -> list[float]:
    schedules = [rate for rate in run.scheduled_rates.values() if isinstance(rate, Schedule)]
    return [float(day) for schedule in schedules for day in schedule.changes]


def curves(run: Run, groups: Sequence[str]) -> list[Mark]:
    """A line for each group, with a dot at each step of a short Euler run.

    >>> run = Model({"I ->": "gamma*I"}).euler({"I": 8}, {"gamma": 0.5}, dt=1, steps=2)
    >>> [mark.style for mark in curves(run, ["I"])]
    ['--', 'o']
    """
    look_of = looks(run.model)
    lines = [Mark(run.t, run[g], *look_of[g], label=written(g), switch=g) for g in groups]
    if run.stepped and len(run.t) <= _MOST_DOTS:
        return lines + [replace(line, style="o", label="") for line in lines]
    return lines


def periods(run: Run) -> list[Mark]:
    """For each Trigger, a bar along the time axis for as long as it was on.

    >>> from sirkit import Trigger
    >>> tap = Trigger("W", above=3, below=1, on=0, off=1)
    >>> periods(Model({"-> W": "k"}).euler({"W": 0}, {"k": tap}, dt=1, steps=9))[0].x
    [4.0, 9.0, nan]
    """
    marks = []
    colours = cycle([GREY, GOLD, TEAL])
    for rate, stretches in run.periods.items():
        x = []
        for begin, end in stretches:
            x += [begin, end, np.nan]
        label = f"{written(rate)} is switched on"
        marks.append(Mark(x, np.zeros(len(x)), next(colours), "-", label, width=9, opacity=0.5))
    return marks


def extras(until: float, capacity: float | None, data: Any) -> list[Mark]:
    """A level line and the data, as far as they are asked for.

    >>> [mark.label for mark in extras(160, capacity=10, data=None)]
    ['hospital capacity']
    """
    marks = []
    if capacity is not None:
        level = amount(capacity, "`capacity`")
        marks.append(Mark([0, until], [level, level], GREY, ":", "hospital capacity"))
    if data is not None:
        marks.append(points(data))
    return marks


def points(data: Any) -> Mark:
    """Data as dots, from (times, values) or a pandas Series. Gaps are left out.

    >>> points(([1, 2, 3], [5, np.nan, 7])).x
    array([1., 3.])
    """
    try:
        times, values = (data.index, data) if hasattr(data, "iloc") else data
        if np.asarray(times).dtype.kind in "mM":  # numpy's letters for durations and dates
            raise SirkitError("`data` has dates as its times. Give days since the start instead.")
        t, y = np.array([times, values], dtype=float)
        known = np.isfinite(y)
        return Mark(t[known], y[known], INK, "o", "data")
    except SirkitError:
        raise
    except (TypeError, ValueError, IndexError):
        raise SirkitError("Give data=(times, values): two lists of the same length.") from None
