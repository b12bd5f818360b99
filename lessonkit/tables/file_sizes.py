"""How large a file may be."""

from lessonkit.errors import SirkitError

MOST_BYTES = 100_000_000  # of a file, and of an xlsx file once unpacked
MOST_CELLS = 20_000_000


def check_bytes(size: int, unit: str = "bytes") -> None:
    """Raise if there are too many. The message calls them `unit`."""
    if size > MOST_BYTES:
        raise SirkitError(f"The file has over {MOST_BYTES:,} {unit}. Save only the part you need.")


def check_cells(size: int) -> None:
    """Raise if there are too many."""
    if size > MOST_CELLS:
        raise SirkitError(f"The file has over {MOST_CELLS:,} cells. Save only the part you need.")
