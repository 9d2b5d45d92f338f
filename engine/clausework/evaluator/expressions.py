"""Evaluate an expression over columns.

Every row is computed, but `rows` says which of them count: only those can fault. So a branch that
a row does not take raises nothing, and a row that fails spoils no other.
"""

from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from clausework.compiler.program import Code
from clausework.evaluator import row_sets
from clausework.evaluator.columns import (
    ERROR,
    FALSE,
    INAPPLICABLE,
    NAN,
    SET_ASIDE,
    TRUE,
    Array,
    Column,
    as_list,
    assembled,
    both,
    code_of,
    either,
    items_of,
    merge,
    pick,
    some,
)
from clausework.evaluator.frame import Fault, Frame
from clausework.evaluator.operations import add, compare, execute
from clausework.evaluator.tables import read
from clausework.evaluator.verdicts import outcome_of
from clausework.language.syntax import tree
from clausework.language.syntax.conditions import ratio_in, sides_of
from clausework.language.syntax.declarations import Item, Step
from clausework.language.syntax.tree import Node

_ALWAYS = Column(TRUE)
_LARGEST = np.finfo(float).max
_FOLDS: dict[str, Callable[[Array, Array], Array]] = {
    "sum": add,
    "count": add,
    "min": np.minimum,
    "max": np.maximum,
}


