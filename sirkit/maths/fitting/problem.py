"""What a fit may vary, and the counts that the model gives for each choice."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths import solving
from sirkit.maths.fitting.observations import Observations
from sirkit.maths.inputs import Array, Values
from sirkit.maths.integrating import TOLERANCE
from sirkit.maths.model import Model


def main_group(start: Values) -> str:
    """The group that holds the rest of the population: S, or else the largest."""
    if "S" in start:
        return "S"
    return max(start, key=lambda group: start[group])


def sizes_to_estimate(
    estimate: Iterable[str] | None, model: Model, start: Values, fixed: Values
) -> list[str]:
    """The names in `estimate`: "N", or a group's name and a 0, as in "I0"."""
    if estimate is None:
        return []
    if isinstance(estimate, str) or not isinstance(estimate, Iterable):
        estimate = [estimate]
    others = [group for group in model.groups if group not in (main_group(start), "R")]
    choices = [*(f"{group}0" for group in others), "N"]
    asked = [str(name).replace("₀", "0").replace("(0)", "0") for name in estimate]
    for name in asked:
        if name in fixed:
            raise SirkitError(f"{name} is in both `fixed` and `estimate`. Keep it in one.")
        if name not in choices and name not in model.rate_names:
            raise SirkitError(
                f"`estimate` has {name!r:.40}. Choose from {', '.join(map(repr, choices))}."
                " The rates are fitted anyway, and R₀ follows from them."
            )
    return [name for name in choices if name in asked and name not in model.rate_names]


@dataclass(frozen=True)
class Problem:
    """A model, its data, and the unknowns: the `free` rates and the `estimated` sizes."""

    model: Model
    start: Values
    fixed: Values
    free: list[str]
    estimated: list[str]
    seen: Observations

    @property
    def unknowns(self) -> list[str]:
        return [*self.free, *self.estimated]

    @cached_property
    def used(self) -> Array:
        """True for each entry of the table of data that the model is compared with."""
        used = np.isfinite(self.seen.table)
        if self.seen.counts == "new" and self.seen.t[0] == 0:
            # This count is of people who fell ill before the model starts. It stands for the
            # start of the group when that is given, but says little once that is unknown.
            for row, group in enumerate(self.seen.by_group):
                if f"{group}0" in self.estimated:
                    used[row, 0] = False
        return used

    @cached_property
    def y(self) -> Array:
        """The counts that are used, in one row."""
        return self.seen.table[self.used]

    def rates_for(self, values: Values) -> dict:
        """All the rates, given a value for each unknown."""
        return {name: values[name] for name in self.free} | dict(self.fixed)

    def start_for(self, values: Values) -> dict:
        """The start, given a value for each unknown. The main group makes up the population."""
        start = dict(self.start)
        if not self.estimated:
            return start
        population = values["N"] if "N" in self.estimated else sum(start.values())
        for group in start:
            if f"{group}0" in self.estimated:
                start[group] = values[f"{group}0"]
        main = main_group(self.start)
        everyone_else = sum(size for group, size in start.items() if group != main)
        start[main] = population - everyone_else
        return start

    def predict(self, values: Values, rough: bool = False) -> Array:
        """What would be counted: one row for each group, one column for each time."""
        start, rates = self.start_for(values), self.rates_for(values)
        t, groups = self.seen.t, list(self.seen.by_group)
        if self.seen.counts == "current":
            return _sizes(self.model, groups, start, rates, t, rough)

        tallies = {f"ever_{group}": start[group] for group in groups}
        first_gap = t[1] - t[0] if len(t) > 1 else t[0]
        before = max(t[0] - first_gap, 0)  # the first new count covers as long as the second
        times = np.array([before, *t])
        ever = _sizes(self._with_tallies, tallies, start | tallies, rates, times, rough)
        if self.seen.counts == "cumulative":
            return ever[:, 1:]
        if t[0] == 0:
            ever[:, 0] = 0  # so that those who are there at t = 0 are new at t = 0
        return np.diff(ever)

    @cached_property
    def _with_tallies(self) -> Model:
        """The model, with a tally for each counted group that people join and never leave."""
        formulas = self.model.formulas(self.fixed)  # N must not include the tallies
        flows = dict(zip(self.model.flows, formulas, strict=True))
        for group in self.seen.by_group:
            joining = [flows[flow.arrow] for flow in self.model.arrows if flow.target == group]
            flows[f"-> ever_{group}"] = sum(joining)
        return Model(flows, self.model.rate_names)


def _sizes(
    model: Model, groups: Iterable[str], start: Values, rates: Values, t: Array, rough: bool
) -> Array:
    """The solution, with a row for each of these groups. Only the best fit is checked for chaos."""
    start, rates = model.checked(start, rates)
    tolerance, negligible = TOLERANCE, 0.0
    if rough:  # following a group all the way down to 1e-1000 would take most of the time
        tolerance = solving.ROUGH_TOLERANCE
        negligible = 1e-13 * min(filter(None, start.values()), default=0)
    y = solving.solve_once(model, start, rates, t, tolerance, negligible).y
    return y.T[[model.groups.index(group) for group in groups]]
