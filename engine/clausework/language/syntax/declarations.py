"""The syntax tree of a rule file: packs, calcs and all that they hold."""

from dataclasses import field
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from clausework.base.spans import Span
from clausework.language.syntax.rows import key_in
from clausework.language.syntax.tree import (
    Cell,
    Compare,
    Member,
    Name,
    Node,
    Passes,
    Quantity,
    Search,
    Text,
    node,
    walk,
)
from clausework.units.definitions import Unit

Status = Literal["fail", "outside", "error", "unchecked", "pass"]
STATUSES: tuple[Status, ...] = ("fail", "outside", "error", "unchecked", "pass")
"""A calc's status is the first of these that applies."""


class Clause(NamedTuple):
    ref: str
    description: str
    pack: str

    @property
    def is_added_by_us(self) -> bool:
        """Whether it is Clausework's own, and not its source's. Any release may add more."""
        return self.ref.startswith("Clausework")


class Erratum(NamedTuple):
    printed: str
    used: str
    why: str


class Change(NamedTuple):
    """What an amendment did: the clause and text that it replaced, or None if it added."""

    pack: str
    replaced: Clause | None = None
    replaced_text: str = ""
    earlier: "Change | None" = None
    """What had been done to the clause already, by an amendment that this one follows."""


@node
class Statement:
    name: str
    clause: Clause
    span: Span
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    errata: tuple[Erratum, ...] = field(default=(), kw_only=True)
    change: Change | None = field(default=None, kw_only=True)


class Parameter(NamedTuple):
    name: str
    unit: Unit


@node
class Formula(Statement):
    parameters: tuple[Parameter, ...]
    unit: Unit | None
    body: Node


@node
class Item(Statement):
    """What a calc holds under a name: an input, step, check, plot and so on."""

    guard: Node | None = field(default=None, kw_only=True)
    symbol: str | None = field(default=None, kw_only=True)
    added: bool = field(default=False, kw_only=True)
    replaces: str | None = field(default=None, kw_only=True)
    """In an amendment: that the item is new, or the name or reference of the check it replaces."""
    formulas: tuple[tuple[Formula, Span], ...] = field(default=(), kw_only=True)
    """The named formulas that the compiler wrote out in this item, and where each was called."""
    tables: tuple[str, ...] = field(default=(), kw_only=True)
    """Those that it reads, as the compiler found them."""
    rows: str = field(default="", kw_only=True)
    """The rows or groups for each of which it is worked."""
    is_implied: bool = field(default=False, kw_only=True)
    """No line of its own says it: a column of some rows, or the rows of an input."""

    @property
    def key(self) -> str:
        """Unique in a calc: a check may share its name with a step."""
        return key_in(self.name, self.rows)

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return (self.guard,)

    @property
    def column_of(self) -> Node | None:
        """For a step that stands for one item of a list in each row, that list."""
        last = self.expressions[-1]
        return last.of if isinstance(last, Cell) else None

    @property
    def search(self) -> Search | None:
        last = self.expressions[-1]
        return last if isinstance(last, Search) else None


@lru_cache(maxsize=8192)
def nodes_in(item: Item, kind: type[Node]) -> tuple[Any, ...]:
    """The nodes of one kind in an item, the innermost first: the order in which calls count."""

    def under(*roots: Node | None) -> list[Node]:
        return [part for part in walk(*roots) if isinstance(part, kind)]

    return tuple(sorted(under(*item.expressions), key=lambda part: len(under(part))))


@node
class Input(Item):
    description: str
    unit: Unit
    whole: bool = False
    is_truth: bool = False
    optional: bool = False
    choices: tuple[str, ...] | Member | None = None
    length: tuple[int, int] | None = None
    """For a list: the least and greatest number of items."""
    bounds: tuple[Compare, ...] = ()
    default: Node | None = None
    heading: str = ""
    """That of the group in which a form shows it."""
    is_imposed: bool = False
    """It is not the designer's to choose, so no change to it is offered."""

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return (self.default, *(bound.right for bound in self.bounds))


@node
class Step(Item):
    unit: Unit | None
    body: Node
    empirical: tuple[tuple[Name, Unit], ...] = ()

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return (self.guard, self.body)


@node
class Constant(Step):
    """A `parameter`: a value for a whole pack, and a step of each calc that uses it."""


