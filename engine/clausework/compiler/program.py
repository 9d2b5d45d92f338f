"""A compiled calc: all that the evaluator and the record need, and nothing that needs sympy."""

from typing import Literal, NamedTuple

from clausework.base.problems import Problem
from clausework.compiler.packs.folders import Folder
from clausework.language.syntax.declarations import (
    Clause,
    Covered,
    Elsewhere,
    Figure,
    Input,
    Item,
    Plot,
    Table,
)
from clausework.language.syntax.rows import GROUPS, key_in
from clausework.language.syntax.spelling import truth_symbol
from clausework.language.syntax.tree import Node, node
from clausework.units.definitions import NO_UNIT, Unit


class Shape(NamedTuple):
    """What a name or expression holds, and the unit in which it is shown."""

    form: Literal["number", "list", "text", "call", "rows"]
    unit: Unit = NO_UNIT
    words: tuple[str, ...] = ()
    """For text or a list of texts, the values that it can take. For a call, the calc."""
    is_truth: bool = False
    """A truth is held, read and tabulated as the text `yes` or `no`."""

    @property
    def kind(self) -> str:
        """Its form, with truth told from other text."""
        return "truth" if self.is_truth and self.form == "text" else self.form

    @property
    def item(self) -> "Shape":
        """Of a list, that of its items."""
        return self._replace(form="text" if self.words else "number")


TRUTH = Shape("text", words=("yes", "no"), is_truth=True)


class Extreme(NamedTuple):
    """A `min` or `max`. Each argument is the place of its operand, or None if it is worked out."""

    function: str
    arguments: tuple[int | None, ...]


class Code(NamedTuple):
    """NumPy code for a piece of arithmetic: a lambda of the operations and the operands."""

    source: str
    operands: tuple[Node, ...]
    extremes: tuple[Extreme, ...]


class Ratio(NamedTuple):
    """What marks a piece of arithmetic: one of these below zero, or one of those marked."""

    divisors: tuple[Node, ...]
    operands: tuple[Node, ...]


class Chain(NamedTuple):
    """The items to work again for each trial of a search or plot, and what they draw on."""

    items: tuple[Item, ...]
    needs: tuple[str, ...]


@node
class Program:
    name: str
    clause: Clause
    """Its description is the calc's title."""
    items: dict[str, Item]
    """By key, in the order of working."""
    inputs: dict[str, Input]
    """In the author's order."""
    shapes: dict[str | Node, Shape]
    chains: dict[str, Chain]
    turns: dict[str, tuple[Item, ...]]
    """Steps that reach each other through earlier rows go row by row. For each, all of them."""
    codes: dict[Node, Code]
    ratios: dict[Node, Ratio]
    tables: dict[str, Table]
    callees: dict[str, "Program"]
    elsewhere: tuple[Elsewhere, ...]
    covered: tuple[Covered, ...]
    plots: tuple[Plot, ...]
    figures: tuple[Figure, ...]
    notes: tuple[str, ...]
    exclusions: tuple[str, ...]
    touches: frozenset[str]
    """Every calc, part, formula and table that it draws on, at any depth."""
    depth: int
    size: int
    nesting: int
    """How many searches of a range lie one inside another, with those of its calls."""
    warnings: tuple[Problem, ...]
    is_legacy: bool
    """It runs as release 1.0 ran it, faults and all, so that its records can be verified."""

    def with_callees(self) -> list["Program"]:
        """Itself and every calc that it can call, at any depth, each once."""
        found = [self]
        for each in found:
            found += [callee for callee in each.callees.values() if callee not in found]
        return found

    def key_of(self, name: str) -> str:
        """The key of an input or step, given its name as it is written outside any rows."""
        rows, _, last = name.rpartition(".")
        return name if name in self.items else key_in(last, rows)

    def symbol_of(self, key: str) -> str:
        item, shape = self.items[key], self.shapes.get(key)
        name = item.name.rpartition(".")[2]
        return item.symbol or (truth_symbol(name) if shape and shape.is_truth else name)

    def has_groups(self, rows: str) -> bool:
        return any(item.rows == rows + GROUPS for item in self.items.values())


class PackSummary(NamedTuple):
    name: str
    title: str
    cite: str
    sources: tuple[str, ...]
    notes: tuple[str, ...]
    folder: Folder
    replaces_shipped: bool
    needs: frozenset[str]
    """The packs without which it does not load."""
    amends: frozenset[str]
    """The calcs, parts, formulas and tables that it changes."""
