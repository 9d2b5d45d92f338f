"""Fit a sheet's views side by side, at one scale, and write them as SVG."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clausework.report.pictures import callouts, svg
from clausework.report.pictures.dimension_lines import Placed, overhangs, stacked
from clausework.report.pictures.drawing import LOOKS, Circle, Outline, View
from clausework.report.pictures.sandbox import Undrawable
from clausework.report.pictures.svg import Box, Point

WIDEST = 640
_TALLEST = 230
_SMALLEST = 60
_ROW = 21
_LINE = 17
_GAP = 24
_EDGE = 4
_HATCH = 7
_TICK = 2.5
_OUTWARDS = {"top": 1, "bottom": -1, "left": -1, "right": 1}


class _Fitted(NamedTuple):
    """A view at a scale, with y still upwards."""

    view: View
    middle: float
    base: Box
    """The dimensions stand outside this."""
    placed: list[Placed]
    marks: list[callouts.Mark]
    whole: Box


def laid_out(views: Sequence[View]) -> tuple[str, float, float]:
    """The views' SVG, and its width and height. They line up, as projections of one thing do."""
    views = [view for view in views if view.shapes]
    bodies = [_extent(view) for view in views]
    wide = sum(body.right - body.left for body in bodies)
    tall = max((b.top for b in bodies), default=0) - min((b.bottom for b in bodies), default=0)
    if max(wide, tall) < 1e-6:
        raise Undrawable("the figure has nothing of any size to draw")
    scale = 1 / max(tall / _TALLEST, wide / (0.7 * WIDEST))
    while True:
        fitted = [_fit(view, body, scale) for view, body in zip(views, bodies, strict=True)]
        width = sum(f.whole.right - f.whole.left + _GAP for f in fitted) - _GAP + 2 * _EDGE
        if width <= WIDEST or scale * max(wide, tall) < 2 * _SMALLEST:
            break
        scale *= 0.88
    top = max(each.whole.top for each in fitted) + _EDGE
    foot = top - min(each.whole.bottom for each in fitted)
    parts, left = [], float(_EDGE)
    for each in fitted:
        x = left - each.whole.left
        parts += [_shape(shape, scale, x, top) for shape in each.view.shapes]
        parts += _dimensions(each, scale, x, top)
        parts += [callouts.written(mark, x, top) for mark in each.marks]
        for line, caption in enumerate(each.view.captions, 1):
            parts.append(svg.text(caption, x + each.middle, foot + 4 + line * _LINE))
        left += each.whole.right - each.whole.left + _GAP
    height = foot + 6 + _LINE * max(len(view.captions) for view in views) + _EDGE
    return "".join(parts), math.ceil(width), math.ceil(height)


def _extent(view: View) -> Box:
    points = [corner for shape in view.shapes for corner in _bounds(shape).corners]
    for side, start, end, feet, _ in view.dimensions:
        ends = (start, end)
        points += zip(*((ends, feet) if _is_level(side) else (feet, ends)), strict=True)
    return Box.about(points + [each.at for each in view.callouts])


def _bounds(shape: Outline | Circle) -> Box:
    if isinstance(shape, Circle):
        x, y, radius, _ = shape
        return Box(x - radius, y - radius, x + radius, y + radius)
    return Box.about(shape.points)


def _obstacles(view: View) -> Iterator[Box]:
    """The shapes, and the extension lines, which will run out past every callout."""
    yield from map(_bounds, view.shapes)
    for side, start, end, feet, _ in view.dimensions:
        for along, foot in zip((start, end), feet, strict=True):
            ends = [(along, foot), (along, _OUTWARDS[side] * math.inf)]
            yield Box.about(ends if _is_level(side) else [(x, y) for y, x in ends])


def _is_level(side: str) -> bool:
    return side in ("top", "bottom")


