"""Random runs, against distributions and means that are known exactly."""

import tracemalloc
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import stats
from tqdm import tqdm

import sirkit as sk
from sirkit.maths import chance

sir, decay = sk.models.sir, sk.Model({"I -> R": "gamma*I"})
START, RATES = {"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}


def exact_final_sizes(S, I, beta, gamma):
    """The probability that 0, 1, ..., S more fall ill, summed over every order of events."""
    states, ended = Counter({(S, I): Fraction(1)}), Counter()
    while states:
        before, states = states, Counter()
        for (s, i), p in before.items():
            if i == 0 or s == 0:
                ended[S - s] += p
            else:
                states[s - 1, i + 1] += p * beta * s / (beta * s + gamma)
                states[s, i - 1] += p * gamma / (beta * s + gamma)
    assert sum(ended.values()) == 1
    return np.array([float(ended[size]) for size in range(S + 1)])


def agrees(values, probabilities):
    """A chi-squared test of whole numbers. Anything past the last value is counted with it."""
    last = len(probabilities) - 1
    seen = np.bincount(np.minimum(values, last), minlength=last + 1)
    return stats.chisquare(seen, probabilities * len(values)).pvalue > 1e-3


def assert_mean(paths, mean, variance):
    """At every time on the grid, the mean of the runs is within 4.5 standard errors."""
    assert (abs(paths.mean(axis=0) - mean) <= 4.5 * np.sqrt(variance / len(paths)) + 1e-9).all()


def test_the_exact_distribution_matches_a_case_worked_by_hand():
    assert exact_final_sizes(2, 1, 1, 1) == pytest.approx([1 / 3, 1 / 6, 1 / 2])


@pytest.mark.parametrize(
    ("model", "extra_start", "extra_rates"),
    [(sir, {}, {}), (sk.models.seir, {"E": 0}, {"sigma": 0.7})],
    ids=["SIR", "a latent period changes nothing"],
)
@pytest.mark.parametrize(("S", "I"), [(9, 1), (6, 3)])
def test_final_sizes_follow_the_exact_distribution(model, extra_start, extra_rates, S, I):
    beta, gamma = Fraction(1, 4), 1
    start, rates = {"S": S, "I": I, "R": 0}, {"beta": beta, "gamma": gamma}
    runs = model.simulate(start | extra_start, rates | extra_rates, 200, runs=10_000, seed=1)
    assert not runs.final["I"].any()
    assert agrees(runs.final["R"] - I, exact_final_sizes(S, I, beta, gamma))
    assert not agrees(runs.final["R"] - I, exact_final_sizes(S, I, beta * Fraction(11, 10), gamma))


@pytest.mark.parametrize("I0", [1, 3])
def test_early_extinction_has_probability_near_one_over_r0_for_each_case(I0):
    start, rates = {"S": 500 - I0, "I": I0, "R": 0}, {"beta": 0.001, "gamma": 0.2}
    sizes = sir.simulate(start, rates, until=200, runs=4000, seed=I0).final["R"]
    assert np.mean(sizes < 100) == pytest.approx(0.4**I0, abs=0.03)


@pytest.mark.parametrize("people", [1, 50, 300])
def test_pure_decay_has_the_exact_mean_at_every_time(people):
    runs = decay.simulate({"I": people, "R": 0}, {"gamma": 0.3}, until=10, runs=4000, seed=2)
    left = np.exp(-0.3 * runs.t)
    assert_mean(runs["I"], people * left, people * left * (1 - left))
    assert runs["I"][:, 50].var() == pytest.approx(people * left[50] * (1 - left[50]), rel=0.1)


def test_paths_are_whole_people_on_a_time_grid():
    runs = sir.simulate(START, RATES, until=160, runs=200, seed=3)
    S, I, R = (runs[group] for group in "SIR")
    assert len(runs) == 200 and S.shape == (200, len(runs.t)) and S.dtype.kind == "i"
    assert runs.t == pytest.approx(np.linspace(0, 160, len(runs.t)))
    assert (S + I + R == 100).all() and I.min() == 0
    assert (np.diff(S) <= 0).all() and (np.diff(R) >= 0).all()
    for group in "SIR":
        assert (runs[group][:, 0] == START[group]).all()
        assert (runs[group][:, -1] == runs.final[group]).all()


@pytest.mark.parametrize("people", [100, 3000], ids=["every event", "the first events"])
def test_the_first_runs_keep_their_events(people):
    beta = sk.Schedule({0: 0.3 / people, 20: 0.4 / people})
    runs = sir.simulate({"S": people, "I": 2, "R": 0}, {"beta": beta, "gamma": 0.1}, 90, 50, seed=3)
    assert len(runs.events) == 40
    for events, reported in zip(runs.events, runs["I"], strict=False):
        assert (np.diff(events["t"]) >= 0).all() and abs(np.diff(events["I"][:900])).max() == 1
        latest = events["t"].searchsorted(runs.t, side="right") - 1
        assert (events["I"][latest] == reported).all()


def test_a_seed_repeats_the_runs_and_no_seed_does_not():
    def paths(seed):
        return sir.simulate(START, RATES, until=160, runs=50, seed=seed)["I"]

    assert np.array_equal(paths(0), paths(0))
    assert not np.array_equal(paths(0), paths(1))
    assert not np.array_equal(paths(None), paths(None))


@pytest.mark.parametrize("change", [{"I": 0}, {"S": 0, "I": 0}])
def test_nothing_happens_without_a_case(change):
    runs = sir.simulate(START | change, RATES, until=50, runs=3, seed=1)
    assert (runs["S"] == (START | change)["S"]).all() and not runs["R"].any()


def test_a_schedule_gives_the_exact_mean_at_every_time():
    # The rate starts at zero, and one burst lies wholly between two times of the grid.
    gamma = sk.Schedule({0: 0, 2: 0.3, 4.01: 20, 4.03: 0, 7.77: 0.5, 99: 5})
    runs = decay.simulate({"I": 40, "R": 0}, {"gamma": gamma}, until=10, runs=4000, seed=4)
    summed = np.cumsum([0, 0, 0.3 * 2.01, 20 * 0.02, 0, 0.5 * 2.23])
    left = np.exp(-np.interp(runs.t, [0, 2, 4.01, 4.03, 7.77, 10], summed))
    assert_mean(runs["I"], 40 * left, 40 * left * (1 - left))


def test_nobody_is_infected_during_a_total_lockdown():
    beta = sk.Schedule({0: 0.004, 10: 0, 20: 0.004})
    runs = sir.simulate(START | {"I": 10}, RATES | {"beta": beta}, until=50, runs=300, seed=5)
    first, last = runs.t.searchsorted([10, 20])
    S, R = runs["S"], runs["R"]
    assert (S[:, first] == S[:, last]).all() and (R[:, first] < R[:, last]).any()
    assert (S[:, first - 1] > S[:, first]).any() and (S[:, last] > S[:, last + 1]).any()


def test_arrivals_and_deaths_give_a_poisson_number():
    model = sk.Model({"-> S": "b", "S ->": "mu*S"})
    runs = model.simulate({"S": 0}, {"b": 2, "mu": 0.5}, until=6, runs=10_000, seed=6)
    mean = 4 * (1 - np.exp(-0.5 * runs.t))
    assert_mean(runs["S"], mean, mean)
    poisson = stats.poisson(mean[-1])
    assert agrees(runs.final["S"], np.append(poisson.pmf(range(10)), poisson.sf(9)))


def test_equal_births_and_deaths_keep_the_total_only_on_average():
    start, rates = {"S": 45, "I": 5, "R": 0}, {"beta": 0.01, "gamma": 0.2, "mu": 0.05}
    runs = sk.models.births_and_deaths.simulate(start, rates, until=20, runs=3000, seed=7)
    total, variance = runs["S"] + runs["I"] + runs["R"], 2 * 0.05 * 50 * runs.t
    assert_mean(total, 50, variance)
    assert total[:, -1].var() == pytest.approx(variance[-1], rel=0.1)
    assert min(runs[group].min() for group in "SIR") == 0


def test_a_flow_divided_by_n_survives_the_last_death():
    model = sk.Model({"S -> I": "beta*S*I/N", "S ->": "mu*S", "I ->": "mu*I"})
    runs = model.simulate({"S": 5, "I": 2}, {"beta": 2, "mu": 1}, until=30, runs=2000, seed=8)
    total = runs["S"] + runs["I"]
    assert total[:, 7].mean() == pytest.approx(7 * np.exp(-runs.t[7]), abs=0.15)
    assert not total[:, -1].any()


def test_memory_does_not_grow_with_the_number_of_events():
    def peak_bytes(people):
        tracemalloc.start()
        try:
            runs = decay.simulate({"I": people, "R": 0}, {"gamma": 1}, 30, runs=200, seed=9)
            assert (runs.final["R"] == people).all()
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak_bytes(1)  # the first call also compiles the flows
    assert peak_bytes(5000) < 1.2 * peak_bytes(1100)


def test_only_long_work_shows_progress(monkeypatch, capsys):
    def with_delay(seconds, **options):
        assert options["delay"] > 0
        return tqdm(**options | {"delay": seconds})

    for seconds, shown in [(3600, False), (0, True)]:
        monkeypatch.setattr(chance, "tqdm", partial(with_delay, seconds))
        sir.simulate(START, RATES, until=160, runs=10, seed=1)
        assert ("Simulating" in capsys.readouterr().err) is shown


@pytest.mark.parametrize(
    ("model", "start", "rates", "until", "runs"),
    [
        (sir, {"S": 10**8, "I": 10, "R": 0}, {"beta": 3e-9, "gamma": 0.1}, 500, 1),
        (sir, {"S": 10**6, "I": 10, "R": 0}, {"beta": 3e-7, "gamma": 0.1}, 500, 100_000),
        (sk.models.sirs, START, RATES | {"xi": 0.1}, 10**8, 1),
    ],
    ids=["people", "runs", "days"],
)
def test_a_hopeless_request_is_refused_with_advice(model, start, rates, until, runs):
    with pytest.raises(sk.SirkitError, match="too long. Use fewer people, days or runs.*solve"):
        model.simulate(start, rates, until, runs)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"start": START | {"I": 0.5}}, "start of I is 0.5. Make it a whole number"),
        ({"start": START | {"S": -1}}, "start of S is -1. Make it 0 or more"),
        ({"start": START | {"S": 10**10}}, "start of S .* too many"),
        ({"start": START | {"I": ...}}, "start of I is still blank"),
        ({"start": {"S": 99, "I": 1}}, "no value for R"),
        ({"rates": {"beta": 0.0023, "gama": 0.1}}, "'gama'.*gamma"),
        ({"rates": RATES | {"beta": float("nan")}}, "beta must be a finite number"),
        ({"rates": RATES | {"gamma": -0.1}}, "gamma is -0.1"),
        ({"until": 0}, "`until` is 0. Make it more than 0"),
        ({"until": float("inf")}, "`until` must be a finite number"),
        ({"runs": 0}, "`runs` is 0. Make it more than 0"),
        ({"runs": 2.5}, "`runs` is 2.5. Make it a whole number"),
        ({"runs": "10"}, "`runs` must be a number"),
        ({"runs": 10**7}, "`runs` .* too many"),
        ({"seed": -1}, "`seed` is -1"),
        ({"seed": 1.5}, "`seed` is 1.5. Make it a whole number"),
        ({"seed": "one"}, "`seed` must be a number"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(sk.SirkitError, match=message):
        sir.simulate(**{"start": START, "rates": RATES, "until": 10} | change)


def test_whole_numbers_may_be_floats():
    runs = sir.simulate({"S": 99.0, "I": np.int64(1), "R": 0}, RATES, 160, runs=1e1, seed=1)
    assert np.array_equal(runs["I"], sir.simulate(START, RATES, 160, runs=10, seed=1)["I"])


def test_a_flow_out_of_an_empty_group_is_refused():
    with pytest.raises(sk.SirkitError, match="'S -> R' must be zero when S is empty"):
        sk.Model({"S -> R": "nu"}).simulate({"S": 5, "R": 0}, {"nu": 1}, until=10)


def test_a_hospital_fills_up_and_no_further():
    model = sk.Model({"I -> H": "min(h*I, beds - H)"})
    runs = model.simulate({"I": 50, "H": 0}, {"h": 1, "beds": 10}, until=50, runs=100, seed=1)
    assert runs["H"].max() == 10 and (runs.final["H"] == 10).all()
    with pytest.raises(sk.SirkitError, match="negative"):  # once 11 are in
        model.simulate({"I": 50, "H": 0}, {"h": 1, "beds": 10.5}, until=50, seed=1)


def test_a_negative_flow_is_refused():
    with pytest.raises(sk.SirkitError, match="negative"):
        sk.models.distancing.simulate(START, RATES | {"r": 1.5}, until=10, seed=1)


def test_an_unknown_group_lists_the_groups():
    with pytest.raises(sk.SirkitError, match="no group 'E'.*S, I, R"):
        sir.simulate(START, RATES, until=10, seed=1)["E"]
