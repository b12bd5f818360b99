"""What a slider is called, how far it runs, and where it stops when there is no kernel."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import triggers_in
from sirkit.maths.model import Model
from sirkit.maths.run import Run
from sirkit.views.looks import family, written

MOST_FRAMES = 600  # a few seconds to draw, and well under a megabyte to send
MOST_STOPS = 200  # on one slider

# A rate gets its usual meaning only on the arrows that it has in the worksheets.
_MEANINGS = {
    "beta S → I": "transmission rate",
    "beta S → E": "transmission rate",
    "gamma I → R": "recovery rate",
    "nu S → R": "vaccination rate",
    "xi R → S": "immunity loss rate",
    "sigma E → I": "onset rate",
}


class Slider(NamedTuple):
    """A slider from `low` to `high`. It starts at `first`, and must reach what is `needed`."""

    symbol: str
    meaning: str
    first: float
    low: float
    high: float
    step: float
    needed: Sequence[float] = ()

    @property
    def label(self) -> str:
        return f"{self.symbol}, {self.meaning}" if self.meaning else self.symbol


def tidy(value: float) -> float:
    """The value without the noise that arithmetic leaves in its last digits.

    >>> tidy(0.1 + 0.2)
    0.3
    """
    return float(f"{float(value):.12g}")


def meaning(model: Model, rate: str) -> str:
    """What the rate does, as far as the model shows it.

    >>> meaning(Model({"I -> R": "gamma*I"}), "gamma"), meaning(Model({"H -> D": "mu*H"}), "mu")
    ('recovery rate', 'H → D')
    """
    flows = [flow for flow in model.arrows if flow.rate.has(sp.Symbol(rate))]
    arrows = [f"{written(x.source or '')} → {written(x.target or '')}".strip() for x in flows]
    kinds = {f"{family(x.source or '')} → {family(x.target or '')}".strip() for x in flows}
    if rate == "mu" and {"→ S", "S →"} <= kinds:
        return "birth, death rate"
    if rate in model.shares:
        is_a_cut = rate == "r" and kinds <= {"S → I", "S → E"}
        return "cut in transmission" if is_a_cut else "a share"
    return _MEANINGS.get(
        f"{rate} {' '.join(kinds)}", " and ".join(arrows) if len(arrows) <= 2 else ""
    )


def span(values: Sequence[float], top: float) -> tuple[float, float, float]:
    """(0, about `top`, a step), with a step that lands on each of the values if it can.

    >>> span([0.5, 0.125], top=1.5)
    (0, 1.5, 0.005)
    """
    usual = 10.0 ** math.floor(math.log10(top / 60))
    suitable = (s for s in (usual, usual / 2, usual / 10) if all(_lands(s, x) for x in values))
    step = tidy(next(suitable, usual))
    return 0, tidy(math.floor(top / step + 1e-6) * step), step


def _lands(step: float, value: float) -> bool:
    return math.isclose(value, round(value / step) * step, rel_tol=1e-9)


def affordable_frames(run: Run) -> int:
    """How many frames of such a run take a few seconds. Triggers are slow, and t is slower."""
    if run.model.uses_time:  # the solver then takes several steps for every day
        return min(int(60_000 / run.t[-1]), MOST_FRAMES // 3)
    return MOST_FRAMES // 3 if triggers_in(run.rates) else MOST_FRAMES


def stops(sliders: Sequence[Slider], most: int = MOST_FRAMES) -> list[list[float]]:
    """The values at which each slider stops, when every mix of them is drawn beforehand.

    Each has its first and its needed values. Then, while there are at `most` so many mixes, the
    slider with the fewest stops gets a finer grid.

    >>> stops([Slider("r", "", first=0, low=0, high=1, step=0.25, needed=(0.6,))])
    [[0.0, 0.25, 0.5, 0.6, 0.75, 1.0]]
    """
    choices = [_finer_and_finer(slider) for slider in sliders]
    chosen = [remaining.pop(0) for remaining in choices]
    least = math.prod(map(len, chosen))
    if least > 2 * MOST_FRAMES:
        raise SirkitError(
            f"This explorer's `cases` and `stops` need {least:,} pictures, and a page can hold"
            f" {2 * MOST_FRAMES:,}. Give fewer values, or share them between two explorers."
        )
    while any(choices):
        unfinished = [i for i, remaining in enumerate(choices) if remaining]
        coarsest = min(unfinished, key=lambda i: len(chosen[i]))
        finer = choices[coarsest].pop(0)
        mixes_of_others = math.prod(map(len, chosen)) // len(chosen[coarsest])
        if mixes_of_others * len(finer) <= most:
            chosen[coarsest] = finer
    return chosen


def _finer_and_finer(slider: Slider) -> list[list[float]]:
    """The sets of stops that the slider could have, from the fewest to the most."""
    needed = {tidy(value) for value in (slider.first, *slider.needed)}
    choices = [sorted(needed)]
    length = slider.high - slider.low
    if not length:
        return choices
    power = math.floor(math.log10(length))
    rounds = [tidy(k * 10.0**p) for p in range(power, power - 4, -1) for k in (5, 2.5, 2, 1)]
    gaps = [gap for gap in rounds if slider.step < gap <= length and _lands(slider.step, gap)]
    for gap in [*gaps, slider.step]:  # from the widest down
        if length / gap > MOST_STOPS:
            break
        origin = slider.low if gap == slider.step else 0  # round values are easier to read
        first = math.ceil((slider.low - origin) / gap - 1e-9)
        last = math.floor((slider.high - origin) / gap + 1e-9)
        grid = {tidy(origin + k * gap) for k in range(first, last + 1)}
        choices.append(sorted(needed | grid))
    return choices
