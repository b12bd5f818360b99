"""The explorer in real JupyterLab in Chromium."""

import pytest
from playwright.sync_api import expect

import lab
import sirkit as sk

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

EXPLORER = """import sirkit as sk
sk.explore(sk.models.sir, {"S": 2.9, "I": 0.1, "R": 0}, {"beta": 0.5, "gamma": 0.5}, until=40)"""
FIGURE = "import matplotlib.pyplot as plt; plt.plot([1, 3]);"
COUNT = "import ipywidgets; len(ipywidgets.widgets.widget._instances)"


@pytest.fixture(scope="module")
def page():
    with lab.browser(1280, 1000) as page:
        yield page


def test_the_explorer_live_and_reopened(page, tmp_path):
    lab.write_notebook(tmp_path / "a.ipynb", EXPLORER, COUNT)
    caption = page.locator(".sirkit-caption")
    still = page.locator(".sirkit-still img").locator("visible=true")
    with lab.server(tmp_path) as url:
        notebook = lab.Notebook(page, url("lab/tree/a.ipynb"))
        counts = []
        for _ in range(3):
            notebook.run(0)
            counts.append(int(notebook.run(1).split()[-1]))
        assert counts == counts[:1] * 3  # running it again frees the last one
        expect(caption).to_contain_text("N = 3. βS(0)/γ = 2.9. I peaks at 0.9353 on day 4.0.")
        expect(still).to_be_hidden()

        page.get_by_role("button", name="Keep this curve").press("Enter")
        kept = page.locator('.sirkit-picture path[data-name^="Kept"]')
        expect(kept).to_have_count(4)
        page.get_by_role("slider").first.press("ArrowRight")
        expect(caption).to_contain_text("βS(0)/γ = 2.958.")
        boxes = page.locator(".sirkit-live input")
        expect(boxes.first).to_have_value("0.51")  # it follows the picture
        for box, value in zip(boxes.all(), ["0.00005", "0.8", "0.5"], strict=True):
            box.fill(value)
            box.press("Enter")
        expect(caption).to_contain_text("N = 3. βS(0)/γ = 0.000156")
        expect(boxes.first).to_have_value("0.00005")

        boxes.last.fill("7")
        boxes.last.press("Enter")
        expect(page.locator(".sirkit-error")).to_contain_text("I(0) can be 3 at most")
        page.get_by_role("slider").last.press("ArrowLeft")
        expect(caption).to_be_visible()

        for name in ("S", "I", "R", "path"):
            curve = page.locator(f'.sirkit-picture path[data-name="{name}"]')
            expect(curve).to_have_count(1)
            page.get_by_title(f"Show or hide {name}", exact=True).click()
            expect(curve).to_have_count(0)
        page.get_by_role("button", name="Reset").click()
        expect(caption).to_contain_text("βS(0)/γ = 2.9.")
        expect(curve).to_have_count(1)
        expect(kept).to_have_count(0)

        page.get_by_role("button", name="Table").press("Enter")
        expect(page.get_by_role("row", name="12 0.19 0.07 2.74")).to_be_visible()

        notebook.run(1, FIGURE)
        figure = page.get_by_alt_text("A curve starts at (0, 1), rises to (1, 3).")
        expect(figure).to_be_visible()
        page.evaluate(f"{notebook.PANEL}.sessionContext.restartKernel()")
        expect(
            page.get_by_text("For its controls, choose Run").locator("visible=true")
        ).to_have_count(1)
        expect(page.locator(".jupyter-widgets-disconnected >> visible=true")).to_have_count(0)
        notebook.run(0)
        expect(caption).to_be_visible()
        expect(still).to_be_hidden()

        notebook.save()
        assert (tmp_path / "a.ipynb").read_text("utf-8").count("image/png") == 1
        notebook.command("kernelmenu:shutdown")
        lab.Notebook(page, url("lab/tree/a.ipynb?reset"))  # the same user, with a new kernel
        expect(still).to_be_visible()
        expect(page.get_by_text("model not found")).to_be_hidden()
    with lab.server(tmp_path) as url:  # someone else, who does not trust the notebook
        lab.Notebook(page, url("lab/tree/a.ipynb"))
        expect(still).to_be_visible()
        assert still.evaluate("image => image.naturalWidth") > 500
        assert "I peaks at 0.9353" in still.get_attribute("alt")
        assert figure.evaluate("image => image.naturalWidth") > 500


def test_the_spare_still_is_unseen_outside_jupyterlab(page):
    """VS Code and Colab show the widget, and then the next output in a page of its own."""
    explorer = sk.explore(sk.models.sir, {"S": 9, "I": 1, "R": 0}, {"beta": 1, "gamma": 1}, until=4)
    _, spare = explorer.outputs()
    page.goto("about:blank")
    page.set_content(spare["text/html"])
    expect(page.locator("img")).to_have_count(1)
    expect(page.locator("img")).to_be_hidden()
    assert page.inner_text("body") == ""
