"""Choose a row and a column for each group of a flow chart."""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

Place = tuple[int, int]  # column, row
Places = dict[str, Place]
Line = tuple[Place, Place]
Link = tuple[str, str]  # a flow from one group to another
MOST_TO_SHUFFLE = 16  # groups; more than this would take too long, and are left as written
SHUFFLING = 600  # how hard to try: 9 random starts for 8 groups, and 2 for 16


def one_row_will_do(groups: Sequence[str], links: list[Link]) -> bool:
    """Whether each group is joined to the next, and no arrows would cross over the row."""
    spans = [sorted((groups.index(source), groups.index(target))) for source, target in links]
    joined = all([left, left + 1] in spans for left in range(len(groups) - 1))
    crossing = any(a < c < b < d for (a, b), (c, d) in itertools.permutations(spans, 2))
    return joined and not crossing


def in_rows(groups: Sequence[str], links: list[Link]) -> Places:
    """Start from several layouts, tidy each, and keep the best. It is the same every time."""
    columns = max(4, math.ceil(math.sqrt(len(groups))))
    as_written = _wrapped([groups], columns)
    if len(groups) > MOST_TO_SHUFFLE:
        return as_written
    one_way = [(source, target) for source, target in links if (target, source) not in links]
    starts = [_wrapped(_chains(groups, one_way), columns), as_written]
    dice = random.Random(0)
    for _ in range(SHUFFLING // len(groups) ** 2):
        starts.append(_wrapped([dice.sample(groups, len(groups))], columns))
    tidied = [_tidied(places, links, columns) for places in starts]
    return min(tidied, key=lambda places: round(_untidiness(places, links), 6))


def _chains(groups: Sequence[str], links: list[Link]) -> Iterator[list[str]]:
    """Runs of groups that people pass through, following the flow that was written first."""
    left = list(groups)
    while left:
        chain = [left.pop(0)]
        while onward := [to for source, to in links if source == chain[-1] and to in left]:
            chain.append(onward[0])
            left.remove(onward[0])
        yield chain


def _wrapped(chains: Iterable[Sequence[str]], columns: int) -> Places:
    """Each chain starts a row. A long one turns at the edge, and comes back along the next."""
    places = {}
    first_row = 0
    for chain in chains:
        for number, group in enumerate(chain):
            turns, column = divmod(number, columns)
            if turns % 2:
                column = columns - 1 - column
            places[group] = (column, first_row + turns)
        first_row += math.ceil(len(chain) / columns)
    return places


def _tidied(places: Places, links: list[Link], columns: int) -> Places:
    """Move one group at a time, for as long as that helps."""
    rows = max(row for _, row in places.values()) + 2
    cells = list(itertools.product(range(columns), range(-1, rows)))
    least = _untidiness(places, links)
    improved = True
    while improved:
        improved = False
        for group, cell in itertools.product(places, cells):
            # The group goes to the cell, and whichever was there takes its place.
            trial = {other: places[group] if at == cell else at for other, at in places.items()}
            trial[group] = cell
            untidiness = _untidiness(trial, links)
            if untidiness < least - 1e-9:
                places, least, improved = trial, untidiness, True
    return places


def _untidiness(places: Places, links: list[Link]) -> float:
    """Low when arrows are short, run to the right, and meet no box or other arrow."""
    taken = set(places.values())
    columns, rows = zip(*taken, strict=True)
    total = 0.5 * len(set(rows))
    if links:  # the first flow should start at the top left
        first_column, first_row = places[links[0][0]]
        total += 1.5 * (first_column - min(columns))
        total += 0.5 * (first_row - min(rows))
    lines = set()
    for source, target in links:
        start, end = places[source], places[target]
        total += math.dist(start, end)
        total += 3 * len(taken & _cells_between(start, end))
        if (target, source) not in links and end[0] <= start[0]:
            total += 0.4 if end[0] == start[0] else 0.6
        if end[1] < start[1]:
            total += 0.05
        lines.add((min(start, end), max(start, end)))
    return total + 4 * sum(_cross(*pair) for pair in itertools.combinations(lines, 2))


@cache
def _cells_between(start: Place, end: Place) -> set[Place]:
    across, down = end[0] - start[0], end[1] - start[1]
    steps = math.gcd(across, down)
    return {
        (start[0] + across * step // steps, start[1] + down * step // steps)
        for step in range(1, steps)
    }


@cache
def _cross(one: Line, other: Line) -> bool:
    """Two lines cross when each has the other's ends on its opposite sides."""
    return _separates(one, other) and _separates(other, one)


def _separates(line: Line, points: Line) -> bool:
    """Whether one of the points is on each side of the line."""
    (x0, y0), (x1, y1) = line
    sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x, y in points]
    return math.prod(sides) < 0
