"""Make a PDF worksheet for pencil and paper. docs/handouts.md says what is printed, and where."""

import tempfile
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell

from lessonkit import course
from lessonkit.errors import SirkitError
from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.paper.advice import (
    blank_pages,
    given_away,
    needs_a_computer_unsaid,
    stray_tags,
)
from lessonkit.publish.paper.contents import Contents
from lessonkit.publish.paper.printer import Printer
from lessonkit.publish.paper.typst_markup import Markup


def handout(wanted: list[str], out: Path, answers: bool = False, paper: str = "a4") -> None:
    """Run each worksheet, and write its handout, or its worked key, into the folder `out`."""
    notebook_files.need("pypandoc", "typst", "nbclient")
    sources = notebook_files.solutions(wanted)
    out.mkdir(parents=True, exist_ok=True)
    for source in sources:
        notebook = notebook_files.read(source)
        notebook.cells.insert(0, new_code_cell(course.current().before_printing))
        notebook_files.execute(notebook, notebook_files.home(source))
        del notebook.cells[0]
        ending = "_answers.pdf" if answers else ".pdf"
        target = out / (source.stem + ending)
        warnings = print_notebook(notebook, source, target, answers, paper)
        print(f"Made {target}")
        for warning in warnings:
            print(f"  Warning: {warning}")


def print_notebook(
    notebook: Any, source: Path, target: Path, answers: bool = False, paper: str = "a4"
) -> list[str]:
    """Write the PDF of a notebook that has been run. Returns what its author should mend."""
    notebook_files.need("pypandoc", "typst")
    key, variant = lesson.key_and_variant(notebook, source)
    parts = list(lesson.parts(notebook, source))
    questions = {part.question.id: part.question for part in parts if part.question}
    points = sum(question.points for question in questions.values())
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        contents = Contents(parts, key, variant, answers, folder)
        markup = Markup(folder, image_folders=[source.parent, notebook_files.home(source)])
        try:
            blocks = markup.blocks(contents.pieces)
            printer = Printer(folder, paper, points, answers)
            pages = printer.lay_out(blocks, contents.predictions)
            pdf = printer.pdf(pages, contents.predictions)
        except RuntimeError as error:
            raise SirkitError(f"{source.name} could not be typeset: {error}") from None
    try:
        target.write_bytes(pdf)
    except OSError as error:
        raise SirkitError(f"I cannot write {target}: {error.strerror}. Is it open?") from None
    if answers:
        return markup.warnings
    return [
        *markup.warnings,
        *needs_a_computer_unsaid(parts),
        *given_away(pages, parts),
        *stray_tags(parts),
        *blank_pages(pages),
    ]
