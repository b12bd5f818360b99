"""Draw a sketch's axes and curves as SVG: for the pad, the reveal, slides, paper and grading.

A student's sketch reaches a page only as numbers that are formatted here.
"""

import base64
from collections.abc import Sequence
from html import escape
from itertools import cycle

import numpy as np

from lessonkit.checking.kinds.sketch import Curves, Heights, Sketch
from lessonkit.errors import listed

LEFT, RIGHT, TOP, BOTTOM = 70, 700, 40, 320  # the edges of the axes, in a picture 720 by 375
GREY = "#858585"
_COLOURS = ("#2380d0", "#e0401f", "#009e73", "#a05cd0")
_DASHES = ("none", "9 6", "12 5 2 5", "2 5")


def pens(sketch: Sketch) -> dict[str, tuple[str, str]]:
    """The colour and the dashes of each curve. A usual colour always has the same dashes."""
    dashes_of = dict(zip(_COLOURS, _DASHES, strict=True))
    found = {}
    for name, usual in zip(sketch.right, cycle(_COLOURS)):
        colour = sketch.colours.get(name, usual)
        found[name] = (colour, dashes_of.get(colour, dashes_of[usual]))
    return found


def svg(
    sketch: Sketch, drawn: Sequence[Curves] = (), with_truth: bool = False, on_white: bool = True
) -> str:
    """The axes with the starting values marked, any `drawn` sketches, and the true curves on top.

    Unless it is `on_white`, it has no background and takes the colour of the page's text.
    """
    parts = ['<rect width="720" height="375" fill="white"/>'] if on_white else []
    parts += _axes(sketch)
    legend = []
    for name, shape in sketch.behind.items():
        pen = f'stroke="{GREY}" stroke-width="2"'
        parts.append(_path(sketch, sketch.heights(shape), pen))
        legend.append((name, pen))
    wide = f'stroke-width="{7 if len(drawn) == 1 else 3}" opacity="{_opacity(len(drawn))}"'
    for name, (colour, _) in pens(sketch).items():
        parts += [_path(sketch, curves[name], f'stroke="{colour}" {wide}') for curves in drawn]
    for name, (colour, dashes) in pens(sketch).items():
        truth = sketch.targets[0][name]
        pen = f'stroke="{colour}" stroke-width="3" stroke-dasharray="{dashes}"'
        if with_truth:
            parts.append(_path(sketch, truth, 'stroke="white" stroke-width="5"'))
            parts.append(_path(sketch, truth, pen))
        start = _down(sketch, truth[0])
        parts.append(f'<circle cx="{LEFT}" cy="{start:.0f}" r="5" fill="{colour}"/>')
        legend.append((name if with_truth else f"{name} starts at {truth[0]:.4g}", pen))
    if drawn and with_truth:
        legend.append(("as drawn", f'stroke="{GREY}" stroke-width="7" opacity="0.4"'))
    ink = ' color="#1b1f24"' if on_white else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 375"{ink} fill="currentColor"'
        f' font-family="sans-serif" font-size="17">{"".join(parts)}{_legend(legend)}</svg>'
    )


def description(sketch: Sketch, drawn: Sequence[Curves] = (), with_truth: bool = False) -> str:
    """The same picture in words and numbers, for alt text."""
    sentences = [f"Axes of {sketch.ylabel} against {sketch.xlabel}."]
    shown = {name: sketch.heights(shape) for name, shape in sketch.behind.items()}
    for name, truth in sketch.targets[0].items():
        sentences.append(f"{name} starts at {truth[0]:.4g}.")
        if with_truth:
            shown[f"True {name}"] = truth
        if len(drawn) == 1:
            shown[f"{name} as drawn"] = drawn[0][name]
    if shown:
        sentences.append(f"Heights at {listed(f'{x:.4g}' for x in sketch.places[::6])}:")
    for name, heights in shown.items():
        numbers = ", ".join("none" if np.isnan(y) else f"{y:.3g}" for y in heights[::6])
        sentences.append(f"{name}: {numbers}.")
    return " ".join(sentences)


def image(sketch: Sketch, drawn: Sequence[Curves] = (), with_truth: bool = False) -> str:
    """The picture as an <img>, with its description."""
    encoded = base64.b64encode(svg(sketch, drawn, with_truth).encode("utf-8")).decode("ascii")
    alt = escape(description(sketch, drawn, with_truth))
    return f'<img alt="{alt}" width="720" src="data:image/svg+xml;base64,{encoded}">'


def _opacity(sketches: int) -> float:
    """Faint enough that the true curves stand out from a whole class's."""
    return round(0.45 / max(sketches, 1) ** 0.4, 2)


def _across(sketch: Sketch, x: float) -> float:
    return float(np.interp(x, sketch.x, (LEFT, RIGHT)))


def _down(sketch: Sketch, y: float) -> float:
    return float(np.interp(y, sketch.y, (BOTTOM, TOP)))


def _path(sketch: Sketch, heights: Heights, pen: str) -> str:
    commands = []
    move = "M"
    for x, y in zip(sketch.places, heights, strict=True):
        if not np.isnan(y):
            commands.append(f"{move}{_across(sketch, x):.1f} {_down(sketch, y):.1f}")
        move = "M" if np.isnan(y) else "L"
    return f'<path d="{"".join(commands)}" fill="none" stroke-linejoin="round" {pen}/>'


def _axes(sketch: Sketch) -> list[str]:
    grid = ""
    parts = []
    for x in _ticks(*sketch.x):
        grid += f"M{_across(sketch, x):.0f} {TOP}V{BOTTOM}"
        parts.append(_text(_across(sketch, x), BOTTOM + 22, f"{x:g}"))
    for y in _ticks(*sketch.y):
        grid += f"M{LEFT} {_down(sketch, y):.0f}H{RIGHT}"
        parts.append(_text(LEFT - 10, _down(sketch, y) + 6, f"{y:g}", "end"))
    return [
        *parts,
        f'<path d="{grid}" stroke="{GREY}" opacity="0.25"/>',
        f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="currentColor" fill="none"/>',
        _text((LEFT + RIGHT) / 2, BOTTOM + 47, sketch.xlabel),
        f'<g transform="rotate(-90)">{_text(-(TOP + BOTTOM) / 2, 18, sketch.ylabel)}</g>',
    ]


def _ticks(low: float, high: float) -> list[float]:
    from matplotlib.ticker import MaxNLocator  # slow to load, and most commands draw no sketch

    ticks = np.round(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(low, high), 12)
    return [tick for tick in ticks if low <= tick <= high]


def _legend(entries: list[tuple[str, str]]) -> str:
    legend = ""
    left = LEFT
    for label, pen in entries:
        legend += f'<path d="M{left} 16h36" {pen}/>{_text(left + 42, 22, label, "start")}'
        left += 66 + 9 * len(label)
    return legend


def _text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'
