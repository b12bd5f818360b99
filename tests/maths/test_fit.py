"""Least squares, against published values, SciPy, and outbreaks whose rates are known."""

import numpy as np
import pytest
from scipy.integrate import odeint
from scipy.optimize import curve_fit, least_squares

import sirkit as sk
from sirkit.keys.outbreak import IN_BED
from sirkit.maths.fitting import search

sir = sk.models.sir
START = {"S": 762, "I": 1, "R": 0}
DAYS, BEDS = np.arange(1.0, 15), sk.data.boarding_school()["in_bed"].to_numpy(float)
RATES = {"beta": 0.002, "gamma": 0.5}


def solved(times, beta, gamma, S0=762, I0=1):
    """S and I at the given times, found without sirkit."""

    def slopes(y, t):
        return [-beta * y[0] * y[1], (beta * y[0] - gamma) * y[1]]

    return odeint(slopes, [S0, I0], [0, *times], rtol=1e-11, atol=1e-11 * I0)[1:].T


def infectious(times, beta, gamma):
    return solved(times, beta, gamma)[1]


def lines(ax):
    return {line.get_label(): line.get_xydata().T for line in ax.lines}


@pytest.fixture(scope="module")
def school():
    return sk.fit(sir, START, DAYS, {"I": BEDS})


def test_the_boarding_school(school):
    beta, gamma = school.rates["beta"], school.rates["gamma"]
    assert beta == pytest.approx(0.0021877, abs=5e-8)
    assert gamma == pytest.approx(0.44345, abs=5e-6)
    assert beta * 763 / gamma == pytest.approx(3.764, abs=5e-4)
    assert school.sum_of_squares == pytest.approx(4121.94, abs=5e-3)
    assert round(sk.final_size(START, school.rates) + 1) == 744
    assert (school.start, school.doubts) == (START, [])


def test_the_worksheet_key_fits_the_same_counts():
    assert list(IN_BED) == BEDS.tolist()


def test_residuals_are_data_minus_model(school):
    model = infectious(DAYS, **school.rates)
    assert school.residuals["I"] == pytest.approx(BEDS - model, abs=1e-5)
    assert school.run.final["I"] == pytest.approx(model[-1])


def test_standard_errors_agree_with_curve_fit(school):
    _, covariance = curve_fit(infectious, DAYS, BEDS, p0=[0.002, 0.5], epsfcn=1e-10)
    assert list(school.errors.values()) == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)
    assert "± 0.016" in repr(school)


def test_a_fixed_rate_is_held_and_has_no_error():
    fit = sk.fit(sir, START, DAYS, {"I": BEDS}, fixed={"gamma": 0.5})
    (beta,), covariance = curve_fit(
        lambda t, beta: infectious(t, beta, 0.5), DAYS, BEDS, p0=[0.002], epsfcn=1e-10
    )
    assert fit.rates == {"beta": pytest.approx(beta, rel=1e-5), "gamma": 0.5}
    assert fit.errors == {"beta": pytest.approx(covariance.item() ** 0.5, rel=1e-3)}


def test_a_poor_guess_does_no_harm(school):
    fit = sk.fit(sir, START, DAYS, {"I": BEDS}, guess={"beta": 1, "gamma": 0.001})
    assert fit.rates == pytest.approx(school.rates, rel=1e-5)


@pytest.mark.parametrize(
    ("N", "R0", "days"), [(1, 1.05, 900), (1e8, 1.05, 900), (1, 15, 15), (1e8, 15, 15)]
)
def test_it_finds_its_own_guess(N, R0, days):
    rates, S0, I0 = {"beta": R0 * 0.2 / N, "gamma": 0.2}, 0.9999 * N, 0.0001 * N
    times = np.linspace(0, days, 31)[1:]
    noise = np.random.default_rng(1).normal(1, 0.01, times.size)
    I = solved(times, **rates, S0=S0, I0=I0)[1] * noise
    fit = sk.fit(sir, {"S": S0, "I": I0, "R": 0}, times, {"I": I})
    assert fit.rates == pytest.approx(rates, rel=0.03, abs=0)


@pytest.mark.parametrize(
    ("counts", "first"), [("current", 0), ("new", 0), ("new", 2), ("cumulative", 2)]
)
def test_each_kind_of_count(counts, first):
    times = np.arange(first, 21, 2)
    S, I = solved(times, **RATES)
    before = 762 if first else 763  # the first case is new on day 0
    data = {"current": I, "new": -np.diff([before, *S]), "cumulative": 763 - S}[counts]
    fit = sk.fit(sir, START, times, {"I": data}, counts=counts)
    assert fit.rates == pytest.approx(RATES, rel=1e-5)
    assert fit.residuals["I"] == pytest.approx(0, abs=1e-4)
    ax = sk.plot(fit)
    label = "I, fitted" if counts == "current" else f"{counts} I, fitted"
    assert np.interp(times, *lines(ax)[label]) == pytest.approx(data, abs=0.1)
    assert ax.get_ylabel() == ("I (people)" if counts == "current" else f"{counts} cases (people)")


