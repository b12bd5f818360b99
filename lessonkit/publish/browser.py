"""Open JupyterLab's redirect page in a browser that cannot read Jupyter's own copy.

The page holds the server's token, which keeps the token off the browser's command line, where
other users could read it. Jupyter writes the page to a hidden folder. A Snap browser may not
read there, and Microsoft Store Python keeps that folder to itself. So the browser is given a
private copy in the home folder. Under WSL the browser belongs to Windows, and needs a Windows path.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

SECONDS_KEPT = 60  # long enough for a slow browser to start


def as_jupyters_browser() -> str:
    """This module as a command that Jupyter runs in the background, with the page for %s."""
    return f"{shlex.quote(sys.executable)} -m lessonkit.publish.browser %s &"


def open_file(path: Path) -> None:
    """Show a file in the user's browser, if there is one."""
    if "WSL_DISTRO_NAME" in os.environ:
        with suppress(OSError, subprocess.CalledProcessError):
            windows_path = subprocess.check_output(["wslpath", "-w", path]).strip()
            subprocess.Popen([b"explorer.exe", windows_path])
            return
    webbrowser.open(path.resolve().as_uri(), new=2)


def open_redirect(address: str) -> None:
    parts = urlsplit(address)
    if parts.scheme != "file":  # the user has turned the redirect page off
        webbrowser.open(address, new=2)
        return
    page = Path(url2pathname(parts.path)).read_bytes()
    handle, name = tempfile.mkstemp(prefix="sirkit-open-", suffix=".html", dir=Path.home())
    try:
        with open(handle, "wb") as copy:
            copy.write(page)
        open_file(Path(name))
        time.sleep(SECONDS_KEPT)
    finally:
        os.remove(name)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        open_redirect(sys.argv[1])
