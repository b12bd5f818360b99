"""A student edition that sets itself up on Google Colab, which has every library but sirkit."""

from pathlib import Path

import nbformat

FIRST_CELL = Path(__file__).with_name("first_cell.py")


def notebook(edition: bytes, course_zip: str, notebook_zip: str, own_files: list[str]) -> bytes:
    """The edition, with a first cell that fetches from these two addresses."""
    made = nbformat.reads(edition.decode("utf-8"), 4)
    call = f"fetch_what_is_missing{(course_zip, notebook_zip, own_files)!r}"
    code = f"{FIRST_CELL.read_text('utf-8')}\n\n{call}"
    folded = {"deletable": False, "jupyter": {"source_hidden": True}}
    made.cells.insert(0, nbformat.v4.new_code_cell(code, id="fetch-sirkit", metadata=folded))
    for cell in made.cells:
        if "jupyter" in cell.metadata:  # JupyterLab folds it, and shows its first line
            cell.source = "# @title " + cell.source.removeprefix("# ")
            cell.metadata.cellView = "form"
    return nbformat.writes(made).encode("utf-8")
