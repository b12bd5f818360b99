"""What a model is given: a start, times, and rates, which may follow a Schedule or a Trigger."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lessonkit.errors import SirkitError, suggest
from lessonkit.formulas.names import identity
from lessonkit.formulas.tokens import refuse_lost_backslash

Array = NDArray[Any]
Values = Mapping[str, Any]
POINTS = 401  # how many times a run reports, unless `times` says otherwise


def amount(value: Any, what: str, positive: bool = False) -> Any:
    """The value as an int, Fraction or float, provided that it is finite and not negative.

    The value may be anything that a student typed. An error calls it `what`.
    """
    if value is ...:
        raise SirkitError(f"{what} is still blank. Replace the ... with a number.")
    if type(value) not in (int, float):  # it may be a number of numpy's or sympy's
        from_sympy = getattr(value, "is_comparable", False)
        if isinstance(value, bool) or not (isinstance(value, Real | Decimal) or from_sympy):
            raise SirkitError(f"{what} must be a number (without quotes), but it is {value!r:.40}.")
        if isinstance(value, Integral):
            value = int(value)
        else:
            value = Fraction(value) if isinstance(value, Rational) else float(value)
    if not abs(value) < 1e300:
        raise SirkitError(f"{what} must be a finite number, but it is NaN, infinite or enormous.")
    if value < 0 or (positive and value == 0):
        least = "more than 0" if positive else "0 or more"
        raise SirkitError(f"{what} is {float(value):g}. Make it {least}.")
    return value


def amounts(values: Mapping, what: str, positive: bool = False) -> dict:
    """Each value as an `amount`. An error calls it `what` and then its name."""
    return {name: amount(value, f"{what} {name}", positive) for name, value in values.items()}


def count(value: Any, what: str, most: int) -> int:
    """The value as a whole number from 0 to `most`."""
    number = amount(value, what)
    if number > most:
        raise SirkitError(f"{what} is {float(number):g}, which is too many. Use {most:,} at most.")
    if not math.isclose(number, round(number), rel_tol=1e-12):
        raise SirkitError(f"{what} is {float(number):g}. Make it a whole number.")
    return round(number)


@dataclass(frozen=True)
class Schedule:
    """A rate that changes on given days. `changes` is {day: value from that day on}.

    >>> lockdown = Schedule({0: 0.0023, 20: 0.001, 50: 0.0023})
    >>> lockdown(19.9), lockdown(20)
    (0.0023, 0.001)
    """

    changes: Mapping[float, float]

    def __post_init__(self) -> None:
        if not isinstance(self.changes, Mapping) or 0 not in self.changes:
            raise SirkitError("A Schedule must begin on day 0, as in Schedule({0: 0.5, 20: 0.1}).")
        values = amounts(self.changes, "The Schedule on day")
        pairs = sorted((amount(day, "A day in the Schedule"), values[day]) for day in values)
        object.__setattr__(self, "changes", dict(pairs))  # the way to set a frozen field

    def __call__(self, t: float) -> float:
        latest = max((day for day in self.changes if day <= t), default=0)
        return self.changes[latest]


@dataclass(frozen=True)
class Trigger:
    """A rate that is `on` from when the `group` rises past `above` until it falls under `below`.

    At other times it is `off`. It starts on only if the group starts above `above`.

    >>> from sirkit.models import distancing
    >>> lockdown = Trigger("I", above=100, below=20, on=0.6, off=0)
    >>> rates = {"beta": 0.0002, "gamma": 0.1, "r": lockdown}
    >>> run = distancing.solve({"S": 990, "I": 10, "R": 0}, rates, until=300)
    >>> [(round(start), round(end)) for start, end in run.periods["r"]]
    [(27, 65)]
    """

    group: str
    above: float
    below: float
    on: float
    off: float = 0

    def __post_init__(self) -> None:
        if not isinstance(self.group, str):
            raise SirkitError(
                'A Trigger first names its group, as in Trigger("I", above=100, ...).'
            )
        for field in ("above", "below", "on", "off"):
            checked = amount(getattr(self, field), f"The Trigger's `{field}`")
            object.__setattr__(self, field, checked)  # the way to set a frozen field
        if self.below >= self.above:
            raise SirkitError(
                "The Trigger's `below` must be less than its `above`, as in above=100, below=20."
                " With a single level it would switch on and off without end."
            )

    def is_on(self, size: Any, was_on: Any) -> Any:
        """Whether it is on now that the group has this size. Both may be arrays."""
        return (size > self.above) | (was_on & (size >= self.below))


Changing = Schedule | Trigger


def steady(rates: Values) -> bool:
    """Whether every rate is a plain number."""
    return not any(isinstance(rate, Changing) for rate in rates.values())


def triggers_in(rates: Values) -> dict[str, Trigger]:
    """Those of the rates that are Triggers."""
    return {name: rate for name, rate in rates.items() if isinstance(rate, Trigger)}


def rates_at(rates: Values, t: float) -> dict:
    """The rates, with each Schedule replaced by its value at time t."""
    return {name: rate(t) if isinstance(rate, Schedule) else rate for name, rate in rates.items()}


def days_of_change(rates: Values) -> list[float]:
    """The days in all the Schedules."""
    return [float(day) for x in rates.values() if isinstance(x, Schedule) for day in x.changes]


def spans(rates: Values, until: float) -> list[tuple[float, float, dict]]:
    """(from, to, the rates) for each stretch of time in which no Schedule changes."""
    days = {0.0, until} | {day for day in days_of_change(rates) if day < until}
    return [(a, b, rates_at(rates, (a + b) / 2)) for a, b in pairwise(sorted(days))]


def named(
    given: Values, names: Collection[str], what: str, optional: Iterable[str] = (), advice: str = ""
) -> dict:
    """The values in `given`, under the model's own spelling of each name, and in its order.

    All the `names` must be there, and the `optional` ones may be. Any other gets an error that
    calls the argument `what` and ends with the `advice`.
    """
    if not isinstance(given, Mapping):
        example = ", ".join(f'"{name}": 1' for name in names)
        problem = "is still blank. It " if given is ... else ""
        raise SirkitError(f"`{what}` {problem}must give names and numbers, like {{{example}}}.")
    allowed = dict.fromkeys([*names, *optional])
    spellings = {identity(name): name for name in allowed}
    found = {}
    for key, value in given.items():
        name = key if key in allowed else spellings.get(identity(key))
        if not name:
            refuse_lost_backslash(str(key))
            raise SirkitError(
                f"`{what}` has {key!r}, which has no place there.{suggest(key, allowed)}"
                f" It takes: {', '.join(allowed) or 'nothing'}.{advice}"
            )
        if name in found:
            raise SirkitError(f"`{what}` gives {name} twice. Keep one.")
        found[name] = value
    missing = [name for name in names if name not in found]
    if missing:
        raise SirkitError(f"There is no value for {', '.join(missing)} in the {what}. Add it.")
    return {name: found[name] for name in allowed if name in found}


def time_grid(until: float | None, times: ArrayLike | None) -> Array:
    """The times at which to report, from whichever of the two was given."""
    if (until is None) == (times is None):
        raise SirkitError("Give either the last day, as until=160, or a list, as times=[1, 2, 3].")
    if times is None:
        return np.linspace(0, float(amount(until, "`until`", positive=True)), POINTS)
    try:
        are_dates = np.asarray(times).dtype.kind in "mM"  # numpy would count their microseconds
        grid = np.array(times, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise SirkitError("`times` must be a list of numbers, such as [1, 2, 3].") from None
    if are_dates or hasattr(times, "tz"):
        raise SirkitError(
            "`times` must be numbers of days, not dates or differences of dates. With pandas,"
            " (dates - dates[0]) / pd.Timedelta(days=1) gives them."
        )
    if grid.ndim != 1 or not grid.size or not np.isfinite(grid).all():
        raise SirkitError("`times` must be a list of one or more numbers, with no NaN.")
    if grid[0] < 0 or (np.diff(grid) < 0).any():
        raise SirkitError("`times` must be in rising order, from 0 or later.")
    return grid
