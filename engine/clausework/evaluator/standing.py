"""What a run has earned: its status, and the checks that are still open.

A check is open if the connection needs it and it was not made. Some open checks withhold a pass.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import Literal, NamedTuple

import numpy as np

from clausework.compiler.program import TRUTH, Program
from clausework.evaluator.columns import FALSE, Array, both, either, is_array, some
from clausework.evaluator.frame import Frame
from clausework.evaluator.inputs_reached import Lead, reached
from clausework.evaluator.verdicts import Verdict, frames_in, outcome_of, verdicts_in
from clausework.language.syntax import tree
from clausework.language.syntax.conditions import asks_what_is_given, demands_of, is_constant
from clausework.language.syntax.declarations import Check, Item, Step
from clausework.language.syntax.tree import Node

Why = Literal["unmade", "uncalled", "elsewhere", "unused"]


class Open(NamedTuple):
    """A check, a limit, an `elsewhere`, or a force that no check uses."""

    item: Item
    why: Why
    rows: Array
    frame: Frame


class Standing(NamedTuple):
    status: Array
    """For each row, an index into `STATUSES`."""
    open: list[Open]
    withheld: list[tuple[Item, Array]]
    """Essential checks that were not made, and inputs that reach only checks that were not."""


def standing_of(top: Frame) -> Standing:
    outcome = outcome_of(top)
    if top.program.is_legacy:
        return Standing(outcome.status, [], [])
    verdicts = [each for each in verdicts_in(top) if each.check.kind != "advise"]
    unmade = [Open(each.check, "unmade", _unmade(each), each.frame) for each in verdicts]
    checks = [each for each in verdicts if each.check.kind == "check"]
    found = [*unmade, *_uncalled(top), *_left_to_others(top)]
    for name, rows in _unused(top, checks).items():
        found.append(Open(top.program.inputs[name], "unused", both(_given(top, name), rows), top))
    found = [each._replace(rows=both(each.rows, ~outcome.refused)) for each in found]
    order = _order_of_names(top.program)
    found = sorted((each for each in found if some(each.rows)), key=lambda o: order[o.item.name])
    withheld = [(each.item, each.rows) for each in found if _is_essential(each.item)]
    withheld += [*_all_set_aside(top, checks), *_stranded_inputs(top, checks, found)]
    is_earned = both(outcome.checked, ~reduce(either, [rows for _, rows in withheld], FALSE))
    return Standing(outcome._replace(checked=is_earned).status, found, withheld)


@lru_cache(maxsize=256)
def _order_of_names(program: Program) -> dict[str, int]:
    """Checks first, and the same for every case."""
    items = sorted(limit_states(program), key=lambda item: not isinstance(item, Check))
    names = dict.fromkeys([*(item.name for item in items), *program.inputs])
    return {name: place for place, name in enumerate(names)}


def _is_essential(item: Item) -> bool:
    return isinstance(item, Check) and item.role == "essential"


def _all_set_aside(top: Frame, checks: list[Verdict]) -> Iterator[tuple[Item, Array]]:
    """Essential checks may be alternatives, but one of a calc's must be due."""
    due = {frame: FALSE for frame in frames_in(top) if not frame.outer}
    for each in checks:
        if _is_essential(each.check):
            due[_whole(each.frame)] = either(due[_whole(each.frame)], each.due)
    for frame, made in due.items():
        if some(rows := both(frame.rows, ~made)):
            yield from ((i, rows) for i in frame.program.items.values() if _is_essential(i))


def _whole(frame: Frame) -> Frame:
    return _whole(frame.outer) if frame.outer else frame


def _unmade(verdict: Verdict) -> Array:
    rows = both(verdict.due, ~verdict.column.known)
    return both(rows, ~has_no_action(verdict)) if some(rows) else rows


def has_no_action(verdict: Verdict) -> Array:
    """The rows in which there is nothing for a check to hold to its capacity."""
    demands = demands_of(verdict.check.condition)
    actions = [sides.action for sides in demands if sides and not is_constant(sides.action)]
    if not verdict.check.is_of_strength or len(actions) < len(demands):
        return FALSE
    frame, zeros = verdict.frame, dict[str, Array]()
    for name, item in frame.program.items.items():
        is_seen = item.rows in ("", frame.place.among)
        if isinstance(item, Step) and is_seen and some(lacking := ~frame.columns[name].known):
            zeros[name] = both(lacking, _is_zero(frame, item.body, zeros))
    return reduce(both, (_is_zero(frame, action, zeros) for action in actions))


def _is_zero(frame: Frame, node: Node, zeros: dict[str, Array]) -> Array:
    """Zero over a capacity is zero, whatever the capacity is. `zeros` has the steps like that."""
    match node:
        case tree.Name(name=name) if frame.program.shapes[name].form == "number":
            column = frame.columns[name]
            return either(both(column.known, np.equal(column.values, 0)), zeros.get(name, FALSE))
        case tree.Binary(operator="*"):
            return either(_is_zero(frame, node.left, zeros), _is_zero(frame, node.right, zeros))
        case (
            tree.Binary(operator="/", left=inner)
            | tree.Binary(operator="^", left=inner, right=tree.Quantity())
        ):
            return _is_zero(frame, inner, zeros)
        case (
            tree.Binary(operator="+" | "-")
            | tree.Group()
            | tree.Negate()
            | tree.Function(name="abs" | "sqrt" | "min" | "max")
        ):
            return reduce(both, (_is_zero(frame, part, zeros) for part in tree.children(node)))
        case tree.Quantity(number=number):
            return np.bool_(number == 0)
    return FALSE


