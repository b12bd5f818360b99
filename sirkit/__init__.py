"""The small helper behind the SIR worksheets.

>>> import sirkit as sk
>>> sir = sk.Model({"S -> I": "beta*S*I", "I -> R": "gamma*I"})
>>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
>>> print("day {:.1f}: {:.1f} people".format(*run.peak("I")))
day 36.6: 20.7 people
"""

import sys
from importlib import import_module
from typing import Any

# Each name is loaded on first use, so that the mathematics needs no plotting library.
_HOMES = {
    "Model": "maths.model",
    "Schedule": "maths.inputs",
    "SirkitError": "maths.errors",
    "final_size": "maths.threshold",
    "fit": "maths.fitting",
    "read_counts": "data.counts",
    "plot": "views.plots",
    "phase_portrait": "views.plots",
    "flow_chart": "views.chart",
    "explore": "views.explorer",
    "step_through": "views.stepper",
    "Worksheet": "worksheet.sheet",
}
__all__ = [*_HOMES, "data", "models"]


def __getattr__(name: str) -> Any:
    if name in ("data", "models"):
        return import_module(f"sirkit.{name}")
    if name not in _HOMES:
        raise AttributeError(f"sirkit has no {name!r}. It has: {', '.join(__all__)}.")
    return getattr(import_module(f"sirkit.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


if "ipykernel" in sys.modules:
    import_module("sirkit.views.alt").describe_all_figures()
