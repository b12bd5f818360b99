# Run this cell first. It fetches sirkit, if that is missing.
import http.client
import importlib.util
import io
import os
import subprocess
import sys
import tempfile
import urllib.request
import zipfile


class NotFetched(Exception):
    def _render_traceback_(self) -> list[str]:
        """A notebook shows this in place of a traceback."""
        return [str(self)]


def fetch_zip(address: str) -> zipfile.ZipFile:
    """The file at this address, or else the copy that the student has uploaded."""
    name = os.path.basename(address)
    try:
        with urllib.request.urlopen(address, timeout=20) as reply:
            return zipfile.ZipFile(io.BytesIO(reply.read()))
    except (OSError, http.client.HTTPException, zipfile.BadZipFile) as error:
        if zipfile.is_zipfile(name):
            return zipfile.ZipFile(name)
        raise NotFetched(
            f"I cannot fetch {address} ({error}).\nGet {name} from the class site or your"
            " instructor. Click the folder at the left of this page, and upload it there, still"
            " zipped. Then run this cell again."
        ) from None


def fetch_what_is_missing(course_zip: str, notebook_zip: str, own_files: list[str]) -> None:
    """Nothing that is here already is replaced, whether it is a package or a file."""
    if not importlib.util.find_spec("lessonkit"):
        folder = tempfile.mkdtemp()
        fetch_zip(course_zip).extractall(folder)
        packages = os.path.join(folder, "sirkit")
        if not importlib.util.find_spec("anywidget"):  # for the pad to sketch on
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
            subprocess.run([*pip, "--target", packages, "anywidget", "psygnal"])
        sys.path.append(packages)
    if missing := [name for name in own_files if not os.path.exists(name)]:
        fetch_zip(notebook_zip).extractall(members=missing)
    print("sirkit is here. Go on to the worksheet.")
