"""The cells of an xlsx file."""

import io
import warnings
import zipfile
from collections.abc import Callable
from itertools import chain, islice

import openpyxl
import pandas as pd
from openpyxl.worksheet.worksheet import Worksheet

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import RESAVE, pick, quoted
from lessonkit.tables.dates import is_date
from lessonkit.tables.file_sizes import check_bytes, check_cells
from lessonkit.tables.numerals import is_number


def read_workbook(data: bytes, sheet: str | None) -> pd.DataFrame:
    """The rows of one sheet that are not empty, under their own numbers."""
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        check_bytes(sum(part.file_size for part in parts), "bytes once unpacked")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for page in book:
                page.reset_dimensions()  # some programs record the wrong size
            return _grid(book[_choose_sheet(book, sheet)])
    except SirkitError:
        raise
    except Exception:  # a damaged workbook can fail in any way
        raise SirkitError(f"This file is damaged, or is not an xlsx file. {RESAVE}") from None


def _choose_sheet(book: openpyxl.Workbook, sheet: str | None) -> str:
    """The sheet that was named, or else the only one with numbers, or else with dates."""
    if sheet is not None:
        return pick(sheet, book.sheetnames, "sheet")
    used = _sheets_with(is_number, book)
    if len(used) > 1:
        raise SirkitError(f"Which of {quoted(used)} do you want? Add, say, sheet={used[0]!r}.")
    used = used or _sheets_with(is_date, book)
    chosen = used[0] if used else book.sheetnames[0]
    if used and len(book.sheetnames) > 1:
        print(f"Read the sheet {chosen!r}. For another, add sheet=.")
    return chosen


def _sheets_with(test: Callable, book: openpyxl.Workbook) -> list[str]:
    """Those in whose first rows a cell passes the test."""
    return [
        page.title for page in book if any(map(test, chain.from_iterable(islice(page.values, 200))))
    ]


def _grid(page: Worksheet) -> pd.DataFrame:
    rows = {}
    width = 0
    for row_number, values in enumerate(page.values, start=1):
        if values.count(None) == len(values):
            continue
        cells = [_cell(value) for value in values]
        while cells and cells[-1] == "":  # a cell that is only coloured takes no room
            cells.pop()
        if cells:
            rows[row_number] = cells
            width = max(width, len(cells))
            check_cells(width * len(rows))
    return pd.DataFrame(rows.values(), list(rows), dtype=object).fillna("")


def _cell(value: object) -> str | float:
    if isinstance(value, float):  # it stays a float, so that its decimal mark is never in doubt
        return value
    return "" if value is None else str(value).strip()
