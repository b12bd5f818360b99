"""Find, read, run and write a solutions notebook."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from lessonkit import course
from lessonkit.checking.record import fingerprint
from lessonkit.errors import SirkitError


def solutions(wanted: list[str]) -> list[Path]:
    """The worked notebooks for some numbers, names or paths. For none, all of them."""
    every = sorted((course.current().notebooks / "solutions").glob("*.ipynb"))

    def find(name: str) -> Path:
        if name.endswith(".ipynb") and Path(name).is_file():
            return Path(name).resolve()
        for path in every:
            if name.zfill(2) in (path.stem, *path.stem.split("_", 1)):
                return path
        listed = ", ".join(path.stem for path in every)
        raise SirkitError(f"There is no worksheet {name!r}. Give a path, or a number: {listed}.")

    return [find(name) for name in wanted] or every


def is_own(source: Path) -> bool:
    """Whether this is an instructor's worksheet, and not one of the course's."""
    return source.resolve().parent != (course.current().notebooks / "solutions").resolve()


def home(source: Path) -> Path:
    """The folder in which students run this worksheet."""
    return source.parents[1] if source.parent.name == "solutions" else source.parent


def read(path: Path) -> NotebookNode:
    """The notebook. Cells with no id, as Colab saves them, get the same ids at every reading."""
    try:
        notebook = nbformat.convert(nbformat.reader.reads(path.read_text("utf-8-sig")), 4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise SirkitError(f"{path} cannot be read as a notebook. Open it to see why.") from None
    for index, cell in enumerate(notebook.cells):
        cell.setdefault("id", fingerprint(f"{index}:{cell.source}"))
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # the first version with ids
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", ()))


def need(*modules: str) -> None:
    """Stop, with directions, unless the `teach` extra is installed."""
    if missing := [module for module in modules if not find_spec(module)]:
        raise SirkitError(
            f"This command needs the teach extra ({', '.join(missing)} is missing). In the sirkit"
            ' folder, run it as `python run.py COMMAND ...`, or first `pip install ".[teach]"`.'
        )


def execute(notebook: NotebookNode, folder: Path, **options: Any) -> None:
    """Run all the cells in a fresh kernel, with `folder` as the working directory.

    The `options` are those of nbclient's NotebookClient.
    """
    need("nbclient")
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError

    client = NotebookClient(
        notebook,
        kernel_name="python3",
        resources={"metadata": {"path": str(folder)}},
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        **options,
    )
    try:
        client.execute()
    except CellExecutionError as error:
        raise SirkitError(f"A cell of the worksheet failed. Mend it first.\n{error}") from None
