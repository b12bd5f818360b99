"""A plot in words and numbers, for readers who cannot see it.

It says what the eye could read off the axes, and no more exactly than that.
"""

import math
from html import escape
from itertools import pairwise

import numpy as np

from lessonkit.formulas.showing import as_html
from sirkit.maths.inputs import Array
from sirkit.views.looks import DASHES, written
from sirkit.views.scene import DAYS, Mark, Panel

MOST_POINTS = 31  # a month of dots or bars is listed; more are described as a curve
MOST_TURNS = 6
_SPACIOUS = '<table style="text-align:right;border-collapse:separate;border-spacing:1em 0"'


def in_words(label: str, points: Array, spans: Array, joined: bool) -> str:
    """A sentence on one line, or one set of dots or bars.

    `points` has a row (x, y) for each, with NaN at a gap. `spans` has the length of each axis, or
    0 for a logarithmic one. `joined` says that they are the points of a curve.

    >>> in_words("I", np.array([[0, 1], [3.14, 20.2], [9, 0.1]]), np.array([10, 100]), True)
    'I starts at (0, 1), rises to (3.1, 20), falls to (9, 0).'
    """
    known = points[np.isfinite(points).all(axis=1)]
    has_gaps = joined and len(known) < len(points)
    if not len(known) or (has_gaps and (not label or len(known) > MOST_POINTS)):
        return ""  # such as arrows, or many random runs

    def place(row: int) -> str:
        return f"({', '.join(map(_reading, known[row], spans))})"

    name = label or ("A curve" if joined else "Points")
    x, y = known.T
    if has_gaps or len(known) == 1 or (not joined and len(known) <= MOST_POINTS):
        return f"{name}: {', '.join(map(place, range(len(known))))}."
    if not np.ptp(y):
        return f"{name} is level at {_reading(y[0], spans[1])}."
    if not np.ptp(x):
        return f"{name} is upright at {_reading(x[0], spans[0])}."
    parts = [f"{name} starts at {place(0)}"]
    turns = _turns(y)
    for before, row in pairwise([0, *turns[: MOST_TURNS + 1]]):
        parts.append(f"{'rises' if y[row] > y[before] else 'falls'} to {place(row)}")
    if len(turns) > MOST_TURNS + 1:
        parts.append(f"and goes on to end at {place(-1)}, with {len(turns) - 1} turns in all")
    return ", ".join(parts) + "."


def as_table(panel: Panel) -> str:
    """HTML: a table of the named curves against time, and any other marks in words."""
    spans = np.array([panel.xmax - panel.xmin, panel.ymax - panel.ymin])
    words = [panel.summary]
    curves = []
    times = list(np.linspace(0, panel.xmax, panel.table_rows))
    for mark in panel.marks:
        points = np.array([mark.x, mark.y], float).T
        joined = mark.style in DASHES
        if panel.xlabel == DAYS and mark.label and joined and np.isfinite(points).all():
            curves.append(mark)
            times += list(points[_turns(points[:, 1])[:MOST_TURNS], 0].clip(max=panel.xmax))
        elif mark.label or not joined:
            words.append(in_words(mark.label, points, spans, joined))
    columns = [np.interp(times, mark.x, mark.y, np.nan, np.nan) for mark in curves]
    rows = {}  # where two times read the same, that of a turn takes the row
    for time, *heights in zip(times, *columns, strict=True):
        rows[_reading(time, spans[0])] = [_reading(height, spans[1]) for height in heights]
    table = [[DAYS, *map(_heading, curves)]]
    table += [[time, *rows[time]] for time in sorted(rows, key=float)]
    html = as_html(table).replace("<table", _SPACIOUS) if curves else ""
    return f"<p>{escape(' '.join(words))}</p>{html}"


def _heading(mark: Mark) -> str:
    """A kept run's curves share one label, so the group is named too."""
    return escape(", ".join(dict.fromkeys(filter(None, [written(mark.switch), mark.label]))))


def _reading(value: float, span: float) -> str:
    """The value to within 1 % of the axis, or of itself if `span` is 0."""
    if math.isnan(value):
        return ""
    decimals = -math.floor(math.log10((span or abs(value) or 1) / 60))
    return f"{round(float(value), decimals) + 0:.10g}"  # adding 0 turns -0 into 0


def _turns(y: Array) -> list[int]:
    """The places of a curve's tops and bottoms, and then of its end."""
    steps = np.diff(y)
    moving = np.flatnonzero(abs(steps) > 1e-7 * np.ptp(y))  # less is the solver's noise
    turns = moving[:-1][np.diff(steps[moving] > 0)] + 1
    return [*turns, len(y) - 1]
