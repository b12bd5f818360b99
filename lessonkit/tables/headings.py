"""What a column's heading says that it holds."""

import re

import numpy as np
import pandas as pd

from lessonkit.tables.cell_text import folded

BEFORE = (  # as in "MMWR week" and "Meldewoche"
    r"((iso|epi|mmwr|cdc|epidemiological|calendar|report|reporting|onset|year|yr|melde|kalender)"
    r"[-/. ]?)*"
)
AFTER = r"([-. ]?(no\.?|nr\.?|num|number|#|id|code|iso|year|epi\w*|(of|since) .*))?"
UNITS = {  # the headings that name each
    "day": r"(days?|tag|dag|jour|d[ií]a|giorno)( (n|rep|since|of).*)?",
    "date": r"(dat[eao]|datum|fecha)( (n|rep|since|of).*)?",
    "week": rf"{BEFORE}(weeks?|wk|ew|woche|kw|semaine|sem|semana|settimana){AFTER}",
    "month": rf"{BEFORE}(months?|monat|mois|m[eê]s|mese|maand){AFTER}",
    "year": rf"(decimal )?{BEFORE}(years?|yr|jahr|ann[ée]e|a[ñn]o|anno|jaar){AFTER}",
    "time": r"t|times?|period|zeit|temps",
}
ID = re.compile(r"(.* )?(id|code|zip|fips|index)|(case|patient|object|row|u|f)id|postcode")
ROW_NUMBER = re.compile(r"#\d*|(no|nr)\.?|(case|patient|row|serial)( (no|nr|number|#)\.?)?")
DESCRIPTION = re.compile(
    r"(patient )?age( ?\(?(in )?(years|yrs|group|class)\)?)?|alter|edad|sex|gender|quarter|season"
    r"|lat|latitude|lon|long|longitude|temperature|pop|.*(population|einwohner).*"
)
COUNT = re.compile(
    r"cases|casos|casi\b|\bcas\b|count(s|\b)|\bill\b|\bili|sick|infect|positiv|confirmed|death"
    r"|dead|admissions|fall|fälle|faelle|in bed"
)
AMOUNT = re.compile(r"n|num|number|(obs )?value|freq|frequency|anzahl|total|incidence")
NEW = re.compile(r"\bnew|nuov|nuev|nouv|\bneu|daily|weekly")
DERIVED = re.compile(r"%|rate|percent|per |inzidenz|cumul|sum\b|average")


def time_unit(heading: object) -> str | None:
    """One of "day", "date", "week", "month", "year" and "time", if the heading names it."""
    text = folded(heading)
    for unit, spelling in UNITS.items():
        if re.fullmatch(spelling, text):
            return unit
    return None


def mentioned_unit(heading: object) -> str | None:
    """The unit of time in a longer heading, such as "Surveillance week" or "Time (days)"."""
    text = folded(heading)
    if COUNT.search(text) or DERIVED.search(text) or DESCRIPTION.fullmatch(text):
        return None
    mentioned = set(map(time_unit, re.findall(r"\w+", text)))
    for unit in ("day", "week", "month", "year"):
        if unit in mentioned:
            return unit
    return None


def are_years(numbers: pd.Series) -> bool:
    """Whether every number could be a year, written in full."""
    return numbers.between(1500, 2100).all()


def year_columns(table: pd.DataFrame) -> list[str]:
    """The headings of the columns that hold years."""
    return [name for name in table if _holds_years(table[name])]


def _holds_years(column: pd.Series) -> bool:
    if time_unit(column.name) == "year":
        return True
    numbers = pd.to_numeric(column.head(100), errors="coerce").dropna()
    # Under a heading in any language, years show themselves by repeating and going up by one.
    looks_like_years = set(np.diff(np.unique(numbers))) == {1} and not numbers.is_unique
    is_likely = looks_like_years or mentioned_unit(column.name) == "year"
    return is_likely and numbers.any() and are_years(numbers)


def columns_of(unit: str, table: pd.DataFrame) -> list[str]:
    """The headings that name this unit of time."""
    return [name for name in table if time_unit(name) == unit]


def is_id(column: pd.Series) -> bool:
    """Whether the column names or numbers things, as "Region_Id" or "Case no." does."""
    heading = str(column.name)
    if ID.fullmatch(folded(heading)) or re.search(r"[a-z]I[Dd]$", heading):
        return True
    if not ROW_NUMBER.fullmatch(folded(heading)):
        return False
    steps = pd.to_numeric(column.head(100), errors="coerce").diff().iloc[1:]
    return len(steps) > 1 and bool((steps == 1).all())


def is_plainly_no_count(column: pd.Series) -> bool:
    """Whether the column is a time, an id, or something like an age or a latitude."""
    if time_unit(column.name) or DESCRIPTION.fullmatch(folded(column.name)):
        return True
    return is_id(column) or _holds_years(column)


def sounds_like_count(heading: object) -> bool:
    """Whether the heading has a word such as "cases" or "deaths"."""
    return bool(COUNT.search(folded(heading)))


def could_be_count(heading: str) -> bool:
    """Whether it sounds like a count, or is a word such as "n" that may head any number."""
    return sounds_like_count(heading) or bool(AMOUNT.fullmatch(folded(heading)))


def likeliest_count(table: pd.DataFrame) -> str:
    """The column to give as an example: one that varies, is no rate, and has new cases."""

    def merit(name: str) -> tuple[bool, ...]:
        text = folded(name)
        varies = table[name].nunique() > 1
        return varies, not DERIVED.search(text), sounds_like_count(text), bool(NEW.search(text))

    return max(table, key=merit)
