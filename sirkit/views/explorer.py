"""Sliders for any model."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any

import ipywidgets as widgets
import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array, Changing, Values, amount, named
from sirkit.maths.model import Model
from sirkit.maths.run import Run
from sirkit.views import annotations, player, scene
from sirkit.views.caption import PARTS, caption, figures, misfit
from sirkit.views.dials import Dial
from sirkit.views.live import Live
from sirkit.views.looks import family, written
from sirkit.views.phase import Window, close_up, path_of, phase_panel
from sirkit.views.scene import Frame, Mark, Panel, nice
from sirkit.views.sliders import CUT, Slider, affordable_frames, meaning, span

MAX_KEPT = 5
# Closer together at the start, where an outbreak is quickest. That mostly spares a second solving.
_SHARES_OF_TIME = np.linspace(0, 1, 801) ** 1.5


class Explorer(Live):
    """Show sliders for each rate and for I(0), with a time plot and a phase portrait.

    show      the groups to draw, such as "I"
    unit      what the groups are counted in, such as "thousands"
    phase     False for the time plot alone
    zoom      True to fit the phase portrait to the paths, when they are small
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
        show: str | Sequence[str] | None = None,
        unit: str = "people",
        phase: bool = True,
        zoom: bool = False,
        ymax: float | None = None,
        capacity: float | None = None,
        data: Any = None,
        hide: str | Sequence[str] = (),
        sliders: Sequence[str] | None = None,
        ranges: Mapping[str, Sequence[float]] | None = None,
        labels: Mapping[str, str] | None = None,
        cases: Sequence[Values] | Mapping[str, Values] = (),
        stops: Mapping[str, Sequence[float]] | None = None,
    ) -> None:
        if not isinstance(model, Model):
            raise SirkitError("explore needs a model first: sk.models.sir, say, or sk.Model(...).")
        self.first = model.solve(start, rates, until)
        self.groups = scene.chosen(model, show)
        self.plane = scene.plane(model, self.groups)
        self.focus = self.plane[1] if self.plane[1] in self.groups else self.groups[0]
        self.unit = unit
        self.phase = phase and len(model.groups) > 1
        self.zoom = zoom
        self.hide = _among(hide, [*PARTS, *model.groups], "hide")
        self.extras = scene.extras(until, capacity, data)
        self.kept: list[Run] = []

        # The slider for the first cases moves people from `healthy` to `ill`.
        self.healthy, self.ill = scene.plane(model)
        self.seed = f"{self.ill}0"
        adjustable = self._adjustable()
        names = list(adjustable) if sliders is None else self._wanted(sliders, adjustable)
        self.opening = {name: adjustable[name] for name in names}

        self.case_names = list(cases) if isinstance(cases, Mapping) else []
        self.cases = _read_cases(cases, names)
        self.planned = self._planned_runs()
        self.xmax = self._room_for([self.plane[0]])
        self.ymax = self._top(ymax)
        self.phase_top = self._phase_top(ymax)
        self.sliders = self._sliders(ranges or {}, labels or {}, stops or {})

        super().__init__()
        self.dials = {name: Dial(slider, self.redraw) for name, slider in self.sliders.items()}
        switched = [*self.groups, "path"] if self.phase else self.groups
        self.switches = {name: self._switch(name) for name in switched}
        buttons = [self.button("Keep this curve", self.keep), self.button("Reset", self.reset)]
        self.show([dial.row for dial in self.dials.values()], [*self.switches.values(), *buttons])

    # Setting up

    def _adjustable(self) -> dict[str, float]:
        """All that could have a slider, with its first value."""
        values = annotations.steady_rates(self.first)
        values.pop("N", None)
        if self.seed in self.first.rates:  # a rate has taken the name
            self.seed = ""
        else:
            values[self.seed] = float(self.first.start[self.ill])
        return values

    def _wanted(self, sliders: Sequence[str], adjustable: Values) -> list[str]:
        changing = [name for name, rate in self.first.rates.items() if isinstance(rate, Changing)]
        names = _among(sliders, [*adjustable, *changing], "sliders")
        for name in names:
            if name in changing:
                raise SirkitError(
                    f"{name} follows a Schedule or a Trigger, so it cannot have a slider."
                    " Take it out of `sliders`."
                )
        return names

    def _planned_runs(self) -> list[Run]:
        """The runs that the axes are made to fit: the start, and the cases."""
        runs = [self._solve_at(self.opening)]
        for case in self.cases:
            with suppress(SirkitError):  # whoever chooses that case is shown the error
                runs.append(self._solve_at(self.opening | case))
        return runs

    def _room_for(self, groups: Sequence[str]) -> float:
        """An axis on which these groups have room to grow, but no more than the town allows."""
        tallest = max(run[group].max() for run in self.planned for group in groups)
        everyone = sum(self.first.start.values())
        return min(nice(1.3 * tallest), nice(max(tallest, everyone)))

    def _top(self, ymax: Any) -> float:
        if ymax is not None:
            return float(amount(ymax, "`ymax`", positive=True))
        room = self._room_for(self.groups)
        highest_extra = max((np.max(mark.y, initial=0) for mark in self.extras), default=0)
        return room if highest_extra < room else nice(1.1 * highest_extra)

    def _phase_top(self, ymax: Any) -> float:
        """The time plot's top, so that heights can be read across, unless I would be lost in it."""
        up = self.plane[1]
        few_groups = len(self.first.model.groups) <= 3
        if up in self.groups and (few_groups or ymax is not None):
            return self.ymax
        return self._room_for([up])

    def _sliders(self, ranges: Values, labels: Values, stops: Values) -> dict[str, Slider]:
        names = list(self.opening)
        ranges = named(ranges, [], "ranges", optional=names)
        labels = named(labels, [], "labels", optional=names)
        stops = named(stops, [], "stops", optional=names)
        sliders = {}
        for name, first in self.opening.items():
            needed = [case[name] for case in self.cases if name in case]
            needed += _read_stops(stops.get(name, []), name)
            if name in ranges:
                low, high, step = _read_range(ranges[name], name)
            else:
                low, high, step = span([first, *needed], self._reach(name, max([first, *needed])))
            symbol = f"{written(self.ill)}(0)" if name == self.seed else written(name)
            label = labels.get(name, self._meaning(name))
            sliders[name] = Slider(symbol, label, first, low, high, step, tuple(needed))
        return sliders

    def _meaning(self, name: str) -> str:
        if name == self.seed:
            return "first cases" if family(self.ill) == "I" else "at the start"
        return meaning(self.first.model, name)

    def _reach(self, name: str, largest: float) -> float:
        """How far a slider runs, given the largest value that it must have."""
        if name == self.seed:
            pool = self._pool() or 1
            return min(pool, nice(10 * largest or pool / 10))
        if self._meaning(name) == CUT and largest <= 1:
            return 1
        threshold = annotations.threshold(self.first)
        if name == "beta" and threshold and self.first.start["S"]:
            beta_at_threshold = self.opening[name] * threshold / self.first.start["S"]
            largest = max(largest, beta_at_threshold)
        return nice(3 * largest)

    def _pool(self) -> float:
        """How many people there are to share between the healthy and the ill."""
        return float(sum(self.first.start[group] for group in {self.healthy, self.ill}))

    def _switch(self, name: str) -> widgets.ToggleButton:
        def flip(change: Any) -> None:
            switch.icon = "check" if change.new else "times"
            self.redraw()

        switch = widgets.ToggleButton(
            True,
            description=written(name),
            icon="check",
            tooltip=f"Show or hide {name}",
            layout={"width": "auto", "min_width": "64px"},
        )
        switch.observe(flip, "value")
        return switch

    # Solving

    def setting(self, case: Values | None = None) -> dict[str, float]:
        """The dials' values, apart from those that the case gives."""
        return {name: dial.value for name, dial in self.dials.items()} | dict(case or {})

    def solve(self, case: Values | None = None) -> Run:
        """The run for the dials' values. People added to I(0) are taken from S(0)."""
        return self._solve_at(self.setting(case))

    def _solve_at(self, setting: Values) -> Run:
        start = dict(self.first.start)
        rates = {**self.first.rates, **setting}
        if self.seed in setting:
            first_cases = rates.pop(self.seed)
            if first_cases > self._pool() and self.healthy != self.ill:
                name = f"{written(self.ill)}(0)"
                raise SirkitError(f"{name} can be {self._pool():g} at most. Make it smaller.")
            start[self.healthy] = self._pool() - first_cases
            start[self.ill] = first_cases
        times = self.first.t[-1] * _SHARES_OF_TIME
        return scene.smooth(self.first.model.solve(start, rates, times=times))

    def keep(self) -> None:
        """Leave a faint copy of the curves, to compare with the next."""
        with suppress(SirkitError):  # redrawing shows the error
            self.kept = [*self.kept, self.solve()][-MAX_KEPT:]

    def reset(self) -> None:
        """Go back to how the explorer began."""
        self.kept = []
        for dial in self.dials.values():
            dial.set(dial.first)
        for switch in self.switches.values():
            switch.value = True

    # Drawing

    def frame(self, case: Values | None = None) -> Frame:
        run = self.solve(case)
        needs_limit = "settled" not in self.hide or (self.phase and "equilibrium" not in self.hide)
        limit = annotations.limit_of(run) if needs_limit else None
        panels = [self._time_panel(run)]
        if self.phase:
            panels.append(self._phase_panel(run, limit))
        words = caption(run, self.focus, limit, self.hide)
        for mark in self.extras:
            if mark.label == "data" and "squares" not in self.hide:
                words += " " + misfit(run, self.focus, mark)
        return [self._switched_on(panel) for panel in panels], words.strip()

    def _time_panel(self, run: Run) -> Panel:
        kept = [_faint(mark) for old in self.kept for mark in scene.curves(old, self.groups)]
        marks = [*scene.periods(run), *kept, *scene.curves(run, self.groups), *self.extras]
        return Panel(scene.DAYS, self.unit, run.t[-1], self.ymax, marks)

    def _phase_panel(self, run: Run, limit: Array | None) -> Panel:
        if self.zoom:
            window = close_up([*self.planned, *self.kept, run], self.plane)
        else:
            window = Window(0, self.xmax, self.phase_top)
        threshold = None if "threshold" in self.hide else annotations.threshold(run)
        limit = None if "equilibrium" in self.hide else limit
        panel = phase_panel(run, self.plane, window, limit, threshold, self.unit)
        kept = [_faint(path_of(old, self.plane)) for old in self.kept]
        return replace(panel, marks=kept + panel.marks)

    def _switched_on(self, panel: Panel) -> Panel:
        off = [name for name, switch in self.switches.items() if not switch.value]
        return replace(panel, marks=[mark for mark in panel.marks if mark.switch not in off])

    def stills(self) -> Iterator[Frame]:
        for number, case in enumerate(self.cases or [{}]):
            panels, words = self.frame(case)
            name = f"{self.case_names[number]}: " if self.case_names else ""
            yield panels, f"{name}{self._spelt_out(self.setting(case))}. {words}"

    def without_kernel(self) -> str:
        names = self.case_names or [self._spelt_out(case) or "The start" for case in self.cases]
        cases = dict(zip(map(str, names), self.cases, strict=True))
        buttons = [player.button(written(name), "flip", name) for name in self.switches]
        buttons.append(player.button("Keep this curve", "keep"))
        buttons.append(player.button("Reset", "reset"))
        return player.player(
            self.sliders, self.frame, buttons, cases, affordable_frames(self.first)
        )

    def _spelt_out(self, setting: Values) -> str:
        return ", ".join(
            f"{self.sliders[name].symbol} = {figures(x)}" for name, x in setting.items()
        )


