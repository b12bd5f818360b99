"""Every question of every worksheet, against answers that were found independently."""

import json
import re
from dataclasses import replace
from functools import cache
from importlib import import_module

import pytest
import sympy as sp
from answers.as_typed import typed_answers

from lessonkit.checking.key import find_key, key_names, variant_of
from lessonkit.checking.kinds.kind import UNKNOWN_SLIP
from sirkit.worksheet import Choice, Formula, Number, Row, Words

RUBBISH = ["%$ (", "qwzx", None, True, float("nan"), object(), [[], {}], -987654.321]
every_key = pytest.mark.parametrize("name", key_names())


@cache
def whole_key(name):
    """With the questions of every edition, under the key's own ids."""
    return replace(find_key(name), editions={}, _versions={})


def answers(name, variant=0):
    module, key = import_module(f"answers.{name}"), whole_key(name)
    return module.ANSWERS | (module.team(**key.numbers(variant)) if key.choices else {})


def assert_right(question, spellings):
    assert len(spellings) >= 2
    for answer in spellings:
        saved = json.loads(json.dumps(question.kind.given(answer), allow_nan=False))
        wanted = "noted" if isinstance(question.kind, Words) else "right"
        assert question.kind.mark(saved).status == wanted, (question.id, answer)


@pytest.mark.parametrize(
    ("name", "id"), [(name, id) for name in key_names() for id in whole_key(name).version()]
)
def test_question(name, id):
    question = whole_key(name).version()[id]
    kind = question.kind
    assert_right(question, answers(name)[id])
    assert kind.judge(...).status == kind.judge("...").status == "blank"
    assert question.points > 0 and len(question.hints) >= 2
    for advice, slip in kind.slips.items():
        verdict = kind.judge(slip)
        assert verdict.status == "wrong" and advice in verdict.message and verdict.tex, advice
    for option, reason in kind.reasons.items() if isinstance(kind, Choice) else ():
        assert reason in kind.judge(option).message
    for rubbish in RUBBISH[2:] if isinstance(kind, Words) else RUBBISH:
        assert kind.judge(rubbish).status in ("wrong", "unreadable"), rubbish


@every_key
def test_follow_through_from_right_answers_gives_the_right_answer(name):
    questions = whole_key(name).version()
    assert set(questions) == set(answers(name))
    for question in (q for q in questions.values() if q.redo):
        earlier = [questions[use].kind.targets[0] for use in question.uses]
        assert question.kind.judge(question.redo(*earlier)).status == "right", question.id


@pytest.mark.parametrize("name", [name for name in key_names() if whole_key(name).choices])
def test_500_teams(name):
    key, seen = whole_key(name), set()
    for variant in (variant_of([f"Student {n}", f"Partner {n}"]) for n in range(500)):
        if (numbers := tuple(key.numbers(variant).values())) in seen:
            continue
        seen.add(numbers)
        for id, spellings in import_module(f"answers.{name}").team(*numbers).items():
            question = key.version(variant)[id]
            assert_right(question, spellings)
            for advice, slip in question.kind.slips.items():
                assert question.kind.judge(slip).status == "wrong", (numbers, id, advice)
    assert len(seen) >= 40


@pytest.mark.parametrize(
    ("name", "id", "answer", "status"),
    [
        ("model", "5a", "dI/dt = -beta*S*I", "wrong"),
        ("model", "5b", "I' = gamma*I", "wrong"),
        ("model", "5c", "dS/dt = βSI − γI", "wrong"),
        ("distancing", "1", "S' = β(1 − r)SI − γI", "wrong"),
        ("equilibria", "3a", "v' = -beta*S_star*v", "wrong"),
        ("equilibria", "3a", "S' = -beta*S_star*v", "right"),
        ("equilibria", "3b", "du/dt = (βS* − γ)v", "wrong"),
        ("vaccination", "1a", "dR/dt = γI + νS, dI/dt = βSI − γI, dS/dt = -βSI − νS", "right"),
    ],
)
def test_the_left_side_of_an_equation_counts(name, id, answer, status):
    assert whole_key(name).mark(id, answer).status == status


@every_key
def test_answers_as_students_type_them(name):
    lines = [line for line in typed_answers() if line[0] == name]
    assert lines
    for _, id, is_right, typed in lines:
        for answer in typed:
            verdict = whole_key(name).mark(id, answer)
            expected = ["right"] if is_right else ["wrong", "unreadable"]
            assert verdict.status in expected, (id, answer, verdict)


@every_key
def test_choices_have_options_and_numbers_have_units(name):
    for question in whole_key(name).version().values():
        kind = question.kind
        if isinstance(kind, Number | Row) and not getattr(kind, "names", ""):
            assert kind.unit, question.id
        if not isinstance(kind, Choice):
            continue
        assert kind.options, question.id
        for letter, text in kind.options.items():
            assert kind.judge(text).value == kind.judge(f"{letter}) {text}").value == {letter}
            for other in set(kind.options) - {letter}:
                assert kind.judge(f"{other}) {text}").status != "right", (question.id, other, text)


@every_key
def test_a_slip_that_is_not_listed_still_gets_advice(name):
    for question in whole_key(name).version().values():
        kind = question.kind
        if isinstance(kind, Number):
            slips = [kind.size * 2, kind.size / 3, kind.size * 1.37]
        elif isinstance(kind, Formula):
            right = kind.targets[0]
            slips = [right + 1, 2 * right + sp.Symbol(kind.allowed[0]) ** 2]
        else:
            continue
        for slip in slips:
            verdict = kind.judge(slip)
            assert verdict.status == "wrong" and verdict.message != UNKNOWN_SLIP, question.id


@pytest.mark.parametrize("dS", ["-beta*S*I", "-βSI", "-(beta*S*I)"])
@pytest.mark.parametrize("dI", ["beta*S*I - gamma*I", "I*(βS - γ)"])
def test_slopes_that_python_joined_as_text_are_recognised(dS, dI):
    for joined in (dS + dI + "gamma*I", dS + "γI" + dI):
        assert "joins them" in whole_key("model").mark("7", joined).message


def test_the_longest_step_must_be_a_safe_one():
    team_questions = whole_key("euler").team_questions
    longest = team_questions(S0=120, I0=4, beta=0.006, gamma=0.2)[1].kind  # 41.666...
    for dt in (41.6, 41.66, 1 / 0.024, "dt ≤ 41.6 days"):
        assert longest.judge(dt).status == "right"
    for dt in (41.7, 41.67):
        assert 120 - 0.006 * 120 * 4 * dt < 0 and "over the limit" in longest.judge(dt).message
    assert longest.judge(41.5).status == "wrong"


def test_one_option_too_many_is_not_named():
    assert "D" not in whole_key("threshold").mark("2b", "A B C D").message


@every_key
def test_advice_names_no_question_that_an_edition_renumbers(name):
    released = find_key(name).version()
    an_id = r"(?:[Qq]uestions? (?=\d)|(?<![\w.])(?=\d[a-d]\b))(\w+)"
    for ids in find_key(name).editions.values():
        for question in (released[old] for old in ids.values() if old in released):
            kind = question.kind
            texts = [*question.hints, question.remark, kind.otherwise, *kind.slips]
            texts += getattr(kind, "reasons", {}).values()
            texts += [kind.right] if question.in_words else []
            named = re.findall(an_id, " ".join(texts))
            assert [id for id in named if ids.get(id) != id] == [], question.id
