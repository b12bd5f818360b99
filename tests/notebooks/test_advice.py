"""Slips that a newcomer makes in worksheets 07 to 09 get advice that names them."""

import pytest

import sirkit as sk
from lessonkit.checking.python_errors import advice_on
from sirkit.keys import chance, own_model
from sirkit.worksheet import Flows

SIR = dict(sk.models.sir.flows)


def kind_of(key, name):
    return next(question.kind for question in key.QUESTIONS if question.id == name)


@pytest.mark.parametrize("ever_ill", [[], [941], [135, 800, 941] * 2])
def test_a_sweep_of_the_wrong_length_is_sent_to_its_loop(ever_ill):
    assert "indent `ever_ill.append" in kind_of(own_model, "sweep").judge(ever_ill).message


@pytest.mark.parametrize("arrow", ["I -> D", "S -> Dead", "B -> S"])
def test_a_group_for_the_outside_is_told_to_leave_the_end_open(arrow):
    life = Flows(dict(sk.models.births_and_deaths.flows))
    assert "leave that end open" in life.judge(SIR | {arrow: "mu*N"}).message
    assert "open" not in Flows(SIR).judge(SIR | {arrow: "mu*N"}).message


@pytest.mark.parametrize("number", [0.4975 / 0.6975, 0.713])
def test_a_function_of_fixed_numbers_is_told_to_use_the_names(number):
    verdict = kind_of(chance, "3").judge(lambda S, I, beta, gamma: number)
    assert "Type their names" in verdict.message


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("178/log(254/83)", "`ln(5)`"),
        ("sir.equilibria({})", "takes no inputs"),
        ("{[1]}", "one list of equations"),
    ],
)
def test_python_errors(code, words):
    with pytest.raises((NameError, TypeError)) as caught:
        eval(code, {"sir": sk.models.sir})
    assert words in advice_on(caught.value)
