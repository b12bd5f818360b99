"""The site, with one worksheet of the course and one of an instructor's own."""

import ast
import io
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import zipfile
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

import pytest
from nbformat.v4 import new_notebook
from playwright.sync_api import expect
from pypdf import PdfReader

import axe
import lab
import measles
from lessonkit import course
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import read
from lessonkit.publish.site import publish
from lessonkit.publish.website import download, folder, pages
from sirkit.course import COURSE

OWN_FILES = {"measles.ipynb", "measles_key.py", "facts.py", "cases.csv", "images/a ward.png"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = measles.write(tmp_path_factory.mktemp("own"))
    notebook = notebook_files.read(path)
    for cell in notebook.cells:
        if cell.source.startswith("**Question 3**"):
            cell.metadata.tags.append("explorer")
    notebook_files.write(notebook, path)
    return path


@pytest.fixture(scope="module")
def site(source, tmp_path_factory):
    out = tmp_path_factory.mktemp("host") / "maths 101" / "sir"
    out.mkdir(parents=True)
    (out / "timetable.txt").write_text("Mine.", encoding="utf-8")
    publish(["0", str(source), "0"], out, "https://example.org/maths 101/sir/index.html", "letter")
    return out


@pytest.fixture
def address(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield f"http://127.0.0.1:{server.server_port}/maths%20101/sir/"
        server.shutdown()


def links_in(pdf):
    return {note["/A"]["/URI"] for page in PdfReader(pdf).pages for note in page.annotations or ()}


def test_the_index_leads_to_every_file_by_a_relative_link(site):
    index = (site / "index.html").read_text(encoding="utf-8")
    links = {unquote(link) for link in re.findall(r'<a href="([^"#:]+)"', index)}
    files = {path.relative_to(site).as_posix() for path in site.rglob("*") if path.is_file()}
    forwarding = {"00_start/explorers.html", "measles/explorers.html"}
    assert files - links == {"index.html", "timetable.txt", folder.LIST, *forwarding}
    assert links <= files
    for name in ("handout.pdf", "index.html", "slides.html", "measles.ipynb", "notebook.zip"):
        assert f"measles/{name}" in links
    assert re.findall(r'"([^"]+)" download>', index) == [
        "00_start/00_start.ipynb",
        "measles/measles.ipynb",
    ]
    assert index.count("<h3>") == 2 and "Measles &amp; &lt;mumps" in index
    assert (site / "timetable.txt").read_text(encoding="utf-8") == "Mine."


def test_the_index_asks_the_opening_question_and_says_how_to_hand_in(site):
    index = (site / "index.html").read_text(encoding="utf-8")
    assert "have flu. <strong>How bad will it get?</strong></p>" in index
    assert "<h1>The SIR epidemic model</h1>" in index
    laptop, browser = index.split("<h2 id=")[1:]
    assert "run.py lab" in laptop and "To hand in" in laptop
    assert "Upload notebook" in browser and "To hand in" in browser


def test_without_an_address_nothing_speaks_of_colab(source, tmp_path, capsys):
    publish([str(source)], tmp_path)
    assert "add --url" in capsys.readouterr().out
    index = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "Colab" not in index
    assert "<h1>Class materials</h1>" in index and "SIR" not in index
    edition = download.worksheet_files(source)["measles.ipynb"]
    assert (tmp_path / "measles/measles.ipynb").read_bytes() == edition


def test_the_handout_has_the_paper_and_the_address(site):
    size = PdfReader(site / "measles/handout.pdf").pages[0].mediabox
    assert (size.width, size.height) == (612, 792)
    links = links_in(site / "measles/handout.pdf")
    assert links == {"https://example.org/maths%20101/sir/measles/index.html"}


@pytest.mark.parametrize(
    "url",
    [
        "example.org",
        "file:///site",
        "https://",
        "https://a:b@example.org",
        "http://a/?b",
        "http://a/#b",
    ],
)
def test_an_address_that_cannot_work_is_refused(source, tmp_path, url):
    with pytest.raises(SirkitError, match="After --url goes"):
        publish([str(source)], tmp_path, url)
    assert not list(tmp_path.iterdir())


def test_an_address_stays_text(source, tmp_path):
    path = "/é \"'); print(1)\n<b>$x$\\{{ 2 }}`*/"
    publish([str(source)], tmp_path, f"https://example.org{path}")
    code = notebook_files.read(tmp_path / "measles/measles.ipynb").cells[0].source
    course_zip, notebook_zip, _ = map(ast.literal_eval, ast.parse(code).body[-1].value.args)
    assert unquote(course_zip) == f"https://example.org{path}sirkit.zip"
    assert unquote(notebook_zip) == f"https://example.org{path}measles/notebook.zip"
    links = links_in(tmp_path / "measles/handout.pdf")
    assert set(map(unquote, links)) == {f"https://example.org{path}measles/index.html"}


def test_a_page_folds_what_paper_puts_overleaf(tmp_path):
    cells = [
        measles.text("# Title\n\nDraw it.", "sketch"),
        measles.text("It rises.", "spoils-sketch"),
        measles.text("Harmless."),
        measles.text("Then it falls.", "overleaf"),
        measles.text("And stays down."),
        measles.text("Never shown.", "reveal"),
    ]
    lesson = read(new_notebook(cells=cells), tmp_path / "title.ipynb")
    page = pages.worksheet(lesson, []).decode("utf-8")
    folds = re.findall(r"(?s)<details><summary>Answer the sketch first.*?</details>", page)
    assert [re.findall("<p>(.*)</p>", fold) for fold in folds] == [
        ["It rises."],
        ["Then it falls.", "And stays down."],
    ]
    assert "Harmless." in page and "Empty axes" in page and "Never shown" not in page


def test_no_page_has_an_answer(site):
    paper = "".join(page.extract_text() for page in PdfReader(site / "measles/handout.pdf").pages)
    assert "a day later" in paper and "97.14" not in paper and "@" not in paper
    texts = [paper]
    for path in [*site.rglob("*.html"), *site.rglob("*.ipynb")]:
        texts.append(path.read_text(encoding="utf-8"))
    for text in texts:
        for answer in ("SECRET-", "HOMEWORK-", "# solution", 'class="box answer'):
            assert answer not in text


def test_an_own_worksheet_comes_with_its_files_and_no_others(site):
    assert set(zipfile.ZipFile(site / "measles/notebook.zip").namelist()) == OWN_FILES


def test_the_download_starts_and_has_no_solutions(site, tmp_path):
    archive = zipfile.ZipFile(site / "sirkit.zip")
    assert not [name for name in archive.namelist() if re.search("solutions|pycache", name)]
    archive.extractall(tmp_path)
    home = tmp_path / "sirkit"
    assert {path.name for path in home.iterdir()} == {
        *("run.py", "pyproject.toml", "versions.txt", "README.md", "LICENSE", "docs"),
        "sirkit",
        "lessonkit",
        "notebooks",
    }
    readme = (home / "README.md").read_text(encoding="utf-8")
    assert readme.startswith("# For students")
    assert not re.findall(r"\]\((?!https?:|#)[^)]*", readme)

    script = """
import os, sirkit, sirkit.cli
sirkit.cli.main(["start", "--no-launch"])
os.chdir("my-worksheets")
sirkit.Worksheet("start")
print(sirkit.Worksheet("measles", key="measles_key.py").check("4", 4321).status, sirkit.__file__)
"""
    only_this_copy = os.environ | {"PYTHONPATH": str(home), "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, cwd=home, env=only_this_copy, encoding="utf-8")
    assert f"right {home / 'sirkit' / '__init__.py'}" in printed
    mine = home / "my-worksheets"
    copied = {path.relative_to(mine).as_posix() for path in mine.rglob("*.*")}
    assert copied == OWN_FILES | {"00_start.ipynb"}


def test_a_wheel_gives_the_same_download(tmp_path, monkeypatch):
    from_a_checkout = zipfile.ZipFile(io.BytesIO(download.course_zip({}))).namelist()
    package = shutil.copytree(COURSE.package, tmp_path / "sirkit")
    shutil.copytree(notebook_files.solutions(["0"])[0].parent, package / "notebooks/solutions")
    (package / "project/docs").mkdir(parents=True)
    for name in download.PROJECT_FILES:
        shutil.copy(COURSE.package.parent / name, package / "project" / name)
    monkeypatch.setattr(course, "_current", replace(COURSE, package=package))
    assert zipfile.ZipFile(io.BytesIO(download.course_zip({}))).namelist() == from_a_checkout


@pytest.mark.browser
def test_on_a_phone_from_a_sub_folder(address):
    with lab.browser() as first_page:
        size = {"width": 360, "height": 740}
        phone = first_page.context.browser.new_context(
            viewport=size, is_mobile=True, has_touch=True
        )
        page = phone.new_page()
        faults = []
        asked_for = []
        page.on("pageerror", faults.append)
        page.on("request", lambda request: asked_for.append(request.url))
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert axe.violations(page) == []
        links = set(page.evaluate("[...document.links].map(link => link.href)"))
        for link in links - {"https://colab.research.google.com/"}:
            assert link.startswith(address)
            assert page.evaluate("async link => (await fetch(link)).ok", link)

        page.get_by_role("link", name="the guide").tap()
        expect(page.get_by_role("heading", level=1)).to_have_text("For students")
        assert axe.violations(page) == []

        page.goto(f"{address}measles/explorers.html")
        page.wait_for_url("**/measles/index.html")
        expect(page.get_by_role("img", name="A ward")).to_be_visible()
        expect(page.get_by_role("slider")).to_be_hidden()
        page.get_by_text("Answer question 2 first").tap()
        caption = page.locator(".sirkit-caption")
        before = caption.inner_text()
        slider = page.get_by_role("slider")
        slider.tap(position={"x": slider.bounding_box()["width"] - 5, "y": 20})
        expect(caption).not_to_have_text(before)
        assert page.evaluate("document.documentElement.scrollWidth") == 360

        page.get_by_role("link", name="All worksheets").tap()
        page.get_by_role("link", name="Slides").last.tap()
        page.wait_for_selector("body[data-ready]", state="attached")
        page.get_by_role("button", name="next slide").tap()
        expect(page.locator(".present h2")).to_have_text("One step")
    assert not faults
    assert all(url.startswith((address, "data:")) for url in asked_for)


@pytest.mark.parametrize("name", ["index.html", "sirkit.zip", "measles", "measles/slides.html"])
def test_another_file_is_never_replaced(source, tmp_path, name):
    mine = tmp_path / name
    mine.parent.mkdir(exist_ok=True)
    mine.write_text("Mine.", encoding="utf-8")
    with pytest.raises(SirkitError, match="is in the way"):
        publish([str(source)], tmp_path)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [mine]
    assert mine.read_text(encoding="utf-8") == "Mine."


def test_publishing_again_replaces_only_what_is_unchanged(tmp_path):
    folder.write(tmp_path, {"index.html": b"first", "a/slides.html": b"first"})
    assert folder.write(tmp_path, {"index.html": b"second"}) == ["a/slides.html"]
    assert (tmp_path / "index.html").read_bytes() == b"second"
    (tmp_path / "index.html").write_bytes(b"edited")
    with pytest.raises(SirkitError, match="has changed"):
        folder.write(tmp_path, {"a/slides.html": b"third", "index.html": b"third"})
    assert (tmp_path / "a/slides.html").read_bytes() == b"first"
    assert len(json.loads((tmp_path / folder.LIST).read_text(encoding="utf-8"))) == 2


def test_a_folder_with_solutions_and_two_of_one_name_are_refused(source, tmp_path):
    with pytest.raises(SirkitError, match="holds the solutions"):
        publish([str(source)], source.parents[1])
    with pytest.raises(SirkitError, match="Two of the worksheets"):
        publish([str(source), str(measles.write(tmp_path))], tmp_path / "site")


def test_nothing_is_taken_from_outside_the_worksheets_folder(tmp_path):
    (tmp_path / "marks.csv").write_text("Private.", encoding="utf-8")
    (tmp_path / "own").mkdir()
    source = measles.write(tmp_path / "own")
    notebook = notebook_files.read(source)
    names = ["../marks.csv", str(tmp_path / "marks.csv"), "solutions/measles.ipynb"]
    notebook.cells.append(measles.code(repr(names)))
    notebook_files.write(notebook, source)
    assert set(download.worksheet_files(source)) == OWN_FILES

    notebook.cells.append(measles.text("![Marks](../marks.csv)"))
    notebook_files.write(notebook, source)
    with pytest.raises(SirkitError, match="Students need ../marks.csv"):
        download.worksheet_files(source)
