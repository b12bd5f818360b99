"""The code of each release's solutions still runs, and is still right."""

import json
import re
from pathlib import Path

import pytest

from lessonkit.checking.patterns import CHECK

SAVED = Path(__file__).parents[1] / "saved"
RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(SAVED.glob("solutions-code-*.json"))
}


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in RELEASES for name in RELEASES[r]])
def test_released_solutions(release, name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"display": print}
    for cell in RELEASES[release][name]:
        exec(cell, names)
    said = capsys.readouterr().out
    accepted = re.findall(r"(\w+): (?:Right|Noted|Prediction saved)", said)
    assert accepted == CHECK.findall("\n".join(RELEASES[release][name]))
    assert "Waiting" not in said
