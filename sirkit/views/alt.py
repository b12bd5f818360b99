"""Give every figure in a notebook alt text, for readers who cannot see it.

JupyterLab ignores the alt text of a bare PNG output, so a figure is also sent as an <img>.
"""

from __future__ import annotations

import base64
import io
from html import escape
from typing import TYPE_CHECKING, Any

from lessonkit import kernel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DPI = 150
_SCREEN_DPI = 100  # it is shown smaller than it is drawn, to be sharp on a fine screen


def describe(figure: Figure) -> str:
    """The text given to `set_label` on the figure or its axes; failing that, what the axes say.

    >>> import matplotlib.pyplot as plt
    >>> figure, ax = plt.subplots(subplot_kw={"xlabel": "t", "ylabel": "I"})
    >>> describe(figure)
    'Plot of I against t.'
    """
    if figure.get_label():
        return str(figure.get_label())
    return " ".join(str(ax.get_label() or _read_off(ax)) for ax in figure.axes)


def _read_off(ax: Axes) -> str:
    heading = ax.get_title() or ax.get_title("left")
    title = " ".join(heading.split()) + ": " if heading else ""
    labels = ", ".join(ax.get_legend_handles_labels()[1])
    showing = f", showing {labels}" if labels else ""
    return f"{title}Plot of {ax.get_ylabel()} against {ax.get_xlabel()}{showing}."


def picture(figure: Figure) -> dict[str, Any]:
    """The figure as a notebook output. It is never see-through, so it is legible in any theme.

    >>> import matplotlib.pyplot as plt
    >>> sorted(picture(plt.figure()))
    ['image/png', 'text/html', 'text/plain']
    """
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=DPI, bbox_inches="tight", facecolor=_paper(figure))
    png = buffer.getvalue()
    pixels_across = int.from_bytes(png[16:20])  # from the PNG's header
    width = pixels_across * _SCREEN_DPI // DPI
    encoded = base64.b64encode(png).decode("ascii")
    alt = describe(figure)
    image = f'<img alt="{escape(alt)}" width="{width}" src="data:image/png;base64,{encoded}">'
    return {"image/png": encoded, "text/html": image, "text/plain": alt}


def _paper(figure: Figure) -> Any:
    """The figure's own colour if it is solid. If not, whichever shows up its lettering."""
    from matplotlib import colors, rcParams

    own = colors.to_rgba(figure.get_facecolor())
    if own[3] == 1:
        return own
    brightness = sum(colors.to_rgb(rcParams["text.color"])) / 3
    return "black" if brightness > 0.5 else "white"


def describe_all_figures() -> None:
    """Have this notebook show all matplotlib figures through `picture`.

    >>> describe_all_figures()  # outside a notebook there is nothing to do
    """
    formatters = getattr(kernel.shell(), "display_formatter", None)
    if formatters is None:
        return

    def draw_once(figure: Figure) -> dict[str, Any]:
        # If matplotlib's own way to make a PNG stayed, the notebook would draw the figure again.
        formatters.formatters["image/png"].pop(type(figure), None)
        return picture(figure)

    formatters.mimebundle_formatter.for_type_by_name("matplotlib.figure", "Figure", draw_once)
    # A cell that ends with sk.plot(...) should show the plot, and no "<Axes: ...>" above it.
    quiet = formatters.ipython_display_formatter
    quiet.for_type_by_name("matplotlib.axes._axes", "Axes", lambda ax: None)
