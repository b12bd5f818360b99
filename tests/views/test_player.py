"""Frames drawn beforehand, and the script that swaps them."""

import base64
import gzip
import json
import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect

import lab
import sirkit as sk
from sirkit.course import COURSE
from sirkit.views.looks import GOLD
from sirkit.views.sliders import MOST_FRAMES, Slider, stops

sir = sk.models.sir
TOWNS = {
    "Town 2": {"I0": 0.5, "beta": 0.3, "gamma": 0.8},
    "Town 3": {"I0": 0.5, "beta": 0.4, "gamma": 0.8},
}
VALUES = st.integers(0, 9999).map(lambda whole: whole / 1000)


@given(st.lists(st.tuples(VALUES, st.lists(VALUES, max_size=2)), min_size=1, max_size=5))
def test_every_needed_value_is_a_stop_and_the_frames_are_bounded(wanted):
    sliders = [Slider("", "", first, 0, 3, 0.01, tuple(needed)) for first, needed in wanted]
    found = stops(sliders)
    assert math.prod(map(len, found)) <= MOST_FRAMES
    for slider, values in zip(sliders, found, strict=True):
        assert {slider.first, *slider.needed} <= set(values)
        assert values == sorted(set(values))


def test_a_lone_slider_keeps_every_step():
    assert stops([Slider("r", "", 0, 0, 1, 0.01)]) == [[k / 100 for k in range(101)]]


def test_a_smaller_allowance_gives_round_stops_and_keeps_the_needed():
    slider = Slider("r", "", 0, 0, 1, 0.01, needed=(0.27,))
    assert stops([slider], most=6) == [[0, 0.25, 0.27, 0.5, 0.75, 1]]


def test_too_many_needed_values_are_refused():
    with pytest.raises(sk.SirkitError, match="Give fewer values"):
        stops([Slider("", "", 0, 0, 50, 1, tuple(range(50)))] * 2)


def test_the_school_can_be_fitted_by_eye_on_the_stops():
    beta = Slider("β", "", 0.003, 0.001, 0.004, 0.00002)
    gamma = Slider("γ", "", 0.3, 0.1, 1, 0.01)
    betas, gammas = stops([beta, gamma])
    assert 0.0022 in betas and 0.45 in gammas
    in_bed = sk.data.boarding_school()["in_bed"]
    run = sir.solve({"S": 762, "I": 1, "R": 0}, {"beta": 0.0022, "gamma": 0.45}, times=in_bed.index)
    assert sum((run["I"] - in_bed) ** 2) < 6000


