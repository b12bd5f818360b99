"""The `publish` command: a static site for the class, with no answers in its pages."""

import re
from pathlib import Path
from urllib.parse import quote

from lessonkit.errors import SirkitError, listed
from lessonkit.publish import handout, notebook_files
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck
from lessonkit.publish.website import colab, download, folder, pages
from lessonkit.publish.website.download import Files

DOWNLOAD = "sirkit.zip"
REDIRECT = b"""<!doctype html><html lang="en"><title>Moved</title>
<meta http-equiv="refresh" content="0; url=index.html"><a href="index.html">The worksheet</a>"""


def publish(wanted: list[str], out: Path, url: str = "", paper: str = "a4") -> None:
    """`url` is where the site will be. Nothing is written until every worksheet has been made."""
    notebook_files.need(*deck.NEEDS, "typst")
    url = url and _folder_address(url)
    sources = list(dict.fromkeys(notebook_files.solutions(wanted)))
    _check_places(sources, out)
    for_students = {source: download.worksheet_files(source) for source in sources}
    site = {DOWNLOAD: download.course_zip(for_students)}
    entries = []
    for source in sources:
        print(f"Making {source.stem}", flush=True)
        lesson = run(source)
        files = _made_from(lesson, for_students[source], url, paper)
        entries.append((lesson, ["index.html", *files]))
        files["index.html"] = pages.worksheet(lesson, list(files))
        files["explorers.html"] = REDIRECT  # older handouts and course sites link to it
        site |= {f"{source.stem}/{name}": content for name, content in files.items()}
    site["index.html"] = pages.index(entries, url)
    site["help.html"] = pages.guide()
    earlier = folder.write(out, site)
    print(f"Made {out / 'index.html'}. Upload the whole folder, and give the class that page.")
    if not url:
        print("For notebooks that run on Colab, add --url with the address that it will have.")
    if earlier:
        folders = sorted({name.split("/")[0] for name in earlier})
        print(f"Earlier files in {listed(folders)} are still there, but not in the index.")


def _folder_address(url: str) -> str:
    """The address with a last slash, and with no sign that means something in code or a page."""
    if not re.fullmatch(r"https?://[^/?#@\s]+(/[^?#]*)?", url):
        raise SirkitError(
            f"I cannot use {url!r}. After --url goes the address of the site's folder, with no"
            " password, ? or #, such as https://example.edu/sir/."
        )
    return quote(url.removesuffix("/index.html").rstrip("/ "), safe="/:%[]") + "/"


def _check_places(sources: list[Path], out: Path) -> None:
    stems = [source.stem.lower() for source in sources]
    for source in sources:
        if stems.count(source.stem.lower()) > 1:
            raise SirkitError(f"Two of the worksheets are called {source.name}. Rename one.")
        if out.resolve() in source.resolve().parents:
            raise SirkitError(
                f"{out} holds the solutions to {source.name}, which would be uploaded with the"
                " site. Choose a folder of its own, such as --out site."
            )
    folder.check_free(out, ["index.html", DOWNLOAD])  # the likeliest, before minutes of work


def _made_from(lesson: Lesson, for_students: Files, url: str, paper: str) -> Files:
    """The files that a worksheet's page links to."""
    name = lesson.source.name
    here = f"{url}{quote(lesson.source.stem)}/"
    pdf, warnings = handout.as_pdf(lesson, paper=paper, url=url and f"{here}index.html")
    for warning in warnings:
        print(f"  Warning: {warning}")
    notebook = for_students[name]
    companions = [other for other in for_students if other != name]
    if url:
        notebook = colab.notebook(notebook, url + DOWNLOAD, f"{here}notebook.zip", companions)
    slides = deck.page(lesson, with_answers=False).encode("utf-8")
    files = {name: notebook, "handout.pdf": pdf, "slides.html": slides}
    if companions:
        print(f"  Students also get {listed(companions)}.")
        files["notebook.zip"] = download.zipped(for_students | {name: notebook})
    return files
