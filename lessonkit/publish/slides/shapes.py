"""Draw each matplotlib plot again in several shapes. On a slide, deck.js shows the one that fits.

This runs in the notebook's kernel. Only a browser knows how much room a slide's text leaves.
"""

import copy
import io
import re
import warnings
from contextlib import suppress

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text

from lessonkit import kernel

SHAPES = [(1168, 540), (1168, 410), (1168, 300), (770, 560), (600, 560), (600, 420)]  # pixels
LABEL_POINTS = 10  # the least; deck.js relies on it
PIXELS_AN_INCH = 160  # which makes such a label 22 pixels high
_POINT = re.compile(r"\s+(L) ([\d-]+\.\d\d)\d*( [\d-]+\.\d\d)\d*")  # of a curve, to two decimals


def send_with_every_figure() -> None:
    """From now on, a figure's output also has its shapes, as JSON."""
    shell = kernel.shell()
    shell.enable_matplotlib("inline")  # now, since it would undo the next line
    shell.display_formatter.formatters["application/json"].for_type(Figure, _shapes)


def _shapes(figure: Figure) -> list[str]:
    """SVG files. There are none of a diagram with no axes, which would be pulled out of shape."""
    drawn = []
    for width, height in SHAPES if any(ax.axison for ax in figure.axes) else []:
        # matplotlib warns of a shape in which the labels leave no room for the axes.
        with suppress(UserWarning), warnings.catch_warnings(action="error", category=UserWarning):
            drawn.append(_redrawn(copy.deepcopy(figure), width, height))
    return drawn


def _redrawn(figure: Figure, width: int, height: int) -> str:
    plt.close(figure)  # or the notebook would show this copy
    figure.set_size_inches(width / PIXELS_AN_INCH, height / PIXELS_AN_INCH)
    figure.set_layout_engine("constrained")
    legends = [legend for legend in figure.findobj(Legend) if legend.axes and legend.get_visible()]
    if len(legends) == 1:  # with labels this large, it would cover the curves
        [legend] = legends
        labels = [text.get_text() for text in legend.texts]
        columns = width // (110 + 14 * max(map(len, labels))) or 1
        figure.legend(  # type: ignore[call-overload]
            legend.legend_handles,
            labels,
            title=legend.get_title().get_text(),
            ncols=columns,
            loc="outside lower center",
            frameon=False,
            fontsize=13,  # about as large as the slide's text
        )
        legend.set_visible(False)
    for label in figure.findobj(Text):
        label.set_fontsize(max(label.get_fontsize(), LABEL_POINTS))
    svg = io.StringIO()
    figure.savefig(svg, format="svg", bbox_inches="tight", pad_inches=0.02)
    return _POINT.sub(r"\1\2\3", svg.getvalue())
