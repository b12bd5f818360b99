from math import pi, sqrt

import sirkit as sk

SIR = {"S -> I": "beta*S*I", "I -> R": "gamma*I"}
DEATHS = {"S ->": "mu*S", "I ->": "mu*I", "R ->": "mu*R"}
START, RATES = {"S": 990, "I": 10, "R": 0}, {"beta": 0.0003, "gamma": 0.1}


def _level():
    return sk.models.sirs.solve(START, RATES | {"xi": 0.01}, until=5000).final["I"]


def _days_between_late_peaks():
    run = sk.models.births_and_deaths.solve(START, RATES | {"mu": 0.002}, times=range(4000))
    I = run["I"]
    *_, before, last = (day for day in range(1, 3999) if I[day - 1] < I[day] > I[day + 1])
    return last - before


def _period(mu=0.002, gamma=0.1, R0=0.3 / 0.102):
    return 2 * pi / sqrt(mu * (gamma + mu) * (R0 - 1) - (mu * R0 / 2) ** 2)


ANSWERS = {
    "1": [SIR | {"R -> S": "xi*R"}, {"R→S": "Rξ", "I->R": "γI", "S->I": "βIS"}],
    "2a": ["S = γ/β", "gamma beta^-1"],
    "2b": ["ξ(βN − γ)/(β(γ + ξ))", "(N - gamma/beta)/(1 + gamma/xi)"],
    "2c": [_level(), "2000/33", "60,6 people"],
    "3": ["R₀ = βN/γ > 1", "γ/β < N", "xi*(N - gamma/beta)/(gamma + xi) > 0"],
    "4a": [SIR | DEATHS | {"-> S": "mu*N"}, {"→ S": "μ(S + I + R)"} | DEATHS | SIR],
    "4b": ["(μ + γ)/β", "S = gamma/beta + mu/beta"],
    "5": ["Births refill S.", "The dead were immune, and the newborn are not."],
    "6": [_period(), _days_between_late_peaks(), "320 days"],
    "7a": [
        {"S -> E": "beta*S*I", "E -> I": "sigma*E", "I -> R": "gamma*I"},
        sk.Model({"I → R": "γI", "E → I": "σE", "S → E": "βSI"}),
    ],
    "7b": ["A", "a"],
    "sweep": [[135.157, 800.204, 941.203], "135, 800 and 941 people"],
    "project": ["We added isolation.", "Seasons bring it back each winter."],
    "8": ["We added isolation.", "Two towns, with travel between them."],
}
ON_THE_PAGE = {"sweep": "The question gives the last of the three, so that a loop can be tested."}
