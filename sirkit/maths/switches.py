"""Keep track of which Triggers are on."""

from collections.abc import Sequence

from lessonkit.errors import SirkitError
from sirkit.maths.crossings import Level, first_crossing
from sirkit.maths.inputs import Values, triggers_in
from sirkit.maths.integrating import Stretch
from sirkit.maths.system import System, column_of

MAX_SWITCHES = 1000


class Switches:
    """`days` has, for each Trigger among the rates, the days on which it went on, off, on, ..."""

    def __init__(self, model: System, rates: Values) -> None:
        self.model = model
        self.triggers = triggers_in(rates)
        self.days: dict[str, list] = {name: [] for name in self.triggers}

    def is_on(self, name: str) -> bool:
        return len(self.days[name]) % 2 == 1

    def update(self, state: Sequence[float], t: float) -> None:
        """Switch each Trigger as the state at time t requires."""
        for name, trigger in self.triggers.items():
            was_on = self.is_on(name)
            if trigger.is_on(state[column_of(self.model, trigger.group)], was_on) != was_on:
                self.days[name].append(t)

    def apply(self, rates: dict) -> dict:
        """The rates, with each Trigger replaced by its present value."""
        present = {name: x.on if self.is_on(name) else x.off for name, x in self.triggers.items()}
        return rates | present

    def next_stop(self, stretch: Stretch, end: float) -> float:
        """How far the stretch's rates hold. Any Trigger that switches at that time is switched."""
        if not self.triggers:
            return end
        levels = {}
        for name, trigger in self.triggers.items():
            size, direction = (trigger.below, -1) if self.is_on(name) else (trigger.above, 1)
            levels[name] = Level(column_of(self.model, trigger.group), float(size), direction)
        time, passed = first_crossing(stretch, end, list(levels.values()))
        for name, level in levels.items():
            if level == passed:
                self.days[name].append(time)
            if len(self.days[name]) > MAX_SWITCHES:
                raise SirkitError(
                    f"The Trigger for {name} has switched {MAX_SWITCHES:,} times by t = {time:.4g}."
                    " Move `above` and `below` further apart, or solve for a shorter time."
                )
        return time
