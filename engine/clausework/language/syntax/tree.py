"""The syntax tree of expressions. Nodes compare by identity, so each can key its own trace."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar, TypeVar, dataclass_transform

from clausework.base.spans import NOWHERE, Span
from clausework.units.definitions import NO_UNIT, Unit

_T = TypeVar("_T")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def node(cls: type[_T]) -> type[_T]:
    return dataclass(frozen=True, eq=False, repr=False)(cls)


@node
class Node:
    span: Span = field(default=NOWHERE, kw_only=True)
    branches_at: ClassVar[tuple[str, ...]] = ()
    """The fields that hold a node's children."""
    name_at: ClassVar[str] = ""
    """The field that holds the key of an item on which it draws."""
    is_fetched: ClassVar[bool] = False
    """Its value comes whole from a table or another calc, and its children only say which."""

    @property
    def refers_to(self) -> str | None:
        """The key of the item that must be worked before it."""
        return getattr(self, self.name_at, None)

    def __repr__(self) -> str:
        fields = (f"{value!r}" for name, value in vars(self).items() if name != "span")
        return f"{type(self).__name__}({', '.join(fields)})"


@node
class Quantity(Node):
    digits: str
    """As written, so that `0.60` and `1/16` print as the author had them."""
    number: Fraction
    unit: Unit = NO_UNIT
    bracketed: bool = False

    @property
    def value(self) -> float:
        return _value_of(self)


@lru_cache(maxsize=8192)
def _value_of(quantity: Quantity) -> float:
    """Exact arithmetic is slow, and every case asks again."""
    return float(quantity.unit.exactly(quantity.number))


@node
class Text(Node):
    value: str


@node
class Pi(Node):
    pass


@node
class Truth(Node):
    """`yes` or `no`, where no name hides them."""

    value: bool


@node
class Name(Node):
    name: str
    name_at = "name"


@node
class Group(Node):
    """The author's brackets."""

    inner: Node
    branches_at = ("inner",)


@node
class OneOf(Group):
    """`x is one of "A", "B"`. It holds the comparisons for which it stands, joined by `or`."""


@node
class Negate(Node):
    operand: Node
    branches_at = ("operand",)


@node
class Infix(Node):
    operator: str
    left: Node
    right: Node
    branches_at = ("left", "right")


@node
class Binary(Infix):
    """Arithmetic on two values."""


@node
class Function(Node):
    name: str
    arguments: tuple[Node, ...]
    branches_at = ("arguments",)


@node
class Aggregate(Node):
    """`sum`, `min`, `max` or `count` of a list, or of a term for each of its items."""

    function: str
    over: Node
    variable: str | None = None
    term: Node | None = None
    branches_at = ("over", "term")


@node
class ListOf(Node):
    items: tuple[Quantity | Text, ...]


@node
class Argument(Node):
    name: str | None
    value: Node
    branches_at = ("value",)


@node
class Call(Node):
    """A call of a formula or a calc. `rest` is `...`: pass the other names as they stand."""

    target: str
    arguments: tuple[Argument, ...]
    rest: bool = False
    result: str | None = None
    branches_at = ("arguments",)
    is_fetched = True


@node
class Member(Node):
    """A result of a step that called a calc, or a column of a table."""

    owner: str
    name: str
    name_at = "owner"


@node
class Lookup(Node):
    table: str
    keys: tuple[Node, ...]
    column: str
    """Empty where a step holds the whole row. Its value is then the row's label."""
    by_label: bool = False
    """Its one key is a step that holds a row."""
    branches_at = ("keys",)
    is_fetched = True


@node
class Compare(Infix):
    """A relation between two values."""


@node
class Logic(Infix):
    """`and` or `or`."""


@node
class Not(Node):
    operand: Node
    branches_at = ("operand",)


@node
class Given(Node):
    """Whether an input was given, or a step has a value."""

    name: str
    is_input: bool = False
    """Set by the compiler. Whether an input was given is known before any working."""

    @property
    def refers_to(self) -> str | None:
        return None if self.is_input else self.name


