"""Verdicts of worksheets 07, 08 and 09, and the numbers that their text quotes."""

from itertools import combinations

import numpy as np
import pytest

import sirkit as sk
from lessonkit.checking.key import find_key

both_editions = pytest.mark.parametrize("edition", [1, 3])
LEVEL = "xi*(N - gamma/beta)/(gamma + xi)"
TOWN = {"S": 990, "I": 10, "R": 0}


@both_editions
@pytest.mark.parametrize(
    ("name", "id", "answer", "what_is_left"),
    [
        ("chance", "5b", "p/(1-p)", "R₀"),
        ("own_model", "2a", "gamma*I/(beta*I)", "cancel"),
        ("own_model", "2b", "N - gamma/beta - gamma*I/xi", "Collect"),
        ("own_model", "3", "R0 > 1", "β"),
    ],
)
def test_an_unfinished_answer_is_told_what_is_left(edition, name, id, answer, what_is_left):
    verdict = find_key(name).in_edition(edition).mark(id, answer)
    assert verdict.status == "wrong"
    assert "true" in verdict.message and what_is_left in verdict.message


def test_an_unfinished_chance_of_dying_out_costs_its_points_once():
    earlier = {"5a": "p + (1 - p)*q**2", "5b": "p/(1-p)"}
    assert find_key("chance").mark("5c", "(p/(1-p))**I0", 0, earlier).status == "right"


# Each slip, with the chance of dying out that it gives, and the R₀ at which that is the target.
SLIPS = [
    (
        {"5b": "1/(1 + R0)", "5c": "(1/(1 + R0))**I0"},
        lambda R0, I0: (1 + R0) ** -I0,
        lambda target, I0: target ** (-1 / I0) - 1,
    ),
    (
        {"5b": "1 - 1/R0", "5c": "(1 - 1/R0)**I0"},
        lambda R0, I0: (1 - 1 / R0) ** I0,
        lambda target, I0: 1 / (1 - target ** (1 / I0)),
    ),
    (
        {"5b": "1/R0", "5c": "1/(R0*I0)"},
        lambda R0, I0: 1 / (R0 * I0),
        lambda target, I0: 1 / (target * I0),
    ),
]


@both_editions
@pytest.mark.parametrize("variant", range(4))
@pytest.mark.parametrize(("earlier", "dies_out", "R0_needed"), SLIPS)
def test_a_slip_in_class_follows_into_the_homework(edition, variant, earlier, dies_out, R0_needed):
    key = find_key("chance").in_edition(edition)
    R0, I0, target = key.numbers(variant).values()
    carried = {"8a": 1 - dies_out(R0, I0), "8b": 1 - R0_needed(target, I0) / R0}
    for id, answer in carried.items():
        assert key.mark(id, round(answer, 3), variant, earlier).status == "follows"
        assert key.mark(id, answer - 0.004, variant, earlier).status == "wrong"


@both_editions
def test_a_slip_in_the_endemic_S_follows_into_the_condition(edition):
    key = find_key("own_model").in_edition(edition)
    slipped = {"2a": "gamma*N/beta", "2b": "xi*(N - gamma*N/beta)/(gamma + xi)"}
    assert key.mark("3", "beta > gamma", 0, slipped).status == "follows"
    assert key.mark("3", "beta > gamma", 0, {"2a": "gamma/beta", "2b": LEVEL}).status == "wrong"


def swept(rates_for, until=1000):
    runs = [sk.models.sir.solve(TOWN, rates_for(beta), until=until) for beta in (1e-4, 2e-4, 3e-4)]
    return [run.final["R"] for run in runs]


@pytest.mark.parametrize(
    ("rates_for", "until", "status", "advice"),
    [
        (lambda beta: {"beta": beta, "gamma": 0.1}, 1000, "right", "threshold"),
        (lambda beta: {"beta": beta, "gamma": 0.1}, 500, "right", "threshold"),
        (lambda beta: {"beta": beta, "gamma": 0.1}, 200, "wrong", "not over"),
        (lambda beta: {"beta": 0.0003, "gamma": 0.1}, 1000, "wrong", "same β"),
        (lambda beta: {"beta": beta, "gamma": 0.4}, 1000, "wrong", "still holds 0.4"),
    ],
)
def test_sweeps_as_students_write_them(rates_for, until, status, advice):
    verdict = find_key("own_model").in_edition(3).mark("7", swept(rates_for, until))
    assert verdict.status == status and advice in verdict.message


@both_editions
def test_forgetting_that_the_ill_die_is_charged_once(edition):
    key = find_key("own_model").in_edition(edition)
    flows = dict(sk.models.births_and_deaths.flows)
    assert key.mark("4b", "gamma/beta", 0, {"4a": flows}).status == "wrong"
    del flows["I ->"]
    assert key.mark("4b", "gamma/beta", 0, {"4a": flows}).status == "follows"


def test_only_older_notebooks_are_asked_about_small_waves():
    key = find_key("own_model")
    assert " ".join(key.version()) == "1 2a 2b 2c 3 4a 4b 5 6 7a 7b 8"
    assert key.mark("6", 319).status == "right"
    assert " ".join(key.in_edition(3).version()) == "1 2a 2b 2c 3 4a 4b 5 6a 6b 7 8"


@pytest.mark.parametrize(("p", "stays"), [(0.6, True), (0.66, False)])
def test_the_share_of_babies_that_the_text_calls_enough(p, stays):
    births = {"-> S": "mu*(1 - p)*N", "-> R": "mu*p*N"}
    model = sk.Model({**sk.models.births_and_deaths.flows, **births})
    rates = {"beta": 0.0003, "gamma": 0.1, "mu": 0.002, "p": p}
    disease_free = {"S": 1000 * (1 - p), "I": 0, "R": 1000 * p}
    assert model.reproduction_number(disease_free, rates) == pytest.approx(2.941 * (1 - p), 1e-4)
    assert (model.solve(TOWN, rates, until=20_000).final["I"] > 1) == stays


def test_how_often_shuffled_residuals_change_sign_so_seldom():
    in_bed = sk.data.boarding_school()["in_bed"]
    rates = {"beta": 0.0021877, "gamma": 0.44345}
    run = sk.models.sir.solve({"S": 762, "I": 1, "R": 0}, rates, times=in_bed.index)
    above = (in_bed > run["I"]).to_numpy()
    shuffles = [np.isin(range(14), days) for days in combinations(range(14), above.sum())]
    changes = np.diff(shuffles).sum(axis=1)
    assert np.mean(changes <= np.diff(above).sum()) == pytest.approx(0.12, abs=0.005)
