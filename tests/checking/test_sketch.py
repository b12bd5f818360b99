"""A sketch as the student's work, and as data that cannot be trusted."""

import html
import json
import re

import pytest
from checking.page import Page, points

from lessonkit import kernel
from lessonkit.checking import saved, sketch_pad, sketch_picture
from lessonkit.checking.kinds.sketch import POINTS
from sirkit.worksheet import Sketch

KEY = """
from sirkit.worksheet import Key, Number, Question, Sketch

remarks = {"Yours falls.": lambda drawn: drawn["f"].fall > 0.5}
square = Sketch({"f": lambda x: x**2}, x=(0, 2), y=(0, 4), remarks=remarks)
KEY = Key("demo", "A demo", [Question("1", "x²", square), Question("2", "Two", Number(2))])
"""
SQUARE = Sketch({"f": lambda x: x**2}, x=(0, 2), y=(0, 4), ylabel="<b>y</b>")


@pytest.fixture
def page(tmp_path, monkeypatch):
    page = Page(tmp_path, monkeypatch)
    monkeypatch.setattr(sketch_pad, "show", lambda _, __, draw: setattr(page, "draw", draw))
    page.write_key(KEY)
    page.cells = {"set-up": page.cells["set-up"]}
    page.type("1", 'ws.sketch("1")')
    page.save()
    page.run("set-up")
    return page


def test_a_sketch_on_another_subject(page):
    assert "Draw f across" in page.run("1")
    page.draw({"f": [0, 3, 1]})
    assert points(page.grade())["1"] == 1
    assert "Yours falls." in page.run("reveal", 'ws.reveal("1")')


def test_it_survives_a_save_with_the_outputs_cleared(page):
    page.run("1")
    page.draw({"f": [0, 3, 1]})
    page.cells["1"]["outputs"] = []
    page.save()
    page.restart()
    page.run("set-up")
    assert "Prediction saved" in page.run("1")


def test_where_it_cannot_be_kept_it_says_so_and_gives_code_that_can(page, monkeypatch):
    monkeypatch.setattr(kernel, "notebook_path", lambda: None)
    page.run("1")
    page.draw({"f": [0, 3, None, 1, 1, 1, 1]})
    note = page.outputs[-1]["data"]
    assert "would wipe your sketch" in note["text/plain"]
    drawn = page.grade().marks["demo", "1"].given
    code = html.unescape(re.search("<pre>(.*)</pre>", note["text/markdown"])[1])
    page.restart()
    page.run("set-up")
    assert "wipe" not in page.run("1", code)
    assert page.grade().marks["demo", "1"].given == drawn


def test_a_sketch_that_was_never_begun_is_no_lost_answer_but_a_cleared_one_is(page):
    assert points(page.grade())["1"] == 0
    page.type("2", 'ws.check("2", 2)')
    assert points(page.grade()) == {"1": None, "2": None}
    cleared = saved.read(json.loads(page.text()))
    page.run("1")
    page.run("2")
    assert cleared.after_running(saved.read(json.loads(page.text())), []).needs_running() == {"1"}


@pytest.mark.parametrize(
    "stored",
    [
        {"f": ["<script>"] * POINTS},
        {"f": [1] * 10**6},
        {"f": [[1]] * POINTS},
        {"g": []},
        "<svg>",
        7,
    ],
    ids=range(6),
)
def test_a_stored_sketch_that_is_not_a_short_list_of_numbers(stored):
    verdict = SQUARE.mark(stored)
    assert verdict.status == "unreadable" and verdict.value is None


def test_a_picture_stays_on_its_axes_and_holds_no_markup():
    curves = SQUARE.mark({"f": [1e300, float("-inf"), *[2] * (POINTS - 2)]}).value
    assert curves["f"][:3].tolist() == [4, 0, 2]
    assert "<b>" not in sketch_picture.svg(SQUARE, [curves]) + sketch_picture.image(
        SQUARE, [curves]
    )


def test_too_little_of_a_curve_earns_nothing():
    assert SQUARE.judge({"f": [1, 1, None, None]}).status == "blank"
    assert SQUARE.judge({"f": [1, 1, 1, None]}).status == "right"
