"""Set recorded working as chains of terms: symbol = formula = numbers = result.

The line of numbers is worked again from its printed digits, and given more of them until it
yields the printed result. That is the calculator test.
"""

import math
import re
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Literal, NamedTuple, cast

from clausework.language.formula_text import formula_text, formula_tree
from clausework.language.printer import with_brackets
from clausework.language.syntax import tree
from clausework.language.syntax.functions import OPPOSITE
from clausework.language.syntax.tree import Node, Quantity, rebuild, ungrouped
from clausework.record.model import (
    Comparison,
    Evaluation,
    Interpolation,
    Operand,
    Step,
    Value,
    Worked,
)
from clausework.reference.arithmetic import Incalculable, compute, holds
from clausework.report.maths.boxes import (
    Box,
    Fence,
    Number,
    Sign,
    Word,
    is_tall,
    row,
    symbol,
)
from clausework.report.maths.in_symbols import Known, in_symbols, known_from, unworked
from clausework.report.maths.line_breaks import TYPE, Measure, wrapped
from clausework.report.maths.numbers import (
    MOST_DIGITS,
    USUAL_DIGITS,
    Rounded,
    rounded,
    unit_text,
    word_for,
)
from clausework.report.maths.plain_text import on_one_level
from clausework.report.maths.prepared import Filled, Piece, leaves, line_of_numbers
from clausework.report.maths.typeset import RELATIONS, listed
from clausework.units.definitions import System


class Term(NamedTuple):
    sign: str
    """What joins it to the term before: `=`, a relation, or nothing."""
    role: Literal["formula", "numbers", "result"]
    piece: Piece

    @property
    def box(self) -> Box:
        return self.piece.box

    def after(self, sign: str) -> "Term":
        return Term(sign, self.role, self.piece)


class Chain(NamedTuple):
    """Terms as they are laid out: the lines hang to the right of the lead.

    A line whose term has no sign, unless it is the very first, goes on from the line before.
    """

    lead: Term | None
    lines: list[list[Term]]
    width: float = math.inf
    """If it is all on one line."""
    is_running: bool = False
    """Whether it is part of running text, and may be broken wherever that is."""

    @property
    def terms(self) -> list[Term]:
        return [*filter(None, [self.lead]), *(term for line in self.lines for term in line)]


