"""Reasons not to believe a fit, however small its standard errors."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.fitting import shapes
from sirkit.maths.fitting.problem import Problem, main_group
from sirkit.maths.inputs import Array, rates_at
from sirkit.maths.model import Model
from sirkit.maths.reproduction import infected_groups
from sirkit.maths.run import Run


def doubts(problem: Problem, run: Run, fitted: Array) -> list[str]:
    """A sentence for each sign of trouble, then those on the likely cause. Usually none.

    It raises if the fit is worse than a flat line.
    """
    faults: list[str] = []
    for group, curve in zip(problem.seen.by_group, fitted, strict=True):
        faults += _faults_in_the_counts(problem, group, curve)
    faults = list(dict.fromkeys(faults))
    causes = [*faults, _about_the_population(problem)]
    unexplained = _share_unexplained(problem, fitted)
    if unexplained > 1:
        raise SirkitError(
            f"The fit failed: a flat line is closer to the data. {' '.join(causes)}"
            ' Check too whether the counts are "current", "new" or "cumulative", and say so with'
            " counts=."
        )
    found = list(_implausible_disease(problem, run))
    if unexplained >= 0.75:
        found.append("The fitted curve is barely closer to the data than a flat line.")
    if _stays_up(problem, fitted):
        found.append("The outbreak in the data has peaked and fallen, but the fitted one has not.")
    return found + causes if found else faults


def _faults_in_the_counts(problem: Problem, group: str, curve: Array) -> Iterator[str]:
    """Signs that a group's counts are not what the fit was told, each with its remedy."""
    t, y, counts = problem.seen.t, problem.seen.by_group[group], problem.seen.counts
    known = np.isfinite(y)
    # The rises of a total do cover its gaps. They begin with NaN, as pandas' diff() gives them.
    if counts == "new" and known[0] and shapes.lacks_rows(t, y, curve):
        yield (
            "Some times are missing, and the next count is taken to cover them too, which it does"
            " not seem to. Put those times in, with NaN as their counts."
        )
    t, y, curve = t[known], y[known], curve[known]
    fit_falls = curve[-1] < 0.97 * curve.max()
    if counts != "cumulative" and fit_falls and shapes.is_running_total(t, y):
        yield 'The counts look like a running total. If so, use counts="cumulative".'
    if counts == "cumulative" and f"{group}0" in problem.estimated and y[0] > y[-1] / 3:
        yield (
            f"The total starts at {y[0]:,.0f}, and the model takes all those to be in {group} at"
            " once. If they are cases of an earlier wave, subtract them."
        )
    if group in _infected_groups(problem.model):
        waves = shapes.wave(t, y, counts), shapes.wave(t, curve, counts)
        if shapes.misses_a_wave(*waves):
            yield "The data have a wave that the fit lacks. Fit one wave at a time."
        if "N" in problem.estimated and all(map(shapes.still_rising, waves)):
            yield "The data end before the wave has clearly fallen, so N is only a guess."


def _about_the_population(problem: Problem) -> str:
    hold = advice_to_hold(problem)
    if "N" in problem.estimated:
        return f"The population is already estimated, so check that the data are one wave.{hold}"
    population = float(sum(problem.start.values()))
    wanted = '["I0", "N"]' if "I" in problem.model.groups else '["N"]'
    return (
        f"The likely cause is the population: the model takes it that all {population:,.10g} people"
        f" mix and that every case is counted. Add estimate={wanted} to find how many took"
        f" part.{hold}"
    )


def advice_to_hold(problem: Problem) -> str:
    """Advice to fix a free rate at which people stop being infectious, or "" if none is free."""
    for group in reversed(_infected_groups(problem.model)):  # I before E
        for flow, name in product(problem.model.arrows, problem.free):
            if flow.source == group and flow.rate.has(sp.Symbol(name)):
                return f' Hold a rate at a value you know, as in fixed={{"{name}": 0.2}}.'
    return ""


def _share_unexplained(problem: Problem, fitted: Array) -> float:
    """The model's sum of squares over a flat line's, or 0 if it is within 10 % of the data."""
    y = problem.y
    of_model = np.sum((y - fitted[problem.used]) ** 2)
    of_flat_line = np.sum((y - y.mean()) ** 2)
    if of_model <= 0.01 * np.sum(y**2):  # the data may really be flat
        return 0
    return float(of_model / of_flat_line) if of_flat_line else np.inf


def _implausible_disease(problem: Problem, run: Run) -> Iterator[str]:
    """An infection that is too brief for the counts to show, or one that barely spreads."""
    try:
        R0 = run.model.reproduction_number(run.start, rates_at(run.scheduled_rates, 0))
    except SirkitError:
        R0 = np.inf  # the model has none, so it is not close to 1
    if advice_to_hold(problem):  # the length of an infection was fitted, not given
        lasts = _longest_stay(run)
        gap = np.median(np.diff(problem.seen.t))
        if lasts < gap / 4 or (lasts < gap and R0 < 1.15):
            yield (
                f"This fit needs an infection that lasts {lasts:.2g} days, less than the"
                f" {gap:g}-day gap between the counts."
            )
    susceptible = run[main_group(run.start)]
    if abs(R0 - 1) <= 0.1 and susceptible[0]:
        share = 1 - susceptible.min() / susceptible[0]
        if share <= 0.1:
            yield (
                f"R₀ comes out as {R0:.2f}, about 1, with only {100 * share:.2g} % of people"
                " infected."
            )


def _stays_up(problem: Problem, fitted: Array) -> bool:
    """Whether a fitted curve stays up when the data have fallen."""
    for seen, curve, used in zip(problem.seen.table, fitted, problem.used, strict=True):
        if used.sum() < 10:
            continue
        t, counts = problem.seen.t[used], problem.seen.counts
        waves = shapes.wave(t, seen[used], counts), shapes.wave(t, curve[used], counts)
        data_end, model_end = map(shapes.last_over_highest, waves)
        if data_end < 0.5 and model_end > 0.9:
            return True
    return False


def _infected_groups(model: Model) -> list[str]:
    """Such as E and I, or none if the model is not of a disease."""
    try:
        return infected_groups(model)
    except SirkitError:
        return []


def _longest_stay(run: Run) -> float:
    """The longest mean stay in an infected group: its size over the flow out of it."""
    model, stays = run.model, []
    for group in _infected_groups(model):
        fullest = run[group].argmax()
        t = run.t[fullest]
        rates = rates_at(run.scheduled_rates, t)
        flows = model.function("flows", rates)(run.y[fullest], rates.values(), t)
        pairs = zip(model.arrows, flows, strict=True)
        leaving = sum(people for arrow, people in pairs if arrow.source == group)
        stays.append(run[group].max() / leaving if leaving > 0 else np.inf)
    return max(stays, default=np.inf)