def _uncalled(top: Frame) -> Iterator[Open]:
    for frame in frames_in(top):
        for call, rows in frame.undecided.items():
            for item in limit_states(frame.program.callees[call.target]):
                yield Open(item, "uncalled", rows, frame)


def limit_states(program: Program) -> Iterator[Item]:
    """Every check, limit and `elsewhere` of a calc, and of those that it can call."""
    for calc in program.with_callees():
        yield from (i for i in calc.items.values() if isinstance(i, Check) and i.kind != "advise")
        yield from calc.elsewhere


def _left_to_others(frame: Frame) -> Iterator[Open]:
    """The `elsewhere` lines of a calc and its callees, less those that the calc closes."""
    inner = [each for callee in frame.calls.values() for each in _left_to_others(callee)]
    left = () if frame.outer else frame.program.elsewhere
    own = [Open(each, "elsewhere", frame.applies[each.key], frame) for each in left]
    for parts in frame.parts.values():
        yield from (each for part in parts for each in _left_to_others(part))
    for each in (*inner, *own):
        covers = (cover for cover in frame.program.covered if cover.name == each.item.name)
        keys = [f"check {each.item.name}", *(by.name for cover in covers for by in cover.by)]
        closed = reduce(either, [_settled(frame, key) for key in keys])
        yield each._replace(rows=both(each.rows, ~closed))


def _settled(frame: Frame, key: str) -> Array:
    """The rows in which a check, or any check of the calc that a step calls, was seen to."""
    item, verdicts = frame.program.items.get(key), list[Verdict]()
    for home in frame.homes(item) if item else ():
        if isinstance(item, Check):
            verdicts.append(Verdict(home, item, home.applies[key], home.columns[key]))
        elif isinstance(item, Step) and (callee := home.calls.get(tree.ungrouped(item.body))):
            verdicts += verdicts_in(callee)
    made = (both(each.due, ~_unmade(each)) for each in verdicts if each.check.kind == "check")
    return reduce(either, made, FALSE)


def _given(top: Frame, name: str) -> Array:
    """The rows in which the job gives an input that is not zero."""
    column, (form, _, words, is_truth) = top.columns[name], top.program.shapes[name]
    if words and not is_truth:
        return column.known
    is_something = np.abs(column.values) > 0
    is_listed = form == "list" and is_array(is_something)
    rows = is_something.any(axis=0) if is_listed else is_something
    return both(column.known, rows[0] if is_listed and len(rows) == 1 else rows)


def forces_of(program: Program) -> list[str]:
    """The inputs that are a force or a moment."""
    return [name for name, item in program.inputs.items() if item.unit.is_force]


def unused_forces(top: Frame) -> list[str]:
    """The forces and moments of the job that no check uses, whether or not they are zero."""
    return list(_unused(top, [each for each in verdicts_in(top) if each.check.kind == "check"]))


def _unused(top: Frame, checks: list[Verdict]) -> dict[str, Array]:
    leads: list[Lead] = [
        (frame, part, due if asks_what_is_given(check.guard) else frame.rows)
        for frame, check, due, _ in checks
        for part in check.expressions
    ]
    forces = [name for name in forces_of(top.program) if name in top.supplied]
    found = reached(top, [*leads, *_calls_not_made(top)], forces, in_full=True)
    return {name: ~rows for name, rows in found.items() if some(~rows)}


def _calls_not_made(top: Frame) -> Iterator[Lead]:
    """Steps that would have called a calc with checks, but for their `only if`."""
    for frame in frames_in(top):
        yield from ((frame, call, rows) for call, rows in frame.undecided.items())
        for name, step in frame.program.items.items():
            if step.guard and step.rows == frame.place.among:
                form, _, called, _ = frame.program.shapes.get(name, TRUTH)
                is_excused = form == "call" and not asks_what_is_given(step.guard)
                if is_excused and _has_checks(frame.program.callees[called[0]]):
                    yield frame, step.expressions[-1], frame.rows


def _has_checks(program: Program) -> bool:
    return any(isinstance(each, Check) and each.kind == "check" for each in limit_states(program))


def _stranded_inputs(
    top: Frame, checks: list[Verdict], found: list[Open]
) -> Iterator[tuple[Item, Array]]:
    """Inputs that reach the action side of checks that went unmade, and no check that was made."""
    actions, capacities = list[Lead](), list[Lead]()
    for item, why, rows, frame in found:
        if why == "unmade" and isinstance(item, Check) and item.kind == "check":
            for sides in filter(None, demands_of(item.condition)):
                actions.append((frame, sides.action, rows))
                capacities.append((frame, sides.capacity, rows))
    for frame in frames_in(top):
        for call, rows in frame.undecided.items():
            if _has_checks(frame.program.callees[call.target]):
                actions.append((frame, call, rows))
                capacities.append((frame, call, rows))
    # A force that divides is a resistance. One that multiplies is an action, whatever else it is.
    forces = top.supplied.keys() & forces_of(top.program)
    at_risk = reached(top, actions, top.supplied.keys() - forces)
    at_risk |= reached(top, actions, forces, with_divisors=False)
    at_risk = {name: at_risk[name] for name in top.supplied if some(at_risk[name])}
    made = [(each.frame, part, each.made) for each in checks for part in each.check.expressions]
    checked = reached(top, made, at_risk, in_full=True)
    sizes = reached(top, capacities, at_risk.keys() - forces)
    for name in filter(at_risk.__contains__, top.program.inputs):
        is_used = either(checked[name], sizes.get(name, FALSE))
        if some(rows := both(both(at_risk[name], _given(top, name)), ~is_used)):
            yield top.program.inputs[name], rows