class Setter(NamedTuple):
    system: System | None
    room: float
    """The width of a line, in the units of `measure`."""
    measure: Measure = TYPE
    anchor: str = ""
    """What the anchors of the calc's steps and inputs begin with. Without it, nothing links."""
    is_brief: bool = False
    """Whether to leave out lines of numbers, and set each fraction on one level."""

    def value(self, value: Value, unit: str, digits: int = USUAL_DIGITS) -> Box:
        match value:
            case float():
                return _shown(value, unit, self.system, digits).number
            case tuple():
                return Fence(listed(self.value(item, unit) for item in value), "{}")
        return Word(word_for(value))

    def step(self, step: Step) -> Chain:
        terms = [_named(step.symbol)]
        if isinstance(step.value, str) and step.formula == f'"{step.value}"':
            return self._laid_out([Term("", "result", Piece(_verdict(step.symbol, step.value)))])
        if found := interpolation_of(step):
            terms += self._interpolated(found)
        elif step.formula and not _SEARCH.match(step.formula):
            terms += self._terms(step, USUAL_DIGITS)
        elif step.value is not None:
            terms.append(Term("=", "result", Piece(self.value(step.value, step.unit))))
        has_numbers = any(term.role == "numbers" for term in terms)
        return self._laid_out(terms, stacked=has_numbers and self.measure.is_flat)

    def interpolation(self, found: Interpolation) -> Chain:
        entry, *rest = self._interpolated(found)
        return self._laid_out([entry.after(""), *rest], stacked=self.measure.is_flat)

    def _interpolated(self, found: Interpolation) -> list[Term]:
        """The table's entry, then its line with the keys' values in it."""
        entry = _formula(found.name, known_from(found.operands), self.anchor, False)[1]
        formula, *rest = self._terms(found, USUAL_DIGITS)
        return [entry, *([formula] if len(rest) < 2 else []), *rest]

    def evaluation(self, evaluation: Evaluation) -> Chain:
        first, *rest = self._terms(evaluation, USUAL_DIGITS)
        return self._laid_out([first.after(""), *rest])

    def requirement(self, formula: str, symbols: dict[str, str]) -> Chain:
        """A condition in symbols alone."""
        box = unworked(formula_tree(formula), symbols)
        return self._laid_out([Term("", "formula", Piece(box))])

    def comparisons(
        self, comparisons: Iterable[Comparison], digits: int = USUAL_DIGITS
    ) -> list[Chain]:
        """Where one starts with the side on which the last ended, as in a < b < c, they join."""
        runs: list[list[list[Term]]] = []
        last = None
        for each in comparisons:
            left, right = self._relation(each, digits)
            is_chained = last and last.right.formula == each.left.formula
            is_chained = is_chained and isinstance(each.left.value, float)
            if is_chained and [term.box for term in runs[-1][-1]] == [term.box for term in left]:
                runs[-1].append(right)
            else:
                runs.append([left, right])
            last = each
        return [self._related(sides) for sides in runs]

    def _related(self, sides: list[list[Term]]) -> Chain:
        """Sides that are too wide together each start a line."""
        terms = [term for side in sides for term in side]
        if self.is_brief:
            return Chain(None, [terms], is_running=True)
        if (wide := sum(self._widths(terms))) <= self.room:
            return Chain(None, [terms], wide)
        chains = (self._laid_out(side, may_lead=False) for side in sides)
        return Chain(None, [line for chain in chains for line in chain.lines])

    def values(self, comparison: Comparison, digits: int = USUAL_DIGITS) -> tuple[Box, str, Box]:
        """The two values, and between them the relation that is required."""
        digits = self._enough(comparison, digits)
        left, right = (
            self.value(side.value, side.unit, digits)
            for side in (comparison.left, comparison.right)
        )
        return left, RELATIONS[comparison.operator], right

    def _enough(self, comparison: Comparison, digits: int) -> int:
        """Digits, for the relation that is true to look true."""
        left, right, operator = comparison.left, comparison.right, _true_relation(comparison)
        if isinstance(left.value, float) and isinstance(right.value, float):
            while digits < MOST_DIGITS and not holds(
                operator, self._printed(left, digits), self._printed(right, digits)
            ):
                digits += 1
        return digits

    def _relation(self, comparison: Comparison, digits: int) -> list[list[Term]]:
        """The two sides of the relation that is true."""
        left, right, operator = comparison.left, comparison.right, _true_relation(comparison)
        digits = self._enough(comparison, digits)
        (first, *before), (second, *after) = self._terms(left, digits), self._terms(right, digits)
        terms = [first.after(""), *before]
        sign = RELATIONS[operator]
        if isinstance(left.value, str):
            if operator == "==" and left.value.startswith(f"{left.formula} ") and not after:
                return [[Term("", "result", Piece(Word("it")))], [second.after("is")]]
            terms[1:] = [term.after("is") for term in before]
            sign = "is" if operator == "==" else "and not"
        is_plain = before and (not after or len(before) == len(after) == 1)
        if operator == "==" and is_plain and before[-1].box == [second, *after][-1].box:
            terms.pop()  # Equal sides share their result.
        return [terms, [second.after(sign), *after]]

    def _printed(self, side: Evaluation, digits: int) -> float:
        assert isinstance(side.value, float)
        result = _shown(side.value, side.unit, self.system, digits).rounded
        if not side.operands:
            node = ungrouped(formula_tree(side.formula))
            if isinstance(node, Quantity) and _stands_for(node, result):
                return node.value
        return result.value

    def _terms(self, worked: Step | Evaluation | Interpolation, digits: int) -> list[Term]:
        """Formula, numbers and result, leaving out any that would repeat another."""
        known = known_from(worked.operands)
        node, formula = _formula(worked.formula, known, self.anchor, self.is_brief)
        if not isinstance(worked.value, float):
            if worked.value is not None and not isinstance(node, tree.Text | tree.ListOf):
                return [formula, Term("=", "result", Piece(self.value(worked.value, worked.unit)))]
            is_at_fault = isinstance(worked, Step) and worked.error and worked.value is None
            return [formula, *(self._numbers(node, worked.operands, None) if is_at_fault else ())]
        result, _, answer = _shown(worked.value, worked.unit, self.system, digits)
        if isinstance(node, Quantity) and _stands_for(node, result):
            return [Term("=", "result", formula.piece)]
        if isinstance(node, tree.Negate) and _stands_for(node.operand, result):
            return [answer]
        return [formula, *self._numbers(node, worked.operands, result), answer]

    def _numbers(self, node: Node, given: Iterable[Operand], result: Rounded | None) -> list[Term]:
        if self.is_brief or not isinstance(node, _WORKED):
            return []
        whole, operands = node, {operand.name: operand for operand in given}
        if absent := {name for name, operand in operands.items() if operand.value is None}:
            node = ungrouped(with_brackets(_passing_over(node, absent)))
            if not absent.isdisjoint(map(formula_text, tree.walk(node))):
                return []
        values = {k: (o.value, o.unit) for k, o in operands.items() if isinstance(o.value, float)}
        if _must_be_written_out(node, self.system):
            node = ungrouped(with_brackets(self._written_out(node, operands, values)))
        if not values or not isinstance(node, _WORKED) or isinstance(node, tree.Aggregate):
            return []
        if not values.keys() >= {*(names := leaves(node))}:
            return []
        for digits in range(USUAL_DIGITS, MOST_DIGITS + 1):
            shown = {name: _shown(*values[name], self.system, digits) for name in names}
            if _adds_up(node, shown, result):
                break
        numbers = [each.number for each in shown.values()]
        # A tree that was rewritten for this case will not come again, so it is not prepared.
        piece = Filled(node, numbers) if node is whole else Piece(line_of_numbers(node, numbers))
        return [Term("=", "numbers", piece)]

    def _written_out(
        self, node: Node, operands: dict[str, Operand], values: dict[str, tuple[float, str]]
    ) -> Node:
        """The tree with its sums term by term, and its constants ready for the other units."""

        def stand_in(value: float, unit: str) -> Node:
            values[name := f"#{len(values)}"] = (value, unit)
            return tree.Name(name)

        def rewrite(part: Node, bound: dict[str | None, Node]) -> Node:
            match part:
                case tree.Name(name=name):
                    return bound.get(name, part)
                case Quantity(unit=unit) if _is_foreign(part, self.system):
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

    def _widths(self, terms: list[Term]) -> list[float]:
        measure = self.measure
        if measure is TYPE:
            return [term.piece.width + measure.sign for term in terms]
        return [measure.width(term.box) + measure.sign for term in terms]

    def _laid_out(
        self, terms: list[Term], *, stacked: bool = False, may_lead: bool = True
    ) -> Chain:
        """All on one line if it fits, and otherwise a line or more for each term."""
        widths = self._widths(terms)
        if sum(widths) <= self.room and not stacked:
            return Chain(None, [terms], sum(widths))
        may_lead &= len(terms) > 1 and widths[0] <= self.room / 5 and not is_tall(terms[0].box)
        lead = terms[0] if may_lead else None
        room = self.room - (widths[0] if lead else 0)
        lines: list[list[Term]] = []
        spare = 0.0
        for term, wide in list(zip(terms, widths, strict=True))[bool(lead) :]:
            if term.role == "result" and term.sign == "=" and wide <= spare and not stacked:
                lines[-1].append(term)
                continue
            if wide <= room and not self.measure.is_flat:
                lines.append([term])
                spare = room - wide
                continue
            first, *rest = wrapped(term.box, room - self.measure.sign, self.measure)
            lines.append([Term(term.sign, term.role, Piece(first))])
            lines += ([Term("", term.role, Piece(box))] for box in rest)
            # After a broken term, a result on its last line would seem to be that line's alone.
            spare = 0 if rest else room - wide
        return Chain(lead, lines)


