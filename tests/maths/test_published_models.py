"""Ten published models, typed as their sources print them, against equations written in Python.

The notation was checked against the source named with each, and not against the papers
themselves. The sizes and rates are arbitrary.
"""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sirkit as sk

MODELS = []


def published(groups, rates, flows):
    """Register the slopes of a model. They get all its letters as attributes of one object."""

    def register(slopes):
        case = pytest.param(groups.split(), rates.split(), flows, slopes, id=slopes.__name__)
        MODELS.append(case)
        return slopes

    return register


@published(
    "S E I H F R",
    "beta_I beta_H beta_F alpha gamma_H gamma_I gamma_D gamma_DH gamma_IH gamma_F theta_1 delta_1"
    " delta_2",
    {
        "S -> E": r"N^{-1} (\beta_{I}SI + \beta_{H}SH + \beta_{F} SF)",
        "E -> I": r"\alpha E",
        "I -> H": r"\gamma_{H}\theta_{1}I",
        "I -> F": r"\gamma_{D}(1-\theta_{1})\delta_{1}I",
        "I -> R": r"\gamma_{I}(1-\theta_{1})(1-\delta_{1})I",
        "H -> F": r"\gamma_{DH}\delta_{2}H",
        "H -> R": r"\gamma_{IH}(1-\delta_{2})H",
        "F -> R": r"\gamma_{F}F",
    },
)
def ebola(x):
    """Legrand et al. 2007, from PyGOM's documentation."""
    N = x.S + x.E + x.I + x.H + x.F + x.R
    infected = x.S * (x.beta_I * x.I + x.beta_H * x.H + x.beta_F * x.F) / N
    admitted = x.gamma_H * x.theta_1 * x.I
    die = x.gamma_D * (1 - x.theta_1) * x.delta_1 * x.I
    recover = x.gamma_I * (1 - x.theta_1) * (1 - x.delta_1) * x.I
    die_in_bed = x.gamma_DH * x.delta_2 * x.H
    discharged = x.gamma_IH * (1 - x.delta_2) * x.H
    return [
        -infected,
        infected - x.alpha * x.E,
        x.alpha * x.E - admitted - die - recover,
        admitted - die_in_bed - discharged,
        die + die_in_bed - x.gamma_F * x.F,
        recover + discharged + x.gamma_F * x.F,
    ]


@published(
    "X_H X_M Y_H Y_M",
    "nu_H nu_M r T_HM T_HH T_MH T_MM mu_H mu_M gamma_H gamma_M",
    {
        "-> X_H": r"\nu_H",
        "-> X_M": r"\nu_M",
        "X_H -> Y_H": "r(T_{HM}Y_M+T_{HH}Y_H)X_H",
        "X_M -> Y_M": "r(T_{MH}Y_H+T_{MM}Y_M)X_M",
        "X_H ->": r"\mu_HX_H",
        "X_M ->": r"\mu_MX_M",
        "Y_H ->": r"\mu_HY_H+\gamma_HY_H",
        "Y_M ->": r"\mu_MY_M+\gamma_MY_M",
    },
)
def two_hosts(x):
    """Keeling and Rohani's program 4.4, from the Epirecipes cookbook."""
    people = x.r * (x.T_HM * x.Y_M + x.T_HH * x.Y_H) * x.X_H
    mosquitoes = x.r * (x.T_MH * x.Y_H + x.T_MM * x.Y_M) * x.X_M
    return [
        x.nu_H - people - x.mu_H * x.X_H,
        x.nu_M - mosquitoes - x.mu_M * x.X_M,
        people - (x.mu_H + x.gamma_H) * x.Y_H,
        mosquitoes - (x.mu_M + x.gamma_M) * x.Y_M,
    ]


