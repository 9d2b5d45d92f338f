"""The second interpreter's expressions: the value of each node in one case."""

import math
from dataclasses import replace
from functools import partial, reduce
from typing import TYPE_CHECKING

from clausework.language.formula_text import formula_text
from clausework.language.syntax import tree
from clausework.language.syntax.conditions import ratio_in, sides_of
from clausework.language.syntax.rows import MOST_GROUPED, made_by
from clausework.language.syntax.tree import Node, ungrouped
from clausework.reference.arithmetic import Incalculable, add, compute, holds
from clausework.reference.tables import look_up
from clausework.reference.values import Flipped, Found, Gap, gap_in, unless_spoilt

if TYPE_CHECKING:
    from clausework.reference.interpreter import Case

_ARITHMETIC = (tree.Binary, tree.Function, tree.Group, tree.Negate)


def value_of(case: "Case", node: Node) -> Found:
    match node:
        case tree.Name(name=name):
            return case.values[name]
        case tree.Group(inner=inner):
            return case.value(inner)
        case tree.Text() | tree.Truth():
            return node.value
        case tree.Rows() | tree.Cell() | tree.End() | tree.Across():
            return _of_rows(case, node)
        case tree.ListOf(items=items):
            return tuple(item.value for item in items)
        case tree.Member(owner=owner, name=name):
            called = case.values[owner]
            return called if isinstance(called, Gap) else called.values[name]
        case tree.Compare():
            return _compare(case, node)
        case tree.Logic(operator=operator):
            if isinstance(left := case.value(node.left), Gap):
                return case.leave_undecided(left, node.right)
            return case.value(node.right) if left is (operator == "and") else left
        case tree.Not(operand=operand):
            truth = case.value(operand)
            return truth if isinstance(truth, Gap) else not truth
        case tree.Given(name=name, is_input=True):
            return case.is_given(name)
        case tree.Given(name=name):
            return unless_spoilt(case.held(name), not isinstance(case.held(name), Gap))
        case tree.Passes(name=name):
            return case.passes(name)
        case tree.Cases():
            return _cases(case, node)
        case tree.Lookup():
            return _lookup(case, node)
        case tree.Aggregate():
            return _aggregate(case, node)
        case tree.Call():
            return case.call(node)
    return _arithmetic(case, node)


def is_test_flipped(case: "Case", test: Node) -> bool:
    """Whether a condition that has been settled rests on a flipped ratio."""
    match test:
        case tree.Logic(operator=operator, left=left, right=right):
            if case.worked(formula_text(left)) is not (operator == "and"):
                return is_test_flipped(case, left)
            return is_test_flipped(case, right) or (
                operator == "and" and is_test_flipped(case, left)
            )
        case tree.Group(inner=inner) | tree.Not(operand=inner):
            return is_test_flipped(case, inner)
        case tree.Cases(branches=branches):
            tests = ((b, b.condition and formula_text(b.condition)) for b in branches)
            taken = (b for b, text in tests if not text or case.worked(text) is True)
            return is_test_flipped(case, next(taken).value)
        case tree.Name(name=name):
            return name in case.flipped or name in case.whole.flipped
        case tree.Across(among=among, key=key):
            return any(key in each.flipped for each in case.named(among))
        case tree.Member(owner=owner, name=name):
            return name in case.values[owner].flipped
        case tree.Call(result=result):
            return result in case.calls[test].flipped
    sides = sides_of(test)
    return sides is not None and isinstance(case.worked(formula_text(ratio_in(sides))), Flipped)


