"""The counts that a model is fitted to, and their times, checked."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, time_grid
from sirkit.maths.model import Model
from sirkit.maths.system import column_of

COUNTS = ("current", "new", "cumulative")


class Observations(NamedTuple):
    """What was counted in each group at the times `t`. NaN is a gap."""

    t: Array
    by_group: dict[str, Array]
    counts: str  # one of COUNTS

    @property
    def table(self) -> Array:
        """One row for each group, one column for each time."""
        return np.array(list(self.by_group.values()))


def observations(
    model: Model, times: ArrayLike, data: Mapping[str, ArrayLike], counts: str
) -> Observations:
    """The data as arrays, or an error that says what to change."""
    counts = str(counts).strip().lower()
    if counts not in COUNTS:
        raise SirkitError(f"`counts` is {counts!r}. Choose from {', '.join(map(repr, COUNTS))}.")
    t = time_grid(None, in_days(times))
    if not isinstance(data, Mapping) or not data:
        raise SirkitError('Say which group the data count, like {"I": in_bed}.')
    by_group = {}
    for group, values in data.items():
        column_of(model, group)  # raises if there is no such group
        by_group[str(group)] = _checked(group, values, t, counts)
    return Observations(t, by_group, counts)


def in_days(times: ArrayLike) -> ArrayLike:
    """Dates as days since the first, differences of dates as days, and numbers as they are.

    >>> from datetime import date
    >>> list(in_days([date(2020, 2, 28), date(2020, 3, 1)]))
    [0.0, 2.0]
    """
    import pandas as pd  # it is slow to load, and only a fit needs it

    times = getattr(times, "start_time", times)  # pandas' weeks or months
    kind = pd.api.types.infer_dtype(times) if np.iterable(times) else ""
    if kind.startswith("timedelta"):
        return pd.TimedeltaIndex(times) / pd.Timedelta(days=1)
    if not kind.startswith("date"):
        return times
    dates = np.asarray(pd.DatetimeIndex(times) if kind == "datetime64" else times)
    try:
        return in_days(dates - dates[:1])
    except TypeError:
        raise SirkitError("`times` mixes different kinds of date. Use one kind.") from None


def _checked(group: str, values: ArrayLike, t: Array, counts: str) -> Array:
    try:
        y = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise SirkitError(f"The data for {group} must be a list of numbers.") from None
    if y.shape != t.shape:
        raise SirkitError(f"There are {t.size} times but {y.size} values of {group}. Match them.")

    impossible = (y < 0) | np.isinf(y)
    if impossible.any():
        first = impossible.argmax()
        raise SirkitError(
            f"The data for {group} must be finite and not negative, but day {t[first]:g} has"
            f" {y[first]:g}. A negative count usually corrects earlier days. To leave it out, make"
            ' it float("nan"), or for counts from a file write cases = cases.where(cases >= 0).'
        )
    if not (y > 0).any():
        raise SirkitError(f"The data for {group} must hold finite counts that are not all zero.")

    known = y[np.isfinite(y)]
    if counts == "cumulative" and known[-1] < 0.7 * known.max():
        raise SirkitError(
            f'A cumulative count cannot fall, as {group} does. Are the counts "current" or "new"?'
        )
    return y
