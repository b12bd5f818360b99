from math import log

ANSWERS = {
    "sketch": [{"I": [1, 13, 2, 0]}, {"I": [1, 30]}],  # any finished sketch will do
    "1": ["β(1 − r)SI − γI", "dI/dt = I*(beta*S - r*beta*S - gamma)"],
    "2a": ["D", "(d)"],
    "2b": [0.27, 0.28, "27.4 %"],
    "2c": [48.92444828 - 13.55754827, "35,4", "35.4 %"],
    "3a": ["r = 1 − γ/(βS(0))", "(beta S0 - gamma)/(beta S0)"],
    "3b": [0.560826, "0.561", "56.1 %", "r > 0.561"],
    "4a": ["n < γN/(α′S(0))", "n*alpha_prime*S0/N <= gamma", "gamma N/(S0 alpha') > n"],
    "4b": ["20/3", 6.7, 10 / (0.015 * 99)],
    "5": ["It ends when S falls below γ/β.", "The rule is only for no growth."],
    "6a": ["B", "b"],
    "6b": ["Almost everyone is still susceptible.", "S > γ/β when it ends."],
    "6c": ["C", "fewer people are left to infect"],
    "7": [31, "day 32", 34],
    "whole_day": [31, "day 32", 33],
}


def team(S0, n, alpha, gamma, masks):
    per_encounter = (alpha - alpha * masks) / 100
    limit, threshold = gamma / (per_encounter * S0), gamma / (per_encounter * n)
    assert 2 < limit < n / 1.3
    peak = 1 + S0 - threshold - threshold * log(S0 / threshold)
    return {
        "8a": [limit, f"{limit:.2f}", f"n < {limit:.2f}"],
        "8b": [peak, f"{peak:.1f} people", f"{peak:.1f} %"],
    }
