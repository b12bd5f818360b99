from fractions import Fraction

from scipy.optimize import brentq

ANSWERS = {
    "1": ["C", "(c)"],
    "2a": [Fraction(400, 279), "1.43 days"],
    "2b": [Fraction(80, 279), "0,287", "28.7 %"],
    "3": [
        lambda S, I, b, g: b * S / (b * S + g),
        lambda S, I, b, g: 1 - g * I / (I * (g + b * S)),
    ],
    "4a": ["B", "b"],
    "4b": [0.4, "850/2000", "41 %"],
    "5a": ["q = p + (1 − p)q²", "q*q - p*q*q + p"],
    "5b": ["1/R₀", "q = p/(1 - p) = 1/R0", "R0^-1"],
    "5c": ["R0^(-I0)", "1/R₀^I(0)", "(γ/(βN))**I0"],
    "6": ["D", "d"],
    "7": ["One case often dies out, whatever the size of the city.", "1/R₀ = 0.4"],
}


def _dies_out(R0, I0):
    """The chance of dying out within n events of a chain, as n grows."""
    p, q = 1 / (1 + R0), 0
    for _ in range(2000):
        q = p + (1 - p) * q * q
    return q**I0


def team(R0, I0, target):
    epidemic = 1 - _dies_out(R0, I0)
    v = brentq(lambda v: _dies_out((1 - v) * R0, I0) - target, 0, 1)
    assert 0.05 < v < 1 - 1 / R0 and epidemic < 0.995
    return {"8a": [epidemic, f"{epidemic:.3f}"], "8b": [v, f"{100 * v:.1f} %"]}
