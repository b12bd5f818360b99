"""Run a solutions notebook, and gather what slides are made from."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat.v4 import new_code_cell

from lessonkit.checking.key import Key, Question
from lessonkit.checking.notes import is_note
from lessonkit.checking.patterns import QUESTION
from lessonkit.checking.record import MIME, Record
from lessonkit.errors import SirkitError
from lessonkit.publish import agreement, lesson, notebook_files
from lessonkit.publish.slides import values

FRAMES = "application/vnd.sirkit.frames+json"
HEADING = re.compile(r"^(#{1,6}) +(.*\S)", re.MULTILINE)
_DRAW_FRAMES = "import os\nos.environ['SIRKIT_FRAMES'] = '1'"
_FOR_HOME = re.compile(r"\b(for home|homework)\b", re.IGNORECASE)
_BLANK = re.compile(r"# (begin )?solution\b")
_REVEAL = re.compile(r"""^[^#\n]*?\.reveal\(\s*["'](\w+)["']""", re.MULTILINE)


@dataclass(frozen=True)
class Asked:
    """A question, with the answer that the solutions give. Cells are counted from 0."""

    question: Question
    given: Any
    wording: str
    asked_at: int
    checked_at: int
    revealed_at: int | None  # for a prediction, the cell with its `ws.reveal`
    homework: bool


@dataclass(frozen=True)
class Material:
    source: Path
    title: str
    notebook: Any  # with fresh outputs, and with the values filled in on slides
    asked: dict[str, Asked]
    homework: set[int]  # the cells of the sections that are for home

    @property
    def cells(self) -> list[Any]:
        return list(self.notebook.cells)


def gather(source: Path, first_run: str = "") -> Material:
    """Run the notebook once, after any code in `first_run`."""
    notebook = notebook_files.read(source)
    cells = notebook.cells
    _run(notebook, source, first_run)
    homework = _homework_cells(cells)
    key, variant = lesson.key_and_variant(notebook, source)
    asked = _questions(notebook, key, variant, homework)
    return Material(source, _title(cells) or key.title, notebook, asked, homework)


def is_prose(cell: Any) -> bool:
    """Whether this is Markdown of the worksheet itself."""
    return cell.cell_type == "markdown" and not notebook_files.tags(cell) & {"slide", "solution"}


def is_markup(cell: Any) -> bool:
    return cell.cell_type == "markdown" and "slide" in notebook_files.tags(cell)


def spoils(cell: Any) -> bool:
    """Whether showing this cell, or its output, would give an answer away."""
    has_a_blank = cell.cell_type == "code" and _BLANK.search(cell.source)
    return bool(has_a_blank or notebook_files.tags(cell) & {"solution", "reveal"})


def outputs(cell: Any) -> list[dict[str, Any]]:
    """What a cell showed, apart from the checker's notes and any warnings."""
    shown = []
    for output in cell.get("outputs", ()):
        if output.get("name") == "stdout":
            shown.append({"text/plain": output.text})
        elif "data" in output and not is_note(output) and not _is_for_paper(output.data):
            shown.append(output.data)
    return shown


def _is_for_paper(data: dict[str, Any]) -> bool:
    """A further still of an explorer."""
    return "sirkit-still" in data.get("text/html", "") and FRAMES not in data


def _run(notebook: Any, source: Path, first_run: str) -> None:
    cells = notebook.cells
    senders = []
    notebook.cells = [new_code_cell(_DRAW_FRAMES), new_code_cell(first_run)]
    for cell in cells:
        notebook.cells.append(cell)
        fields = values.FIELD.findall(cell.source)
        if fields and is_markup(cell):
            senders.append((cell, len(notebook.cells)))
            notebook.cells.append(new_code_cell(values.cell_that_sends(fields)))
    notebook_files.execute(notebook, notebook_files.home(source))
    for cell, position in senders:
        _fill_in(cell, notebook.cells[position].outputs[-1].data[values.MIME], source)
    notebook.cells = cells


def _fill_in(cell: Any, sent: Any, source: Path) -> None:
    for field, error in sent["errors"].items():
        first_line = cell.source.strip().partition("\n")[0]
        raise SirkitError(
            f"{source.name}, slide `{first_line}`: I cannot work out @{{{field}}} ({error})."
            " A slide can use only the names that the cells above it have made."
        )
    cell.source = values.FIELD.sub(lambda field: sent["values"][field[1]], cell.source)


def _title(cells: list[Any]) -> str:
    for cell in filter(is_prose, cells):
        for level, text in headings(cell.source):
            if level == 1:
                return text
    return ""


def headings(markdown: str) -> list[tuple[int, str]]:
    """The level and the text of each heading."""
    without_code = re.sub(r"```.*?```", "", markdown, flags=re.DOTALL)
    return [(len(marks), text) for marks, text in HEADING.findall(without_code)]


def _homework_cells(cells: list[Any]) -> set[int]:
    found = set()
    home_level = 0  # the level of the heading that began the homework; 0 in classwork
    for index, cell in enumerate(cells):
        tagged = "homework" in notebook_files.tags(cell)
        for level, text in headings(cell.source) if is_prose(cell) else []:
            if level <= home_level:
                home_level = 0
            if not home_level and (tagged or _FOR_HOME.search(text)):
                home_level = level
        if home_level or tagged:
            found.add(index)
    return found


def _questions(notebook: Any, key: Key, variant: int, homework: set[int]) -> dict[str, Asked]:
    questions = key.version(variant)
    agreement.write_options(notebook, questions)
    for_everyone = {question.id for question in key.questions}
    wordings = _wordings(notebook.cells)
    reveals = {}
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            reveals.update(dict.fromkeys(_REVEAL.findall(cell.source), index))

    asked: dict[str, Asked] = {}
    for index, record in _records(notebook.cells):
        id = record.question
        if id is None or id not in questions or id in asked:
            continue
        asked_at, wording = wordings.get(id, (index, questions[id].about))
        for_home = asked_at in homework or index in homework or id not in for_everyone
        asked[id] = Asked(
            questions[id], record.answer, wording, asked_at, index, reveals.get(id), for_home
        )
    return asked


def _records(cells: list[Any]) -> list[tuple[int, Record]]:
    records = []
    for index, cell in enumerate(cells):
        for output in cell.get("outputs", ()):
            if MIME in output.get("data", {}):
                records.append((index, Record.from_json(output.data[MIME])))
    return records


def _wordings(cells: list[Any]) -> dict[str, tuple[int, str]]:
    """For each question, its cell and the text that follows `**Question 1** (2 points).`"""
    wordings = {}
    for index, cell in enumerate(cells):
        if is_prose(cell):
            pieces = QUESTION.split(cell.source)  # lead-in, then id, points, text, id, ...
            for id, text in zip(pieces[1::3], pieces[3::3], strict=True):
                wordings[id] = (index, text.removeprefix(".").strip())
    return wordings
