"""The signs that a notebook holds an answer which no check has seen."""

from enum import Enum


class Unseen(Enum):
    """Each has the words of its flag for the instructor, and the advice for the student."""

    NOT_CHECKED = (
        "answered, but with no verdict saved, as when outputs are cleared (see --run)",
        "Answered, but with no verdict under it, so run its cell",
    )
    EDITED = (
        "edited after its last check (see --run)",
        "Changed since its verdict, so run its cell again",
    )
    IN_PROSE = (
        "answered in a Markdown or raw cell, which cannot run",
        "In a cell that is no longer code, so choose Code in the toolbar and run it",
    )
    BESIDE_THE_BLANK = (
        "something is typed beside the ..., which is still there",
        "Typed beside the `...`, so put it in their place and run the cell",
    )
    IN_A_NEW_CELL = (
        "unanswered, but something is typed in a new cell next to it",
        "Unanswered, since only what replaces the `...` counts, and not a cell next to it",
    )
    CHECK_DELETED = (
        "its ws.check line is missing",
        "Its `ws.check` line is gone, so type it back and run the cell",
    )
