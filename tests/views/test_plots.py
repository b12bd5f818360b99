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
from sirkit.views.alt import describe_all_figures, picture
from sirkit.views.drawing import still
from sirkit.views.looks import looks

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
    in_a_plot = sk.plot(model.solve(start, {"k": 0.1}, 50)).get_legend()
    [in_a_still] = still(*sk.explore(model, start, {"k": 0.1}, 50).frame()).legends
    for legend in (in_a_plot, in_a_still):
        figure = legend.figure
        figure.draw_without_rendering()
        box = legend.get_window_extent()
        assert box.x0 >= 0 and box.x1 <= figure.bbox.x1
        assert not any(box.overlaps(ax.bbox) for ax in figure.axes)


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
        pixels = plt.imread(io.BytesIO(base64.b64decode(picture(figure)["image/png"])))
    assert pixels[..., 3].min() == 1
    assert pixels[0, 0, 0] == (1 if style == "default" else 0)


def test_a_notebook_draws_a_figure_once(monkeypatch):
    formatters = DisplayFormatter()
    monkeypatch.setattr(kernel, "shell", lambda: SimpleNamespace(display_formatter=formatters))
    describe_all_figures()
    formatters.formatters["image/png"].for_type(plt.Figure, lambda figure: "drawn again")
    shown, _ = formatters.format(plt.figure(figsize=(1, 1)))
    assert shown["image/png"] in shown["text/html"]
