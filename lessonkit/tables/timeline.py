"""The time of each row, from dates, weeks, months, years or plain numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np
import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables import lookalikes
from lessonkit.tables.cell_text import folded
from lessonkit.tables.dates import full_year, is_date, read_dates
from lessonkit.tables.headings import are_years, columns_of, mentioned_unit, time_unit, year_columns
from lessonkit.tables.periods import (
    WEEK,
    Period,
    day_of_decimal_year,
    month_starts,
    period,
    time_numbers,
    week_or_month,
    week_starts,
)

DAYS_IN = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}
EXCEL_ZERO = date(1899, 12, 30).toordinal()
LAST_DAYS = (28, 29, 30, 31, 365, 366)  # of a month or a year
SAY_UNIT = 'If not, add unit="weeks", "months", "years" or "days".'


@dataclass(frozen=True)
class Timeline:
    """A time for each row: a day of the calendar (as date.toordinal gives), or a number."""

    times: pd.Series
    calendar: bool = False
    unit: str = "day"  # what one row covers, and off the calendar what the numbers count

    def by_day(self, counts: pd.Series, name: str | None) -> pd.Series:
        """What `read_counts` returns, from `counts` that are indexed by these times."""
        first = counts.index.min()
        days = counts.index.to_numpy(float) - first
        first_date: date | float | str = float(first)
        if self.calendar:
            first_date = date.fromordinal(int(first))
        elif self.unit != "day":
            first_date = f"{self.unit} {first:g}"
            days *= DAYS_IN[self.unit]
            if len(set(days.round())) == len(days):  # whole days, if that keeps them apart
                days = days.round()
        if (days % 1 == 0).all():
            days = days.astype(int)
        result = pd.Series(counts.to_numpy(float), pd.Index(days, name="day"), name=name)
        result.attrs["first_date"] = first_date
        return result

    def every_step(self, first: int, last: int) -> Sequence[int]:
        """Each day, week, month or year from the first to the last."""
        steps = range(first, last + 1)
        if not self.calendar or self.unit == "day":
            return steps
        if self.unit == "week":
            return steps[::7]
        months = [day for day in steps if date.fromordinal(day).day == 1]
        return months if self.unit == "month" else months[::12]


def read_timeline(
    cells: pd.Series, beside: pd.DataFrame, order: str | None, named: bool, unit: str | None
) -> Timeline:
    """Read the column `cells`. `beside` has the chosen rows, whose years may be needed.

    `order` and `unit` are the user's. Plain numbers in a column that the user has `named` are not
    turned into days, unless a `unit` is given too.
    """
    heading = cells.name
    unit_named = unit or time_unit(heading) or mentioned_unit(heading)
    texts = cells.unique()
    if any(map(is_date, texts)):
        return Timeline(read_dates(cells, order), calendar=True)
    if all(map(period, texts)):
        periods = cells.map(cache(period))
        covers = week_or_month(periods, unit_named, order)
        if covers == "month" and order != "ym" and not unit:
            lookalikes.refuse_days_taken_for_months(cells, periods)
        if covers == "week" and order != "yw" and unit_named != "week":
            lookalikes.refuse_days_taken_for_weeks(cells)
        return _from_periods(periods, covers, f"{heading} {texts[0]}")

    if re.match(WEEK, folded(texts[0])):
        unit_named = "week"
    unit_named = mentioned_unit(texts[0]) or unit_named  # as in "Day 3"
    numbers = time_numbers(cells, unit_named)
    if numbers.hasnans:
        row = numbers.isna().idxmax()
        raise SirkitError(f"The times are not all of one kind: see row {row}. Write them alike.")
    if numbers.min() > 20_000:
        return Timeline(numbers // 1 + EXCEL_ZERO, calendar=True)
    if unit_named != "day" and _is_year_dot_number(numbers):
        periods = numbers.map(lambda x: Period(int(x), round(x % 1 * 100)))
        return _from_periods(periods, week_or_month(periods, unit_named, order), heading)

    if unit_named not in DAYS_IN:
        unit_named = _guess_unit(numbers.loc[beside.index], beside)
    if unit_named == "day":
        timeline = _from_day_numbers(numbers, beside, may_fall=named or bool(unit))
    else:
        timeline = _from_longer_units(numbers, unit_named, beside, keep_unit=named and not unit)
    in_file_order = timeline.times.loc[beside.index].drop_duplicates()
    if not timeline.calendar and not in_file_order.is_monotonic_increasing:
        print("The times do not rise from each row to the next, so I sorted the rows.")
    return timeline


def _is_year_dot_number(numbers: pd.Series) -> bool:
    """Whether these are like 2020.01, 2020.02, and so weeks or months, not decimal years."""
    hundredths = (np.unique(numbers) * 100).round(6)
    are_weeks = set(hundredths % 100) <= set(range(1, 54))
    some_are_consecutive = 1 in np.diff(hundredths)
    return are_years(numbers) and are_weeks and some_are_consecutive


def _guess_unit(numbers: pd.Series, beside: pd.DataFrame) -> str:
    """What plain numbers count, when their heading does not say. Says so, or asks."""
    heading = numbers.name
    if are_years(numbers):
        return "year"
    begins_again = _across_new_year(numbers, "month") is not None
    years = _years_for(heading, beside)
    if years is not None:
        if (years == numbers // 1).all():
            return "year"
        unit = unit_within_year(numbers, years)
        if unit:
            print(f"Took {heading!r} as {unit}s, since it begins again with the year. {SAY_UNIT}")
            return unit
        begins_again |= any(_steps_into_each_year(numbers, years) < 0)
    if begins_again:
        raise SirkitError(
            f"{heading!r} falls back, as the weeks of a year do. Say what it counts: add"
            ' unit="weeks", "months" or "days".'
        )
    print(f"Took the numbers of {heading or 'the headings'!r} as days. {SAY_UNIT}")
    return "day"


def unit_within_year(numbers: pd.Series, years: pd.Series) -> str | None:
    """The week if the numbers go from 52 or 53 to 1 at New Year, and the month if from 12."""
    fall = -min(_steps_into_each_year(numbers, years), default=0)
    if fall == 11 and numbers.max() == 12:
        return "month"
    if fall >= 51 and numbers.max() <= 53:
        return "week"
    return None


def _from_periods(periods: pd.Series, unit: str, clue: object) -> Timeline:
    """Weeks or months with their years. The `clue` may say how the weeks are numbered."""
    days = month_starts(periods) if unit == "month" else week_starts(periods, clue)
    return Timeline(days, calendar=True, unit=unit)


def _from_longer_units(
    numbers: pd.Series, unit: str, beside: pd.DataFrame, keep_unit: bool
) -> Timeline:
    """Plain numbers of weeks, months or years."""
    if unit != "year":
        lookalikes.refuse_short_years(numbers, unit)
        with_years = _from_weeks_of_years(numbers.loc[beside.index], unit, beside, keep_unit)
        if with_years:
            return with_years

    if keep_unit:
        print(
            f"The times are {unit}s, as in {numbers.name!r}, so a fit's rates will be per {unit}."
            f' For days, add unit="{unit}s".'
        )
        return Timeline(numbers)
    print(f"Read the times as {unit}s, and turned them into days.")
    if unit == "year" and are_years(numbers):
        covers = "year" if (numbers % 1 == 0).all() else "day"
        return Timeline(numbers.map(day_of_decimal_year), calendar=True, unit=covers)
    return Timeline(numbers, unit=unit)


def _from_weeks_of_years(
    numbers: pd.Series, unit: str, beside: pd.DataFrame, keep_unit: bool
) -> Timeline | None:
    """Weeks, or months, that begin again each year. None if they can be taken as they are."""
    heading = numbers.name
    years = _years_for(heading, beside)
    in_range = numbers.isin(range(54 if unit == "week" else 13))
    if not in_range.all():
        if years is not None and any(_steps_into_each_year(numbers, years) < 0):
            row = in_range.idxmin()
            raise SirkitError(f"Row {row} has {unit} {numbers[row]:g}, which no year has.")
        return None
    if years is None or years.nunique() == 1:
        running_on = _across_new_year(numbers, unit)
        if running_on is not None:
            print(f"Took {heading!r} to run on into a new year. The times are in days.")
            return Timeline(running_on, unit=unit)
        if years is None or keep_unit or numbers.min() == 0:
            return None
    elif _counts_straight_on(numbers, years):
        return None

    for year, of_that_year in numbers.groupby(years):
        if _across_new_year(of_that_year, unit) is not None:
            raise SirkitError(
                f"In the rows of {year:g}, {heading!r} runs on into a new year. Give each {unit}"
                " its own year, or pick one season with where=."
            )
    periods = map(Period, years.astype(int).map(full_year), numbers.astype(int))
    return _from_periods(pd.Series(periods, numbers.index), unit, heading)


def _from_day_numbers(numbers: pd.Series, beside: pd.DataFrame, may_fall: bool) -> Timeline:
    """Days since the start, unless the rows beside them have their month or year.

    Without those, days that go from 31 back to 1 are refused, unless the user says they `may_fall`.
    """
    days = numbers.loc[beside.index]
    if days.isin(range(1, 367)).all():
        dated = _days_of_months_or_years(days, beside)
        if dated is not None:
            return Timeline(dated, calendar=True)
    if not may_fall and days.max() in LAST_DAYS and _across_new_year(days, "month") is not None:
        raise SirkitError(
            f"{days.name!r} goes from {days.max():g} back to {days.min():g}, as a calendar does."
            ' Write full dates, like 2020-03-25. If they do count from one start, add unit="days".'
        )
    return Timeline(numbers)


def _days_of_months_or_years(days: pd.Series, beside: pd.DataFrame) -> pd.Series | None:
    """The dates, if the days begin again with each month or year."""
    years = _years_for(days.name, beside)
    months = None
    if days.max() <= 31:
        months = _numbers_in("month", beside[columns_of("month", beside)])
    if years is None:
        if months is not None and not _counts_straight_on(days, months) and months.nunique() > 1:
            raise SirkitError("The days and months have no year. Add a column headed Year.")
        return None
    years = years.astype(int).map(full_year)
    if months is not None and not _counts_straight_on(days, 12 * years + months):
        texts = map("{}-{:g}-{:g}".format, years, months, days)
        return read_dates(pd.Series(texts, days.index), "ymd")
    if any(_steps_into_each_year(days, years) < 0):
        print(f"Read {days.name!r} as the day of the year.")
        return days + years.map(lambda year: date(year, 1, 1).toordinal() - 1)
    return None


def _years_for(heading: object, beside: pd.DataFrame) -> pd.Series | None:
    """The years that go with a column: "MMWR year" for "MMWR week", rather than "ISO year"."""
    words = set(folded(heading).split())
    names = sorted(year_columns(beside), key=lambda name: -len(words & set(folded(name).split())))
    return _numbers_in("year", beside[names])


def _numbers_in(unit: str, table: pd.DataFrame) -> pd.Series | None:
    """The years or months in the first column of the table that has any."""
    for name in table:
        numbers = time_numbers(table[name], unit)
        numbers = numbers.where(numbers.between(0, 2100))
        if numbers.isna().all():
            continue
        if numbers.hasnans:
            row = numbers.isna().idxmax()
            raise SirkitError(f"Row {row} has no {unit} under {name!r}. Fill it in on every row.")
        return numbers
    return None


def _steps_into_each_year(numbers: pd.Series, years: pd.Series) -> np.ndarray:
    """Each year's first number less the last of the year before: −51 from week 52 to week 1."""
    by_year = numbers.groupby(years)
    return by_year.min().to_numpy()[1:] - by_year.max().to_numpy()[:-1]


def _counts_straight_on(numbers: pd.Series, years: pd.Series) -> bool:
    """Whether the numbers count straight on from one year (or month) into the next."""
    if numbers.nunique() < 3 or years.nunique() < 2:
        return False
    usual_step = np.median(np.diff(np.unique(numbers)))
    steps = _steps_into_each_year(numbers, years)
    return bool(steps.min() >= 0 and steps.max() <= usual_step)


def _across_new_year(numbers: pd.Series, unit: str) -> pd.Series | None:
    """51, 52, 53, 54 for weeks 51, 52, 1, 2. None if the numbers do not begin again."""
    in_a_year = 12 if unit == "month" else max(52, numbers.max())
    in_order = numbers.unique()
    # The newest may come first.
    for run in (in_order, in_order[::-1]) if len(in_order) > 2 else [in_order]:
        falls = [step for step in np.diff(run) if step < 0]
        if len(falls) == 1 and run[-1] < run[0] and falls[0] + in_a_year <= in_a_year / 4:
            return numbers.where(numbers >= run[0], numbers + in_a_year)
    return None
