import math

import sympy as sp
from scipy.integrate import quad

S, I, beta, gamma = sp.symbols("S I beta gamma")
SLOPES = sp.Matrix([-beta * S * I, beta * S * I - gamma * I])
NO_IMMUNITY = SLOPES + sp.Matrix([gamma * I, 0])
JACOBIAN = SLOPES.jacobian([S, I])
J = JACOBIAN.subs(I, 0)

ANSWERS = {
    "1": ["I = 0", "(S, 0)", "(S*, 0)", sp.solve(SLOPES, [S, I], dict=True)],
    "1b": [sp.solve(list(SLOPES), [S, I], dict=True), sp.solve(list(SLOPES), [S, I])],
    "1c": [
        sp.solve(list(NO_IMMUNITY), [S, I], dict=True),
        sp.solve(list(NO_IMMUNITY), [S, I]),
        "S = γ/β or I = 0",
    ],
    "2": ["D", "d"],
    "3a": ["-beta*S_star*v", "−βS*v", "u' = -β v S*", r"-\beta S^* v"],
    "3b": ["(βS* − γ)v", "beta*S_star*v - gamma*v", "v' = βS*v − γv"],
    "4": [J, [[0, "−βS*"], [0, "βS* − γ"]], "[[0, -beta*S_star], [0, beta*S_star - gamma]]"],
    "5a": [[J.trace(), J.det()], ["βS* − γ", 0], "-gamma + S_star*beta, 0"],
    "5b": [J.eigenvals(), ["βS* − γ", 0], "0 and beta*S_star - gamma"],
    "5c": [JACOBIAN, [["−βI", "−βS"], ["βI", "βS − γ"]]],
    "5d": [J.eigenvals(), list(J.eigenvals())],
    "6a": ["βS* > γ", "S_star > gamma/beta", "βS* − γ > 0", "beta*S/gamma > 1"],
    "6b": ["C", "(c)"],
    "7a": [[3, 0.1713722862, 0], "N = 3, S = 0.2, I = 0"],
    "7b": [[1.343026554, 0.8556643516], "1.3, 0.9"],
    "town_4": ["It stays near.", "The cases die away, and nothing refills S."],
    "8": ["It settles on a nearby equilibrium.", "v dies away, and u stays as it is."],
    "town_1": [[0.1713722862, 0], "S = 0.25, I = 0", "(0.1, 0)"],
    "towns_2_and_3": [[3, 1.343026554, 0.8556643516], "N = 3, town 3: 0.9, town 2: 1.3"],
    "no_immunity_slope": [NO_IMMUNITY[0], "S' = (γ − βS)I"],
    "growth_rate": ["λ = βS* − γ", "-gamma + S_star*beta"],
    "one_case": ["B", "rise for weeks, to a small peak"],
}
ANSWERS |= {"no_immunity": ANSWERS["1c"], "matrix": ANSWERS["4"], "eigenvalues": ANSWERS["5b"]}


def team(S_star, beta, gamma, v0):
    rate = float(min(J.subs({"S": S_star, "beta": beta, "gamma": gamma}).eigenvals()))
    caught = quad(lambda t: beta * S_star * v0 * math.exp(rate * t), 0, math.inf)[0]
    assert rate < 0 and 1 < caught < S_star / 100
    rates = [rate, f"{rate:.3f} per day"]
    counts = [caught, f"{caught:.1f} people"]
    return {"9a": rates, "9b": counts, "team_rate": rates, "team_caught": counts}
