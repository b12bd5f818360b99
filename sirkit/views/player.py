"""Explorers for a page with no kernel: every frame is drawn beforehand, and a script swaps them."""

import base64
import gzip
import json
from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import product

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.course import COURSE
from sirkit.views import svg
from sirkit.views.scene import Frame
from sirkit.views.sliders import MOST_FRAMES, Slider, stops, tidy

MIME = "application/vnd.sirkit.frames+json"
Setting = Mapping[str, float]  # a value for each slider


def assets() -> str:
    """The <style> and <script> that a page includes once, anywhere, for all its players."""
    return COURSE.explorer_assets()


def button(label: str, action: str, detail: object = "") -> str:
    """A button that calls one of the `actions` in player.js."""
    data = f'data-action="{action}" data-detail="{escape(json.dumps(detail))}"'
    pressed = ' aria-pressed="true"' if action == "flip" else ""
    return f'<button type="button" {data}{pressed}>{escape(label)}</button>'


def player(
    sliders: Mapping[str, Slider],
    frame_at: Callable[[Setting], Frame],
    buttons: Sequence[str],
    cases: Mapping[str, Setting] | None = None,
    most_frames: int = MOST_FRAMES,
) -> str:
    """HTML with sliders, a button for each named case, and a frame for every setting.

    `frame_at` draws a setting, and `buttons` are further ones, made by `button`.
    """
    values = dict(zip(sliders, stops(list(sliders.values()), most_frames), strict=True))
    start = {name: slider.first for name, slider in sliders.items()}

    def places(setting: Setting) -> list[int]:
        """At which of its stops each slider stands."""
        return [values[name].index(tidy(value)) for name, value in {**start, **setting}.items()]

    opening = svg.layers(*frame_at(start))
    frames = []
    for mix in product(*values.values()):
        try:
            frames.append(svg.layers(*frame_at(dict(zip(sliders, mix, strict=True)))))
        except SirkitError as error:
            frames.append(svg.failure(opening, str(error)))
    rows = map(_slider, sliders.values(), values.values(), places(start))
    case_buttons = [button(label, "go", places(case)) for label, case in (cases or {}).items()]
    return (
        f'<div class="sirkit-player" data-frames="{_packed(frames)}">'
        f'<div class="sirkit-controls">{"".join([*rows, *case_buttons, *buttons])}</div>'
        f'<div class="sirkit-layer">{opening.legend}</div>'
        '<div class="sirkit-stack">'
        f'<div class="sirkit-layer">{opening.axes}</div>'
        f'<div class="sirkit-layer" aria-live="polite">{opening.curves}</div></div>'
        '<details class="sirkit-table"><summary>Table</summary>'
        f'<div class="sirkit-layer" tabindex="0">{opening.table}</div></details></div>'
    )


def _packed(frames: Sequence[svg.Layers]) -> str:
    """Each different layer once, and each frame as the numbers of its layers: gzipped JSON."""
    numbers: dict[str, int] = {}
    numbered = [[numbers.setdefault(layer, len(numbers)) for layer in frame] for frame in frames]
    text = json.dumps({"layers": list(numbers), "frames": numbered}, ensure_ascii=False)
    zipped = gzip.compress(text.encode("utf-8"), compresslevel=6, mtime=0)
    return base64.b64encode(zipped).decode("ascii")


def _slider(slider: Slider, values: Sequence[float], place: int) -> str:
    """The input counts the stops, so it cannot stand at a value that has no frame."""
    texts = [np.format_float_positional(value, trim="-") for value in values]
    stuck = " disabled" if len(values) == 1 else ""
    return (
        f"<label><span>{escape(slider.label)}</span>"
        f'<input type="range" min="0" max="{len(values) - 1}" value="{place}" autocomplete="off"'
        f' name="{escape(slider.symbol)}"'
        f' aria-valuetext="{texts[place]}" data-stops="{" ".join(texts)}"{stuck}>'
        f'<output aria-hidden="true" style="width:{max(map(len, texts))}ch">{texts[place]}</output>'
        "</label>"
    )
