"""names.csv, in which the instructor says whom a name that a team typed stands for."""

from collections.abc import Mapping
from pathlib import Path

from lessonkit.errors import SirkitError, listed
from lessonkit.grading.csv_files import DELIMITERS, as_cell, split_rows, write_rows
from lessonkit.grading.name_matching import words_of
from lessonkit.tables.cell_text import folded
from lessonkit.tables.decoding import decode

HEADINGS = ("typed", "student", "suggestion")


class NamesFile:
    """The file as the instructor left it. Rows are only ever added."""

    def __init__(self, path: Path, delimiter: str) -> None:
        """A new file has this `delimiter`. One that Excel has saved may have any."""
        self.path = path
        text = decode(path.read_bytes(), None)[0] if path.exists() else ""
        for self.delimiter in DELIMITERS:
            self.rows = split_rows(text or delimiter.join(HEADINGS), self.delimiter)
            self.headings = list(map(folded, self.rows[0]))
            if set(HEADINGS) <= set(self.headings):
                break
        else:
            raise SirkitError(
                f"{path} must be CSV, with the columns {listed(HEADINGS)} in its first row."
                " If Excel shows them in one column, open it with Data, From Text/CSV."
            )
        self.decided: dict[tuple[str, ...], str] = {}  # by the words typed; "" if not yet
        for row in self.rows[1:]:
            cells = dict(zip(self.headings, map(str.strip, row), strict=False))
            typed = cells.get("typed", "")
            earlier = self.decided.get(words_of(typed))
            student = cells.get("student") or earlier or ""
            if typed and earlier and earlier != student:
                raise SirkitError(f"{path} has two students for {typed!r}. Delete one row.")
            self.decided[words_of(typed)] = student

    def add(self, suggestions: Mapping[str, str]) -> None:
        """Save the file with a row for each of these typed names that it lacks."""
        new = {words_of(name): name for name in suggestions if words_of(name) not in self.decided}
        for name in new.values():
            cells = {"typed": name, "suggestion": suggestions[name]}
            self.rows.append([as_cell(cells.get(heading)) for heading in self.headings])
        if new or not self.path.exists():
            draft = self.path.with_name(f".{self.path.name}")
            write_rows(draft, self.rows, self.delimiter)
            draft.replace(self.path)
