"""Photograph a verdict and an explorer in JupyterLab, for the README."""

import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import lab
from sirkit.course import COURSE

GAP = 8
EXPLORER = """import sirkit as sk
sk.explore(sk.models.sir, {"S": 99, "I": 1, "R": 0}, {"beta": 0.004, "gamma": 0.1}, until=120)"""


def photograph(element) -> Image.Image:
    element.page.mouse.move(0, 0)
    element.page.wait_for_timeout(500)
    return Image.open(io.BytesIO(element.screenshot()))


def verdict(page, url) -> list[Image.Image]:
    notebook = lab.Notebook(page, url("lab/tree/02_euler.ipynb"))
    for text in ("Run this first", "Worksheet(", "\ngamma = 0.125"):
        notebook.run(notebook.find(text))
    answer = notebook.find('check("1b"')
    notebook.run(answer, 'I1 = 1 + beta * 100 * 1\nws.check("1b", I1)')
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
    return [photograph(notebook.cells.nth(index)) for index in (answer - 1, answer)]


def explorer(page, url) -> Image.Image:
    lab.Notebook(page, url("lab/tree/explorer.ipynb?reset")).run(0)
    page.get_by_role("button", name="Keep this curve").click()
    page.locator(".sirkit-live input").first.fill("0.0023")
    page.locator(".sirkit-live input").first.blur()
    page.get_by_text("βS(0)/γ = 2.277").first.wait_for()
    return photograph(page.locator(".sirkit-live"))


with (
    tempfile.TemporaryDirectory() as folder,
    lab.server(folder) as url,
    lab.browser(1366, 900) as page,
):
    shutil.copy(COURSE.worksheets()[2], folder)
    lab.write_notebook(Path(folder, "explorer.ipynb"), EXPLORER)
    parts = [*verdict(page, url), explorer(page, url)]

width = max(part.width for part in parts)
picture = Image.new("RGB", (width, sum(part.height + GAP for part in parts)), "white")
top = 0
for part in parts:
    picture.paste(part, (width - part.width, top))
    top += part.height + GAP
picture.save(Path(__file__).with_name("worksheet.png"), optimize=True)
