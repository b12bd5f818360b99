"""Remake the manual's pictures. It needs Chromium, and `pdftoppm` from poppler."""

import io
import json
import random
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Locator, Page

DOCS = Path(__file__).resolve().parent
sys.path += [str(DOCS.parent / "tests"), str(DOCS.parent / "benchmarks")]

from grading import notebook_of  # noqa: E402

import lab  # noqa: E402
from sirkit.cli import main as sirkit  # noqa: E402
from sirkit.course import COURSE  # noqa: E402

GAP = 8
EXPLORER = """import sirkit as sk
sk.explore(sk.models.sir, {"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}, until=120)"""
CLASS_SIZE = 24


def photograph(page: Page, part: Locator | None = None) -> Image.Image:
    page.mouse.move(0, 0)
    page.wait_for_timeout(1000)
    return Image.open(io.BytesIO((part or page).screenshot()))


def worksheet(page: Page, folder: Path) -> Image.Image:
    """A verdict above an explorer, in JupyterLab."""
    shutil.copy(COURSE.worksheets()[2], folder)
    lab.write_notebook(folder / "explorer.ipynb", EXPLORER)
    with lab.server(folder) as url:
        notebook = lab.Notebook(page, url("lab/tree/02_euler.ipynb"))
        for text in ("import sirkit", "Worksheet(", "\ngamma = 0.125"):
            notebook.run(notebook.find(text))
        answer = notebook.find('check("1b"')
        notebook.run(answer, 'I1 = 1 + beta * 100 * 1\nws.check("1b", I1)')
        page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 0")
        parts = [photograph(page, notebook.cells.nth(index)) for index in (answer - 1, answer)]

        lab.Notebook(page, url("lab/tree/explorer.ipynb?reset")).run(0)
        page.get_by_text("βS(0)/γ = 2.277").first.wait_for()
        parts.append(photograph(page, page.locator(".sirkit-live")))

    width = max(part.width for part in parts)
    picture = Image.new("RGB", (width, sum(part.height + GAP for part in parts)), "white")
    top = 0
    for part in parts:
        picture.paste(part, (width - part.width, top))
        top += part.height + GAP
    return picture


def web_page(page: Page, path: Path) -> Image.Image:
    page.set_viewport_size({"width": 1100, "height": 660})
    page.goto(path.as_uri())
    return photograph(page)


def slide(page: Page, deck: Path) -> Image.Image:
    """The deck's first stepper, after three steps."""
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(deck.as_uri())
    while not page.locator("section.present .sirkit-player").first.is_visible():
        assert not page.evaluate("Reveal.isLastSlide()"), "no slide has an explorer"
        page.keyboard.press("PageDown")
    for _ in range(2):
        page.locator("section.present").get_by_role("button", name="Next step").click()
    return photograph(page)


def handout(pdf: Path) -> Image.Image:
    """Pages 1 and 2, side by side."""
    pages = []
    for number in ("1", "2"):
        command = ["pdftoppm", "-png", "-r", "75", "-f", number, "-l", number, str(pdf)]
        pages.append(Image.open(io.BytesIO(subprocess.check_output(command))))
    picture = Image.new("RGB", (2 * pages[0].width + 1, pages[0].height), "grey")
    picture.paste(pages[0], (0, 0))
    picture.paste(pages[1], (pages[0].width + 1, 0))
    return picture


def write_class(folder: Path) -> None:
    """Canvas's zip and gradebook for a made-up class. One file is late, and one is empty."""
    chance = random.Random(1)
    rows = ["Student,ID,Section,Worksheet 2 (42)", "    Points Possible,,,10.00"]
    with zipfile.ZipFile(folder / "submissions.zip", "w") as archive:
        for id in range(101, 101 + CLASS_SIZE):
            content = json.dumps(notebook_of(f"Student {id}", chance)) if id != 107 else ""
            late = "_LATE" if id == 112 else ""
            archive.writestr(f"student{id}{late}_{id}_9{id}_02_euler.ipynb", content)
            rows.append(f"Student {id},{id},A,")
    (folder / "Grades.csv").write_text("\n".join(rows), encoding="utf-8")


def save(picture: Image.Image, name: str) -> None:
    framed = ImageOps.expand(picture.convert("RGB"), 1, "grey")
    framed.save(DOCS / "images" / f"{name}.png", optimize=True)


def main(folder: Path) -> None:
    write_class(folder)
    grade = ["grade", f"{folder}/submissions.zip", "--gradebook", f"{folder}/Grades.csv"]
    assert sirkit([*grade, "--worksheet", "2", "--skip", "8", "--out", f"{folder}/marks"]) == 0
    publish = ["publish", "0", "2", "--url", "https://example.edu/sir"]
    assert sirkit([*publish, "--out", f"{folder}/site"]) == 0
    assert sirkit(["present", "2", "--out", f"{folder}/slides.html"]) == 0

    save(handout(folder / "site/02_euler/handout.pdf"), "handout")
    with lab.browser(1366, 900) as page:
        save(worksheet(page, folder), "worksheet")
        save(slide(page, folder / "slides.html"), "slide")
        save(web_page(page, folder / "site/index.html"), "site")
        save(web_page(page, folder / "marks/report.html"), "report")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
