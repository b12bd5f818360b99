"""Reasons not to believe a fit, however small its standard errors."""

from collections.abc import Iterator

import numpy as np

from lessonkit.errors import SirkitError
from sirkit.maths.fitting import shapes
from sirkit.maths.fitting.problem import Problem, main_group
from sirkit.maths.inputs import Array, rates_at
from sirkit.maths.model import Model
from sirkit.maths.reproduction import infected_groups
from sirkit.maths.run import Run


def doubts(problem: Problem, run: Run, fitted: Array) -> list[str]:
    """A sentence for each sign of trouble, then one on the likely cause. Usually none."""
    R0 = _reproduction_number(run)
    signs = [
        _too_brief(problem, run, R0),
        _on_the_threshold(run, R0),
        _nearly_flat(problem, fitted),
        _misses_the_fall(problem, fitted),
    ]
    found = [sign for sign in signs if sign]
    if found:
        return found + causes(problem, fitted)
    return _faults_in_the_data(problem, fitted)


def causes(problem: Problem, fitted: Array) -> list[str]:
    """What to change when a fit has gone wrong."""
    return [*_faults_in_the_data(problem, fitted), _about_the_population(problem)]


def _faults_in_the_data(problem: Problem, fitted: Array) -> list[str]:
    """Signs that the counts are not what the fit was told, each with its remedy."""
    found: list[str] = []
    for group, curve in zip(problem.seen.by_group, fitted, strict=True):
        found += _wrong_kind_of_count(problem, group, curve)
        if group in _infected_groups(problem.model):
            found += _not_one_whole_wave(problem, group, curve)
    return list(dict.fromkeys(found))


def _wrong_kind_of_count(problem: Problem, group: str, curve: Array) -> Iterator[str]:
    t, y, counts = problem.seen.t, problem.seen.by_group[group], problem.seen.counts
    # The rises of a total do cover its gaps. They begin with NaN, as pandas' diff() gives them.
    if counts == "new" and not np.isnan(y[0]) and shapes.lacks_rows(t, y, curve):
        yield (
            "Some times are missing, and the next count is taken to cover them too, which it does"
            " not seem to. Put those times in, with NaN as their counts."
        )
    known = np.isfinite(y)
    t, y, curve = t[known], y[known], curve[known]
    fit_falls = curve[-1] < 0.97 * curve.max()
    if counts != "cumulative" and fit_falls and shapes.is_running_total(t, y):
        yield 'The counts look like a running total. If so, use counts="cumulative".'
    if counts == "cumulative" and f"{group}0" in problem.estimated and y[0] > y[-1] / 3:
        yield (
            f"The total starts at {y[0]:,.0f}, and the model takes all those to be in {group} at"
            " once. If they are cases of an earlier wave, subtract them."
        )


def _not_one_whole_wave(problem: Problem, group: str, curve: Array) -> Iterator[str]:
    t, y, counts = problem.seen.t, problem.seen.by_group[group], problem.seen.counts
    known = np.isfinite(y)
    seen_wave = shapes.wave(t[known], y[known], counts)
    fitted_wave = shapes.wave(t[known], curve[known], counts)
    if shapes.misses_a_wave(seen_wave, fitted_wave):
        yield "The data have a wave that the fit lacks. Fit one wave at a time."
    if (
        "N" in problem.estimated
        and shapes.still_rising(seen_wave)
        and shapes.still_rising(fitted_wave)
    ):
        yield "The data end before the wave has clearly fallen, so N is only a guess."


def _about_the_population(problem: Problem) -> str:
    rate = rate_to_hold(problem)
    hold = ""
    if rate:
        hold = f' Hold a rate at a value you know, as in fixed={{"{rate}": 0.2}}.'
    if "N" in problem.estimated:
        return f"The population is already estimated, so check that the data are one wave.{hold}"
    population = float(sum(problem.start.values()))
    shown = f"{population:,.0f}" if population >= 10 else f"{population:g}"
    wanted = '["I0", "N"]' if "I" in problem.model.groups else '["N"]'
    return (
        f"The likely cause is the population: the model takes it that all {shown} people mix and"
        f" that every case is counted. Add estimate={wanted} to find how many took part.{hold}"
    )


def rate_to_hold(problem: Problem) -> str | None:
    """A free rate at which people stop being infectious, since that is often known."""
    for group in reversed(_infected_groups(problem.model)):  # I before E
        for flow in problem.model.arrows:
            if flow.source != group:
                continue
            names = {symbol.name for symbol in flow.rate.free_symbols}
            for name in problem.free:
                if name in names:
                    return name
    return None


def share_unexplained(problem: Problem, fitted: Array) -> float:
    """The model's sum of squares over a flat line's, or 0 if it is within 10 % of the data."""
    y = problem.y
    of_model = np.sum((y - fitted[problem.used]) ** 2)
    of_flat_line = np.sum((y - y.mean()) ** 2)
    if of_model <= 0.01 * np.sum(y**2):  # the data may really be flat
        return 0
    return float(of_model / of_flat_line) if of_flat_line else np.inf


def _too_brief(problem: Problem, run: Run, R0: float | None) -> str | None:
    if rate_to_hold(problem) is None:  # the length of an infection was given, not fitted
        return None
    lasts = _longest_stay(run)
    gap = float(np.median(np.diff(problem.seen.t)))
    barely_spreads = R0 is not None and R0 < 1.15
    if lasts < gap / 4 or (lasts < gap and barely_spreads):
        days = "day" if gap == 1 else "days"
        return (
            f"This fit needs an infection that lasts {lasts:.2g} days, though the counts are"
            f" {gap:g} {days} apart."
        )
    return None


def _on_the_threshold(run: Run, R0: float | None) -> str | None:
    susceptible = run[main_group(run.start)]
    if R0 is None or abs(R0 - 1) > 0.1 or not susceptible[0]:
        return None
    share = 1 - susceptible.min() / susceptible[0]
    if share > 0.1:
        return None
    return f"R₀ comes out as {R0:.2f}, about 1, with only {100 * share:.2g} % of people infected."


def _nearly_flat(problem: Problem, fitted: Array) -> str | None:
    if share_unexplained(problem, fitted) < 0.75:
        return None
    return "The fitted curve is barely closer to the data than a flat line."


def _misses_the_fall(problem: Problem, fitted: Array) -> str | None:
    for seen, curve, used in zip(problem.seen.table, fitted, problem.used, strict=True):
        if used.sum() < 10:
            continue
        t, counts = problem.seen.t[used], problem.seen.counts
        data_end = shapes.last_over_highest(shapes.wave(t, seen[used], counts))
        model_end = shapes.last_over_highest(shapes.wave(t, curve[used], counts))
        if data_end < 0.5 and model_end > 0.9:
            return "The outbreak in the data has peaked and fallen, but the fitted one has not."
    return None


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
        rates = {**rates_at(run.scheduled_rates, t), "t": t}
        flows = model.function("flows", rates)(*run.y[fullest], *rates.values())
        pairs = zip(model.arrows, flows, strict=True)
        leaving = sum(people for arrow, people in pairs if arrow.source == group)
        stays.append(run[group][fullest] / leaving if leaving > 0 else np.inf)
    return max(stays, default=np.inf)


def _reproduction_number(run: Run) -> float | None:
    """At the start of the run, or None if the model has none."""
    try:
        return run.model.reproduction_number(run.start, rates_at(run.scheduled_rates, 0))
    except SirkitError:
        return None
