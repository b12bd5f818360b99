"""Euler's method: new value = old value + slope × dt."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import (
    Array,
    Schedule,
    Trigger,
    Values,
    amount,
    count,
    rates_at,
    triggers_in,
)
from sirkit.maths.system import System, column_of

MAX_STEPS, MAX_DIGITS = 1_000_000, 50_000


def euler(
    model: System, start: Values, rates: Values, dt: float | Fraction, steps: int
) -> tuple[Array, Array, dict[str, list]]:
    """The times, the rows, and the days on which each Trigger switched.

    If the input has a Fraction and no float, all are exact. A step sees only the values at its
    start, so that is when a Trigger can switch.
    """
    dt = amount(dt, "The step dt", positive=True)
    steps = count(steps, "`steps`", MAX_STEPS)
    exact = _all_fractions([dt, *start.values(), *rates.values()])
    number = Fraction if exact else float
    names = [*rates, "t"]
    slopes = _exact_slopes(model, names) if exact else model.function("slopes", names)
    triggers = triggers_in(rates)
    switches: dict[str, list] = {name: [] for name in triggers}

    times: list = [number(step * dt) for step in range(steps + 1)]
    rows: list[list] = [[number(size) for size in start.values()]]
    for step, t in enumerate(times[:-1]):
        old = rows[-1]
        # The nudge keeps 3 × 0.3 = 0.8999... from missing a change on day 0.9.
        now = rates_at(rates, t if exact else t + 1e-9 * dt)
        for name, trigger in triggers.items():
            was_on = len(switches[name]) % 2 == 1
            is_on = trigger.is_on(old[column_of(model, trigger.group)], was_on)
            if is_on != was_on:
                switches[name].append(t)
            now[name] = trigger.value(is_on)
        try:
            changes = slopes(*old, *now.values(), t)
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
    kind = object if exact else float
    return np.array(times, kind), np.array(rows, kind), switches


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


def _exact_slopes(model: System, names: list[str]) -> Callable:
    """Like `model.function`, but from Fractions to Fractions."""
    symbols = [*model.symbols, *map(sp.Symbol, names)]
    formulas = model.formulas("slopes", names)
    for formula in formulas:
        has_root = any(not power.exp.is_Integer for power in formula.atoms(sp.Pow))
        if has_root or formula.has(sp.exp, sp.log, sp.sin, sp.cos, sp.tanh, sp.pi, sp.E):
            raise SirkitError(
                "Roots and logarithms are not fractions, nor are sines, exponentials and pi."
                " Use decimals for this model."
            )

    def slopes(*values: Fraction) -> list[Fraction]:
        point = {symbol: sp.Rational(value) for symbol, value in zip(symbols, values, strict=True)}
        return [Fraction(formula.xreplace(point)) for formula in formulas]

    return slopes
