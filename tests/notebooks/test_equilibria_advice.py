"""Worksheet 03: the advice for a wrong answer names the slip that was made."""

import pytest
import sympy as sp

from lessonkit.checking.key import find_key

S, I, R, beta, gamma, x, y = sp.symbols("S I R beta gamma x y")
SLOPES = [-beta * S * I, beta * S * I - gamma * I]
JACOBIAN = sp.Matrix(SLOPES).jacobian([S, I])


def mark(id, answer, earlier=None, edition=3):
    key = find_key("equilibria").in_edition(edition)
    questions = key.version()
    saved = {use: questions[use].kind.given(given) for use, given in (earlier or {}).items()}
    return key.mark(id, questions[id].kind.given(answer), 0, saved)


@pytest.mark.parametrize(
    ("towns", "advice"),
    [
        ([1.65, 0.85], "Look again at town 2. That is where R ends."),
        ([1.35, 2.15], "Look again at town 3. That is where R ends."),
        ([2.7, 0.85], "Look again at town 2. That is the dotted line."),
        ([0.85, 1.35], "wrong way round"),
        ([0.85, 0.85], "under the diamond"),
    ],
)
def test_a_slip_in_one_town_is_named(towns, advice):
    for verdict in (mark("4b", [3, *towns]), mark("7b", towns, edition=2)):
        assert verdict.status == "wrong" and advice in verdict.message


@pytest.mark.parametrize("id", ["5a", "5c"])
@pytest.mark.parametrize("labelled", [True, False])
def test_solving_for_the_rates_is_named(id, labelled):
    verdict = mark(id, sp.solve(SLOPES, [beta, gamma], dict=labelled))
    assert verdict.status == "unreadable" and "solves for a rate" in verdict.message


def test_the_unchanged_example_is_named():
    verdict = mark("5a", sp.solve([x + 2 * y + y**2, 3 * x], [x, y], dict=True))
    assert verdict.status == "unreadable" and "example's letters" in verdict.message


def test_recoveries_from_r_are_named_and_charged_once():
    slope = SLOPES[0] + gamma * R
    verdict = mark("5b", slope)
    assert verdict.status == "wrong" and "nobody is in R" in verdict.message
    solved = sp.solve([slope, SLOPES[1]], [S, I], dict=True)
    assert mark("5c", solved, {"5b": slope}).status == "follows"
    assert mark("5c", solved, {"5b": SLOPES[0] + gamma * I}).status == "wrong"


@pytest.mark.parametrize("ill", [0.1, 0.04, 1])
def test_eigenvalues_for_a_town_that_is_not_quiet(ill):
    verdict = mark("10b", JACOBIAN.subs(I, ill).eigenvals(), {"10a": JACOBIAN})
    assert verdict.status == "wrong" and f"I = {ill}. How many are ill" in verdict.message
    assert len(verdict.tex) < 60


@pytest.mark.parametrize("values", [{I: 0, S: 3}, {I: 0, S: 0}, {I: 0, gamma: 0}])
def test_other_eigenvalues_are_not_blamed_on_i(values):
    verdict = mark("10b", JACOBIAN.subs(values).eigenvals())
    assert verdict.status == "wrong" and "How many are ill" not in verdict.message


def test_those_who_escape_are_named():
    S_star, b, g, v0 = find_key("equilibria").numbers(0).values()
    verdict = mark("11b", round(S_star - b * S_star * v0 / (g - b * S_star), 1))
    assert verdict.status == "wrong" and "still in S" in verdict.message
