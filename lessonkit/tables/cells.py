"""From a file to a grid of cells, with rows numbered as a spreadsheet shows them."""

from pathlib import Path

import pandas as pd

from lessonkit.errors import SirkitError
from lessonkit.tables.decoding import decode
from lessonkit.tables.file_sizes import check_bytes
from lessonkit.tables.text_files import split_text
from lessonkit.tables.workbooks import read_workbook

ZIP = b"PK\x03\x04"  # how an xlsx file begins


def read_grid(path: Path, encoding: str | None, sheet: str | None) -> tuple[pd.DataFrame, str]:
    """The rows that are not empty, and the separator that stood between their cells."""
    try:
        check_bytes(path.stat().st_size)
        data = path.read_bytes()
    except OSError as error:
        raise SirkitError(f"Cannot open '{path.absolute()}': {error.strerror}.") from None
    if data.startswith(ZIP):
        return read_workbook(data, sheet), ""
    text, doubt = decode(data, encoding)
    if doubt:
        print(doubt)
    return split_text(text)
