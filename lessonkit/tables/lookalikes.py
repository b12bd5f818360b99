"""Times that look like one kind and may be another. Each is refused, and never guessed at."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded
from lessonkit.tables.periods import SHORT_MONTH

SHORT_DATE = re.compile(r"\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")  # 200330


def refuse_days_taken_for_months(cells: pd.Series, periods: pd.Series) -> None:
    """Mar-10 is March 2010 only if the rows go on month by month, and not to Mar-11."""
    first = cells.iloc[0]
    if not re.fullmatch(SHORT_MONTH, folded(first)):
        return
    months = [12 * found.year + found.number for found in periods.drop_duplicates()]
    steps = np.abs(np.diff(months))
    if not steps.size or np.mean(steps == 1) < 0.75:
        raise SirkitError(
            f"{first!r} could be a day with no year, or a month. If it is a day, write it like"
            ' 2020-03-25. If it is a month and its year, add order="ym".'
        )


def refuse_days_taken_for_weeks(cells: pd.Series) -> None:
    """200330 may be 30 March 2020, as well as week 30 of 2003."""
    if all(SHORT_DATE.fullmatch(folded(text)) for text in cells.unique()):
        raise SirkitError(
            f"{cells.iloc[0]!r} could be a day or a week. If it is a day, write it like"
            ' 2020-03-25. If it is a year and a week, add order="yw".'
        )


def refuse_short_years(numbers: pd.Series, unit: str) -> None:
    """From week 2053 to week 2101 is one week, not 48: the first two digits are a year."""
    last_of_year = (52, 53) if unit == "week" else (12,)
    for before, after in pairwise(np.unique(numbers)):
        year, number = divmod(before, 100)
        if year and number in last_of_year and after == 100 * (year + 1) + 1:
            raise SirkitError(
                f"The {unit}s jump from {before:g} to {after:g}. If these begin with a year, write"
                " it in full, as in 202101."
            )
