"""Put controls on the page, with a still picture for wherever they cannot work."""

import os
from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from lessonkit import kernel
from lessonkit.errors import SirkitError
from sirkit.views import player, svg
from sirkit.views.alt import picture
from sirkit.views.drawing import still
from sirkit.views.scene import Frame

ON_PAPER = False  # set while a handout is made: show stills, and no controls

_WIDGET = "application/vnd.jupyter.widget-view+json"
_RUN_ME = "This is a still picture. Run the cell to move it."

# The widget and its still are one output, so a front end shows one or the other. But JupyterLab
# chooses the widget even when its kernel has gone, and says "model not found". So a hidden spare
# still follows, with rules that put it in the place of a dead widget, in JupyterLab alone.
_DEAD = ".jp-OutputArea-child:not(:has(.sirkit-live, .sirkit-still))"
_SWAP = (
    f"<style>{_DEAD}:has(+ * .sirkit-spare) {{display: none}}"
    f" {_DEAD} + * .sirkit-spare {{display: block !important}}</style>"
)

_shown: dict[str, list["Live"]] = {}  # by cell


class Live:
    """A picture with a caption, redrawn by `frame` whenever a control changes.

    >>> class Greeting(Live):
    ...     def frame(self):
    ...         return [], "Hello."
    >>> greeting = Greeting()
    >>> greeting.show()
    >>> "Hello." in greeting.picture.value
    True
    """

    def __init__(self) -> None:
        stacked = {"margin": "0", "grid_area": "1 / 1", "min_width": "0"}
        self.legend = widgets.HTML(layout={"margin": "0"})
        self.axes = widgets.HTML(layout=stacked)
        self.picture = widgets.HTML(layout=stacked)
        self.box = widgets.VBox(layout={"max_width": "1000px"})
        self.box.add_class("sirkit-live")
        self._layers = svg.Layers("", "", "")
        self._made_in_run = kernel.run_id()
        self._shown_in_run: str | None = None

    def frame(self) -> Frame:
        """What to draw, with the controls as they are."""
        raise NotImplementedError

    def without_kernel(self) -> str:
        """HTML in which the controls work with no Python, on a page that has `player.assets()`."""
        raise NotImplementedError

    def stills(self) -> Iterator[Frame]:
        """What to print in place of the controls."""
        yield self.frame()

    @property
    def drawing(self) -> str:
        """All the layers that are on show, as one element."""
        return f"<div>{''.join(self._layers)}</div>"

    def redraw(self) -> None:
        """The browser holds back a control's next value until this returns, so none queue up."""
        try:
            self._layers = svg.layers(*self.frame())
        except Exception as error:  # in a callback it would only go to a log that nobody reads
            why = str(error) if isinstance(error, SirkitError) else repr(error)
            self._layers = svg.failure(self._layers, why)
        # A widget sends its value only if it has changed, and the axes seldom do.
        self.picture.value = _readable(self._layers.curves)
        self.axes.value = _readable(self._layers.axes)
        self.legend.value = _readable(self._layers.legend)

    def button(self, label: str, action: Callable[[], Any]) -> widgets.Button:
        """A button that does something and then redraws."""

        def press(_: Any) -> None:
            action()
            self.redraw()

        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(press)
        return button

    def show(self, *rows: Sequence[widgets.Widget]) -> None:
        """Put rows of controls above the picture, and all of it on the page."""
        controls = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        one_column = {"grid_template_columns": "100%", "overflow": "hidden"}
        stack = widgets.GridBox([self.axes, self.picture], layout=one_column)
        self.box.children = [*controls, self.legend, stack]
        self.redraw()
        if kernel.in_notebook():
            self._close_earlier()
            self._display()

    def _ipython_display_(self) -> None:
        # If it was made on the cell's last line, it is on the page already.
        if not kernel.in_notebook() or self._shown_in_run != kernel.run_id():
            self._display()

    def _display(self) -> None:
        self._shown_in_run = kernel.run_id()
        for output in self.outputs():
            display(output, raw=True)

    def outputs(self) -> list[dict[str, Any]]:
        """What the cell shows: for paper, for slides and the site, or else for a notebook."""
        with_frames = os.environ.get("SIRKIT_FRAMES") == "1"
        if not ON_PAPER and not with_frames:
            return self._for_notebook()
        frames = self.stills() if ON_PAPER else [self.frame()]
        outputs = [_still(frame) for frame in frames]
        if with_frames:
            outputs[0][player.MIME] = {"html": self.without_kernel()}
        return outputs

    def _for_notebook(self) -> list[dict[str, Any]]:
        output = _still(self.frame(), _RUN_ME)
        view = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        hidden = 'class="sirkit-spare" hidden style="display: none"'
        spare = f"<div {hidden}>{_SWAP}{output['text/html']}</div>"
        return [output | {_WIDGET: view}, {"text/html": spare, "text/plain": ""}]

    def _close_earlier(self) -> None:
        """Close what an earlier run of this cell made, or the kernel would hold it for ever."""
        still_open = [self]
        for live in _shown.get(kernel.cell_id(), []):
            if live._made_in_run == self._made_in_run:
                still_open.append(live)
            else:
                _close(live.box)
                vars(live).clear()  # lets go of its runs, even if a name still points to it
        _shown[kernel.cell_id()] = still_open


def _readable(layer: str) -> str:
    """A widget's own text is small, and in Colab's dark theme it would stay black."""
    colour = "var(--colab-primary-text-color, var(--vscode-editor-foreground, inherit))"
    return f'<div style="font-size:15px;color:{colour}">{layer}</div>'


def _still(frame: Frame, note: str = "") -> dict[str, Any]:
    """A frame as an output that needs no kernel."""
    panels, caption = frame
    output = picture(still(panels, caption))
    words = escape(caption).replace("\n", "<br>")
    if note:
        words += f"<br><i>{note}</i>"
    output["text/html"] = f'<div class="sirkit-still">{output["text/html"]}<p>{words}</p></div>'
    return output


def _close(widget: Any) -> None:
    """Close a widget and those that it is made of."""
    for child in getattr(widget, "children", ()):
        _close(child)
    for name in ("layout", "style"):
        if hasattr(widget, name):
            getattr(widget, name).close()
    widget.close()