def _of_rows(case: "Case", node: Node) -> Found:
    if isinstance(node, tree.Rows):
        lists = [case.value(each) for each in node.lists]
        if gap := gap_in(lists):
            return gap
        step = next(i for i in case.program.items.values() if i.expressions[-1] is node)
        is_crowded = case.program.has_groups(step.name) and len(lists[0]) > MOST_GROUPED
        if is_crowded or len(set(map(len, lists))) > 1:
            return case.error()
        return tuple(float(index + 1) for index in range(len(lists[0])))
    rows = case.part[0]
    if isinstance(node, tree.Across):
        rows = case.program.items[node.key].rows or node.key
    if isinstance(numbers := case.values[made_by(rows)], Gap):
        return numbers
    match node:
        case tree.Cell(of=listed):
            return case.value(listed)[case.part[1][0]]
        case tree.End(which=which):
            return case.part[1][0] == (0 if which == "first" else len(numbers) - 1)
    assert isinstance(node, tree.Across)
    cases, form = case.named(node.among), case.program.shapes[node].form
    if form == "rows":
        return tuple(float(each.part[1][-1] + 1) for each in cases)
    if form != "list":
        return cases[0].values[node.key] if cases else Gap.INAPPLICABLE
    items = [each.values[node.key] for each in cases if node.key not in each.set_aside]
    is_flipped = any(isinstance(item, Flipped) for item in items)
    return gap_in(items) or tuple(map(Flipped, items) if is_flipped else items)


def _arithmetic(case: "Case", node: Node) -> Found:
    operands = {operand: case.value(operand) for operand in tree.operands(node)}
    standing = _passing_over(case, node)
    if gap := gap_in(operands[operand] for operand in tree.operands(standing)):
        return gap
    try:
        number = compute(standing, operands.__getitem__)
    except Incalculable:
        return case.error()
    divisors, carried = case.program.ratios.get(node, ((), ()))
    is_flipped = any(isinstance(operands[each], Flipped) for each in carried) or any(
        compute(_passing_over(case, each), operands.__getitem__) < 0 for each in divisors
    )
    return Flipped(number) if is_flipped else number


def _passing_over(case: "Case", node: Node) -> Node:
    """The arithmetic without the steps that `min` and `max` pass over."""
    if case.program.is_legacy or not isinstance(node, _ARITHMETIC):
        return node
    if isinstance(node, tree.Function) and len(node.arguments) > 1:
        kept = tuple(each for each in node.arguments if not _is_set_aside(case, each))
        node = replace(node, arguments=(kept * 2 if len(kept) == 1 else kept) or node.arguments)
    return tree.rebuild(node, partial(_passing_over, case))


def _is_set_aside(case: "Case", node: Node) -> bool:
    match ungrouped(node):
        case tree.Name(name=name):
            return name in case.set_aside or name in case.whole.set_aside
        case tree.Member(owner=owner, name=name) if not isinstance(held := case.values[owner], Gap):
            return name in held.set_aside
        case tree.Member(owner=owner):
            return owner in case.set_aside or owner in case.whole.set_aside
        case tree.Call(result=result) as call:
            return result in case.calls[call].set_aside
    return False


def _compare(case: "Case", node: tree.Compare) -> Found:
    left, right = case.value(node.left), case.value(node.right)
    if gap := gap_in((left, right)):
        return gap
    if isinstance(left, str):
        return (left == right) == (node.operator == "==")
    return holds(node.operator, left, right)


def _cases(case: "Case", node: tree.Cases) -> Found:
    for place, branch in enumerate(node.branches, 1):
        is_taken = case.value(branch.condition) if branch.condition else True
        if isinstance(is_taken, Gap):
            return case.leave_undecided(is_taken, branch.value, *node.branches[place:])
        if is_taken:
            return case.value(branch.value)
    return case.error()


def _lookup(case: "Case", node: tree.Lookup) -> Found:
    sought = [case.value(key) for key in node.keys]
    if gap := gap_in(sought):
        return gap
    found = look_up(case.program.tables[node.table], node, sought)
    return case.error() if found is None else found


def _aggregate(case: "Case", node: tree.Aggregate) -> Found:
    terms = listed = case.value(node.over)
    if isinstance(listed, Gap):
        return listed
    if node.variable and node.term:
        terms = []
        for item in listed:
            case.values[node.variable] = item
            terms.append(case.value(node.term))
    if gap := gap_in(terms):
        return gap
    if node.function == "count":
        return float(len(terms))
    if not terms:
        return 0.0 if node.function == "sum" else Gap.INAPPLICABLE
    total = {"sum": reduce(add, terms), "min": min(terms), "max": max(terms)}[node.function]
    if any(isinstance(each, Flipped) for each in (*terms, *listed)):
        total = Flipped(total)
    return total if math.isfinite(total) else case.error()
