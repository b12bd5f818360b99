"""Make a PDF worksheet for pencil and paper. docs/handouts.md says what is printed, and where."""

import tempfile
from pathlib import Path

from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.paper import advice
from lessonkit.publish.paper.contents import Contents
from lessonkit.publish.paper.printer import Printer
from lessonkit.publish.paper.typst_markup import Markup
from lessonkit.publish.running import run


def handout(wanted: list[str], out: Path, answers: bool = False, paper: str = "a4") -> None:
    """Run each worksheet, and write its handout, or its worked key, into the folder `out`."""
    notebook_files.need("pypandoc", "typst", "nbclient")
    sources = notebook_files.solutions(wanted)
    out.mkdir(parents=True, exist_ok=True)
    for source in sources:
        pdf, warnings = as_pdf(run(source, for_screen=False), answers, paper)
        target = out / (source.stem + ("_answers.pdf" if answers else ".pdf"))
        target.write_bytes(pdf)
        print(f"Made {target}", *warnings, sep="\n  Warning: ")


def as_pdf(
    lesson: Lesson, answers: bool = False, paper: str = "a4", url: str = ""
) -> tuple[bytes, list[str]]:
    """The PDF of a lesson that has been run, and what its author should mend.

    `answers` makes it the worked key. `paper` is "a4" or "letter". `url` is the address of the
    worksheet's explorers, if that is known, for the questions that point to them.
    """
    contents = Contents(lesson, answers, url)
    with tempfile.TemporaryDirectory() as scratch:
        markup = Markup(lesson, Path(scratch))
        printer = Printer(Path(scratch), contents, paper)
        try:
            pages = printer.lay_out(markup.blocks(contents.pieces))
            pdf = printer.pdf(pages)
        except RuntimeError as error:
            raise SirkitError(f"{lesson.source.name} could not be typeset: {error}") from None
    return pdf, markup.warnings + ([] if answers else advice.warnings(lesson, pages))
