"""The functions with which a template draws, in millimetres with y upwards."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple, TypeVar

from jinja2 import Undefined

from clausework.base.suggestions import suggest
from clausework.language.syntax.spelling import canonical
from clausework.record.model import Input, Step, Value
from clausework.report.pictures import svg
from clausework.report.pictures.sandbox import LONGEST, Absent, Broken, Undrawable, number
from clausework.report.pictures.svg import Box, Label, Point
from clausework.units.definitions import System, read_unit
from clausework.units.dimension import FORCE, LENGTH, MOMENT

LOOKS = {
    "plate": svg.pen(1.1, "#f0f0f0"),
    "open": svg.pen(0.9, "#fff"),
    "cut": svg.pen(1.1, "#fff"),
    "solid": svg.pen(0.8, "#8c8c8c"),
    "black": svg.pen(0.4, "#000"),
    "line": svg.pen(0.9),
    "dashed": svg.pen(0.8, dashes="4 2.5"),
    "centre": svg.pen(0.5, dashes="9 2 2 2"),
    "thin": svg.pen(0.5),
}
_HEADINGS = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}
_SIDES = {"top": (0, 1), "bottom": (0, -1), "left": (-1, 0), "right": (1, 0)}
_TURNS = {"clockwise": -1, "anticlockwise": 1}
_QUARTERS = {"up left": (-1, 1), "up right": (1, 1), "down left": (-1, -1), "down right": (1, -1)}
_KINDS = {"length": LENGTH, "force": FORCE, "moment": MOMENT}
_EXTENTS = ("one side", "both sides", "all round")
_MOST_MARKS = 600
_MOST_VIEWS = 6
_MOST_DIMENSIONS = 24
_MOST_CALLOUTS = 12
_MOST_TERMS = 12
_FURTHEST = 1e9
_Meaning = TypeVar("_Meaning")


class Outline(NamedTuple):
    points: list[Point]
    look: str
    is_closed: bool
    name: str = ""
    """The input or step that it stands for, as a weld does for its leg."""


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    look: str


class Dimension(NamedTuple):
    side: str
    start: float
    end: float
    feet: tuple[float, float]
    """Where, at right angles to it, the two extension lines begin."""
    label: Label


class Force(NamedTuple):
    at: Point
    side: Point
    """A step of one from `at`, towards where the arrow stands."""
    label: Label
    heading: Point


class Moment(NamedTuple):
    at: Point
    side: Point
    label: Label
    turn: int
    """1 is anticlockwise, and -1 clockwise."""


class Leader(NamedTuple):
    at: Point
    quarter: Point
    label: Label
    fillet: str = ""
    """The extent of the fillet weld, if this is the symbol of one."""


Callout = Force | Moment | Leader


class _Length(NamedTuple):
    of: Input | Step
    symbol: str
    value: float


@dataclass
class View:
    captions: list[Label]
    shapes: list[Outline | Circle] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)


class Sheet:
    """Gathers what a template draws of one calc. Each public method is a function of templates."""

    def __init__(self, named: Mapping[str, Input | Step], system: System | None) -> None:
        self._named, self._system, self._marks = named, system, 0
        self.views: list[View] = []
        self.values = {name: _in_base_units(each) for name, each in named.items()}

    @property
    def functions(self) -> dict[str, Callable[..., Any]]:
        return {name: getattr(self, name) for name in _DRAWING} | _ARITHMETIC

    def view(self, title: str = "") -> None:
        if len(self.views) == _MOST_VIEWS:
            raise Undrawable(f"the figure has more than {_MOST_VIEWS} views")
        self.views.append(View([svg.words(_text(title))] if title else []))

    def rect(
        self, x1: float, y1: float, x2: float, y2: float, look: str = "plate", radius: float = 0
    ) -> None:
        corners = [_point(x1, y1), _point(x2, y1), _point(x2, y2), _point(x1, y2)]
        self.polygon(_rounded(Box.about(corners), radius) if number(radius) > 0 else corners, look)

    def polygon(self, points: Sequence[Point], look: str = "plate") -> None:
        corners = [_point(x, y) for x, y in points]
        self._count(len(corners) // 5)
        if corners:
            self._current().shapes.append(Outline(corners, _choice(look, LOOKS), True))

    def line(self, x1: float, y1: float, x2: float, y2: float, look: str = "line") -> None:
        ends = [_point(x1, y1), _point(x2, y2)]
        self._current().shapes.append(Outline(ends, _choice(look, LOOKS), False))

    def circle(self, x: float, y: float, diameter: float, look: str = "open") -> None:
        shape = Circle(_place(x), _place(y), abs(_place(diameter)) / 2, _choice(look, LOOKS))
        self._current().shapes.append(shape)

    def holes(self, xs: Any, ys: Any, diameter: float) -> None:
        """A circle with centre lines at each x and y. Each is a number or a list."""
        arm = 0.7 * number(diameter)
        for x, y in product(_numbers(xs), _numbers(ys)):
            self.circle(x, y, diameter)
            self.line(x - arm, y, x + arm, y, "thin")
            self.line(x, y - arm, x, y + arm, "thin")

    def bolts(self, x1: float, x2: float, ys: Any, diameter: float) -> None:
        """Seen from the side, with a shank from x1 to x2 and a head beyond x2."""
        d = number(diameter)
        head = math.copysign(0.6 * d, number(x2) - number(x1))
        for y in _numbers(ys):
            self.rect(x1, y - d / 2, x2, y + d / 2, "open")
            self.rect(x2, y - 0.8 * d, x2 + head, y + 0.8 * d, "open")
            self.line(x1 - head / 2, y, x2 + 1.5 * head, y, "centre")

    def across(self, name: Any, x: float, y: Any, side: str = "top", item: Any = None) -> None:
        """A dimension from x rightwards. Its length is the named value, so they cannot differ.

        A list of names is those lengths end to end.
        """
        self._dimension(name, x, y, _choice(side, ("top", "bottom")), item)

    def up(self, name: Any, x: Any, y: float, side: str = "left", item: Any = None) -> None:
        self._dimension(name, y, x, _choice(side, ("left", "right")), item)

    def force(self, name: str, x: float, y: float, heading: str, side: str = "") -> None:
        """An arrow in the positive sense of a force. With no side, it pulls away from the point."""
        towards = _pick(heading, _HEADINGS)
        beside = _pick(side, _SIDES) if side else towards
        if label := self._label(name, "force"):
            self._call_out(Force(_point(x, y), beside, label, towards))

    def moment(self, name: str, x: float, y: float, turn: str, side: str = "right") -> None:
        sense, beside = _pick(turn, _TURNS), _pick(side, _SIDES)
        if label := self._label(name, "moment"):
            self._call_out(Moment(_point(x, y), beside, label, sense))

    def fillet(self, name: str, x: float, y: float, quarter: str, extent: str = "one side") -> None:
        """A weld with its root at a point. The first of each name in a view has the symbol."""
        (right, up), extent = _pick(quarter, _QUARTERS), _choice(extent, _EXTENTS)
        label = self._label(name, "length")
        if label is None or (leg := self.value(name)) <= 0:
            return
        x, y = _point(x, y)
        corners = [(x, y), _point(x + right * leg, y), _point(x, y + up * leg)]
        self._current().shapes.append(Outline(corners, "black", True, label.name))
        if all(each.label != label for each in self._current().callouts):
            face = _point(x + right * leg / 2, y + up * leg / 2)
            self._call_out(Leader(face, (right, up), label, extent))

    def leader(self, text: str, x: float, y: float, quarter: str) -> None:
        self._call_out(Leader(_point(x, y), _pick(quarter, _QUARTERS), svg.words(_text(text))))

    def caption(self, text: str) -> None:
        self._current().captions.append(svg.words(_text(text)))

    def state(self, *names: str) -> None:
        """A line under the view, with those of these values that the calc has."""
        known = [each for each in map(self._find, names[:8]) if each.value is not None]
        labels = [
            label._replace(markup=svg.tagged(label.name, label.markup, "tspan"))
            for label in (self._stated(each, each.symbol, each.value) for each in known)
        ]
        if labels:
            parts = [part for label in labels for part in (svg.words(", "), label)]
            self._current().captions.append(svg.joined(*parts[1:]))

    def value(self, name: str) -> Any:
        """For a name that a template cannot spell, such as one with a prime."""
        return self.values[self._find(name).name]

    def require(self, condition: Any) -> None:
        if not condition:
            raise Undrawable("the values do not meet what the figure requires")

    def _dimension(self, names: Any, start: float, feet: Any, side: str, item: Any) -> None:
        is_sum = isinstance(names, list | tuple) and 0 < len(names) <= _MOST_TERMS
        terms = [self._length(name, item) for name in (names if is_sum else [names])]
        lengths = [each for each in terms if each]
        if len(lengths) < len(terms):
            return
        found, shown, value = lengths[0]
        length = sum(each.value * read_unit(each.of.unit).size for each in lengths)
        if lengths[1:]:
            total = length / read_unit(found.unit).size
            label = svg.summed([each.symbol for each in lengths], total, found.unit, self._system)
        else:
            label = self._stated(found, shown, value)
        first, second = feet if isinstance(feet, list | tuple) else (feet, feet)
        ends = _place(start), _place(start + length)
        dimensions = self._current().dimensions
        dimensions.append(Dimension(side, *ends, (_place(first), _place(second)), label))
        if len(dimensions) > _MOST_DIMENSIONS:
            raise Undrawable(f"a view has more than {_MOST_DIMENSIONS} dimensions")

    def _length(self, name: str, item: Any) -> _Length | None:
        found = self._find(name)
        shown, value = found.symbol, found.value
        if value is None:
            return None
        if isinstance(value, tuple) and item is not None:
            index = int(number(item))
            if not 0 <= index < len(value):
                raise Undrawable("the list has no such item")
            shown, value = f"{shown.removesuffix('_i')}_{index + 1}", value[index]
        if not isinstance(value, float) or read_unit(found.unit).dimension != LENGTH:
            mend = "use `state` for other values, and `item=` for one of a list"
            raise Broken(f"`{name}` is not a length, so it cannot be a dimension", mend)
        return _Length(found, shown, value)

    def _label(self, name: str, kind: str) -> Label | None:
        """The symbol and value of a quantity of that kind, unless it has no value."""
        found = self._find(name)
        if found.value is None:
            return None
        if not isinstance(found.value, float) or read_unit(found.unit).dimension != _KINDS[kind]:
            raise Broken(f"`{name}` is not a {kind}", "use `state` for other values")
        return self._stated(found, found.symbol, found.value)

    def _stated(self, found: Input | Step, symbol: str, value: Value) -> Label:
        return svg.stated(symbol, value, found.unit, self._system)._replace(name=found.name)

    def _call_out(self, callout: Callout) -> None:
        callouts = self._current().callouts
        callouts.append(callout)
        if len(callouts) > _MOST_CALLOUTS:
            raise Undrawable(f"a view has more than {_MOST_CALLOUTS} arrows and leaders")

    def _find(self, name: str) -> Input | Step:
        if found := self._named.get(canonical(_text(name))):
            return found
        raise Broken(f"the calc has no `{name}`", suggest(name, self._named))

    def _current(self) -> View:
        self._count()
        if not self.views:
            self.view()
        return self.views[-1]

    def _count(self, marks: int = 1) -> None:
        self._marks += marks
        if self._marks > _MOST_MARKS:
            raise Undrawable(f"the figure has more than {_MOST_MARKS} parts")


def _in_base_units(found: Input | Step) -> Any:
    match found.value:
        case None:
            return Absent(found.name)
        case tuple(values) if len(values) > LONGEST or None in values:
            return Absent(found.name)
        case tuple(values):
            return tuple(_in_base_units(found.model_copy(update={"value": v})) for v in values)
        case float(value):
            return read_unit(found.unit).measure(value)
    return found.value


def _place(value: Any) -> float:
    place = value if type(value) is float else number(value)
    if not abs(place) < _FURTHEST:
        raise Undrawable("a point is too far away to draw")
    return place


def _point(x: Any, y: Any) -> Point:
    return _place(x), _place(y)


def _rounded(box: Box, radius: float) -> list[Point]:
    """The outline of a rectangle with round corners, each of five chords."""
    radius = min(radius, (box.right - box.left) / 2, (box.top - box.bottom) / 2)
    left, right = box.left + radius, box.right - radius
    bottom, top = box.bottom + radius, box.top - radius
    return [
        (x + radius * math.cos(angle), y + radius * math.sin(angle))
        for turn, (x, y) in enumerate([(right, top), (left, top), (left, bottom), (right, bottom)])
        for angle in (math.pi / 2 * (turn + chord / 5) for chord in range(6))
    ]


def _text(value: Any) -> str:
    if isinstance(value, Undefined):
        value._fail_with_undefined_error()
    if not isinstance(value, str):
        raise Broken("text in quotes is needed here")
    return value


def _choice(word: str, choices: Collection[str]) -> str:
    if _text(word) not in choices:
        raise Broken(f"`{word}` cannot be used here", suggest(word, choices))
    return word


def _pick(word: str, meanings: Mapping[str, _Meaning]) -> _Meaning:
    return meanings[_choice(word, meanings)]


def _range(count: float) -> tuple[int, ...]:
    if number(count) > LONGEST:
        raise Undrawable(f"a figure can repeat a thing {LONGEST} times at most")
    return tuple(range(int(count)))


def _spaced(first: float, last: float, count: float, inset: float = 0) -> tuple[float, ...]:
    """Evenly from first to last, or `inset` spaces short of each. A single one is midway."""
    steps, span = _range(count), number(last) - number(first)
    spaces = len(steps) - 1 + 2 * number(inset)
    return tuple(first + span * ((i + inset) / spaces if spaces else 0.5) for i in steps)


def _numbers(*values: Any) -> list[float]:
    """Several numbers, or one list of them."""
    is_list = len(values) == 1 and isinstance(values[0], list | tuple)
    return [number(value) for value in (values[0] if is_list else values)]


_DRAWING = (
    *("view", "rect", "polygon", "line", "circle", "holes", "bolts"),
    *("force", "moment", "fillet", "leader"),
    *("across", "up", "caption", "state", "value", "require"),
)
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "range": _range,
    "spaced": _spaced,
    "count": len,
    "min": lambda *values: min(_numbers(*values)),
    "max": lambda *values: max(_numbers(*values)),
    "abs": lambda value: abs(number(value)),
    "round": lambda value: float(math.floor(number(value) + 0.5)),
    "sqrt": lambda value: math.sqrt(number(value)),
    "sin": lambda value: math.sin(number(value)),
    "cos": lambda value: math.cos(number(value)),
}