def _faint(mark: Mark) -> Mark:
    return replace(mark, label="", opacity=0.35)


def _among(given: str | Sequence[str], choices: Any, what: str) -> list[str]:
    """The given names as the choices spell them, or an error if one is not a choice."""
    names = given.split() if isinstance(given, str) else given
    return list(named(dict.fromkeys(names), [], what, optional=list(choices)))


def _read_cases(cases: Any, names: Sequence[str]) -> list[dict[str, float]]:
    read = []
    for case in cases.values() if isinstance(cases, Mapping) else cases:
        if not isinstance(case, Mapping):
            raise SirkitError('Give `cases` as a list of settings: [{"beta": 0.3}, {"beta": 0.4}].')
        values = named(case, [], "cases", optional=names)
        read.append({name: float(amount(value, name)) for name, value in values.items()})
    return read


def _read_stops(values: Any, name: str) -> list[float]:
    if np.ndim(values) != 1:
        raise SirkitError(f"Give the stops of {name} as a list, such as [0.1, 0.25].")
    return [float(amount(value, f"A stop of {name}")) for value in values]


def _read_range(given: Any, name: str) -> list[float]:
    if np.shape(given) == (3,) and all(isinstance(value, Real) for value in given):
        low, high, step = map(float, given)
        if 0 < step <= high - low < np.inf:
            return [low, high, step]
    raise SirkitError(f"Give the range of {name} as (lowest, highest, step).")


explore = Explorer
