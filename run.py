"""Set up a private Python environment in .venv, then use it.

python run.py lab        open your own copy of the worksheets, in my-worksheets
python run.py test       run the tests (any further arguments go to pytest)
python run.py COMMAND    run a sirkit command: build, present, handout or grade
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
VENV = HERE / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"  # written last, so an interrupted install starts afresh


def install(extras: "set[str]") -> None:
    recipe = (HERE / "pyproject.toml").read_bytes() + os.fsencode(HERE)
    version = hashlib.sha256(recipe).hexdigest()
    have = STAMP.read_text(encoding="utf-8").split() if STAMP.exists() and PYTHON.exists() else []
    if {version, *extras} <= set(have):
        return
    extras = extras | set(have[1:])
    STAMP.unlink(missing_ok=True)
    print("Setting up. This needs the internet, and takes a few minutes once.", flush=True)
    try:
        if version not in have:
            venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        wanted = f".[{','.join(sorted(extras))}]" if extras else "."
        subprocess.run([PYTHON, "-m", "pip", "install", "-e", wanted], cwd=HERE, check=True)
    except (subprocess.CalledProcessError, OSError, KeyboardInterrupt):
        sys.exit("The set-up did not finish. Check the message above, then run this again.")
    STAMP.write_text(" ".join([version, *sorted(extras)]), encoding="utf-8")


def main(command: str = "", *rest: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("sirkit needs Python 3.11 or later. Get it from python.org.")
    if command not in ("lab", "test", "start", "build", "present", "handout", "grade"):
        sys.exit(__doc__)
    install({"lab": set(), "start": set(), "test": {"teach", "test"}}.get(command, {"teach"}))
    arguments = {
        "lab": [
            "sirkit",
            "start",
            *([] if rest and rest[0][0] != "-" else [str(HERE / "my-worksheets")]),
        ],
        "test": ["pytest", "-n", "auto", "--maxprocesses=4"],
    }.get(command, ["sirkit", command])
    env = {**os.environ, "PATH": f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"}
    folder = HERE if command == "test" else None
    process = subprocess.Popen([PYTHON, "-m", *arguments, *rest], cwd=folder, env=env)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the command got Ctrl+C too, and decides when to stop
            continue


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