def interpolation_of(worked: Worked) -> Interpolation | None:
    """That which is the whole of a step, and so is set in the step's own chain."""
    if not isinstance(worked, Step):
        return None
    whole = worked.formula, worked.value, worked.unit
    return next((e for e in worked.interpolations if (e.name, e.value, e.unit) == whole), None)


_SEARCH = re.compile(r"minimise |least of |(maximise|solve) .* from .* to ")
_WORKED = tree.Binary, tree.Function, tree.Negate, tree.Aggregate


class _Shown(NamedTuple):
    rounded: Rounded
    number: Number
    result: Term


@lru_cache(maxsize=4096)
def _shown(value: float, unit: str, system: System | None, digits: int) -> _Shown:
    found = rounded(value, unit, system, digits)
    number = Number(found.digits, found.exponent, unit_text(found.unit))
    return _Shown(found, number, Term("=", "result", Piece(number)))


@lru_cache(maxsize=4096)
def _named(name: str) -> Term:
    return Term("", "formula", Piece(symbol(name)))


@lru_cache(maxsize=8192)
def _formula(text: str, known: tuple[Known, ...], anchor: str, is_level: bool) -> tuple[Node, Term]:
    """Its tree, and its term in symbols."""
    node = ungrouped(formula_tree(text))
    box = in_symbols(node, known, anchor)
    return node, Term("=", "formula", Piece(on_one_level(box) if is_level else box))


def _true_relation(comparison: Comparison) -> str:
    return comparison.operator if comparison.holds else OPPOSITE[comparison.operator]


def _verdict(name: str, word: str) -> Box:
    """A step that comes to a word. `mode 1` needs no `mode` before it."""
    is_said = word.casefold().startswith(f"{name.casefold()} ")
    return Word(word) if is_said else row(symbol(name), Sign("is"), Word(word))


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


def _stands_for(node: Node, result: Rounded) -> bool:
    """Whether a constant, as written, already says what its result would."""
    return isinstance(node, Quantity) and (
        node.unit.powers == result.unit.powers or not (node.value or result.unit.zero)
    )


def _folded(aggregate: tree.Aggregate, each: Iterable[Node]) -> Node:
    terms = tuple(each)
    if len(terms) == 1:
        return terms[0]
    if aggregate.function == "sum":
        return tree.Group(reduce(lambda left, right: tree.Binary("+", left, right), terms))
    return tree.Function(aggregate.function, terms)


def _adds_up(node: Node, shown: dict[str, _Shown], result: Rounded | None) -> bool:
    """Whether the printed numbers give the printed result or, with none, fail as the step did."""
    try:
        again = compute(node, lambda leaf: shown[formula_text(leaf)].rounded.value)
    except Incalculable:
        return result is None
    return result is not None and abs(again - result.value) <= 0.99 * result.last_place
