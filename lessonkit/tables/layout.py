"""Finding the table in a grid: its headings, and the lines that are not part of it."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded, is_total, pick, quoted, say_skipped, squeezed
from lessonkit.tables.dates import day_number, is_date
from lessonkit.tables.headings import time_unit
from lessonkit.tables.numerals import has_number, is_number
from lessonkit.tables.periods import is_season, period
from lessonkit.tables.time_columns import time_column, timed_rows

NO_TABLE = "I found no table: a line such as Date,Cases with rows of data below."
YEARS = r"(19|20)\d\d( (19|20)\d\d)+"  # two or more


@dataclass(frozen=True)
class Table:
    """The rows of data. The times are either in one column or in the headings of many."""

    rows: pd.DataFrame
    heading_row: int
    time_columns: list[str]
    wide: bool  # whether each time has its own column


class _Line:
    """What one of the first lines of the file holds. The user has named the headings `asked`."""

    def __init__(self, row: np.ndarray, asked: list[str]) -> None:
        cells = list(filter(None, map(folded, row)))
        unit_of = {cell: time_unit(cell) for cell in cells if not is_number(cell)}
        periods = list(filter(period, unit_of))
        if all(map(is_season, periods)):
            periods = []
        self.dates = [cell for cell in cells if cell in periods or _is_day(cell)]
        self.numbers = [cell for cell in cells if cell not in unit_of and cell not in self.dates]
        only_years = re.fullmatch(YEARS, " ".join(self.numbers))
        if only_years and unit_of.get(cells[0]) in ("week", "month"):
            self.numbers = []  # in Week, 2019, 2020 the years are headings, each of one outbreak
        self.width = len(cells)
        self.words = len(cells) - len(self.dates + self.numbers)
        # How many cells are surely headings: "Date", "Day" and those that were asked for.
        self.names = sum(cell in asked or unit_of.get(cell) in ("day", "date") for cell in cells)
        self.has_time_word = not {"week", "month", "year"}.isdisjoint(unit_of.values())
        self.is_data = self.numbers and len(self.numbers + self.dates) > 1 and not self.names


def find_table(
    grid: pd.DataFrame,
    separator: str,
    column: str | None,
    dates: str | None,
    unit: str | None,
    count_rows: bool,
) -> Table:
    """The data in a file's cells. The last four arguments are those of `read_counts`."""
    if grid.empty:
        raise SirkitError("The file is empty. Save or download it again.")
    asked = [folded(name) for name in (column, dates) if name is not None]
    lines = [_Line(cells, asked) for cells in grid.head(100).to_numpy()]
    at, times = _wide_heading(lines) or (_heading(lines, separator), [])

    names = _column_names(grid.iloc[at], times)
    below = grid.iloc[at + 1 :]
    if below.empty:
        raise SirkitError(NO_TABLE)
    rows = below.iloc[:, : len(names)].set_axis(names, axis=1)
    if times:
        when = [name for name in names if folded(name) in times]
        keep = rows[when].apply(has_number, axis=1)
        others = [name for name in names[names.index(when[0]) :] if name not in when]
        if others:
            print(f"Skipped columns that are not dates: {quoted(others, 4)}.")
    else:
        when = [time_column(rows, column) if dates is None else pick(dates, names, "column")]
        keep = timed_rows(rows, when[0], unit, count_rows)
    if not keep.any():
        raise SirkitError(
            "No row has both a date, such as 2020-03-25 or a day number, and counts."
            " A date needs its year."
        )

    rows = rows[keep]
    _refuse_long_rows(below.iloc[:, len(names) :][keep])
    if separator == " ":
        _refuse_short_rows(rows)
    undated = [
        row
        for row, cells in below[~keep].iterrows()
        if not is_total(cells) and not times and (count_rows or has_number(cells))
    ]
    say_skipped([*grid.iloc[:at].to_numpy(), *below[~keep].drop(undated).to_numpy()])
    if undated:
        what = "Cases" if count_rows else "Counts"
        print(f"{what} left out for having no date: {len(undated)}, the first in row {undated[0]}.")
    return Table(rows, grid.index[at], when, wide=bool(times))


