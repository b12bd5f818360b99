"""The explorer and the stepper, without a browser."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import sirkit as sk
from sirkit.views import annotations, live, player, svg
from sirkit.views.caption import PARTS
from sirkit.views.looks import BLUE, GREEN, RED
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


def drawn(explorer):
    return f"<div>{''.join(explorer.layers)}</div>"


def has_arrows(panel):
    return any(mark.width == 1 for mark in panel.marks)


@pytest.mark.parametrize("name", MODELS)
def test_the_explorer_draws_any_model(name):
    model = MODELS[name]
    start, rates = dict.fromkeys(model.groups, 10), dict.fromkeys(model.rate_names, 0.05)
    explorer = sk.explore(model, start, rates, until=50)
    assert len(explorer.controls) == len(rates) + 1
    for dial in explorer.controls.values():
        dial.slider.value = dial.slider.max
        assert "sirkit-caption" in explorer.picture.value
    drawing = ElementTree.fromstring(drawn(explorer))
    assert set(model.groups) <= {path.get("data-name") for path in drawing.iter("path")}


def test_sliders_reach_the_cases_and_keep_n():
    betas = [0.005, 0.0005, 0.00005, 0.0001]
    explorer = sk.explore(sir, START, RATES, 500, cases=[{"beta": beta} for beta in betas])
    slider = explorer.controls["beta"].slider
    for beta in betas:
        assert beta <= slider.max
        assert beta / slider.step == pytest.approx(round(beta / slider.step))
    explorer.controls["I0"].box.value = 400
    assert explorer.solve(explorer.setting()).start == {"S": 600, "I": 400, "R": 0}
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


@pytest.mark.parametrize("until", [5, 12, 20, 25, 30, 40, 60, 200, 2000])
def test_a_caption_never_says_both_rising_and_settled(until):
    zombies = sk.Model({"H -> Z": "bite*H*Z", "Z -> D": "kill*H*Z"})
    start, rates = {"H": 500, "Z": 1, "D": 0}, {"bite": 0.002, "kill": 0.001}
    words = sk.explore(zombies, start, rates, until).frame()[1]
    assert not ("still rising" in words and "It has settled" in words)
    if until >= 60:  # half of the 500 who are bitten are left, and the first
        assert "Z levels off at 251." in words and "It has settled" in words
    if until <= 20:
        assert "Z is still rising" in words


def test_a_few_cases_that_still_rise_have_not_settled():
    model = sk.Model({"-> I": "m", "I -> R": "gamma*I", "R ->": "gamma*R", "S ->": "0*S"})
    words = sk.explore(model, {"S": 1e6, "I": 0, "R": 0}, {"m": 1, "gamma": 0.1}, 10).frame()[1]
    assert "still rising" in words and "not settled" in words


def test_a_kept_curve_keeps_its_numbers_and_has_a_look_of_its_own():
    explorer = sk.explore(
        sir, START, RATES, 500, show="I", sliders=["beta"], hide="N ratio end settled"
    )
    for beta in (0.0001, 0.0003, 0.0004, 0.0006, 0.0002, 0.0005):
        explorer.controls["beta"].set(beta)
        explorer.keep()
    (time, _), words = explorer.frame()
    assert words.splitlines()[-2:] == [
        "Kept, β = 0.0002: I peaks at 158.5 on day 43.8.",
        "Kept, β = 0.0005: I peaks at 480.1 on day 15.3.",
    ]
    kept = [mark for mark in time.marks if "Kept" in mark.label and mark.switch == "I"]
    assert len({mark.colour for mark in kept} - {BLUE, RED, GREEN}) == 5
    assert len({mark.style for mark in kept} - {"-", "--", "-.", ":"}) == 5


def test_the_table_has_what_the_eye_can_read_and_no_more():
    explorer = sk.explore(sir, START, RATES, 500, hide=PARTS)
    table = ElementTree.fromstring(drawn(explorer)).find(".//table")
    rows = [[cell.text for cell in row] for row in table.iter("tr")]
    assert rows[0] == ["time (days)", "S", "I", "R"] and len(rows) == 13
    assert ["44", "500", "160", "340"] in rows and rows[-1] == ["500", "200", "0", "800"]
    assert not re.search("peak|threshold|equilibrium|158", explorer.layers.table)
    assert "threshold is upright at 500." in sk.explore(sir, START, RATES, 500).layers.table
    assert "<table" not in explorer.table.value
    explorer.table_switch.value = True
    assert "<table" in explorer.table.value


def test_an_only_curve_has_no_switch():
    assert not sk.explore(sir, START, RATES, 50, show="I").switches
    assert list(sk.explore(sir, START, RATES, 50, show="S I").switches) == ["S", "I", "path"]


def test_the_threshold_stays_in_view_on_both_sides_of_the_tipping_point():
    betas = [0.00008, 0.000105, 0.00013]
    cases = [{"beta": beta} for beta in betas]
    explorer = sk.explore(sir, START, RATES | cases[0], 200, zoom=True, cases=cases)
    panels = [panels[1] for panels, _ in explorer.stills()]
    assert len({(panel.xmin, panel.xmax) for panel in panels}) == 1
    lines = [mark.x[0] for panel in panels for mark in panel.marks if mark.label == "threshold"]
    assert lines == pytest.approx([0.1 / beta for beta in betas])
    [time], _ = sk.explore(sir, START, RATES, 50, phase=False).frame()
    assert time.marks[-1].label == "threshold" and time.marks[-1].y == pytest.approx([500, 500])


def test_a_tally_is_no_part_of_n():
    model = sk.Model({"S -> I": "beta*S*I/N", "-> cases": "beta*S*I/N"})
    start = {"S": 90, "I": 10, "cases": 10}
    [(_, words)] = sk.step_through(model, start, {"beta": 1}, dt=1, steps=2).stills()
    assert "= 1 × 81 × 19/100 = 15.39 a day" in words and "(15.39) × 1 = 34.39" in words
    assert sk.explore(model, start, {"beta": 1}, 5).frame()[1].startswith("N = 100")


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
    assert "r" not in explorer.controls and "t" not in explorer.controls
    assert has_arrows(sk.explore(sir, START, RATES, 50).frame()[0][1])


def test_only_the_curves_are_sent_as_a_slider_moves():
    explorer = sk.explore(sir, START, RATES, 200, show="I", phase=False, capacity=100)
    sent = []
    for layer in (explorer.legend, explorer.axes, explorer.picture):
        layer.observe(lambda change: sent.append(change.owner), "value")
    explorer.controls["beta"].box.value = 0.005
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
    assert explorer.controls["I10"].slider.description == "I₁(0), first cases"
    assert "I₂ peaks at" in words and "I₁ peaks" not in words
    assert (phase.xlabel, phase.ylabel) == ("S₂ (people)", "I₂ (people)")
    assert 0.5 < explorer.solve(explorer.setting())["I2"].max() / time.ymax < 1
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
    steps = ElementTree.fromstring(drawn(explorer)).find(".//path[@data-name='I']").get("d")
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
    assert "<b>" not in drawn(explorer) + explorer.without_kernel()
    assert words in "".join(ElementTree.fromstring(svg.still(explorer.frame()[0])).itertext())
    assert "<b>" not in "".join(
        svg.layers([Panel("", "", 1, 1, [Mark([], [], "", label=words)])], "")
    )


def test_a_notebook_gets_the_widget_and_its_still_in_one_output():
    explorer = sk.explore(sir, START, RATES, 50)
    both, spare = explorer.outputs()
    assert both["application/vnd.jupyter.widget-view+json"]["model_id"] == explorer.box.model_id
    assert (
        "data:image/svg+xml" in both["text/html"] and "This is a still picture" in both["text/html"]
    )
    assert len(both) == 3 and spare["text/plain"] == ""


def test_paper_gets_a_still_for_each_case_and_a_page_gets_frames(monkeypatch):
    cases = {"Slow": {"beta": 0.0001}, "Fast": {"beta": 0.0005}}
    ranges = {"beta": (0, 0.001, 0.001)}
    explorer = sk.explore(sir, START, RATES, 50, sliders=["beta"], ranges=ranges, cases=cases)
    monkeypatch.setenv("SIRKIT_FRAMES", "1")
    [output] = explorer.outputs()
    assert set(output) == {player.MIME, "image/svg+xml", "text/html", "text/plain"}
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
    with pytest.raises(sk.SirkitError, match="It takes: numbers"):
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
    with pytest.raises(sk.SirkitError, match="has 'r'.*follows a Schedule or a Trigger"):
        sk.explore(sk.models.distancing, {"S": 990, "I": 10, "R": 0}, rates, 200, sliders=["r"])


def test_kept_groups_keep_their_dashes_when_there_are_several():
    explorer = sk.explore(sir, START, RATES, 500)
    explorer.keep()
    (time, _), _ = explorer.frame()
    kept = [mark for mark in time.marks if "Kept" in mark.label]
    assert {mark.switch: mark.style for mark in kept} == {"S": "-", "I": "--", "R": "-."}
    assert len({mark.colour for mark in kept}) == 1


def test_the_steppers_table_has_the_times_of_the_steps():
    stepper = sk.step_through(sir, START, RATES, dt=2, steps=3)
    first_table = stepper.layers.table.split("</table>")[0]
    assert re.findall(r"<tr><td>(.*?)</td>", first_table) == ["0", "2", "4", "6"]
