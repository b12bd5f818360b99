"""Starting the course."""

import os
import shlex
import stat
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest

from lessonkit.publish import browser
from sirkit.cli import main


def test_start_never_overwrites(tmp_path):
    (tmp_path / "02_euler.ipynb").write_text("mine", encoding="utf-8")
    assert main(["start", str(tmp_path), "--no-launch"]) == 0
    assert (tmp_path / "02_euler.ipynb").read_text(encoding="utf-8") == "mine"
    assert len(list(tmp_path.iterdir())) == 10


def test_the_browser_gets_a_private_page_in_the_home_folder(tmp_path, monkeypatch):
    hidden = tmp_path / ".local/José's runtime/open.html"
    hidden.parent.mkdir(parents=True)
    hidden.write_text("token=secret", encoding="utf-8")
    seen = []

    def look(address, new):
        page = Path(url2pathname(urlsplit(address).path))
        private = os.name == "nt" or stat.S_IMODE(page.stat().st_mode) == 0o600
        seen.append((page.parent, page.read_text(encoding="utf-8"), private, "secret" in address))

    monkeypatch.delenv("WSL_DISTRO_NAME", raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr("webbrowser.open", look)
    monkeypatch.setattr(browser, "SECONDS_KEPT", 0)
    browser.open_redirect(hidden.as_uri())
    assert seen == [(tmp_path, "token=secret", True, False)]
    assert list(tmp_path.glob("*.html")) == []


@pytest.mark.skipif(os.name == "nt", reason="WSL is Linux")
def test_under_wsl_windows_is_given_a_windows_path(tmp_path, monkeypatch):
    started = []
    monkeypatch.setenv("WSL_DISTRO_NAME", "Ubuntu")
    monkeypatch.setattr("subprocess.check_output", lambda _: b"\\\\wsl.localhost\\a.html\n")
    monkeypatch.setattr("subprocess.Popen", started.append)
    browser.open_file(tmp_path / "a.html")
    assert started == [[b"explorer.exe", b"\\\\wsl.localhost\\a.html"]]


def test_a_windows_python_survives_jupyters_splitting(monkeypatch):
    python = r"C:\Users\O'Neil Home\sirkit\.venv\Scripts\python.exe"
    monkeypatch.setattr("sys.executable", python)
    assert shlex.split(browser.as_jupyters_browser())[0] == python
