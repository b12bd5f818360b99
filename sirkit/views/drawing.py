"""Draw panels with matplotlib."""

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from sirkit.views.looks import DASHES, INK
from sirkit.views.scene import Mark, Panel

_LEGEND_INSIDE = 5  # with more entries than this, a legend would cover the curves


def new_axes(width: float, height: float) -> Axes:
    """Axes in a new pyplot figure of this size, in inches."""
    import matplotlib.pyplot as plt  # not at the top: the explorers must do without it

    return plt.subplots(figsize=(width, height), layout="constrained")[1]


def draw(panel: Panel, ax: Axes) -> Axes:
    """Draw a panel's marks and labels. A ymax of 0 lets matplotlib choose the limits."""
    for mark in panel.marks:
        ax.plot(*np.array([mark.x, mark.y], float), **_look(mark))
    ax.set(xlabel=_literal(panel.xlabel), ylabel=_literal(panel.ylabel))
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(alpha=0.25)
    ax.margins(x=0.02)
    if panel.ymax:
        window = Bbox.from_extents(panel.xmin, panel.ymin, panel.xmax, panel.ymax)
        with_margins = window.expanded(1.04, 1.06)
        ax.set(xlim=with_margins.intervalx, ylim=with_margins.intervaly)
        ax.ticklabel_format(useOffset=False)
    return ax


def legend(ax: Axes) -> None:
    """Name the curves, if there are several: among them, or beside them if they are many."""
    labels = ax.get_legend_handles_labels()[1]
    if len(labels) > _LEGEND_INSIDE:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handlelength=3)
    elif len(labels) > 1:
        ax.legend(handlelength=3)


def _look(mark: Mark) -> dict:
    """The mark's colour, style and label, as options of matplotlib's `plot`."""
    look = {
        "color": rcParams["text.color"] if mark.colour == INK else mark.colour,
        "linewidth": 0.8 * mark.width,
        "alpha": mark.opacity,
        "label": _literal(mark.label) or None,
    }
    if mark.style in Line2D.lineStyles:
        return dict(look, linestyle=mark.style, solid_capstyle="butt")
    if mark.style in DASHES:
        return dict(look, dashes=DASHES[mark.style])
    return dict(look, linestyle="none", marker=mark.style, markersize=5.5, markeredgewidth=1.3)


def _literal(text: str) -> str:
    """matplotlib reads what stands between two dollar signs as mathematics."""
    return text.replace("$", r"\$")