@pytest.fixture(scope="module")
def explorer():
    ranges = {"beta": (0, 1, 1), "gamma": (0.5, 1, 0.5), "I0": (0, 4, 4)}
    start, rates = {"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.5, "gamma": 0.5}
    return sk.explore(sir, start, rates, 25, ranges=ranges, cases=TOWNS).without_kernel()


def test_the_axes_are_sent_once(explorer):
    packed = re.search('data-frames="(.*?)"', explorer)[1]
    data = json.loads(gzip.decompress(base64.b64decode(packed)))
    assert len(data["frames"]) == 5 * 3 * 4
    assert len({axes for _, axes, *_ in data["frames"]}) == 1


@pytest.fixture(scope="module")
def browser_page():
    with lab.browser() as page:
        yield page


@pytest.fixture
def page(browser_page, explorer, tmp_path):
    """A page with an explorer and a stepper, whose slides would turn at any key."""
    start, rates = {"S": 100, "I": 1, "R": 0}, {"beta": 0.01, "gamma": 0.125}
    stepper = sk.step_through(sir, start, rates, dt=1, steps=3).without_kernel()
    turning = "<script>turns = []; addEventListener('keydown', key => turns.push(key.key))</script>"
    assets = COURSE.explorer_assets()
    html = f"<!doctype html><meta charset='utf-8'>{assets}{turning}{explorer}{stepper}"
    (tmp_path / "page.html").write_text(html, encoding="utf-8")
    errors = []
    browser_page.on("pageerror", lambda error: errors.append(error))
    browser_page.context.set_offline(True)
    browser_page.goto((tmp_path / "page.html").as_uri())
    yield browser_page
    assert not errors


@pytest.mark.browser
def test_every_frame_is_the_one_that_the_sliders_show(page):
    seen = page.locator(".sirkit-player").first.evaluate(
        """async player => {
          const [a, b, c] = player.querySelectorAll("input"), seen = [];
          await new Promise(requestAnimationFrame);
          for (let i = 0; i <= a.max; i++) for (let j = 0; j <= b.max; j++)
            for (let k = 0; k <= c.max; k++) {
              [a.value, b.value, c.value] = [i, j, k];
              a.dispatchEvent(new Event("input", {bubbles: true}));
              await new Promise(requestAnimationFrame);
              const values = [...player.querySelectorAll("output")].map(o => +o.textContent);
              const words = player.querySelector(".sirkit-caption, .sirkit-error");
              seen.push([...values, words.textContent]);
            }
          return seen;
        }"""
    )
    assert len({tuple(row[:3]) for row in seen}) > 50
    for beta, gamma, I0, words in seen:
        if I0 > 3:
            assert "I(0) can be 3 at most" in words
        elif beta:
            ratio = float(re.search(r"βS\(0\)/γ = (.*?)\. ", words)[1])
            assert ratio == pytest.approx(beta * (3 - I0) / gamma, rel=1e-3)


@pytest.mark.browser
def test_the_buttons(page):
    explorer, stepper = page.locator(".sirkit-player").all()
    caption = explorer.locator(".sirkit-caption")
    explorer.get_by_role("button", name="Keep this curve").click()
    explorer.get_by_role("button", name="Town 3").click()
    expect(caption).to_contain_text("I peaks at 0.5537 on day 1.0.")
    expect(explorer.locator("output")).to_have_text(["0.4", "0.8", "0.5"])
    kept = "Kept, β = 0.5, γ = 0.5, I(0) = 0.1: N = 3. βS(0)/γ = 2.9. I peaks at 0.9353"
    expect(caption).to_contain_text(kept)
    expect(explorer.locator(f'path.sirkit-kept[stroke="{GOLD}"]')).to_have_count(4)
    explorer.get_by_text("Table").click()
    expect(explorer.get_by_role("row", name="1 2 0.55 0.45")).to_be_visible()
    for name in ("S", "I", "R", "path"):
        curve = explorer.locator(f'path[data-name="{name}"]')
        expect(curve).to_be_visible()
        explorer.get_by_role("button", name=name, exact=True).click()
        expect(curve).to_be_hidden()
    explorer.get_by_role("button", name="Town 2").click()
    expect(caption).to_contain_text("I never rises")
    expect(curve).to_be_hidden()
    explorer.get_by_role("button", name="Reset").click()
    expect(caption).to_contain_text("I peaks at 0.9353 on day 4.0.")
    expect(curve).to_be_visible()
    expect(explorer.locator(".sirkit-kept")).to_have_count(0)
    for button, step in [("Next", 2), ("Next", 3), ("Next", 3), ("Step back", 2), ("Reset", 1)]:
        stepper.get_by_role("button", name=button).click()
        expect(stepper.locator(".sirkit-caption")).to_contain_text(f"Step {step} of 3")


@pytest.mark.browser
def test_a_key_moves_a_slider_or_turns_the_slide_but_never_both(page):
    slider, value = page.get_by_role("slider").first, page.locator("output").first
    slider.press("ArrowLeft")
    expect(value).to_have_text("0.4")
    slider.press("PageDown")
    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="Keep this curve").press("Space")
    expect(value).to_have_text("0.4")
    assert page.evaluate("turns") == ["PageDown", "ArrowRight"]


@pytest.mark.browser
@pytest.mark.parametrize(("width", "side_by_side"), [(320, False), (1280, True)])
def test_it_fits_a_phone_and_a_slide(page, width, side_by_side):
    page.set_viewport_size({"width": width, "height": 720})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    explorer = page.locator(".sirkit-player").first
    time, phase = (svg.bounding_box() for svg in explorer.locator(".sirkit-picture svg").all())
    assert (time["y"] == phase["y"]) == side_by_side
    assert explorer.locator("text").first.bounding_box()["height"] >= 14
