"""The one place that knows about the running notebook."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython


def shell() -> Any:
    """IPython's shell, or None in a plain script."""
    return get_ipython()


def in_notebook() -> bool:
    """Whether there is a kernel, and so a page on which to show things."""
    return hasattr(shell(), "kernel")


def cell_code() -> str:
    """The code of the cell that is being run."""
    return _request("content").get("code", "")


def variables() -> dict[str, Any]:
    """The notebook's own names, with their values."""
    return getattr(shell(), "user_ns", {})


def cell_id() -> str:
    """Which cell is being run. Where the front end sends no id, its code stands in."""
    return str(_request("metadata").get("cellId") or cell_code())


def notebook_path() -> Path | None:
    """The notebook's file, if the front end names both it and its cells, as JupyterLab does."""
    name = os.environ.get("JPY_SESSION_NAME")
    if not name or not _request("metadata").get("cellId"):
        return None
    return Path(name)


def run_id() -> str | None:
    """Tells one run of a cell from the next."""
    return _request("header").get("msg_id")


def after_each_cell(action: Callable[[Any], None]) -> None:
    """From now on, call `action` with the result of each cell. Asking twice changes nothing."""
    if in_notebook() and action not in shell().events.callbacks["post_run_cell"]:
        shell().events.register("post_run_cell", action)


def _request(part: str) -> dict[str, Any]:
    """A part of the message that asked the kernel to run the cell."""
    message = getattr(shell(), "parent_header", {})
    return message.get(part, {})
