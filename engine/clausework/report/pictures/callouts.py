"""Place a view's arrows and leaders clear of the drawing, and their labels clear of everything.

They keep one size on the page, so all here is at the sheet's scale, with y still upwards.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from clausework.report.pictures import svg
from clausework.report.pictures.drawing import LOOKS, Callout, Force, Leader, Moment
from clausework.report.pictures.svg import Box, Label, Point

_CLEAR = 3
_SHAFT = 40
_RADIUS = 24
_ARC = math.radians(65)
_ABOVE, _BELOW = 11, 5
"""How far a label reaches from its baseline."""
_TRIANGLE = 9


class Mark(NamedTuple):
    """A callout, or a part of one, where it stands."""

    box: Box
    lines: Sequence[Sequence[Point]] = ()
    head: Sequence[Point] = ()
    weight: float = 0.7
    label: tuple[Label, Point] | None = None
    name: str = ""


def placed(callouts: Sequence[Callout], scale: float, drawn: Sequence[Box]) -> list[Mark]:
    """`drawn` is what else the view has. Actions at one point stand in the order given."""
    marks: list[Mark] = []

    def is_clear(box: Box, of: Iterable[Box] = drawn) -> bool:
        return not any(box.meets(other, _CLEAR) for other in (*of, *(each.box for each in marks)))

    actions = [each for each in callouts if not isinstance(each, Leader)]
    for action in actions:
        tries = (_arrow(action, scale, gap) for gap in _further(5))
        marks.append(next(each for each in tries if is_clear(each.box, of=())))
    for action, arrow in zip(actions, list(marks), strict=True):
        marks.append(next(each for each in _labels(action, arrow.box) if is_clear(each.box)))
    for leader in (each for each in callouts if isinstance(each, Leader)):
        marks += next(each for each in _leaders(leader, scale) if is_clear(each[-1].box))
    return marks


def written(mark: Mark, left: float, top: float) -> str:
    def on_page(points: Iterable[Point]) -> list[Point]:
        return [(left + x, top - y) for x, y in points]

    lines = "".join(svg.through(on_page(line)) for line in mark.lines)
    text = svg.path(lines, svg.pen(mark.weight))
    if mark.head:
        text += svg.path(svg.through(on_page(mark.head)) + "Z", LOOKS["black"])
    if mark.label:
        label, (x, y) = mark.label
        text += svg.text(label, left + x, top - y)
    return svg.tagged(mark.name, text)


def _further(gap: float) -> Iterator[float]:
    while True:
        yield gap
        gap += max(3, gap / 12)


def _arrow(action: Force | Moment, scale: float, gap: float) -> Mark:
    """It is drawn about the origin, then moved until its near end is `gap` from the point."""
    right, up = action.side
    if isinstance(action, Force):
        line = [(k * action.heading[0], k * action.heading[1]) for k in (-_SHAFT / 2, _SHAFT / 2)]
    else:
        angles = (math.atan2(up, right) + action.turn * _ARC * k / 6 for k in range(-6, 7))
        line = [(_RADIUS * math.cos(angle), _RADIUS * math.sin(angle)) for angle in angles]
    head = _head(line[-2], line[-1], 9)
    shift = gap - min(x * right + y * up for x, y in line + head)
    across, above = scale * action.at[0] + shift * right, scale * action.at[1] + shift * up
    line, head = ([(x + across, y + above) for x, y in each] for each in (line, head))
    # The line stops within the head, or its width would blunt the point.
    line[-1] = (head[1][0] + head[2][0]) / 2, (head[1][1] + head[2][1]) / 2
    return Mark(Box.about(line + head), [line], head, 1.5, name=action.label.name)


def _head(tail: Point, tip: Point, length: float) -> list[Point]:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    barbs = (angle - 0.35, angle + 0.35)
    return [tip, *((tip[0] + length * math.cos(a), tip[1] + length * math.sin(a)) for a in barbs)]


def _labels(action: Force | Moment, arrow: Box) -> Iterator[Mark]:
    """Beside the arrow, which keeps the view narrow, or else beyond it."""
    (right, up), half = action.side, action.label.width / 2
    level = (arrow.bottom + arrow.top - _ABOVE + _BELOW) / 2
    middle = {1: arrow.left + half, -1: arrow.right - half}.get(int(right), arrow.middle)
    for gap in _further(_CLEAR + 1):
        spots = {
            (0, 1): (middle, arrow.top + gap + _BELOW),
            (0, -1): (middle, arrow.bottom - gap - _ABOVE),
            (1, 0): (arrow.right + gap + half, level),
            (-1, 0): (arrow.left - gap - half, level),
        }
        for way in sorted(spots.keys() - {(-right, -up)}, key=lambda w: (w == action.side, w)):
            x, y = spots[way]
            box = Box(x - half, y - _BELOW, x + half, y + _ABOVE)
            yield Mark(box, label=(action.label, (x, y)), name=action.label.name)


def _leaders(leader: Leader, scale: float) -> Iterator[tuple[Mark, Mark]]:
    """Ever longer, at three slopes: the line from the point, and the shelf at its end."""
    tip = scale * leader.at[0], scale * leader.at[1]
    right, up = leader.quarter
    for length in _further(20):
        for slope in map(math.radians, (50, 70, 25)):
            knee = tip[0] + right * length * math.cos(slope), tip[1] + up * length * math.sin(slope)
            line = Mark(Box.about([tip, knee]), [[tip, knee]], _head(knee, tip, 6))
            name = leader.label.name
            yield line._replace(name=name), _shelf(leader, knee)._replace(name=name)


def _shelf(leader: Leader, knee: Point) -> Mark:
    """A note stands on its line. A fillet hangs from it, which means the arrow's side."""
    (x, y), width = knee, leader.label.width
    length = width + (24 if leader.fillet else 6)
    left = x if leader.quarter[0] > 0 else x - length
    lines: list[Sequence[Point]] = [[(left, y), (left + length, y)]]
    if not leader.fillet:
        label = leader.label, (left + length / 2, y + 4)
        return Mark(Box(left, y, left + length, y + 4 + _ABOVE), lines, label=label)
    upright = left + width + 9
    for way in (-1, 1) if leader.fillet == "both sides" else (-1,):
        lines.append([(upright, y), (upright, y + way * _TRIANGLE), (upright + _TRIANGLE, y)])
    if leader.fillet == "all round":
        angles = (math.tau * k / 12 for k in range(13))
        lines.append([(x + 3.5 * math.cos(angle), y + 3.5 * math.sin(angle)) for angle in angles])
    label = leader.label, (left + 5 + width / 2, y - 2 - _ABOVE)
    corners = [point for line in lines for point in line]
    return Mark(Box.about([*corners, (left, y - 2 - _ABOVE - _BELOW)]), lines, label=label)