@published(
    "S I D A R T H E",
    "alpha beta gamma delta epsilon zeta lambda eta rho theta mu kappa nu xi sigma tau",
    {"S -> I": "S(αI + βD + γA + δR)", "I -> D": "εI", "I -> A": "ζI", "I -> H": "λI"}
    | {"D -> R": "ηD", "D -> H": "ρD", "A -> R": "θA", "A -> T": "μA", "A -> H": "κA"}
    | {"R -> T": "νR", "R -> H": "ξR", "T -> H": "σT", "T -> E": "τT"},
)
def sidarthe(x):
    """Giordano et al. 2020, from the odeSolveR manual and the ODESystems collection."""
    infected = x.S * (x.alpha * x.I + x.beta * x.D + x.gamma * x.A + x.delta * x.R)
    healed = getattr(x, "lambda") * x.I
    return [
        -infected,
        infected - (x.epsilon + x.zeta) * x.I - healed,
        x.epsilon * x.I - (x.eta + x.rho) * x.D,
        x.zeta * x.I - (x.theta + x.mu + x.kappa) * x.A,
        x.eta * x.D + x.theta * x.A - (x.nu + x.xi) * x.R,
        x.mu * x.A + x.nu * x.R - (x.sigma + x.tau) * x.T,
        healed + x.rho * x.D + x.kappa * x.A + x.xi * x.R + x.sigma * x.T,
        x.tau * x.T,
    ]


@published(
    "S I W R",
    "betaI betaW gamma xi",
    {"S -> I": "betaI*S*I + betaW*S*W", "I -> R": "gamma*I", "-> W": "xi*I", "W ->": "xi*W"},
)
def waterborne(x):
    """The SIWR model, with the names of a public R script for it."""
    infected = x.S * (x.betaI * x.I + x.betaW * x.W)
    return [-infected, infected - x.gamma * x.I, x.xi * (x.I - x.W), x.gamma * x.I]


@published(
    "x y",
    "a b M N r mu",
    {
        "-> x": r"\left(\frac{a b M}{N}\right) y(1-x)",
        "x ->": "r x",
        "-> y": "a x(1-y)",
        "y ->": r"\mu y",
    },
)
def malaria(x):
    """Ross 1911 and Macdonald 1952, from a textbook's exercise."""
    return [
        x.a * x.b * x.M / x.N * x.y * (1 - x.x) - x.r * x.x,
        x.a * x.x * (1 - x.y) - x.mu * x.y,
    ]


@published(
    "S E I T",
    "Lambda d beta1 beta2 nu r1 r2 p q",
    {"-> S": "Λ", "S -> E": "β₁SI/N", "T -> E": "β₂TI/N", "E -> I": "νE", "E -> T": "r₁E"}
    | {"I -> E": "p r₂I", "I -> T": "q r₂I", "S ->": "dS", "E ->": "dE", "I ->": "dI"}
    | {"T ->": "dT"},
)
def tuberculosis(x):
    """van den Driessche and Watmough 2002, section 4.1, from ReproductiveNumbers.jl."""
    force = x.I / (x.S + x.E + x.I + x.T)
    return [
        x.Lambda - x.d * x.S - x.beta1 * x.S * force,
        (x.beta1 * x.S + x.beta2 * x.T) * force - (x.d + x.nu + x.r1) * x.E + x.p * x.r2 * x.I,
        x.nu * x.E - (x.d + (x.p + x.q) * x.r2) * x.I,  # the source has p + q = 1
        x.r1 * x.E + x.q * x.r2 * x.I - x.d * x.T - x.beta2 * x.T * force,
    ]


@published(
    "S1 E1 I1 S2 E2 I2",
    "mu N1 N2 beta1 beta2 nu1 nu2 gamma1 gamma2",
    {"-> S₁": "μN₁", "S₁ -> E₁": "β₁S₁I₂/N₁", "E₁ -> I₁": "ν₁E₁", "I₁ ->": "(γ₁ + μ)I₁"}
    | {"-> S₂": "μN₂", "S₂ -> E₂": "β₂S₂I₁/N₂", "E₂ -> I₂": "ν₂E₂", "I₂ ->": "(γ₂ + μ)I₂"}
    | {"S₁ ->": "μS₁", "E₁ ->": "μE₁", "S₂ ->": "μS₂", "E₂ ->": "μE₂"},
)
def two_sexes(x):
    """Diekmann, Heesterbeek and Roberts 2010, example 4.1, from ReproductiveNumbers.jl."""
    first, second = x.beta1 * x.S1 * x.I2 / x.N1, x.beta2 * x.S2 * x.I1 / x.N2
    return [
        x.mu * (x.N1 - x.S1) - first,
        first - (x.nu1 + x.mu) * x.E1,
        x.nu1 * x.E1 - (x.gamma1 + x.mu) * x.I1,
        x.mu * (x.N2 - x.S2) - second,
        second - (x.nu2 + x.mu) * x.E2,
        x.nu2 * x.E2 - (x.gamma2 + x.mu) * x.I2,
    ]


