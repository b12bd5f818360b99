"""Worksheets 03, 04 and 06: unfinished answers, slips carried on, and the numbers in their text."""

from math import log

import pytest
import sympy as sp

import sirkit as sk
from lessonkit.checking.key import find_key
from lessonkit.publish import notebook_files

S, I, beta, gamma = sp.symbols("S I beta gamma")


def mark(name, edition, id, answer, earlier=None):
    """The verdict on an answer, after these answers to earlier questions."""
    key = find_key(name).in_edition(edition)
    questions = key.version()
    saved = {use: questions[use].kind.given(x) for use, x in (earlier or {}).items()}
    return key.mark(id, questions[id].kind.given(answer), 0, saved)


@pytest.mark.parametrize(
    ("name", "edition", "id", "answer"),
    [
        ("equilibria", 2, "3a", "-beta*S*v"),
        ("equilibria", 2, "3b", "(beta*S - gamma)*v"),
        ("equilibria", 3, "6a", "beta*S*v - gamma*v"),
        ("equilibria", 3, "6b", "beta*S - gamma"),
        ("threshold", 2, "6a", ["beta*S*I - gamma*I - beta*S*I", "-beta*S*I/S"]),
        ("threshold", 3, "6a", ["-gamma*I", "-beta*S*I/S"]),
        ("vaccination", 2, "7a", "1 - gamma/(beta*N)"),
        ("vaccination", 3, "8a", "1 - gamma/(beta*N)"),
    ],
)
def test_a_true_but_unfinished_answer_is_told_so(name, edition, id, answer):
    verdict = mark(name, edition, id, answer)
    assert verdict.status == "wrong" and "not finished" in verdict.message


def test_the_slope_with_no_immunity_is_checked_itself():
    verdict = mark("equilibria", 3, "5b", beta * S * I - gamma * I)
    assert verdict.status == "wrong" and "both signs" in verdict.message


def test_equilibria_follow_from_a_wrong_slope():
    slope = -beta * S * I - gamma * I
    solved = sp.solve([slope, beta * S * I - gamma * I], [S, I], dict=True)
    assert mark("equilibria", 3, "5c", solved).status == "wrong"
    assert mark("equilibria", 3, "5c", solved, {"5b": slope}).status == "follows"


def test_eigenvalues_follow_from_the_wrong_jacobian():
    jacobian = sp.Matrix([beta * S * I - gamma * I, -beta * S * I]).jacobian([S, I])
    found = jacobian.subs(I, 0).eigenvals()
    assert mark("equilibria", 3, "10b", found, {"10a": jacobian}).status == "follows"


def test_a_sign_in_the_linearised_slope_is_charged_once():
    numbers = find_key("equilibria").numbers(0)
    infections = numbers["beta"] * numbers["S_star"]
    rate = infections + numbers["gamma"]
    growth = "beta*S_star + gamma"
    work = {"6a": f"({growth})*v"}
    for id, answer in {
        "6b": growth,
        "8a": [["0", "-beta*S_star"], ["0", growth]],
        "8b": ["0", growth],
        "11a": rate,
        "11b": infections * numbers["v0"] / -rate,
    }.items():
        assert mark("equilibria", 3, id, answer, work).status == "follows", id
        work[id] = answer


def test_the_released_homework_on_nudges_follows_from_class():
    numbers = find_key("equilibria").numbers(0)
    rate = numbers["beta"] * numbers["S_star"] - numbers["gamma"]
    eigenvalues = {"5b": ["0", "gamma - beta*S_star"]}
    assert mark("equilibria", 2, "9a", -rate, eigenvalues).status == "follows"
    caught = numbers["beta"] * numbers["S_star"] * numbers["v0"] / -rate
    work = {"3a": "beta*S_star*v", "9a": rate}
    assert mark("equilibria", 2, "9b", -caught, work).status == "follows"
    assert mark("equilibria", 2, "9b", 2 * caught, work).status == "wrong"


@pytest.mark.parametrize("edition", [2, 3])
def test_the_peak_follows_from_a_wrong_formula_or_threshold(edition):
    S0, I0, S_inf = find_key("threshold").numbers(0).values()
    T = (I0 + S0 - S_inf) / log(S0 / S_inf)
    work = {"6b": "I0 + S0 - T + T*ln(S0/T)", "8a": T}
    own_formula = I0 + S0 - T + T * log(S0 / T)
    assert mark("threshold", edition, "8b", own_formula).status == "wrong"
    assert mark("threshold", edition, "8b", own_formula, work).status == "follows"
    work["8a"] = T = 0.9 * T
    right_formula = I0 + S0 - T - T * log(S0 / T)
    assert mark("threshold", edition, "8b", right_formula, work).status == "follows"


@pytest.mark.parametrize(("edition", "formula", "coverage"), [(2, "7a", "8a"), (3, "8a", "9a")])
def test_the_coverage_follows_from_a_wrong_formula(edition, formula, coverage):
    town = find_key("vaccination").numbers(0)
    needed = town["gamma"] / (town["beta"] * town["N"]) / town["works"]
    assert mark("vaccination", edition, coverage, needed).status == "wrong"
    assert mark("vaccination", edition, coverage, needed, {formula: "1/R0"}).status == "follows"


def test_the_eigenvalues_follow_from_a_wrong_sign_in_the_slopes():
    slopes = ["-beta*S*I + nu*S", "beta*S*I - gamma*I", "gamma*I - nu*S"]
    assert mark("vaccination", 3, "4", ["nu", "-gamma"]).status == "wrong"
    assert mark("vaccination", 3, "4", ["nu", "-gamma"], {"1a": slopes}).status == "follows"


def test_the_overshoot_follows_from_a_wrong_formula():
    assert mark("vaccination", 3, "8b", 61, {"8a": "1/R0"}).status == "follows"


def test_a_day_that_is_a_third_out_is_not_called_close():
    verdict = mark("threshold", 2, "4", 10)
    assert verdict.status == "wrong" and "close" not in verdict.message.lower()


def test_the_doses_that_the_text_quotes_are_the_models():
    model = sk.Model({**sk.models.sir.flows, "S -> V": "nu*S"})
    start = {"S": 2.9, "I": 0.1, "R": 0, "V": 0}
    end = model.solve(start, {"beta": 0.5, "gamma": 0.5, "nu": 0.2}, until=200).final
    assert (end["V"], end["R"]) == pytest.approx((1.820296, 1.179704), abs=1e-6)
    (path,) = notebook_files.solutions(["6"])
    text = " ".join(cell.source for cell in notebook_files.read(path).cells)
    assert f"gives {end['V']:.2f} thousand doses in all, and {end['R']:.2f} thousand" in text
