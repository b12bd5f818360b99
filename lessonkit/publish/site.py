"""The `publish` command: a static site for the class, with no answers in its pages."""

from pathlib import Path

from lessonkit.errors import SirkitError, listed
from lessonkit.publish import handout, notebook_files
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck
from lessonkit.publish.website import download, folder, pages
from lessonkit.publish.website.download import Files

DOWNLOAD = "sirkit.zip"
LABELS = {
    "handout.pdf": "Handout (PDF)",
    "explorers.html": "Explorers",
    "slides.html": "Slides",
    "notebook.zip": "Notebook with its files (zip)",
}


def publish(wanted: list[str], out: Path) -> None:
    """Nothing is written until every worksheet has been made."""
    notebook_files.need(*deck.NEEDS, "typst")
    sources = list(dict.fromkeys(notebook_files.solutions(wanted)))
    _check_places(sources, out)
    for_students = {source: download.worksheet_files(source) for source in sources}
    site = {DOWNLOAD: download.course_zip(for_students)}
    entries = []
    for source in sources:
        print(f"Making {source.stem}", flush=True)
        lesson = run(source)
        links = {}
        for name, content in _made_from(lesson, for_students[source]).items():
            path = f"{source.stem}/{name}"
            site[path] = content
            links[LABELS.get(name, "Notebook")] = path
        entries.append(pages.Entry(lesson.title, links))
    site["index.html"] = pages.index(entries, DOWNLOAD).encode("utf-8")
    earlier = folder.write(out, site)
    print(f"Made {out / 'index.html'}. Upload the whole folder, and give the class that page.")
    if earlier:
        folders = sorted({name.split("/")[0] for name in earlier})
        print(f"Earlier files in {listed(folders)} are still there, but not in the index.")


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
    names = [f"{source.stem}/{name}" for source in sources for name in (*LABELS, source.name)]
    folder.check_free(out, ["index.html", DOWNLOAD, *names])


def _made_from(lesson: Lesson, for_students: Files) -> Files:
    """One worksheet's folder in the site."""
    name = lesson.source.name
    pdf, warnings = handout.as_pdf(lesson)
    for warning in warnings:
        print(f"  Warning: {warning}")
    files = {"handout.pdf": pdf}
    explorers = pages.explorers(lesson)
    if explorers:
        files["explorers.html"] = explorers.encode("utf-8")
    files["slides.html"] = deck.page(lesson, with_answers=False).encode("utf-8")
    files[name] = for_students[name]
    companions = [other for other in for_students if other != name]
    if companions:
        print(f"  Students also get {listed(companions)}.")
        files["notebook.zip"] = download.zipped(for_students)
    return files
