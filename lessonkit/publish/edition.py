"""The student edition of a solutions notebook. docs/markup.md describes the marking up."""

import re

import nbformat
from nbformat import NotebookNode

from lessonkit.checking.record import fingerprint
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files

_BLOCK = re.compile(
    r"^(?P<indent> *)# begin solution(?:: (?P<instead>.*))?\n(?s:.*?)^ *# end solution$",
    re.MULTILINE,
)
_WORDS = re.compile(r'^(\w+ = r""")\n(?:(?!""")(?s:.))*^"""  # solution$', re.MULTILINE)
_LINE = re.compile(r"^(?P<indent> *)(?P<code>\S.*?) +# solution(?:: (?P<instead>.*))?$", re.M)
_BEFORE_THE_ANSWER = re.compile(r'return |"[^"]*": |[\w\[\]", ]+? = ')
_ANY_MARK = re.compile(r"#\s*(begin |end )?solution\b.*", re.IGNORECASE)
_TEAM = re.compile(r"team=\[[^\]]*\]")
_LEFT_OUT = {"solution", "paper", "slide"}
_KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}


def student_edition(solutions: NotebookNode) -> NotebookNode:
    """The notebook for students: blanks in place of answers, no outputs, and locked cells."""
    cells = [
        _student_cell(cell) for cell in solutions.cells if not notebook_files.tags(cell) & _LEFT_OUT
    ]
    metadata = {
        "kernelspec": _KERNEL,
        "language_info": {"name": "python"},
        "sirkit": {"built": _stamp(cells)},
    }
    return nbformat.v4.new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))


def is_untouched(edition: NotebookNode) -> bool:
    """Whether a student edition is as it was built, with nobody's work in it."""
    return edition.metadata.get("sirkit", {}).get("built") == _stamp(edition.cells)


def _stamp(cells: list[NotebookNode]) -> str:
    return fingerprint("".join(cell.source for cell in cells))


def _student_cell(cell: NotebookNode) -> NotebookNode:
    tags = notebook_files.tags(cell)
    metadata: dict[str, object] = {"deletable": False}
    student = {**cell, "metadata": metadata}
    if cell.cell_type == "code":
        student.update(source=blanked(cell.source), outputs=[], execution_count=None)
    elif "editable" not in tags:
        metadata["editable"] = False
    if "folded" in tags:
        _check_that_it_can_fold(cell)
        metadata["jupyter"] = {"source_hidden": True}
    return nbformat.from_dict(student)


def _check_that_it_can_fold(cell: NotebookNode) -> None:
    title = cell.source.partition("\n")[0]
    if not title.startswith("# "):
        raise SirkitError(f"A folded cell shows its first line. Put a `# Title` above `{title}`.")
    if _ANY_MARK.search(cell.source):
        raise SirkitError(f"The cell `{title}` has a blank to fill in. Take off its tag `folded`.")


def blanked(code: str) -> str:
    """The code with `...` in place of whatever is marked as solution."""
    code = _BLOCK.sub(lambda block: block["indent"] + (block["instead"] or "..."), code)
    code = _WORDS.sub('\\1\n...\n"""', code)
    code = _LINE.sub(_blank_line, code)
    if stray := _ANY_MARK.search(code):
        raise SirkitError(f"I cannot make a blank of `{stray[0]}`. See docs/markup.md.")
    return _TEAM.sub('team=["...", "..."]', code)


def _blank_line(line: re.Match[str]) -> str:
    if line["instead"]:
        return line["indent"] + line["instead"]
    before = _BEFORE_THE_ANSWER.match(line["code"])
    kept = before[0] if before else ""
    comma = "," if line["code"].endswith(",") else ""
    return f"{line['indent']}{kept}...{comma}"
