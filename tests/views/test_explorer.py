"""The explorer and the stepper, without a browser."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sirkit as sk
from sirkit.views import annotations, live, player, scene, svg
from sirkit.views.scene import Mark, Panel

sir = sk.models.sir
START, RATES = {"S": 990, "I": 10, "R": 0}, {"beta": 0.0002, "gamma": 0.1}
SEASONS = sk.Model({**sk.models.sirs.flows, "S -> I": "beta*(1 + a*cos(2*pi*t/365))*S*I"})
LOCKDOWN = sk.Trigger("I", above=100, below=20, on=0.6, off=0)
TOWNS = sk.Model(
    {
        "S1 -> I1": "beta*S1*(I1 + m*I2)",
        "I1 -> R1": "gamma*I1",
        "S2 -> I2": "beta*S2*(I2 + m*I1)",
        "I2 -> R2": "gamma*I2",
    }
)
TOWNS_START = {"S1": 990, "I1": 10, "R1": 0, "S2": 1000, "I2": 0, "R2": 0}
MODELS = {name: m for name, m in vars(sk.models).items() if isinstance(m, sk.Model)} | {
    "crowded": sk.Model(
        {
            **sk.models.seir.flows,
            **{"R -> S": "xi*R", "S -> R": "nu*S", "I -> S": "(1 - r)*k*I", "E -> R": "k*E"},
            **{"-> S": "mu*N", "-> I": "m", "I ->": "(mu + d)*I", "E ->": "mu*E", "S ->": "mu*S"},
        }
    ),
    "own names": sk.Model({"Well -> Sick": "catching*Well*Sick/N", "Sick -> Well": "mend_1*Sick"}),
    "one group": sk.Model({"I ->": "gamma*I"}),
    "seasons": SEASONS,
    "doses": sk.Model({**sir.flows, "S -> R": "min(doses, S)"}),
    "beds": sk.Model({**sir.flows, "I -> R": "gamma*min(I, beds)"}),
}


def labels(panel):
    return [mark.label for mark in panel.marks if mark.label]


def has_arrows(panel):
    return any(mark.width == 1 for mark in panel.marks)


@pytest.mark.parametrize("name", MODELS)
def test_the_explorer_draws_any_model(name):
    model = MODELS[name]
    start, rates = dict.fromkeys(model.groups, 10), dict.fromkeys(model.rate_names, 0.05)
    explorer = sk.explore(model, start, rates, until=50)
    assert len(explorer.dials) == len(rates) + 1
    for dial in explorer.dials.values():
        dial.slider.value = dial.slider.max
        assert "sirkit-caption" in explorer.picture.value
    drawing = ElementTree.fromstring(explorer.drawing)
    assert set(model.groups) <= {path.get("data-name") for path in drawing.iter("path")}


def test_sliders_reach_the_cases_and_keep_n():
    betas = [0.005, 0.0005, 0.00005, 0.0001]
    explorer = sk.explore(sir, START, RATES, 500, cases=[{"beta": beta} for beta in betas])
    slider = explorer.dials["beta"].slider
    for beta in betas:
        assert beta <= slider.max
        assert beta / slider.step == pytest.approx(round(beta / slider.step))
    explorer.dials["I0"].box.value = 400
    assert explorer.solve().start == {"S": 600, "I": 400, "R": 0}
    assert len(list(explorer.stills())) == 4


def test_the_caption_and_what_it_hides():
    def words(until=500, **options):
        return sk.explore(sir, START, RATES, until, **options).frame()[1]

    assert words() == (
        "N = 1,000. βS(0)/γ = 1.98. I peaks at 158.5 on day 43.8."
        " On day 500, S = 199.8, I = 0, R = 800.2. It has settled."
    )
    assert "still rising" in words(20) and "not settled" in words(20)
    assert words(hide=["N", "ratio", "peak", "end"]) == "It has settled."
    assert words(hide="N ratio day S R settled") == "I peaks at 158.5. On day 500, I = 0."
    assert words(data=([0, 500], [13, 4])).endswith("Sum of squares = 25.")
    assert "squares" not in words(data=([0, 500], [13, 4]), hide="squares")
    with pytest.raises(sk.SirkitError, match="'peek'.*'peak'"):
        words(hide="peek")


@settings(max_examples=40)
@given(st.floats(0.5, 200), st.floats(1e-6, 500), st.sampled_from([0, 0.002]), st.integers(1, 2000))
def test_the_captions_peak_is_the_runs_own(ratio, first_cases, mu, until):
    start = {"S": 1000, "I": first_cases, "R": 0}
    rates = {"beta": ratio * 0.0001, "gamma": 0.1, "mu": mu}
    run = scene.smooth(sk.models.births_and_deaths.solve(start, rates, until))
    assert annotations.peak_of(run, "I") == pytest.approx(run.peak("I"), rel=1e-6, abs=1e-6)


def test_the_threshold_and_the_equilibrium_can_be_hidden():
    shown = sk.explore(sir, START, RATES, 500).frame()[0][1]
    hidden = sk.explore(sir, START, RATES, 500, hide="threshold equilibrium").frame()[0][1]
    assert set(labels(shown)) - set(labels(hidden)) == {"threshold", "equilibrium"}


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"stops": {"beta": 0.1}}, "as a list"),
        ({"stops": {"bta": [0.1]}}, "beta"),
        ({"cases": {"beta": 0.1}}, "list of settings"),
        ({"cases": [{"I0": -1}]}, "0 or more"),
        ({"ranges": {"beta": (1, 0, 0.1)}}, "lowest, highest, step"),
        ({"ranges": {"beta": ("0", "1", "0.1")}}, "lowest, highest, step"),
        ({"show": []}, "names no group"),
        ({"data": (np.array(["2020-03-01"], "datetime64[D]"), [1])}, "days since the start"),
    ],
)
def test_a_bad_option_says_what_to_change(options, advice):
    with pytest.raises(sk.SirkitError, match=advice):
        sk.explore(sir, START, RATES, 50, **options)


def test_the_threshold_line_follows_the_model():
    run = sk.models.births_and_deaths.solve(START, {**RATES, "mu": 0.02}, until=1)
    assert annotations.threshold(run) == pytest.approx(0.12 / 0.0002)
    assert annotations.threshold(MODELS["beds"].solve(START, {**RATES, "beds": 50}, 1)) is None


@pytest.mark.parametrize(
    ("model", "rates"),
    [
        # A whole number of years on, it is back where it was, and so looks settled.
        (SEASONS, {**RATES, "a": 0.2, "xi": 0.01}),
        (sk.models.distancing, {"beta": 0.0003, "gamma": 0.1, "r": LOCKDOWN}),
    ],
)
def test_nothing_false_is_shown_when_the_rules_change(model, rates):
    explorer = sk.explore(model, START, rates, until=3650)
    (_, phase), words = explorer.frame()
    assert labels(phase) == ["path", "start"] and not has_arrows(phase)
    assert "settled" not in words and "threshold" not in words and "βS(0)" not in words
    assert "r" not in explorer.dials and "t" not in explorer.dials
    assert has_arrows(sk.explore(sir, START, RATES, 50).frame()[0][1])


def test_only_the_curves_are_sent_as_a_slider_moves():
    explorer = sk.explore(sir, START, RATES, 200, show="I", phase=False, capacity=100)
    sent = []
    for layer in (explorer.legend, explorer.axes, explorer.picture):
        layer.observe(lambda change: sent.append(change.owner), "value")
    explorer.dials["beta"].box.value = 0.005
    assert sent == [explorer.picture]
    assert "<text" in explorer.axes.value and "<text" not in explorer.picture.value


def test_zoom_makes_a_small_path_fill_its_panel():
    start, rates = {"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.2, "gamma": 0.8}
    explorer = sk.explore(sir, start, rates, 50, zoom=True, cases=[{"I0": 0.1}, {"I0": 0.01}])
    big, small, huge = (explorer.frame({"I0": I0})[0][1] for I0 in (0.1, 0.01, 1))
    assert (big.xmin, big.xmax, big.ymax) == (small.xmin, small.xmax, small.ymax)
    assert big.xmin <= 2.67 and big.xmax >= 3 and big.xmax - big.xmin < 0.6 and big.ymax < 0.2
    assert huge.ymax >= 1


def test_two_towns():
    rates = {"beta": 0.0003, "gamma": 0.1, "m": 0.01}
    explorer = sk.explore(TOWNS, TOWNS_START, rates, 200, show="I2")
    (time, phase), words = explorer.frame()
    assert explorer.dials["I10"].slider.description == "I₁(0), first cases"
    assert "I₂ peaks at" in words and "I₁ peaks" not in words
    assert (phase.xlabel, phase.ylabel) == ("S₂ (people)", "I₂ (people)")
    assert 0.5 < explorer.solve()["I2"].max() / time.ymax < 1
    assert sk.explore(TOWNS, TOWNS_START, rates, 200, sliders=["I1(0)"]).ymax <= 1500


def test_a_rate_is_given_no_meaning_that_the_model_does_not_show():
    def named(model):
        start, rates = dict.fromkeys(model.groups, 10), dict.fromkeys(model.rate_names, 0.05)
        return [slider.label for slider in sk.explore(model, start, rates, 5).sliders.values()]

    hospital = sk.Model(
        {"S -> I": "beta*S*I", "I -> H": "gamma*I", "H -> D": "mu*H", "H -> R": "r*H"}
    )
    assert named(hospital)[:4] == ["β, transmission rate", "γ, I → H", "μ, H → D", "r, H → R"]
    assert "μ, birth, death rate" in named(sk.models.births_and_deaths)
    assert "r, cut in transmission" in named(sk.models.distancing)


@pytest.mark.parametrize("beta", [0.00005, 0.0005, 0.005, 0.05])
def test_a_drawn_curve_is_within_a_pixel_of_the_solution(beta):
    explorer = sk.explore(sir, START, {**RATES, "beta": beta}, 500, phase=False)
    steps = ElementTree.fromstring(explorer.drawing).find(".//path[@data-name='I']").get("d")
    corners = np.array(re.findall(r"-?\d+", steps), float).reshape(-1, 2).cumsum(axis=0)
    times = 500 * np.geomspace(1e-5, 1, 500)
    true = sir.solve(START, {**RATES, "beta": beta}, times=times)["I"]
    pixels = np.array([1000, 300])
    points = np.column_stack([times / 500, 1 - true / explorer.ymax]) * pixels
    corners *= pixels / svg.SIZE
    begin, along = corners[:-1], np.diff(corners, axis=0) + 1e-9
    offset = points[:, None] - begin
    share = ((offset * along).sum(axis=2) / (along**2).sum(axis=1)).clip(0, 1)
    distances = np.linalg.norm(offset - share[..., None] * along, axis=2).min(axis=1)
    assert distances.max() < 1 and len(corners) < 200


def test_an_authors_words_stay_text():
    words = '<b>"$1 & $2'
    explorer = sk.explore(
        sir, START, RATES, 50, unit=words, sliders=["beta"], labels={"beta": words},
        ranges={"beta": (0, 0.001, 0.001)}, cases={words: {"beta": 0.001}},
    )  # fmt: skip
    assert "<b>" not in explorer.drawing + explorer.without_kernel()
    assert explorer.outputs()[0]["image/png"]
    assert "<b>" not in "".join(
        svg.layers([Panel("", "", 1, 1, [Mark([], [], "", label=words)])], "")
    )


def test_a_notebook_gets_the_widget_and_its_still_in_one_output():
    explorer = sk.explore(sir, START, RATES, 50)
    both, spare = explorer.outputs()
    assert both["application/vnd.jupyter.widget-view+json"]["model_id"] == explorer.box.model_id
    assert both["image/png"] and "This is a still picture" in both["text/html"]
    assert "image/png" not in spare and spare["text/plain"] == ""


def test_paper_gets_a_still_for_each_case_and_a_page_gets_frames(monkeypatch):
    cases = {"Slow": {"beta": 0.0001}, "Fast": {"beta": 0.0005}}
    ranges = {"beta": (0, 0.001, 0.001)}
    explorer = sk.explore(sir, START, RATES, 50, sliders=["beta"], ranges=ranges, cases=cases)
    monkeypatch.setenv("SIRKIT_FRAMES", "1")
    [output] = explorer.outputs()
    assert set(output) == {player.MIME, "image/png", "text/html", "text/plain"}
    monkeypatch.setattr(live, "ON_PAPER", True)
    assert [player.MIME in output for output in explorer.outputs()] == [True, False]
    monkeypatch.delenv("SIRKIT_FRAMES")
    slow, fast = explorer.outputs()
    assert slow["text/plain"].startswith("Slow: β = 0.0001. N = 1,000. βS(0)/γ = 0.99.")
    assert "sirkit-still" in fast["text/html"] and player.MIME not in slow


VILLAGE = {"S": 100, "I": 1, "R": 0}, {"beta": 0.01, "gamma": 0.125}


def test_the_stepper_writes_out_each_step():
    stepper = sk.step_through(sir, *VILLAGE, dt=1, steps=3)
    stepper.move(5)
    assert stepper.frame()[1].splitlines()[2:] == [
        "new S = 97.14375 + (−3.396996) × 1 = 93.74675",
        "new I = 3.496875 + (3.396996 − 0.4371094) × 1 = 6.456761",
        "new R = 0.359375 + (0.4371094) × 1 = 0.7964844",
    ]


def test_the_stepper_can_keep_its_numbers_to_itself():
    stepper = sk.step_through(sir, *VILLAGE, dt=1, steps=3, hide="numbers")
    rules = stepper.frame()[1].split("\n", 1)[1]
    assert rules == "new value = old value + slope × Δt"
    with pytest.raises(sk.SirkitError, match='"numbers"'):
        sk.step_through(sir, *VILLAGE, dt=1, steps=3, hide="peak")


def test_the_stepper_shows_a_group_below_zero():
    [((S, _), words)] = sk.step_through(sir, *VILLAGE, dt=2, steps=6).stills()
    assert "= −2.581076" in words and S.ymin <= -2.581076


def test_the_stepper_honours_time_and_triggers():
    tides = sk.step_through(sk.Model({"-> I": "max(1, 2 + cos(pi*t))"}), {"I": 0}, {}, 1, 2)
    tides.move(1)
    assert "max(1, 2 + cos(π × t)) = max(1, 2 + cos(π × 1)) = 1 a day" in tides.frame()[1]
    tap = sk.Trigger("W", above=1.5, below=1, on=0.25, off=1)
    [(_, words)] = sk.step_through(sk.Model({"-> W": "k"}), {"W": 0}, {"k": tap}, 1, 3).stills()
    assert words.endswith("new W = 2 + (0.25) × 1 = 2.25")


def test_a_trigger_has_no_slider_and_says_why():
    rates = {"beta": 0.0003, "gamma": 0.1, "r": sk.Trigger("I", above=100, below=20, on=0.6)}
    with pytest.raises(sk.SirkitError, match="r follows a Schedule or a Trigger"):
        sk.explore(sk.models.distancing, {"S": 990, "I": 10, "R": 0}, rates, 200, sliders=["r"])
