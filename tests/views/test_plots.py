"""Still plots."""

import base64
import io
from dataclasses import replace
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import sirkit as sk
from lessonkit import kernel
from sirkit.views import random_runs
from sirkit.views.alt import describe, describe_all_figures, picture
from sirkit.views.looks import BLUE, GREEN, looks

sir = sk.models.sir
START, RATES = {"S": 990, "I": 10, "R": 0}, {"beta": 0.0002, "gamma": 0.1}


def chain_of(groups):
    pairs = zip(groups, groups[1:], strict=False)
    return sk.Model({f"{one} -> {other}": f"k*{one}" for one, other in pairs})


def test_plots_use_the_given_axes_and_the_usual_styles():
    run = sir.solve(START, {**RATES, "beta": 0.005}, 500)
    _, (left, right) = plt.subplots(1, 2)
    assert sk.plot(run, ax=left) is left and sk.phase_portrait(run, ax=right) is right
    assert [line.get_linestyle() for line in left.lines] == ["-", "--", "-."]
    assert np.max(left.lines[1].get_ydata()) == pytest.approx(901.96, rel=2e-3)  # not cut off
    assert "people against time (days), showing S, I, R" in picture(left.figure)["text/html"]
    with pytest.raises(sk.SirkitError, match="result of solve"):
        sk.plot(...)


@pytest.mark.parametrize(
    "groups", ["S E A I H C D R", "S1 I1 R1 S2 I2 R2 S3 I3 R3", "Sh Ih Rh Sv Iv", "S1 S I2 I"]
)
def test_no_two_groups_are_told_apart_by_colour_alone(groups):
    styles = [style for _, style in looks(chain_of(groups.split())).values()]
    assert len(set(styles)) == len(groups.split())


def test_no_two_of_thirty_groups_look_alike():
    model = chain_of([f"{letter}{town}" for town in range(1, 11) for letter in "SIR"])
    assert len(set(looks(model).values())) == 30


def test_the_legend_of_eight_groups_covers_nothing():
    model = chain_of(["S", "Exposed", "Hidden", "I", "Hospital", "Critical", "Dead", "R"])
    start = dict.fromkeys(model.groups, 10)
    ax = sk.plot(model.solve(start, {"k": 0.1}, 50))
    ax.figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    assert box.x1 <= ax.figure.bbox.x1 and not box.overlaps(ax.bbox)


def test_compared_runs_borrow_no_colour_of_s_or_r_and_differ_in_style():
    runs = {k: sir.solve(START, {**RATES, "beta": k * 0.0001}, 100) for k in range(1, 7)}
    lines = sk.plot(runs).lines
    assert len({line.get_color() for line in lines} - {BLUE, GREEN}) == 6
    assert len({str(line._unscaled_dash_pattern) for line in lines}) == 6
    with pytest.raises(sk.SirkitError, match="not this list. To compare runs, give each a label"):
        sk.plot(list(runs.values()))


def test_alt_text_says_what_the_curves_do():
    words = describe(sk.plot(sir.solve(START, RATES, 500), show="I", capacity=100).figure)
    assert "I starts at (0, 10), rises to (44, 158), falls to (500, 0)." in words
    assert "hospital capacity is level at 100." in words


@pytest.mark.parametrize(
    ("draw", "ending"),
    [
        (lambda: plt.plot([1, 2, 3], [5, 9, 7], "o-"), "Points: (1, 5), (2, 9), (3, 7)."),
        (lambda: plt.bar([1, 2], [3, -4]), "Points: (1, 3), (2, -4)."),
        (lambda: plt.hist([1, 1, 3], [0, 2, 4], label="runs"), "runs: (1, 2), (3, 1)."),
        (lambda: plt.semilogy([0, 1, 2], [900, 0.0123, 5]), "(1, 0.0123), rises to (2, 5)."),
        (lambda: plt.plot([0, 9] * 6), "and goes on to end at (11, 9), with 10 turns in all."),
        (lambda: plt.plot([0, 9] * 4), "falls to (6, 0), rises to (7, 9)."),
        (lambda: plt.axvline(3, label="mean"), "mean is upright at 3."),
        (lambda: plt.plot([], []), "against ."),
        (lambda: plt.plot([np.nan, np.inf]), "against ."),
        (lambda: plt.bar([], []), "against ."),
        (lambda: plt.bar(["a", "b"], [1, 2]), "against ."),
        (lambda: plt.plot(np.array(["2020-01", "2020-02"], "datetime64"), [1, 2]), "against ."),
        (lambda: plt.polar([1, 2], [1, 2]), "against ."),
    ],
)
def test_alt_text_of_a_students_own_figure(draw, ending):
    draw()
    assert describe(plt.gcf()).endswith(ending)


