"""A flow means what its writer meant, or the writer is told how it was read."""

import copy
import math
import pickle
import random

import numpy as np
import pytest
import sympy as sp
from pytest import approx

import sirkit as sk
from lessonkit.formulas.names import identity
from sirkit.worksheet import Formula

sir = sk.models.sir
START, RATES = {"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}
SIZES = {"S": 1.7, "E": 0.6, "I": 1.3, "H": 0.9, "V": 2.1, "F": 0.4, "R": 1.1, "I_h": 1.9}
CHAIN = dict.fromkeys(["S -> E", "E -> I", "I -> H", "H -> V", "V -> F", "F -> R", "R -> I_h"], "0")


def flow_value(text, rates, earlier="0"):
    """The flow, by way of one Euler step. `earlier` is a flow that the model meets first."""
    model = sk.Model(CHAIN | {"S -> E": earlier, "-> Z": text})
    return model.euler(SIZES | {"Z": 0}, rates, dt=1, steps=1).final["Z"]


STEMS = ["beta", "gamma", "mu", "β", "γ", "a", "g", "h", "e", "k", "pi", "I", "V", "E", "S", "sin"]
ENDINGS = ["I", "H", "E", "S", "FR", "SI", "h", "g", "e", "1", "1a", "0I", "h2v", "mu", "I_h"]
NAMES = [f"{stem}{bar}{ending}" for stem in STEMS for bar in ("", "_") for ending in ENDINGS]
NAMES += ["beta", "gamma", "g", "h", "e", "a", "pi", "abs"] * 40


def random_rates(rng):
    """A few rates. Two spellings of one name, such as β_1 and beta1, cannot be two of them."""
    names = {identity(name): name for name in rng.sample(NAMES, 5)}
    names.pop("Ih", None)  # a group
    return {name: rng.uniform(0.5, 2) for name in names.values()}


def random_formula(rng, names, depth):
    """A formula that Python can read."""
    if depth == 0:
        return rng.choice([*names, *names, *SIZES, "2", "0.5", "1e-3", "2E+1", "1E-1"])
    form = rng.choice(["{}*{}", "{} * {}", "{}+{}", "{}/({})", "{1}**2", "min({}, {})", "sqrt({})"])
    return form.format(random_formula(rng, names, depth - 1), random_formula(rng, names, 0))


def test_a_flow_has_the_value_that_python_gives_it():
    rng = random.Random(1)
    for _ in range(100):
        rates = random_rates(rng)
        text = f"{random_formula(rng, rates, rng.randrange(5))} - {'*'.join(rates)}"
        earlier = "+".join(["0", *rng.sample(list(rates), rng.randrange(3))])
        expected = eval(text, {"sqrt": math.sqrt}, SIZES | rates)
        assert flow_value(text, rates, earlier) == approx(expected), text


@pytest.mark.parametrize("name", ["beta_I", "β_I", r"\beta_{I}", "beta_SI", "g_h", "mu_I_h"])
def test_a_subscript_is_never_split(name):
    model = sk.Model({"I_h -> R": "g*h*mu*I_h", "S -> I": f"{name}*S*I"})
    assert len(model.rate_names) == 4
    assert model.slopes[-1] == sp.prod(sp.symbols([model.rate_names[-1], "S", "I"]))


@pytest.mark.parametrize(
    ("text", "rates", "value"),
    [
        ("βSI", {"beta": 3}, 3 * 1.7 * 1.3),
        ("aSI", {"a": 3}, 3 * 1.7 * 1.3),
        ("β_1SI", {"beta1": 3}, 3 * 1.7 * 1.3),
        ("βSI_h", {"beta": 3}, 3 * 1.7 * 1.9),
        ("I_hI_h", {}, 1.9**2),
        ("muI + mu_I I", {"mu": 2, "mu_I": 5}, 7 * 1.3),
        ("0.5E+0.9I", {}, 0.3 + 1.17),
        ("0.5E-0.1I", {}, 0.3 - 0.13),
        ("2E+3I", {}, 1.2 + 3.9),
        ("2e-3I", {}, 0.0026),
        ("cos[t]", {}, 1),
        ("a[S + I]", {"a": 2}, 6),
        ("lambda_*S", {"lambda_": 2}, 3.4),
        ("5% * S", {}, 0.085),
        ("gammaH*H", {"gammaH": 2}, 1.8),
        ("IFR*VE", {"IFR": 2, "VE": 3}, 6),
        ("e*e^(-t)", {"e": 2}, 2),
    ],
)
def test_what_is_plain_is_read_in_silence(text, rates, value, capsys):
    assert flow_value(text, rates) == approx(value)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("text", "rates", "value", "told"),
    [
        ("beta*SI", {"beta": 3}, 3 * 1.7 * 1.3, "SI as S*I"),
        ("gammaH*H", {"gamma": 2}, 2 * 0.81, "gammaH as gamma*H"),
        ("γH*H", {"gamma": 2}, 2 * 0.81, "γH as gamma*H"),
        ("IFR*I", {}, 1.3 * 0.4 * 1.1 * 1.3, "IFR as I*F*R"),
        ("0.5E+1*I", {}, 6.5, "E as part of a number"),
    ],
)
def test_a_guess_is_told(text, rates, value, told, capsys):
    assert flow_value(text, rates) == approx(value)
    assert f"In the flow '-> Z', I read {told}" in capsys.readouterr().out