@node
class Check(Item):
    """A `check`, `limit` or `advise`. One without a name is named by its reference."""

    kind: Literal["check", "limit", "advise"]
    condition: Node
    named: bool = True
    role: Literal["essential", "detailing"] | None = None

    @property
    def is_of_strength(self) -> bool:
        """Whether it holds an action to a capacity."""
        return self.kind == "check" and self.role != "detailing"

    @property
    def key(self) -> str:
        return f"check {self.name}" if self.named else f"check {self.span!r}"

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return (self.guard, self.condition)


@node
class Elsewhere(Item):
    """A limit state of the connection that the method leaves to others."""

    @property
    def key(self) -> str:
        return f"elsewhere {self.name}"


@node
class Covered(Item):
    """Closes the `elsewhere` of its name, by some checks or by steps that call a calc."""

    by: tuple[Passes, ...]

    @property
    def key(self) -> str:
        return f"covered {self.name}"

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return self.by


@node
class Plot(Item):
    """The step `y` against the input or step `x`."""

    y: Name
    x: Name
    lower: Node
    upper: Node

    @property
    def expressions(self) -> tuple[Node | None, ...]:
        return (self.y, self.x, self.lower, self.upper)


class Figure(NamedTuple):
    file: str
    clause: Clause
    span: Span


class Use(NamedTuple):
    name: str
    pack: str
    span: Span
    change: Change | None = None


class Exclusion(NamedTuple):
    """Something that a calc does not cover."""

    text: str


class Note(NamedTuple):
    text: str


@node
class Omission(Statement):
    """A clause of the source that has no rule. Its description says why."""


Entry = Item | Use | Figure | Exclusion | Note | Omission


@node
class Block(Statement):
    """A calc, or a part that calcs share. Its clause's description is its title."""

    is_calc: bool
    entries: tuple[Entry, ...]


class Band(NamedTuple):
    """Over `lower`, up to and including `upper`, in N and mm."""

    lower: float
    upper: float


class Heading(NamedTuple):
    name: str
    unit: Unit
    kind: Literal["key", "band", "linear", "log", "number", "text"]
    """`linear` and `log` are keys between which the table is interpolated."""

    @property
    def is_key(self) -> bool:
        return self.kind not in ("number", "text")

    @property
    def is_axis(self) -> bool:
        return self.kind in ("linear", "log")


class Row(NamedTuple):
    keys: tuple[str | Band | float, ...]
    cells: dict[str, Quantity | Text | None]
    label: str
    """The key cells as written."""
    clause: Clause
    span: Span
    change: Change | None = None


@node
class Table(Statement):
    headings: dict[str, Heading]
    rows: tuple[Row, ...]

    @property
    def keys(self) -> list[Heading]:
        return [heading for heading in self.headings.values() if heading.is_key]

    @property
    def is_interpolated(self) -> bool:
        return any(heading.is_axis for heading in self.headings.values())

    def words(self, column: str) -> tuple[str, ...]:
        cells = (row.cells[column] for row in self.rows)
        return tuple(dict.fromkeys(cell.value for cell in cells if isinstance(cell, Text)))


class Expectation(NamedTuple):
    """An answer to agree with, or (`binding` false) one that is only shown alongside."""

    name: str
    value: Node | None
    tolerance: float
    reason: str
    binding: bool
    span: Span


@node
class Example(Statement):
    """Its name is that of the calc which it runs."""

    given: tuple[tuple[Name, Node], ...]
    expected: tuple[Expectation, ...]
    status: str | None
    origin: Literal["published", "computed"] | None
    each_row_of: Name | None


@node
class Identity(Statement):
    uses: tuple[Use, ...]
    free: tuple[Parameter, ...]
    given: tuple[tuple[Name, Node], ...]
    assumed: tuple[Node, ...]
    claims: tuple[Compare, ...]


@node
class Unread(Statement):
    """A line with a slip, and those under it. Its name is its text."""


@node
class Amend(Statement):
    """Its name is that of the calc, part, table, formula or pack which it amends."""

    entries: tuple[Entry, ...]
    definitions: tuple[Formula | Table | Constant, ...]


@node
class PackHeader(Statement):
    sources: tuple[str, ...]
    cite: str
    after: tuple[Name, ...] = ()
    """The amendments that it follows."""


Definition = Block | Formula | Table | Constant
