"""The flow chart of a model.

The groups stand in a row. An arrow to the next group goes straight; any other passes overhead,
at a height of its own. Arrows to and from the outside go underneath. Lengths are in inches.
"""

from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from sirkit.maths.errors import SirkitError
from sirkit.maths.model import Flow, Model
from sirkit.maths.names import name_tex, pretty
from sirkit.views import scene
from sirkit.views.plots import new_axes

SIZE, HALF, LEVEL, DROP = 14, 0.3, 0.55, 0.6  # font; half a box's height; arcs' spacing; exits


def flow_chart(model: Model, ax: Axes | None = None) -> Axes:
    """Draw the groups as boxes and the flows as arrows.

    >>> from sirkit.models import sir
    >>> flow_chart(sir).get_label()
    'Flow chart: S to I at β*S*I; I to R at γ*I.'
    """
    if not isinstance(model, Model):
        raise SirkitError("flow_chart needs a model, such as sk.models.sir or sk.Model(...).")
    place = {group: i for i, group in enumerate(model.groups)}
    inner = {f: (place[f.source], place[f.target]) for f in model.arrows if f.source and f.target}
    arcs = sorted(
        (f for f, (a, b) in inner.items() if b != a + 1),
        key=lambda f: abs(inner[f][0] - inner[f][1]),
    )
    half = max(0.42, *(_width(name_tex(group)) * 0.65 + 0.12 for group in model.groups))
    outer = [_width(f.tex) for f in model.arrows if f not in inner]
    gap = max([1.0, *(_width(f.tex) + 0.45 for f in inner), *(2 * width for width in outer)])
    x = {group: i * (2 * half + gap) for group, i in place.items()}

    routes = {}  # the corners of each arrow, and where its label goes
    for flow in model.arrows:
        a, b = (x.get(group or "", 0) for group in (flow.source, flow.target))
        if flow in arcs:
            ends = [x[g] + _port(flow, g, arcs, x) * half for g in (flow.source, flow.target) if g]
            y = HALF + LEVEL * (arcs.index(flow) + 1)
            corners = [(ends[0], HALF), (ends[0], y), (ends[1], y), (ends[1], HALF)]
            # Over the middle box, unless a higher arc might come down there; then over a gap.
            middle = (a + b) / 2 if flow is arcs[-1] else min(a, b) + half + gap / 2
            routes[flow] = corners, (middle, y + 0.06, "center", "bottom")
        elif flow in inner:
            routes[flow] = [(a + half, 0), (b - half, 0)], ((a + b) / 2, 0.07, "center", "bottom")
        elif flow.target == model.groups[0]:
            length = max(0.9, _width(flow.tex) + 0.4)
            routes[flow] = (
                [(-half - length, 0), (-half, 0)],
                (-half - length / 2 - 0.05, 0.07, "center", "bottom"),
            )
        elif flow.target:
            routes[flow] = (
                [(b - 0.2, -HALF - DROP), (b - 0.2, -HALF)],
                (b - 0.3, -HALF - DROP / 2, "right", "center"),
            )
        else:
            routes[flow] = (
                [(a, -HALF), (a, -HALF - DROP)],
                (a + 0.1, -HALF - DROP / 2, "left", "center"),
            )

    xs, ys = zip(*(corner for corners, _ in routes.values() for corner in corners), strict=True)
    left, right = min(*xs, -half) - 0.1, max(x.values()) + max([half, *outer]) + 0.2
    bottom, top = min(*ys, -HALF) - 0.1, max(*ys, 0.1) + 0.45
    ax = ax or new_axes(right - left, top - bottom)
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.apply_aspect()
    size = SIZE * min(1, ax.bbox.width / ax.figure.dpi / (right - left) * 1.2)
    for group in model.groups:
        colour = scene.look(model, group)[0]
        box = (x[group] - half + 0.08, 0.08 - HALF), 2 * half - 0.16, 2 * HALF - 0.16
        ax.add_patch(
            FancyBboxPatch(*box, "round,pad=0.08", fc=to_rgba(colour, 0.15), ec=colour, lw=2)
        )
        ax.text(x[group], 0, f"${name_tex(group)}$", size=size * 1.3, ha="center", va="center")
    for flow, (corners, (at_x, at_y, ha, va)) in routes.items():
        ax.add_patch(
            FancyArrowPatch(
                path=_rounded(corners), arrowstyle="-|>", mutation_scale=16, lw=1.5, color="#333333"
            )
        )
        ax.text(at_x, at_y, f"${flow.tex}$", size=size, ha=ha, va=va)
    said = (
        f"{f.source or 'outside'} to {f.target or 'outside'} at {pretty(text)}"
        for f, text in zip(model.arrows, model.flows.values(), strict=True)
    )
    ax.set_label(f"Flow chart: {'; '.join(said)}.")
    ax.set_axis_off()
    return ax


def _width(tex: str) -> float:
    return float(TextPath((0, 0), f"${tex}$", size=SIZE).get_extents().width / 72)


def _port(flow: Flow, group: str, arcs: list[Flow], x: dict[str, float]) -> float:
    """Where an arc meets the top of a box, from -1 to 1. Lower arcs keep to the outside."""

    def order(arc: Flow) -> float:
        other = arc.target if arc.source == group else arc.source
        return (1 if x[other or group] > x[group] else -1) / (arcs.index(arc) + 1)

    here = sorted((arc for arc in arcs if group in (arc.source, arc.target)), key=order)
    return 2 * (here.index(flow) + 1) / (len(here) + 1) - 1


def _rounded(corners: list[tuple[float, float]]) -> Path:
    """A path through the corners that curves round each of them."""
    points = [complex(*corner) for corner in corners]
    vertices, codes = points[:1], [Path.MOVETO]
    for (before, corner), (_, after) in pairwise(pairwise(points)):
        into, out = (corner + 0.25 * (p - corner) / abs(p - corner) for p in (before, after))
        vertices, codes = (
            [*vertices, into, corner, out],
            [*codes, Path.LINETO, Path.CURVE3, Path.CURVE3],
        )
    return Path([(z.real, z.imag) for z in (*vertices, points[-1])], [*codes, Path.LINETO])
