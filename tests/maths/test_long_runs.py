"""Runs in which a group falls far below the smallest float, and then comes back."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import sirkit as sk
from sirkit.maths.solving import ROUGH_TOLERANCE, solve_once

MU, GAMMA = 1 / 25550, 1 / 3
births = sk.models.births_and_deaths


def close(expected, rel=1e-6):
    return approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("N, expected", [(1e6, 414_471.7), (1000, 414.566)])
@pytest.mark.parametrize("asked", [{"until": 36500}, {"times": [36500]}])
def test_a_century_of_births_and_deaths(N, expected, asked):
    rates = {"beta": 1 / N, "gamma": GAMMA, "mu": MU}
    run = births.solve({"S": N - 1, "I": 1, "R": 0}, rates, **asked)
    assert run.final["S"] == close(expected, 2e-6)
    assert run.y.sum(axis=1) == close(N, 1e-8)


def test_a_rough_run_keeps_its_later_waves():
    rates = {"beta": 1e-6, "gamma": GAMMA, "mu": MU}
    start = {"S": 999_999, "I": 1, "R": 0}
    rough = solve_once(births, start, rates, np.array([36500.0]), ROUGH_TOLERANCE).y
    assert rough[0, 0] == close(414_471.7, 1e-2)


def test_a_latent_period_where_no_slope_is_a_multiple_of_its_group():
    def slopes(t, y):
        S, log_E, log_I = y
        return [
            MU * (1 - S) - S * math.exp(min(log_I, 0)),
            S * math.exp(min(log_I - log_E, 50)) - 2 - MU,
            2 * math.exp(min(log_E - log_I, 50)) - GAMMA - MU,
        ]

    first = [1 - 2e-6, math.log(1e-6), math.log(1e-6)]
    peer = solve_ivp(slopes, (0, 25000), first, "LSODA", rtol=1e-11, atol=1e-11, max_step=20)
    assert peer.y[2].min() < -330 * math.log(10) and peer.y[0, -1] < 0.5  # lost, and back again
    model = sk.Model(
        {**sk.models.seir.flows, "-> S": "mu*N"} | {f"{g} ->": f"mu*{g}" for g in "SEIR"}
    )
    start = {"S": 1 - 2e-6, "E": 1e-6, "I": 1e-6, "R": 0}
    run = model.solve(start, {"beta": 1, "sigma": 2, "gamma": GAMMA, "mu": MU}, until=25000)
    assert run.final["S"] == close(peer.y[0, -1], 1e-5)


@pytest.mark.parametrize(
    "infections", ["k*I", "k*tanh(I)", "k*(1 - exp(-I))", "k*ln(1 + I)", "k*min(I, 1)", "k*I/(1+I)"]
)
def test_a_return_from_1e_minus_868_whatever_the_formula(infections):
    model = sk.Model({"-> I": infections, "I ->": "I"})
    run = model.solve({"I": 1e-12}, {"k": sk.Schedule({0: 0, 1970: 2})}, times=[1970, 3930])
    assert run["I"] == close([0, 1e-12 * math.exp(-10)])


def test_a_group_that_fills_late_is_followed_when_it_is_tiny_again():
    model = sk.Model({"-> I": "a + k*I", "I ->": "I"})
    rates = {"a": sk.Schedule({0: 0, 10: 1, 11: 0}), "k": sk.Schedule({0: 0, 1011: 2})}
    assert model.solve({"I": 0}, rates, times=[2011])["I"][0] == close(1 - math.exp(-1))


def test_a_short_outbreak_in_a_long_run_is_the_peak():
    model = sk.Model({"-> S": "b", "S -> I": "S*I", "I -> R": "I"})
    start, rates = {"S": 0, "I": 1e-3, "R": 0}, {"b": sk.Schedule({0: 0.001, 2100: 0})}
    day, size = model.solve(start, rates, until=1e7).peak()
    around = model.solve(start, rates, times=np.linspace(1990, 2100, 20001))
    assert size > 0.3 and size == close(around["I"].max(), 1e-5)
    assert day == approx(around.t[around["I"].argmax()], abs=0.01)


def test_an_empty_group_seeded_by_too_few_to_follow_is_refused():
    model = sk.Model({"A ->": "A", "A -> B": "travel*A", "-> B": "B"})
    with pytest.raises(sk.SirkitError, match="B is empty and gains too few"):
        model.solve({"A": 1, "B": 0}, {"travel": sk.Schedule({0: 0, 1000: 1})}, until=2000)
