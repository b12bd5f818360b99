"""Fitting a wave from a large place: the population, the doubts, dates, and changing rates."""

from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint
from scipy.optimize import curve_fit

import sirkit as sk
from sirkit.maths.fitting.observations import in_days

sir = sk.models.sir
COUNTRY = {"S": 9_000_000, "I": 1, "R": 0}
HELD = {"gamma": 0.2}
DAYS = np.arange(1.0, 91)


def new_cases(times, beta, I0, N, gamma=0.2):
    """Found without sirkit."""

    def slopes(y, t):
        return [-beta * y[0] * y[1], (beta * y[0] - gamma) * y[1]]

    S = odeint(slopes, [N - I0, I0], [0, *times], rtol=1e-11, atol=1e-11)[:, 0]
    return -np.diff(S)


# 20,000 people take part, and R₀ is 1.8.
WAVE = np.random.default_rng(1).poisson(new_cases(DAYS, 1.8e-5, 12, 20_000))


@pytest.fixture(scope="module")
def estimated():
    return sk.fit(sir, COUNTRY, DAYS, {"I": WAVE}, counts="new", fixed=HELD, estimate=["I0", "N"])


def test_the_population_and_first_cases_agree_with_curve_fit(estimated):
    values, covariance = curve_fit(new_cases, DAYS, WAVE, [1.8e-5, 12, 20_000], epsfcn=1e-10)
    found = [estimated.rates["beta"], estimated.start["I"], sum(estimated.start.values())]
    assert found == pytest.approx(values, rel=1e-4)
    assert found == pytest.approx([1.8e-5, 12, 20_000], rel=0.15)
    assert list(estimated.errors) == ["beta", "I0", "N"]
    errors = np.sqrt(covariance.diagonal())
    assert list(estimated.errors.values()) == pytest.approx(errors, rel=1e-2)
    assert estimated.doubts == []
    assert f"N = {round(found[2], -1):,.0f} ± " in repr(estimated)


def test_the_fitted_start_and_rates_give_the_fitted_curve(estimated):
    S = sir.solve(estimated.start, estimated.rates, times=[0, *DAYS])["S"]
    assert estimated.residuals["I"] == pytest.approx(WAVE + np.diff(S), abs=1e-4)


def test_estimating_the_first_cases_keeps_the_population_and_skips_day_0():
    cases = [500, *new_cases(DAYS, 1.8e-5, 12, 20_000)]
    start = {"S": 19_999, "I": 1, "R": 0}
    fit = sk.fit(sir, start, [0, *DAYS], {"I": cases}, counts="new", fixed=HELD, estimate="I0")
    assert fit.start == pytest.approx({"S": 19_988, "I": 12, "R": 0}, rel=1e-5)
    assert np.isnan(fit.residuals["I"][0])


def test_estimating_the_population_of_a_model_that_uses_it():
    model = sk.Model({"S -> I": "b*S*I/N", "I -> R": "gamma*I"})
    ever = 12 + new_cases(DAYS, 1.8e-5, 12, 20_000).cumsum()
    start = {"S": 10, "I": 12, "R": 30_000}
    fit = sk.fit(model, start, DAYS, {"I": ever}, fixed=HELD, counts="cumulative", estimate=["N"])
    assert fit.start == pytest.approx({"S": 19_988, "I": 12, "R": 30_000}, rel=1e-5)
    assert fit.rates["b"] == pytest.approx(1.8e-5 * 50_000, rel=1e-5)


def test_a_whole_country_is_doubted():
    fit = sk.fit(sir, COUNTRY, DAYS, {"I": WAVE}, counts="new")
    shown = repr(fit)
    assert all(doubt in shown for doubt in fit.doubts)
    assert "an infection that lasts 0.0" in shown and "about 1, with only" in shown
    assert "population" in fit.doubts[-1] and 'estimate=["I0", "N"]' in fit.doubts[-1]


def test_the_flat_line_error_names_the_population():
    with pytest.raises(sk.SirkitError, match="flat line.*population.*9,000,001.*estimate="):
        sk.fit(sir, COUNTRY, DAYS, {"I": WAVE}, counts="new", fixed=HELD)


def test_a_curve_that_never_turns_is_doubted():
    start = COUNTRY | {"I": 100}
    fit = sk.fit(sir, start, DAYS, {"I": 100 + WAVE.cumsum()}, counts="cumulative", fixed=HELD)
    assert any("the fitted one has not" in doubt for doubt in fit.doubts)


def test_a_curve_that_is_barely_better_than_a_flat_line_is_doubted():
    times = np.arange(1, 41)
    y = 100 * np.exp(-0.01 * times) + 25 * (-1) ** times
    fit = sk.fit(sk.Model({"I ->": "gamma*I"}), {"I": 100}, times, {"I": y})
    assert "flat line" in fit.doubts[0]


