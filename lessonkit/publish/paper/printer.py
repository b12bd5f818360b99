"""Measure the blocks with Typst, choose their pages, and print them."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

from lessonkit.errors import listed
from lessonkit.publish.markdown import SKETCH
from lessonkit.publish.paper.blocks import Block, Page, quoted
from lessonkit.publish.paper.contents import Contents
from lessonkit.publish.paper.pagination import faults, first_page_to_show, paginate

STYLE = Path(__file__).with_name("handout.typ")
# The size of the type in points, and of pictures against their size on the screen.
# A smaller one is used only if it saves a page or a box. The room to write is the same in all.
SIZES = [(10.5, 0.75), (10, 0.7), (10, 0.62)]


class Printer:
    """Prints one handout. Its pictures are in `folder`."""

    def __init__(self, folder: Path, contents: Contents, paper: str) -> None:
        import typst  # not at the top: the commands that make no handout do without it

        self._file = folder / "page.typ"
        self._file.touch()
        self._typst = typst.Compiler(str(self._file))
        self._predictions = contents.predictions
        self._given = {
            "title": contents.lesson.title + (": worked key" if contents.answers else ""),
            "paper": "us-letter" if paper == "letter" else paper,
            "points": f"{contents.points:g}",
            "answers": contents.answers,
        }

    def lay_out(self, blocks: list[Block]) -> list[Page]:
        """The pages, at the largest of the sizes that do best."""
        layouts = {}
        for self._size in SIZES:
            body = "\n".join(f"#report-height[{_styled(block)}]" for block in blocks)
            heights = self._query(body, "<height>")
            measured = [replace(b, height=h) for b, h in zip(blocks, heights, strict=True)]
            layouts[self._size] = paginate(measured, self._predictions)
        self._size = min(SIZES, key=lambda size: faults(layouts[size])[:2])
        return layouts[self._size]

    def pdf(self, pages: list[Page]) -> bytes:
        """Raises RuntimeError unless Typst's own page numbers show every spoiler to be hidden."""
        begun = [page for page in pages if not page or page[0].style != "run-on"]
        body = "\n#pagebreak()\n".join("\n".join(self._page(page, pages)) for page in begun)
        blocks = [block for page in begun for block in page]
        asked_on: dict[str, int] = {}
        for block, number in zip(blocks, map(int, self._query(body, "<page>")), strict=True):
            for id in block.spoils:
                if number < first_page_to_show(id, asked_on[id], self._predictions):
                    raise RuntimeError(f"page {number} would give away question {id}.")
            asked_on |= dict.fromkeys(block.asks, number)
        return bytes(self._typst.compile())  # type: ignore[arg-type]

    def _query(self, body: str, label: str) -> list[float]:
        """Make this the document, and give the values that it reports under a label."""
        given = json.dumps(self._given | {"size": self._size[0], "scale": self._size[1]})
        head = f"#let given = json(bytes({quoted(given)}))\n{STYLE.read_text('utf-8')}"
        self._file.write_text(head + body, encoding="utf-8")
        return json.loads(self._typst.query(label, field="value"))

    def _page(self, page: Page, pages: list[Page]) -> Iterator[str]:
        if not page:
            yield "#spare-page"
        for block in page:
            if block.style == "pointer":
                block = replace(block, typst=f"#{quoted(self._directions(block.box, pages))}")
            if block.stretches:
                yield "#v(1fr)"  # the page's spare room is shared among its answers
            if block.opens_box:
                pointed_from = _pages_of(block.box, pages)[0]
                yield f'#box-title("Box {_letter(block.box)}, for page {pointed_from}")'
            typst = f"#report-page({json.dumps(block.height > 1)})[{_styled(block)}]"
            yield f"#boxed[{typst}]" if block.box and block.movable else typst

    def _directions(self, box: int, pages: list[Page]) -> str:
        """Where the box is, and what to answer first, with any later prediction spoiled there."""
        here, there, *_ = _pages_of(box, pages)
        first: set[str] = set()
        for number, page in enumerate(pages, start=1):
            in_sight = number // 2 == there // 2 != here // 2
            for block in page:
                if block.box == box:
                    first.update(block.spoils)
                elif in_sight:
                    first |= self._predictions.intersection(block.spoils)
        earlier = [block for page in pages[: there - 1] for block in page if not block.on_computer]
        names = [_in_words(id) for block in earlier for id in block.asks if id in first]
        look = f"Finish {listed(dict.fromkeys(names))} first. Then look" if names else "Look"
        return f"{look} at box {_letter(box)} on page {there}, and come back."


def _styled(block: Block) -> str:
    return f"#{block.style}[\n{block.typst}\n]"


def _pages_of(box: int, pages: list[Page]) -> list[int]:
    """The page of a box's pointer, and then that of each block in it."""
    return [number for number, page in enumerate(pages, 1) for block in page if block.box == box]


def _letter(box: int) -> str:
    return ascii_uppercase[(box - 1) % 26]


def _in_words(id: str) -> str:
    if id == SKETCH:
        return "your sketch"
    return f"question {id}" if id.isdigit() else id
