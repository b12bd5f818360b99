"""What goes in a picture, apart from how it is drawn: by matplotlib, or as SVG when live."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, amount, days_of_change, named
from sirkit.maths.model import Model
from sirkit.maths.run import Run
from sirkit.maths.system import column_of
from sirkit.views.looks import GOLD, GREY, INK, TEAL, family, looks, written

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = "tuple[ArrayLike, ArrayLike] | pd.Series"  # times and values
Names = str | Sequence[str]  # a list, or one string with spaces between them
DAYS = "time (days)"
_MOST_DOTS = 40  # an Euler run with more steps than this is drawn as a plain line


@dataclass(frozen=True)
class Mark:
    """A line in one of the styles of `looks.DASHES`, or else points. NaN lifts the pen.

    The style of points is a matplotlib marker: "o" or "D", or for matplotlib alone, any other.
    """

    x: Array | Sequence[float]
    y: Array | Sequence[float]
    colour: str
    style: str = "-"
    label: str = ""
    width: float = 2.4
    opacity: float = 1
    switch: str = ""  # the name of the explorer's button that turns it on and off


@dataclass(frozen=True)
class Panel:
    """A pair of axes, and the marks on them."""

    xlabel: str
    ylabel: str
    xmax: float
    ymax: float
    marks: list[Mark]
    xmin: float = 0
    ymin: float = 0
    table_rows: int = 11  # how many evenly spaced times its table has

    @property
    def summary(self) -> str:
        return f"Plot of {self.ylabel} against {self.xlabel}."


Frame = tuple[Sequence[Panel], str]  # panels and their caption


def as_list(names: Names) -> list[str]:
    """The names one by one, whichever way they were given."""
    return names.split() if isinstance(names, str) else list(names)


def among(given: Names, choices: Iterable[str], what: str, advice: str = "") -> list[str]:
    """The given names as the choices spell them, or an error if one is not a choice."""
    return list(named(dict.fromkeys(as_list(given)), [], what, choices, advice))


def chosen(model: Model, show: Names | None) -> list[str]:
    """The groups to draw."""
    if show is None:
        return list(model.groups)
    names = as_list(show)
    if not names:
        raise SirkitError(f"`show` names no group. Choose from {', '.join(model.groups)}.")
    return [model.groups[column_of(model, name)] for name in names]


def plane(model: Model, shown: Sequence[str] = ()) -> tuple[str, str]:
    """The groups that play the parts of S and I. The second is one of `shown`, if it can be.

    >>> towns = Model({"S1 -> I1": "beta*S1*I1", "S2 -> I2": "beta*S2*I2"})
    >>> plane(towns), plane(towns, shown=["I2"])
    (('S1', 'I1'), ('S2', 'I2'))
    """
    # `min` gives the first of the groups that rank best, and False ranks before True.
    healthy = min(model.groups, key=lambda g: (g != "S", family(g) != "S", g == "I"))
    ill = min(
        model.groups, key=lambda g: (g == healthy, g not in shown, g != "I", family(g) != "I")
    )
    same_town = "S" + ill.removeprefix("I")
    return same_town if same_town in model.groups else healthy, ill


def round_up(value: float) -> float:
    """A round number, no smaller than the value.

    >>> round_up(2.9), round_up(0.11)
    (3.0, 0.15)
    """
    value = float(value) or 1
    unit = 10.0 ** math.floor(math.log10(value))
    rounds = [times * unit for times in (1, 1.5, 2, 3, 4, 5, 6, 8, 10)]
    enough = next(number for number in rounds if number >= value * 0.9999)
    return float(f"{enough:g}")


def smooth(run: Run) -> Run:
    """The run, solved again at more times where a group moves too fast or turns a corner."""
    if run.stepped:
        return run
    heights = run.y.max(axis=0).clip(min=1e-300)
    jumps = np.abs(np.diff(run.y, axis=0)) / heights  # as shares of each group's height
    wanted = (40 * jumps.max(axis=1, initial=0)).astype(int)  # more points, for each gap
    corners = [day for day in days_of_change(run.scheduled_rates) if run.t[0] < day < run.t[-1]]
    if not wanted.any() and not corners:
        return run
    times = [*run.t, *corners]
    for gap in np.flatnonzero(wanted):
        times.extend(np.linspace(run.t[gap], run.t[gap + 1], wanted[gap] + 2))
    return run.model.solve(run.start, run.rates, times=np.unique(times))


def curves(run: Run, groups: Sequence[str]) -> list[Mark]:
    """A line for each group, with a dot at each step of a short Euler run."""
    look_of = looks(run.model)
    lines = [Mark(run.t, run[g], *look_of[g], label=written(g), switch=g) for g in groups]
    if run.stepped and len(run.t) <= _MOST_DOTS:
        return lines + [replace(line, style="o", label="") for line in lines]
    return lines


def periods(run: Run) -> list[Mark]:
    """For each Trigger, a bar along the time axis for as long as it was on."""
    marks = []
    colours = cycle([GREY, GOLD, TEAL])
    for rate, stretches in run.periods.items():
        x = [time for begin, end in stretches for time in (begin, end, np.nan)]
        label = f"{written(rate)} is switched on"
        marks.append(Mark(x, np.zeros(len(x)), next(colours), "-", label, width=9, opacity=0.5))
    return marks


def extras(until: float, capacity: float | None, data: "Data | None") -> list[Mark]:
    """The marks for whichever of `capacity` and `data` the user gave to a plot or explorer."""
    marks = []
    if capacity is not None:
        level = amount(capacity, "`capacity`")
        marks.append(Mark([0, until], [level, level], GREY, ":", "hospital capacity"))
    if data is not None:
        marks.append(points(data))
    return marks


def points(data: Data) -> Mark:
    """Data as dots, from (times, values) or a pandas Series. Gaps are left out."""
    try:
        times, values = (data.index, data) if hasattr(data, "iloc") else data
        if np.asarray(times).dtype.kind not in "mM":  # numpy's letters for durations and dates
            t, y = np.array([times, values], dtype=float)
            known = np.isfinite(y)
            return Mark(t[known], y[known], INK, "o", "data")
    except (TypeError, ValueError, IndexError):
        raise SirkitError("Give data=(times, values): two lists of the same length.") from None
    raise SirkitError("`data` has dates as its times. Give days since the start instead.")
