"""A report with all its words chosen, before it is put in any one format."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from clausework.base.problems import ClauseworkError
from clausework.language.formula_text import formula_tree
from clausework.language.syntax.spelling import GREEK
from clausework.report.maths.boxes import Box, height, symbol
from clausework.report.maths.chains import Chain
from clausework.report.maths.in_symbols import unworked
from clausework.report.maths.plain_text import on_one_level
from clausework.units.definitions import UnitError, read_unit

_LONG = 11
_SUBSCRIPTED = re.compile(
    rf"(?<![\w.])((?:[A-Za-zα-ω]|{'|'.join(GREEK)})(?:_[A-Za-z0-9]+)+['′]*)(?![\w'′]|\.\w)"
)
_TYPED_UNIT = re.compile(r"(?<=[\d ])(?:deg[CF]\b|[A-Za-z][A-Za-z/]*[*^][\w*^/-]+)")


class Link(NamedTuple):
    text: str
    anchor: str


class Strong(NamedTuple):
    text: str


class Faint(NamedTuple):
    text: str


class Badge(NamedTuple):
    """A verdict, whose word and outline say as much as its colour."""

    status: str
    text: str

    @property
    def is_in_part(self) -> bool:
        """Its status is `unchecked`, so that a template which knows no more shows no pass."""
        return self.text.endswith("IN PART")


class Bar(NamedTuple):
    """A utilisation, drawn."""

    share: float
    has_failed: bool

    @property
    def blocks(self) -> str:
        """As ten characters, rounded down so that only a full bar looks full."""
        return ("█" * int(self.share * 10 + 1e-9)).ljust(10, "░")


class Grid(NamedTuple):
    """A small table within the working. It is the whole of its line."""

    heads: list["Phrase"]
    rows: list[list["Phrase"]]


Phrase: TypeAlias = "str | Link | Strong | Faint | Badge | Bar | Box | Chain | Grid | list[Phrase]"
"""Running text. A list is its parts, one after another."""


class Line(NamedTuple):
    kind: Literal["maths", "ground", "note", "flag", "rule", "grid"]
    """A `flag` must catch the eye, and a `rule` is rule text whose line breaks are kept."""
    text: Phrase


class Call(NamedTuple):
    title: str
    entries: list["Entry"]


class Entry(NamedTuple):
    """A step, check, limit or piece of advice."""

    number: str
    anchor: str
    description: Phrase
    citation: str
    source: str
    """The rule file and line."""
    lines: Sequence[Line] = ()
    beside: Phrase = ""
    """Working short enough to share the line of the description."""
    verdict: Phrase = ""
    calls: Sequence[Call] = ()
    breadth: float = 0
    """The ems that `beside` needs, if they are more than it usually has."""

    @property
    def is_long(self) -> bool:
        """Whether it is better split across pages than moved whole to the next."""
        return sum(1 + _extent(line.text) for line in self.lines) > _LONG


class Table(NamedTuple):
    kind: Literal["calcs", "errata", "rows", "given", "columns", "checks", "results"]
    heads: tuple[Phrase, ...]
    rows: list[list[Phrase]]
    anchors: Sequence[str] = ()
    """One for each row or, in a table of `columns`, for each head."""
    leads_to: Sequence[str] = ()
    """For each row, the anchor whose page number is worth printing."""

    @property
    def as_lines(self) -> list[Phrase]:
        """The heads of `columns` are the inputs' symbols, so they cannot be spared."""
        rows = [self.heads, *self.rows] if self.kind == "columns" else self.rows
        return [joined(row, "; ") for row in rows]


class Image(NamedTuple):
    title: str
    citation: str
    svg: str


class Part(NamedTuple):
    """A heading, and one kind of thing under it. Pictures may stand beside a table."""

    title: str
    items: Sequence[Phrase] = ()
    table: Table | None = None
    images: Sequence[Image] = ()
    entries: Sequence[Entry] = ()


class Sheet(NamedTuple):
    """The pages of one calc."""

    anchor: str
    id: str
    title: str
    badge: Badge
    about: list[Phrase]
    first: list[Part]
    """The first sheet, which is all that a brief report has."""
    working: list[Part]

    @property
    def parts(self) -> list[Part]:
        """Both, for a template of release 1.0. It cannot set these tables, so they are lists."""
        return [
            part._replace(table=None, items=part.table.as_lines) if part.table else part
            for part in (*self.first, *self.working)
        ]


@lru_cache(maxsize=4096)
def prose(text: str) -> Phrase:
    """A rule's text, with names such as `t_p` set as symbols. Shared: do not change it."""
    parts = _SUBSCRIPTED.split(text)
    return [symbol(part) if i % 2 else part for i, part in enumerate(parts)] if parts[1:] else text


def with_formulas(cause: str) -> Phrase:
    """The cause of an error, with the rule text that it quotes set as mathematics."""

    def quoted(text: str) -> Phrase:
        try:
            return on_one_level(unworked(formula_tree(text), {}))
        except (ClauseworkError, TypeError):
            return text

    return [(quoted if i % 2 else prose)(part) for i, part in enumerate(cause.split("`"))]


def with_units_printed(typed: str) -> str:
    """Text in which a unit such as `m^2` or `degC` is set as a report sets it."""

    def printed(found: re.Match[str]) -> str:
        try:
            return read_unit(found[0]).printed
        except UnitError:
            return found[0]

    return _TYPED_UNIT.sub(printed, typed)


def with_units_held(typed: str) -> str:
    """Quantities as they were typed, which may then break across lines only at a comma."""
    return re.sub("(?<!,) ", "\u00a0", with_units_printed(typed))


def joined(phrases: Iterable[Phrase], between: str) -> list[Phrase]:
    return [part for phrase in phrases for part in (between, phrase)][1:]


def _extent(phrase: Phrase) -> float:
    """In lines, roughly."""
    match phrase:
        case Chain(lines=lines):
            return sum(max(height(term.box) for term in line) for line in lines)
        case Grid(rows=rows):
            return len(rows)
        case list():
            return sum(map(_extent, phrase))
        case str():
            return len(phrase) / 100 + phrase.count("\n")
    return 0


def filled(parts: Iterable[Part]) -> list[Part]:
    """The parts that have something under their heading."""
    return [p for p in parts if p.items or p.images or p.entries or (p.table and p.table.rows)]
