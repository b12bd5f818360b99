"""Curves that a student draws on given axes, as an answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lessonkit.checking.answers import plain
from lessonkit.checking.kinds.kind import Kind
from lessonkit.checking.verdict import Verdict
from lessonkit.errors import SirkitError, listed

POINTS = 61  # a curve is stored as its heights at this many evenly spaced places
MOST_REMARKS = 3
Heights = NDArray[np.float64]  # NaN where nothing is drawn
Curves = dict[str, Heights]
Shape = ArrayLike | Callable[[float], float]  # evenly spaced heights, or a function of x


class Curve(NamedTuple):
    """A drawn curve, as a remark's test sees it. `y` is NaN where nothing is drawn.

    Each height is the median of those near it, so that one jerk of the hand changes nothing.
    """

    x: Heights
    y: Heights

    @property
    def rise(self) -> float:
        """The largest climb from any point to a later one."""
        return float(np.nanmax(self.y - np.fmin.accumulate(self.y)))

    @property
    def fall(self) -> float:
        """The largest drop from any point to a later one."""
        return Curve(self.x, -self.y).rise

    @property
    def highest(self) -> float:
        """The height of the peak."""
        return float(np.nanmax(self.y))

    def at(self, x: float) -> float:
        """The height at x. Where nothing is drawn it is NaN, so any comparison is false."""
        return float(np.interp(x, self.x, self.y))


@dataclass(frozen=True, eq=False)
class Sketch(Kind):
    """Curves to draw with `ws.sketch`. Any sketch with every curve drawn earns the points.

    `right` gives each true curve by name: a function, or its heights at evenly spaced places.
    `x` and `y` are the ends of the axes, and `xlabel` and `ylabel` their labels.
    `remarks` maps each remark to a test, which is given the drawn `Curve` of each name.
    `behind` has curves to show in grey from the start. `colours` replaces a curve's usual colour.

    >>> up = {"Yours falls, but x² only rises here.": lambda drawn: drawn["f"].fall > 0.5}
    >>> square = Sketch({"f": lambda x: x**2}, x=(0, 2), y=(0, 4), remarks=up)
    >>> square.remarks_on(square.judge({"f": [0, 3, 1]}).value)
    ['Yours falls, but x² only rises here.']
    """

    x: tuple[float, float]
    y: tuple[float, float]
    xlabel: str = "x"
    ylabel: str = "y"
    remarks: Mapping[str, Callable[[Mapping[str, Curve]], bool]] = field(default_factory=dict)
    behind: Mapping[str, Shape] = field(default_factory=dict)
    colours: Mapping[str, str] = field(default_factory=dict)

    @property
    def places(self) -> Heights:
        """The values of x at which a curve is stored."""
        return np.linspace(*self.x, POINTS)

    def heights(self, shape: Any) -> Heights:
        """A `Shape` at those places."""
        if callable(shape):
            shape = [shape(x) for x in self.places]
        heights = np.array(shape, dtype=float)
        if len(heights) != POINTS:
            heights = np.interp(self.places, np.linspace(*self.x, len(heights)), heights)
        return heights

    def record(self, answer: Any) -> Any:
        if not isinstance(answer, Mapping):
            return plain(answer)
        stored = {}
        for name in self.right:
            heights = self.heights(answer.get(name, [None]))
            stored[name] = [float(f"{y:.5g}") if np.isfinite(y) else None for y in heights]
        return stored

    def read(self, given: Any) -> tuple[Curves, str]:
        curves = {}
        for name in self.right:
            heights = given.get(name) if isinstance(given, dict) else None
            fits = isinstance(heights, list) and len(heights) == POINTS
            if not fits or not all(isinstance(y, int | float | None) for y in heights or ()):
                raise SirkitError("This question asks for a sketch. Draw it on the pad.")
            curves[name] = np.clip(np.array(heights, dtype=float), *self.y)
        return curves, ""

    def same(self, value: Curves, target: Curves) -> bool:
        return True

    def mark(self, given: Any) -> Verdict:
        verdict = super().mark(given)
        if verdict.status not in ("right", "blank"):
            return verdict
        curves = verdict.value or {}
        # Half the way across is enough, since many stop where a curve has levelled off.
        short = [name for name in self.right if np.isnan(curves.get(name, np.nan)).mean() > 0.5]
        if short:
            advice = f"Draw {listed(short)} across the axes, from left to right."
            return Verdict("blank", advice, value=verdict.value)
        return verdict

    def remarks_on(self, curves: Curves) -> list[str]:
        """The first few of the key's remarks that hold for a finished sketch."""
        drawn = {name: Curve(self.places, _steadied(y)) for name, y in curves.items()}
        return [remark for remark, holds in self.remarks.items() if holds(drawn)][:MOST_REMARKS]


def _steadied(heights: Heights) -> Heights:
    steadied = heights.copy()
    for place in np.flatnonzero(np.isfinite(heights)):
        steadied[place] = np.nanmedian(heights[max(place - 2, 0) : place + 3])
    return steadied