def test_a_gap_is_left_out_and_is_not_a_zero():
    gap = np.isin(DAYS, [1, 6, 7])
    fit = sk.fit(sir, START, DAYS, {"I": np.where(gap, np.nan, BEDS)})
    rates, covariance = curve_fit(infectious, DAYS[~gap], BEDS[~gap], [0.002, 0.5], epsfcn=1e-10)
    assert list(fit.rates.values()) == pytest.approx(rates, rel=1e-4)
    assert list(fit.errors.values()) == pytest.approx(np.sqrt(covariance.diagonal()), rel=1e-3)
    assert np.isnan(fit.residuals["I"]).tolist() == gap.tolist()
    assert np.isfinite(fit.sum_of_squares)
    assert lines(sk.plot(fit))["I, data"][0].tolist() == DAYS[~gap].tolist()


def test_a_gap_in_new_cases_is_not_added_to_the_next_day():
    new = -np.diff([762, *solved(DAYS, **RATES)[0]])
    new[5] = np.nan
    fit = sk.fit(sir, START, DAYS, {"I": new}, counts="new")
    assert fit.rates == pytest.approx(RATES, rel=1e-5)


def test_two_groups_at_once_in_eyam():
    eyam = sk.data.eyam()
    fit = sk.fit(sir, {"S": 254, "I": 7, "R": 0}, eyam.index, {"S": eyam["S"], "I": eyam["I"]})
    assert fit.rates["gamma"] / fit.rates["beta"] == pytest.approx(159.14, rel=0.02)
    assert fit.doubts == []
    assert set(lines(sk.plot(fit))) == {"S, fitted", "S, data", "I, fitted", "I, data"}


def test_another_model():
    start, rates, times = START | {"E": 0}, RATES | {"sigma": 0.8}, np.arange(1, 30)
    I = sk.models.seir.solve(start, rates, times=times)["I"]
    fit = sk.fit(sk.models.seir, start, times, {"I": I}, fixed={"sigma": 0.8})
    assert fit.rates == pytest.approx(rates, rel=1e-5)


@pytest.mark.parametrize("rise", [BEDS[:4], infectious(DAYS[:3], **RATES)], ids=["real", "exact"])
def test_the_early_rise_cannot_tell_the_rates_apart(rise):
    with pytest.raises(sk.SirkitError, match="cannot tell the rates apart.*fixed="):
        sk.fit(sir, START, DAYS[: len(rise)], {"I": rise})


def test_the_early_rise_is_enough_once_a_rate_is_fixed():
    rise = infectious(DAYS[:3], **RATES)
    fit = sk.fit(sir, START, DAYS[:3], {"I": rise}, fixed={"gamma": 0.5})
    assert fit.rates == pytest.approx(RATES, rel=1e-5)


def test_a_fit_worse_than_a_flat_line_is_refused():
    with pytest.raises(sk.SirkitError, match="The fit failed: a flat line"):
        sk.fit(sir, START, DAYS, {"I": 300 - BEDS}, fixed={"gamma": 2})


def test_a_search_that_does_not_settle_is_refused(monkeypatch):
    def unsettled(*args, **options):
        end = least_squares(*args, **options)
        end.success = False
        return end

    monkeypatch.setattr(search, "least_squares", unsettled)
    with pytest.raises(sk.SirkitError, match="failed to settle"):
        sk.fit(sir, START, DAYS, {"I": BEDS})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"counts": "daily"}, "Choose from 'current', 'new', 'cumulative'"),
        ({"data": BEDS}, "Say which group"),
        ({"data": {}}, "Say which group"),
        ({"data": {"X": BEDS}}, "no group 'X'"),
        ({"data": {"I": ["many"] * 14}}, "list of numbers"),
        ({"data": {"I": BEDS[1:]}}, "14 times but 13 values"),
        ({"data": {"I": BEDS - 5}}, "not negative, but day 1 has -2.*cases.where"),
        ({"estimate": ["R0"]}, "Choose from 'I0', 'N'.*R₀ follows"),
        ({"estimate": "gamma", "fixed": {"gamma": 0.5}}, "gamma is in both"),
        ({"data": {"I": BEDS * np.inf}}, "finite"),
        ({"data": {"I": BEDS * 0}}, "not all zero"),
        ({"data": {"I": BEDS * np.nan}}, "finite"),
        ({"data": {"I": BEDS * 10}}, "exceed the whole population"),
        ({"times": DAYS[::-1]}, "rising order"),
        ({"times": [1, 2], "data": {"I": [3, 8]}}, "more data points than rates"),
        ({"start": {"S": 762, "R": 0}}, "no value for I"),
        ({"start": START | {"S": ...}}, "blank"),
        ({"fixed": RATES}, "a rate that is not fixed"),
        ({"fixed": {"gama": 0.5}}, "'gama'"),
        ({"fixed": {"gamma": -1}}, "gamma is -1"),
        ({"guess": {"delta": 1}}, "'delta'"),
        ({"guess": {"beta": 0}}, "guess for beta is 0"),
    ],
)
def test_bad_input_says_what_to_change(change, message):
    with pytest.raises(sk.SirkitError, match=message):
        sk.fit(sir, **{"start": START, "times": DAYS, "data": {"I": BEDS}} | change)


def test_the_plot_shows_the_data_and_the_curve(school):
    ax = sk.plot(school)
    t, I = lines(ax)["I, fitted"]
    assert lines(ax)["I, data"].tolist() == [DAYS.tolist(), BEDS.tolist()]
    assert len(t) > 100 and pytest.approx(infectious(t, **school.rates), rel=1e-6) == I
    assert ax.get_xlabel() == "time (days)" and ax.get_legend()
