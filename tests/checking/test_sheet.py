"""What a student sees from Worksheet."""

import io
import sys

import pytest
import sympy as sp

import sirkit as sk
from lessonkit import kernel
from lessonkit.checking.key import find_key, variant_of
from lessonkit.checking.notes import as_markdown, is_note
from lessonkit.checking.python_errors import advice_on


@pytest.fixture
def ws():
    return sk.Worksheet("euler", team=["Kermack", "McKendrick"])


def test_a_slip_is_followed_through_and_traced_to_its_start(ws):
    statuses = [ws.check(id, x).status for id, x in [("1a", 99), ("1b", 2), ("1c", 0.125)]]
    assert statuses == ["right", "wrong", "right"]
    assert ws.check("2a", [97.02, 3.73, 0.375]).status == "follows"
    third = ws.check("2b", [93.401154, 6.882596, 0.84125])
    assert third.status == "follows" and "question 1b" in third.message
    assert ws.check("2b", [93.4, 7, 0.8]).status == "wrong"


def test_nothing_follows_from_right_answers(ws):
    for id, x in [("1a", 99), ("1b", 1.875), ("1c", 0.125)]:
        ws.check(id, x)
    assert ws.check("2a", [97.02, 3.73, 0.375]).status == "wrong"


def test_hints_come_one_at_a_time(ws, capsys):
    count = len(find_key("euler").version()["1a"].hints)
    for seen in (*range(1, count + 1), count):
        ws.hint("1a")
        assert capsys.readouterr().out.count("Hint ") == seen


def test_progress_and_ready(ws, capsys):
    ws.check("1a", 99)
    ws.check("1b", 5)
    assert ws.ready("1a") and not ws.ready("1b") and ws.ready("1b", right=False)
    ws.progress()
    said = capsys.readouterr().out
    assert said.count("\n1 of ") == 1
    for words in ("look at again: 1b.", "to answer: 1c, 2a", "Save"):
        assert words in said


def test_versions_ignore_order_case_and_spacing_and_never_change(ws):
    assert variant_of(["José  Ross", "Hudson"]) == variant_of([" HUDSON", "jose\u0301ross"])
    assert variant_of(["Ross"]) != variant_of(["Hudson"])
    assert ws.numbers == {"S0": 160, "I0": 7, "beta": 0.007, "gamma": 0.25}
    assert sk.Worksheet("euler", team="mckendrick, kermack").numbers == ws.numbers
    assert sk.Worksheet("euler", team=["...", ..., ""]).team == []


def test_mistaken_names_are_explained(ws):
    with pytest.raises(sk.SirkitError, match="Did you mean 'euler'"):
        sk.Worksheet("Euler")
    with pytest.raises(sk.SirkitError, match="1a, 1b"):
        ws.check(99)
    with pytest.raises(sk.SirkitError, match="in quotes"):
        sk.Worksheet("euler", team=[1, 2])


def test_a_students_text_stays_text_in_markdown():
    safe = as_markdown("<b>S* [a](b) _x_ $y$ \\(z\\) http://a.b &lt;\n\n# `*`")
    for tag in ("<span>", "</span>", "<br>", "<code>", "</code>"):
        safe = safe.replace(tag, "")
    assert not set(safe) & set("<>*[]_$\\\n`") and "://" not in safe and "&lt;" not in safe


def test_old_notes_are_still_notes():
    assert is_note({"data": {"text/html": ['<div class="sirkit-note sirkit-right">', "</div>"]}})
    assert not is_note({"data": {"text/markdown": "**A table**"}}) and not is_note({"text": "1"})


def test_a_windows_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    ws = sk.Worksheet("euler", team=["José", "Łukasz 王"])
    ws.check("1a", 99)
    ws.hint("1a")
    ws.progress()
    console.flush()
    said = console.buffer.getvalue().decode("cp1252")
    assert "José" in said and "+ 1a: Right." in said and "beta" in said


def test_an_error_in_a_students_function_gets_advice(ws, capsys):
    ws.check("4", lambda S, I, R, beta, gamma, dt: I(beta * S - gamma))
    assert capsys.readouterr().out.count("each `*`") == 1


@pytest.mark.parametrize(
    "code, words",
    [
        ("S1 = ...\n0.01 * S1", "still `...`"),
        ("beta*S*I", "quotes round it, keep them"),
        ("1.5^2", "`**`"),
        ("a = 2\na(3 + 4)", "each `*`"),
        ("I, beta, S, gamma = 1, 0.5, 3, 1\nI(beta*S - gamma)", "each `*`"),
        ("import sympy\nI = sympy.Symbol('I')\nI(I - 1)", "each `*`"),
        ("range(3 / 0.5)", "whole number"),
        ('"97.1" - 2', "arithmetic on text"),
        ('0.5 * "2"', "arithmetic on text"),
        ("S = 97,14\n0.5 * S", "point for decimals"),
        ("def f():\nreturn 1", "start of the line"),
        ('x = "beta', "quote is missing"),
        ("x = S' + 1", "the mark in `S'`"),
        ("x = 3 − 1", "pasted"),
        ("x = “A”", "pasted"),
        ("x = [1 2]", "comma"),
        ("x = 2S", "`*`"),
        ("x = 36 days", "no unit"),
        ("import sympy; sympy.solve(['-beta*S*I + gamma*I'])", "no quotes"),
        ("import sympy; sympy.Matrix(*sympy.symbols('a b'))", "one list"),
        ("[1, 2][2]", "counts from 0"),
        ("{'beta': 1}['Beta']", "no entry of that name"),
        ("S, I, R = [990, 10]", "one for each group"),
        ("def step(): pass\nS, I, R = step", "does not call it"),
        ("[1, 2].jacobian([])", "Only a matrix"),
        ("flows = {'S -> I': 'beta*S*I'}\nflows.solve()", "plain dictionary"),
        ("list(500)", "wanted a list"),
        ("(lambda a, b: a)(1)", "too few inputs"),
    ],
)
def test_advice_under_pythons_own_errors(code, words):
    usual = (TypeError, NameError, SyntaxError, LookupError, ValueError, AttributeError)
    with pytest.raises(usual) as caught:
        exec(code, {})
    assert words in advice_on(caught.value)


@pytest.mark.parametrize("beta", [sp.Symbol("alpha") / sp.Symbol("N"), 0.004])
def test_a_letter_that_was_given_a_value_is_named(beta, monkeypatch):
    S, I = sp.symbols("S I")
    monkeypatch.setattr(kernel, "variables", lambda: {"beta": beta, "S": S, "I": I})
    monkeypatch.setattr(kernel, "cell_code", lambda: "dS = -beta*S*I")
    ws = sk.Worksheet("model")
    assert "has given `beta` a value" in ws.check("5a", -beta * S * I).message
    assert "has given" not in ws.check("5a", "beta*S*I").message


def test_a_blank_prediction_is_not_asked_to_be_right(capsys):
    ws = sk.Worksheet("euler")
    ws.predict("3a", "...")
    assert not ws.ready("3a")
    assert "needs your prediction in question 3a" in capsys.readouterr().out
    assert not ws.ready("1a", "3a")
    said = capsys.readouterr().out
    assert "a right answer to question 1a, and your prediction in question 3a" in said


def test_no_advice_where_none_is_needed():
    assert advice_on(None) == advice_on(sk.SirkitError("an ellipsis")) == ""
