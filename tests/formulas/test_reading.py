"""Functions in flows, the names that must stay names, and LaTeX typed in ordinary quotes."""

import math

import pytest
import sympy as sp

import sirkit as sk
from lessonkit.formulas.reading import evaluate, read

S, I, a, t, pi, beta, doses = sp.symbols("S I a t pi beta doses")


def flow(text):
    return read(text, ["S", "I", "N"], new_names=True)


READINGS = {
    "beta*(1 + a*cos(2*pi*t/365))": beta * (1 + a * sp.cos(2 * pi * t / 365)),
    r"\beta\sin\left(2\pi t\right)": beta * sp.sin(2 * pi * t),
    "np.cos(2π(t - 30))": sp.cos(2 * pi * (t - 30)),
    "betacos(t)SI": beta * sp.cos(t) * S * I,
    "tanh (I)^2": sp.tanh(I) ** 2,
    "abs(exp(I))": sp.exp(I),
    "min(doses, S)": sp.Min(doses, S),
    "max(0,1 - I)": sp.Max(0, 1 - I),
    "min(100,S)": sp.Min(100, S),
    "min(S, max(0, t - 5), 7)": sp.Min(S, sp.Max(0, t - 5), 7),
    "beta(S + I)": beta * (S + I),
    "beta(1 - 0,5)": beta / 2,
    "t(S + I)": t * (S + I),
    "S(t)*I(t)": S * I,
    "max*S": sp.Symbol("max") * S,
    "max(1 - I)": sp.Symbol("max") * (1 - I),
    "Imax(1 - I)": sp.Symbol("Imax") * (1 - I),
    "basin(1 - I)": sp.Symbol("basin") * (1 - I),
    "cost*I": sp.Symbol("cost") * I,
    "floor*I": sp.Symbol("floor") * I,
    "beta*S\n\t*I": beta * S * I,
}


@pytest.mark.parametrize("text", READINGS)
def test_a_flow_is_read_and_so_is_what_sympy_prints_of_it(text):
    assert flow(text).expr == READINGS[text]
    assert flow(str(READINGS[text])).expr == READINGS[text]


def test_functions_are_typeset_as_they_are_solved():
    assert flow("min(2, abs(S)) cos(t)").tex == (
        r"\min\left(2, \left|{S}\right|\right) \cos\left({t}\right)"
    )


def test_functions_have_their_values():
    expr = flow("sin(a) + 2cos(a) + 3tanh(a) + 4abs(1 - a) + 5min(a, 1) + 6max(a, 1)").expr
    expected = math.sin(3) + 2 * math.cos(3) + 3 * math.tanh(3) + 8 + 5 + 18
    assert float(evaluate(expr, {"a": 3})) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    ["tan(a)", "acos(a)", "sinh(a)", "np.floor(t)", "Heaviside(t - 5)", "pow(S, 2)", "beta(t)"]
    + ["I(t - 5)"],
)
def test_a_function_that_we_lack_is_refused_by_name(text):
    name = text.removeprefix("np.").partition("(")[0]
    with pytest.raises(sk.SirkitError, match=f"no function {name}: .*sqrt, sin, cos, tanh, abs"):
        sk.Model({"S -> I": f"a*{text}"}).solve({"S": 1, "I": 1}, {"a": 1}, until=1)


@pytest.mark.parametrize("method", ["equations", "jacobian", "equilibria", "reproduction_number"])
def test_it_is_refused_where_no_rates_are_given(method):
    model = sk.Model({"S -> I": "a*S*I", "I ->": r"a\,acos\left(I\right)"})
    with pytest.raises(sk.SirkitError, match="no function acos"):
        getattr(model, method)()


@pytest.mark.parametrize("name", ["tan", "floor", "sign", "asin", "abs"])
def test_a_name_that_the_rates_give_is_a_rate(name):
    run = sk.Model({"I ->": f"{name}(I + I)"}).solve({"I": 1}, {name: 0.5}, until=1)
    assert run.final["I"] == pytest.approx(math.exp(-1))


def test_it_is_fitted_as_a_rate_only_if_it_has_a_guess():
    problem = sk.Model({"I ->": "floor(I)"}), {"I": 80}, [1, 2, 3], {"I": [40, 20, 10]}
    with pytest.raises(sk.SirkitError, match="no function floor"):
        sk.fit(*problem)
    assert sk.fit(*problem, guess={"floor": 1}).rates["floor"] == pytest.approx(math.log(2))


@pytest.mark.parametrize(
    ("text", "total"),
    [("exp(-(t - 200)^2)", math.sqrt(math.pi)), ("1/(1 + e^(200 - t))", 100)],
)
def test_an_exponent_may_name_a_late_day(text, total):
    run = sk.Model({"-> V": text}).solve({"V": 0}, {}, until=300)
    assert run.final["V"] == pytest.approx(total)


@pytest.mark.parametrize("text", ["min(1,000, S)", "min(S,)", "cos(S, I)", "min(S, I", "S, I"])
def test_a_doubtful_comma_is_refused(text):
    with pytest.raises(sk.SirkitError, match="Look at the ▸"):
        flow(text)


def test_an_answer_has_no_new_functions():
    assert read("abs(S)", ["a", "b", "s", "S"]).expr == sp.prod(sp.symbols("a b s S"))


LATEX = ["alpha", "beta", "frac", "nu", "rho", "right", "tau", "theta", "times", "text", "varphi"]


@pytest.mark.parametrize("command", LATEX)
def test_latex_in_ordinary_quotes_is_explained(command):
    typed = f"\\{command}".encode("ascii").decode("unicode_escape")
    for text in (f"{typed} S", f"2*{typed}"):
        with pytest.raises(sk.SirkitError, match=f"{command}` for a special.*Put an r before"):
            read(text, ["S"])


def test_the_same_slip_in_a_model_or_its_rates():
    with pytest.raises(sk.SirkitError, match="'S -> R'.*Put an r"):
        sk.Model({"S -> R": "\nu*S"})
    with pytest.raises(sk.SirkitError, match="Put an r"):
        sk.models.sir.solve({"S": 1, "I": 1, "R": 0}, {"\beta": 1, "gamma": 1}, until=1)


def test_a_new_line_may_start_with_a_known_u():
    assert read("S +\nu", ["S", "u"]).expr == S + sp.Symbol("u")