@pytest.mark.parametrize("method", ["equations", "jacobian", "equilibria", "reproduction_number"])
def test_it_is_told_once_by_the_methods_that_take_no_rates_too(method, capsys):
    model = sk.Model({**sir.flows, "S -> I": "beta*SI"})
    getattr(model, method)()
    assert "SI as S*I" in capsys.readouterr().out
    model.solve(START, RATES, until=1)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("beta[0]*S*I", "index. Call it beta_0,"),
        ("C[1,1]*S*I", "index. Call it C_11,"),
        ("C[i, j]*S*I", "index. Call it C_ij,"),
        ("mu[I]*I", "index. Call it mu_I,"),
        ("C(1,1)*S*I", "index. Call it C_11,"),
        ("beta.1*S*I", "index. Call it beta_1,"),
        ("2E-3I", "Is E a name here"),
        ("b*S*I if t < 20 else 0", "min.*Schedule.*Trigger"),
        ("b*S*(I > 5)", "min.*Schedule.*Trigger"),
        ("b*S*(t == 5)", "min.*Schedule.*Trigger"),
        ("b*S*(t % 7)", "no % for a remainder"),
    ],
)
def test_what_cannot_be_read_says_what_to_type(text, words):
    with pytest.raises(sk.SirkitError, match=words):
        sk.Model({"S -> E": text, "E -> I": "k*E"})


def test_deaths_with_a_subscript_count_in_the_reproduction_number():
    model = sk.Model({**sir.flows, "I ->": "mu_I*I"})
    assert model.reproduction_number(START, RATES | {"mu_I": 0.05}) == approx(0.0023 * 99 / 0.15)


@pytest.mark.parametrize(
    ("name", "options"),
    [("gamma_I", {}), ("gammaI", {"guess": {"gammaI": 1}}), ("γI", {"fixed": {"γI": 0.44345}})],
)
def test_the_school_is_fitted_whatever_the_rate_is_called(name, options):
    school = sk.data.boarding_school()
    model = sk.Model({**sir.flows, "I -> R": f"{name}*I"})
    fit = sk.fit(model, START | {"S": 762}, school.index, {"I": school["in_bed"]}, **options)
    assert sorted(fit.rates.values()) == approx([0.0021877, 0.44345], rel=1e-4)


def test_a_fit_to_new_cases_keeps_a_name_whole():
    model = sk.Model({"S -> I": "kS*S"})
    new = -np.diff(80 * 0.5 ** np.arange(5))
    fit = sk.fit(model, {"S": 80, "I": 0}, [1, 2, 3, 4], {"I": new}, {"kS": 1}, counts="new")
    assert fit.rates == approx({"kS": math.log(2)})


@pytest.mark.parametrize(
    ("right", "answer", "status"),
    [
        ("gamma_I*I", "gamma*I^2", "wrong"),
        ("gamma_I*I", r"\gamma_{I} I", "right"),
        ("gamma*I^2", "gamma_I*I", "wrong"),
        ("0.5*E + 0.9*I", "0.5E+0.9I", "right"),
        ("0.5E+0.9I", "0.5*E + 0.9*I", "right"),
        ("2*E - 3*I", "2E-3I", "unreadable"),
        ("0", "S[0]", "unreadable"),
        ("S*I + S_star", "I*S + S*", "right"),
    ],
)
def test_names_in_answers(right, answer, status):
    assert Formula(right).judge(answer).status == status


@pytest.mark.parametrize("answer", ["-beta*S* v", "-β S* v", "−βS*v", "-S* v beta", "-βS_starv"])
def test_a_star_that_is_no_times_sign_is_read_and_shown(answer):
    verdict = Formula("-beta*S_star*v", names="S").judge(answer)
    assert verdict.status == "right" and "S^*" in verdict.tex


MALARIA = {
    **{"S -> I": "a*b*S*V/N", "I -> S": "g*I", "M -> V": "a*c*M*I/N"},
    **{"-> M": "mu*(M + V)", "M ->": "mu*M", "V ->": "mu*V"},
}
BITES = {"a": 0.3, "b": 0.5, "c": 0.5, "g": 0.1, "mu": 0.1}
BITES_BY_NAME = {"a": 0.3, "b": 0.5, "c": 0.5, "gI": 0.1, "mu": 0.1}
VILLAGE = {"S": 1000, "I": 0, "M": 5000, "V": 0}


