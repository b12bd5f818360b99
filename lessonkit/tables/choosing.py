"""Which column and which rows hold the counts, and what to advise when that is unclear."""

from collections.abc import Mapping

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import folded, is_total, pick, quoted, say_skipped, squeezed
from lessonkit.tables.dates import month_number
from lessonkit.tables.headings import (
    could_be_count,
    is_id,
    is_plainly_no_count,
    likeliest_count,
    sounds_like_count,
    time_unit,
)
from lessonkit.tables.numerals import has_number

COUNT_ROWS = "If each row is one case, use count_rows=True, with no column."
MONTHS_ACROSS = (
    "Each month has its own column here, which I cannot read as one series. Give each month a row"
    " instead, under the headings Year, Month and Cases."
)


def count_column(table: pd.DataFrame, column: str | None, dates_repeat: bool) -> str:
    """The `column` that was named, or else the only one that could be counts.

    If the `dates_repeat`, the file may list cases one by one, and the error says how to count them.
    """
    if column is not None:
        name = pick(column, list(table), "column of counts")
        if is_plainly_no_count(table[name]):
            print(f"{name!r} does not look like a column of counts. {COUNT_ROWS}")
        return name

    numeric = [name for name in table if has_number(table[name].unique()[:100])]
    possible = [name for name in numeric if not is_plainly_no_count(table[name])]
    if not possible:
        raise SirkitError(f"No column has numbers that look like counts. {COUNT_ROWS}")
    if {month_number(folded(name)) for name in possible} >= set(range(1, 13)):
        raise SirkitError(MONTHS_ACROSS)  # one column would give only the Januaries
    example = likeliest_count(table[possible])
    if len(possible) == 1 and (len(numeric) == 1 or sounds_like_count(example)):
        return example
    if len(possible) == 1 and not dates_repeat:
        raise SirkitError(f"If {example!r} has the counts, add column={example!r}. {COUNT_ROWS}")
    question = f"Which of {quoted(possible)} do you want? Add, say, column={example!r}."
    if any(map(sounds_like_count, possible)) or not dates_repeat:
        raise SirkitError(question)
    if any(is_id(table[name]) and table[name].is_unique for name in table):
        raise SirkitError(f"{COUNT_ROWS} If not, name the counts with column=: {quoted(possible)}.")
    raise SirkitError(f"{question} {COUNT_ROWS}")


def select(table: pd.DataFrame, where: Mapping[str, object], wide: bool) -> pd.DataFrame:
    """The rows that have every value in `where`. A `wide` table has a column for each day."""
    for key, wanted in where.items():
        name = pick(key, list(table), "column for where=")
        texts = table[name].unique()
        value = pick(wanted, sorted(set(map(squeezed, texts))), f"value of {name!r}")
        if value and "" in texts and not wide:  # merged cells look like this
            print(f"Left out the rows in which {name!r} is empty.")
        spellings = [text for text in texts if folded(text) == folded(value)]
        table = table[table[name].isin(spellings)]
    return table


def without_totals(labels: pd.DataFrame, table: pd.DataFrame, exactly: bool) -> pd.DataFrame:
    """Leave out the rows labelled as totals, which must not be added to their parts."""
    totals = labels.index[[is_total(row, exactly) for row in labels.to_numpy()]]
    if len(totals) == len(labels):
        return labels
    say_skipped(table.loc[totals].to_numpy())
    return labels.drop(totals)


def same_date_advice(
    labels: pd.DataFrame, times: pd.Series, where: Mapping[str, object], counted: str | None
) -> str:
    """The message for rows that share a date. It offers a column that tells them apart."""
    rows = _rows_of_the_busiest_date(labels, times)
    sentences = [f"Rows {rows.index[0]} and {rows.index[1]} are for the same date."]
    if time_unit(times.name) == "year":
        sentences.append("If another column has the weeks or months, name it with dates=.")
    if counted and not could_be_count(counted):
        sentences.append(COUNT_ROWS)

    name, values = _distinguishing_column(labels, times)
    if name:
        example = {**where, name: values[0]}
        sentences.append(f"{name!r} can be {quoted(values, 10)}. Pick one with where={example}.")
    else:
        sentences.append("Remove one from the file if it is a repeat.")
    if not time_unit(name):  # day 1 of one week is not day 1 of the next
        sentences.append("If the rows count different people, add them up with add=True.")
    if counted and could_be_count(counted) and not sounds_like_count(counted):
        sentences.append(f"Only if {counted!r} is not a number of cases, use count_rows=True.")
    return " ".join(sentences)


def say_what_was_added(labels: pd.DataFrame, times: pd.Series) -> None:
    """Nothing in a file shows that a country includes a town, so name both."""
    name, values = _distinguishing_column(labels, times)
    if name:
        print(
            f"Added up {name!r}: {quoted(values, 6)}. If one of these includes another, some"
            " cases are counted twice."
        )


def _rows_of_the_busiest_date(labels: pd.DataFrame, times: pd.Series) -> pd.DataFrame:
    return labels.loc[times.index[times == times.mode()[0]]]


def _distinguishing_column(labels: pd.DataFrame, times: pd.Series) -> tuple[str, list[str]]:
    """The column that best tells the rows of one date apart, if any, and its values in them."""
    rows = _rows_of_the_busiest_date(labels, times)
    values = {name: sorted(set(map(squeezed, rows[name]))) for name in rows}
    telling = [name for name in rows if len(values[name]) > 1 and _is_label(labels[name], rows)]
    if not telling:
        return "", []
    # Words are better than numbers, and a column with no empty cell is best.
    best = min(telling, key=lambda name: (has_number(values[name]), "" in values[name]))
    return best, values[best]


def _is_label(column: pd.Series, rows_of_one_date: pd.DataFrame) -> bool:
    """Whether the column sorts rows into groups, as a town does and an id or a count does not."""
    has_only_words = not has_number(column.head(100))
    if column.nunique() <= len(rows_of_one_date):
        return has_only_words or not sounds_like_count(column.name)
    return has_only_words and not is_id(column)
