"""From bytes to text, whatever the encoding."""

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import RESAVE

NOT_TEXT = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG")  # old Excel, PDF, gzip, PNG
BYTE_ORDER_MARK = "\ufeff"
DAMAGED = "\ufffd"


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and a line for the reader if any of it may have come out wrong."""
    if data.startswith(NOT_TEXT):
        raise SirkitError(f"This is not a CSV or xlsx file. {RESAVE}")
    if encoding:
        try:
            return data.decode(encoding), ""
        except (UnicodeError, LookupError, TypeError):
            raise SirkitError(f"The file is not in {encoding=}. Try leaving that out.") from None

    wide = _wide_encoding(data)
    try:
        return data.decode(wide or "utf-8"), ""
    except UnicodeError:
        text = data.decode(wide or "utf-8", errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    mostly_readable = text.count(DAMAGED) < beyond_ascii / 2
    if wide or mostly_readable:
        return text, f"A few damaged characters were read as {DAMAGED}."
    doubt = 'Read as Western European text. If names look odd, add an encoding=, such as "gbk".'
    return data.decode("cp1252", errors="replace"), doubt


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, which show themselves by a byte-order mark or by their many zeros."""
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if data.startswith(BYTE_ORDER_MARK.encode(name)):
            return name
    opening = data[:400]
    if opening.count(0) <= len(opening) / 4:
        return None
    zeros_come_second = data[1::2].count(0) > data[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"