class Evaluation(NamedTuple):
    """The evaluation of one item's expressions."""

    frame: Frame
    item: Item
    run: Callable[[Frame, Array], None]
    """Works a called calc."""

    def value(self, node: Node, rows: Array) -> Column:
        self.frame.trace[node] = column = self._value(node, rows)
        return column

    def guard(self, rows: Array) -> Column:
        return self.value(self.item.guard, rows) if self.item.guard else _ALWAYS

    def _value(self, node: Node, rows: Array) -> Column:
        columns = self.frame.columns
        match node:
            case tree.Name(name=name):
                return columns[name]
            case tree.Binary() | tree.Negate() | tree.Function():
                return self._arithmetic(node, rows)
            case tree.Quantity():
                return Column(np.float64(node.value))
            case tree.Compare():
                return self._compare(node, rows)
            case tree.Cases():
                return self._cases(node, rows)
            case tree.Text(value=word):
                return Column(code_of(word))
            case tree.Group(inner=inner):
                return self.value(inner, rows)
            case tree.Logic():
                return self._logic(node, rows)
            case tree.Not(operand=operand):
                test = self.value(operand, rows)
                return test._replace(values=test.fails)
            case tree.Member(owner=owner, name=name):
                return columns.get(f"{owner}.{name}", columns[owner])
            case tree.Lookup():
                return self._lookup(node, rows)
            case tree.Call():
                return self._call(node, rows)
            case tree.Aggregate():
                return self._aggregate(node, rows)
            case tree.ListOf(items=items):
                return Column(as_list([self._value(item, rows).values for item in items]))
            case tree.Given(name=name, is_input=True):
                return Column(self.frame.is_given(name))
            case tree.Given(name=name):
                return Column(columns[name].known, columns[name].gaps & ERROR)
            case tree.Passes(name=name):
                return self._passes(name)
            case tree.Truth(value=value):
                return Column(np.bool_(value))
            case tree.Across():
                return row_sets.across(self.frame, node)
            case tree.Cell(of=listed):
                return row_sets.cell(self.frame, self.value(listed, rows))
            case tree.End(which=which):
                return row_sets.is_at_end(self.frame, which)
            case tree.Rows(lists=lists):
                values = {each: self.value(each, rows) for each in lists}
                return row_sets.numbered(self.frame, self.item, values, rows)
        return Column(np.float64(np.pi))

    def _spoil(self, column: Column, failed: Array, rows: Array, cause: str) -> Column:
        failed = both(failed, column.known)
        self.frame.fault(Fault(self.item, both(failed, rows), cause))
        return column.without(failed, ERROR)

    def _arithmetic(self, node: Node, rows: Array) -> Column:
        code = self.frame.program.codes[node]
        operands = [self.value(operand, rows) for operand in code.operands]
        if code.extremes and not self.frame.program.is_legacy:
            operands = _passing_over(code, operands)
        values, troubles = execute(code.source, [operand.values for operand in operands])
        gaps = reduce(or_, [operand.gaps for operand in operands], 0)
        column = Column(values, gaps, self._flipped(node))
        if some(column.gaps):
            column = column.without(~column.known, column.gaps)
        for failed, cause in troubles:
            column = self._spoil(column, failed, rows, cause)
        return column

    def _flipped(self, node: Node) -> Array:
        flipped = FALSE
        if ratio := self.frame.program.ratios.get(node):
            for operand in ratio.operands:
                flipped = either(flipped, self._worked(operand).flipped)
            for divisor in ratio.divisors:
                if some(is_negative := np.less(self._worked(divisor).values, 0)):
                    flipped = either(flipped, is_negative)
        return flipped

    def _worked(self, node: Node) -> Column:
        """A part of the arithmetic that has just been worked."""
        if isinstance(node, tree.Name):
            return self.frame.columns[node.name]
        if not (code := self.frame.program.codes.get(node)):
            return self.frame.trace[node]
        operands = _passing_over(code, [self._worked(operand) for operand in code.operands])
        return Column(execute(code.source, [operand.values for operand in operands])[0])

    def _compare(self, node: tree.Compare, rows: Array) -> Column:
        left, right = self.value(node.left, rows), self.value(node.right, rows)
        gaps = left.gaps | right.gaps
        if node.operator == "==" and isinstance(node.right, tree.Text):
            return Column(np.equal(left.values, right.values), gaps)
        flipped = FALSE
        if (some(left.flipped) or some(right.flipped)) and (sides := sides_of(node)):
            flipped = (left if ratio_in(sides) is node.left else right).flipped
        return Column(compare(node.operator, left.values, right.values), gaps, flipped)

    def _logic(self, node: tree.Logic, rows: Array) -> Column:
        """Read from the left, and only as far as is needed."""
        left = self.value(node.left, rows)
        self.frame.leave_undecided(both(rows, ~left.known), node.right)
        goes_on = left.holds if node.operator == "and" else left.fails
        if not some(goes_on):
            return left
        whole = merge(goes_on, self.value(node.right, both(rows, goes_on)), left)
        if node.operator == "and":
            return whole._replace(flipped=either(whole.flipped, left.flipped))
        return whole

    def _cases(self, node: tree.Cases, rows: Array) -> Column:
        parts, pending = [], TRUE
        for place, branch in enumerate(node.branches, 1):
            condition = branch.condition
            test = self.value(condition, both(rows, pending)) if condition else _ALWAYS
            parts.append((unknown := both(pending, ~test.known), Column(NAN, test.gaps)))
            self.frame.leave_undecided(both(rows, unknown), branch.value, *node.branches[place:])
            if some(taken := both(pending, test.holds)):
                parts.append((taken, self.value(branch.value, both(rows, taken))))
            if not some(pending := both(pending, test.fails)):
                break
        self.frame.fault(Fault(self.item, both(rows, pending), "none of the cases holds"))
        return assembled([*parts, (pending, Column(NAN, ERROR))])

    def _lookup(self, node: tree.Lookup, rows: Array) -> Column:
        table = self.frame.program.tables[node.table]
        keys = [self.value(key, rows) for key in node.keys]
        what = f"`{node.column}`" if node.column else "row"
        values, self.frame.table_rows[node] = read(table, node, [key.values for key in keys])
        found = Column(values, reduce(or_, [key.gaps for key in keys]))
        cause = f"the table `{table.name}` has no {what} for this case"
        if table.is_interpolated:
            cause += ", and is not extrapolated"
        return self._spoil(found, np.isnan(found.values), rows, cause)

    def _call(self, node: tree.Call, rows: Array) -> Column:
        passed = {
            str(each.name): self.value(each.value, rows).inherited() for each in node.arguments
        }
        program = self.frame.program.callees[node.target]
        self.frame.calls[node] = callee = Frame(program, passed, self.frame.absences, is_top=False)
        self.run(callee, rows)
        if node.result:
            return callee.columns[node.result]
        for name, column in callee.columns.items():
            self.frame.columns[f"{self.item.key}.{name}"] = column
        required = (callee.columns[name] for name, each in program.inputs.items() if each.required)
        return Column(NAN, reduce(or_, [column.gaps for column in required], 0))

    def _aggregate(self, node: tree.Aggregate, rows: Array) -> Column:
        listed = self.value(node.over, rows)
        is_count = node.function == "count"
        total, is_begun = Column(np.float64(0), 0, FALSE if is_count else listed.flipped), FALSE
        self.frame.terms[node] = terms = []
        for item in items_of(listed.values):
            if not some(present := ~np.isnan(item)):
                continue
            term = Column(np.float64(1) if is_count else item)
            if node.variable and node.term:
                self.frame.columns[node.variable] = term
                term = self.value(node.term, rows & present & listed.known)
            folded = pick(is_begun, _FOLDS[node.function](total.values, term.values), term.values)
            flipped = either(total.flipped, term.flipped)
            total = merge(present, Column(folded, total.gaps | term.gaps, flipped), total)
            is_begun = either(is_begun, present)
            terms.append(term.values)
        if node.function in ("min", "max"):
            total = total.without(~is_begun, INAPPLICABLE)
        total = total.without(~listed.known, listed.gaps)
        return self._spoil(total, np.isinf(total.values), rows, "a number too large to compute")

    def _passes(self, name: str) -> Column:
        """What was not checked for want of an optional input stands in no candidate's way."""
        item, holds, gaps = self.frame.program.items[name], TRUE, 0
        for frame in self.frame.homes(item):
            column, is_absent = frame.columns[name], ~frame.place.present
            if isinstance(item, Step):
                callee = frame.calls.get(tree.ungrouped(item.body))
                is_wrong = outcome_of(callee).is_wrong if callee else FALSE
            else:
                is_wrong = either(column.has(ERROR), column.fails)
            holds = both(holds, either(is_absent, ~is_wrong))
            gaps = gaps | pick(is_absent, 0, column.gaps & ERROR)
        return Column(holds, gaps)


def _passing_over(code: Code, operands: list[Column]) -> list[Column]:
    """A step that its own `only if` set aside cannot win its `min` or `max`, unless all were."""
    for function, places in code.extremes:
        aside = [FALSE if at is None else operands[at].has(SET_ASIDE) for at in places]
        if any(map(some, aside)):
            others_stand = ~reduce(both, aside)
            loser = Column(np.float64(_LARGEST if function == "min" else -_LARGEST))
            for at, rows in zip(places, aside, strict=True):
                if at is not None:
                    operands[at] = merge(both(rows, others_stand), loser, operands[at])
    return operands
