"""The remarks on sketches, against made-up ones whose faults are known (model-labelled)."""
# A sketch stays on one line.
# ruff: noqa: E501

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from sirkit.keys._sketches import cut_sketch, outbreak_sketch
from sirkit.models import sir

SCHOOL = sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.004, "gamma": 1 / 7}, until=60)
TOWN = [
    sir.solve({"S": 99, "I": 1, "R": 0}, {"beta": 0.0023 * (1 - r), "gamma": 0.1}, until=160)
    for r in (0.2, 0)
]
OUTBREAK = outbreak_sketch(SCHOOL, threshold=250 / 7, people="children")
CUT = cut_sketch(*TOWN, top=30)

# Heights at evenly spaced times, and the words that begin each remark that is due.
S = [99, 86, 38, 14, 9, 8, 7]
I = [1, 9, 28, 16, 6, 2, 0]
R = [0, 5, 34, 70, 85, 90, 93]
LINES = [99, 0], [1, 1], [0, 99]
OUTBREAKS = {
    "close": (S, I, R, []),
    "stops early": (S[:5] + [None] * 2, I[:5] + [None] * 2, R[:5] + [None] * 2, []),
    "S recovers": ([99, 86, 38, 14, 30, 60, 90], I, [0, 5, 34, 70, 64, 38, 10], ["Your S rises", "Your R falls"]),
    "R is a hump": (S, I, [0, 5, 34, 70, 60, 30, 0], ["Your R falls", "In places"]),
    "R too low": (S, I, [0, 2, 10, 20, 25, 28, 30], ["In places"]),
    "all catch it": ([99, 86, 38, 8, 0, 0, 0], I, [0, 5, 34, 76, 94, 98, 100], ["Your S runs down"]),
    "I stays": (S, [1, 9, 50, 70, 75, 76, 76], [0, 5, 12, 16, 16, 16, 17], ["Your I is still", "Your I goes far"]),
    "two waves": (S, [1, 9, 28, 4, 26, 4, 0], [0, 5, 34, 80, 80, 88, 93], ["Your I falls and"]),
    "early peak": ([99, 70, 45, 25, 14, 9, 8], [1, 28, 14, 6, 2, 1, 0], [0, 2, 41, 69, 84, 90, 92], ["Your I peaks while"]),
    "late peak": (S, [1, 5, 12, 22, 34, 15, 2], [0, 9, 50, 64, 57, 77, 91], ["Your I peaks when"]),
    "S drops at once": ([99, 40, 18, 10, 8, 8, 8], [1, 30, 20, 8, 3, 1, 0], [0, 30, 62, 82, 89, 91, 92], ["Your S falls steeply"]),
    "huge peak": ([99, 80, 30, 12, 9, 8, 7], [1, 18, 62, 35, 12, 3, 0], [0, 2, 8, 53, 79, 89, 93], ["Your I goes far"]),
    "fizzles": ([99, 95, 90, 87, 86, 85, 85], [1, 4, 5, 3, 1, 0, 0], [0, 1, 5, 10, 13, 15, 15], ["Your I stays far"]),
    "straight lines": (*LINES, ["Your I stays far"]),
    "flat": ([99, 99], [1, 1], [0, 0], ["Your I stays far"]),
    "three humps": ([0, 80, 0], [0, 80, 0], [0, 80, 0], ["Your S rises", "Your R falls", "In places"]),
    "S and R swapped": (R, I, S, ["Your S rises", "Your R falls", "Your S runs down"]),
    "scribble": ([90, 10] * 4, [10, 90] * 4, [50, 0] * 4, ["Your S rises", "Your R falls", "In places"]),
}  # fmt: skip
CUTS = {
    "close": ([1, 5, 12, 12, 6, 2, 1, 0, 0], []),
    "only later": ([1, 3, 12, 21, 12, 4, 1, 0, 0], ["Your peak is"]),
    "only lower": ([1, 7, 12, 5, 1, 0, 0, 0, 0, 0], ["Your peak comes", "On day"]),
    "lower and sooner": ([1, 12, 5, 1, 0, 0, 0, 0, 0], ["Your peak comes", "On day"]),
    "higher": ([1, 14, 28, 10, 2, 0, 0, 0, 0, 0], ["Your peak is", "Your peak comes", "On day"]),
    "no outbreak": ([1, 0.5, 0, 0, 0], ["Your I hardly", "On day"]),
    "plateau": ([1, 6, 10, 10, 10, 10], ["Your I is still"]),
    "two waves": ([1, 4, 10, 12, 3, 10, 3, 0, 0], ["Your I falls and"]),
    "much later": ([1, 2, 5, 10, 12, 8, 3, 1, 0], []),
}  # fmt: skip


def by_hand(sketch, heights, seed=None):
    """A smooth line through the heights. With a seed it drifts, trembles and jerks."""
    heights = np.array(heights, dtype=float)
    places = np.linspace(0, 1, len(heights))
    known = np.isfinite(heights)
    along = np.linspace(0, 1, 61)
    line = PchipInterpolator(places[known], heights[known], extrapolate=False)
    if seed is None:
        return line(along)
    random = np.random.default_rng(seed)
    drift = np.interp(along, np.linspace(0, 1, 9), random.uniform(-0.03, 0.03, 9))
    shake = drift + random.normal(0, 0.01, 61)
    shake[random.integers(61)] += random.choice([-0.15, 0.15])
    return line(np.clip(along + random.uniform(-0.015, 0.015), 0, 1)) + shake * sketch.y[1]


def remarks(sketch, curves):
    verdict = sketch.judge(curves)
    assert verdict.status == "right"
    return sketch.remarks_on(verdict.value)


def assert_begin(found, beginnings):
    assert len(found) == len(beginnings), found
    assert all(map(str.startswith, found, beginnings)), found


@pytest.mark.parametrize("name", OUTBREAKS)
def test_an_outbreak(name):
    *heights, due = OUTBREAKS[name]
    curves = {group: by_hand(OUTBREAK, y) for group, y in zip("SIR", heights, strict=True)}
    assert_begin(remarks(OUTBREAK, curves), due)


@pytest.mark.parametrize("name", CUTS)
def test_a_cut(name):
    heights, due = CUTS[name]
    assert_begin(remarks(CUT, {"I": by_hand(CUT, heights)}), due)


@pytest.mark.parametrize("sketch", [OUTBREAK, CUT], ids=["outbreak", "cut"])
def test_a_shaky_hand_is_no_mistake(sketch):
    assert remarks(sketch, sketch.right) == []
    for team in range(200):
        truths = enumerate(sketch.targets[0].items())
        curves = {name: by_hand(sketch, y, seed=[team, n]) for n, (name, y) in truths}
        assert remarks(sketch, curves) == [], team
