"""Find a way for each arrow of a flow chart, and a clear spot for its label.

Each arrow has a list of ways that it could go. It takes the one that runs into least.
Lengths are in inches.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.bezier import BezierSegment
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from numpy.typing import NDArray

Points = NDArray[np.float64]
Size = NDArray[np.float64]  # a width and a height
Way = tuple[float, Path]  # a cost that says how much less we like it, and a path for an arrow

CLASH = 100  # the cost of something that cannot be read
CROSSING = 6
BENDS = (1.15, 0.7, 1.6, 2.2, 2.9)  # in order of liking
STUB = 0.6  # the length of an arrow to or from the outside
# The directions in which such an arrow may lie from its box, in order of liking.
WAYS_OUT = "down up right down-right up-right down-left up-left left".split()  # noqa: SIM905
WAYS_IN = "left up down up-left down-left up-right down-right right".split()  # noqa: SIM905


class Arrow(NamedTuple):
    """None stands for the outside. `paired` says that another arrow goes the opposite way."""

    source: Bbox | None
    target: Bbox | None
    label_size: Size
    paired: bool


class Route(NamedTuple):
    path: Path
    label: Bbox
    cost: float


def route_all(arrows: list[Arrow], boxes: list[Bbox]) -> list[Route]:
    """Short arrows choose first. Then each chooses again, knowing where the others went."""
    lengths = [
        math.dist(centre_of(source), centre_of(target)) if source and target else np.inf
        for source, target, *_ in arrows
    ]
    ways = [sorted(_ways(arrow), key=lambda way: way[0]) for arrow in arrows]
    routes: dict[int, Route] = {}
    for number in np.argsort(lengths, kind="stable").tolist() * 3:
        others = [route for other, route in routes.items() if other != number]
        routes[number] = _best(ways[number], arrows[number], others, boxes)
    return [routes[number] for number in range(len(arrows))]


def _best(ways: list[Way], arrow: Arrow, others: list[Route], boxes: list[Bbox]) -> Route:
    in_the_way = [box.padded(0.08) for box in boxes if box not in (arrow.source, arrow.target)]
    best = Route(ways[0][1], Bbox.null(), np.inf)
    for way_cost, path in ways:
        if way_cost >= best.cost:
            break
        path_cost = way_cost + _path_cost(path, others, in_the_way)
        for spot_cost, centre in _spots(path, arrow):
            if path_cost + spot_cost >= best.cost:
                break
            label = Bbox([centre - arrow.label_size / 2, centre + arrow.label_size / 2])
            cost = path_cost + spot_cost + _label_cost(label, path, others, boxes)
            if cost < best.cost:
                best = Route(path, label, cost)
    return best


def _path_cost(path: Path, others: list[Route], boxes: list[Bbox]) -> float:
    cost = CLASH * sum(path.intersects_bbox(box, filled=False) for box in boxes)
    for other in others:
        cost += CLASH * path.intersects_bbox(other.label.padded(0.03), filled=False)
        cost += CROSSING * path.intersects_path(other.path, filled=False)
        gaps = np.linalg.norm(_ends(path)[:, None] - _ends(other.path), axis=2)
        if gaps.min() < 0.14:  # two arrows would seem to be one
            cost += 2 * CROSSING
    return cost


def _label_cost(label: Bbox, own: Path, others: list[Route], boxes: list[Bbox]) -> float:
    near, fairly_near = label.padded(0.03), label.padded(0.16)
    cost = CLASH * (near.count_overlaps(boxes) + own.intersects_bbox(near, filled=False))
    for other in others:
        if other.path.intersects_bbox(near, filled=False) or near.overlaps(other.label):
            cost += CLASH
        elif other.path.intersects_bbox(fairly_near, filled=False):
            cost += 2  # it might be read as the other arrow's label
        elif fairly_near.overlaps(other.label):
            cost += 1
    return cost


def _ways(arrow: Arrow) -> Iterator[Way]:
    """The paths that an arrow could take."""
    if arrow.source and arrow.target:
        yield from _ways_between(arrow.source, arrow.target, arrow.paired)
    elif box := arrow.source or arrow.target:
        outwards = 1 if arrow.source else -1
        for rank, way in enumerate(WAYS_OUT if arrow.source else WAYS_IN):
            across = ("right" in way) - ("left" in way)
            up = ("up" in way) - ("down" in way)
            unit = np.array([across, up]) / np.hypot(across, up)
            ray = np.linspace(centre_of(box), centre_of(box) + box.width * unit, 200)
            edge = _outside(ray, box)[0]
            length = STUB if up else max(STUB, arrow.label_size[0] + 0.4)  # to carry its label
            points = np.linspace(edge, edge + length * unit, 9)[::outwards]
            yield 0.5 * rank, Path(points)
            if not across:  # it can stand aside, so that one in and one out fit side by side
                yield 0.5 * rank + 0.2, Path(points + [0.26 * outwards, 0])


def _ways_between(source: Bbox, target: Bbox, paired: bool) -> Iterator[Way]:
    start, end = centre_of(source), centre_of(target)
    left = _left_of(end - start)
    shift = 0.1 * left if paired else 0
    yield 0, Path(_outside(np.linspace(start + shift, end + shift, 400), source, target))
    for rank, bend in enumerate(BENDS):
        for bulge in (bend * left, -bend * left):
            # A cubic Bézier curve, pulled sideways by two points near its ends.
            first = 0.88 * start + 0.12 * end + bulge
            second = 0.12 * start + 0.88 * end + bulge
            curve = BezierSegment([start, first, second, end])(np.linspace(0, 1, 400))
            underneath = bulge[1] < 0
            yield 3 + 0.5 * rank + underneath, Path(_outside(curve, source, target))


def _outside(points: Points, *boxes: Bbox) -> Points:
    """The part of a curve that is outside the boxes, in 30 steps."""
    for box in boxes:
        inside = (abs(points - centre_of(box)) < np.array(box.size) / 2 + 0.02).all(axis=1)
        points = points[~inside]
    return points[np.linspace(0, len(points) - 1, 31).round().astype(int)]


def _spots(path: Path, arrow: Arrow) -> Iterator[tuple[float, Points]]:
    """Centres for a label beside a path, best first: at the middle, and above or to the right."""
    points, size = np.asarray(path.vertices), arrow.label_size
    for rank, fraction in enumerate((0.5, 0.38, 0.62, 0.25, 0.75)):
        at = round(fraction * (len(points) - 1))
        side = _left_of(points[at + 1] - points[at - 1])
        if side[1] + 0.01 * side[0] < 0:
            side = -side
        clearance = abs(side) @ size / 2 + 0.08
        yield rank, points[at] + clearance * side
        yield rank + 0.4, points[at] - clearance * side
    if not (arrow.source and arrow.target):  # beyond the loose end
        inner, outer = _ends(path) if arrow.source else _ends(path)[::-1]
        yield 4.5, outer + np.sign((outer - inner).round(3)) * (size / 2 + 0.06)


def centre_of(box: Bbox) -> Points:
    return box.get_points().mean(axis=0)


def _ends(path: Path) -> Points:
    return np.asarray(path.vertices)[[0, -1]]


def _left_of(direction: Points) -> Points:
    """A step of length 1 to the left of someone who is going that way."""
    return np.array([-direction[1], direction[0]]) / np.hypot(*direction)
