"""The code of the first release's solutions still runs, and is still right."""

import json
import re
from pathlib import Path

import pytest

from lessonkit.checking.patterns import CHECK

SAVED = Path(__file__).parents[1] / "saved/solutions-code-v1.json"
CELLS = json.loads(SAVED.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CELLS)
def test_released_solutions(name, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"display": print}
    for cell in CELLS[name]:
        exec(cell, names)
    said = capsys.readouterr().out
    accepted = re.findall(r"(\w+): (?:Right|Noted)", said)
    assert accepted == CHECK.findall("\n".join(CELLS[name]))
    assert "Waiting" not in said
