"""The course's vocabulary holds in questions about epidemics, and in no others."""

import re
from pathlib import Path

import pytest

import lessonkit
from sirkit.worksheet import Formula, Inequality


@pytest.mark.parametrize(
    "right, wrong", [("I*R", "I/R"), ("r*t", "r + t"), ("n*R*t", "n*R"), ("mu + sigma", "mu*sigma")]
)
def test_another_subject_hears_nothing_of_people_or_days(right, wrong):
    verdict = Formula(right).judge(wrong)
    assert verdict.status == "wrong" and not re.search("people|person|day", verdict.message)


@pytest.mark.parametrize(
    "kind, wrong",
    [
        (Formula("beta*S*I"), "beta*S + I"),
        (Formula("xi*R"), "xi + R"),
        (Formula("N - I"), "N*I"),
        (Formula("I + R", names="gamma"), "I*R"),
    ],
)
def test_an_epidemic_is_checked_in_people_and_days(kind, wrong):
    assert "people" in kind.judge(wrong).message


def test_r_and_p_may_exceed_1_in_another_subject():
    assert Inequality("r > 2").judge("r/2 > 1").status == "right"
    assert Inequality("p > 1/2").judge("p*(1 - p) > (1 - p)/2").status == "wrong"
    assert Inequality("r*N > K").judge("r*N*(1 - r) > K*(1 - r)").status == "wrong"
    assert Formula("1 - r").judge("sqrt((1 - r)^2)").status == "wrong"


def test_r_and_p_are_fractions_in_an_epidemic():
    assert Inequality("(1 - p)*R0 < 1").judge("R0 < 1/(1 - p)").status == "right"
    assert Inequality("(1 - r)*a*S0 < b").judge("a*S0 < b/(1 - r)").status == "right"
    assert Inequality("(1 - r)*a*S*I < b*I").judge("a*S < b/(1 - r)").status == "right"
    assert Inequality("(1 - p)*k < 1", names="beta").judge("k < 1/(1 - p)").status == "right"
    assert Formula("(1 - r)*beta*k").judge("beta*k*sqrt((1 - r)^2)").status == "right"


def test_the_formula_readers_hold_none_of_the_courses_words():
    for path in Path(lessonkit.__file__).parent.glob("formulas/*.py"):
        source = path.read_text(encoding="utf-8")
        assert not re.search("lockdown|boys|susceptible|infect|disease|SEIR", source), path.name
