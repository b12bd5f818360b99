"""Set up a private Python environment in .venv, then use it.

python run.py lab        open your own copy of the worksheets, in my-worksheets
python run.py test       run the tests (any further arguments go to pytest)
python run.py COMMAND    run a sirkit command: build, adapt, present, handout, publish or grade
"""

import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
VENV = HERE / ".venv"
WINDOWS = os.name == "nt"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STAMP = VENV / "installed.txt"  # written last, so an interrupted install starts afresh
VERSIONS = HERE / "versions.txt"
NOT_THE_TESTED_VERSIONS = (
    "The versions that sirkit was tested with could not be had for this Python or system."
    " Trying the newest ones instead. If a worksheet misbehaves, tell your instructor this."
)
TEACHING = ("build", "adapt", "present", "handout", "publish", "grade")
LONGEST_INSIDE = 160  # characters in the longest path under .venv
SYNCED = ("OneDrive", "Dropbox", "Google Drive", "CloudStorage", "Mobile Documents", "iCloud")

# This stands in site-packages. An editable install would use a .pth file, which Python skips
# once iCloud has hidden it, and misreads on Windows when a folder has a name such as José.
SIGNPOST = """import sys

del sys.modules["{package}"]
sys.path.insert(0, {folder!a})
import {package}

sys.path.remove({folder!a})
"""


def cautions(folder: Path, home: Path) -> "list[str]":
    """What is wrong with this folder as a place to install."""
    found = []
    if WINDOWS and len(str(folder / ".venv")) + LONGEST_INSIDE >= 260:
        found.append("This folder's path is so long that the set-up may fail on Windows.")
    synced = any(part.startswith(SYNCED) for part in folder.parts)
    icloud = home / "Library/Mobile Documents/com~apple~CloudDocs"
    for name in ("Desktop", "Documents"):
        if home / name in folder.parents and (icloud / name).exists():
            synced = True
    if synced:
        found.append("This folder seems to sync to the cloud, and the set-up adds 28,000 files.")
    return found


def fetch(requirements: "list[str]") -> None:
    """Install the versions that the tests passed on, or else the newest that are allowed."""
    try:
        fetch_with_uv_or_pip([*requirements, "--only-binary=:all:", "-c", VERSIONS.name])
    except subprocess.CalledProcessError:
        print(NOT_THE_TESTED_VERSIONS, flush=True)
        fetch_with_uv_or_pip(requirements)


def fetch_with_uv_or_pip(arguments: "list[str]") -> None:
    """Install with uv, which is quick. If that fails use pip, which knows a campus's mirror."""
    pip_install = ["-m", "pip", "install", "--disable-pip-version-check"]
    uv_install = ["-m", "uv", "pip", "install", "--python", str(PYTHON), "--no-cache"]
    uv_install.append("--link-mode=copy")  # OneDrive refuses hard links
    uv_install.append("--prerelease=disallow")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        shutil.copy(VERSIONS, scratch)  # so that its path has no space or accent
        only_uv = ["--quiet", "--only-binary=:all:", "--target", scratch, "uv"]
        try:
            subprocess.run([sys.executable, *pip_install, *only_uv], check=True)
            subprocess.run([PYTHON, *uv_install, "pip", *arguments], cwd=scratch, check=True)
        except subprocess.CalledProcessError:
            print("The quick way did not work. Trying pip, which takes a few minutes.", flush=True)
            subprocess.run([PYTHON, "-m", "ensurepip"], check=True)
            subprocess.run([PYTHON, *pip_install, *arguments], cwd=HERE, check=True)


def requirements(extras: "set[str]") -> "list[str]":
    import tomllib  # here, so that an old Python gets as far as the advice in main

    project = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"]
    for extra in sorted(extras):
        wanted += project["optional-dependencies"][extra]
    return wanted


def put_up_signpost() -> None:
    packages = sysconfig.get_path("purelib", "venv", vars={"base": str(VENV)})
    for package in ("sirkit", "lessonkit"):
        signpost = Path(packages, package, "__init__.py")
        signpost.parent.mkdir(parents=True, exist_ok=True)
        signpost.write_text(SIGNPOST.format(folder=str(HERE), package=package), encoding="ascii")


def install(extras: "set[str]") -> None:
    # Another Python, another folder or other requirements all call for a new environment.
    recipe = [sys.version, sys.base_prefix, str(HERE), requirements({"teach", "test"})]
    recipe.append(VERSIONS.read_text(encoding="utf-8"))
    version = hashlib.sha256(ascii(recipe).encode("ascii")).hexdigest()
    have = []
    if STAMP.exists() and PYTHON.exists():
        have = STAMP.read_text(encoding="utf-8").split()
    if {version, *extras} <= set(have):
        return
    extras = extras | set(have[1:])
    found = cautions(HERE, Path.home())
    if found:
        print(*found, f"It is best to move it to {Path.home() / 'sirkit'} first.", sep="\n")
    try:
        if found and sys.stdin.isatty():
            input("Press Ctrl+C to stop and move it, or Enter to go on here. ")
        print("Setting up. This needs the internet, and happens once.", flush=True)
        STAMP.unlink(missing_ok=True)
        if version not in have:
            venv.create(VENV, clear=True, symlinks=not WINDOWS)
        fetch(requirements(extras))
        put_up_signpost()
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(f"{error}\nThe set-up did not finish. Check the messages, then run this again.")
    except KeyboardInterrupt:
        sys.exit("\nThe set-up did not finish. When you are ready, run this again.")
    STAMP.write_text(" ".join([version, *sorted(extras)]), encoding="utf-8")


def run(module: str, *arguments: str, folder: "Path | None" = None) -> int:
    environment = dict(os.environ)
    environment["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # uv leaves compiling to the first import
    command = [str(PYTHON), "-m", module, *arguments]
    process = subprocess.Popen(command, cwd=folder, env=environment)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the command got Ctrl+C too, and decides when to stop
            continue


def main(command: str = "", *rest: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("sirkit needs Python 3.11 or later. Get it from python.org.")
    if command == "test":
        install({"teach", "test"})
        return run("pytest", "-n", "auto", "--maxprocesses=4", *rest, folder=HERE)
    if command in TEACHING:
        install({"teach"})
        return run("sirkit", command, *rest)
    if command == "--version":
        install(set())
        return run("sirkit", command)
    if command not in ("lab", "start"):
        sys.exit(__doc__)
    install(set())
    names_a_folder = any(not word.startswith("-") for word in rest)
    if command == "lab" and not names_a_folder:
        rest = (str(HERE / "my-worksheets"), *rest)
    return run("sirkit", "start", *rest)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
