"""Only a real attempt, carried on correctly, follows."""

import pytest
import sympy as sp

from lessonkit.checking.key import find_key, key_names
from lessonkit.limit import TooSlow
from sirkit.worksheet import Formula, Key, Number, Question, Row


def day(S, I, R):
    return [S - 0.01 * S * I, I + 0.01 * S * I - 0.125 * I, R + 0.125 * I]


def row(values):
    return Row(dict(zip("SIR", values, strict=True)), decimals=3)


FIRST = [99, 1.875, 0.125]
KEY = Key(
    "demo",
    "A demo",
    [
        Question("S", "", Number(99, slips={"That is the change.": -1})),
        Question("I", "", Number(1.875)),
        Question("R", "", Number(0.125)),
        Question("2", "", row(day(*FIRST)), uses=["S", "I", "R"], redo=day),
        Question("3", "", row(day(*day(*FIRST))), uses=["2"], redo=lambda state: day(*state)),
        Question("dS", "", Formula("-beta*S*I")),
        Question("dR", "", Formula("gamma*I")),
        Question(
            "dI", "", Formula("beta*S*I - gamma*I"), uses=["dS", "dR"], redo=lambda a, b: -a - b
        ),
    ],
)


def statuses(first):
    earlier = dict(zip("SIR", first, strict=True)) | {"2": day(*first)}
    second = KEY.mark("2", earlier["2"], earlier=earlier)
    third = KEY.mark("3", day(*earlier["2"]), earlier=earlier)
    return [second.status, third.status]


@pytest.mark.parametrize(
    "first", [(99, 2, 0.125), (-1, 0.875, 0.125), (99, 1.875, 0), (90, 10.875, 12.5), (101, 3, 1)]
)
def test_a_real_slip_follows(first):
    assert statuses(first) == ["follows", "follows"]


@pytest.mark.parametrize(
    "first", [(0, 0, 0), (1, 1, 1), (1, 2, 3), (99, 0, 0), (99, 0, 0.125), (5000, 700, 42)]
)
def test_junk_earns_nothing(first):
    assert statuses(first) == ["wrong", "wrong"]


@pytest.mark.parametrize(
    ("dS", "dR", "dI", "status"),
    [
        ("beta*S*I", "gamma*I", "-beta*S*I - gamma*I", "follows"),
        ("-beta*S", "gamma*I", "beta*S - gamma*I", "follows"),
        ("0", "0", "0", "wrong"),
        ("1", "2", "-3", "wrong"),
        ("S", "I", "-S - I", "wrong"),
        ("-gamma*I", "gamma*I", "0", "wrong"),
    ],
)
def test_formulas(dS, dR, dI, status):
    assert KEY.mark("dI", dI, earlier={"dS": dS, "dR": dR}).status == status


@pytest.mark.parametrize("name", key_names())
def test_one_thing_typed_everywhere_never_follows(name):
    key = find_key(name)
    questions = key.version()
    for junk in (0, 1, "S"):
        given = {}
        for id, question in questions.items():
            right = question.kind.right
            given[id] = [junk] * len(right) if isinstance(right, dict | list) else junk
        for id in (id for id in questions if questions[id].redo):
            assert key.mark(id, given[id], earlier=given).status != "follows", (id, junk)


def test_running_out_of_time_is_not_a_wrong_answer():
    def too_slow(_):
        raise TooSlow

    slow = Question("2", "", Number(6), uses=["1"], redo=too_slow)
    broken = Question("3", "", Number(6), uses=["1"], redo=lambda _: sp.solve(1)[0])
    key = Key("demo", "A demo", [Question("1", "", Number(3)), slow, broken])
    assert key.mark("2", 8, earlier={"1": 4}).status == "unjudged"
    assert key.mark("3", 8, earlier={"1": 4}).status == "wrong"
