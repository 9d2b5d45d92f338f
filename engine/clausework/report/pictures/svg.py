"""Write SVG that browsers and typst draw alike: no ids, no style sheets, and no colour."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from itertools import chain
from typing import NamedTuple

from clausework.record.model import Value
from clausework.report.maths.boxes import is_sign, symbol
from clausework.report.maths.numbers import value_text
from clausework.units.definitions import System

Point = tuple[float, float]

FONT_SIZE = 13
_FONTS = "Libertinus Serif, Times New Roman, Liberation Serif, serif"
_SMALL = 9.5
_DROP = 3
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Box(NamedTuple):
    """With y upwards, as a view is drawn."""

    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def about(points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Point, Point]:
        return (self.left, self.bottom), (self.right, self.top)

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def times(self, scale: float) -> "Box":
        return Box(*(scale * edge for edge in self))

    def meets(self, other: "Box", margin: float) -> bool:
        return (
            self.left - margin < other.right
            and other.left < self.right + margin
            and self.bottom - margin < other.top
            and other.bottom < self.top + margin
        )


class Label(NamedTuple):
    """The inside of a `text` element, and an estimate of its width."""

    markup: str
    width: float
    name: str = ""
    """The input or step that it states, if it states one."""


def words(text: str) -> Label:
    return Label(escaped(text), _width(text) * FONT_SIZE)


def joined(*labels: Label) -> Label:
    return Label("".join(each.markup for each in labels), sum(each.width for each in labels))


@lru_cache(maxsize=4096)
def named(name: str, after: str = "") -> Label:
    """A symbol as the working prints it, and the text that follows it."""
    markup, width, rise = "", 0.0, ""
    for letter in symbol(name).letters:
        base, subscript, marks = letter
        slant = ' font-style="italic"' if len(letter.bare) == 1 and not is_sign(letter) else ""
        markup += f"<tspan{rise}{slant}>{escaped(base)}</tspan>"
        markup += f'<tspan dx="1.5">{marks}</tspan>' if marks else ""
        width += _width(base + marks) * FONT_SIZE + _width(subscript) * _SMALL
        rise = f' dy="-{_DROP}"' if subscript else ""
        if subscript:
            markup += f'<tspan dy="{_DROP}" font-size="{_SMALL}">{escaped(subscript)}</tspan>'
    return joined(Label(f"{markup}<tspan{rise}>", width), words(after), Label("</tspan>", 0))


def stated(name: str, value: Value, unit: str, system: System | None) -> Label:
    """`t_p = 12 mm`, in the report's units."""
    return named(name, f" = {value_text(value, unit, system)}")


def summed(names: Sequence[str], total: float, unit: str, system: System | None) -> Label:
    """`h + 2 e = 280 mm`."""
    counts = Counter(names)
    afters = [" + "] * (len(counts) - 1) + [f" = {value_text(total, unit, system)}"]
    terms = (
        joined(words(f"{count} " if count > 1 else ""), named(name, after))
        for (name, count), after in zip(counts.items(), afters, strict=True)
    )
    return joined(*terms)


def tagged(name: str, markup: str, element: str = "g") -> str:
    """What is drawn for an input or step, marked so that a page can pick it out."""
    return f'<{element} data-name="{escaped(name)}">{markup}</{element}>' if name else markup


def escaped(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def text(label: Label, x: float, y: float, *, upright: bool = False) -> str:
    """A label with the middle of its baseline at a point. Upright, it reads from the right."""
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="middle"{turn}>{label.markup}</text>'


def through(points: Sequence[Point]) -> str:
    """Path data for straight lines through some points."""
    return ("M%.1f %.1f" + "L%.1f %.1f" * (len(points) - 1)) % (*chain(*points),)


def strokes(ends: Sequence[Point]) -> str:
    """Path data for a separate line between each pair of points."""
    return ("M%.1f %.1fL%.1f %.1f" * (len(ends) // 2)) % (*chain(*ends),)


def pen(width: float, fill: str = "none", dashes: str = "", ink: str = "#000") -> str:
    dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'fill="{fill}" stroke="{ink}" stroke-width="{width}"{dashed}'


def path(data: str, drawn_with: str) -> str:
    return f'<path d="{data}" {drawn_with}/>' if data else ""


def circle(x: float, y: float, radius: float, drawn_with: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {drawn_with}/>'


def document(body: str, box: tuple[float, float, float, float], title: str, zoom: float = 1) -> str:
    """A whole picture. `box` is its left, top, width and height."""
    view_box = " ".join(f"{number:g}" for number in box)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view_box}" '
        f'width="{box[2] * zoom:g}" height="{box[3] * zoom:g}" role="img" '
        f'aria-label="{escaped(title)}" font-family="{_FONTS}" font-size="{FONT_SIZE}">{body}</svg>'
    )


@lru_cache(maxsize=1024)
def _width(text: str) -> float:
    """In ems, for a face like Times."""
    return sum(
        0.29 if c in " .,:()/ijlft′" else 0.78 if c in "mw" or c.isupper() else 0.52 for c in text
    ) + 0.5 * sum(ord(c) >= 0x2E80 for c in text)
