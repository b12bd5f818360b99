"""The result of solving a model or stepping through it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle, pairwise
from typing import Generic, TypeVar

import numpy as np

from lessonkit.formulas.showing import Table, as_html, as_text
from sirkit.maths.crossings import highest
from sirkit.maths.inputs import Array, Schedule, Values, triggers_in
from sirkit.maths.solving import solve_once
from sirkit.maths.system import System, column_of

# A run keeps the Model that made it. Model's file imports this one, so it cannot be named here.
AnyModel = TypeVar("AnyModel", bound=System)


@dataclass(frozen=True, eq=False)
class Run(Generic[AnyModel]):
    """The size of each group at the times `t`.

    >>> from sirkit.models import sir
    >>> run = sir.euler({"S": 100, "I": 1, "R": 0}, {"beta": 0.01, "gamma": 0.125}, 1, steps=1)
    >>> run.t, run["I"], run.final
    (array([0., 1.]), array([1.   , 1.875]), {'S': 99.0, 'I': 1.875, 'R': 0.125})
    """

    model: AnyModel
    start: Values
    rates: Values
    t: Array
    y: Array  # one row for each time, one column for each group
    stepped: bool = False  # made by Euler steps
    switches: Mapping[str, Sequence[float]] = field(default_factory=dict)  # days on, off, on, ...

    def __getitem__(self, group: str) -> Array:
        return self.y[:, column_of(self.model, group)]

    @property
    def final(self) -> dict[str, float]:
        """The size of each group at the last time."""
        return dict(zip(self.model.groups, self.y[-1].tolist(), strict=True))

    @property
    def periods(self) -> dict[str, list[tuple[float, float]]]:
        """For each rate that is a Trigger, the (from, to) of every period in which it was on.

        >>> import sirkit as sk
        >>> tap = sk.Trigger("W", above=3, below=1, on=0, off=1)
        >>> sk.Model({"-> W": "k"}).euler({"W": 0}, {"k": tap}, dt=1, steps=9).periods
        {'k': [(4.0, 9.0)]}
        """
        periods = {}
        for name, days in self.switches.items():
            edges = map(float, [*days, self.t[-1]])  # the last is used if it is still on
            periods[name] = list(pairwise(edges))[::2]
        return periods

    @property
    def scheduled_rates(self) -> Values:
        """The rates, with each Trigger replaced by the Schedule that it turned out to follow.

        >>> import sirkit as sk
        >>> tap = sk.Trigger("W", above=3, below=1, on=0, off=1)
        >>> sk.Model({"-> W": "k"}).euler({"W": 0}, {"k": tap}, dt=1, steps=9).scheduled_rates
        {'k': Schedule(changes={0: 1, 4.0: 0})}
        """
        rates = dict(self.rates)
        for name, trigger in triggers_in(self.rates).items():
            changes = zip(self.switches[name], cycle([trigger.on, trigger.off]))
            rates[name] = Schedule({0: trigger.off, **dict(changes)})
        return rates

    def peak(self, group: str = "I") -> tuple[float, float]:
        """(time, size) where the `group` is largest, found between the reported times too.

        >>> from sirkit.models import sir
        >>> run = sir.solve({"S": 990, "I": 10, "R": 0}, {"beta": 0.005, "gamma": 0.1}, until=50)
        >>> [round(number, 4) for number in run.peak("I")]
        [1.7544, 901.9605]
        """
        column = column_of(self.model, group)
        end = float(self.t[-1])
        if self.stepped or end == 0:
            row = self[group].argmax()
            return self.t.tolist()[row], self[group].tolist()[row]
        found = solve_once(self.model, self.start, self.rates, np.array([end]), stretches_only=True)
        tops = [highest(stretch, stop, column) for stretch, stop in found.stretches]
        largest = max(size for _, size in tops)
        # A Trigger stops each wave at the same level. Rounding must not choose among them.
        return next((time, size) for time, size in tops if size >= largest * (1 - 1e-9))

    def _table(self) -> Table:
        """A heading, then every row of a short run or eleven rows of a long one."""
        last = len(self.t) - 1
        rows = range(last + 1) if last <= 16 else [round(i * last / 10) for i in range(11)]
        table = [["t", *self.model.groups]]
        for row in rows:
            table.append([f"{float(number):.6g}" for number in (self.t[row], *self.y[row])])
        return table

    def __repr__(self) -> str:
        return as_text(self._table())

    def _repr_html_(self) -> str:
        return as_html(self._table())
