"""What students download: their edition of each worksheet, and all that it takes to run it."""

import io
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote

import nbformat

from lessonkit import course
from lessonkit.checking.cell_code import set_ups
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.edition import student_edition
from lessonkit.publish.notebook_files import is_own

Files = dict[str, bytes]  # the contents of each, by its relative path
LESSONKIT = Path(__file__).parents[2]
GUIDE = "docs/students.md"
PROJECT_FILES = ("run.py", "pyproject.toml", "versions.txt", "LICENSE", GUIDE)
_NOT_THE_PACKAGE = ("notebooks", "project")  # a wheel carries these two inside it
_QUOTED_FILE = re.compile(r"""["']([^"'\n]{1,120}\.\w{1,8})["']""")
_IMPORT = re.compile(r"^ *(?:from|import) +(\w+)", re.MULTILINE)
_IMAGE = re.compile(r"""(?:!\[[^\]]*\]\(|<img\b[^>]*?\bsrc=["'])(<[^>]+>|[^\s"')]+)""")
_LINK = re.compile(r"\]\(([^\s)#]+)")


def worksheet_files(source: Path) -> Files:
    """The student edition, and the files beside it that it names."""
    edition = student_edition(notebook_files.read(source))
    files = {source.name: (nbformat.writes(edition) + "\n").encode("utf-8")}
    if is_own(source):
        files |= _companions(edition, source)
    return files


def project_file(name: str) -> bytes:
    """One of the PROJECT_FILES, from a wheel or from a checkout."""
    package = course.current().package
    project = package / "project" if (package / "project").is_dir() else package.parent
    return (project / name).read_bytes()


def course_zip(worksheets: dict[Path, Files]) -> bytes:
    """A folder called sirkit, in which `python run.py lab` starts the course."""
    files = {name: project_file(name) for name in PROJECT_FILES}
    files["README.md"] = files[GUIDE]  # the project's own is about files that students do not get
    for code in (course.current().package, LESSONKIT):
        for name, content in _tree(code).items():
            if name.split("/")[0] not in _NOT_THE_PACKAGE:
                files[f"{code.name}/{name}"] = content
    for name, content in _tree(course.current().keys).items():
        files[f"notebooks/keys/{name}"] = content
    for source, own_files in worksheets.items():
        folder = "notebooks/own" if is_own(source) else "notebooks"
        for name, content in own_files.items():
            if files.setdefault(f"{folder}/{name}", content) != content:
                raise SirkitError(f"Two worksheets use different files called {name}. Rename one.")
    return zipped({f"sirkit/{name}": content for name, content in files.items()})


def zipped(files: Files) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # with no date, so the same files give the same zip
            entry.external_attr = 0o100644 << 16  # an ordinary file, which all may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return saved.getvalue()


def _tree(folder: Path) -> Files:
    files = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in name.parts):
            files[name.as_posix()] = path.read_bytes()
    return files


def _companions(edition: nbformat.NotebookNode, source: Path) -> Files:
    home = notebook_files.home(source)
    needed = []
    mentioned = []
    for cell in edition.cells:
        if cell.cell_type == "code":
            needed += [set_up.key_path for set_up in set_ups(cell.source) if set_up.key_path]
            mentioned += _named_in(cell.source)
        else:
            addresses = [unquote(image.strip("<>")) for image in _IMAGE.findall(cell.source)]
            needed += [name for name in addresses if not re.match(r"\w\w+:", name)]
            mentioned += map(unquote, _LINK.findall(cell.source))

    files = {}
    for name in needed:
        # JupyterLab shows an author the image that is beside the solutions.
        found = [folder / name for folder in (home, source.parent) if (folder / name).is_file()]
        if not found or not _may_go(name):
            raise SirkitError(
                f"Students need {name} for {source.name}. Put it in {home}, or in a folder there"
                " other than solutions, and name it by its path from there."
            )
        files[Path(name).as_posix()] = found[0].read_bytes()
    waiting = [*needed, *mentioned]
    seen = set()
    while waiting:
        name = Path(waiting.pop()).as_posix()
        if name not in seen and _may_go(name) and (home / name).is_file():
            seen.add(name)
            files[name] = (home / name).read_bytes()
            if name.endswith(".py"):
                waiting += _named_in(files[name].decode("utf-8", "replace"))
    return files


def _named_in(code: str) -> list[str]:
    """What may be files: those in quotes, and the modules that are imported."""
    modules = [f"{module}.py" for module in _IMPORT.findall(code)]
    return [*_QUOTED_FILE.findall(code), *modules]


def _may_go(name: str) -> bool:
    """Nothing leaves from outside the worksheet's folder, and nothing that may be a solution."""
    path = Path(name)
    if path.anchor or path.suffix == ".ipynb":
        return False
    return not any(part.startswith(".") or part.lower() == "solutions" for part in path.parts)
