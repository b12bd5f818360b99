"""Which column says when, and which rows have a time in it."""

import re
from collections.abc import Callable

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded, is_total, quoted, squeezed
from lessonkit.tables.dates import is_date, month_number
from lessonkit.tables.headings import (
    are_years,
    columns_of,
    is_plainly_no_count,
    mentioned_unit,
    sounds_like_count,
    time_unit,
    year_columns,
)
from lessonkit.tables.numerals import has_number, is_gap, is_number
from lessonkit.tables.periods import is_season, period, time_numbers
from lessonkit.tables.timeline import unit_within_year


def time_column(rows: pd.DataFrame, count_column: str | None) -> str:
    """The column that tells the time most exactly. Raises if that is unclear."""
    others = [name for name in rows if folded(name) != folded(count_column)]
    top = rows[others].head(100)
    if top.empty:
        raise SirkitError("The table needs a column of dates, one of counts, and at least one row.")
    found = (
        [name for name in top if sum(map(is_date, top[name])) >= min(2, len(top))]
        or columns_of("day", top) + columns_of("date", top)
        or [name for name in top if _holds_decimal_years(top, name)]
        or columns_of("week", top)
        or columns_of("month", top)
        or [name for name in top if _holds_periods(top[name])]
        or [name for name in top if _mentions_its_unit(top[name])]
        or [name for name in top if _begins_again_each_year(top, name)]
        or _years_alone(top)
    )
    if len(found) == 1:
        return found[0]
    if found:
        example = max(found, key=_merit_as_example)
        raise SirkitError(f"Which of {quoted(found)} has the dates? Add, say, dates={example!r}.")
    problem = f"None of {quoted(top.columns)} has dates that I can read, such as 2020-03-25."
    for name in _could_be_days(top):
        raise SirkitError(
            f"{problem} If {name!r} has the times, add dates={name!r}."
            ' Unless they are days, also add unit="weeks", "months" or "years".'
        )
    raise SirkitError(f"{problem} Add a column of dates, or head the right one Day, Week or Month.")


def _merit_as_example(heading: str) -> tuple[bool, bool]:
    """A date of onset is the best example to give, and a birthday the worst."""
    return "onset" in folded(heading), not re.search("birth|^dob$", folded(heading))


def _mostly(test: Callable[[object], object], cells: pd.Series) -> bool:
    """Whether more than half of the cells that are not gaps pass the test."""
    passes = [bool(test(cell)) for cell in cells if not is_gap(cell)]
    return sum(passes) > len(passes) / 2


def _holds_periods(cells: pd.Series) -> bool:
    if _mostly(is_number, cells) and not time_unit(cells.name):  # 202011 may be a count
        return False
    return _mostly(period, cells) and not _mostly(is_season, cells)


def _holds_decimal_years(top: pd.DataFrame, name: str) -> bool:
    """1950.25 is a year. So is 50.25, if a column of years beside it says 50."""
    if time_unit(name) not in ("time", "year"):
        return False
    times = time_numbers(top[name]).dropna()
    if (times % 1 == 0).all():
        return False
    if are_years(times) or time_unit(name) == "year":
        return True
    years = top.loc[times.index, year_columns(top)]
    return any((time_numbers(years[year]) == times // 1).all() for year in years)


def _mentions_its_unit(cells: pd.Series) -> bool:
    """Whether these are times under a heading such as "Time (days)", and not "Days ill"."""
    return mentioned_unit(cells.name) in ("day", "week", "month") and _seldom_falls(cells)


def _seldom_falls(cells: pd.Series) -> bool:
    """Whether the numbers drop no more often than weeks or months do, at New Year."""
    times = time_numbers(cells).dropna()
    return times.nunique() > 1 and (times.diff() < 0).sum() <= 1 + len(times) // 12


def _begins_again_each_year(top: pd.DataFrame, name: str) -> bool:
    """Whether these are weeks or months beside their years, whatever the heading's language."""
    cells = top[name]
    for year in year_columns(top):
        unit = unit_within_year(time_numbers(cells), time_numbers(top[year]))
        if unit and not top[year].is_unique and not sounds_like_count(name):
            return _seldom_falls(cells) or _seldom_falls(cells[::-1])
    return False


def _years_alone(top: pd.DataFrame) -> list[str]:
    """A column of years is the time only if each year is there once, or nothing else could be."""
    if any(folded(name) == "quarter" for name in top):
        return []
    varying = [name for name in columns_of("year", top) if top[name].nunique() > 1]
    return [name for name in varying if top[name].is_unique or not _could_be_days(top)]


def _could_be_days(top: pd.DataFrame) -> list[str]:
    """The columns of numbers that might be times, to suggest for dates=; the likeliest first."""
    found = []
    for name in top:
        is_something_else = is_plainly_no_count(top[name]) or sounds_like_count(name)
        if is_something_else and time_unit(name) != "time":
            continue
        days = time_numbers(top[name]).dropna()
        in_order = days.is_monotonic_increasing or days.is_monotonic_decreasing
        from_excel = (days > 20_000).all()  # its dates are day numbers, such as 43915
        if days.nunique() > 1 and (in_order or from_excel or time_unit(name)):
            found.append(name)
    return sorted(found, key=lambda name: time_unit(name) != "time")


def timed_rows(rows: pd.DataFrame, when: str, unit: str | None, count_rows: bool) -> pd.Series:
    """Which rows have a time under the heading `when`. Raises if a row of data has lost its own."""
    times = rows[when]
    texts = times.unique()
    good = list(filter(is_date, texts))
    if not good and _mostly(period, times.head(100)):
        good = list(filter(period, texts))
    keep = times.isin(good) if good else time_numbers(times, unit or time_unit(when)).notna()
    if _ends_in_a_total(rows[keep], when):
        keep[rows.index[keep][-1]] = False

    last = max(rows.index[keep], default=0)
    for row, cells in rows[~keep].iterrows():
        text = squeezed(cells[when])
        is_part_of_a_date = re.search(r"\d", text) or month_number(folded(text))
        if is_total(cells) or (count_rows and not is_part_of_a_date):
            continue
        meant_as_data = row < last or text[:1].isdigit()
        if meant_as_data and (count_rows or has_number(cells)):
            problem = f"Row {row} has {text!r:.40} under {when!r}, which is not a full date."
            advice = "Write it like 2020-03-25."
            if not is_part_of_a_date:
                advice += " If each row is one case, count_rows=True leaves such rows out."
            raise SirkitError(f"{problem} {advice}")
    return keep


def _ends_in_a_total(rows: pd.DataFrame, when: str) -> bool:
    """Whether the last row is a total in which the day or week numbers were added up too."""
    if len(rows) < 3 or not is_total(rows.iloc[-1], exactly=True):
        return False
    *earlier, last = rows[when]
    return is_number(last) and last not in earlier and not is_total(rows.iloc[-2])
