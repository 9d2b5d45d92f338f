"""Find the least changes of one input that make a calc pass, by running them.

Only a length, a count or a choice is changed, and none that the rule says is imposed. Nothing is
offered that would pass by lowering an action, or by leaving a check unmade.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from clausework.app.form import units_in
from clausework.base.problems import ClauseworkError
from clausework.compiler.program import Program
from clausework.compiler.rulebase import RuleBase
from clausework.evaluator.columns import TRUE, some, word_of
from clausework.evaluator.frame import Frame
from clausework.evaluator.inputs_reached import Lead, reached
from clausework.evaluator.row_findings import run_rows
from clausework.evaluator.standing import forces_of
from clausework.evaluator.verdicts import frames_in, verdicts_in
from clausework.jobs.choices import MOST_LISTED
from clausework.jobs.running import run_entry
from clausework.jobs.typed_inputs import read_input, run_case
from clausework.language.syntax import tree
from clausework.language.syntax.conditions import demands_of
from clausework.language.syntax.declarations import STATUSES, Input
from clausework.record.model import Calc, Check, JobCalc
from clausework.report.wording.modes import sides_of
from clausework.units.definitions import System, read_unit
from clausework.units.dimension import LENGTH
from clausework.units.systems import in_system

_MOST_STEPS, _MOST_COUNTS, _MOST_CONFIRMED = 40, 8, 3
_PASS = STATUSES.index("pass")


class Change(NamedTuple):
    item: Input
    typed: str
    calc: Calc
    """What the calc comes to with it."""
    size: float
    """As a share of the present value, or a quarter for each place along a list of choices."""


def least_changes(
    rules: RuleBase, entry: JobCalc, calc: Calc, system: System | None
) -> list[Change]:
    """At most one for each input, the least first."""
    program, found = rules.program(entry.rule), []
    frame, typed = run_case(program, entry.inputs)
    values = {name: frame.supplied[name].values for name in typed}
    driving = _behind_actions(frame)
    barred = _behind_limited_forces(frame)
    for name, item in program.inputs.items():
        if item.is_imposed or name in barred:
            continue
        if not (trials := _trials(item, frame, str(typed.get(name, "")), system)):
            continue
        column = np.array([read_input(program, name, each) for each, _ in trials])
        _, findings = run_rows(program, values | {name: column}, len(trials))
        for index in np.flatnonzero(findings.status == _PASS)[:_MOST_CONFIRMED]:
            text, size = trials[index]
            with suppress(ClauseworkError):
                tried = entry.model_copy(update={"inputs": typed | {name: text}})
                after = run_entry(rules, tried).calc
                if _is_earned(calc, after) and (name not in driving or _acts_alike(calc, after)):
                    found.append(Change(item, text, after, size))
                    break
    return sorted(found, key=lambda change: change.size)


def _trials(
    item: Input, frame: Frame, typed: str, system: System | None
) -> list[tuple[str, float]]:
    """Each with its size, the nearest first. To override what the rule works out is no change."""
    program: Program = frame.program
    shape, column = program.shapes[item.name], frame.columns[item.name]
    is_own = item.default is None or isinstance(item.default, tree.Quantity | tree.Text)
    if not is_own or shape.form == "list" or shape.is_truth or not some(column.known):
        return []
    value = float(np.ravel(column.values)[0])
    if shape.words and len(shape.words) <= MOST_LISTED:
        place = shape.words.index(word_of(value))
        trials = [(word, (at - place) / 4) for at, word in enumerate(shape.words)]
    elif item.whole and not shape.unit.powers:
        counts = range(max(int(value) - _MOST_COUNTS, 1), int(value) + _MOST_COUNTS + 1)
        trials = [(str(count), (count - value) / max(value, 1)) for count in counts]
    elif not shape.words and shape.unit.dimension == LENGTH and not shape.unit.angle:
        unit = next(units_in([typed], shape), in_system(shape.unit.text, system).text)
        trials = list(_lengths(value, unit))
    else:
        return []
    trials.sort(key=lambda trial: (abs(trial[1]), trial[1] < 0))
    return [(text, abs(size)) for text, size in trials if abs(size) > 1e-9]


def _lengths(value: float, unit_text: str) -> Iterator[tuple[str, float]]:
    """Round sizes about a length in mm: whole millimetres or sixteenths, coarser for long ones."""
    unit = read_unit(unit_text)
    step = Fraction(1) if abs(value) < 100 else Fraction(5 if abs(value) < 1000 else 50)
    if unit.system == "us":
        unit, step = read_unit("in"), Fraction("25.4") / {1: 16, 5: 4, 50: 1}[int(step)]
    middle = round(value / step)
    for count in range(middle - _MOST_STEPS, middle + _MOST_STEPS + 1):
        if count * value > 0 or (count and not value):
            number = count * step / unit.exact
            text = _in_sixteenths(number) if unit.text == "in" else f"{float(number):.10g}"
            yield f"{text} {unit.text}", (float(count * step) - value) / (abs(value) or 10 * step)


def _in_sixteenths(number: Fraction) -> str:
    whole, part = divmod(abs(number), 1)
    return "-" * (number < 0) + " ".join(str(each) for each in (whole, part) if each)


def _behind_actions(top: Frame) -> set[str]:
    """The inputs that an action grows with, such as an eccentricity. One that divides does not."""
    tests = [
        (v.frame, v.check.condition)
        for v in verdicts_in(top)
        if v.check.is_of_strength and some(v.breached)
    ]
    for frame in frames_in(top):
        for fault in frame.faults:
            if fault.kind == "unserved" and fault.item.search:
                tests.append((frame, fault.item.search.aim))
                tests += [
                    (v.frame, v.check.condition)
                    for v in verdicts_in(frame)
                    if v.check.is_of_strength
                ]
    return _on_the_lesser_side(top, tests)


def _behind_limited_forces(top: Frame) -> set[str]:
    """The same for a force or moment that is beyond a limit of the method."""
    limits = (v for v in verdicts_in(top) if v.check.kind == "limit" and some(v.breached))
    sides = (_on_the_lesser_side(top, [(v.frame, v.check.condition)]) for v in limits)
    return {name for side in sides if side.intersection(forces_of(top.program)) for name in side}


def _on_the_lesser_side(top: Frame, tests: list[tuple[Frame, tree.Node]]) -> set[str]:
    leads: list[Lead] = [
        (frame, sides.action, TRUE)
        for frame, condition in tests
        for sides in filter(None, demands_of(condition))
    ]
    found = reached(top, leads, top.program.inputs, with_divisors=False)
    return {name for name, rows in found.items() if some(rows)}


def _is_earned(before: Calc, after: Calc) -> bool:
    """Whether it passes, with each check that failed now made, and no new concern."""
    made = {check.name for check in after.checks if check.status == "pass"}
    failed = {check.name for check in _failed(before) if not check.missing}
    return after.status == "pass" and failed <= made and _concerns(after) <= _concerns(before)


def _concerns(calc: Calc) -> set[str]:
    return {*calc.open_names, *(each.description for each in calc.advice if each.status == "fail")}


def _acts_alike(before: Calc, after: Calc) -> bool:
    """Whether each check of strength that failed is known to face no less of an action."""
    return all(
        max(map(_action, (each for each in after.checks if each.name == check.name)), default=0)
        >= _action(check) * (1 - 1e-9)
        for check in _failed(before)
        if check.role != "detailing"
    )


def _failed(calc: Calc) -> Iterator[Check]:
    return (check for check in calc.checks if check.status == "fail")


def _action(check: Check) -> float:
    sides = sides_of(check)
    return sides.action.value if sides and isinstance(sides.action.value, float) else math.nan