@pytest.mark.parametrize(("R0", "lasts", "gap"), [(1.3, 2.5, 7), (2.5, 5, 1), (12, 8, 3)])
def test_a_true_model_with_noise_raises_no_doubt(R0, lasts, gap):
    times = gap * np.arange(1, 31)
    expected = new_cases(times, R0 / lasts / 5000, 10, 5000, 1 / lasts)
    cases = np.random.default_rng(2).poisson(expected)
    fit = sk.fit(sir, {"S": 4990, "I": 10, "R": 0}, times, {"I": cases}, counts="new")
    assert fit.doubts == []
    assert fit.rates["beta"] == pytest.approx(R0 / lasts / 5000, rel=0.15)


DATES = pd.DatetimeIndex(["2020-02-27", "2020-02-28", "2020-03-02"])


@pytest.mark.parametrize(
    "times",
    [
        DATES,
        DATES.tz_localize("Europe/Rome"),
        DATES.to_period("D"),
        pd.Series(DATES),
        list(DATES),
        DATES.date,
        DATES.to_numpy().astype("datetime64[D]"),
        DATES - DATES[0],
        pd.Series(DATES) - DATES[0],
        [datetime.fromisoformat(f"2020-03-{x}") for x in ("27T00+01", "28T00+01", "31T01+02")],
        [timedelta(days=n) for n in (0, 1, 4)],
    ],
)
def test_dates_and_their_differences_are_days(times):
    assert list(in_days(times)) == [0, 1, 4]


@pytest.mark.parametrize("times", [DATES[:0], [date(2020, 1, 1), datetime(2020, 1, 2, 12)]])
def test_no_dates_or_mixed_dates_are_refused(times):
    with pytest.raises(sk.SirkitError, match="`times`"):
        sk.fit(sir, COUNTRY, times, {"I": [1, 2]})


def test_fitting_with_dates():
    dates = [date(2020, 2, 28), date(2020, 2, 29), date(2020, 3, 1)]
    fit = sk.fit(sk.Model({"I ->": "gamma*I"}), {"I": 80}, dates, {"I": [80, 40, 20]})
    assert fit.rates["gamma"] == pytest.approx(np.log(2))


@pytest.mark.parametrize(
    ("flows", "fixed"),
    [
        ({"S -> I": "beta*(1 + a*cos(2*pi*t/30))*S*I"}, {"a": 0.5}),
        ({"S -> I": "beta*S*I", "S -> R": "min(doses, S/2)"}, {"doses": 5}),
        ({"S -> I": "beta*(1 - r)*S*I"}, {"r": sk.Trigger("I", 100, 50, on=0.3, off=0)}),
    ],
    ids=["seasons", "doses", "trigger"],
)
def test_rates_that_change(flows, fixed):
    model = sk.Model(flows | {"I -> R": "gamma*I"})
    start, times = {"S": 995, "I": 5, "R": 0}, np.arange(0, 40, 2)
    recovered_apart = sk.Model(flows | {"I -> Q": "gamma*I", "R ->": "0"})
    run = recovered_apart.solve(start | {"Q": 0}, {"beta": 0.0006} | HELD | fixed, times=times)
    ever = run["I"] + run["Q"]
    fit = sk.fit(model, start, times, {"I": ever}, fixed=HELD | fixed, counts="cumulative")
    assert fit.rates["beta"] == pytest.approx(0.0006, rel=1e-4)
    assert fit.doubts == []


WEEKS = np.arange(7, 141, 7)
WEEKLY = np.random.default_rng(3).poisson(new_cases(WEEKS, 1.8e-5, 12, 20_000))
ALL_BUT_ONE = np.delete(WEEKS, 5)


def recipe(times, cases, counts="new"):
    return sk.fit(sir, COUNTRY, times, {"I": cases}, None, HELD, counts, estimate=["I0", "N"])


@pytest.mark.parametrize(
    ("times", "cases", "doubt"),
    [
        (WEEKS, WEEKLY.cumsum(), "running total"),
        (ALL_BUT_ONE, np.delete(WEEKLY, 5), "Some times are missing"),
        (np.arange(7, 281, 7), [*WEEKLY, *WEEKLY // 2], "one wave at a time"),
        (DAYS[:38], new_cases(DAYS[:38], 1.8e-5, 12, 20_000), "N is only a guess"),
    ],
    ids=["totals", "a week missing", "two waves", "the rise alone"],
)
def test_counts_that_are_not_what_the_fit_was_told_are_doubted(times, cases, doubt):
    assert doubt in " ".join(recipe(times, cases).doubts)


def test_a_count_that_does_cover_two_weeks_is_not_doubted():
    assert recipe(ALL_BUT_ONE, new_cases(ALL_BUT_ONE, 1.8e-5, 12, 20_000)).doubts == []


def test_a_total_that_includes_an_earlier_wave_is_named_as_the_cause():
    with pytest.raises(sk.SirkitError, match="earlier wave, subtract them"):
        recipe(WEEKS, 12_000 + WEEKLY.cumsum(), "cumulative")


def test_the_rises_of_a_total_are_not_doubted_for_its_gaps():
    total = pd.Series(np.delete(WEEKLY, 5).cumsum())
    assert recipe(ALL_BUT_ONE - 7, total.diff()).doubts == []
