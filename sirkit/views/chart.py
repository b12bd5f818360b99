"""The flow chart of a model: boxes for groups, in one row or several, and arrows for flows.

Lengths are in inches.
"""

import re
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Rectangle
from matplotlib.textpath import TextPath
from matplotlib.transforms import Bbox

from lessonkit.formulas.names import name_tex, pretty
from sirkit.maths.flows import Flow
from sirkit.maths.model import Model, require_model
from sirkit.views.chart_grid import Places, in_rows, one_row_will_do
from sirkit.views.chart_routes import CLASH, Arrow, Route, Size, centre_of, route_all
from sirkit.views.drawing import new_axes
from sirkit.views.looks import looks

LABEL_POINTS = 14
NAME_POINTS = 18
BOX_HEIGHT = 0.6
WIDEST = 10  # a notebook would shrink a wider chart
INK = "#222222"


class _Layout(NamedTuple):
    boxes: dict[str, Bbox]
    routes: list[Route]

    def clashes(self) -> int:
        return sum(route.cost >= CLASH for route in self.routes)

    def extent(self) -> Bbox:
        labels = [route.label for route in self.routes]
        arrows = [route.path.get_extents() for route in self.routes]
        return Bbox.union([*self.boxes.values(), *labels, *arrows]).padded(0.12)


def flow_chart(model: Model, ax: Axes | None = None) -> Axes:
    """Draw the groups as boxes and the flows as arrows, and give the matplotlib axes.

    model  the model to draw
    ax     the matplotlib axes to draw on; by default, those of a new figure of the right size

    >>> from sirkit.models import sir
    >>> flow_chart(sir).get_label()
    'Flow chart: S to I at β*S*I; I to R at γ*I.'
    """
    require_model(model)
    model = model.read_with()
    labels = list(map(_label, model.arrows))
    layout = _lay_out(model, [_size(label, LABEL_POINTS) for label in labels])
    extent = layout.extent()
    if ax is None:
        ax = new_axes(extent.width + 0.1, extent.height + 0.1)
        scale = 1.0
    else:
        inches = np.array(ax.bbox.size) / ax.figure.dpi
        scale = min(1, *inches / extent.size)
    ax.set(xlim=extent.intervalx, ylim=extent.intervaly, aspect="equal")
    ax.set_axis_off()

    # The chart brings its own white page, and so can be read in any theme.
    ax.add_patch(Rectangle(extent.p0, *extent.size, color="white"))
    for group, box in layout.boxes.items():
        colour = looks(model)[group][0]
        inside = box.padded(-0.08)
        shape = FancyBboxPatch(inside.p0, *inside.size, "round,pad=0.08")
        shape.set(facecolor=(colour, 0.15), edgecolor=colour, linewidth=2 * scale)
        ax.add_patch(shape)
        _write(ax, f"${name_tex(group)}$", box, NAME_POINTS * scale)
    for label, route in zip(labels, layout.routes, strict=True):
        arrow = FancyArrowPatch(path=route.path, arrowstyle="-|>", mutation_scale=16 * scale)
        arrow.set(color=INK, linewidth=1.5 * scale)
        ax.add_patch(arrow)
        _write(ax, label, route.label, LABEL_POINTS * scale)
    said = [f"{x.source or 'outside'} to {x.target or 'outside'} at {x.text}" for x in model.arrows]
    ax.set_label(f"Flow chart: {pretty('; '.join(said))}.")
    return ax


def _label(flow: Flow) -> str:
    """The flow as mathematics, or as it was typed if matplotlib cannot set it."""
    tex = flow.tex.replace(r"\frac", r"\dfrac")  # or a fraction is too small to read
    tex = re.sub(r"\\mathrm\{[^{}]*\}", r"\\,\g<0>\\,", tex)  # or words run together
    tex = re.sub(r"\\(sin|cos|tanh|min|max)\b", r"\\,\g<0>", tex)  # or a cos reads as acos
    try:
        _size(f"${tex}$", LABEL_POINTS)
    except ValueError:
        return pretty(flow.text).replace("$", r"\$")
    return f"${tex}$"


def _lay_out(model: Model, sizes: list[Size]) -> _Layout:
    """In one row if that will do. The boxes are moved apart until every label is clear."""
    if one_row_will_do(model.groups, model.links):
        in_one_row = {group: (column, 0) for column, group in enumerate(model.groups)}
        row = _spaced(model, in_one_row, sizes, spread=1)
        fits = row.extent().width <= WIDEST or len(model.groups) <= 3
        if fits and not row.clashes():
            return row
    places = in_rows(model.groups, model.links)
    tried = []
    for spread in (1, 1.3, 1.7, 2.2):
        tried.append(_spaced(model, places, sizes, spread))
        if not tried[-1].clashes():
            break
    return min(tried, key=_Layout.clashes)


def _spaced(model: Model, places: Places, sizes: list[Size], spread: float) -> _Layout:
    widest_name = max(_size(f"${name_tex(group)}$", NAME_POINTS)[0] for group in model.groups)
    box_width = max(0.84, widest_name + 0.3)
    columns, rows = (sorted(set(numbers)) for numbers in zip(*places.values(), strict=True))
    links = [(flow.source or "", flow.target or "") for flow in model.arrows]
    lefts = {}
    left = 0.0
    for column in columns:
        lefts[column] = left
        gap = 1.0  # or more, for the widest label between this column and the next
        for ends, (width, _) in zip(links, sizes, strict=True):
            if {places[group][0] for group in ends if group} == {column, column + 1}:
                gap = max(gap, width + 0.45)
        left += box_width + spread * gap
    boxes = {}
    for group in model.groups:
        column, row = places[group]
        bottom = -rows.index(row) * (BOX_HEIGHT + 1.1 * spread)
        boxes[group] = Bbox.from_bounds(lefts[column], bottom, box_width, BOX_HEIGHT)
    arrows = [
        Arrow(boxes.get(source), boxes.get(target), size, paired=(target, source) in links)
        for (source, target), size in zip(links, sizes, strict=True)
    ]
    return _Layout(boxes, route_all(arrows, list(boxes.values())))


def _size(text: str, points: float) -> Size:
    """The width and height of a label, with the space that its letters keep around them."""
    outline = TextPath((0, 0), text, size=points)
    corners = np.asarray(outline.vertices)[outline.codes != TextPath.CLOSEPOLY]
    return np.maximum(np.ptp(corners, axis=0) / 72 + 0.06, [0, points / 72 * 1.15])


def _write(ax: Axes, text: str, box: Bbox, points: float) -> None:
    x, y = centre_of(box)
    ax.text(x, y, text, size=points, color=INK, ha="center", va="center")
