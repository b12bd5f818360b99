"""Find the rates that bring a model closest to data, by least squares."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from lessonkit.errors import SirkitError, listed
from sirkit.maths.fitting import diagnostics
from sirkit.maths.fitting.observations import observations
from sirkit.maths.fitting.problem import Problem, sizes_to_estimate
from sirkit.maths.fitting.search import search, values_of
from sirkit.maths.inputs import Array, Values, amounts, named
from sirkit.maths.model import Model, require_model
from sirkit.maths.run import Run
from sirkit.maths.system import REPEATED_ARROW


@dataclass(frozen=True, eq=False)
class Fit:
    """The best rates and start, their standard errors, and any reasons not to believe them.

    >>> from sirkit import Model
    >>> found = fit(Model({"I ->": "gamma*I"}), {"I": 80}, [1, 2, 3], {"I": [40, 20, 10]})
    >>> round(found.rates["gamma"], 4), round(found.sum_of_squares, 4), found.start, found.doubts
    (0.6931, 0.0, {'I': 80}, [])
    """

    rates: dict  # fitted and fixed
    errors: dict[str, float]  # of each rate that was fitted and each size that was estimated
    run: Run
    times: Array
    data: dict[str, Array]
    residuals: dict[str, Array]  # data − model, and NaN where a count is missing or not used
    counts: str
    doubts: list[str]

    @property
    def start(self) -> dict[str, float]:
        """The size of each group at t = 0, with any that were estimated."""
        return dict(self.run.start)

    @property
    def sum_of_squares(self) -> float:
        """The sum of the squared residuals, which the fit makes as small as it can."""
        return float(np.nansum(np.square(list(self.residuals.values()))))

    def __getattr__(self, name: str) -> NoReturn:
        """Called only for a name that a fit lacks, as in fit.beta."""
        raise AttributeError(
            f'A fit has no .{name}. For a rate, type it like fit.rates["beta"]. A fit also has'
            " .start, .errors, .sum_of_squares, .residuals, .doubts and .run."
        )

    def __repr__(self) -> str:
        sizes = {f"{group}0": size for group, size in self.start.items()}
        sizes["N"] = sum(self.start.values())
        lines = []
        for name, error in self.errors.items():
            if name in self.rates:
                lines.append(f"{name} = {self.rates[name]:.4g} ± {error:.2g}")
            else:
                lines.append(f"{name} = {_people(sizes[name], 4)} ± {_people(error, 2)}")
        lines.append(f"sum of squares = {self.sum_of_squares:.5g}")
        if self.doubts:
            lines.append("Do not trust this fit yet:")
            lines += [f"- {doubt}" for doubt in self.doubts]
        return "\n".join(lines)


def _people(size: float, digits: int) -> str:
    """409,100 and not 4.091e+05."""
    rounded = float(f"{size:.{digits}g}")
    return f"{rounded:,.12g}"


def fit(
    model: Model,
    start: Values,
    times: ArrayLike,
    data: Mapping[str, ArrayLike],
    guess: Values | None = None,
    fixed: Values | None = None,
    counts: Literal["current", "new", "cumulative"] = "current",
    estimate: Iterable[str] | None = None,
) -> Fit:
    """Find the rates that bring the `model` closest to the data.

    `start` gives the size of each group at t = 0.
    `times` lists the days on which the counts were made, as numbers or as dates.
    `data` gives the counts of one group or more, as in {"I": in_bed}. NaN is a gap.
    `guess` gives values to search from, though none is needed.
    `fixed` gives the rates to hold. All the others are fitted.
    `counts` says what was counted: who is in the group at each time ("current"), who joined it
    since the time before ("new"), or who has ever been in it ("cumulative").
    `estimate=["I0", "N"]` also fits the first number infectious and the population that took part.

    >>> import sirkit as sk
    >>> school = sk.data.boarding_school()
    >>> fit(sk.models.sir, {"S": 762, "I": 1, "R": 0}, school.index, {"I": school["in_bed"]})
    beta = 0.002188 ± 3.4e-05
    gamma = 0.443... ± 0.016
    sum of squares = 4121.9
    """
    require_model(model)
    model = model.read_with(fixed, guess)
    seen = observations(model, times, data, counts)
    fixed = named(fixed or {}, [], "fixed", model.allowed_rates, REPEATED_ARROW)
    free = [name for name in model.rate_names if name not in fixed]
    start, _ = model.checked(start, dict.fromkeys(free, 1) | fixed)
    estimated = sizes_to_estimate(estimate, model, start, fixed)
    problem = Problem(model, start, fixed, free, estimated, seen)
    _refuse_impossible(problem)
    guess = named(guess or {}, [], "guess", [*model.rate_names, *estimated], REPEATED_ARROW)
    guess = amounts(guess, "The guess for", positive=True)
    model.refuse_lacking_functions(given=[*fixed, *guess])

    best = search(problem, guess)
    values = values_of(problem, best.x)
    fitted = problem.predict(values)
    run = model.solve(problem.start_for(values), problem.rates_for(values), until=seen.t[-1])

    doubts = diagnostics.doubts(problem, run, fitted)
    # The typical error of one count, as a fraction of the largest count.
    noise = float(np.sqrt(np.sum(best.fun**2) / (problem.y.size - len(values))))
    sensitivity = dict(zip(values, _sensitivities(best.jac), strict=True))
    _refuse_uncertain(problem, noise, sensitivity, doubts)
    if not best.success:
        advice = " ".join(doubts) or "Give a guess=, or hold a rate with fixed=."
        raise SirkitError(f"The fit failed to settle. {advice}")

    errors = {name: noise * sensitivity[name] * values[name] for name in values}
    differences = np.where(problem.used, seen.table - fitted, np.nan)
    residuals = dict(zip(seen.by_group, differences, strict=True))
    return Fit(dict(run.rates), errors, run, seen.t, seen.by_group, residuals, seen.counts, doubts)


def _refuse_impossible(problem: Problem) -> None:
    seen, unknowns = problem.seen, problem.unknowns
    if not unknowns or problem.y.size <= len(unknowns) or seen.t[-1] == 0 or not problem.y.any():
        raise SirkitError("A fit needs a rate that is not fixed, and more data points than rates.")
    if seen.counts != "current" or "N" in problem.estimated or not problem.model.conserves:
        return
    for group, y in seen.by_group.items():
        if np.nanmax(y) > 1.5 * sum(problem.start.values()):
            raise SirkitError(f"The data for {group} exceed the whole population. Raise the start.")


def _refuse_uncertain(
    problem: Problem, noise: float, sensitivity: Values, doubts: list[str]
) -> None:
    """Raise if a rate or the population has a standard error of over half its value."""
    # Made-up data may have no noise, but no real count is better than about 1 %.
    typical_count = np.sqrt(np.mean(problem.y**2)) / problem.y.max()
    noise = max(noise, 0.01 * typical_count)
    # I0 is left out: it is often known only roughly, and the rates are none the worse for that.
    important = [name for name in problem.unknowns if name in [*problem.free, "N"]]
    uncertain = [name for name in important if noise * sensitivity[name] > 0.5]
    if not uncertain:
        return
    advice = " ".join(doubts)
    if not advice:
        hold = diagnostics.advice_to_hold(problem)
        if not hold and len(problem.free) > 1:
            hold = " Hold a rate at a value you know, with fixed=."
        advice = f"Use data that go past the peak.{hold}"
    raise SirkitError(
        f"These data cannot tell the rates apart, or cannot pin down {listed(uncertain)}:"
        f" very different values fit about as well. {advice}"
    )


def _sensitivities(jacobian: Array) -> list[float]:
    """Each unknown's standard error, as a fraction of its value, if the noise were 1.

    These are the square roots of the diagonal of (JᵀJ)⁻¹. The singular values of J give them
    even when JᵀJ has no inverse.
    """
    _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    return np.linalg.norm(directions.T / np.maximum(strengths, 1e-12), axis=1).tolist()
