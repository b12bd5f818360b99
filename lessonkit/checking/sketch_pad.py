"""The widget on which a student draws."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython.display import display

from lessonkit.checking import sketch_picture
from lessonkit.checking.kinds.sketch import Curves, Sketch
from lessonkit.checking.sketch_picture import BOTTOM, LEFT, RIGHT, TOP


class Pad(anywidget.AnyWidget):
    """sketch_pad.js draws it, and sends all the curves after each stroke."""

    _esm = Path(__file__).with_suffix(".js")
    _css = Path(__file__).with_suffix(".css")
    setup = traitlets.Dict().tag(sync=True)
    was_shown = traitlets.Bool().tag(sync=True)


def show(sketch: Sketch, curves: Curves | None, on_stroke: Callable[[Any], None]) -> None:
    """Put a pad on the page, with any `curves` that were drawn before."""
    setup = {
        "axes": sketch_picture.svg(sketch, on_white=False),
        "edges": [LEFT, RIGHT, TOP, BOTTOM],
        "places": sketch.places.tolist(),
        "range": [float(end) for end in sketch.y],
        "pens": sketch_picture.pens(sketch),
        "starts": {name: float(truth[0]) for name, truth in sketch.targets[0].items()},
        "xlabel": sketch.xlabel,
        "curves": sketch.record(curves or {}),
    }
    pad = Pad(setup=setup)
    pad.on_msg(lambda _, drawn, __: on_stroke(drawn))
    data, metadata = pad._repr_mimebundle_() or ({}, {})
    data["text/plain"] = "A pad to draw on."
    data["text/html"] = '<p class="sirkit-note">Run this cell for a pad to draw on.</p>'
    display(data, raw=True, metadata=metadata)