def test_an_n_that_adds_mosquitoes_to_people_is_pointed_out_once(capsys):
    model = sk.Model(MALARIA)
    assert model.reproduction_number(VILLAGE, BITES | {"N": 1000}) == approx(math.sqrt(11.25))
    assert capsys.readouterr().out == ""
    model.reproduction_number(VILLAGE, BITES)
    model.solve(VILLAGE, BITES, until=1)
    assert capsys.readouterr().out.count("N adds up S + I and M + V, though no arrow") == 1


def test_it_is_not_said_again_by_the_model_that_the_rates_settled(capsys):
    run = sk.Model(MALARIA | {"I -> S": "gI*I"}).solve(VILLAGE, BITES_BY_NAME, until=1)
    run.model.solve(VILLAGE, BITES_BY_NAME, until=1)
    assert capsys.readouterr().out.count("N adds up") == 1


def test_one_population_with_a_tally_is_not(capsys):
    model = sk.Model({"S -> I": "b*S*I/N", "I -> R": "g*I", "-> C": "b*S*I/N"})
    model.solve(START | {"C": 0}, {"b": 0.3, "g": 0.1}, until=1)
    assert capsys.readouterr().out == ""


def test_an_arrow_that_python_dropped_is_named_as_the_cause():
    model = sk.Model(dict([*sir.flows.items(), ("I -> R", "tau*I")]))
    with pytest.raises(sk.SirkitError, match="'gamma'.*wrote an arrow twice"):
        model.reproduction_number(START, RATES | {"tau": 0.05})
    with pytest.raises(sk.SirkitError, match="'gamma'.*wrote an arrow twice"):
        sk.fit(model, START, [1, 2, 3], {"I": [2, 3, 4]}, fixed={"gamma": 0.1})


@pytest.mark.parametrize("flow", ["min(h*I, beds - H)", "h*min(I, max(0, beds - H))"])
def test_a_hospital_with_room_takes_its_share_of_the_first_cases(flow):
    model = sk.Model({**sir.flows, "I -> H": flow, "H -> R": "k*H"})
    S, beta, gamma, h = sp.symbols("S beta gamma h")
    assert model.reproduction_number() == beta * S / (gamma + h)
    assert model.arrows[2].stops_without("I")
    rates = RATES | {"h": 0.05, "beds": 10}
    assert model.reproduction_number(START | {"H": 0}, rates) == approx(0.0023 * 99 / 0.15)
    assert model.reproduction_number(START | {"H": 10}, rates) == approx(0.0023 * 99 / 0.1)


def test_a_hospital_that_admits_fewer_as_it_fills_has_a_formula():
    model = sk.Model({**sir.flows, "I -> H": "h*I*max(0, 1 - H/beds)", "H -> R": "k*H"})
    values = RATES | {"S": 99, "H": 4, "h": 0.05, "beds": 10}
    found = model.reproduction_number().subs({sp.Symbol(name): x for name, x in values.items()})
    assert float(found) == approx(0.0023 * 99 / (0.1 + 0.05 * 0.6))


def test_a_flow_from_sympy_is_written_rates_first():
    S, I, beta = sp.symbols("S I beta")
    assert sk.Model({"S -> I": I * S * beta}).flows["S -> I"] == "beta*S*I"


@pytest.mark.parametrize("beta", [{0: 0.002, 20: 0.001}, [0.002, 0.001], lambda t: 0.002])
def test_a_rate_that_changes_is_pointed_to_a_schedule(beta):
    with pytest.raises(sk.SirkitError, match=r"beta must be one number.*sk.Schedule\("):
        sir.solve(START, RATES | {"beta": beta}, until=50)


def test_a_dictionary_in_place_of_a_model_says_what_to_type():
    with pytest.raises(sk.SirkitError, match=r"sk.Model\(flows\)"):
        sk.fit(dict(sir.flows), START, [1, 2, 3], {"I": [2, 3, 4]})


@pytest.fixture(scope="module")
def halving():
    return sk.fit(sk.Model({"I ->": "kI*I"}), {"I": 80}, [1, 2, 3], {"I": [40, 20, 10]}, {"kI": 1})


def test_a_rate_is_not_an_attribute_of_a_fit(halving):
    with pytest.raises(AttributeError, match=r'no \.beta.*fit.rates\["beta"\]'):
        _ = halving.beta


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_models_runs_and_fits_can_be_copied(copied, halving):
    rates = RATES | {"r": sk.Trigger("I", 10, 5, on=0.9), "gamma": sk.Schedule({0: 0.1, 50: 0.2})}
    run = sk.models.distancing.solve(START, rates, until=100)
    assert copied(run).peak() == run.peak() and copied(run).periods == run.periods
    assert copied(run.model).solve(START, rates, until=100).final == run.final
    runs = sir.simulate(START, RATES, until=50, runs=3, seed=1)
    assert (copied(runs)["I"] == runs["I"]).all()
    assert repr(copied(halving)) == repr(halving)
    assert copied(halving).run.model.rate_names == ("kI",)
