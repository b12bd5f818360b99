"""A slider with a box beside it, so that a value can be dragged or typed exactly."""

from collections.abc import Callable

import ipywidgets as widgets
from traitlets import Bunch

from sirkit.views.sliders import Slider, tidy


class SliderControl:
    """A slider and its box. `value` is exact, and the slider shows the nearest of its steps.

    It calls `changed` whenever the value changes.
    """

    def __init__(self, plan: Slider, changed: Callable[[], None]) -> None:
        self.value = plan.first
        self._changed = changed
        self._busy = False  # while we move the controls ourselves
        self.slider = widgets.FloatSlider(
            min=plan.low,
            max=plan.high,
            step=plan.step,
            readout=False,
            description=plan.label,
            style={"description_width": "155px"},
            layout={"flex": "1", "width": "auto"},
        )
        self.slider.value = self._nearest_step()
        self.box = widgets.FloatText(self.value, step=plan.step, layout={"width": "88px"})
        self.box.tooltip = f"Type {plan.label}"
        half_a_row = {"flex": "0 1 50%", "min_width": "390px"}
        self.row = widgets.HBox([self.slider, self.box], layout=half_a_row)
        self.slider.observe(self._dragged, "value")
        self.box.observe(self._typed, "value")

    def set(self, value: float, dragged: bool = False) -> None:
        """Take a new value, and bring the picture and both controls into line with it."""
        self.value = tidy(value)
        self._busy = True
        try:
            self._changed()  # the picture first: the browser takes messages one by one
            self.box.value = self.value
            if not dragged:  # writing to a slider in mid-drag would pull it from the hand
                self.slider.value = self._nearest_step()
        finally:
            self._busy = False

    def _nearest_step(self) -> float:
        low, high, step = self.slider.min, self.slider.max, self.slider.step
        within = min(max(self.value, low), high)
        return low + round((within - low) / step) * step

    def _dragged(self, change: Bunch) -> None:
        # After a typed value, the browser sends back the step to which we moved the slider.
        is_echo = abs(change.new - self._nearest_step()) < self.slider.step / 1000
        if not self._busy and not is_echo:
            self.set(change.new, dragged=True)

    def _typed(self, change: Bunch) -> None:
        if not self._busy:
            self.set(change.new)
