"""Euler's method, one step at a time, with the arithmetic written out."""

import math
from collections.abc import Iterator
from functools import partial

from sirkit.maths.inputs import Values, amount, count
from sirkit.maths.model import Model, require_model
from sirkit.views import arithmetic, player, scene
from sirkit.views.live import Live
from sirkit.views.looks import GREY, looks, written
from sirkit.views.scene import Frame, Mark, Names, Panel
from sirkit.views.sliders import Slider

MAX_STEPS = 200


class Stepper(Live):
    """Show Euler steps as tangent segments beside the true curve, with a button for the next.

    model  the model to step through
    start  the size of each group on day 0
    rates  the value of each rate
    dt     the length of a step, in days
    steps  how many steps there are
    hide   "numbers" to leave out the arithmetic, so that it gives no answer away

    >>> import sirkit as sk
    >>> start, rates = {"S": 100, "I": 1, "R": 0}, {"beta": 0.01, "gamma": 0.125}
    >>> steps = sk.step_through(sk.models.sir, start, rates, dt=1, steps=3)
    >>> "new I = 1 + (1 − 0.125) × 1 = 1.875" in steps.picture.value
    True
    """

    def __init__(
        self,
        model: Model,
        start: Values,
        rates: Values,
        dt: float,
        steps: int,
        *,
        hide: Names = (),
    ) -> None:
        require_model(model)
        self.hide = scene.among(hide, ["numbers"], "hide")
        self.steps = count(amount(steps, "`steps`", positive=True), "`steps`", MAX_STEPS)
        self.run = model.euler(start, rates, dt, steps)
        self.true = self.run.model.solve(start, rates, until=self.run.t[-1])
        self.step = 1
        self.moves = {"Next step": 1, "Step back": -1, "Reset": -self.steps}
        buttons = [self.button(label, partial(self.move, by)) for label, by in self.moves.items()]
        self.show([], buttons)

    def move(self, by: int) -> None:
        """Go on or back by some steps, as far as there are any."""
        self.step = min(max(self.step + by, 1), self.steps)

    def frame(self) -> Frame:
        return self._frame_at(self.step)

    def stills(self) -> Iterator[Frame]:
        yield self._frame_at(self.steps)

    def without_kernel(self) -> str:
        every_step = range(1, self.steps + 1)
        slider = Slider("step", "", first=1, low=1, high=self.steps, step=1, needed=every_step)
        buttons = [player.button(label, "move", by) for label, by in self.moves.items()]
        return player.player({"step": slider}, lambda at: self._frame_at(int(at["step"])), buttons)

    def _frame_at(self, step: int) -> Frame:
        groups = dict.fromkeys(scene.plane(self.run.model))  # a model with one group has one panel
        then, now = self.run.t[step - 1 : step + 1].astype(float)
        lines = [f"Step {step} of {self.steps}, from t = {then:g} to t = {now:g}."]
        if self.hide:
            lines.append("new value = old value + slope × Δt")
        else:
            lines += arithmetic.in_numbers(self.run, step)
        return [self._panel(group, step) for group in groups], "\n".join(lines)

    def _panel(self, group: str, step: int) -> Panel:
        t = self.run.t[: step + 1].astype(float)
        y = self.run[group][: step + 1].astype(float)
        colour = looks(self.run.model)[group][0]
        marks = [
            Mark(self.true.t, self.true[group], GREY, "--", "true curve", width=1.8),
            Mark(t[:-1], y[:-1], colour, opacity=0.55),
            Mark(t[-2:], y[-2:], colour, label=f"this step's tangent, {written(group)}", width=3.4),
            Mark(t, y, colour, "o"),
        ]
        steps_in_view = min(3 * math.ceil(step / 3), self.steps)  # the view widens in threes
        until = float(self.run.t[steps_in_view])
        true_in_view = self.true[group][self.true.t <= until]
        top = scene.round_up(max(true_in_view.max(), y.max()))
        bottom = -scene.round_up(-y.min()) if y.min() < 0 else 0  # long steps overshoot
        ylabel = f"{written(group)} (people)"
        return Panel(scene.DAYS, ylabel, until, top, marks, 0, bottom, steps_in_view + 1)


step_through = Stepper
