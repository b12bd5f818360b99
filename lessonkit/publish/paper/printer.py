"""Measure the blocks with Typst, choose their pages, and print them."""

import json
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from lessonkit.errors import listed
from lessonkit.publish.paper.blocks import Block, quoted
from lessonkit.publish.paper.contents import SKETCH
from lessonkit.publish.paper.pagination import (
    Box,
    Moved,
    Page,
    blocks_on,
    faults,
    filled,
    first_page_to_show,
    paginate,
)

STYLE = Path(__file__).parents[1] / "handout.typ"
# The size of the type in points, and of pictures against their size on the screen.
# A smaller one is used only if it saves a page or a box. The room to write is the same in all.
SIZES = [(10.5, 0.75), (10, 0.7), (10, 0.62)]
MOST_STRETCH = 0.1  # of a page, for one answer


class Printer:
    """Prints one handout. Its pictures are in `folder`."""

    def __init__(self, folder: Path, paper: str, points: float, answers: bool) -> None:
        import typst  # not at the top: the commands that make no handout do without it

        self._file = folder / "page.typ"
        self._file.touch()
        self._size = SIZES[0]
        inputs = {
            "paper": "us-letter" if paper == "letter" else paper,
            "points": f"{points:g}",
            "answers": str(answers),
        }
        self._typst = typst.Compiler(str(self._file), sys_inputs=inputs)

    def lay_out(self, blocks: list[Block], predictions: Collection[str]) -> list[Page]:
        """The pages, at the largest of the sizes that do best."""
        layouts = {}
        for size in SIZES:
            self._size = size
            layouts[size] = paginate(self._measured(blocks), predictions)
        self._size = min(SIZES, key=lambda size: faults(layouts[size])[:3])
        return layouts[self._size]

    def pdf(self, pages: list[Page], predictions: Collection[str]) -> bytes:
        written = []
        for number, page in enumerate(pages, start=1):
            if not any(block.style == "run-on" for block in blocks_on(page)):
                written.append("\n".join(_page(number, pages, predictions)))
        self._write("\n#pagebreak()\n".join(written))
        _confirm(self._query("<placed>"), predictions)
        return bytes(self._typst.compile())  # type: ignore[arg-type]

    def _measured(self, blocks: list[Block]) -> list[Block]:
        self._write("\n".join(f"#report-height[{_styled(block)}]" for block in blocks))
        heights = self._query("<height>")
        return [replace(b, height=height) for b, height in zip(blocks, heights, strict=True)]

    def _write(self, body: str) -> None:
        points, scale = self._size
        sizes = f"#let type-size = {points}pt\n#let picture-scale = {scale}\n"
        self._file.write_text(sizes + STYLE.read_text(encoding="utf-8") + body, encoding="utf-8")

    def _query(self, label: str) -> list[Any]:
        return list(json.loads(self._typst.query(label, field="value")))


def _styled(block: Block) -> str:
    return f"#{block.style}[\n{block.typst}\n]"


def _page(number: int, pages: list[Page], predictions: Collection[str]) -> Iterator[str]:
    page = pages[number - 1]
    if not page:
        yield "#spare-page"
    stretching = sum(block.stretches for block in blocks_on(page))
    spare = max(0.99 - filled(page), 0)
    for item in page:
        if isinstance(item, Box):
            yield f"#pointer({quoted(_directions(item, number, pages, predictions))})"
            continue
        block = item.block if isinstance(item, Moved) else item
        if block.stretches:
            yield f"#extra-room({min(spare / stretching, MOST_STRETCH):.4f})"
        if isinstance(item, Moved) and item.is_first:
            yield f"#box-title({quoted(_title(item.box, pages))})"
        wrapper = "moved" if isinstance(item, Moved) else "in-order"
        asks, spoils = quoted(" ".join(block.asks)), quoted(" ".join(block.spoils))
        runs_on = "true" if block.height > 1 else "false"
        yield f"#{wrapper}({asks}, {spoils}, {runs_on})[{_styled(block)}]"


def _title(box: Box, pages: list[Page]) -> str:
    pointed_from = next(number for number, page in enumerate(pages, start=1) if box in page)
    return f"Box {box.letter}, for page {pointed_from}"


def _directions(box: Box, here: int, pages: list[Page], predictions: Collection[str]) -> str:
    """Where the box is, and what to answer first, with any later prediction spoiled there."""
    there = next(
        number
        for number, page in enumerate(pages, start=1)
        if any(isinstance(item, Moved) and item.box is box for item in page)
    )
    first = set(box.spoils)
    for number, page in enumerate(pages, start=1):
        if number // 2 == there // 2 != here // 2:
            first |= {id for block in blocks_on(page) for id in block.spoils if id in predictions}
    earlier = [block for page in pages[: there - 1] for block in blocks_on(page)]
    on_paper = [id for block in earlier if not block.on_computer for id in block.asks]
    names = [_in_words(id) for id in dict.fromkeys(on_paper) if id in first]
    place = f"box {box.letter} on page {there}"
    if not names:
        return f"Look at {place}, and come back."
    return f"Finish {listed(names)} first. Then look at {place}, and come back."


def _in_words(id: str) -> str:
    if id == SKETCH:
        return "your sketch"
    return f"question {id}" if id.isdigit() else id


def _confirm(placed: list[dict[str, Any]], predictions: Collection[str]) -> None:
    """Stop unless Typst's own page numbers show every spoiler to be out of sight."""
    asked_on: dict[str, int] = {}
    for block in placed:
        for id in block["spoils"].split():
            if block["page"] < first_page_to_show(id, asked_on.get(id, -1), predictions):
                raise RuntimeError(f"page {block['page']} would give away question {id}.")
        asked_on.update(dict.fromkeys(block["asks"].split(), block["page"]))
