"""The search for the least sum of squares. It works in logarithms, so no unknown turns negative."""

import itertools
from collections.abc import Callable

import numpy as np
import sympy as sp
from scipy.optimize import OptimizeResult, least_squares

from lessonkit.errors import SirkitError
from sirkit.maths.fitting.problem import Problem, main_group
from sirkit.maths.inputs import Array, Values
from sirkit.maths.model import Model
from sirkit.maths.system import TIME, N

REACH = 12  # how far one descent may move a logarithm: a factor of about 160,000
TRIAL_R0 = (0.6, 1.02, 1.1, 1.3, 2, 3.5, 7, 14)


def search(problem: Problem, guess: Values) -> OptimizeResult:
    """The best of a few descents, refined. Its misfits are fractions of the largest count."""
    y = problem.y
    largest = y.max()

    def curve(logs: Array, rough: bool = False) -> Array:
        try:
            return problem.predict(values_of(problem, logs), rough)[problem.used]
        except SirkitError:  # these values cannot be solved, so call them a very bad fit
            return np.full(y.shape, 1000 * largest)

    def misfit(logs: Array) -> Array:
        return (curve(logs) - y) / largest

    def misfit_by_ratio(logs: Array, rough: bool = False) -> Array:
        """This points the right way even when the model's peak is far from the data's."""
        small = largest / 1000  # arcsinh is like a logarithm that does not mind zeros
        return np.arcsinh(curve(logs, rough) / small) - np.arcsinh(y / small)

    def rough_score(logs: Array) -> float:
        """Most trials are wild, and slow to solve exactly. To rank them, roughly will do."""
        return float(np.sum(misfit_by_ratio(logs, rough=True) ** 2))

    trials = []  # the logarithms of plausible values for all the unknowns
    for sizes in _trial_sizes(problem):
        population = float(sum(problem.start_for(sizes).values()))
        trials += [np.log([*rates, *sizes.values()]) for rates in _trial_rates(problem, population)]
    trials.sort(key=rough_score)
    roughly = _best_descent(misfit_by_ratio, trials[:3])
    beginnings = [roughly, trials[0]]
    if guess:
        guessed = values_of(problem, roughly) | dict(guess)
        beginnings.append(np.log([float(guessed[name]) for name in problem.unknowns]))
    return _descend(misfit, _best_descent(misfit, beginnings), "3-point", least_gain=1e-11)


def values_of(problem: Problem, logs: Array) -> dict[str, float]:
    """Each unknown by name, from the logarithms."""
    values = np.exp(logs.clip(-200, 200))
    return dict(zip(problem.unknowns, values.tolist(), strict=True))


def _best_descent(misfit: Callable[[Array], Array], beginnings: list[Array]) -> Array:
    """The lowest point that a quick descent from any of the beginnings reaches."""
    ends = [_descend(misfit, logs, "2-point", least_gain=1e-5) for logs in beginnings]
    return min(ends, key=lambda end: end.cost).x


def _descend(
    misfit: Callable[[Array], Array], logs: Array, slopes: str, least_gain: float
) -> OptimizeResult:
    """Go downhill until a step gains less than this share of the sum of squares."""
    bounds = (logs - REACH, logs + REACH)
    return least_squares(misfit, logs, slopes, bounds, gtol=1e-13, ftol=least_gain, max_nfev=80)


def _trial_sizes(problem: Problem) -> list[dict[str, float]]:
    """Values for the estimated sizes, judged from the counts."""
    first_count = problem.y[problem.y > 0][0]
    table = problem.seen.table
    # The fewest people who could have given these counts.
    people = np.nanmax(np.nansum(table, axis=1) if problem.seen.counts == "new" else table)
    outside_main = sum(problem.start.values()) - problem.start[main_group(problem.start)]
    sizes = dict.fromkeys(problem.estimated, min(first_count, people / 10))
    if "N" not in sizes:
        return [sizes]
    return [sizes | {"N": outside_main + times * people} for times in (1.5, 6)]


def _trial_rates(problem: Problem, population: float) -> list[tuple[float, ...]]:
    """Values for the free rates: slow to fast diseases, from fizzling to explosive."""
    roles = [_role(problem.model, name, population) for name in problem.free]
    speeds = np.geomspace(0.5, 3000, 13) / problem.seen.t[-1]
    trials = set()
    for speed, R0, slowing in itertools.product(speeds, TRIAL_R0, (1, 0.05)):
        trial = []
        for position, (pace, needs_meeting) in enumerate(roles):
            # After infection and recovery come slower things, such as births.
            factor = slowing if position > 1 else 1
            if needs_meeting:
                factor = R0
            trial.append(speed * factor / pace if pace else 0.3)  # with no pace it is a fraction
        trials.add(tuple(trial))
    return sorted(trials)


def _role(model: Model, name: str, population: float) -> tuple[float, bool]:
    """What a rate does in the first flow that has it: its pace, and whether it needs a meeting.

    The pace is the share of people moved in a day if the rate is 1, or 0 if it is not a factor.
    A flow needs a meeting if it depends on two groups, as infection does.
    """
    rate = sp.Symbol(name)
    flow = next(flow.rate for flow in model.arrows if flow.rate.has(rate))
    needs_meeting = len(flow.free_symbols & set(model.symbols)) > 1

    crowd = dict.fromkeys([*model.symbols, N], population)
    flow = flow.subs(crowd).subs(TIME, 0)
    other_rates = flow.free_symbols - {rate}
    flow = flow.subs(dict.fromkeys(other_rates, 0.5))  # not 1, at which 1 − r would vanish
    if not flow.subs(rate, 0).is_zero:  # like r in 1 − r
        return 0, needs_meeting
    people_a_day = abs(complex(flow.subs(rate, 1))) * 2 ** len(other_rates)  # undo the halves
    return people_a_day / population, needs_meeting