def _fit(view: View, extent: Box, scale: float) -> _Fitted:
    drawn = extent.times(scale)
    obstacles = [each.times(scale) for each in _obstacles(view)] if view.callouts else []
    marks = callouts.placed(view.callouts, scale, obstacles)
    body = Box.about([*drawn.corners, *(corner for each in marks for corner in each.box.corners)])
    wide, tall = (body.left, body.right), (body.bottom, body.top)
    level: list[Placed] = []
    upright: list[Placed] = []
    for side in dict.fromkeys(each.side for each in view.dimensions):
        on_side = (each for each in view.dimensions if each.side == side)
        if _is_level(side):
            level += stacked(on_side, scale, wide, may_overhang=True)
        else:
            upright += stacked(on_side, scale, tall, may_overhang=False)
    xs = [*wide, *(end for each in level for end in each.reach)]
    ys = [*tall, *(end for each in upright for end in each.reach)]
    # Where labels would meet at a corner, the upright dimensions stand clear of the level ones.
    base = body
    if any(overhangs(each.reach, tall) for each in upright):
        base = body._replace(left=min(xs), right=max(xs))
    for each in level + upright:
        side = each.dimension.side
        beyond = _OUTWARDS[side] * (_LINE if _is_lettered_outside(side) else _EDGE)
        (ys if _is_level(side) else xs).append(_offset(each, base) + beyond)
    for caption in view.captions:
        xs += [(drawn.left + drawn.right + way * caption.width) / 2 for way in (-1, 1)]
    whole = Box(min(xs), min(ys), max(xs), max(ys))
    return _Fitted(view, drawn.middle, base, level + upright, marks, whole)


def _is_lettered_outside(side: str) -> bool:
    """A label stands above its line, or to the left of it."""
    return side in ("top", "left")


def _offset(placed: Placed, base: Box) -> float:
    side = placed.dimension.side
    first = 12 if _is_lettered_outside(side) else _ROW + 3
    edge: float = getattr(base, side)
    return edge + _OUTWARDS[side] * (first + placed.row * _ROW)


def _dimensions(fitted: _Fitted, scale: float, left: float, top: float) -> Iterator[str]:
    """All the lines, then white to break them behind the labels, then the ticks and labels."""
    backing: list[Point] = []
    over = []
    for placed in fitted.placed:
        side, start, end, feet, label = placed.dimension
        is_level, sign, at = _is_level(side), _OUTWARDS[side], _offset(placed, fitted.base)

        def spot(along: float, out: float, is_level: bool = is_level) -> Point:
            return (left + along, top - out) if is_level else (left + out, top - along)

        lines = [spot(along, at) for along in placed.reach]
        ticks: list[Point] = []
        for along, foot in zip((start * scale, end * scale), feet, strict=True):
            lines += [spot(along, foot * scale + 2 * sign), spot(along, at + 3 * sign)]
            x, y = spot(along, at)
            ticks += [(x - _TICK, y + _TICK), (x + _TICK, y - _TICK)]
        above = 1 if is_level else -1
        backing += [spot(along, at + above * 8.5) for along in placed.label]
        x, y = spot(sum(placed.label) / 2, at + above * 5.5)
        text = svg.text(label, x, y, upright=not is_level)
        over.append(svg.tagged(label.name, svg.path(svg.strokes(ticks), svg.pen(1.2)) + text))
        yield svg.tagged(label.name, svg.path(svg.strokes(lines), svg.pen(0.5, ink="#333")))
    yield svg.path(svg.strokes(backing), svg.pen(13, ink="#fff"))
    yield from over


def _shape(shape: Outline | Circle, scale: float, left: float, top: float) -> str:
    if isinstance(shape, Circle):
        x, y = left + scale * shape.x, top - scale * shape.y
        return svg.circle(x, y, scale * shape.radius, LOOKS[shape.look])
    points = [(left + scale * x, top - scale * y) for x, y in shape.points]
    drawn = svg.path(svg.through(points) + "Z" * shape.is_closed, LOOKS[shape.look])
    if shape.look == "cut":
        drawn += svg.path(_hatching(points), LOOKS["thin"])
    return svg.tagged(shape.name, drawn)


def _hatching(points: list[Point]) -> str:
    """Lines of x + y = constant within a polygon. An SVG pattern would need an id."""
    crossings: dict[int, list[Point]] = {}
    for one, other in zip(points, points[1:] + points[:1], strict=True):
        (x1, y1), (x2, y2) = sorted((one, other), key=sum)
        for line in range(math.ceil((x1 + y1) / _HATCH), math.ceil((x2 + y2) / _HATCH)):
            share = (line * _HATCH - x1 - y1) / (x2 + y2 - x1 - y1)
            crossings.setdefault(line, []).append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
    ends = [point for found in crossings.values() for point in sorted(found)]
    return svg.strokes(ends)
