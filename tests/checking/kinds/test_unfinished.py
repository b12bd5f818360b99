"""An answer that is true, but not yet in the terms that were asked for."""

import pytest

from sirkit.worksheet import Eigenvalues, Formula, Inequality, Key, Number, Question, Row

R0 = {"R0": "beta*N/gamma"}
LEVEL = "xi*(N - gamma/beta)/(gamma + xi)"
chain = Formula("1/R0", where=R0 | {"p": "gamma/(beta*N + gamma)"}, in_terms_of="R0")
herd = Formula("1 - 1/R0", bound=">", where=R0, in_terms_of="R0")
exists = Inequality("beta*N/gamma > 1", where=R0, in_terms_of="N beta gamma xi")
slopes = Row({"a": "-gamma*I", "b": "-beta*I"}, names="S I beta gamma", in_terms_of="I beta gamma")
nudge = Formula("-beta*S_star*v", where={"S": "S_star"}, in_terms_of="S_star u v beta gamma")
threshold = Formula("gamma/beta", where=R0, working={"I": LEVEL}, in_terms_of="beta gamma xi")
level = Formula(
    LEVEL,
    working={"S": "gamma/beta", "I": LEVEL},
    in_terms_of="N beta gamma xi",
    slips={"Now put in S.": "xi*(N - S)/(gamma + xi)"},
)


@pytest.mark.parametrize(
    "kind, answer, advice",
    [
        (chain, "q = p/(1-p)", "Get rid of p. Use only: R₀ (type `R0`)."),
        (chain, "p/(1-p) = gamma/(beta*N)", "Get rid of β, γ and N."),
        (herd, "p > 1 - gamma/(beta*N)", "Use only: R₀"),
        (herd, "1 - T/N, where T = gamma/beta", "Use only: R₀"),
        (exists, "R0 > 1", "Get rid of R₀."),
        (exists, "1 < R0", "Get rid of R₀."),
        (slopes, ["beta*S*I - gamma*I - beta*S*I", "-beta*I"], "a: That is true"),
        (slopes, "b = -beta*S*I/S, a = -gamma*I", "Simplify it: S will cancel."),
        (nudge, "-beta*S*v", "Get rid of S. Use only: S* (type `S_star`)"),
        (Eigenvalues(["0", "R0"], where=R0, in_terms_of="R0"), "beta*N/gamma, 0", "Use only: R₀"),
        (Formula("a/b", working={"x": "a/b"}, in_terms_of="a b"), "a*x/(b*x)", "x will cancel"),
        (Formula("1/R0^2", where=R0, working={"q": "1/R0"}, in_terms_of="R0"), "q/R0", "rid of q."),
        (threshold, "gamma*I/(beta*I)", "I will cancel"),
        (level, "I = N - gamma/beta - gamma*I/xi", "Collect the terms in I"),
        (level, "xi*(N - S - I)/gamma", "Get rid of S and I."),
    ],
)
def test_it_is_told_what_is_left(kind, answer, advice):
    verdict = kind.judge(answer)
    assert verdict.status == "wrong" and verdict.tex
    assert "true, but not finished" in verdict.message and advice in verdict.message


@pytest.mark.parametrize(
    "kind, answer",
    [
        (chain, "p/(1-p) = 1/R0"),
        (chain, "1/R0 or p/(1-p)"),
        (chain, ["p/(1-p)", "1/R0"]),
        (herd, "p = 1 - 1/R0, where R0 = βN/γ"),
        (exists, "βN > γ so R0 > 1"),
        (exists, "R0 = βN/γ > 1"),
        (exists, "R0 > 1, that is N > γ/β"),
        (slopes, "b = -βSI/S = -βI, a = -γI"),
        (level, "I = ξ(N - S)/(γ + ξ), where S = γ/β"),
        (level, "I = N - γ/β - γI/ξ = (N - γ/β)/(1 + γ/ξ)"),
    ],
)
def test_one_finished_form_is_enough(kind, answer):
    assert kind.judge(answer).status == "right"


def test_a_false_answer_is_never_called_true():
    for kind, answer in [(chain, "p/(1+p)"), (exists, "R0 < 1"), (level, "N - gamma*I/xi")]:
        verdict = kind.judge(answer)
        assert verdict.status == "wrong" and "true" not in verdict.message
    assert "cancel, collect or replace I" in threshold.judge("gamma*I/beta").message


def test_the_keys_own_advice_comes_first():
    assert level.judge("xi*(N - S)/(gamma + xi)").message == "Now put in S."


def test_without_the_option_any_form_is_right():
    assert Formula("1 - 1/R0", where=R0).judge("1 - gamma/(beta*N)").status == "right"


def test_an_unfinished_answer_is_built_on_and_not_taken_for_a_rounded_one():
    key = Key(
        "demo",
        "Demo",
        [
            Question("1", "R0", Formula("beta*N/gamma")),
            Question("2", "p", herd, uses=["1"], redo=lambda R0: 1 - 1 / R0),
            Question("3", "works", Number(0.5)),
            Question(
                "4", "c", Formula("2 - 2/R0", where=R0), uses=["2", "3"], redo=lambda p, w: p / w
            ),
        ],
    )
    earlier = {"1": "beta*N/gamma", "2": "1 - gamma/(beta*N)", "3": 0.25}
    assert "not finished" in key.mark("2", earlier["2"], earlier=earlier).message
    assert key.mark("4", "2 - 2/R0", earlier=earlier).status == "right"
    assert key.mark("4", "4 - 4/R0", earlier=earlier).status == "follows"
