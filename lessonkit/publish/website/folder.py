"""Write the site into a folder, and never over a file that sirkit did not put there."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from lessonkit.errors import SirkitError

LIST = ".sirkit-site.json"  # the name and the fingerprint of each file that was published here


def check_free(out: Path, names: Iterable[str]) -> None:
    """Stop unless each of these files is absent, or is just as it was published."""
    published = _published(out)
    for name in names:
        path = out / name
        in_the_way = [folder for folder in path.parents if folder.is_file()]
        is_ours = path.is_file() and _fingerprint(path.read_bytes()) == published.get(name)
        if path.is_symlink() or (path.exists() and not is_ours):
            in_the_way.append(path)
        if in_the_way:
            raise SirkitError(
                f"{in_the_way[0]} is in the way: I did not make it, or it has changed since."
                " Move it, or choose another folder. I have written nothing."
            )


def write(out: Path, files: dict[str, bytes]) -> list[str]:
    """Returns the files of an earlier site that are still there, and are no part of this one."""
    check_free(out, files)
    published = _published(out)
    for name, content in files.items():
        path = out / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        published[name] = _fingerprint(content)
        # After each file, so that a run that is cut short can be run again.
        (out / LIST).write_text(json.dumps(published, indent=1), encoding="utf-8")
    return [name for name in published if name not in files and (out / name).exists()]


def _published(out: Path) -> dict[str, str]:
    if not (out / LIST).is_file():
        return {}
    try:
        return dict(json.loads((out / LIST).read_text(encoding="utf-8")))
    except (ValueError, TypeError):
        raise SirkitError(f"{out / LIST} is damaged. Publish to an empty folder.") from None


def _fingerprint(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