def _is_day(text: str) -> bool:
    """Whether this is a date, or like "day 3" or "week 3"."""
    return is_date(text) or bool(re.fullmatch(r"(day|week) ?\d+", text))


def _wide_heading(lines: list[_Line]) -> tuple[int, list[str]] | None:
    """The position of the line whose cells are times, one for each column, and those times."""
    dates_in = [len(line.dates) for line in lines]
    at = int(np.argmax(dates_in))
    runner_up = sorted([0, *dates_in])[-2]
    counts_below = any(line.numbers for line in lines[at + 1 :])
    if dates_in[at] >= runner_up + 2 and not lines[at].numbers and counts_below:
        return at, lines[at].dates

    for at, line in enumerate(lines):  # perhaps headings such as Town, 1, 2, 3
        if len(line.numbers) < 3:
            continue
        heading_above = any(
            above.names or (above.has_time_word and above.words >= len(line.numbers))
            for above in lines[:at]
        )
        days = [day_number(cell) or 0 for cell in line.numbers]
        if line.words and not heading_above and not any(dates_in[at:]) and _evenly_spaced(days):
            return at, line.numbers
        break
    return None


def _evenly_spaced(days: list[float]) -> bool:
    steps = set(np.diff(days))
    if min(days) > 20_000:  # Excel's day numbers
        return steps <= set(range(1, 32)) or steps == {-1}
    return steps in ({1}, {-1}, {7})


def _heading(lines: list[_Line], separator: str) -> int:
    """The position of the line above the data that looks most like headings."""
    data = [i for i, line in enumerate(lines) if line.is_data and not _is_title(lines, i)]
    dated = [i for i, line in enumerate(lines) if line.dates and not line.names]
    end = data[0] if data else len(lines)
    fewest_words = 2
    if not data and dated and dated[0] > 0:  # a list of cases may hold no numbers at all
        end, fewest_words = dated[0], 1
    candidates = [i for i in range(end) if lines[i].words >= fewest_words or lines[i].names]
    if not candidates:
        raise SirkitError(NO_TABLE)

    if separator == " " and data:  # the words of a title look like headings too
        candidates = [i for i in candidates if lines[i].width == lines[end].width] or candidates

    def merit(i: int) -> tuple[int, bool, int, int]:
        return lines[i].names, lines[i].has_time_word, lines[i].words, i

    return max(candidates, key=merit)


def _is_title(lines: list[_Line], i: int) -> bool:
    """Whether a line like "Updated, March 2020, 12" has a month, but no data follow it."""
    has_month = any(map(period, lines[i].dates))
    return has_month and i + 1 < len(lines) and not (lines[i + 1].dates or lines[i + 1].numbers)


def _column_names(cells: pd.Series, times: list[str]) -> list[str]:
    """The headings, up to the last. One that is empty or repeated gets its column's number."""
    headings = [squeezed(cell) for cell in cells]
    while not headings[-1]:
        headings.pop()
    uses = Counter(map(folded, headings))
    names = []
    for i, heading in enumerate(headings):
        if heading and (uses[folded(heading)] == 1 or folded(heading) in times):
            names.append(heading)
        else:
            names.append(f"{heading} #{i + 1}".strip())
    return names


def _refuse_long_rows(beyond_the_headings: pd.DataFrame) -> None:
    has_text = beyond_the_headings.ne("").any(axis=1)
    for row, cells in beyond_the_headings[has_text].iterrows():
        if has_number(cells):  # as when 1,200 has split in two
            raise SirkitError(f"Row {row} has more cells than headings. Add a heading, or mend it.")


def _refuse_short_rows(rows: pd.DataFrame) -> None:
    """With spaces between cells, an empty one lets the rest slide under the wrong headings."""
    short = rows.index[rows.iloc[:, -1] == ""]
    if len(short) and rows.shape[1] > 2:
        raise SirkitError(
            f"Row {short[0]} has fewer cells than headings. Where spaces separate the cells, write"
            ' NA for a gap, and put quotes round a heading of two words, as in "New cases".'
        )
