"""The open notebook as it would be if it were saved now.

A kernel cannot see the page. It can read the file as it was last saved, and it knows which
cells it has run since.
"""

import json
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from lessonkit import kernel
from lessonkit.checking import saved
from lessonkit.checking.record import MIME, Record

SECONDS_TO_ARRIVE = 1  # a save this soon after a cell has run may not hold its outputs yet

_cells: dict[str, dict[str, Any]] = {}  # those that this kernel has run, by id
_finished: dict[str, float] = {}  # and when
_outputs: list[dict[str, Any]] = []  # of the cell that is running


def keep(record: Record) -> None:
    """Remember a check that the running cell has shown."""
    if kernel.notebook_path():
        kernel.after_each_cell(_finish_cell)
        _outputs.append(_as_output(record))


def keep_sketch(record: Record, cell_id: str, notebook: Path) -> None:
    """Remember what has been drawn under a cell, here and in a spare copy on disk.

    Running a cell wipes its outputs, so an autosave during Run All can lose the notebook's copy.
    """
    cell = {"cell_type": "code", "outputs": [_as_output(record)]}
    _cells[cell_id] = _cells.get(cell_id, {}) | cell
    _finished[cell_id] = time.time()
    spare = _spare_copy(notebook, record.question)
    with suppress(OSError):
        spare.parent.mkdir(exist_ok=True)
        spare.write_text(json.dumps({"cells": [cell]}), encoding="utf-8")


def last_sketch(notebook: Path, worksheet: str, id: str) -> Record | None:
    """The latest sketch for a question, from the saved notebook or from the spare copy."""
    cells = []
    for path in (notebook, _spare_copy(notebook, id)):
        with suppress(OSError, ValueError):
            cells += saved.parse(path.read_bytes())["cells"]
    return saved.read({"cells": cells}).latest.get((worksheet, id))


def _spare_copy(notebook: Path, id: str | None) -> Path:
    return notebook.parent / ".ipynb_checkpoints" / f"{notebook.stem}-sketch-{id}.json"


def _as_output(record: Record) -> dict[str, Any]:
    return {"data": {MIME: record.to_json()}, "metadata": {MIME: {"time": time.time()}}}


def _running_cell() -> dict[str, Any]:
    return {"cell_type": "code", "source": kernel.cell_code(), "outputs": list(_outputs)}


def _finish_cell(_: Any) -> None:
    if kernel.notebook_path():
        _cells[kernel.cell_id()] = _running_cell()
        _finished[kernel.cell_id()] = time.time()
    _outputs.clear()


def read() -> saved.Saved | None:
    """What grading would find, or None if the notebook's file cannot be read."""
    path = kernel.notebook_path()
    if path is None:
        return None
    try:
        on_disk = saved.parse(path.read_bytes())["cells"]
        saved_at = path.stat().st_mtime
    except (OSError, ValueError):
        return None
    cells = {}
    for place, cell in enumerate(on_disk):
        if isinstance(cell, dict):
            cells[str(cell.get("id", place))] = cell
    for id, cell in _cells.items():
        if _finished[id] + SECONDS_TO_ARRIVE > saved_at:
            cells[id] = cells.get(id, {}) | cell
    running = kernel.cell_id()
    cells[running] = cells.get(running, {}) | _running_cell()
    return saved.read({"cells": list(cells.values())})
