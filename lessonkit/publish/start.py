"""Give a student their own copy of the worksheets, and open JupyterLab on it."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from lessonkit import course
from lessonkit.publish.browser import as_jupyters_browser

SETTINGS = Path(__file__).with_name("settings")  # so that a long answer in words wraps


def start(folder: Path, launch: bool = True) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    # In a class's download: the instructor's own worksheets, with their keys, images and data.
    own = course.current().notebooks / "own"
    worksheets = course.current().worksheets() + sorted(own.glob("*.ipynb"))
    copied = [path for path in worksheets if _copy_unless_there(path, folder / path.name)]
    for path in own.rglob("*"):
        if path.is_file():
            _copy_unless_there(path, folder / path.relative_to(own))
    print(f"Copied {len(copied)} worksheets to {folder}.")
    if len(copied) < len(worksheets):
        print(f"Left your {len(worksheets) - len(copied)} as they are.")
    return lab(folder, worksheets[0].name) if launch else 0


def _copy_unless_there(source: Path, target: Path) -> bool:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with target.open("xb") as file:  # "x" never overwrites
            file.write(source.read_bytes())
    except FileExistsError:
        return False
    return True


def lab(folder: Path, notebook: str) -> int:
    """Run JupyterLab until it is stopped."""
    print("Starting JupyterLab. Leave this window open; Ctrl+C stops it.", flush=True)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--ServerApp.browser={as_jupyters_browser()}",
        f"--LabApp.default_url=/lab/tree/{quote(notebook)}",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url=None",
        f"--LabApp.app_settings_dir={SETTINGS}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    with subprocess.Popen(command) as server:
        while True:
            with suppress(KeyboardInterrupt):  # JupyterLab got it too, and asks whether to stop
                return server.wait()
