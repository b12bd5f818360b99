"""Draw a frame as HTML and SVG. That is quick, fits any width, and follows the page's theme.

A frame has layers, so that what has not changed need not be sent or drawn again. Styles are written
on the elements, as a notebook's front end has no style sheet of ours. Lengths are in em, so larger
text brings thicker lines.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from typing import NamedTuple

import numpy as np
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from sirkit.maths.inputs import Array
from sirkit.views.description import as_table
from sirkit.views.looks import DASHES, INK
from sirkit.views.scene import Mark, Panel

SIZE = 2000  # curves are drawn in whole numbers on a square this big, stretched to fit the axes
STILL_WIDTH = 420  # pixels, for each panel and its labels

_PANEL = (
    "flex:1 1 15em;position:relative;height:var(--sirkit-height,14em);margin:.6em 1.2em 3em 4.4em"
)
_FILL = "position:absolute;left:0;top:0;width:100%;height:100%;overflow:visible;max-width:none"
_LEGEND = "display:flex;flex-wrap:wrap;justify-content:center;gap:0 1.1em;line-height:1.5"
_CAPTION = "font-size:1.05em;line-height:1.4;min-height:2.8em;white-space:pre-wrap"


class Layers(NamedTuple):
    """The HTML of each layer of a frame."""

    legend: str
    axes: str
    curves: str  # these lie over the axes, and have the caption under them
    table: str


def layers(panels: Sequence[Panel], caption: str) -> Layers:
    """Draw the panels side by side, or one under another where the page is narrow."""
    keys = "".join(map(legend_entry, _named(panels)))
    axes = _side_by_side(
        f'<svg style="{_FILL}" aria-hidden="true">{_axes(p)}</svg>' for p in panels
    )
    # The curves are cut off a little outside the axes, to leave room for a dot that sits on one.
    curves = _side_by_side(
        f'<svg style="{_FILL};clip-path:inset(-.5em)" viewBox="0 0 {SIZE} {SIZE}"'
        ' preserveAspectRatio="none" vector-effect="non-scaling-stroke"'
        f' data-window="{number} {panel.xmin} {panel.xmax} {panel.ymax}"'
        f' role="img" aria-label="{escape(panel.summary)}">{_paths(panel, SIZE, SIZE)}</svg>'
        for number, panel in enumerate(panels)
    )
    return Layers(
        f'<div style="{_LEGEND}">{keys}</div>',
        axes,
        f'<div class="sirkit-picture">{curves}</div>'
        f'<div class="sirkit-caption" style="{_CAPTION}">{escape(caption)}</div>',
        "".join(map(as_table, panels)),
    )


def failure(earlier: Layers, why: str) -> Layers:
    """The same axes with no curves, and the reason in place of the caption."""
    curves = (
        f'<div style="visibility:hidden">{earlier.axes}</div>'
        f'<div class="sirkit-error" role="alert" style="{_CAPTION}">'
        f"<b>I cannot draw this.</b> {escape(why)}</div>"
    )
    return earlier._replace(curves=curves, table="")


def still(panels: Sequence[Panel]) -> str:
    """The panels and their legend as an SVG file, black on white, for browsers and for Typst."""
    width = max(STILL_WIDTH * len(panels), 600)
    parts = []
    x = y = 8
    for mark in _named(panels):
        room = 58 + 8 * len(mark.label)
        if x + room > width:
            x, y = 8, y + 20
        label = f'<text x="45" y="12">{escape(mark.label)}</text>'
        parts.append(f'<g transform="translate({x} {y})">{_sample(mark)}{label}</g>')
        x += room
    share = width // len(panels)
    across = share - 90
    for number, panel in enumerate(panels):
        # Typst would stretch the pen with the curves, so they get the axes' shape, 5 times as big.
        parts.append(
            f'<svg x="{number * share + 70}" y="{y + 32}" width="{across}" height="220"'
            f' overflow="visible">{_axes(panel)}'
            f'<svg x="-7" y="-7" width="{across + 14}" height="234" font-size="70"'
            f' viewBox="-35 -35 {5 * across + 70} 1170">{_paths(panel, 5 * across, 1100)}</svg>'
            "</svg>"
        )
    height = y + 298
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"'
        f' width="{0.72 * width:g}pt" height="{0.72 * height:g}pt"'
        ' font-family="DejaVu Sans, sans-serif" font-size="14">'
        f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}</svg>'
    )


def legend_entry(mark: Mark) -> str:
    """HTML: a sample of the mark, and its label."""
    return (
        '<span style="display:flex;align-items:center;gap:.35em">'
        '<svg width="2.8em" height="1em" viewBox="0 0 40 14" aria-hidden="true">'
        f'<g font-size="15">{_sample(mark)}</g></svg>{escape(mark.label)}</span>'
    )


def _named(panels: Sequence[Panel]) -> Iterable[Mark]:
    """One mark for each label."""
    return {mark.label: mark for panel in panels for mark in panel.marks if mark.label}.values()


def _sample(mark: Mark) -> str:
    steps = "M0 7h40" if mark.style in DASHES else _dots(mark, np.array([[30, 7]]))
    return f'<path d="{steps}" {_paint(mark)}/>'


def _side_by_side(drawings: Iterable[str]) -> str:
    panels = "".join(f'<div style="{_PANEL}">{drawing}</div>' for drawing in drawings)
    return f'<div style="display:flex;flex-wrap:wrap">{panels}</div>'


def _axes(panel: Panel) -> str:
    """Placed in per cent, so that the words keep their size however wide the page is."""
    grid = words = ""
    for share, label in _ticks(panel.xmin, panel.xmax):
        grid += f'<line x1="{share:.2%}" x2="{share:.2%}" y2="100%"/>'
        words += f'<text x="{share:.2%}" y="100%" dy="1.3em">{label}</text>'
    for share, label in _ticks(panel.ymin, panel.ymax):
        y = f"{1 - share:.2%}"
        grid += f'<line y1="{y}" y2="{y}" x2="100%"/>'
        words += f'<text x="-8" y="{y}" dy=".35em" text-anchor="end">{label}</text>'
    return (
        f'<g stroke="currentColor" opacity=".15">{grid}</g>'
        '<g stroke="currentColor"><line y2="100%"/><line y1="100%" y2="100%" x2="100%"/></g>'
        f'<g fill="currentColor" text-anchor="middle">{words}'
        f'<text x="50%" y="100%" dy="2.6em">{escape(panel.xlabel)}</text>'
        '<svg y="50%" style="overflow:visible">'
        f'<text transform="rotate(-90)" dy="-3.4em">{escape(panel.ylabel)}</text></svg></g>'
    )


@lru_cache
def _ticks(low: float, high: float) -> list[tuple[float, str]]:
    """For each tick, how far along the axis it is (from 0 to 1), and its label."""
    unit, letter = 1.0, ""
    for size, abbreviation in [(1e3, "k"), (1e6, "M"), (1e9, "bn")]:
        if high - low >= 10 * size:
            unit, letter = size, abbreviation
    ticks = []
    for value in MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high):
        share = (value - low) / (high - low)
        label = f"{value / unit:.9g}{letter}" if value else "0"
        if -0.001 < share < 1.001:
            ticks.append((share, label.replace("-", "−")))
    return ticks


def _paths(panel: Panel, width: int, height: int) -> str:
    paths = ""
    for mark in panel.marks:
        x = (np.asarray(mark.x, float) - panel.xmin) / (panel.xmax - panel.xmin) * width
        y = (panel.ymax - np.asarray(mark.y, float)) / (panel.ymax - panel.ymin) * height
        points = np.column_stack([x, y]).clip(-1e6, 1e6)
        steps = _line(points) if mark.style in DASHES else _dots(mark, points)
        paths += (
            f'<path data-name="{escape(mark.label)}" data-switch="{escape(mark.switch)}"'
            f' d="{steps}" {_paint(mark)} vector-effect="inherit" stroke-linejoin="round"/>'
        )
    return paths


def _paint(mark: Mark) -> str:
    colour = "currentColor" if mark.colour == INK else mark.colour
    paint = f'fill="none" stroke="{colour}" opacity="{mark.opacity}"'
    if mark.style not in DASHES:
        cap = "round" if mark.style == "o" else "square"
        return f'{paint} stroke-width=".67em" stroke-linecap="{cap}"'
    width = 0.08 * mark.width
    dashes = " ".join(f"{length * width:.2f}em" for length in DASHES[mark.style])
    return f'{paint} stroke-width="{width:g}em" stroke-dasharray="{dashes or "none"}"'


def _dots(mark: Mark, points: Array) -> str:
    """A dot is a tiny stroke of a fat pen, which is not stretched. A slanting one is a diamond."""
    stroke = "l.1 .1" if mark.style == "D" else "h.1"
    return "".join(f"M{x:.0f} {y:.0f}{stroke}" for x, y in points)


def _line(points: Array) -> str:
    """Only the points that can be seen, each given from the one before, which is shorter."""
    path = Path(points)
    path.simplify_threshold = 1.5
    path = path.cleaned(remove_nans=True, simplify=True)
    steps = np.diff(np.asarray(path.vertices).round(), axis=0, prepend=0).astype(int)
    letters = np.where(path.codes == Path.MOVETO, "m", "l")  # SVG's "move by" and "line by"
    commands = list(map("{}{} {}".format, letters.tolist(), *steps.T.tolist()))
    return "".join(commands[:-1]).replace(" -", "-")  # the last is matplotlib's "stop"
