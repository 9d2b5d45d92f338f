"""Set recorded working as chains of terms: symbol = formula = numbers = result."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from clausework.language.formula_text import formula_tree
from clausework.language.syntax import tree
from clausework.language.syntax.functions import OPPOSITE
from clausework.language.syntax.tree import Node, Quantity, ungrouped
from clausework.record.model import (
    Comparison,
    Evaluation,
    Interpolation,
    Operand,
    Step,
    Value,
    Worked,
)
from clausework.reference.arithmetic import holds
from clausework.report.maths.boxes import (
    Box,
    Fence,
    Sign,
    Word,
    row,
    symbol,
)
from clausework.report.maths.chains import Chain, Term, laid_out, widths_of
from clausework.report.maths.in_numbers import shown_as, with_numbers
from clausework.report.maths.in_symbols import Known, in_symbols, known_from, unworked
from clausework.report.maths.line_breaks import TYPE, Measure
from clausework.report.maths.numbers import (
    MOST_DIGITS,
    USUAL_DIGITS,
    Rounded,
    word_for,
)
from clausework.report.maths.plain_text import on_one_level
from clausework.report.maths.prepared import Piece
from clausework.report.maths.typeset import RELATIONS, listed
from clausework.units.definitions import System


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
                return shown_as(value, unit, self.system, digits).number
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
        if (wide := sum(widths_of(terms, self.measure))) <= self.room:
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
        result = shown_as(side.value, side.unit, self.system, digits).rounded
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
        result, _, answer = shown_as(worked.value, worked.unit, self.system, digits)
        if isinstance(node, Quantity) and _stands_for(node, result):
            return [Term("=", "result", formula.piece)]
        if isinstance(node, tree.Negate) and _stands_for(node.operand, result):
            return [answer]
        return [formula, *self._numbers(node, worked.operands, result), answer]

    def _numbers(self, node: Node, given: Iterable[Operand], result: Rounded | None) -> list[Term]:
        return [] if self.is_brief else with_numbers(node, given, result, self.system)

    def _laid_out(
        self, terms: list[Term], *, stacked: bool = False, may_lead: bool = True
    ) -> Chain:
        return laid_out(terms, self.room, self.measure, stacked=stacked, may_lead=may_lead)


def interpolation_of(worked: Worked) -> Interpolation | None:
    """That which is the whole of a step, and so is set in the step's own chain."""
    if not isinstance(worked, Step):
        return None
    whole = worked.formula, worked.value, worked.unit
    return next((e for e in worked.interpolations if (e.name, e.value, e.unit) == whole), None)


_SEARCH = re.compile(r"minimise |least of |(maximise|solve) .* from .* to ")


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


def _stands_for(node: Node, result: Rounded) -> bool:
    """Whether a constant, as written, already says what its result would."""
    return isinstance(node, Quantity) and (
        node.unit.powers == result.unit.powers or not (node.value or result.unit.zero)
    )
