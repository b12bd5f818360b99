from scipy.optimize import brentq

import sirkit as sk

ANSWERS = {
    "1a": ["(βS(0) − γ)I", "beta*S0*I - gamma*I", "I(βS₀ − γ)"],
    "1b": ["S(0) < γ/β", "beta*S0/gamma < 1", "βS₀ ≤ γ", "(beta*S0 - gamma)*I < 0"],
    "1c": ["γ/β", "S = gamma / beta"],
    "2a": [1.98, "99/50"],
    "2b": ["A B C", "c, b and a", "ABC"],
    "3": [199.7960323, 200.477, "200 people"],
    "4": [15.33893269, "day 15"],
    "5a": [990 - 864.8427156, 125],
    "5b": ["People recover a little faster than they fall ill.", "I is not a running total."],
    "6a": [["−γI", "−βI"], "-I*gamma, -I*beta"],
    "6b": [
        "I0 + S0 - T*ln(S0) - T + T*ln(T)",
        "N − T(1 + ln(βS₀/γ))",
        "N − γ/β + (γ/β) ln(γ/(βS₀))",
        "I(0) + S(0) − (γ/β)(1 + ln(βS(0)/γ))",
        "I0 + S0 - gamma/beta*log(S0) - gamma/beta + gamma/beta*log(gamma/beta)",
    ],
    "7": ["B", "b"],
    "tipping_point": [0.000101010, 0.0001, "β = 0.000102", "1e-4 per person per day"],
    "doctor": ["People recover a little faster than they fall ill.", "I is not a running total."],
}


def team(S0, I0, S_inf):
    start = {"S": S0, "I": I0, "R": 0}

    def rates(threshold):
        return {"beta": 1 / threshold, "gamma": 1}

    threshold = brentq(lambda x: S0 - sk.final_size(start, rates(x)) - S_inf, S_inf, S0)
    peak = sk.models.sir.solve(start, rates(threshold), until=100).peak("I")[1]
    assert peak > 5 * I0
    return {"8a": [threshold, f"{threshold:.1f}"], "8b": [peak, f"{peak:.0f} people"]}
