"""Sliders for any model."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from numbers import Real
from typing import NamedTuple

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, Values, amount, amounts, named
from sirkit.maths.model import Model, require_model
from sirkit.maths.run import Run
from sirkit.views import annotations, player, scene, svg
from sirkit.views.caption import PARTS, caption, figures, misfit
from sirkit.views.controls import SliderControl
from sirkit.views.live import Live
from sirkit.views.looks import INK, comparing_looks, family, written
from sirkit.views.phase import Window, close_up, phase_panel
from sirkit.views.scene import Data, Frame, Mark, Names, Panel, round_up
from sirkit.views.sliders import Slider, affordable_frames, meaning, span

MAX_KEPT = 5
_KEPT_LOOKS = [Mark([], [], *look, width=1.8) for look in islice(comparing_looks(), MAX_KEPT)]
# Closer together at the start, where an outbreak is quickest. That mostly spares a second solving.
_SHARES_OF_TIME = np.linspace(0, 1, 801) ** 1.5


class Kept(NamedTuple):
    """A run that stays in the picture, to compare with the next."""

    run: Run
    look: Mark  # with no points: the label, the colour and the usual style of its curves
    caption: str


class Explorer(Live):
    """Show sliders for each rate and for I(0), with a time plot and a phase portrait.

    model     the model to explore
    start     the size of each group on day 0
    rates     the value at which each rate begins
    until     the last day
    show      the groups to draw, such as "I"
    unit      what the groups are counted in, such as "thousands"
    phase     False for the time plot alone
    zoom      True to fit the phase portrait to the paths, and to a threshold that `cases` move
    ymax      the top of the vertical axes, which hold still as you drag
    capacity  the height of a hospital-capacity line
    data      (times, values) to draw as dots and compare with I
    hide      what not to give away: any of "N", "ratio", "threshold", "peak", "day" (of the peak),
              "end", a group (its size at the end), "settled", "equilibrium", "squares"
    sliders   which sliders to have, such as ["beta", "I0"]
    ranges    {"beta": (lowest, highest, step)}, where the usual range does not suit
    labels    {"k": "what k means"}
    cases     settings such as [{"I0": 0.5, "beta": 0.3}], or {"Town 2": {...}}, that the sliders
              must reach exactly; a handout prints a picture of each, and a slide has a button
    stops     {"beta": [0.0022]}: more values that a slider must reach, with no picture or button

    >>> import sirkit as sk
    >>> start, rates = {"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}
    >>> explorer = sk.explore(sk.models.sir, start, rates, until=160, hide=["peak"])
    >>> "βS(0)/γ = 2.277" in explorer.picture.value
    True
    """

    def __init__(
        self,
        model: Model,
        start: Values,
        rates: Values,
        until: float,
        *,
        show: Names | None = None,
        unit: str = "people",
        phase: bool = True,
        zoom: bool = False,
        ymax: float | None = None,
        capacity: float | None = None,
        data: "Data | None" = None,
        hide: Names = (),
        sliders: Sequence[str] | None = None,
        ranges: Mapping[str, Sequence[float]] | None = None,
        labels: Mapping[str, str] | None = None,
        cases: Sequence[Values] | Mapping[str, Values] = (),
        stops: Mapping[str, Sequence[float]] | None = None,
    ) -> None:
        require_model(model)
        self.given = model.solve(start, rates, until)
        model = self.given.model  # the names of the rates may change how a flow is read
        self.groups = scene.chosen(model, show)
        self.plane = scene.plane(model, self.groups)
        self.focus = self.plane[1] if self.plane[1] in self.groups else self.groups[0]
        self.unit = unit
        self.phase = phase and len(model.groups) > 1
        self.zoom = zoom
        self.hide = scene.among(hide, [*PARTS, *model.groups], "hide")
        self.extras = scene.extras(until, capacity, data)
        self.data = None if data is None else scene.points(data)
        self.kept: list[Kept] = []
        self.kept_looks = cycle(_KEPT_LOOKS)

        # The slider for the first cases moves people from `healthy` to `ill`, who share a pool.
        self.healthy, self.ill = scene.plane(model)
        self.pool = float(sum(self.given.start[group] for group in {self.healthy, self.ill}))
        self.seed = f"{self.ill}0"  # that slider's name
        self.opening = self._opening_values(sliders)
        self.cases = _read_cases(cases, self.opening)
        self.case_names = list(cases) if isinstance(cases, Mapping) else []

        self.planned = [self.solve(self.opening)]  # the axes are made to fit these runs
        for case in self.cases:
            with suppress(SirkitError):  # whoever chooses that case is shown the error
                self.planned.append(self.solve(self.opening | case))
        self.ymax = self._top() if ymax is None else float(amount(ymax, "`ymax`", positive=True))
        # The two plots share their top, so that heights can be read across. With many groups that
        # would flatten the path, so then each has its own.
        across, up = self.plane
        same_top = up in self.groups and (len(model.groups) <= 3 or ymax is not None)
        top = self.ymax if same_top else self._room_for([up])
        self.window = Window(0, self._room_for([across]), top)

        self.sliders = self._sliders(ranges or {}, labels or {}, stops or {})
        self.controls = {name: SliderControl(x, self.redraw) for name, x in self.sliders.items()}
        curves = [*self.groups, "path"] if self.phase else self.groups
        switched = curves if len(self.groups) > 1 else []
        self.switches = {name: self.switch(written(name), name) for name in switched}
        buttons = [self.button("Keep this curve", self.keep), self.button("Reset", self.reset)]
        self.show([x.row for x in self.controls.values()], [*self.switches.values(), *buttons])

    # Setting up

    def _opening_values(self, sliders: Sequence[str] | None) -> dict[str, float]:
        """The first value of each of these sliders, or of all that there could be."""
        values = annotations.steady_rates(self.given)
        values.pop("N", None)
        if self.seed in self.given.rates:  # a rate has taken the name
            self.seed = ""
        else:
            values[self.seed] = float(self.given.start[self.ill])
        if sliders is None:
            return values
        advice = " A rate that follows a Schedule or a Trigger cannot have a slider."
        return {name: values[name] for name in scene.among(sliders, values, "sliders", advice)}

    def _room_for(self, groups: Sequence[str]) -> float:
        """An axis on which these groups have room to grow, but no more than the town allows."""
        tallest = max(run[group].max() for run in self.planned for group in groups)
        everyone = sum(self.given.start.values())
        return min(round_up(1.3 * tallest), round_up(max(tallest, everyone)))

    def _top(self) -> float:
        """The top of the time plot."""
        room = self._room_for(self.groups)
        highest_extra = max((y for mark in self.extras for y in mark.y), default=0)
        return room if highest_extra < room else round_up(1.1 * highest_extra)

    def _sliders(self, ranges: Values, labels: Values, stops: Values) -> dict[str, Slider]:
        ranges = named(ranges, [], "ranges", self.opening)
        labels = named(labels, [], "labels", self.opening)
        stops = named(stops, [], "stops", self.opening)
        sliders = {}
        for name, first in self.opening.items():
            needed = [case[name] for case in self.cases if name in case]
            further = stops.get(name, [])
            if np.ndim(further) != 1:
                raise SirkitError(f"Give the stops of {name} as a list, such as [0.1, 0.25].")
            needed += [float(amount(value, f"A stop of {name}")) for value in further]
            symbol, usual_label = written(name), meaning(self.given.model, name)
            if name == self.seed:
                symbol = f"{written(self.ill)}(0)"
                usual_label = "first cases" if family(self.ill) == "I" else "at the start"
            if name in ranges:
                limits = _read_range(ranges[name], name)
            else:
                limits = span([first, *needed], self._reach(name, max([first, *needed])))
            sliders[name] = Slider(symbol, labels.get(name, usual_label), first, *limits, needed)
        return sliders

    def _reach(self, name: str, largest: float) -> float:
        """How far a slider runs, given the largest value that it must have."""
        if name == self.seed:
            pool = self.pool or 1
            return min(pool, round_up(10 * largest or pool / 10))
        if name in self.given.model.shares:
            return 1
        threshold = annotations.threshold(self.given)
        if name == "beta" and threshold and self.given.start["S"]:
            beta_at_threshold = self.opening[name] * threshold / self.given.start["S"]
            largest = max(largest, beta_at_threshold)
        return round_up(3 * largest)

    # Solving

    def setting(self, case: Values | None = None) -> dict[str, float]:
        """The controls' values, apart from those that the case gives."""
        return {name: control.value for name, control in self.controls.items()} | dict(case or {})

    def solve(self, setting: Values) -> Run:
        """The run for these values of the sliders. People added to I(0) are taken from S(0)."""
        start = dict(self.given.start)
        rates = {**self.given.rates, **setting}
        if self.seed in setting:
            first_cases = rates.pop(self.seed)
            if first_cases > self.pool and self.healthy != self.ill:
                name = f"{written(self.ill)}(0)"
                raise SirkitError(f"{name} can be {self.pool:g} at most. Make it smaller.")
            start[self.healthy] = self.pool - first_cases
            start[self.ill] = first_cases
        times = self.given.t[-1] * _SHARES_OF_TIME
        return scene.smooth(self.given.model.solve(start, rates, times=times))

    def keep(self) -> None:
        """Leave the curves in the picture and their numbers in the caption."""
        with suppress(SirkitError):  # redrawing shows the error
            run = self.solve(self.setting())
            look = replace(next(self.kept_looks), label=f"Kept, {self._spelt_out(self.setting())}")
            words = f"{look.label}: {self._caption(run, annotations.limit_of(run))}"
            self.kept = [*self.kept, Kept(run, look, words)][-MAX_KEPT:]

    def reset(self) -> None:
        """Go back to how the explorer began."""
        self.kept = []
        self.kept_looks = cycle(_KEPT_LOOKS)
        for name, control in self.controls.items():
            control.set(self.opening[name])
        for switch in self.switches.values():
            switch.value = True

    # Drawing

    def frame(self, case: Values | None = None) -> Frame:
        run = self.solve(self.setting(case))
        needs_limit = "settled" not in self.hide or (self.phase and "equilibrium" not in self.hide)
        limit = annotations.limit_of(run) if needs_limit else None
        panels = [self._time_panel(run)]
        if self.phase:
            panels.append(self._phase_panel(run, limit))
        off = [name for name, switch in self.switches.items() if not switch.value]
        for panel in panels:
            panel.marks[:] = [mark for mark in panel.marks if mark.switch not in off]
        return panels, "\n".join([self._caption(run, limit), *(kept.caption for kept in self.kept)])

    def _caption(self, run: Run, limit: Array | None) -> str:
        words = caption(run, self.focus, limit, self.hide)
        if self.data and "squares" not in self.hide:
            words += " " + misfit(run, self.focus, self.data)
        return words.strip()

    def _threshold(self, run: Run) -> float | None:
        return None if "threshold" in self.hide else annotations.threshold(run)

    def _time_panel(self, run: Run) -> Panel:
        marks = scene.periods(run)
        for old, look, _ in self.kept:
            for curve in scene.curves(old, self.groups):
                # Among several groups, the colour tells the run and the dashes tell the group.
                style = curve.style if self.switches else look.style
                marks.append(replace(look, x=curve.x, y=curve.y, style=style, switch=curve.switch))
        marks += scene.curves(run, self.groups) + self.extras
        if "S" in self.groups and not self.phase and (level := self._threshold(run)):
            marks.append(Mark([0, run.t[-1]], [level, level], INK, ":", "threshold"))
        return Panel(scene.DAYS, self.unit, run.t[-1], self.ymax, marks)

    def _phase_panel(self, run: Run, limit: Array | None) -> Panel:
        window = self.window
        if self.zoom:
            runs = [*self.planned, *(kept.run for kept in self.kept), run]
            # Where the cases move the threshold, it has to stay in view.
            thresholds = set(filter(None, map(self._threshold, self.planned)))
            window = close_up(runs, self.plane, thresholds if len(thresholds) > 1 else ())
        limit = None if "equilibrium" in self.hide else limit
        panel = phase_panel(run, self.plane, window, limit, self._threshold(run), self.unit)
        across, up = self.plane
        for old, look, _ in self.kept:
            panel.marks.insert(0, replace(look, x=old[across], y=old[up], switch="path"))
        return panel

    def stills(self) -> Iterator[Frame]:
        for number, case in enumerate(self.cases or [{}]):
            panels, words = self.frame(case)
            name = f"{self.case_names[number]}: " if self.case_names else ""
            yield panels, f"{name}{self._spelt_out(self.setting(case))}. {words}"

    def without_kernel(self) -> str:
        names = self.case_names or [self._spelt_out(case) or "The start" for case in self.cases]
        cases = dict(zip(map(str, names), self.cases, strict=True))
        buttons = [player.button(written(name), "flip", name) for name in self.switches]
        buttons += [
            player.button("Keep this curve", "keep", list(map(svg.legend_entry, _KEPT_LOOKS))),
            player.button("Reset", "reset"),
        ]
        return player.player(
            self.sliders, self.frame, buttons, cases, affordable_frames(self.given)
        )

    def _spelt_out(self, setting: Values) -> str:
        return ", ".join(
            f"{self.sliders[name].symbol} = {figures(x)}" for name, x in setting.items()
        )


def _read_cases(cases: Iterable, names: Iterable[str]) -> list[dict[str, float]]:
    read = []
    for case in cases.values() if isinstance(cases, Mapping) else cases:
        if not isinstance(case, Mapping):
            raise SirkitError('Give `cases` as a list of settings: [{"beta": 0.3}, {"beta": 0.4}].')
        read.append(amounts(named(case, [], "cases", names), "In `cases`,"))
    return read


def _read_range(given: Sequence[float], name: str) -> tuple[float, float, float]:
    if np.shape(given) == (3,) and all(isinstance(value, Real) for value in given):
        low, high, step = map(float, given)
        if 0 < step <= high - low < np.inf:
            return low, high, step
    raise SirkitError(f"Give the range of {name} as (lowest, highest, step).")


explore = Explorer
