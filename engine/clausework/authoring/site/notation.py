"""Set rules as MathML in symbols alone, with every branch, as a standard would print them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup

from clausework.authoring.describe import choices_of
from clausework.authoring.site.escaping import inline, text
from clausework.compiler.program import Program
from clausework.language.parsing.build_tree import LONGEST_LIST
from clausework.language.printer import text_of
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Input, Item, Step, nodes_in
from clausework.language.syntax.rows import name_in
from clausework.language.syntax.tree import Node
from clausework.report.maths.boxes import Box, Fence, Sign, Word, row, symbol
from clausework.report.maths.line_breaks import width, wrapped
from clausework.report.maths.mathml import mathml
from clausework.report.maths.typeset import RELATIONS, chained, definition, listed, typeset

_ROOM = 50.0
"""The width of the page, in ems."""


class Line(NamedTuple):
    """A value or a condition, and the terms on which it is taken. Each is broken to fit."""

    main: list[Markup]
    link: str = ""
    terms: Iterable[Markup] = ()
    notes: Iterable[str] = ()


class Notation:
    """Sets expressions with the symbols of one calc, or with those that the names imply."""

    def __init__(self, calc: Program | None = None) -> None:
        self._calc = calc

    def symbol(self, name: str) -> Markup:
        return _inline(self._symbol(name))

    def label(self, name: str) -> Markup:
        """A symbol for a number, but the name itself for text, such as `size` or `mode`."""
        shape = self._calc.shapes.get(name) if self._calc else None
        return text(name) if shape and shape.form == "text" else self.symbol(name)

    def argument(self, argument: tree.Argument) -> Markup:
        return _inline(self._argument(argument))

    def demands(self, item: Input) -> Iterator[str]:
        """What an input must be."""
        if self._calc and self._calc.shapes[item.name].words:
            yield choices_of(self._calc.shapes[item.name])
        if item.length:
            least, most = item.length
            yield "a list" + (f" of {least} to {most}" if most < LONGEST_LIST else "")
        if item.whole:
            yield "whole"
        for bound in item.bounds:
            yield _inline(row(Sign(RELATIONS[bound.operator]), self._set(bound.right)))

    def _symbol(self, name: str) -> Box:
        if self._calc and name in self._calc.items:
            return symbol(self._calc.symbol_of(name))
        return symbol(name_in(name).rpartition(".")[2])

    def inline(self, node: Node) -> Markup:
        """For a sentence or a table's cell."""
        return Markup(" ").join(map(_inline, wrapped(self._set(node), _ROOM / 2)))

    def lines(self, node: Node, name: str = "") -> list[Line]:
        """A condition or, given the name that it defines, a formula: a line for each branch."""
        room = _ROOM - 3 - (width(self._symbol(name)) if name else 0)

        def broken(box: Box) -> list[Markup]:
            return [
                Markup(f'<math displaystyle="true">{mathml(line)}</math>')
                for line in wrapped(box, room)
            ]

        notes = [each.notes for each in node.branches] if isinstance(node, tree.Cases) else [()]
        parts = zip(definition(node, name, self._leaf), notes, strict=True)
        return [
            Line(broken(value), link, broken(terms) if terms else [], noted)
            for (value, link, terms), noted in parts
        ]

    def _set(self, node: Node) -> Box:
        return typeset(chained(node), self._leaf)

    def _argument(self, argument: tree.Argument) -> Box:
        value = self._set(argument.value)
        is_plain = argument.name in (None, getattr(argument.value, "name", None))
        return (
            value
            if is_plain
            else row(symbol(str(argument.name).rpartition(".")[2]), Sign("="), value)
        )

    def _is_rows(self, name: str) -> bool:
        shape = self._calc.shapes.get(name) if self._calc else None
        return bool(shape and shape.form == "rows")

    def _leaf(self, node: Node) -> Box | None:
        match node:
            case tree.Name(name=name) | tree.Across(key=name):
                return self._symbol(name)
            case tree.Aggregate(function="count", over=tree.Name(name=name)) if self._is_rows(name):
                return typeset(replace(node, over=tree.Across(name, name)))
            case tree.Member(owner=owner, name=name) | tree.Call(target=owner, result=str(name)):
                # Without its owner, a bolt's d would read as the d of the calc that called it.
                return row(Word(f"{name_in(owner).rpartition('.')[2]}."), symbol(name))
            case tree.Call(target=target, arguments=arguments, rest=rest) if not self._calc:
                # A formula that has not been written out: within another, or in an identity.
                given = [*map(self._argument, arguments), *[Word("…")] * rest]
                return row(Word(target), Fence(listed(given)))
        return None


def _inline(box: Box) -> Markup:
    # The span keeps Markdown from taking a line that opens with `<math>` for a block.
    return inline(f"<span><math>{mathml(box)}</math></span>")


def is_worked(item: Item) -> bool:
    """Whether an item stands among the equations: an input does if its row cannot say it all."""
    if isinstance(item, Input):
        is_plain = isinstance(item.default, tree.Quantity | tree.Text | tree.Truth | None)
        return not is_plain or bool(item.clause.ref or item.notes or item.errata)
    return isinstance(item, Step) and not item.is_implied


def calls_in(item: Item) -> list[tree.Call]:
    return list({text_of(call): call for call in nodes_in(item, tree.Call)}.values())
