"""Photograph the explorer in JupyterLab, for the README."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import lab

CELL = """import sirkit as sk
sk.explore(sk.models.sir, {"S": 99, "I": 1, "R": 0}, {"beta": 0.004, "gamma": 0.1}, until=120)"""

with (
    tempfile.TemporaryDirectory() as folder,
    lab.server(folder) as url,
    lab.browser(1280, 900) as page,
):
    lab.write_notebook(Path(folder, "a.ipynb"), CELL)
    lab.Notebook(page, url("lab/tree/a.ipynb")).run(0)
    page.get_by_role("button", name="Keep this curve").click()
    page.locator(".sirkit-live input").first.fill("0.0023")
    page.locator(".sirkit-live input").first.blur()
    page.get_by_text("βS(0)/γ = 2.277").first.wait_for()
    page.mouse.move(0, 0)
    page.wait_for_timeout(500)
    page.locator(".sirkit-live").screenshot(path=Path(__file__).with_name("explorer.png"))
