"""The `present` command: a worksheet as slides, in one HTML file."""

from pathlib import Path

from lessonkit.errors import SirkitError, listed
from lessonkit.publish import browser, notebook_files
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck

_OURS = b'<meta name="generator" content="sirkit">'


def present(wanted: str, out: Path | None = None, answers: bool = True) -> None:
    """Write the slides to `out`. With no `out`, write them in this folder and open them."""
    notebook_files.need(*deck.NEEDS)
    [source] = notebook_files.solutions([wanted])
    ending = "slides" if answers else "slides_no_answers"
    target = out or Path(f"{source.stem}_{ending}.html")
    if target.suffix.lower() not in (".html", ".htm") or target.is_dir():
        raise SirkitError(f"--out takes the name of a file that ends in .html, not {target}.")
    if target.exists() and _OURS not in target.read_bytes():
        raise SirkitError(f"{target} is not a deck that I made. Give another name with --out.")
    lesson = run(source)
    page = deck.page(lesson, answers)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_text(page, encoding="utf-8", newline="\n")
    if missing := deck.left_off(lesson):
        print(f"These questions are on no slide: {listed(missing)}.")
    print(f"Made {target}")
    if out is None:
        print("Space goes on, ← goes back, F fills the screen, Esc shows all, ? lists the keys.")
        browser.open_file(target.resolve())
