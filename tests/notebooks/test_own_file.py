"""The own-file section of worksheet 07 recovers the values that made a national file of counts."""

import re
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint

import sirkit as sk
from lessonkit.publish import notebook_files
from lessonkit.publish.edition import student_edition

N, I0, R0, GAMMA = 400_000, 200, 2.2, 1 / 8
BETA = R0 * GAMMA / N
FIRST_DAY, LAST_DAY = 20, 140
EARLIER_CASES = 50_000


def write_national_file(path):
    """Some quiet days and then one wave, with Poisson noise, solved without sirkit."""

    def slopes(y, t):
        S, I = y
        return [-BETA * S * I, BETA * S * I - GAMMA * I]

    days = np.arange(-1, LAST_DAY - FIRST_DAY + 1)
    day_before = odeint(slopes, [N - I0, I0], [0, -1])[-1]
    S, I = odeint(slopes, day_before, days).T
    rng = np.random.default_rng(1)
    quiet = np.zeros(FIRST_DAY)
    new = rng.poisson([*quiet, *-np.diff(S)])
    current = rng.poisson([*quiet, *I[1:]])
    cumulative = EARLIER_CASES + np.cumsum(new)

    lines = ["Date,Country,New_cases,Cumulative_cases,Active_cases"]
    for day, counts in enumerate(zip(new, cumulative, current, strict=True)):
        row = [date(2021, 2, 1) + timedelta(days=day), "Ruritania", *counts]
        lines.append(",".join(map(str, row)))
    path.write_text("\n".join(lines), encoding="utf-8")


@pytest.fixture(scope="module")
def section():
    """The section's code, as the student edition has it."""
    cells = student_edition(notebook_files.read(notebook_files.solutions(["7"])[0])).cells
    first = next(i for i, cell in enumerate(cells) if cell.source.startswith("## Your own file"))
    code = [cell.source for cell in cells[first:] if cell.cell_type == "code"]
    return "\n".join(source for source in code if "ws.progress" not in source)


def printed_value(name, printed):
    found = re.search(rf"^{name} = ([\d,.e+-]+)", printed, re.MULTILINE)
    assert found, printed
    return float(found[1].replace(",", ""))


def run_section(section, reading, kind):
    """Fill in the section's blanks as a student would, and run it."""
    typed = {
        'file = ""': 'file = "cases.csv"',
        "read_counts(file)": f"read_counts(file, {reading})",
        "last_day = 0, 90": f"last_day = {FIRST_DAY}, {LAST_DAY}",
        'my_kind = ""': f'my_kind = "{kind}"',
        "my_gamma = 1 / 5": f"my_gamma = {GAMMA}",
    }
    for shown, filled_in in typed.items():
        assert section.count(shown) == 1, shown
        section = section.replace(shown, filled_in)
    exec(section, {"sk": sk, "sir": sk.models.sir})


# Cumulative counts are differenced and fitted as new ones, so that case covers both kinds.
@pytest.mark.parametrize(
    ("column", "kind"),
    [("Cumulative_cases", "cumulative"), ("Active_cases", "current")],
)
def test_the_fit_finds_the_values_that_made_the_file(
    section, column, kind, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    write_national_file(tmp_path / "cases.csv")

    run_section(section, f'column="{column}"', kind)

    printed = capsys.readouterr().out
    assert "Do not trust" not in printed
    assert printed_value("beta", printed) == pytest.approx(BETA, rel=0.02)
    assert printed_value("N", printed) == pytest.approx(N, rel=0.02)
    assert printed_value("I0", printed) == pytest.approx(I0, rel=0.05)
    assert printed_value("R₀", printed) == pytest.approx(R0, abs=0.02)


@pytest.mark.parametrize("heading", ["Week", "vecka"])
def test_week_numbers_give_the_same_wave(section, heading, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_national_file(tmp_path / "daily.csv")
    totals = pd.read_csv("daily.csv", encoding="utf-8")["Cumulative_cases"][::7]
    weekly = pd.DataFrame({heading: range(1, len(totals) + 1), "Cases": totals})
    weekly.to_csv("cases.csv", index=False, encoding="utf-8")

    run_section(section, f'dates="{heading}", unit="weeks"', "cumulative")

    printed = capsys.readouterr().out
    assert "Do not trust" not in printed
    assert printed_value("N", printed) == pytest.approx(N, rel=0.02)
    assert printed_value("R₀", printed) == pytest.approx(R0, abs=0.03)
