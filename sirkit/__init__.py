"""Epidemic models, their pictures and fits, and the checker for the SIR worksheets.

>>> import sirkit as sk
>>> sir = sk.Model({"S -> I": "beta*S*I", "I -> R": "gamma*I"})
>>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
>>> print("day {:.1f}: {:.1f} people".format(*run.peak("I")))
day 36.6: 20.7 people
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from sirkit.course import COURSE

__version__ = COURSE.version

__all__ = [
    "Model",
    "Schedule",
    "SirkitError",
    "Trigger",
    "Worksheet",
    "data",
    "explore",
    "final_size",
    "fit",
    "flow_chart",
    "models",
    "phase_portrait",
    "plot",
    "read_counts",
    "step_through",
]

if TYPE_CHECKING:  # what an editor sees
    from lessonkit.checking.sheet import Worksheet
    from lessonkit.errors import SirkitError
    from lessonkit.tables.counts import read_counts
    from sirkit import data, models
    from sirkit.maths.fitting.fit import fit
    from sirkit.maths.inputs import Schedule, Trigger
    from sirkit.maths.model import Model
    from sirkit.maths.threshold import final_size
    from sirkit.views.chart import flow_chart
    from sirkit.views.explorer import explore
    from sirkit.views.plots import phase_portrait, plot
    from sirkit.views.stepper import step_through
else:  # the same names, each loaded on first use, so that `import sirkit` is quick
    _MODULE_OF = {
        "read_counts": "lessonkit.tables.counts",
        "SirkitError": "lessonkit.errors",
        "fit": "sirkit.maths.fitting.fit",
        "Schedule": "sirkit.maths.inputs",
        "Trigger": "sirkit.maths.inputs",
        "Model": "sirkit.maths.model",
        "final_size": "sirkit.maths.threshold",
        "flow_chart": "sirkit.views.chart",
        "explore": "sirkit.views.explorer",
        "phase_portrait": "sirkit.views.plots",
        "plot": "sirkit.views.plots",
        "step_through": "sirkit.views.stepper",
        "Worksheet": "lessonkit.checking.sheet",
    }

    def __getattr__(name: str) -> object:
        if name in ("data", "models"):
            return import_module(f"sirkit.{name}")
        if name in _MODULE_OF:
            return getattr(import_module(_MODULE_OF[name]), name)
        raise AttributeError(f"sirkit has no {name!r}. It has: {', '.join(__all__)}.")

    def __dir__() -> list[str]:
        return __all__


if "ipykernel" in sys.modules:
    import_module("sirkit.views.alt").describe_all_figures()
    import_module("lessonkit.checking.python_errors").watch()