def test_a_published_figure_is_svg(monkeypatch):
    monkeypatch.setenv("SIRKIT_FRAMES", "1")
    assert set(picture(plt.figure())) == {"image/svg+xml", "text/plain"}


def test_a_short_path_is_shown_close_up():
    ax = sk.phase_portrait(
        sir.solve({"S": 2.99, "I": 0.01, "R": 0}, {"beta": 0.2, "gamma": 0.8}, 50)
    )
    left, right = ax.get_xlim()
    assert left < 2.96 < 2.99 < right < left + 0.1


def test_runs_that_die_out_are_counted_and_shown_close_up():
    start, rates = {"S": 999, "I": 1, "R": 0}, {"beta": 0.00025, "gamma": 0.1}
    runs = sir.simulate(start, rates, until=300, runs=50, seed=1)
    minor = np.sum(runs.final["R"][:40] < 100)
    ax = sk.plot(runs)
    assert 8 < minor < 25
    assert f"{minor} of the 40 died out early" in ax.get_legend_handles_labels()[1]
    whole, close = ax.figure.axes
    assert plt.gca() is whole is ax
    assert close.get_ylim()[1] < whole.get_ylim()[1] / 5
    x, y = np.diff(close.lines[0].get_data())
    in_view = close.lines[0].get_xdata()[1:] < close.get_xlim()[1]
    assert not np.nansum(abs(x * y)) and np.nanmax(abs(y[in_view])) == 1  # level, or one up or down
    took_off, died_out, cross = close.lines
    assert took_off.get_ydata().max() > 100 and died_out.get_ydata()[-1] == 0
    assert set(np.diff(died_out.get_ydata())) == {-1, 0, 1}  # one run, and not the shortest
    assert cross.get_xdata() == died_out.get_xdata()[-1]
    crosses = whole.lines[2].get_xdata()
    assert len(crosses) == minor and not set(crosses) & set(runs.t)
    many_cases = sir.simulate({**start, "I": 50}, rates, until=300, runs=5, seed=1)
    assert len(sk.plot(many_cases).figure.axes) == 1


def test_a_plot_shows_when_a_trigger_was_on():
    lockdown = sk.Trigger("I", above=100, below=20, on=0.8, off=0)
    run = sk.models.distancing.solve(START, {"beta": 0.0004, "gamma": 0.1, "r": lockdown}, 200)
    curve, bar = sk.plot(run, show="I").lines
    on, off = np.interp(bar.get_xdata()[:2], *curve.get_data())
    assert (on, off) == pytest.approx((100, 20), rel=1e-6)


def test_a_fits_plot_has_the_data_and_any_doubt():
    fit = sk.fit(sk.Model({"I ->": "gamma*I"}), {"I": 80}, [1, 2, 3], {"I": [40, 20, 10]})
    ax = sk.plot(fit)
    assert list(ax.lines[1].get_ydata()) == [40, 20, 10] and not ax.get_title("left")
    doubtful = sk.plot(replace(fit, doubts=["It barely beats a flat line."]))
    assert "barely beats a flat line" in doubtful.get_title("left")
    assert "barely beats a flat line" in picture(doubtful.figure)["text/plain"]


@pytest.mark.parametrize("style", ["default", "dark_background"])
@pytest.mark.parametrize("see_through", [False, True])
def test_a_students_own_figure_brings_a_background_that_shows_its_lettering(style, see_through):
    with plt.style.context(style):
        figure, _ = plt.subplots(figsize=(1, 1), facecolor="none" if see_through else None)
        encoded = picture(figure)["text/html"].partition("base64,")[2].removesuffix('">')
        pixels = plt.imread(io.BytesIO(base64.b64decode(encoded)))
    assert pixels[..., 3].min() == 1
    assert pixels[0, 0, 0] == (1 if style == "default" else 0)


def test_a_notebook_draws_and_stores_a_figure_once(monkeypatch):
    formatters = DisplayFormatter()
    monkeypatch.setattr(kernel, "shell", lambda: SimpleNamespace(display_formatter=formatters))
    describe_all_figures()
    formatters.formatters["image/png"].for_type(plt.Figure, lambda figure: "drawn again")
    shown, _ = formatters.format(plt.figure(figsize=(1, 1)))
    assert set(shown) == {"text/html", "text/plain"} and "image/png" in shown["text/html"]


def test_large_random_runs_are_not_drawn_event_by_event():
    rates = {"beta": 0.0005, "gamma": 0.1}
    runs = sk.models.sir.simulate({"S": 990, "I": 10, "R": 0}, rates, until=100, runs=3, seed=1)
    [lines] = random_runs.bundle(runs, "I")
    assert len(lines.x) == 3 * (len(runs.t) + 1)
