"""The sketches of worksheets 01 and 05, with the remarks on their shape.

A remark must never be false. So each test leaves a margin that is wider than a shaky hand's, and
a part of a curve that is not drawn is NaN, which passes no test.
"""

from collections.abc import Mapping

import numpy as np

from lessonkit.checking.kinds.sketch import Curve
from sirkit.maths.run import Run
from sirkit.views.looks import RED
from sirkit.worksheet import Sketch

Drawn = Mapping[str, Curve]


def outbreak_sketch(run: Run, threshold: float, people: str = "people") -> Sketch:
    """S, I and R of an outbreak that takes off, peaks where S is `threshold`, and is over."""
    N = float(run["S"][0] + run["I"][0] + run["R"][0])
    until = float(run.t[-1])
    peak = run.peak("I")[1]
    wobble = 0.1 * N
    early = until / 10
    early_drop = run["S"][0] - np.interp(early, run.t, run["S"])

    def total_is_off(drawn: Drawn) -> bool:
        total = drawn["S"].y + drawn["I"].y + drawn["R"].y
        return bool(np.mean(abs(total - N) > 2 * wobble) > 0.15)

    def peaks_away_from_threshold(drawn: Drawn, side: int) -> bool:
        """Whether S is on that side of it wherever I is near its top."""
        I = drawn["I"]
        near_the_top = I.y > I.highest - 0.04 * N
        beyond = side * (drawn["S"].y[near_the_top] - threshold) > 1.2 * wobble
        return min(I.rise, I.fall) > wobble and bool(beyond.all())

    turning = f"I′ = (βS − γ)I, so I turns just as S falls past γ/β, about {threshold:.0f}."
    remarks = {
        "Your S rises somewhere. But S′ = −βSI is never positive: nobody becomes susceptible again.": lambda drawn: (
            drawn["S"].rise > wobble
        ),
        "Your R falls somewhere. But R′ = γI is never negative: immunity lasts.": lambda drawn: (
            drawn["R"].fall > wobble
        ),
        f"In places your three curves add up to far more or far less than {N:g}. Everyone is in exactly one group, so S + I + R never changes.": total_is_off,
        "Your I is still high at the end. In the model it dies away: once S is low, recoveries outnumber infections.": lambda drawn: (
            drawn["I"].at(0.95 * until) > run["I"][-1] + 1.5 * wobble
        ),
        "Your I falls and then rises again. The model has one wave: once S is too low for I to grow, it stays too low.": lambda drawn: (
            has_second_wave(drawn["I"], wobble)
        ),
        f"Your S runs down to about zero. In the model about {run['S'][-1]:.0f} {people} never catch it: the outbreak runs out of infectious {people} first.": lambda drawn: (
            np.sum(drawn["S"].y < min(0.015 * N, run["S"][-1] / 4)) >= 3
        ),
        f"Your I peaks while your S is still well above {threshold:.0f}. {turning}": lambda drawn: (
            peaks_away_from_threshold(drawn, side=1)
        ),
        f"Your I peaks when your S is already well below {threshold:.0f}. {turning}": lambda drawn: (
            peaks_away_from_threshold(drawn, side=-1)
        ),
        "Your S falls steeply in the first days. The model starts slowly: βSI is small while I is small.": lambda drawn: (
            drawn["S"].at(0) - drawn["S"].at(early) > early_drop + 1.2 * wobble
        ),
        f"Your I goes far higher than the model's, which peaks at {peak:.0f}. The first cases recover before the last begin, so they are never all ill at once.": lambda drawn: (
            drawn["I"].highest > peak + 1.5 * wobble
        ),
        f"Your I stays far lower than the model's, which peaks at {peak:.0f}. While S is high, each case infects several more, so I multiplies.": lambda drawn: (
            drawn["I"].highest < peak / 2
        ),
    }
    return Sketch(
        {group: run[group] for group in "SIR"},
        x=(0, until),
        y=(0, N),
        xlabel="t (days)",
        ylabel=people,
        remarks=remarks,
    )


def cut_sketch(run: Run, no_cut: Run, top: float, ylabel: str = "people") -> Sketch:
    """I after a cut in transmission that flattens the outbreak, on axes that reach `top`."""
    until = float(run.t[-1])
    day = run.peak("I")[0]
    no_cut_day, no_cut_peak = no_cut.peak("I")
    wobble = 0.1 * top
    longest = int(np.argmax(run["I"] - no_cut["I"]))  # where the cut's tail stands out most
    late = float(run.t[longest])

    def peaks_by(I: Curve, latest: float) -> bool:
        days_near_the_top = I.x[I.y > I.highest - 0.02 * top]
        return min(I.rise, I.fall) > wobble and days_near_the_top.mean() < latest

    remarks = {
        "Your I hardly rises. But even with the cut, each early case infects more than one other, so I still grows.": lambda drawn: (
            drawn["I"].highest < run["I"][0] + wobble
        ),
        "Your peak is about as high as with no cut, or higher. A cut does more than delay it: fewer are infected each day while the ill recover as before, so the peak is lower.": lambda drawn: (
            drawn["I"].highest > no_cut_peak - wobble / 2
        ),
        "Your peak comes about as soon as with no cut, or sooner. With a smaller β, I multiplies more slowly, so the peak comes later.": lambda drawn: (
            peaks_by(drawn["I"], no_cut_day + (day - no_cut_day) / 4)
        ),
        "Your I is still high at the end. In the model it dies away: once S is low, recoveries outnumber infections.": lambda drawn: (
            drawn["I"].at(0.95 * until) > run["I"][-1] + 1.5 * wobble
        ),
        "Your I falls and then rises again. The cut never ends, so there is one wave: once S is too low for I to grow, it stays too low.": lambda drawn: (
            has_second_wave(drawn["I"], 1.2 * wobble)
        ),
        f"On day {late:.0f} your I is below the curve with no cut. The model's is above it: a slower outbreak lasts longer.": lambda drawn: (
            drawn["I"].at(late) < no_cut["I"][longest] - wobble / 5
        ),
    }
    return Sketch(
        {"I": run["I"]},
        x=(0, until),
        y=(0, top),
        xlabel="t (days)",
        ylabel=ylabel,
        remarks=remarks,
        behind={"I with no cut": no_cut["I"]},
        colours={"I": RED},
    )


def has_second_wave(I: Curve, margin: float) -> bool:
    """Whether there is a trough with higher ground on both sides."""
    before = np.fmax.accumulate(I.y)
    after = np.fmax.accumulate(I.y[::-1])[::-1]
    return bool(np.any(np.minimum(before, after) - I.y > margin))
