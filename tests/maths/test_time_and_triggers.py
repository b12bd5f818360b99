"""Flows that use t and functions, and Triggers, against exact solutions and another solver."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import solve_ivp

import sirkit as sk
from sirkit.maths import switches

distancing = sk.models.distancing
TOWN, RATES = {"S": 9990, "I": 10, "R": 0}, {"beta": 0.000025, "gamma": 0.1}
LOCKDOWN = sk.Trigger("I", above=100, below=20, on=0.8, off=0)
seasons = sk.Model({"I -> R": "g*(1 + a*cos(2*pi*t/365))*I"})
doses = sk.Model({"S -> R": "min(doses, S)"})


def test_seasons_carry_on_across_a_change_of_rate():
    rates = {"g": sk.Schedule({0: 0.01, 100: 0.02}), "a": 0.5}
    run = seasons.solve({"I": 1, "R": 0}, rates, times=[500])

    def integral(t):
        return t + 0.5 * 365 / (2 * math.pi) * math.sin(2 * math.pi * t / 365)

    lost = 0.01 * integral(100) + 0.02 * (integral(500) - integral(100))
    assert run["I"][0] == approx(math.exp(-lost), rel=1e-8)
    assert seasons.rate_names == ("a", "g") and seasons.uses_time and not doses.uses_time


def test_a_short_pulse_in_a_long_quiet_run_is_not_missed():
    model = sk.Model({"-> I": "max(0, 1 - abs(t - 2000))", "I -> R": "0.5*I"})
    run = model.solve({"I": 0, "R": 0}, {}, times=[2100])
    assert run.final["R"] == approx(1, rel=1e-8)
    assert run.final["I"] == approx(math.exp(-50) * 8 * (math.cosh(0.5) - 1), rel=1e-6, abs=0)


def test_nor_is_a_pulse_of_a_week_when_time_is_in_years():
    model = sk.Model({"-> I": "100*max(0, 1 - 100*abs(t - 3.3))"})
    assert model.solve({"I": 0}, {}, until=10).final["I"] == approx(1, rel=1e-8)


def test_the_peak_of_a_model_with_t():
    assert sk.Model({"-> I": "cos(t)"}).solve({"I": 2}, {}, 6).peak() == approx((math.pi / 2, 3))


def test_fixed_doses_until_nobody_is_left():
    run = doses.solve({"S": 100, "R": 0}, {"doses": 10}, times=[5, 9, 12, 500])
    assert run["S"] == approx([50, 10, 10 * math.exp(-3), 10 * math.exp(-491)], rel=1e-7, abs=0)


def test_euler_steps_use_the_time_at_their_start_and_stay_exact():
    model = sk.Model({"-> S": "min(t, 1) + abs(1 - t)*t"})
    assert list(model.euler({"S": 0}, {}, Fraction(1, 2), 4)["S"] * 8) == [0, 0, 3, 7, 14]
    with pytest.raises(sk.SirkitError, match="not fractions"):
        seasons.euler({"I": 1, "R": 0}, {"g": 1, "a": 1}, Fraction(1, 2), 4)


def test_random_runs_give_fixed_doses():
    left = doses.simulate({"S": 500, "R": 0}, {"doses": 10}, 5, runs=4000, seed=1).final["R"]
    assert (left.mean(), left.var()) == approx((50, 50), rel=0.06)  # a Poisson number


def test_a_name_that_the_rates_give_is_a_rate():
    def arrivals(formula, rates):
        return sk.Model({"-> S": formula}).solve({"S": 0}, rates, times=[1])["S"][0]

    assert sk.Model({"-> S": "pi"}).rate_names == ("pi",)
    assert arrivals("pi", {"pi": 5}) == approx(5)
    assert arrivals("pi", {}) == approx(math.pi)
    assert arrivals("2 + cos(pi)", {}) == approx(1)
    assert arrivals("cos(pi)", {"π": 0}) == approx(1)
    assert arrivals("cos(a)", {"a": 1}) == approx(math.cos(1))
    assert arrivals("cos(a)", {"a": 2, "cos": 3}) == approx(6)
    assert arrivals("pulse(1 + a)", {"a": 2, "pulse": 3}) == approx(9)
    with pytest.raises(sk.SirkitError, match="no function pulse: .*min and max"):
        arrivals("pulse(1 + a)", {"a": 2})
    with pytest.raises(sk.SirkitError, match=r"like cos\(t\)"):
        arrivals("cos t", {})


def test_the_jacobian_of_functions():
    model = sk.Model({"S -> I": "min(k, S)*abs(I - 3)*cos(pi*t)"})
    point = dict(zip(sp.symbols("k S I t"), (5, 2, 1, 1), strict=True))
    assert model.jacobian().subs(point) == sp.Matrix([[2, -2], [-2, 2]])


def test_chaos_is_refused_from_the_day_on_which_rounding_decides():
    model = sk.Model({"-> X": "Y", "-> Y": "7.5*cos(t) - 0.05*Y - (X - 20)^3 + 1", "X ->": "20"})
    start = {"X": 23, "Y": 20}
    assert model.solve(start, {}, until=20)["X"].max() < 25
    with pytest.raises(sk.SirkitError, match="depends on rounding errors"):
        model.solve(start, {}, until=400)


def switches_by_dop853(until):
    def slopes(t, y, on):
        infections = 0.000025 * (0.2 if on else 1) * y[0] * y[1]
        return [-infections, infections - 0.1 * y[1]]

    def level(t, y, on):
        return y[1] - (20 if on else 100)

    level.terminal = True
    days, y = [0], [9990, 10]
    while days[-1] < until:
        on = len(days) % 2 == 0
        level.direction = -1 if on else 1
        found = solve_ivp(
            slopes, (days[-1], until), y, "DOP853", events=level, args=(on,), rtol=1e-12, atol=1e-12
        )
        days.append(found.t[-1])
        y = found.y[:, -1]
    return days[1:-1], y


def test_a_trigger_switches_when_another_solver_says():
    run = distancing.solve(TOWN, RATES | {"r": LOCKDOWN}, until=400)
    days, last = switches_by_dop853(400)
    assert len(days) > 12 and run.switches["r"] == approx(days, rel=1e-8)
    assert run.y[-1, :2] == approx(last, rel=1e-7)
    assert run.periods["r"][0] == approx(tuple(days[:2]))
    assert run.peak() == approx((days[0], 100), rel=1e-8)
    assert distancing.solve(TOWN, run.scheduled_rates, until=400).y == approx(run.y, rel=1e-7)


@pytest.mark.parametrize("margin, periods", [(1e-8, 1), (-1e-8, 0)])
def test_a_peak_that_only_grazes_the_level(margin, periods):
    peak = 10_000 - 4000 * (1 + math.log(9990 / 4000))
    trigger = sk.Trigger("I", above=peak * (1 - margin), below=20, on=0.8, off=0)
    assert len(distancing.solve(TOWN, RATES | {"r": trigger}, 5000).periods["r"]) == periods


@pytest.mark.parametrize("I", [100, 150])
def test_a_trigger_may_be_on_from_the_start_to_the_end(I):
    run = distancing.solve(TOWN | {"I": I}, RATES | {"r": LOCKDOWN}, until=5)
    assert run.periods["r"] == [approx((0, 5), abs=1e-9)]
    assert run.scheduled_rates["r"](1e-6) == 0.8


def test_triggers_share_a_level_and_a_run_with_a_schedule():
    model = sk.Model({"-> W": "fill*k", "W ->": "drain"})
    fill, drain = sk.Trigger("W", 3, 1, on=0, off=1), sk.Trigger("W", 3, 1, on=4, off=0)
    rates = {"fill": fill, "drain": drain, "k": sk.Schedule({0: 1, 4.5: 2})}
    run = model.solve({"W": 0}, rates, until=6)  # left alone, the drain would take W below zero
    assert run.switches["fill"] == run.switches["drain"] == approx([3, 3.5, 5, 5.5])
    assert run.final["W"] == approx(2)


def test_euler_switches_at_the_first_step_past_a_level():
    tap = sk.Trigger("W", above=2, below=1, on=0, off=2)
    run = sk.Model({"-> W": "k", "W ->": "1"}).euler({"W": 0}, {"k": tap}, Fraction(1), 8)
    assert list(run["W"]) == [0, 1, 2, 3, 2, 1, 0, 1, 2] and run.periods == {"k": [(3, 6)]}


def test_each_random_run_has_its_own_trigger():
    model = sk.Model({"-> W": "fill", "W -> D": "drain*min(1, W)*k"})
    fill, drain = sk.Trigger("W", 4, 2, on=0, off=1), sk.Trigger("W", 4, 2, on=1, off=0)
    rates = {"fill": fill, "drain": drain, "k": sk.Schedule(dict.fromkeys(range(0, 60, 3), 1))}
    sizes = model.simulate({"W": 1, "D": 0}, rates, until=60, runs=4000, seed=1).final["W"]
    # The cycle 1 2 3 4 5 4 3 2 spends the same time in each of its eight places.
    assert np.bincount(sizes) / 4000 == approx(np.array([0, 1, 2, 2, 2, 1]) / 8, abs=0.025)


def test_endless_switching_is_refused(monkeypatch):
    monkeypatch.setattr(switches, "MAX_SWITCHES", 10)
    with pytest.raises(sk.SirkitError, match="further apart"):
        distancing.solve(TOWN, RATES | {"r": sk.Trigger("I", 100, 99.99, 0.8, 0)}, until=400)


BAD = {
    "must be less than": lambda: sk.Trigger("I", 100, 100, 1, 0),
    "first names its group": lambda: sk.Trigger(100, 20, 1, 0),
    "`on` is still blank": lambda: sk.Trigger("I", 100, 20, ..., 0),
    "no group 'H'": lambda: distancing.solve(TOWN, RATES | {"r": sk.Trigger("H", 2, 1, 1, 0)}, 9),
    "steady rates": lambda: sk.final_size(TOWN, RATES | {"beta": LOCKDOWN}),
    "uses t.*Schedule": lambda: seasons.simulate({"I": 1, "R": 0}, {"g": 1, "a": 1}, 9),
    "up to t = 200,000": lambda: seasons.solve({"I": 1, "R": 0}, {"g": 1, "a": 1}, 1e8),
    "change with t": seasons.equilibria,
    r"inside min\(": doses.equilibria,
}


@pytest.mark.parametrize("words", BAD)
def test_what_cannot_be_done_is_named(words):
    with pytest.raises(sk.SirkitError, match=words):
        BAD[words]()