@node
class Passes(Node):
    """Whether a check or limit, or all those of a called calc, found nothing wrong."""

    name: str
    name_at = "name"


@node
class Branch(Node):
    value: Node
    condition: Node | None
    notes: tuple[str, ...] = ()
    """Printed only where it is taken."""
    branches_at = ("condition", "value")


@node
class Cases(Node):
    branches: tuple[Branch, ...]
    branches_at = ("branches",)


@node
class Search(Node):
    """A step's value that is found by trial. `aim` may name later steps, and judges each trial."""

    aim: Node
    is_over_range: ClassVar[bool] = False
    """Its answer is good only to so many digits, and is none of the author's numbers."""


@node
class Minimum(Search):
    """The value of a step, between two bounds, at which a later step is least, or greatest."""

    aim: Name
    lower: Node
    upper: Node
    is_maximum: bool = False
    branches_at = ("aim", "lower", "upper")
    is_over_range = True


@node
class Root(Search):
    """The one value of a step, between two bounds, at which two sides are equal."""

    aim: Compare
    lower: Node
    upper: Node
    branches_at = ("aim", "lower", "upper")
    is_over_range = True


@node
class Choice(Search):
    """The least of a list for which a condition holds."""

    candidates: Node
    branches_at = ("candidates", "aim")


@node
class Rows(Node):
    """Lists of one length, side by side. Its value is the list of the rows' numbers."""

    lists: tuple[Node, ...]
    branches_at = ("lists",)


@node
class Cell(Node):
    """This row's item of one of the lists from which the rows were made."""

    of: Node
    branches_at = ("of",)


@node
class Across(Node):
    """A step's values in other rows or groups: `bolts.R`, `earlier.F` or `previous.y`."""

    among: str
    """One of the words in `rows.py`, or the name of the rows or groups for all of them."""
    key: str
    """That of the step or, where the rows are only counted, of the step that made them."""
    name_at = "key"


@node
class End(Node):
    """Whether this row is the `first`, or the `last`."""

    which: str


def children(parent: Node) -> Iterator[Node]:
    for name in parent.branches_at:
        held = getattr(parent, name)
        if isinstance(held, tuple):
            yield from held
        elif held is not None:
            yield held


def walk(*roots: Node | None) -> Iterator[Node]:
    """Every node under the roots, in reading order."""
    pending = [root for root in reversed(roots) if root is not None]
    while pending:
        yield (current := pending.pop())
        pending += reversed(list(children(current)))


def rebuild(parent: Node, change: Callable[[Node], Node]) -> Node:
    """A copy of a node with each child changed."""
    changes: dict[str, Any] = {}
    for name in parent.branches_at:
        held = getattr(parent, name)
        if held is not None:
            changes[name] = tuple(map(change, held)) if isinstance(held, tuple) else change(held)
    return replace(parent, **changes) if changes else parent


def ungrouped(expression: Node) -> Node:
    while isinstance(expression, Group):
        expression = expression.inner
    return expression


def operands(expression: Node) -> Iterator[Node]:
    """The leaves of a piece of arithmetic whose values come from outside it."""
    if isinstance(expression, Group | Negate | Binary | Function):
        for child in children(expression):
            yield from operands(child)
    elif not isinstance(expression, Quantity | Pi):
        yield expression


def arithmetic_in(*roots: Node | None) -> Iterator[Node]:
    """Each whole piece of arithmetic in some expressions, conditions or `cases`."""
    for root in filter(None, roots):
        is_arithmetic = isinstance(root, Binary | Negate | Function)
        if is_arithmetic:
            yield root
        yield from arithmetic_in(*(operands(root) if is_arithmetic else children(root)))


def names_in(*roots: Node | None) -> list[str]:
    """The inputs, steps and checks that expressions refer to, in reading order."""
    parts = list(walk(*roots))
    bound = {None, *(part.variable for part in parts if isinstance(part, Aggregate))}
    return [str(name) for name in dict.fromkeys(p.refers_to for p in parts) if name not in bound]
