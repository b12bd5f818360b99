"""Share blocks of known height among pages, so that no question can be seen with its spoiler.

Printed on both sides, page 1 is seen alone, then 2 with 3, then 4 with 5. What spoils a
prediction must wait for the next such spread, and what spoils any other question for the next
page. If it is movable, what follows it fills the gap, and a pointer says where it went.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from lessonkit.publish.paper.blocks import Block

POINTER_HEIGHT = 0.04
BOX_TITLE_HEIGHT = 0.035


@dataclass(eq=False)
class Box:
    """Spoilers that were moved on. A page holds the box itself as a pointer to them."""

    letter: str
    spoils: set[str] = field(default_factory=set)
    height: float = POINTER_HEIGHT


@dataclass(frozen=True)
class Moved:
    """One of the blocks in a box."""

    block: Block
    box: Box
    is_first: bool

    @property
    def height(self) -> float:
        return self.block.height + (BOX_TITLE_HEIGHT if self.is_first else 0)


Item = Block | Moved | Box
Page = list[Item]


def first_page_to_show(id: str, asked_on: int, predictions: Collection[str]) -> int:
    """The first page that may hold a spoiler of a question.

    >>> [first_page_to_show("2a", page, {"2a"}) for page in (1, 2, 3)]
    [2, 4, 4]
    """
    if id in predictions and asked_on % 2 == 0:
        return asked_on + 2
    return asked_on + 1


def filled(items: Iterable[Item]) -> float:
    """The fraction of a page that these take up."""
    return sum(item.height for item in items)


def blocks_on(page: Page) -> Iterator[Block]:
    for item in page:
        if isinstance(item, Moved):
            yield item.block
        elif isinstance(item, Block):
            yield item


def paginate(blocks: list[Block], predictions: Collection[str]) -> list[Page]:
    """The best of many ways to fill the pages."""
    groups = list(_kept_together(blocks))
    evened = _best(groups, predictions, full_pages=0)
    # Or fill the early pages, and share only what is left between the last two.
    packed = _best(groups, predictions, full_pages=len(evened) - 2)
    return min(evened, packed, key=faults)


def _best(groups: list[list[Block]], predictions: Collection[str], full_pages: int) -> list[Page]:
    tries = [
        _Filler(predictions, full_pages, percent / 100, patience).fill(groups)
        for percent in range(100, 49, -2)
        for patience in (0.15, 0.4, 2)
    ]
    return min(tries, key=faults)


def faults(pages: list[Page]) -> tuple[int, int, int, float]:
    """What to keep small, in order: pages, pages that are nearly empty, boxes, and unevenness."""
    nearly_empty = sum(filled(page) < 0.4 for page in pages)
    boxes = sum(isinstance(item, Box) for page in pages for item in page)
    unevenness = sum((1 - filled(page)) ** 2 for page in pages)
    return len(pages), nearly_empty, boxes, unevenness


class _Filler:
    """Fills the first `full_pages` to the foot, and the others up to `limit`.

    It will leave `patience` of a page empty, sooner than move a spoiler out of its order.
    """

    def __init__(
        self, predictions: Collection[str], full_pages: int, limit: float, patience: float
    ) -> None:
        self.predictions = predictions
        self.full_pages = full_pages
        self.limit = limit
        self.patience = patience
        self.pages: list[Page] = [[]]
        self.asked_on: dict[str, int] = {}
        self.waiting: list[Moved] = []
        self.boxes: list[Box] = []
        self.next_question_needs = 0  # the page of a box that the next question will be about

    def fill(self, groups: list[list[Block]]) -> list[Page]:
        for group in groups:
            if self._is_better_moved(group):
                self._move(group)
                continue
            while len(self.pages) < self._first_page_for(group) or not self._fits(filled(group)):
                self._turn()
            self._put(group)
        while self.waiting:
            self._turn()
        return self.pages

    def _first_page_for(self, group: list[Block]) -> int:
        ids = [id for block in group for id in block.spoils if id in self.asked_on]
        firsts = [first_page_to_show(id, self.asked_on[id], self.predictions) for id in ids]
        return max(firsts, default=1)

    def _fits(self, height: float) -> bool:
        page = self.pages[-1]
        limit = 1 if len(self.pages) <= self.full_pages else self.limit
        return not page or filled(page) + height <= limit

    def _is_better_moved(self, group: list[Block]) -> bool:
        pages_to_turn = self._first_page_for(group) - len(self.pages)
        left_empty = pages_to_turn - filled(self.pages[-1])
        if not group[0].movable or pages_to_turn <= 0:
            return False
        return self._has_just_pointed() or (
            left_empty > self.patience and self._fits(POINTER_HEIGHT)
        )

    def _has_just_pointed(self) -> bool:
        page = self.pages[-1]
        return bool(page) and isinstance(page[-1], Box)

    def _move(self, group: list[Block]) -> None:
        self.next_question_needs = max(self.next_question_needs, self._first_page_for(group))
        for block in group:
            is_first = not self._has_just_pointed()
            if is_first:
                self.boxes.append(Box(letter=chr(ord("A") + len(self.boxes) % 26)))
                self.pages[-1].append(self.boxes[-1])
            self.boxes[-1].spoils.update(block.spoils)
            self.waiting.append(Moved(block, self.boxes[-1], is_first))

    def _turn(self) -> None:
        """Start a page, with whatever has been waiting for it."""
        self.pages.append([])
        for moved in list(self.waiting):
            whole_box = [other.block for other in self.waiting if other.box is moved.box]
            if self._first_page_for(whole_box) > len(self.pages):
                continue
            if self._fits(moved.height):
                self.waiting.remove(moved)
                self._put([moved])
            else:
                self._turn()
                return

    def _put(self, items: Iterable[Item]) -> None:
        for item in items:
            self.pages[-1].append(item)
            for _ in range(math.ceil(item.height) - 1):  # it is so long that it runs on
                self.pages.append([Block(style="run-on", height=1)])
            if isinstance(item, Block) and item.asks:
                self._note_questions(item.asks)

    def _note_questions(self, ids: Iterable[str]) -> None:
        """A question about a box is answered at that box, so its spoiler must not be there."""
        for id in ids:
            self.asked_on[id] = len(self.pages)
            if id not in self.predictions:
                self.asked_on[id] = max(len(self.pages), self.next_question_needs)
        self.next_question_needs = 0


def _kept_together(blocks: list[Block]) -> Iterator[list[Block]]:
    group: list[Block] = []
    for block in blocks:
        if group and not _can_join(group, block):
            yield group
            group = []
        group.append(block)
    if group:
        yield group


def _can_join(group: list[Block], block: Block) -> bool:
    spoils_the_group = any(id in block.spoils for member in group for id in member.asks)
    fits_on_a_page = filled([*group, block]) <= 1
    moves_alike = group[-1].movable == block.movable
    return group[-1].sticky and fits_on_a_page and moves_alike and not spoils_the_group
