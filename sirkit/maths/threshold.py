"""The final size and the threshold, which need no solving."""

import math
from functools import lru_cache

import sympy as sp
from scipy.optimize import brentq

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Values, amounts, named, steady
from sirkit.maths.system import TIME, System


def final_size(start: Values, rates: Values) -> float:
    """How many people catch the disease after the start, S(0) − S(∞), in the plain SIR model.

    `start` gives S and I (R may be there too), and `rates` gives beta and gamma.

    >>> round(final_size({"S": 990, "I": 10, "R": 0}, {"beta": 0.0001, "gamma": 0.1}), 3)
    125.157
    """
    start = named(start, ["S", "I"], "start", optional=["R"])
    rates = named(rates, ["beta", "gamma"], "rates")
    if not steady(rates):
        raise SirkitError("final_size needs steady rates. With a Schedule or Trigger, use solve.")
    S, I, *_ = map(float, amounts(start, "The start of").values())
    beta, gamma = map(float, amounts(rates, "The rate").values())
    if not (S and I and beta):
        return 0.0
    if not gamma:
        return S

    # With u = ln(S(0)/S(∞)), the final-size equation is (γ/β) u = I(0) + S(0)(1 − e^−u).
    # Near the threshold its sides almost cancel, so the part of 1 − e^−u beyond u is kept apart.
    def gap(log_u: float) -> float:
        u = math.exp(log_u)
        if u > 1e-3:
            return (I - S * math.expm1(-u)) / u - gamma / beta
        taylor_series = 1 / 2 - u / 6 + u**2 / 24 - u**3 / 120
        return I / u + (S - gamma / beta) - S * u * taylor_series

    # u lies between βI/γ and β(S + I)/γ. It may be tiny or huge, so we search for its logarithm.
    low = math.log(I / 2) + math.log(beta / gamma)
    high = math.log(2 * (S + I)) + math.log(beta / gamma)
    log_u = brentq(gap, max(low, -700), min(high, 700), xtol=1e-14)
    return -S * math.expm1(-math.exp(log_u))  # expm1(x) is e^x − 1, accurate for small x too


@lru_cache(maxsize=32)
def growth(model: System) -> tuple[sp.Expr, sp.Expr] | None:
    """(a, b) if I' = (aS − b)I, so that I grows just when S > b/a. Otherwise None.

    >>> from sirkit.models import sir
    >>> growth(sir)
    (beta, gamma)
    """
    S, I = sp.symbols("S I")
    if not {S, I} <= set(model.symbols):
        return None
    slope = model.closed_slopes[model.symbols.index(I)]
    per_case = sp.cancel(slope / I)
    a = sp.cancel(per_case.diff(S))
    b = -per_case.subs(S, 0)
    if a == 0 or sp.Tuple(a, b).has(TIME, *model.symbols):
        return None
    return a, b
