"""One solve beside scipy's solve_ivp (DOP853) at the same accuracy."""

import timeit
from collections.abc import Callable

import mpmath
import numpy as np
from scipy.integrate import solve_ivp

import sirkit as sk

BETA, GAMMA, START, N = 0.0023, 0.1, {"S": 99, "I": 1, "R": 0}, 100
TIMES = np.linspace(0, 160, 401)


def slopes(t: float, y: list) -> list:
    S, I, _ = y
    return [-BETA * S * I, BETA * S * I - GAMMA * I, GAMMA * I]


def main() -> None:
    with mpmath.workdps(25):
        series = mpmath.odefun(slopes, 0, list(START.values()))
        true = np.array([series(t) for t in TIMES], dtype=float)

    def measure(solve: Callable[[], np.ndarray]) -> tuple[float, float]:
        return abs(solve() - true).max() / N, min(timeit.repeat(solve, number=10, repeat=9)) * 100

    def peer(rtol: float, atol: float) -> Callable[[], np.ndarray]:
        y = list(START.values())
        return lambda: solve_ivp(slopes, (0, 160), y, "DOP853", TIMES, rtol=rtol, atol=atol).y.T

    error, ms = measure(lambda: sk.models.sir.solve(START, {"beta": BETA, "gamma": GAMMA}, 160).y)
    print(f"sirkit: {ms:.2f} ms, error {error:.1e} of N")
    for name, goal, floor in [
        ("the same error", error, None),
        ("the same error, small groups included (atol 1e-140)", error, 1e-140),
        ("an error just under 1e-9 of N", 1e-9, None),
    ]:
        solvers = (peer(rtol, floor or rtol) for rtol in np.geomspace(1e-7, 1e-13, 25))
        loosest = next(solve for solve in solvers if abs(solve() - true).max() / N <= goal)
        theirs, their_ms = measure(loosest)
        print(f"DOP853, {name}: {their_ms:.2f} ms, error {theirs:.1e}, ratio {their_ms / ms:.1f}")


if __name__ == "__main__":
    main()
