"""Still plots of runs, random runs and fits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, cycle
from textwrap import wrap

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes

from lessonkit.errors import SirkitError
from sirkit.maths.chance import Runs
from sirkit.maths.fitting.fit import Fit
from sirkit.maths.model import Model
from sirkit.maths.run import Run
from sirkit.views import annotations, random_runs, scene
from sirkit.views.drawing import draw, legend, new_axes
from sirkit.views.looks import comparing_looks, looks, written
from sirkit.views.phase import Window, close_up, phase_panel
from sirkit.views.scene import Data, Mark, Names, Panel

_SHORT_PATH = 0.15  # a path that covers less than this share of the S axis is shown close up


def plot(
    run: Run | Runs | Fit | Mapping[str, Run],
    ax: Axes | None = None,
    show: Names | None = None,
    capacity: float | None = None,
    data: "Data | None" = None,
) -> Axes:
    """Plot against time, and give the matplotlib axes.

    run       a run, random runs, a fit with its data, or {label: run} to compare several runs
    ax        the matplotlib axes to draw on; by default, those of a new figure
    show      the groups to draw, such as "I" or ["S", "I"]
    capacity  the height of a hospital-capacity line
    data      (times, values), or a pandas Series, to draw as dots

    >>> from sirkit.models import sir
    >>> run = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=160)
    >>> plot(run, show="I", capacity=10).get_ylabel()
    'I (people)'
    """
    marks, groups = _marks(run, show)
    ylabel = f"{written(groups[0])} (people)" if len(groups) == 1 else "people"
    until = max(np.nanmax(np.array(mark.x, float), initial=0) for mark in marks)
    marks += scene.extras(until, capacity, data)
    if ax is None and isinstance(run, Runs) and len(groups) == 1:
        corner = random_runs.first_days(run, groups[0], ylabel)
        ax = _axes_beside(corner) if corner else None
    ax = draw(Panel(scene.DAYS, ylabel, until, 0, marks), ax or new_axes(6.4, 3.6))
    legend(ax)
    if isinstance(run, Fit) and run.doubts:
        lines = wrap(f"Doubtful fit. {run.doubts[0]}", width=int(800 / rcParams["font.size"]))
        ax.set_title("\n".join(lines), loc="left", fontsize="small")
    return ax


def _axes_beside(corner: Panel) -> Axes:
    """New axes, with a close-up drawn to their right."""
    import matplotlib.pyplot as plt

    _, (whole, close) = plt.subplots(
        1, 2, figsize=(9, 3.6), width_ratios=[2, 1], layout="constrained"
    )
    draw(corner, close).set_title("Two of the runs, close up", fontsize="medium")
    close.set_label("Beside it is a close-up of the first days of two runs.")
    close.locator_params(axis="y", integer=True)
    plt.sca(whole)  # so that plt.plot and plt.title go on with the main picture
    return whole


def _marks(run: object, show: Names | None) -> tuple[list[Mark], list[str]]:
    """What to draw, and the names of what it counts."""
    if isinstance(run, Run):
        groups = scene.chosen(run.model, show)
        return scene.curves(scene.smooth(run), groups) + scene.periods(run), groups
    if isinstance(run, Runs):
        groups = scene.chosen(run.model, show or scene.plane(run.model)[1])
        return [mark for group in groups for mark in random_runs.bundle(run, group)], groups
    if isinstance(run, Fit):
        counted = list(run.data) if run.counts == "current" else [f"{run.counts} cases"]
        return list(_fitted(run)), counted
    if isinstance(run, Mapping) and run and all(isinstance(one, Run) for one in run.values()):
        model = next(iter(run.values())).model
        groups = scene.chosen(model, show or scene.plane(model)[1])
        return list(_compared(run, model, groups)), groups
    raise SirkitError(
        f"I can plot the result of solve, euler, simulate or fit, not this {type(run).__name__}."
        ' To compare runs, give each a label: sk.plot({"before": run1, "after": run2}).'
    )


def _fitted(fit: Fit) -> Iterator[Mark]:
    """For each group that was counted: the fitted curve, and the data."""
    shapes = cycle(["o", "s", "D", "^", "v"])
    for group, counted in fit.data.items():
        name = written(group)
        curve = scene.points((fit.run.t, fit.run[group]))
        if fit.counts != "current":  # not a group's size, and known only at the times of the data
            name = f"{fit.counts} {name}"
            curve = scene.points((fit.times, counted - fit.residuals[group]))
        yield Mark(curve.x, curve.y, *looks(fit.run.model)[group], f"{name}, fitted")
        dots = scene.points((fit.times, counted))
        yield replace(dots, style=next(shapes), label=f"{name}, data")


def _compared(runs: Mapping[str, Run], model: Model, groups: list[str]) -> Iterator[Mark]:
    """The same groups in several runs. The first run looks as usual, and no two curves alike."""
    unused_looks = chain([looks(model)[group] for group in groups], comparing_looks())
    for label, run in runs.items():
        smooth = scene.smooth(run)
        for group in scene.chosen(run.model, groups):
            colour, style = next(unused_looks)
            name = str(label) if len(groups) == 1 else f"{written(group)}, {label}"
            line, *dots = scene.curves(smooth, [group])
            yield replace(line, colour=colour, style=style, label=name)
            for mark in dots:
                yield replace(mark, colour=colour)


def phase_portrait(run: Run, ax: Axes | None = None) -> Axes:
    """Plot I against S, with direction arrows, the threshold, the start and the equilibrium.

    run  the result of solve or euler
    ax   the matplotlib axes to draw on; by default, those of a new figure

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
        window = Window(left, scene.round_up(across.max()), scene.round_up(1.2 * up.max()))
    limit = None if run.stepped else annotations.limit_of(run)
    panel = phase_panel(run, plane, window, limit, annotations.threshold(run))
    ax = draw(panel, ax or new_axes(5.6, 3.8))
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return ax
