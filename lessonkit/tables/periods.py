"""Weeks, months and years, and the days on which they begin."""

import re
from calendar import isleap
from datetime import date
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded
from lessonkit.tables.dates import day_number, full_year, month_number

PERIOD_ORDERS = {"yw": "week", "ym": "month"}
WEEKDAY = {"ISO": "Monday", "US": "Sunday"}  # on which a week begins, in each numbering
CLUES = {"US": "mmwr|cdc", "ISO": r"iso|\d-w\d"}  # to the numbering, in a heading or a cell
YEAR = r"(?P<year>1[5-9]\d\d|20\d\d)"
NUMBER = r"(?P<number>\d\d?)"
WEEK = r"(?:week|wk|kw|ew|w)[-. ]?"
SHORT_MONTH = r"(?P<name>[^\W\d]{3})-(?P<year>\d\d)"  # Nov-19, as Excel writes it
SPELLINGS = {  # by the unit that they show
    "week": [
        rf"{YEAR}[-/, ]*{WEEK}{NUMBER}",  # 2020-W11
        rf"{WEEK}{NUMBER}[-/, ]+{YEAR}",  # week 11, 2020
        rf"{YEAR}[- ]?se?(?P<number>\d\d)",  # 2020-S11, for semaine or semana
    ],
    "month": [
        SHORT_MONTH,
        rf"{YEAR}[- ]?[m年]{NUMBER}月?",  # 2020M11
        rf"(?P<name>[^\W\d]{{3,10}})[-/., ]*{YEAR}",  # Nov 2020
        rf"{YEAR}[-/ ](?P<name>[^\W\d]{{3,10}})",  # 2020 Nov
    ],
    None: [
        rf"{YEAR}[-/]{NUMBER}",  # 2020-11
        rf"{NUMBER}[-/]{YEAR}",  # 11/2020
        rf"{YEAR}(?P<number>[0-5]\d)(?:\.0)?",  # 202011
        rf"(?P<number>[0-5]\d)\.{YEAR}",  # 11.2020
    ],
}


class Period(NamedTuple):
    """A week or a month of one year."""

    year: int
    number: int  # of the week or the month
    unit: str | None = None  # "week" or "month", if the spelling shows which


def period(cell: object) -> Period | None:
    """The year and the week or month, from a cell that holds both."""
    text = folded(cell).replace("–", "-")
    for unit, spellings in SPELLINGS.items():
        for found in filter(None, (re.fullmatch(spelling, text) for spelling in spellings)):
            parts = found.groupdict()
            number = month_number(parts["name"]) if "name" in parts else int(parts["number"])
            if number is not None:
                return Period(full_year(int(parts["year"])), number, unit)
    return None


def is_season(cell: object) -> bool:
    """Whether the cell could be a winter, as 2019-20 is."""
    found = period(cell)
    return found is not None and not found.unit and found.number == (found.year + 1) % 100


def time_numbers(cells: pd.Series, unit: str | None = None) -> pd.Series:
    """3 for '3', 'Day 3' or 'Week 3', and for 'March' if the unit is the month. Otherwise NaN."""

    @cache
    def time_number(cell: object) -> float | None:
        text = folded(cell)
        if unit == "month" and text.rstrip(".").isalpha():
            return month_number(text)
        return day_number(re.sub(rf"^({WEEK}|month ?)", "", text))

    return cells.map(time_number).astype(float)


def week_or_month(periods: pd.Series, heading_unit: str | None, order: str | None) -> str:
    """Whether 2020-11 is a week or a month. Raises if nothing settles it."""
    distinct = set(periods)
    shown = {found.unit for found in distinct if found.unit}
    if len(shown) > 1:
        raise SirkitError("The dates mix weeks and months. Keep the rows of one kind.")
    for unit in (*shown, PERIOD_ORDERS.get(order or ""), heading_unit):
        if unit in ("week", "month"):
            return unit
    if any(found.number > 12 for found in distinct):
        return "week"
    if any(found.number == 12 and Period(found.year + 1, 1) in distinct for found in distinct):
        return "month"
    year, number, _ = periods.iloc[0]
    raise SirkitError(
        f"{year}-{number:02} could be a week or a month."
        ' Add order="yw" for year and week, or order="ym" for year and month.'
    )


def month_starts(periods: pd.Series) -> pd.Series:
    """The first day of each month, as a count of days."""
    print("Each month is dated by its first day. The times are in days.")
    for row, found in periods.drop_duplicates().items():
        if not 1 <= found.number <= 12:
            raise SirkitError(f"Row {row} has month {found.number}. Months go from 1 to 12.")
    return periods.map(lambda found: date(found.year, found.number, 1).toordinal())


def week_starts(periods: pd.Series, clue: object) -> pd.Series:
    """The first day of each week, as a count of days.

    ISO and US weeks differ in which years have 53. Unless the `clue` from the file names one, take
    the numbering in which every week exists and the fewest are missing.
    """
    readings = pd.DataFrame({way: periods.map(cache(partial(_week_start, way))) for way in WEEKDAY})
    for row, found in periods[readings.isna().all(axis=1)].items():
        raise SirkitError(f"Row {row} has week {found.number} of {found.year}: there is none.")
    possible = readings.dropna(axis=1)
    if possible.empty:
        raise SirkitError("The years with a week 53 fit neither ISO nor US numbering. Check them.")
    stated = [way for way in CLUES if re.search(CLUES[way], folded(clue))]
    best = stated[0] if stated and stated[0] in possible else possible.apply(np.ptp).idxmin()
    print(f"Each week is dated by its {WEEKDAY[best]}, as in {best} weeks. The times are in days.")
    return possible[best]


def _week_start(numbering: str, week: Period) -> int | None:
    """None if that year has no such week."""
    day = _first_week(week.year, numbering) + 7 * (week.number - 1)
    return day if week.number > 0 and day < _first_week(week.year + 1, numbering) else None


def _first_week(year: int, numbering: str) -> int:
    """Week 1 holds 4 January. In a count of days, the multiples of 7 are Sundays."""
    fourth = date(year, 1, 4).toordinal()
    return fourth - (fourth - (numbering == "ISO")) % 7


def day_of_decimal_year(time: float) -> int:
    """2 July 1950 for 1950.5, as a count of days."""
    year = int(time)
    return date(year, 1, 1).toordinal() + round(time % 1 * (365 + isleap(year)))
