"""Answers with labels, units and words round them, and answers that cannot be judged."""

import json

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sirkit as sk
from lessonkit.checking.kinds import function
from lessonkit.limit import TooSlow
from sirkit.worksheet import (
    Choice,
    Eigenvalues,
    Equilibria,
    Flows,
    Formula,
    Function,
    Inequality,
    Number,
    Row,
    Words,
)

row = Row({"S": 99, "I": 1.875, "R": 0.125}, decimals=3)


def as_saved(kind, answer):
    """The verdict after a trip through a notebook file, which sorts every dict."""
    return kind.mark(json.loads(json.dumps(kind.given(answer), sort_keys=True)))


def test_a_series_is_read_by_label():
    table = pd.DataFrame({"t": [1], "R": [0.125], "S": [99], "I": [1.875]})
    unlabelled = pd.Series([99, 1.875, 0.125])
    for answer in (table, table.iloc[0], unlabelled, unlabelled.set_axis(["z", "y", "x"])):
        assert as_saved(row, answer).status == "right"
    assert as_saved(row, unlabelled.set_axis(["R", "I", "S"])).status == "wrong"
    assert as_saved(row, pd.Series({"S": 99, "I": ..., "R": 0})).status == "blank"
    point = Equilibria(["(0, 0, N)"])
    assert as_saved(point, pd.Series({"R": "N", "S": 0, "I": 0})).status == "right"


def test_a_function_may_label_its_results():
    kind = Function(lambda x: (x, 2 * x), probes=[(3,)], returns="new_S new_I")
    assert kind.judge(lambda x: {"I": 2 * x, "S": x}).status == "right"
    assert kind.judge(lambda x: pd.Series({"I": x, "S": 2 * x})).status == "wrong"


@pytest.mark.parametrize(
    "kind, answer",
    [
        (Formula("beta*S*I"), "\beta S I"),
        (Formula("gamma/beta"), "\frac{gamma}{beta}"),
        (Formula("nu*S"), "\nu S"),
        (Eigenvalues(["-nu", "-gamma"]), "-\nu, -gamma"),
        (Inequality("beta > gamma"), "\beta > gamma"),
        (Row({"a": "nu", "b": "0"}, names="nu"), ["\nu", "0"]),
        (Number(0.5), "\frac{1}{2}"),
        (Flows({"S -> R": "nu*S"}), {"S -> R": "\nu*S"}),
    ],
)
def test_a_backslash_that_python_took_is_explained(kind, answer):
    assert "Put an r before" in kind.judge(answer).message


@pytest.mark.parametrize(
    "kind",
    [
        Number(1),
        Formula("S"),
        row,
        Inequality("S < 1"),
        Eigenvalues(["0"]),
        Equilibria(["I = 0"]),
        Choice("A", {"B": "No."}),
        Words("Yes."),
    ],
)
def test_an_answer_over_the_limit_is_left_to_a_person(kind):
    verdict = kind.judge("S+" * 6000)
    assert verdict.status == "unjudged" and verdict.message.startswith("That is too long")


@pytest.mark.parametrize("failure", [TooSlow, ZeroDivisionError])
def test_a_failure_of_the_checker_is_not_the_students(failure):
    class Fragile(Number):
        def advise(self, value):
            raise failure

    assert Fragile(1).judge(2).status == "unjudged"


def test_a_function_stopped_for_time_is_unjudged(monkeypatch):
    def endless(x):
        while True:
            pass

    monkeypatch.setattr(function, "SECONDS", 0.05)
    kind = Function(abs, probes=[(1,)])
    verdict = as_saved(kind, endless)
    assert verdict.status == "unjudged" and "seems never to finish" in verdict.message
    older_record = {"error": "Your function ran over 2 seconds. Does a loop never end?"}
    assert kind.mark(older_record).status == "unjudged"


def test_only_a_listed_slip_is_called_one():
    kind = Number(8, slips={"That is γ.": 0.125}, otherwise="Count the days.")
    assert kind.judge(0.125).slip and not kind.judge(3).slip
    assert kind.judge(3).message == "That is too small. Count the days."


def test_options_must_match_the_letters():
    with pytest.raises(sk.SirkitError, match="each letter in both"):
        Choice("A", {"B": "No."}, options={"A": "up", "C": "down"})


def test_without_options_words_cannot_be_vouched_for():
    kind = Choice("A", {"B": "No."})
    assert kind.judge("A) the same").status == "unreadable"
    assert kind.judge("A, because it slows down").status == "right"


@pytest.mark.parametrize(
    "words", ["all over N", ", divided by the total", "and the deaths", "per person", "for S"]
)
def test_words_that_carry_a_formula_on_are_not_passed_over(words):
    assert Formula("gamma*I").judge(f"gamma*I {words}").status in ("wrong", "unreadable")


@pytest.mark.parametrize(
    "answer",
    [
        r"\begin{pmatrix} 0 & -S \\ 1 & S \end{pmatrix}",
        "Matrix([[0, -S], [1, S]])",
        "a=0 b=-S d=S c=1",
    ],
)
def test_a_matrix_as_text(answer):
    assert Row({"a": "0", "b": "-S", "c": "1", "d": "S"}, names="S").judge(answer).status == "right"


def test_a_letter_may_come_with_a_denial_but_not_of_itself():
    kind = Choice("A", {"B": "No."}, options={"A": "stable", "B": "unstable"})
    assert kind.judge("A (it doesn't grow)").status == "right"
    for answer in ("A, not stable", "A is not right", "A) unstable"):
        assert kind.judge(answer).status == "unreadable"


def test_an_arrow_in_words():
    assert Flows({"R -> S": "xi*R"}).judge({"R to S": "xi * R"}).status == "right"
    assert Flows({"R -> S": "xi*R"}).judge({"S to R": "xi * R"}).status == "wrong"


def test_an_option_by_its_main_clause():
    options = {"A": "is exactly halved, whether the step is long or short", "B": "stays the same"}
    assert Choice("A", {"B": "No."}, options=options).judge("exactly halved").status == "right"


BEFORE = st.sampled_from(["", "about ", "x = ", "It is ", "≈", "I get roughly "])
AFTER = st.sampled_from(["", " people", ".", " or so", ", because it doubles", " (2 d.p.)"])
BETWEEN = st.sampled_from(
    [" or ", " = ", ", ", " and ", " to ", ", maybe ", " so ", "; ", " then ", " at ", ": ", " is "]
)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.integers(1, 10**6), BEFORE, AFTER, BETWEEN)
def test_words_never_change_a_number_or_hide_a_second_one(hundredths, before, after, between):
    right = hundredths / 100
    wrong = 3 * right + 1
    kind = Number(right, decimals=2, unit="people")
    assert kind.judge(f"{before}{right}{after}").status == "right"
    assert kind.judge(f"{before}{wrong}{after}").status == "wrong"
    if before == "x = " and between == " so ":
        return  # working, like "rate = 0.5 so 2", in which only the second number is the answer
    for both in (f"{right}{between}{wrong}", f"{wrong}{between}{right}"):
        assert kind.judge(f"{before}{both}{after}").status in ("wrong", "unreadable"), both


def test_a_list_of_lines_is_not_one_point():
    lines = Equilibria(["I = 0", "S = gamma/beta"], groups="S I", names="beta gamma")
    assert lines.judge("I = 0 or S = gamma/beta").status == "right"
    assert lines.judge("(gamma/beta, 0)").status == "wrong"
    assert Equilibria(["(0, 0, N)"]).judge(["S = 0", "I = 0", "R = N"]).status == "right"