@published(
    "s e i r p",
    "a_e a_i k rho b mu",
    {"s -> e": "a_e*s*e + a_i*s*i", "e -> i": "k*e", "e -> r": "rho*e"}
    | {"i -> r": "b*i", "i -> p": "mu*i"},
)
def infectious_before_symptoms(x):
    """Example 4 of arXiv 2006.14295, from the ODESystems collection."""
    infected = x.s * (x.a_e * x.e + x.a_i * x.i)
    return [
        -infected,
        infected - (x.k + x.rho) * x.e,
        x.k * x.e - (x.b + x.mu) * x.i,
        x.b * x.i + x.rho * x.e,
        x.mu * x.i,
    ]


@published(
    "s e i a h r d0",
    "b eta n sgm alpha Phi gamma_i gamma_a gamma_h dlt",
    {"s -> e": "b*(i + eta*a)*s/n", "e -> i": "alpha*sgm*e", "e -> a": "(1-alpha)*sgm*e"}
    | {"i -> h": "Phi*i", "i -> r": "gamma_i*i", "a -> r": "gamma_a*a", "h -> r": "gamma_h*h"}
    | {"h -> d0": "dlt*h"},
)
def hospital_and_hidden_cases(x):
    """Example 8 of the same, with a steady b."""
    infected = x.b * (x.i + x.eta * x.a) * x.s / x.n
    return [
        -infected,
        infected - x.sgm * x.e,
        x.alpha * x.sgm * x.e - (x.Phi + x.gamma_i) * x.i,
        (1 - x.alpha) * x.sgm * x.e - x.gamma_a * x.a,
        x.Phi * x.i - (x.dlt + x.gamma_h) * x.h,
        x.gamma_i * x.i + x.gamma_a * x.a + x.gamma_h * x.h,
        x.dlt * x.h,
    ]


@published(
    "s e i sq eq h r",
    "c b q theta0 lmb sgm dlt_i alpha_i g_i dlt_q alpha g_h",
    {
        "s -> e": "c*b*(1-q)*s*(i + theta0*e)",
        "s -> sq": "c*q*(1-b)*s*(i + theta0*e)",
        "s -> eq": "c*q*b*s*(i + theta0*e)",
    }
    | {"sq -> s": "lmb*sq", "e -> i": "sgm*e", "i -> h": "dlt_i*i", "eq -> h": "dlt_q*eq"}
    | {"i ->": "alpha_i*i", "h ->": "alpha*h", "i -> r": "g_i*i", "h -> r": "g_h*h"},
)
def quarantine(x):
    """Example 38 of the same, with a steady sgm, and with s losing just what the others gain."""
    met = x.c * x.s * (x.i + x.theta0 * x.e)
    return [
        x.lmb * x.sq - (x.b + x.q * (1 - x.b)) * met,
        x.b * (1 - x.q) * met - x.sgm * x.e,
        x.sgm * x.e - (x.dlt_i + x.alpha_i + x.g_i) * x.i,
        x.q * (1 - x.b) * met - x.lmb * x.sq,
        x.q * x.b * met - x.dlt_q * x.eq,
        x.dlt_i * x.i + x.dlt_q * x.eq - (x.alpha + x.g_h) * x.h,
        x.g_i * x.i + x.g_h * x.h,
    ]


@pytest.mark.parametrize(("groups", "rate_names", "flows", "slopes"), MODELS)
def test_the_run_follows_the_equations(groups, rate_names, flows, slopes, capsys):
    rng = np.random.default_rng(1)
    start = {group: rng.uniform(0.1, 0.9) for group in groups}
    rates = {name: rng.uniform(0.1, 0.9) for name in rate_names}

    def in_python(t, sizes):
        return slopes(SimpleNamespace(**rates, **dict(zip(groups, sizes, strict=True))))

    expected = solve_ivp(in_python, (0, 3), list(start.values()), rtol=1e-10, atol=1e-12).y[:, -1]
    final = sk.Model(flows).solve(start, rates, until=3).final
    assert [final[group] for group in groups] == pytest.approx(expected, rel=1e-7)
    assert capsys.readouterr().out == ""
