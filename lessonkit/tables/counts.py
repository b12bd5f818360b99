"""One count for each day, from a user's own file."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import pick
from lessonkit.tables.cells import read_grid
from lessonkit.tables.choosing import (
    count_column,
    same_date_advice,
    say_what_was_added,
    select,
    without_totals,
)
from lessonkit.tables.dates import ORDERS
from lessonkit.tables.headings import could_be_count, time_unit
from lessonkit.tables.layout import Table, find_table
from lessonkit.tables.numerals import has_number, read_numbers
from lessonkit.tables.periods import PERIOD_ORDERS
from lessonkit.tables.timeline import DAYS_IN, Timeline, read_timeline


def read_counts(
    path: str | PathLike[str],
    column: str | None = None,
    where: Mapping[str, object] | None = None,
    *,
    dates: str | None = None,
    unit: str | None = None,
    order: str | None = None,
    add: bool = False,
    count_rows: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.Series:
    """Counts from a text or xlsx file, indexed by days since `.attrs["first_date"]`.

    Start with the `path` alone. If more is needed, the error says which of these to give:

    - `column`: the heading of the counts.
    - `where`: the rows to keep, as in where={"Country": "Italy"}.
    - `dates`: the heading of the dates.
    - `unit`: what plain numbers there count: "days", "weeks", "months" or "years".
    - `order`: "dmy", "mdy" or "ymd" for 01/02/20; "yw" or "ym" for 2020-11.
    - `add`: whether to add up the rows that share a date.
    - `count_rows`: whether each row is one case.
    - `decimal`: the decimal mark, "." or ",".
    - `encoding`: that of a text file, such as "gbk".
    - `sheet`: the name of a sheet in an xlsx file.

    An empty cell is NaN.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "flu.csv")
    ...     _ = file.write_text("Date;Ill\\n22.1.1978;3\\n23.1.1978;\\n25.1.1978;76", "utf-8")
    ...     read_counts(file, "ill").to_dict()
    {0: 3.0, 1: nan, 3: 76.0}
    """
    if not isinstance(path, str | PathLike) or not isinstance(where, Mapping | None):
        raise SirkitError(
            'Write it like read_counts("cases.csv", "Cases", where={"Town": "Eyam"}).'
        )
    unit = unit and pick(unit, [f"{name}s" for name in DAYS_IN], "`unit`").removesuffix("s")
    order = order and pick(order, [*ORDERS, *PERIOD_ORDERS], "known `order`")
    decimal = decimal and pick(decimal, [".", ","], "`decimal` mark")
    if add not in (True, False) or count_rows not in (True, False):
        raise SirkitError("`add` and `count_rows` must be True or False, without quotes.")
    if count_rows and (column is not None or add):
        raise SirkitError("count_rows=True counts each row as one case. Leave out column and add.")
    where = where or {}

    grid, separator = read_grid(Path(path).expanduser(), encoding, sheet)
    table = find_table(grid, separator, column, dates, unit, count_rows)
    if table.wide and (column is not None or dates is not None or count_rows):
        raise SirkitError("Each day has its own column here, so name none. Pick a row with where=.")
    labels = table.rows.drop(columns=table.time_columns)
    chosen = select(labels, where, table.wide)
    if add or table.wide:
        chosen = without_totals(chosen, table.rows, exactly=not add)

    name = None
    if table.wide:
        timeline = _times_in_headings(table, order, unit)
        cells, times = _in_one_column(table, chosen.index, timeline)
    else:
        when = table.rows[table.time_columns[0]]
        timeline = read_timeline(when, chosen, order, named=dates is not None, unit=unit)
        times = timeline.times.loc[chosen.index]
        if count_rows:
            return timeline.by_day(_rows_at_each_time(times, timeline, chosen), "cases")
        name = count_column(labels, column, dates_repeat=not times.is_unique)
        cells = chosen[name]
        chosen = chosen.drop(columns=name)
        lacking = ~timeline.times.isin(times)
        if lacking.any():  # perhaps a label is misspelt
            print(f"where= matches no row on some dates, such as that of row {lacking.idxmax()}.")

    if not times.is_unique:
        if not add:
            raise SirkitError(same_date_advice(chosen, times, where, name))
        say_what_was_added(chosen, times)
    nearby = table.rows.head(100).to_numpy().flat
    values = read_numbers(cells, decimal, nearby, separator)
    return timeline.by_day(_sums(values, times), name)


def _times_in_headings(table: Table, order: str | None, unit: str | None) -> Timeline:
    """The times of a wide table."""
    first, second, *_ = table.rows
    # As in Week, 1, 2, 3.
    names_the_rest = time_unit(first) in ("day", "week") and second in table.time_columns
    heading = first if names_the_rest else ""
    row_numbers = [table.heading_row] * len(table.time_columns)
    cells = pd.Series(table.time_columns, row_numbers, name=heading)
    return read_timeline(cells, pd.DataFrame(index=[table.heading_row]), order, False, unit)


def _in_one_column(table: Table, rows: pd.Index, timeline: Timeline) -> tuple[pd.Series, pd.Series]:
    """The counts of a wide table in one long column, and the time of each."""
    block = table.rows.loc[rows, table.rows.columns.isin(table.time_columns)]
    row_numbers = rows.repeat(block.shape[1])
    cells = pd.Series(block.to_numpy().ravel(), row_numbers)
    times = pd.Series(np.tile(timeline.times, len(rows)), row_numbers)
    return cells, times


def _rows_at_each_time(times: pd.Series, timeline: Timeline, labels: pd.DataFrame) -> pd.Series:
    """How many rows each day has. A day with none is a zero."""
    for name in labels:
        if could_be_count(name) and has_number(labels[name].head(100)):
            print(f"Counted each row as one case. If {name!r} has counts, use column= instead.")
            break
    whole = (times // 1).astype(int)
    every_step = timeline.every_step(whole.min(), whole.max())
    return whole.value_counts().reindex(every_step, fill_value=0)


def _sums(values: pd.Series, times: pd.Series) -> pd.Series:
    """The total at each time. A gap in any row makes the total a gap."""
    by_time = values.groupby(times.to_numpy())
    sums, rows = by_time.sum(), by_time.size()
    one_row_is_half = np.isclose(by_time.max(), sums / 2)
    if rows.nunique() > 1:
        print(
            "Some dates have fewer rows to add up than others. Either their sums are too low, or"
            " on the other dates the same cases are counted twice. where= can pick one source."
        )
    elif rows.max() > 1 and sums.any() and one_row_is_half.all():
        print(
            "On every date one row equals all the others together, so each case may be counted"
            " twice. where= can pick that row."
        )
    return sums.where(by_time.count() == rows)
