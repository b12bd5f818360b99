from fractions import Fraction

ANSWERS = {
    "1a": [99, "99.000"],
    "1b": [1.875, Fraction(15, 8), "1,875"],
    "1c": [0.125, "1/8"],
    "2a": [[97.14375, 3.496875, 0.359375], "97.144, 3.497, 0.359"],
    "2b": [[93.7467544921875, 6.4567611328125, 0.796484375], "S = 93.747; I = 6.457; R = 0.796"],
    "3a": ["A", "(a)"],
    "3b": [[98, 2.75, 0.25], {"R": "1/4", "I": "11/4", "S": 98}],
    "4": [
        lambda S, I, R, b, g, h: (S - b * S * I * h, I + b * S * I * h - g * I * h, R + g * I * h),
        lambda S, I, R, b, g, h: [S * (1 - b * I * h), I * (1 + h * (b * S - g)), h * g * I + R],
    ],
    "5a": [lambda dt, n: _walk(100, 1, 0.01, 0.125, dt, n)[1], lambda dt, n: _exact(dt, n)],
    "5b": [10.978010, "10,978"],
    "6": ["C", "c"],
    "halving": ["C", "is almost halved, once the step is short"],
    "7": ["The step removes more than S holds.", "βIΔt > 1"],
}

ON_THE_PAGE = {"1c": "With one case and a step of one day, R(1) happens to equal γ."}


def _walk(S, I, beta, gamma, dt, steps):
    N = S + I
    for _ in range(steps):
        S, I = S * (1 - beta * I * dt), I * (1 + (beta * S - gamma) * dt)
    return [S, I, N - S - I]


def _exact(dt, steps):
    return _walk(100, 1, Fraction(1, 100), Fraction(1, 8), Fraction(str(dt)), steps)[1]


def team(S0, I0, beta, gamma):
    row = _walk(S0, I0, beta, gamma, 0.5, 2)
    assert min(row) > 0 and row[1] > I0
    longest = S0 / (beta * S0 * I0)
    tenths = 10 // (Fraction(str(beta)) * I0)  # the most that leave S >= 0
    return {"8a": [row, [round(x, 3) for x in row]], "8b": [longest, f"{tenths / 10} days"]}
