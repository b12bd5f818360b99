"""Still plots of runs, random runs and fits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, cycle
from textwrap import wrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lessonkit.errors import SirkitError
from sirkit.maths.chance import Runs
from sirkit.maths.fitting.fit import Fit
from sirkit.maths.run import Run
from sirkit.views import annotations, random_runs, scene
from sirkit.views.drawing import draw, legend, new_axes
from sirkit.views.looks import USUAL, spare_looks, written
from sirkit.views.phase import Window, close_up, phase_panel
from sirkit.views.scene import Mark, Panel

_SHORT_PATH = 0.15  # a path that covers less than this share of the S axis is shown close up


def plot(
    run: Run | Runs | Fit | Mapping[str, Run],
    ax: Axes | None = None,
    show: str | Sequence[str] | None = None,
    capacity: float | None = None,
    data: Any = None,
) -> Axes:
    """Plot against time: a run, random runs, a fit with its data, or {label: run} to compare.

    `show` picks the groups, `capacity` draws a level line, and `data=(times, values)` adds dots.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> plot(run, show="I", capacity=10).get_ylabel()
    'I (people)'
    """
    marks, ylabel = _marks(run, show)
    until = max(np.nanmax(np.array(mark.x, float), initial=0) for mark in marks)
    extras = scene.extras(until, capacity, data)
    if ax is None:
        corner = random_runs.first_days(marks, ylabel) if isinstance(run, Runs) else None
        ax = _axes_beside(corner) if corner else new_axes(6.4, 3.6)
    draw(Panel(scene.DAYS, ylabel, until, 0, marks + extras), ax)
    legend(ax)
    ax.margins(x=0.02)
    if isinstance(run, Fit) and run.doubts:
        lines = wrap(f"Doubtful fit. {run.doubts[0]}", width=80)
        ax.set_title("\n".join(lines), loc="left", fontsize=9)
    return ax


def _axes_beside(corner: Panel) -> Axes:
    """New axes, with a close-up drawn to their right."""
    import matplotlib.pyplot as plt

    _, (whole, close) = plt.subplots(
        1, 2, figsize=(9, 3.6), width_ratios=[2, 1], layout="constrained"
    )
    draw(corner, close).set_title("The first days, close up", fontsize="medium")
    close.locator_params(axis="y", integer=True)
    plt.sca(whole)  # so that plt.plot and plt.title go on with the main picture
    return whole


def _marks(run: Any, show: Any) -> tuple[list[Mark], str]:
    """What to draw, and the label of the vertical axis."""
    if isinstance(run, Run):
        groups = scene.chosen(run.model, show)
        return scene.curves(scene.smooth(run), groups) + scene.periods(run), _people(groups)
    if isinstance(run, Runs):
        groups = scene.chosen(run.model, show or scene.plane(run.model)[1])
        marks = [mark for group in groups for mark in random_runs.bundle(run, group)]
        return marks, _people(groups)
    if isinstance(run, Fit):
        counted = list(run.data) if run.counts == "current" else [f"{run.counts} cases"]
        return list(_fitted(run)), _people(counted)
    if isinstance(run, Mapping) and run and all(isinstance(one, Run) for one in run.values()):
        model = next(iter(run.values())).model
        groups = scene.chosen(model, show or scene.plane(model)[1])
        return list(_compared(run, groups)), _people(groups)
    raise SirkitError(f"I can plot the result of solve, euler, simulate or fit, not {run!r:.40}.")


def _fitted(fit: Fit) -> Iterator[Mark]:
    """For each group that was counted: the fitted curve, and the data."""
    shapes = cycle(["o", "s", "D", "^", "v"])
    for group, counted in fit.data.items():
        if fit.counts == "current":
            times, fitted = fit.run.t, fit.run[group]
        else:  # these are not the size of a group, and are known only at the times of the data
            predicted = scene.points((fit.times, counted - fit.residuals[group]))
            times, fitted = predicted.x, predicted.y
        name = written(group) if fit.counts == "current" else f"{fit.counts} {written(group)}"
        yield Mark(times, fitted, *scene.look(fit.run.model, group), f"{name}, fitted")
        dots = scene.points((fit.times, counted))
        yield replace(dots, style=next(shapes), label=f"{name}, data")


def _compared(runs: Mapping[str, Run], groups: list[str]) -> Iterator[Mark]:
    """The same groups in several runs, each curve with a look of its own."""
    unused_looks = chain([USUAL["I"], USUAL["S"], USUAL["R"]], spare_looks())
    for label, run in runs.items():
        smooth = scene.smooth(run)
        for group in scene.chosen(run.model, groups):
            colour, style = next(unused_looks)
            name = str(label) if len(groups) == 1 else f"{written(group)}, {label}"
            line, *dots = scene.curves(smooth, [group])
            yield replace(line, colour=colour, style=style, label=name)
            for mark in dots:
                yield replace(mark, colour=colour)


def _people(groups: list[str]) -> str:
    return f"{written(groups[0])} (people)" if len(groups) == 1 else "people"


def phase_portrait(run: Run, ax: Axes | None = None) -> Axes:
    """Plot I against S, with direction arrows, the threshold, the start and the equilibrium.

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> phase_portrait(run).get_xlabel()
    'S (people)'
    """
    if not isinstance(run, Run) or len(run.model.groups) < 2:
        raise SirkitError("A phase portrait needs one run, of a model with two groups or more.")
    run = scene.smooth(run)
    plane = scene.plane(run.model)
    across, up = (run[group].astype(float) for group in plane)
    if np.ptp(across) < _SHORT_PATH * across.max():
        window = close_up([run], plane)
    else:
        left = 1.1 * min(across.min(), 0)  # Euler steps can go below zero
        window = Window(left, scene.nice(across.max()), scene.nice(1.2 * up.max()))
    limit = None if run.stepped else annotations.limit_of(run)
    panel = phase_panel(run, plane, window, limit, annotations.threshold(run))
    ax = draw(panel, ax or new_axes(5.6, 3.8))
    legend(ax, above=True)
    return ax
