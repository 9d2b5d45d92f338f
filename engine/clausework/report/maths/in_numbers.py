"""Put a step's numbers into its formula.

The line of numbers is worked again from its printed digits, and given more of them until it
yields the printed result. That is the calculator test.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import NamedTuple, cast

from clausework.language.formula_text import formula_text
from clausework.language.printer import with_brackets
from clausework.language.syntax import tree
from clausework.language.syntax.tree import Node, Quantity, rebuild, ungrouped
from clausework.record.model import (
    Operand,
)
from clausework.reference.arithmetic import Incalculable, compute
from clausework.report.maths.boxes import (
    Number,
)
from clausework.report.maths.chains import Term
from clausework.report.maths.numbers import (
    MOST_DIGITS,
    USUAL_DIGITS,
    Rounded,
    rounded,
    unit_text,
)
from clausework.report.maths.prepared import Filled, Piece, leaves, line_of_numbers
from clausework.units.definitions import System

_WORKED = tree.Binary, tree.Function, tree.Negate, tree.Aggregate


class Shown(NamedTuple):
    rounded: Rounded
    number: Number
    result: Term


@lru_cache(maxsize=4096)
def shown_as(value: float, unit: str, system: System | None, digits: int) -> Shown:
    found = rounded(value, unit, system, digits)
    number = Number(found.digits, found.exponent, unit_text(found.unit))
    return Shown(found, number, Term("=", "result", Piece(number)))


def with_numbers(
    node: Node, given: Iterable[Operand], result: Rounded | None, system: System | None
) -> list[Term]:
    """No term, if it would say no more than the formula or its result."""
    if not isinstance(node, _WORKED):
        return []
    whole, operands = node, {operand.name: operand for operand in given}
    if absent := {name for name, operand in operands.items() if operand.value is None}:
        node = ungrouped(with_brackets(_passing_over(node, absent)))
        if not absent.isdisjoint(map(formula_text, tree.walk(node))):
            return []
    values = {k: (o.value, o.unit) for k, o in operands.items() if isinstance(o.value, float)}
    if _must_be_written_out(node, system):
        node = ungrouped(with_brackets(_written_out(node, operands, values, system)))
    if not values or not isinstance(node, _WORKED) or isinstance(node, tree.Aggregate):
        return []
    if not values.keys() >= {*(names := leaves(node))}:
        return []
    for digits in range(USUAL_DIGITS, MOST_DIGITS + 1):
        shown = {name: shown_as(*values[name], system, digits) for name in names}
        if _adds_up(node, shown, result):
            break
    numbers = [each.number for each in shown.values()]
    # A tree that was rewritten for this case will not come again, so it is not prepared.
    piece = Filled(node, numbers) if node is whole else Piece(line_of_numbers(node, numbers))
    return [Term("=", "numbers", piece)]


def _written_out(
    node: Node,
    operands: dict[str, Operand],
    values: dict[str, tuple[float, str]],
    system: System | None,
) -> Node:
    """The tree with its sums term by term, and its constants ready for the other units."""

    def stand_in(value: float, unit: str) -> Node:
        values[name := f"#{len(values)}"] = (value, unit)
        return tree.Name(name)

    def rewrite(part: Node, bound: dict[str | None, Node]) -> Node:
        match part:
            case tree.Name(name=name):
                return bound.get(name, part)
            case Quantity(unit=unit) if _is_foreign(part, system):
                return stand_in(float(part.number), unit.text)
            case _ if part.is_fetched or _is_whole(part, operands):
                return part
            case tree.Aggregate(over=over, variable=variable, term=term):
                whole = operands[formula_text(over)]
                assert isinstance(whole.value, tuple)
                if part.function == "count":
                    return stand_in(float(len(whole.value)), "")
                items = [stand_in(cast(float, item), whole.unit) for item in whole.value]
                if not items:
                    return stand_in(0.0, "" if term else whole.unit)
                return _folded(
                    part, (rewrite(term, bound | {variable: i}) if term else i for i in items)
                )
        return rebuild(part, lambda child: rewrite(child, bound))

    return rewrite(node, {})


@lru_cache(maxsize=4096)
def _must_be_written_out(node: Node, system: System | None) -> bool:
    return any(
        isinstance(part, tree.Aggregate) or _is_foreign(part, system) for part in tree.walk(node)
    )


def _is_whole(node: Node, operands: dict[str, Operand]) -> bool:
    """A long sum is an operand of its own."""
    return isinstance(node, tree.Aggregate) and formula_text(node) in operands


def _passing_over(node: Node, absent: set[str]) -> Node:
    """The tree without the arguments of `min` and `max` that have no value."""
    if not isinstance(node, tree.Binary | tree.Function | tree.Negate | tree.Group):
        return node
    node = rebuild(node, lambda child: _passing_over(child, absent))
    if not isinstance(node, tree.Function) or len(node.arguments) == 1:
        return node
    kept = tuple(each for each in node.arguments if formula_text(ungrouped(each)) not in absent)
    return kept[0] if len(kept) == 1 else tree.Function(node.name, kept or node.arguments)


def _is_foreign(node: Node, system: System | None) -> bool:
    return bool(system and isinstance(node, Quantity) and node.unit.system not in (None, system))


def _folded(aggregate: tree.Aggregate, each: Iterable[Node]) -> Node:
    terms = tuple(each)
    if len(terms) == 1:
        return terms[0]
    if aggregate.function == "sum":
        return tree.Group(reduce(lambda left, right: tree.Binary("+", left, right), terms))
    return tree.Function(aggregate.function, terms)


def _adds_up(node: Node, shown: dict[str, Shown], result: Rounded | None) -> bool:
    """Whether the printed numbers give the printed result or, with none, fail as the step did."""
    try:
        again = compute(node, lambda leaf: shown[formula_text(leaf)].rounded.value)
    except Incalculable:
        return result is None
    return result is not None and abs(again - result.value) <= 0.99 * result.last_place
