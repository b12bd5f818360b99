"""Euler's method: new value = old value + slope × dt."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import (
    Schedule,
    Trigger,
    Values,
    amount,
    count,
    rates_at,
)
from sirkit.maths.run import AnyModel, Run
from sirkit.maths.switches import Switches
from sirkit.maths.system import TIME, System

MAX_STEPS, MAX_DIGITS = 1_000_000, 50_000


def euler(
    model: AnyModel, start: Values, rates: Values, dt: float | Fraction, steps: int
) -> Run[AnyModel]:
    """Take `steps` steps of `dt` days each.

    If the input has a Fraction and no float, all are exact. A step sees only the values at its
    start, so that is when a Trigger can switch.
    """
    start, rates = model.checked(start, rates)
    dt = amount(dt, "The step dt", positive=True)
    steps = count(steps, "`steps`", MAX_STEPS)
    exact = _all_fractions([dt, *start.values(), *rates.values()])
    number = Fraction if exact else float
    slopes = _exact_slopes(model, rates) if exact else model.function("slopes", rates)
    switches = Switches(model, rates)

    times: list = [number(step * dt) for step in range(steps + 1)]
    rows: list = [list(map(number, start.values()))]
    for step, t in enumerate(times[:-1]):
        old = rows[-1]
        switches.update(old, t)
        # The nudge keeps 3 × 0.3 = 0.8999... from missing a change on day 0.9.
        now = switches.apply(rates_at(rates, t if exact else t + 1e-9 * dt))
        try:
            changes = slopes(old, now.values(), t)
            new = [size + slope * dt for size, slope in zip(old, changes, strict=True)]
            finite = all(map(math.isfinite, new))
        except (ArithmeticError, ValueError, TypeError):
            finite = False
        if not finite:
            raise SirkitError(
                f"The numbers blow up, or have no value, at step {step + 1}."
                " Use a smaller dt or fewer steps, and check the flows."
            )
        if exact and math.log10(max(size.denominator for size in new)) > MAX_DIGITS:
            raise SirkitError(
                f"At step {step + 1} the exact fractions pass {MAX_DIGITS:,} digits."
                " Use fewer steps, or decimals such as 0.01 in place of Fractions."
            )
        rows.append(new)
    return Run(
        model, start, rates, np.array(times), np.array(rows), stepped=True, switches=switches.days
    )


def _all_fractions(given: list) -> bool:
    """Whether there is a Fraction among the values, and no float."""
    numbers: list = []
    for value in given:
        if isinstance(value, Schedule):
            numbers += value.changes.values()
        elif isinstance(value, Trigger):
            numbers += [value.on, value.off]
        else:
            numbers.append(value)
    kinds = set(map(type, numbers))
    return Fraction in kinds and float not in kinds


def _exact_slopes(model: System, rates: Values) -> Callable:
    """Like `model.function`, but from Fractions to Fractions."""
    symbols = [*model.symbols, *map(sp.Symbol, rates), TIME]
    formulas = model.slopes_from(model.formulas(rates))
    for formula in formulas:
        has_root = any(not power.exp.is_Integer for power in formula.atoms(sp.Pow))
        if has_root or formula.has(sp.exp, sp.log, sp.sin, sp.cos, sp.tanh, sp.pi, sp.E):
            raise SirkitError(
                "Roots and logarithms are not fractions, nor are sines, exponentials and pi."
                " Use decimals for this model."
            )

    def slopes(state: list, values: list, t: Fraction) -> list[Fraction]:
        point = dict(zip(symbols, map(sp.Rational, [*state, *values, t]), strict=True))
        return [Fraction(formula.xreplace(point)) for formula in formulas]

    return slopes
