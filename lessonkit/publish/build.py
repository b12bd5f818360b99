"""The `build` command: write each student edition, one folder above its solutions."""

import itertools
from pathlib import Path

from nbformat import NotebookNode

from lessonkit.checking.record import MIME
from lessonkit.errors import SirkitError, listed
from lessonkit.publish import agreement, notebook_files
from lessonkit.publish.edition import is_untouched, student_edition
from lessonkit.publish.lesson import read
from lessonkit.publish.reread import lines_to_reread


def build(wanted: list[str], check: bool = False, run: bool = False) -> None:
    """With `check`, write nothing, and fail if there would be anything to write."""
    behind = []
    doubts = []
    for source in notebook_files.solutions(wanted):
        if source.parent.name != "solutions":
            raise SirkitError(f"Put {source.name} in a folder called solutions, and build that.")
        notebook = notebook_files.read(source)
        if run:
            _run(notebook, source)
        as_saved = [cell.source for cell in notebook.cells]
        lesson = read(notebook, source)
        new_options = as_saved != [cell.source for cell in notebook.cells]
        doubts += agreement.compare(lesson, must_be_run=check)
        doubts += lines_to_reread(lesson)
        if (run or new_options) and not check:
            notebook_files.write(notebook, source)
        target = notebook_files.home(source) / source.name
        edition = student_edition(notebook)
        if new_options or not target.exists() or notebook_files.read(target) != edition:
            behind.append(target.name)
            if not check:
                _replace(target, edition)
    if check and behind:
        raise SirkitError(f"Out of step with the solutions: {listed(behind)}. Build them.")
    print("\n".join(doubts) or "The student edition is in step with the solutions and the key.")


def _run(notebook: NotebookNode, source: Path) -> None:
    notebook_files.execute(notebook, notebook_files.home(source))
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("metadata", {}).pop(MIME, None)  # the time of each check


def _replace(target: Path, edition: NotebookNode) -> None:
    if target.exists() and not is_untouched(notebook_files.read(target)):
        names = (target.with_name(f"{target.name}.bak{n}") for n in itertools.count(1))
        kept = target.rename(next(name for name in names if not name.exists()))
        print(f"Someone had worked in {target.name}. Their copy is now {kept.name}.")
    notebook_files.write(edition, target)
    print(f"Built {target}")
