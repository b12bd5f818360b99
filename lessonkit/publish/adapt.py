"""The `adapt` command: an instructor's own copy of a worksheet and its key."""

import re
import shutil
from pathlib import Path

from lessonkit import course
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.build import build

_SET_UP = re.compile(r"(Worksheet\(.*)\)")


def adapt(wanted: str, folder: Path) -> None:
    notebook_files.need("nbclient")
    [original] = notebook_files.solutions([wanted])
    if notebook_files.is_own(original):
        raise SirkitError(f"Give the number of one of the course's worksheets, not {wanted}.")
    name = original.stem.partition("_")[2]
    key = folder / f"{name}_key.py"
    source = folder / "solutions" / original.name
    edition = folder / original.name
    for path in (key, source, edition):
        if path.exists():
            raise SirkitError(f"{path} is there already. Move it away, or choose another folder.")

    notebook = notebook_files.read(original)
    for cell in notebook.cells:
        cell.source = _SET_UP.sub(rf'\1, key="{key.name}")', cell.source)
    source.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(course.current().keys / f"{name}.py", key)
    notebook_files.write(notebook, source)
    build([str(source)], run=True)

    print(
        f"Your copy is {source}, with its key in {key}. After changing them:\n"
        f'  python run.py build --run "{source}"\n'
        f"Give students {edition.name} and {key.name}, to keep side by side. To mark their work:\n"
        f'  python run.py grade downloads.zip --key "{key}" --out marks\n'
        "If you installed with pip or conda, type `sirkit` in place of `python run.py`."
    )
