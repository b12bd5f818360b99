"""Find the files that were handed in.

Zip files are read in memory and never unpacked, so no entry can land anywhere on the disk.
"""

import glob
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO

from lessonkit.errors import SirkitError
from lessonkit.grading.senders import Sender, people, sender_in

MAX_MB = 25
MAX_ENTRIES = 20_000  # in the class's zip
MAX_OWN_ENTRIES = 100  # in a student's zip inside that
# A path through a hidden file or folder, or one that an operating system or Office made.
_CLUTTER = re.compile(r"(^|/)(\.[^./]|~\$|(__MACOSX|Thumbs\.db|desktop\.ini)(/|$))")


@dataclass(frozen=True)
class Submission:
    """A file on the disk or in a zip."""

    path: str  # with / between the parts, and through any zip files
    open: Callable[[], IO]
    sender: Sender

    def read(self) -> bytes:
        """Raises ValueError, with the reason."""
        limit = MAX_MB * 2**20
        try:
            with self.open() as file:
                content = file.read(limit + 1)
        except Exception as error:  # each way of damaging a zip has an error of its own
            raise ValueError("it cannot be opened") from error
        if len(content) > limit:
            raise ValueError(f"it is over the limit of {MAX_MB} MB")
        return content


def submissions(paths: Iterable[Path], ignored: Iterable[Path]) -> Iterator[Submission]:
    """Every file in these files, folders and zips, once, apart from those that are `ignored`."""
    seen = {path.resolve() for path in ignored}
    for file in _files_in(paths):
        if file.resolve() not in seen:
            seen.add(file.resolve())
            name = file.as_posix()
            item = Submission(name, partial(file.open, "rb"), _sender_of(name))
            yield from _files_inside(item, depth=0)


def _files_in(paths: Iterable[Path]) -> Iterator[Path]:
    """The files that these paths name. Windows' shells leave *.ipynb as it is."""
    for path in paths:
        pattern = str(path).replace("[", "[[]")  # a folder's name may have brackets in it
        matches = sorted(glob.glob(pattern, recursive=True))
        if not matches:
            raise SirkitError(f"There is no {path}. Give notebooks, folders or zip files.")
        for match in [path] if os.path.exists(path) else map(Path, matches):
            if not match.is_dir():
                yield match
            for file in sorted(match.rglob("*")):
                if file.is_file() and not _CLUTTER.search(file.relative_to(match).as_posix()):
                    yield file


def _sender_of(path: str, in_class_zip: bool = False) -> Sender:
    """The site names the outermost part of a path. Whatever is inside that, the student named."""
    *folders, file = path.split("/")
    for folder in folders:
        sender = sender_in(folder, is_folder=True)
        if sender.site:
            return sender
    return sender_in(file, in_class_zip=in_class_zip and not folders)


def _files_inside(item: Submission, depth: int) -> Iterator[Submission]:
    """The item, or what it holds if it is a zip: the site's, or a student's inside that."""
    if not item.path.lower().endswith(".zip") or depth > 1:
        yield item
        return
    is_on_disk = depth == 0
    try:
        file = item.open() if is_on_disk else io.BytesIO(item.read())
        with file, zipfile.ZipFile(file) as archive:
            entries = _entries(archive, MAX_ENTRIES if is_on_disk else MAX_OWN_ENTRIES)
            # An instructor's math_101_2026_week2.zip looks like a student's, until it is opened.
            senders = people(_sender_of(entry.filename) for entry in entries)
            is_a_class = is_on_disk and item.sender.site == "Canvas" and len(senders) > 2
            for entry in entries:
                sender = item.sender
                if is_a_class or not sender.site:
                    sender = _sender_of(entry.filename, in_class_zip=is_on_disk)
                opener = partial(_open, archive, entry)
                inner = Submission(f"{item.path}/{entry.filename}", opener, sender)
                yield from _files_inside(inner, depth + 1)
    except (ValueError, OSError, NotImplementedError, zipfile.BadZipFile) as error:
        yield replace(item, open=partial(_refuse, error))


def _entries(archive: zipfile.ZipFile, most: int) -> list[zipfile.ZipInfo]:
    """The files in a zip, with their names put right."""
    files = [entry for entry in archive.infolist() if not entry.is_dir()]
    for entry in files:
        entry.filename = entry.filename.replace("\\", "/")
        # Canvas and macOS write UTF-8 without saying so, and zipfile then assumes code page 437.
        with suppress(UnicodeError):
            entry.filename = entry.filename.encode("cp437").decode("utf-8")
    wanted = [entry for entry in files if not _CLUTTER.search(entry.filename)]
    if not wanted or len(files) > most:
        raise ValueError(f"a zip must hold from 1 to {most:,} files")
    return wanted


def _open(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    # zipfile puts no bound on how much the other methods unpack in one read.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("unusual compression: unzip it yourself")
    return archive.open(entry)


def _refuse(error: Exception) -> IO[bytes]:
    raise error
