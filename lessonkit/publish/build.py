"""The `build` command: write each student edition, one folder above its solutions."""

import itertools
from pathlib import Path
from typing import Any

from lessonkit import course
from lessonkit.checking.record import MIME
from lessonkit.errors import SirkitError, listed
from lessonkit.publish import agreement, notebook_files
from lessonkit.publish.edition import is_untouched, student_edition


def build(wanted: list[str], check: bool = False, run: bool = False) -> None:
    """With `check`, write nothing, and fail if there would be anything to write."""
    sources = notebook_files.solutions(wanted)
    behind = []
    doubts = []
    for source in sources:
        if source.parent.name != "solutions":
            raise SirkitError(f"Put {source.name} in a folder called solutions, and build that.")
        notebook = notebook_files.read(source)
        questions = agreement.questions_for(notebook, notebook_files.home(source))
        new_options = agreement.write_options(notebook, questions or {})
        if run:
            _run(notebook, source)
        if questions is None:
            doubts.append(f"I cannot tell which key {source.name} uses, so I did not compare them.")
        else:
            _insist_on_agreement(notebook, questions, source)
            doubts += _doubts_about_answers(notebook, source, check)
        if (run or new_options) and not check:
            notebook_files.write(notebook, source)
        target = notebook_files.home(source) / source.name
        edition = student_edition(notebook)
        if new_options or not target.exists() or notebook_files.read(target) != edition:
            behind.append(target.name)
            if not check:
                _replace(target, edition)
    if not wanted:
        _refuse_orphans(sources)
    if check and behind:
        raise SirkitError(f"Out of step with the solutions: {listed(behind)}. Run `sirkit build`.")
    print("\n".join(doubts) or "The student edition is in step with the solutions and the key.")


def _run(notebook: Any, source: Path) -> None:
    notebook_files.execute(notebook, notebook_files.home(source))
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("metadata", {}).pop(MIME, None)  # the time of each check


def _insist_on_agreement(notebook: Any, questions: agreement.Questions, source: Path) -> None:
    problems = "\n".join(agreement.disagreements(notebook, questions))
    if problems:
        advice = "Mend one or the other, then build with --run."
        raise SirkitError(f"{source.name} and its key disagree.\n{problems}\n{advice}")


def _doubts_about_answers(notebook: Any, source: Path, check: bool) -> list[str]:
    ids = agreement.not_run(notebook)
    if not ids:
        return []
    doubt = (
        f"In {source.name} I could not compare these answers with the key: {listed(ids)}."
        " Their cells have not been run as they now stand. Build with --run."
    )
    keeps_outputs = any(cell.get("outputs") for cell in notebook.cells)
    if check and keeps_outputs:
        raise SirkitError(doubt)
    return [doubt]


def _replace(target: Path, edition: Any) -> None:
    if target.exists() and not is_untouched(notebook_files.read(target)):
        names = (target.with_name(f"{target.name}.bak{n}") for n in itertools.count(1))
        kept = target.rename(next(name for name in names if not name.exists()))
        print(f"Someone had worked in {target.name}. Their copy is now {kept.name}.")
    notebook_files.write(edition, target)
    print(f"Built {target}")


def _refuse_orphans(sources: list[Path]) -> None:
    orphans = {path.name for path in course.current().worksheets()} - {
        source.name for source in sources
    }
    if orphans:
        raise SirkitError(f"{listed(sorted(orphans))} has no source in solutions. Move it away.")
