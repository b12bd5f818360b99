"""From bytes to text, whatever the encoding."""

from contextlib import suppress
from json import detect_encoding

from lessonkit.errors import SirkitError
from lessonkit.tables.cell_text import RESAVE

NOT_TEXT = (b"\xd0\xcf\x11\xe0", b"%PDF", b"\x1f\x8b", b"\x89PNG")  # old Excel, PDF, gzip, PNG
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

    utf = detect_encoding(data)  # 8, 16 or 32, by a byte-order mark or the first bytes' zeros
    with suppress(UnicodeError):
        return data.decode(utf), ""
    text = data.decode(utf, errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if not utf.startswith("utf-8") or text.count(DAMAGED) < beyond_ascii / 2:
        return text, f"A few damaged characters were read as {DAMAGED}."
    doubt = 'Read as Western European text. If names look odd, add an encoding=, such as "gbk".'
    return data.decode("cp1252", errors="replace"), doubt
