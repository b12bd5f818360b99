"""Share blocks of known height among pages, so that no question can be seen with its spoiler.

Printed on both sides, page 1 is seen alone, then 2 with 3, then 4 with 5. What spoils a
prediction must wait for the next such spread, and what spoils any other question for the next
page. If it is movable, what follows it fills the gap, and a pointer says where it went.
"""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

from lessonkit.publish.paper.blocks import Block, Page

POINTER_HEIGHT = 0.04  # these two are as in handout.typ
BOX_TITLE_HEIGHT = 0.035


def first_page_to_show(id: str, asked_on: int, predictions: Collection[str]) -> int:
    """The first page that may hold a spoiler of a question.

    >>> [first_page_to_show("2a", page, {"2a"}) for page in (1, 2, 3)]
    [2, 4, 4]
    """
    if id in predictions and asked_on % 2 == 0:
        return asked_on + 2
    return asked_on + 1


def filled(blocks: Iterable[Block]) -> float:
    """The fraction of a page that these take up."""
    return sum(block.height for block in blocks)


def paginate(blocks: list[Block], predictions: Collection[str]) -> list[Page]:
    """The best of many ways to fill the pages."""
    groups = _kept_together(blocks)
    tries = [
        _Filler(predictions, percent / 100, patience).fill(groups)
        for percent in range(100, 49, -2)
        for patience in (0.15, 0.4, 2)
    ]
    return min(tries, key=faults)


def faults(pages: list[Page]) -> tuple[int, int, float]:
    """What to keep small, in order: pages, boxes, and unevenness."""
    boxes = sum(block.opens_box for page in pages for block in page)
    unevenness = sum((1 - filled(page)) ** 2 for page in pages)
    return len(pages), boxes, unevenness


class _Filler:
    """Fills each page up to `limit`.

    It will leave `patience` of a page empty, sooner than move a spoiler out of its order.
    """

    def __init__(self, predictions: Collection[str], limit: float, patience: float) -> None:
        self.predictions = predictions
        self.limit = limit
        self.patience = patience
        self.pages: list[Page] = [[]]
        self.asked_on: dict[str, int] = {}
        self.waiting: list[Block] = []  # in boxes that have not been printed yet
        self.boxes = 0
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
        return not page or filled(page) + height <= self.limit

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
        return bool(page) and page[-1].style == "pointer"

    def _move(self, group: list[Block]) -> None:
        self.next_question_needs = max(self.next_question_needs, self._first_page_for(group))
        for block in group:
            if self._has_just_pointed():
                self.waiting.append(replace(block, box=self.boxes))
                continue
            self.boxes += 1
            self.pages[-1].append(Block(style="pointer", box=self.boxes, height=POINTER_HEIGHT))
            height = block.height + BOX_TITLE_HEIGHT
            self.waiting.append(replace(block, box=self.boxes, opens_box=True, height=height))

    def _turn(self) -> None:
        """Start a page, with whatever has been waiting for it."""
        self.pages.append([])
        for block in list(self.waiting):
            whole_box = [other for other in self.waiting if other.box == block.box]
            if self._first_page_for(whole_box) > len(self.pages):
                continue
            if not self._fits(block.height):
                self._turn()
                return
            self.waiting.remove(block)
            self._put([block])

    def _put(self, blocks: list[Block]) -> None:
        for block in blocks:
            self.pages[-1].append(block)
            for _ in range(math.ceil(block.height) - 1):  # it is so long that it runs on
                self.pages.append([Block(style="run-on", height=1)])
            for id in block.asks:
                # A question about a box is answered at that box, so its spoiler must not be there.
                box_page = 0 if id in self.predictions else self.next_question_needs
                self.asked_on[id] = max(len(self.pages), box_page)
            if block.asks:
                self.next_question_needs = 0


def _kept_together(blocks: list[Block]) -> list[list[Block]]:
    groups: list[list[Block]] = []
    for block in blocks:
        if not groups or not _can_join(groups[-1], block):
            groups.append([])
        groups[-1].append(block)
    return groups


def _can_join(group: list[Block], block: Block) -> bool:
    spoils_the_group = any(id in block.spoils for member in group for id in member.asks)
    fits_on_a_page = filled([*group, block]) <= 1
    moves_alike = group[-1].movable == block.movable
    return group[-1].sticky and fits_on_a_page and moves_alike and not spoils_the_group
