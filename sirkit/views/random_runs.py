"""Marks for a bundle of random runs, in which those that die out early stand apart."""

from collections.abc import Iterable

import numpy as np

from sirkit.maths.chance import Runs
from sirkit.maths.inputs import Array
from sirkit.views import scene
from sirkit.views.looks import INK, looks, written
from sirkit.views.scene import Mark, Panel

EARLY = 0.1  # a run died out early if it ended before this share of S had gone
FEW = 40  # above this many people a step cannot be seen, and drawing every event takes megabytes

Line = tuple[Array, Array]  # times and sizes


def bundle(runs: Runs, group: str) -> list[Mark]:
    """The first few runs. Those that died out early are dark, and end in a cross."""
    drawn = len(runs.events)
    sizes = runs[group][:drawn]
    if sizes.max() <= FEW:
        lines = [_steps(events, group) for events in runs.events]
    else:
        lines = [(runs.t, row) for row in sizes]
    label = f"{written(group)} in {drawn} of the random runs"
    colour = looks(runs.model)[group][0]
    marks = [Mark(*_joined(lines), colour, "-", label, 0.9, max(0.4, 1 / drawn))]
    if short := _died_out_early(runs, group):
        last_days = [times[-1] for times, _ in short]
        label = f"{len(short)} of the {drawn} died out early"
        marks.append(Mark(*_joined(short), INK, width=1.6))
        marks.append(Mark(last_days, [0] * len(short), INK, "x", label))
    return marks


def first_days(runs: Runs, group: str, ylabel: str) -> Panel | None:
    """The longest run that died out early, and the highest at its end, if they need a close-up."""
    short = _died_out_early(runs, group)
    if not short:
        return None
    times, sizes = max(short, key=np.size)
    highest = max(runs.events, key=lambda run: np.interp(times[-1], run["t"], run[group]))
    top = scene.round_up(max(2 * sizes.max(), 6))
    if top > highest[group].max() / 2:
        return None
    marks = [
        Mark(*_steps(highest, group), looks(runs.model)[group][0]),
        Mark(times, sizes, INK, width=1.6),
        Mark(times[-1:], [0], INK, "x"),
    ]
    return Panel(scene.DAYS, ylabel, scene.round_up(times[-1]), top, marks)


def _steps(events: dict[str, Array], group: str) -> Line:
    """The group stays level until the next event, and then jumps."""
    return events["t"].repeat(2)[1:], events[group].repeat(2)[:-1]


def _joined(lines: Iterable[Line]) -> Line:
    """Several lines as one, with a NaN after each to lift the pen."""
    x, y = np.hstack([np.column_stack([line, [np.nan, np.nan]]) for line in lines])
    return x, y


def _died_out_early(runs: Runs, group: str) -> list[Line]:
    """The steps of each drawn run that died out early, up to its last case."""
    healthy, ill = scene.plane(runs.model)
    if group != ill or healthy == ill or not runs.start[ill]:
        return []
    lines = []
    for events in runs.events:
        times, I = _steps(events, ill)
        _, S = _steps(events, healthy)
        end = np.flatnonzero(I)[-1] + 2
        if not I[-1] and S[:end].min() > (1 - EARLY) * S[0]:
            lines.append((times[:end], I[:end]))
    return lines
