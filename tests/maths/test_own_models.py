"""Models that students build for the project: two populations, shares, and a full hospital."""

import pytest
import sympy as sp
from pytest import approx

import sirkit as sk

BITES = {"beta_mh": 0.06, "beta_hm": 0.09, "gamma": 0.1, "mu": 0.1}
START = {"Sh": 990, "Ih": 10, "Sm": 5000, "Im": 0}
MOSQUITO_LIVES = {
    "recover": {"Im -> Sm": "mu*Im"},
    "are replaced": {"-> Sm": "mu*(Sm + Im)", "Sm ->": "mu*Sm", "Im ->": "mu*Im"},
}
BABIES = {
    **sk.models.births_and_deaths.flows,
    **{"-> S": "(1 - p)*mu*N", "-> V": "p*mu*N", "V -> S": "omega*V", "V ->": "mu*V"},
}
TOWN = {"S": 990, "I": 10, "R": 0, "V": 0}
RATES = {"beta": 0.0003, "gamma": 0.1, "mu": 0.002, "omega": 0.001, "p": 0.9}


def malaria(people, lives="recover"):
    bites = {"Sh -> Ih": f"beta_mh*Sh*Im/{people}", "Sm -> Im": f"beta_hm*Sm*Ih/{people}"}
    return sk.Model(bites | {"Ih -> Sh": "gamma*Ih"} | MOSQUITO_LIVES[lives])


@pytest.mark.parametrize("lives", MOSQUITO_LIVES)
@pytest.mark.parametrize(
    ("people", "given"), [("N", {"N": 1000}), ("N", {}), ("(Sh + Ih)", {}), ("N_0", {"N_0": 1000})]
)
def test_separate_populations_settle_where_the_equilibria_say(people, given, lives, capsys):
    model = malaria(people, lives)
    rates = BITES | {"beta_mh": 0.06 if given or people != "N" else 2} | given
    values = {"N": 6000, "N_Sh": 1000, "N_Sm": 5000} | rates
    free, endemic = ({str(x): y.subs(values) for x, y in at.items()} for at in model.equilibria())
    assert free == {"Sh": 1000, "Ih": 0, "Sm": 5000, "Im": 0}
    assert model.solve(START, rates, until=3000).final == approx(endemic)
    assert "N_Sh stands for Sh + Ih" in capsys.readouterr().out


def test_equilibria_say_when_they_write_n_out(capsys):
    sk.Model({"-> S": "b", "S -> I": "beta*S*I/N", "S ->": "m*S", "I ->": "m*I"}).equilibria()
    assert "This takes N to be I + S" in capsys.readouterr().out


def test_a_caption_does_not_contradict_the_n_of_the_rates():
    explorer = sk.explore(malaria("N"), START, BITES | {"N": 1000}, 100, sliders=["mu"])
    assert explorer.frame()[1].startswith("Total = 6,000.")


def test_a_positive_equilibrium_has_no_minus_in_front():
    S = sk.Model(BABIES).equilibria()[0][sp.Symbol("S")]
    assert not str(S).startswith("-")
    assert float(S.subs(RATES | {"N": 1000})) == approx(400)


def test_a_share_stops_at_one():
    explorer = sk.explore(sk.Model(BABIES), TOWN, RATES, 100, sliders=["p"])
    assert (explorer.sliders["p"].high, explorer.sliders["p"].label) == (1, "p, a share")
    explorer.controls["p"].set(1.2)
    assert "p is 1.2, so the flow with 1 − p would be negative" in explorer.picture.value


@pytest.mark.parametrize("births", ["(1 - p)*mu*N", "mu*N*(1 - p)/2"])
def test_a_share_above_one_is_refused(births):
    model = sk.Model(BABIES | {"-> S": births})
    for method in (model.solve, model.simulate):
        method(TOWN, RATES | {"p": 1}, 10)
        with pytest.raises(sk.SirkitError, match="from 0 to 1"):
            method(TOWN, RATES | {"p": 90}, 10)


def test_one_minus_a_rate_elsewhere_is_no_share():
    run = sk.Model({"-> S": "exp((1 - a)*t)"}).solve({"S": 0}, {"a": 3}, until=30)
    assert run.final["S"] == approx(0.5)


def test_an_overflow_has_a_reproduction_number_but_no_formula():
    full = {"I -> H": "min(h*I, beds - H)", "I -> D": "delta*max(0, h*I - (beds - H))"}
    model = sk.Model({**sk.models.sir.flows, **full, "H -> R": "k*H"})
    with pytest.raises(sk.SirkitError, match="Give a state and the rates"):
        model.reproduction_number()
    rates = {"beta": 0.0003, "gamma": 0.1, "h": 0.02, "beds": 20, "delta": 0.5}
    state = {"S": 1000, "H": 0, "R": 0, "D": 0}
    assert model.reproduction_number(state, rates) == approx(0.3 / 0.12)


def test_a_rate_called_t_is_told_that_t_is_the_time():
    with pytest.raises(sk.SirkitError, match="t is the time"):
        sk.Model({"I -> Q": "I/t"}).solve({"I": 1, "Q": 0}, {"t": 3}, until=1)


def test_one_negative_term_of_a_positive_flow_is_allowed():
    model = sk.Model({"I -> R": "gamma*I + (1 - k)*I"})
    run = model.solve({"I": 100, "R": 0}, {"gamma": 1, "k": 1.5}, times=[2])
    assert run["I"][-1] == pytest.approx(100 * 0.36787944)  # the net rate is 1/2
