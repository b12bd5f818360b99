"""Rules of thumb about the shape of counts `y` at times `t`, and of the `curve` fitted to them."""

import numpy as np

from sirkit.maths.inputs import Array


def wave(t: Array, y: Array, counts: str) -> Array:
    """The counts as something that rises and falls: a running total becomes cases a day."""
    if counts != "cumulative":
        return y
    t, first_at_each_time = np.unique(t, return_index=True)
    return np.diff(y[first_at_each_time]) / np.diff(t)


def is_running_total(t: Array, y: Array) -> bool:
    """Whether the counts level off and never fall, but for small corrections."""
    never_fall = (y >= 0.95 * np.maximum.accumulate(y)).all()
    return bool(never_fall) and last_over_highest(wave(t, y, "cumulative")) < 0.25


def lacks_rows(t: Array, y: Array, curve: Array) -> bool:
    """Whether the new counts after long gaps are too small to cover those gaps."""
    gaps = np.diff(t)
    if len(gaps) < 3 or not gaps.all():
        return False
    middles, y, curve = t[1:] - gaps / 2, y[1:], curve[1:]
    long = np.isfinite(y) & (gaps > 1.5 * np.median(gaps))
    usual = np.isfinite(y) & ~long
    if not long.any() or not usual.any():
        return False
    a_day = np.interp(middles[long], middles[usual], y[usual] / gaps[usual])
    expected = np.sum(a_day * gaps[long])  # going by the counts on either side
    counted = y[long].sum()
    matters = expected - counted > 0.02 * np.nansum(y)
    return bool(matters and counted < 0.75 * expected and counted < 0.9 * curve[long].sum())


def misses_a_wave(y: Array, curve: Array) -> bool:
    """Whether, across a lull from the fitted peak, the counts are high and the model is not."""
    if len(y) < 3:
        return False
    missed = (y > y.max() / 4) & (curve < y / 10)
    three_running = np.flatnonzero(missed[:-2] & missed[1:-1] & missed[2:])
    if not three_running.size:
        return False
    first, last = sorted([three_running[0], curve.argmax()])
    return bool(y[first : last + 1].min() < min(y[first], y[last]) / 2)


def still_rising(y: Array) -> bool:
    """Whether the counts have risen, and their last fifth is their highest."""
    return len(y) > 1 and y[-1] > y[0] and last_over_highest(y) == 1


def last_over_highest(y: Array) -> float:
    """How far an outbreak has fallen: the mean of its last fifth over that of its highest."""
    if len(y) < 5:
        return 1
    fifths = [part.mean() for part in np.array_split(y, 5)]
    return fifths[-1] / max(fifths) if max(fifths) > 0 else 1
