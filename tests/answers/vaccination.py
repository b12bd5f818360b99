from math import exp


def _peak(nu, dt=0.001):
    S, I = 2.9, 0.1
    while 0.5 * S > 0.5:
        infected = 0.5 * S * I
        S -= (infected + nu * S) * dt
        I += (infected - 0.5 * I) * dt
    return I


def _first_rate_that_copes():
    return next(step / 100 for step in range(40) if _peak(step / 100) < 0.5)


ANSWERS = {
    "1a": [
        ["−βSI − νS", "βSI − γI", "γI + νS"],
        ["S' = -S(beta I + nu)", "I' = (beta*S - gamma)*I", "R' = nu S + gamma I"],
        ["dS/dt = -beta*S*I - nu*S", "dI/dt = beta*S*I - gamma*I", "dR/dt = gamma*I + nu*S"],
    ],
    "1b": [0, "N' = 0"],
    "2": [
        {"S -> I": "beta*S*I", "I -> R": "gamma*I", "S -> R": "nu*S"},
        {"S→R": "Sν", "S->I": "βSI", "I->R": "γI"},
    ],
    "3a": ["(0, 0, N)", "S = 0, I = 0, R = N", "S = I = 0"],
    "3b": ["I cannot be negative.", "I ≥ 0, so βI + ν ≠ 0"],
    "4a": [["-gamma", "-nu"], "−ν and −γ"],
    "4b": ["A", "(a)"],
    "5a": ["C", "c"],
    "5b": [[3 - 1.343026554, 1.121184 + 1.878816], "1.66, 3.00", [1.657, 2.999]],
    "6": [3 - 1.343026554 - 1.121184, "0,54"],
    "6b": [_first_rate_that_copes(), "ν ≥ 0.14 per day", 0.135],
    "flatten": [_first_rate_that_copes(), "ν ≥ 0.14 per day", 0.136],
    "7a": ["p = 1 − 1/R₀", "(R0 - 1)/R0"],
    "7b": [29, "29.3 %"],
    "eigenvalues": [["-gamma", "-nu"], "−ν and −γ"],
    "sooner": ["B", "roughly halved"],
    "ill_before": [0.567695, "0.57 thousand", "568 people"],
    "overshoot": [100 * (1 - 0.1713722862) / 3, "28 %"],  # S falls from the threshold, 1
}


def team(N, beta, gamma, works, reached):
    R0 = beta * N / gamma
    needed = (R0 - 1) / (R0 * works)
    assert reached + 0.1 < needed < 1
    S0, left = N - N * works * reached - 0.001, 0
    for _ in range(2000):
        left = S0 * exp(-beta / gamma * (S0 + 0.001 - left))
    caught = [S0 - left, round(S0 - left, 2)]
    return {"8a": [needed, f"{100 * needed:.1f} %"], "8b": caught, "too_few": caught}
