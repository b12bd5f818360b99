"""Put controls on the page, with a still picture for wherever they cannot work."""

import base64
import os
from collections.abc import Callable, Iterator, Sequence
from html import escape

import ipywidgets as widgets
from IPython.display import display

from lessonkit import kernel
from lessonkit.errors import SirkitError
from sirkit.views import player, svg
from sirkit.views.scene import Frame

ON_PAPER = False  # set while a handout is made: show stills, and no controls

_WIDGET = "application/vnd.jupyter.widget-view+json"
_RUN_AGAIN = "<p><b>This is a still picture. For its controls, choose Run ▸ Run All Cells.</b></p>"

# The widget and its still are one output, so a front end shows one or the other. But JupyterLab
# chooses the widget even when its kernel has gone, and shows broken links or "model not found". So
# a hidden spare still follows, with rules that put it in a dead widget's place there alone.
_DEAD = (
    ".jp-OutputArea-child:not(:has(.sirkit-live:not(.jupyter-widgets-disconnected), .sirkit-still))"
)
_SWAP = (
    f"<style>{_DEAD}:has(+ * .sirkit-spare) {{display: none}}"
    f" {_DEAD} + * .sirkit-spare {{display: block !important}}</style>"
)
# A widget's own text is small, and in Colab's dark theme it would stay black.
_READABLE = (
    '<div style="font-size:15px;--sirkit-height:18em;'
    'color:var(--colab-primary-text-color, var(--vscode-editor-foreground, inherit))">{}</div>'
)

_shown_by_cell: dict[str, list["Live"]] = {}


def publishing() -> bool:
    """Whether the notebook is being run to make a handout, slides or the site."""
    return ON_PAPER or _frames_wanted()


def _frames_wanted() -> bool:
    return os.environ.get("SIRKIT_FRAMES") == "1"


def image_tag(image: bytes, form: str, alt: str, width: int | str = "") -> str:
    """An <img> that holds the image itself. `form` is "png" or "svg+xml"."""
    encoded = base64.b64encode(image).decode("ascii")
    return f'<img alt="{escape(alt)}" width="{width}" src="data:image/{form};base64,{encoded}">'


class Live:
    """A picture with a caption, redrawn whenever a control changes.

    A subclass makes its controls, calls `show`, and fills in the next three methods.
    """

    def frame(self) -> Frame:
        """What to draw, with the controls as they are."""
        raise NotImplementedError

    def without_kernel(self) -> str:
        """HTML in which the controls work with no Python, on a page that has `player.assets()`."""
        raise NotImplementedError

    def stills(self) -> Iterator[Frame]:
        """What to print in place of the controls."""
        raise NotImplementedError

    def show(self, sliders: Sequence[widgets.Widget], buttons: Sequence[widgets.Widget]) -> None:
        """Put the sliders and the buttons above the picture, and all of it on the page."""
        stacked = {"margin": "0", "grid_area": "1 / 1", "min_width": "0"}
        self.legend = widgets.HTML(layout={"margin": "0"})
        self.axes = widgets.HTML(layout=stacked)
        self.picture = widgets.HTML(layout=stacked)
        self.table = widgets.HTML()
        self.table_switch = self.switch("Table", "the plot as a table", False)
        rows = [sliders, [*buttons, self.table_switch]]
        controls = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        one_column = {"grid_template_columns": "100%", "overflow": "hidden"}
        stack = widgets.GridBox([self.axes, self.picture], layout=one_column)
        parts = [*controls, self.legend, stack, self.table]
        self.box = widgets.VBox(parts, layout={"max_width": "1000px"}).add_class("sirkit-live")
        self.layers = svg.layers([], "")
        self._made_in_run = kernel.run_id()
        self.redraw()
        if kernel.in_notebook():
            self._close_earlier()
            self._display()

    def redraw(self) -> None:
        """The browser holds back a control's next value until this returns, so none queue up."""
        try:
            self.layers = svg.layers(*self.frame())
        except Exception as error:  # in a callback it would only go to a log that nobody reads
            why = str(error) if isinstance(error, SirkitError) else repr(error)
            self.layers = svg.failure(self.layers, why)
        # A widget sends its value only if it has changed, and the axes seldom do.
        self.picture.value = _READABLE.format(self.layers.curves)
        self.axes.value = _READABLE.format(self.layers.axes)
        self.legend.value = _READABLE.format(self.layers.legend)
        self.table.value = _READABLE.format(self.layers.table if self.table_switch.value else "")

    def button(self, label: str, action: Callable[[], None]) -> widgets.Button:
        """A button that does something and then redraws."""

        def press(_: object) -> None:
            action()
            self.redraw()

        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(press)
        return button

    def switch(self, label: str, what: str, on: bool = True) -> widgets.ToggleButton:
        """A button that shows or hides `what`, and then redraws."""

        def flip(_: object) -> None:
            switch.icon = f"toggle-{'on' if switch.value else 'off'}"
            self.redraw()

        switch = widgets.ToggleButton(
            on,
            description=label,
            icon=f"toggle-{'on' if on else 'off'}",
            tooltip=f"Show or hide {what}",
            layout={"width": "auto", "min_width": "64px"},
        )
        switch.observe(flip, "value")
        return switch

    def _ipython_display_(self) -> None:
        # If it was made on the cell's last line, it is on the page already.
        if not kernel.in_notebook() or self._shown_in_run != kernel.run_id():
            self._display()

    def _display(self) -> None:
        self._shown_in_run: str | None = kernel.run_id()
        display(*self.outputs(), raw=True)

    def outputs(self) -> list[dict[str, object]]:
        """What the cell shows: for a notebook, for paper, or for slides and the site."""
        if not publishing():
            output = _still(self.frame(), _RUN_AGAIN)
            del output["image/svg+xml"]  # the HTML has it
            view = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
            spare = (
                '<div class="sirkit-spare" hidden style="display: none">'
                f"{_SWAP}{output['text/html']}</div>"
            )
            return [output | {_WIDGET: view}, {"text/html": spare, "text/plain": ""}]
        outputs = list(map(_still, self.stills() if ON_PAPER else [self.frame()]))
        if _frames_wanted():
            outputs[0][player.MIME] = {"html": self.without_kernel()}
        return outputs

    def _close_earlier(self) -> None:
        """Close what an earlier run of this cell made, or the kernel would hold it for ever."""
        still_open = [self]
        for live in _shown_by_cell.get(kernel.cell_id(), []):
            if live._made_in_run == self._made_in_run:
                still_open.append(live)
            else:
                _close(live.box)
                vars(live).clear()  # lets go of its runs, even if a name still points to it
        _shown_by_cell[kernel.cell_id()] = still_open


def _still(frame: Frame, note: str = "") -> dict[str, object]:
    """A frame as an output that needs no kernel, under the HTML in `note`."""
    panels, caption = frame
    drawing = svg.still(panels)
    image = image_tag(drawing.encode("utf-8"), "svg+xml", caption)
    words = escape(caption).replace("\n", "<br>")
    html = f'<div class="sirkit-still">{note}{image}<p>{words}</p></div>'
    return {"image/svg+xml": drawing, "text/html": html, "text/plain": caption}


def _close(widget: widgets.Widget) -> None:
    """Close a widget and those that it is made of."""
    for child in getattr(widget, "children", ()):
        _close(child)
    if hasattr(widget, "style"):
        widget.style.close()
    widget.layout.close()
    widget.close()
