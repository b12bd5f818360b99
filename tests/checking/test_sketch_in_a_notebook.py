"""The sketch pad in JupyterLab, with real mouse, touch and key events."""

import csv
import json
import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

import lab
from lessonkit.checking import saved
from lessonkit.checking.sketch_picture import BOTTOM, LEFT, RIGHT, TOP
from sirkit.cli import main

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

CELLS = [
    "import sirkit as sk",
    'ws = sk.Worksheet("model", team=["Ross", "Hudson"], edition=3)',
    'ws.sketch("1")',
    'ws.reveal("1")',
    "ws.progress()",
]


def on_screen(page, points):
    """Days and children as pixels."""
    paper = page.locator(".sirkit-pad svg")
    paper.scroll_into_view_if_needed()
    box = paper.bounding_box()
    scale = box["width"] / 720
    return [
        {
            "x": box["x"] + scale * np.interp(day, (0, 60), (LEFT, RIGHT)),
            "y": box["y"] + scale * np.interp(children, (0, 100), (BOTTOM, TOP)),
        }
        for day, children in points
    ]


def with_the_mouse(page, points):
    first, *others = on_screen(page, points)
    page.mouse.move(**first)
    page.mouse.down()
    for point in others:
        page.mouse.move(**point, steps=4)
    page.mouse.up()


def with_a_finger(page, points):
    screen = page.context.new_cdp_session(page)
    first, *others = on_screen(page, points)
    screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [first]})
    for point in others:
        screen.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def restart(notebook):
    notebook.page.evaluate(f"{notebook.PANEL}.sessionContext.restartKernel()")


def stored(notebook, path):
    notebook.save()
    return saved.read(json.loads(path.read_text(encoding="utf-8"))).latest["model", "1"].answer


def test_a_sketch_from_drawing_to_grading(tmp_path):
    path = tmp_path / "mine.ipynb"
    lab.write_notebook(path, *CELLS)
    with lab.server(tmp_path) as url, lab.browser(1366, 900) as page:
        notebook = lab.Notebook(page, url("lab/tree/mine.ipynb"))
        note = notebook.cells.nth(2).locator(".sirkit-note")
        still = page.locator(".sirkit-saved-sketch")
        notebook.run_all()
        expect(note).to_contain_text("Draw S, I and R")
        expect(notebook.cells.nth(3)).to_contain_text("Waiting")
        expect(page.locator(".sirkit-pad svg")).to_be_visible()
        expect(still).to_be_hidden()

        with_the_mouse(page, [(0, 99), (30, 10), (60, 10)])
        with_the_mouse(page, [(60, 60), (40, 10)])  # backwards, over what is there
        expect(note).to_contain_text("Draw I and R")
        page.get_by_role("button", name="Draw I").click()
        with_a_finger(page, [(0, 1), (10, 20), (20, 40), (40, 20), (60, 0)])
        expect(note).to_contain_text("Draw R ")
        page.get_by_role("button", name="Draw R").focus()
        for key in ["Enter", "Tab", "Tab", *["ArrowRight", "ArrowUp", "ArrowUp"] * 20]:
            page.keyboard.press(key)
        expect(page.locator(".sirkit-pad")).to_contain_text("R is 80 where t (days) is 60")
        expect(still.locator("img")).to_have_attribute("alt", re.compile(r"72, 80\.$"))
        expect(note).to_contain_text("Prediction saved")
        assert "1 of " in notebook.run(4)

        restart(notebook)  # with the sketch not yet saved in the notebook's file
        expect(still).to_be_visible()
        notebook.run_all()
        expect(notebook.cells.nth(3)).to_contain_text("Your S rises somewhere")
        sketch = stored(notebook, path)
        assert sketch["S"][::20] == pytest.approx([99, 40, 10, 60], abs=2)
        assert sketch["I"][::20] == pytest.approx([1, 40, 20, 0], abs=2)
        assert sketch["R"] == pytest.approx(np.linspace(0, 80, 61), abs=0.01)

        # After a reload the kernel lives, but a stroke could no longer reach the saved output.
        notebook = lab.Notebook(page, url("lab/tree/mine.ipynb"))
        expect(still).to_be_visible()
        expect(page.locator(".sirkit-pad")).to_have_count(0)

        # On another day, and another computer.
        shutil.rmtree(tmp_path / ".ipynb_checkpoints")
        restart(notebook)
        notebook.command("apputils:change-theme", theme="JupyterLab Dark")
        notebook.run_all()
        expect(page.locator(".sirkit-pad svg")).to_be_visible()
        assert stored(notebook, path) == sketch
        notebook.cells.nth(3).scroll_into_view_if_needed()

    assert main(["grade", str(path), "--out", str(tmp_path / "marks")]) == 0
    table = (tmp_path / "marks/grades.csv").read_text(encoding="utf-8-sig")
    [row] = csv.DictReader(table.splitlines())
    assert (row["score"], row["flags"]) == ("1", "")
