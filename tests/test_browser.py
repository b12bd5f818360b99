"""A worksheet from blank to grade, in real JupyterLab and Notebook 7, which share one server."""

import csv
import re
import sys

import pytest
from playwright.sync_api import expect

import lab
from sirkit.cli import main

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

WORK = {
    "import sirkit": None,
    "Worksheet(": 'ws = sk.Worksheet("euler", team=["Ross", "Hudson"], edition=3)',
    "\ngamma = 0.125": None,
    '"1a", S1': 'S1 = 100 - 0.01 * 100\nws.check("1a", S1)',
    '"1b", I1': 'I1 = 1 + 0.01 * 100\nws.check("1b", I1)',
    '"1c", R1': 'R1 = "0,125"\nws.check("1c", R1)',
    'check("2a"': 'ws.check("2a", [97.02, 3.73, 0.375])',
    'predict("3a"': 'ws.predict("3a", "the same")',
    'check("4"': """def step(S, I, R, b, g, h):
    return S - b*S*I*h, I + (b*S - g)*I*h, R + g*I*h
ws.check("4", step)""",
    'check("6"': 'ws.check("6", "C")',
    'check("7"': 'ws.check("7", "βIΔt > 1, so the step takes <b>more</b> than S holds.")',
    'check("8b"': 'ws.check("8b", 1 / (ws.numbers["beta"] * ws.numbers["I0"]))',
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("student")


@pytest.fixture(scope="module")
def url(folder):
    with lab.server(folder, [sys.executable, "-m", "sirkit", "start", "mine"]) as url:
        yield url


@pytest.fixture(scope="module")
def page():
    with lab.browser(1280, 1000) as page:
        yield page


def test_a_worksheet_from_start_to_grade(page, url, folder):
    assert "# 00 Start here" in lab.Notebook(page, url()).sources()[0]
    notebook = lab.Notebook(page, url("lab/tree/02_euler.ipynb?reset"))
    said = {text: notebook.run(notebook.find(text), source) for text, source in WORK.items()}
    assert said["import sirkit"].strip() == "Ready."
    assert "1a: Right" in said['"1a", S1']
    assert "Who leaves it?" in said['"1b", I1']
    assert "follows" in said['check("2a"']
    assert "Prediction saved" in said['predict("3a"']
    expect(page.locator(".sirkit-wrong mjx-container")).to_be_visible()
    expect(page.locator(".sirkit-wrong").get_by_text("Hint 2")).to_be_hidden()
    page.locator(".sirkit-wrong").get_by_text("Hint 1").click()
    expect(page.locator(".sirkit-wrong").get_by_text("Hint 2")).to_be_visible()

    cells = notebook.sources()
    notebook.command("notebook:delete-cell")
    assert notebook.sources() == cells

    notebook.run(notebook.find("sk.Model("))
    notebook.run(notebook.find("step_through"))
    for button, step in [("Next step", 2), ("Next step", 3), ("Step back", 2), ("Reset", 1)]:
        page.get_by_role("button", name=button).click()
        expect(page.locator(".sirkit-caption")).to_contain_text(f"Step {step} of 9")

    notebook.run(notebook.find("Worksheet("))  # running the set-up again forgets nothing
    slip = notebook.run(notebook.find('check("2b"'), "S3 = [1 2]")
    assert "SyntaxError" in slip and slip.count("What to try.") == 1
    notebook.run(notebook.find("S3 = [1 2]"), 'ws.check("2b", [1, 2, 3])')
    lines = notebook.cells.nth(notebook.find('check("7"')).locator(".cm-content")
    expect(lines).to_have_class(re.compile("cm-lineWrapping"))
    assert "10 of 19 points" in notebook.run(notebook.find("ws.progress()"))
    notebook.save()

    assert main(["grade", str(folder / "mine/02_euler.ipynb"), "--out", str(folder)]) == 0
    [row] = csv.DictReader((folder / "grades.csv").read_text(encoding="utf-8-sig").splitlines())
    assert (row["student"], row["score"], row["flags"]) == ("Ross, Hudson", "10", "")


def test_notebook_7(page, url):
    notebook = lab.Notebook(page, url("notebooks/00_start.ipynb"))
    assert page.evaluate("jupyterapp.name") == "Jupyter Notebook"
    notebook.run(notebook.find("import sirkit"))
    notebook.run(notebook.find("Worksheet("))
    assert "3: Right" in notebook.run(notebook.find('check("3"'), 'ws.check("3", "α(N − I)")')
    expect(page.locator(".sirkit-right mjx-container")).to_be_visible()
    notebook.run(notebook.find('predict("4"'), 'ws.predict("4", "A")')
    notebook.run(notebook.find("sk.explore("))
    box = page.locator(".sirkit-live input").first
    box.fill("0.0025")
    box.blur()
    expect(page.locator(".sirkit-caption")).to_contain_text("162")
    expect(page.get_by_text("still picture")).to_be_hidden()
