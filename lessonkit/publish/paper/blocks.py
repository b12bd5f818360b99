"""The things that a handout is made of, before and after they are turned into Typst."""

import json
from dataclasses import dataclass

from lessonkit.publish.outputs import Output


@dataclass(frozen=True)
class Block:
    """Something that is printed whole on one page: a paragraph, a picture, room for an answer."""

    typst: str = ""
    markdown: str = ""  # what it was made from, if it is text
    picture: Output | None = None  # or the output that it shows
    style: str = "plain"  # the function in handout.typ that sets it
    asks: tuple[str, ...] = ()  # the questions that it puts
    spoils: tuple[str, ...] = ()  # the questions that it would give away
    movable: bool = False  # whether what follows it may be printed ahead of it
    sticky: bool = False  # whether it must share a page with the next block
    introduces: bool = False  # like sticky, but only for the last paragraph of a text
    on_computer: bool = False  # whether its question needs a computer
    stretches: bool = False  # whether it takes a share of the page's spare room
    height: float = 0  # as a fraction of a page
    box: int = 0  # the number of the box that it was moved to, or that it points to
    opens_box: bool = False  # whether it is the first in that box


Page = list[Block]


def quoted(text: str) -> str:
    r"""Any text as a Typst string.

    >>> print(quoted('the "best" $'))
    "the \"best\" $"
    """
    return json.dumps(text, ensure_ascii=False)
