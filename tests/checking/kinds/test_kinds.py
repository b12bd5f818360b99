"""Kinds of answer: what is right, what is wrong, and what is said."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import sirkit as sk
from lessonkit.checking.kinds import function
from lessonkit.formulas.reading import read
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
)

S, I, R, N, beta, gamma, nu = sp.symbols("S I R N beta gamma nu", positive=True)
t = sp.Symbol("t")
slope = Formula("beta*S*I - gamma*I", slope_of="I")
number = Number(97.14375, decimals=2)
row = Row({"S": 99, "I": 1.875, "R": 0.125}, decimals=3)
below = Inequality("S0 < gamma/beta")
eigen = Eigenvalues(["0", "beta*S_star - gamma"], where={"S": "S_star"})
line = Equilibria(["I = 0"], names="beta gamma")
point = Equilibria(["(0, 0, N)"], names="beta gamma nu")
choice = Choice("A C", {"B": "Not B."})
product = Function(lambda S, I: (S * I, S + I), probes=[(2, 2), (3, 5)], returns="x y")
flows = Flows(sk.models.vaccination)
KINDS = [slope, number, row, below, eigen, line, choice, product, flows]

RIGHT = {
    slope: [
        *("(βS − γ)I", "betaSI-gammaI", "β·S·I – γ×I", "I[beta S - gamma]", "-(γ − βS)I"),
        *("dI/dt = βS(t)I(t) - γI(t)", "I' = βSI − γI", "I′(t)=βSI−γI", "𝛽𝑆𝐼 − 𝛾𝐼"),
        *(r"$\frac{dI}{dt} = \beta S I - \gamma I$", r"\left(\beta S-\gamma\right)\cdot I"),
        *("βS²I/S − γI", "β S^{2} I S^-1 - γ I", "beta x S x I - gamma x I", "γI(βS/γ - 1)"),
        *(I * (beta * S - gamma), 1.0 * beta * S * I - gamma * I, sk.models.sir.equations()[1]),
        sp.Eq(
            sp.Function("I")(t).diff(t), (beta * sp.Function("S")(t) - gamma) * sp.Function("I")(t)
        ),
    ],
    Formula("beta*S0/gamma"): ["βS(0)/γ", "βS₀/γ", r"\frac{\beta S_{0}}{\gamma}", "S_0 β ÷ γ"],
    Formula("1 - 1/R0"): ["(R₀ − 1)/R₀", "1 - R_0⁻¹", "p = 100% - 1/R0"],
    Formula("I + S - gamma/beta*ln(S)"): ["I+S−(γ/β)lnS", "I + S - γ/β ln S", "S+I+γ log(1/S)/β"],
    Formula("I0*exp(-gamma*t)"): ["I(0)e^(-γt)", r"I_0 e^{-\gamma t}", "I0/exp(γt)"],
    Formula("-gamma*I"): ["(I + S)' = -γI"],
    Formula("gamma/alpha'"): ["γ/α′", "gamma/alpha_prime"],
    Formula("N - S - I", where={"N": "S + I + R"}): ["R", "N-(S+I)"],
    Formula("beta*S*I*dt"): ["βSIΔt", r"\beta S I \Delta t", "beta*S*I*delta_t"],
    Formula("-beta*S_star*v", where={"S": "S_star"}): ["−βS*v", "-beta*S**v", r"-\beta S^* v"],
    number: [
        *(97.14, 97.144, 97.14375, Fraction(77715, 800), np.float32(97.14), np.array([97.14])),
        *(sp.Rational(77715, 800), sp.Float(97.14), Decimal("97.14"), "97,14", "97,144"),
        *(
            " 97.14 people",
            "about 97.14 encounters a day",
            "S = 97.14",
            "S(2) ≈ 97.14",
            "99 − 1.85625",
            "9.714e1",
            "9.714 × 10¹",
        ),
    ],
    Number(0.125, decimals=2): [0.12, 0.13, "12.5 %", "⅛"],
    Number(0.4449, decimals=2): [0.44, 0.445],
    Number(12345, decimals=0): ["12,345", "12 345", np.int64(12345), "12,345.2"],
    Number(56.08, decimals=1, percent=True): ["56.1 %", "56.1 per cent", 56.1],
    row: [
        *((99, 1.875, 0.125), np.array([99, 1.875, 0.125]), "99 1.875 0.125", "99,1.875,0.125"),
        *(
            "99; 1,875; 0,125",
            "99, 1,875, 0,125",
            "99,1.875, 0.125",
            "(99, 15/8, 1/8)",
            "R = 0.125, S = 99, I = 1.875",
        ),
    ],
    Row({"a": "0", "b": "-beta*S", "c": "1", "d": "S"}, names="beta S"): [
        *(sp.Matrix([[0, -beta * S], [1, S]]), "[[0, -βS], [1, S]]", [["0", "-βS"], [1, "S"]]),
    ],
    Row({"S'": "-beta*S", "I'": "beta*S"}, names="beta S"): [
        *(["dI/dt = βS", "dS/dt = -βS"], "I′ = βS, S′(t) = -βS"),
    ],
    Row({"dS/dt": "-S", "dI/dt": "S"}, names="S"): ["dI/dt = S, dS/dt = -S"],
    below: ["γ/β > S(0)", "βS₀ − γ < 0", "1/β > S0/γ", r"\beta S_0 \lt \gamma", "0 < S0 < γ/β"],
    Inequality("r > 1 - gamma/(beta*S0)", strict=False): ["βS0/γ ≤ 1/(1 − r)", "β(1-r)S0<γ"],
    eigen: [
        "βS* − γ, 0",
        "0 and beta*S_star - gamma",
        {0: 1, beta * S - gamma: 1},
        "λ₁=0; λ₂=βS*−γ",
    ],
    line: [
        *("I=0", "I = 0 with S free", "the whole line I = 0", "(S, 0)", "(S*, 0)", "I* = 0"),
        *("(S, 0, N − S)", "(a, 0)", "I = 0, S any", "(S, 0) for any S", ("S", 0), [{I: 0}]),
        *("S = N - R, I = 0", "I = 0 or (N, 0)", "I = 0, S ≥ 0", sk.models.sir.equilibria()),
    ],
    point: [
        "S = I = 0, R = N",
        "(0,0,N)",
        "0, 0, N",
        "(0,0)",
        "(S, I, R) = (0, 0, N)",
        (0, 0, "N"),
        [(0, 0, N)],
        "S=0 and I=0",
    ],
    choice: ["a, c", "CA", ["C", "A"], "A and C"],
    flows: [{"S→R": "Sν", "I->R": "γI", "S -> I": beta * S * I}, sk.models.vaccination],
}

WRONG = {
    slope: {
        "βSI": "A term is missing",
        **dict.fromkeys(
            [f"{label} = βSI − γI" for label in ("dS/dt", "S′(t)", r"\frac{dS}{dt}", r"\dot S")],
            "asks for I′, but your left side is S′",
        ),
        "βSI − γI + S": "an extra term",
        "βSI + γI": "wrong sign",
        "γI − βSI": "Check the sign",
        "βSI − γ": "`γ` is per day, but each term must be people per day",
        "βSI/N − γI": "divide β by N",
        "aSI − bI": "Use only: I, S, β (type `beta`), γ (type `gamma`)",
        "β*s*I − γI": "Capitals matter",
        "βSI − γI + 1e-200": "extra term",
    },
    Formula("1 - 1/R0"): {"1 - 1/R(0)": "does not use `R(0)`"},
    Formula("S - I"): {"sqrt((S - I)^2)": ""},
    number: {
        97.1: "Very close",
        97.15: "Very close",
        -97.14: "sign",
        971.4: "point",
        50: "too small",
    },
    Number(0.560826, decimals=3): {56.1: "percentage"},
    row: {"99, 2.875, 1.125": "I and R. The rest is right"},
    Row({"S'": "-beta*S", "I'": "beta*S"}, names="beta S"): {"dI/dt = -βS, dS/dt = βS": "sign"},
    below: {"S0 > γ/β": "wrong way", "S0 ≤ γ/β": "equal", "S0 < 1.00001γ/β": "borderline"},
    Inequality("beta > 0.00001"): {"β > 0": "borderline", "β > 0.000001": "borderline"},
    eigen: {"βS* − γ": "Give 2", "0, 0": "1 of the 2", "0, γ − βS*": "signs"},
    line: {
        "(0, 0)": "missing",
        "(N, 0)": "missing",
        "I = 0 or S = γ/β": "too many",
        "S = 0": "zero",
    },
    point: {"(0, 0, N), (γ/β, −ν/β)": "too many", "I = 0": "too many"},
    choice: {"A": "one or more are missing", "A B C": "Not B."},
    product: {
        lambda a, b: (a + b, a + b): "look again at x. Is every input used?",
        lambda a, b: a: "return x, y",
    },
    flows: {sk.models.sir: "missing", sk.models.sirs: "R → S does not belong"},
}

UNREADABLE = {
    slope: {
        "βSI −": "character 6",
        "(βS − γI": "▸(βS",
        "βS # I": "▸#",
        "γ/βS": "Add brackets",
        "-dI/dt = βSI": "no more than a name",
        "I' < βSI": "no inequality",
        "1/(S − S)": "no value",
        "(" * 30 + "S" + ")" * 30: "20 levels",
        "9^9^9": "exponent",
        "((9^99)^99)^99": "too large",
        "exp(S + 1e90*ln(2))": "exponent",
        "12^0.123456789123": "three decimals",
        "1e999999999": "too large",
    },
    number: {
        None: "None",
        True: "True",
        np.nan: "NaN",
        sp.nan: "nan",
        (97, 14): "point",
        "x": "`x`",
    },
    Number(1): {True: "True", np.True_: "True", sp.true: "True", 10**400: "infinite"},
    row: {(1, 2): "I count 2", (1, "?", 3): "In I"},
    below: {"γ/β": "inequality", True: "True"},
    product: {lambda a: a: "must take (S, I)", lambda a, b: None: "return", 4: "function itself"},
}


def cases(table):
    return [(kind, *case) for kind, answers in table.items() for case in answers.items()]


@pytest.mark.parametrize("kind, answer", [(k, a) for k, answers in RIGHT.items() for a in answers])
def test_right(kind, answer):
    verdict = kind.judge(answer)
    assert verdict.status == "right" and verdict.tex, verdict


@pytest.mark.parametrize("kind, answer, words", cases(WRONG))
def test_wrong(kind, answer, words):
    verdict = kind.judge(answer)
    assert verdict.status == "wrong" and words in verdict.message and verdict.tex, verdict


@pytest.mark.parametrize("kind, answer, words", cases(UNREADABLE), ids=lambda x: type(x).__name__)
def test_unreadable(kind, answer, words):
    verdict = kind.judge(answer)
    assert verdict.status == "unreadable" and words in verdict.message, verdict


def test_the_reading_keeps_the_order_of_writing():
    assert slope.judge("(βS − γ)I/2").tex == r"\frac{\left({\beta} {S} - {\gamma}\right) {I}}{2}"


def test_text_is_never_run(tmp_path):
    trap = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    assert {kind.judge(trap).status for kind in KINDS} == {"unreadable"}
    assert not list(tmp_path.iterdir())


def test_a_students_error_is_shown_with_its_line():
    def theirs(S, I):
        return S / (I - I), 0

    message = product.judge(theirs).message
    assert "`return S / (I - I), 0`" in message and "ZeroDivisionError" in message


def test_a_function_that_never_ends_or_exits(monkeypatch):
    def endless(S, I):
        while True:
            print(S)

    def leaves(S, I):
        raise SystemExit

    monkeypatch.setattr(function, "SECONDS", 0.2)
    assert "never end" in product.judge(endless).message
    assert "SystemExit" in product.judge(leaves).message


def random_formula(chance, depth):
    if not depth:
        return chance.choice([S, I, beta, gamma, sp.Integer(chance.randint(2, 5))])
    a, b = random_formula(chance, depth - 1), random_formula(chance, chance.randrange(depth))
    return chance.choice([a + b, a - 7 * b, a * b, a / (b**2 + 1), a**2])


@pytest.mark.parametrize("seed", range(40))
def test_rearrangements_are_right_and_changes_are_not(seed):
    chance = random.Random(seed)
    expr = random_formula(chance, 3) * S
    key = Formula(str(expr), names="S I beta gamma")
    for same in (sp.expand(expr), sp.factor(expr), sp.together(expr + 1 / I) - 1 / I):
        greek = str(same).replace("beta", "β").replace("gamma", "γ").replace("**", "^")
        for spelling in (same, greek.replace("-", "−"), sp.latex(same)):
            assert key.judge(spelling).status == "right" or len(str(spelling)) > 500, spelling
    for changed in (-expr, expr + I / 10**9, expr.subs(S, gamma), expr * I, expr.subs(S, S + 1)):
        if sp.cancel(changed - expr) != 0:
            assert key.judge(changed).status == "wrong", changed


PIECES = [*"SIβγ0129.,+-*/^()[]{}=<> e'_%²⁻½√∞$", "ln", "exp", r"\frac", "1e300", "99", "(0)", "or"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_fuzzed_text_gets_a_verdict_and_the_reader_only_its_own_error(text):
    try:
        assert isinstance(read(text, ["S", "I", "beta"]).expr, sp.Expr)
    except sk.SirkitError as error:
        assert "▸" in str(error)
    for kind in KINDS:
        assert kind.judge(text).status in ("right", "wrong", "unreadable", "blank")


def test_awkward_objects_get_a_verdict():
    class Awkward:
        def __getattr__(self, name):
            raise RuntimeError

    loop = []
    loop.append(loop)
    for answer in (Awkward(), loop, np.zeros(10**6), range(10**18), 1j, b"1", sp.oo, "\ud800"):
        assert {kind.judge(answer).status for kind in KINDS} <= {"unreadable", "wrong"}


def test_a_wrong_function_is_shown_at_a_case_that_it_gets_wrong():
    verdict = product.judge(lambda S, I: (S * S, S + I))  # right when S = I
    assert r"(3,\ 5) \text{ into } (9,\ 8)" in verdict.tex
    assert "look again at x." in verdict.message and "every input" in verdict.message
    assert r"(2,\ 2)" in product.judge(lambda S, I: (0, 0)).tex


def test_a_sympy_call_in_quotes_is_told_to_lose_them():
    for kind in (line, eigen):
        for code in ("sp.solve([dS, dI], [S, I], dict=True)", "J.eigenvals()"):
            assert "Take the quotes off" in kind.judge(code).message


def test_a_letter_with_unclear_words_is_told_to_lose_them():
    assert choice.judge("A and not quite C").message.endswith("leave them out.")
    assert choice.judge("Z").message == 'Choose from "A", "B", "C".'


def test_an_empty_list_from_sympy_is_told_what_solve_takes():
    assert "a list of slopes" in point.judge([]).message


@pytest.mark.parametrize(
    "right, answer, status",
    [
        ("ln(I/(N - I))", "ln(I) - ln(N - I)", "right"),
        ("ln(I) - ln(N - I)", "-ln(N/I - 1)", "right"),
        ("ln((N - S - I)*(a - b))", "ln(N - S - I) + ln(a - b)", "right"),
        ("sqrt(a/(a - b))", "sqrt(a)/sqrt(a - b)", "right"),
        ("sqrt(-a)", "sqrt(-4*a)/2", "right"),
        ("ln(I/(N - I))", "ln(I) - ln(I - N)", "wrong"),
        ("ln(I/(N - I))", "ln(I)/ln(N - I)", "wrong"),
        ("ln(N - I)", "ln(N) - ln(I)", "wrong"),
        ("N*exp(-1)", "N/e", "right"),
        ("N*exp(-1)", "N*e", "wrong"),
        ("e*N", "N*exp(1)", "wrong"),  # here e is a name of the key's
    ],
)
def test_logarithms_and_roots_are_compared_where_they_are_real(right, answer, status):
    assert Formula(right).judge(answer).status == status


def test_a_sympy_answer_is_echoed_in_the_worksheets_order():
    assert slope.judge(I * S * beta - I * gamma).tex == slope.judge("βSI − γI").tex
    assert slope.given(R * I * sp.Symbol("E") * S * nu) == "nu*S*E*I*R"
    assert slope.judge("I*S*beta").tex == r"{I} {S} {\beta}"  # as it was typed


@pytest.mark.parametrize(
    "kind, answer, tex",
    [
        (number, 97.14375, "97.14375"),
        (Number(1 / 3, decimals=2), 1 / 3, r"0.3333{\ldots}"),
        (Number(2 / 3, decimals=4), 2 / 3, r"0.666666{\ldots}"),
        (Number(0.00233, decimals=5), 0.007 / 3, r"0.002333333{\ldots}"),
        (Number(0.125, decimals=2), 0.13000004, "0.13000004"),  # wrong, but 0.1300 is right
        (Number(8.5), 8.50000001, "8.50000001"),
    ],
)
def test_a_long_number_is_echoed_short_unless_that_misleads(kind, answer, tex):
    assert kind.judge(answer).tex == tex


def test_advice_knows_a_rounded_number_from_one_that_is_far_off():
    for rounded in (0.12, 0.13):
        assert "to 3 decimals" in Number(0.125, decimals=3).judge(rounded).message
    peak_day = Number(15.3, within=2)
    assert peak_day.judge(10).message == "That is too small."
    assert peak_day.judge(13).message.startswith("Close")


def test_a_built_in_function_in_the_key_says_how_many_inputs_it_takes():
    assert "must take 2 input(s)" in Function(max, probes=[(1, 2)]).judge(lambda x: x).message


def test_a_number_may_be_written_with_e():
    assert Number(0.368, decimals=3).judge("1/e").status == "right"


def test_a_number_that_is_only_rounded_too_far_is_told_so():
    kind = Number(0.125, decimals=3)
    assert "rounded too far" in kind.judge(0.13).message
    assert "Check the last digit" in kind.judge(0.126).message


def test_a_function_may_take_lists_and_texts():
    def empties(numbers):
        return numbers.pop() + numbers.pop()

    total = Function(sum, probes=[([1, 2],)])
    assert total.judge(empties).status == total.judge(empties).status == "right"
    assert r"([1,\ 2]) \text{ into } (2)" in total.judge(max).tex
    assert r"(\text{True})" in Function(int, probes=[(True,)]).judge(int).tex
    assert r"(\text{ab})" in Function(len, probes=[("a$b",)]).judge(len).tex


def test_a_small_number_is_written_with_its_zeros():
    verdict = Number(0.000101, within=0.000002).judge(0.000098)
    assert verdict.tex == "0.000098" and verdict.message.endswith("within 0.000002.")


@pytest.mark.parametrize("unit", ["°C", "°C per minute", "m", "K", "m/s", "days"])
def test_a_number_may_be_followed_by_the_questions_own_unit(unit):
    kind = Number(-7.5, decimals=1, unit=unit)
    assert kind.judge(f"-7.5 {unit}").status == kind.judge(f"−15/2{unit}").status == "right"
    assert kind.judge(f"-8.5 {unit}").status == "wrong"
