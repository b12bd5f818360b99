"""Give every matplotlib figure in a notebook alt text, for readers who cannot see it.

JupyterLab ignores the alt text of a PNG output, so a figure is sent as an HTML <img> instead.
`import sirkit` loads this file, so the slow imports wait until there is a figure.
"""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

from lessonkit import kernel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DPI = 150
_SCREEN_DPI = 100  # it is shown smaller than it is drawn, to be sharp on a fine screen
_MOST_DESCRIBED = 10  # lines on one pair of axes


def describe(figure: Figure) -> str:
    """The text given to `set_label` on the figure or its axes; failing that, what the axes show.

    >>> import matplotlib.pyplot as plt
    >>> figure, ax = plt.subplots(subplot_kw={"xlabel": "t", "ylabel": "I"})
    >>> _ = ax.plot([0, 1, 2], [1, 5, 3], label="I")
    >>> describe(figure)
    'Plot of I against t, showing I. I starts at (0, 1), rises to (1, 5), falls to (2, 3).'
    """
    each_axes = (str(ax.get_label() or _read_off(ax)) for ax in figure.axes)
    return str(figure.get_label() or " ".join(each_axes))


def _read_off(ax: Axes) -> str:
    import numpy as np

    from sirkit.views.description import in_words

    heading = ax.get_title() or ax.get_title("left")
    title = " ".join(heading.split()) + ": " if heading else ""
    labels = ax.get_legend_handles_labels()[1]
    showing = f", showing {', '.join(labels)}" if labels else ""
    opening = f"{title}Plot of {ax.get_ylabel()} against {ax.get_xlabel()}{showing}."
    if ax.name != "rectilinear" or ax.xaxis.have_units() or ax.yaxis.have_units():
        return opening  # matplotlib's numbers for dates or words would mislead

    series: list[tuple] = [
        (line, line.get_xydata(), line.get_marker() == "None") for line in ax.lines
    ]
    for bars in ax.containers:
        if bars and getattr(bars, "orientation", "") == "vertical":
            tops = np.array([(bar.get_center()[0], bar.get_height()) for bar in bars], float)
            series.append((bars[0], tops, False))
    spans = np.abs(ax.viewLim.size) * [ax.get_xscale() == "linear", ax.get_yscale() == "linear"]
    sentences = [opening]
    for artist, points, joined in series[:_MOST_DESCRIBED]:
        label = artist.get_label() if artist.get_label() in labels else ""
        sentences.append(in_words(label, points, spans, joined))
    return " ".join(filter(None, sentences))


def picture(figure: Figure) -> dict[str, str]:
    """The figure as a cell's output: SVG for paper and slides, or else a PNG inside an <img>."""
    from matplotlib import colors, rcParams

    from sirkit.views import live

    # A see-through figure would be illegible in some themes.
    background = figure.get_facecolor()
    if colors.to_rgba(background)[3] < 1:
        background = "black" if sum(colors.to_rgb(rcParams["text.color"])) > 1.5 else "white"
    form = "svg" if live.publishing() else "png"
    buffer = io.BytesIO()
    figure.savefig(buffer, format=form, dpi=DPI, bbox_inches="tight", facecolor=background)
    image = buffer.getvalue()
    alt = describe(figure)
    if form == "svg":
        return {"image/svg+xml": image.decode("utf-8"), "text/plain": alt}
    width = int.from_bytes(image[16:20]) * _SCREEN_DPI // DPI  # from the PNG's header
    return {"text/html": live.image_tag(image, "png", alt, width), "text/plain": alt}


def describe_all_figures() -> None:
    """Have this notebook show all matplotlib figures through `picture`."""
    formatters = getattr(kernel.shell(), "display_formatter", None)
    if formatters is None:
        return

    def draw_once(figure: Figure) -> dict[str, str]:
        # If matplotlib's own way to make a PNG stayed, the notebook would draw the figure again.
        formatters.formatters["image/png"].pop(type(figure), None)
        return picture(figure)

    formatters.mimebundle_formatter.for_type_by_name("matplotlib.figure", "Figure", draw_once)
    # A cell that ends with sk.plot(...) should show the plot, and no "<Axes: ...>" above it.
    quiet = formatters.ipython_display_formatter
    quiet.for_type_by_name("matplotlib.axes._axes", "Axes", lambda ax: None)
