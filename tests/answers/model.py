from fractions import Fraction

import sympy as sp

S, I, N, n, alpha, beta, gamma = sp.symbols("S I N n alpha beta gamma")

ANSWERS = {
    "sketch": [
        {"S": [99, 50, 10], "I": [1, 25, 2], "R": [0, 25, 88]},
        {"S": [99, 0], "I": [1, 100], "R": [0, 100]},  # any finished sketch will do
    ],
    "1": ["C", "plot c"],
    "2": ["C G", "g and c", "CG", ["C", "G"]],
    "3": [[-12, 7, 5], "−12, +7, +5"],
    "4a": [n * (S / N) * alpha, "n*alpha*S/N", "nαS/N", "alpha n (S/N)"],
    "4b": [alpha * n / N, "n*alpha/N", "β = αn/N"],
    "5a": [-beta * S * I, "-beta*S*I", "dS/dt = −βIS"],
    "5b": [gamma * I, "gamma*I", "R' = Iγ"],
    "5c": [I * (beta * S - gamma), "beta*S*I - gamma*I", "(βS − γ)I"],
    "5d": ["One term counts infections, the other recoveries.", "βSI: S to I. γI: I to R."],
    "6": ["B", "b"],
    "7": [0, -beta * S * I + (beta * S - gamma) * I + gamma * I],
    "one_case": [[0.4, 7, 2.8], "0.40 a day, 7 days, 2.80 in all", ["2/5", "1 week", "14/5"]],
    "fewer_encounters": ["More, as γ/β doubles.", "I turns at S = 71."],
    "8": ["I falls once S is below γ/β.", "The bracket βS − γ turns negative."],
}


def team(N, immune, n, alpha, days):
    per_day = n * Fraction(str(alpha))
    rates = [per_day / N, Fraction(1, days)]
    R0 = per_day * days
    ratios = [R0, R0 * (1 - Fraction(immune + 5, N))]
    assert R0 > 1 and ratios[1] > 0
    assert all(round(rate, 5) == rate for rate in rates)
    return {
        "9a": [rates, [f"{float(x):.5f}" for x in rates]],
        "9b": [ratios, [round(float(x), 2) for x in ratios]],
        "team_counts": [ratios, {"start_count": ratios[1], "R0": R0}],
    }
