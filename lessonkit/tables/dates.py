"""Full dates in their many spellings, and day numbers."""

import re
from contextlib import suppress
from datetime import date

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded
from lessonkit.tables.numerals import number

ORDERS = ("dmy", "mdy", "ymd")
MONTHS = (  # how they begin in English, German, French, Spanish, Italian, Portuguese and Dutch
    "j[aä]n|ene|gen",
    "f[eé][bv]",
    "m[aä]r|mrt|maa",
    "a[pvb]r",
    "ma[yig]|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|ago|ao[uû]",
    "se[pt]",
    "o[cktu]t",
    "nov",
    "d[eé][cz]|dic",
)
CLOCK = re.compile(r"(t|,? )\d\d?:\d\d[\d:.]*( ?[ap]m)?( ?(z|utc|gmt|[+-][\d:]+))*")
FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b")
EIGHT_DIGITS = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])")  # 20200325
THREE_NUMBERS = re.compile(r"\d{1,4}([-/.]) ?\d\d?\1 ?\d\d?(\d\d)?\.?")  # 25/03/2020
YEAR_FIRST = re.compile(r"\d{4}(\D\D?\d\d?){2}[.日일]?")  # 2020年3月25日
DAY_AND_MONTH = re.compile(r"\d\d?\.(0[1-9]|1[0-2])")  # 22.01


def month_number(word: str) -> int | None:
    """3 for 'march' or 'märz'."""
    for month, beginning in enumerate(MONTHS, start=1):
        if re.match(beginning, word):
            return month
    return None


def full_year(year: int) -> int:
    """Two digits mean 1969 to 2068."""
    if year >= 100:
        return year
    return 1900 + year if year >= 69 else 2000 + year


def date_parts(cell: object) -> list[str]:
    """The three numbers of a date, the year first if the spelling shows their order; else []."""
    text = CLOCK.sub("", folded(cell))
    text = FILLER.sub("", text).strip(" ,")
    if EIGHT_DIGITS.fullmatch(text):
        return [text[:4], text[4:6], text[6:]]
    numbers = re.findall(r"\d+", text)
    words = re.findall(r"[^\W\d]+", text)
    if len(numbers) == 2 and len(words) == 1 and re.fullmatch(r"[\w ,./-]+", text):
        year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        month = month_number(words[0])
        if month and len(year) in (2, 4):
            return [str(full_year(int(year))), str(month), day]
    return numbers if THREE_NUMBERS.fullmatch(text) or YEAR_FIRST.fullmatch(text) else []


def is_date(cell: object) -> bool:
    """Whether the cell is spelt like a date with its day, month and year."""
    return bool(date_parts(cell))


def day_number(cell: object) -> float | None:
    """3 for '3' or 'Day 3'. None for '22.01', which is a date that lacks its year."""
    text = folded(cell)
    if DAY_AND_MONTH.fullmatch(text):
        return None
    day = number(text.removeprefix("day").replace(",", "."), ".")
    return day if day is None or abs(day) < 80_000 else None


def read_dates(cells: pd.Series, order: str | None) -> pd.Series:
    """Each date as a count of days, as date.toordinal gives."""
    parts = {text: date_parts(text) for text in cells.unique()}
    ways = [order] if order in ORDERS else ORDERS
    by_way = {way: [_ordinal(parts[text], way) for text in parts] for way in ways}
    readings = pd.DataFrame(by_way, parts, dtype=float)  # a row for each text
    best = readings.count().idxmax()
    days = cells.map(readings[best])
    for row, text in cells[days.isna()].items():
        raise SirkitError(f"Row {row} has {text!r}, which is no date in the order {best!r}.")
    _refuse_other_readings(readings.dropna(axis=1), best)
    return days


def _ordinal(parts: list[str], order: str) -> int | None:
    """The day that these parts of a date mean in this order, if there is such a day."""
    with suppress(ValueError, OverflowError, IndexError):
        part = dict(zip("ymd" if len(parts[0]) == 4 else order, map(int, parts), strict=True))
        return date(full_year(part["y"]), part["m"], part["d"]).toordinal()
    return None


def _refuse_other_readings(readings: pd.DataFrame, best: str) -> None:
    """Raise if another order reads every date too, and reads one of them differently."""
    spans = readings.max() - readings.min()
    rivals = [way for way in readings if not readings[way].equals(readings[best])]
    # 13/03/20, 14/03/20 are two days running, and not 20 March of 2013 and of 2014.
    rivals = [way for way in rivals if way != "ymd" or spans[way] < spans[best]]
    if rivals:
        text = (readings[best] != readings[rivals[0]]).idxmax()
        choices = []
        for way in (best, *rivals):
            day = date.fromordinal(int(readings[way][text]))
            choices.append(f'order="{way}" for {day:%d %B %Y}')
        raise SirkitError(
            f"The date {text!r} can be read in more than one way. Add {' or '.join(choices)}."
        )
