"""The phase plane: one group against another, with arrows for the direction of travel."""

import math
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sirkit.maths.inputs import Array, steady
from sirkit.maths.model import Model
from sirkit.maths.run import Run
from sirkit.maths.system import N, column_of
from sirkit.views.looks import GOLD, GREY, INK, PURPLE, written
from sirkit.views.scene import Mark, Panel, round_up

Plane = tuple[str, str]  # the group across, and the group up
_BARB = 0.45  # the angle between an arrow's shaft and each barb, in radians


class Window(NamedTuple):
    """The part of the plane that is shown."""

    left: float
    right: float
    top: float

    @property
    def size(self) -> Array:
        """The width above the height, ready to divide a row of x above a row of y."""
        return np.array([[self.right - self.left], [self.top]])


def close_up(runs: Sequence[Run], plane: Plane, also: Collection[float] = ()) -> Window:
    """A window that the paths of these runs fill. It `also` reaches these values across.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.2, "gamma": 0.8}, until=50)
    >>> close_up([run], ("S", "I"))
    Window(left=2.6, right=3.0, top=0.15)
    """
    across, up = (np.concatenate([run[group] for run in runs]).astype(float) for group in plane)
    low, high = min([across.min(), *also]), max([across.max(), *also])
    width = max(high - low, 1e-4 * high) or 1
    unit = 10.0 ** math.floor(math.log10(width))
    left = max(math.floor((low - width / 10) / unit) * unit, min(low, 0))
    right = math.ceil((high + width / 10) / unit) * unit
    everyone = float(sum(runs[0].start.values()))
    if high <= everyone:
        right = min(right, everyone or right)
    return Window(float(f"{left:.9g}"), float(f"{right:.9g}"), round_up(1.05 * max(up.max(), 0)))


def phase_panel(
    run: Run,
    plane: Plane,
    window: Window,
    limit: Array | None,
    threshold: float | None,
    unit: str = "people",
) -> Panel:
    """The path in the plane, with the equilibrium `limit` and the `threshold` if they are given."""
    marks = []
    if steady(run.rates) and not run.model.uses_time and _fixes_direction(run.model, plane):
        marks.append(_field(run, plane, window))
    if threshold is not None and plane == ("S", "I") and window.left <= threshold <= window.right:
        marks.append(Mark([threshold] * 2, [0, window.top], INK, ":", "threshold"))
    points = np.array([run[group] for group in plane], float)
    path = Mark(points[0], points[1], PURPLE, label="path", switch="path")
    start = Mark(path.x[:1], path.y[:1], PURPLE, "o", "start", switch="path")
    marks += [path, _heads(points, window), start]
    if limit is not None:
        x, y = (limit[column_of(run.model, group)] for group in plane)
        marks.append(Mark([x], [y], GOLD, "D", "equilibrium"))
    xlabel, ylabel = (f"{written(group)} ({unit})" for group in plane)
    return Panel(xlabel, ylabel, window.right, window.top, marks, xmin=window.left)


@lru_cache(maxsize=32)
def _fixes_direction(model: Model, plane: Plane) -> bool:
    """Whether the two groups are enough to tell where a point of the plane goes next."""
    others = [symbol for symbol in model.symbols if symbol.name not in plane]
    slopes = [model.slopes[column_of(model, group)] for group in plane]
    if not others or not any(slope.has(*others, N) for slope in slopes):
        return True
    return len(others) == 1 and model.conserves  # the third group is then N less the two


def _field(run: Run, plane: Plane, window: Window) -> Mark:
    """A grid of direction arrows."""
    model = run.model
    total = float(sum(run.start.values()))
    shares = np.arange(0.05, 1, 0.1)
    x, y = np.reshape(np.meshgrid(shares, shares), (2, -1)) * window.size
    x += window.left
    if model.conserves:
        possible = x + y < total * 0.999
        x, y = x[possible], y[possible]
    state = dict.fromkeys(model.groups, total - x - y) | {plane[0]: x, plane[1]: y}
    function = model.function("slopes", run.rates, "numpy")
    with np.errstate(all="ignore"):
        slopes = function(state.values(), map(float, run.rates.values()), 0)
    towards = [slopes[column_of(model, group)] + np.zeros_like(x) for group in plane]
    x, y = _arrows(np.array([x, y]), np.array(towards), window, length=0.055, barb=0.02)
    return Mark(x, y, GREY, width=1)


def _heads(points: Array, window: Window) -> Mark:
    """Two arrowheads on the path, if it is long enough to carry them."""
    steps = np.diff(points)
    travelled = np.hypot(*(steps / window.size)).cumsum()
    length = travelled.max(initial=0)
    places = travelled.searchsorted([0.3 * length, 0.7 * length] if length > 0.05 else [])
    x, y = _arrows(points[:, places], steps[:, places], window, length=0, barb=0.04)
    return Mark(x, y, PURPLE, switch="path")


def _arrows(at: Array, towards: Array, window: Window, length: float, barb: float) -> Array:
    """Arrows as one broken line. Lengths are shares of the window.

    A point (x, y) is held as the complex number x + iy, as multiplying by e^(iθ) turns it by θ.
    """
    middle = [1, 1j] @ (at / window.size)
    direction = [1, 1j] @ (towards / window.size)
    with np.errstate(all="ignore"):  # where nothing moves this is NaN, and nothing is drawn
        direction = direction / abs(direction)
    tail = middle - direction * length / 2
    tip = middle + direction * length / 2
    left = tip - barb * direction * np.exp(1j * _BARB)
    right = tip - barb * direction * np.exp(-1j * _BARB)
    lift_pen = middle * np.nan
    pen = np.column_stack([tail, tip, left, tip, right, lift_pen]).ravel()
    return np.array([pen.real, pen.imag]) * window.size
