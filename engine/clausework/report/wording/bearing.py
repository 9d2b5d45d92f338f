"""Find the steps that bear on a result. The record keeps all, and a report prints these."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import TypeVar

from clausework.record import model

_OWN_LIMIT = "Clausework limit"
_SUBJECT = re.compile(r"[^\s(\[]+")
_Scopes = tuple[model.Working, ...]
"""A working, and then those that called it."""
_W = TypeVar("_W", bound=model.Working)
_S = TypeVar("_S", bound=model.Worked)


def is_absent(step: model.Step) -> bool:
    """Whether a step was passed over, rather than tried."""
    return bool(step.missing and not step.error and not step.candidates)


def is_unserved(check: model.Check) -> bool:
    """Whether a check stands for a choice that no candidate met."""
    return check.status == "fail" and bool(check.missing)


def takes_a_line(check: model.Check) -> bool:
    """Whether a limit or piece of advice is met, and has no working of its own."""
    has_more = check.calls or check.interpolations or check.totals or check.amendments
    return check.status == "pass" and not has_more


class Bearing:
    """A calc's own steps that have a value, its verdicts, and all on which those draw."""

    def __init__(self, calc: model.Calc) -> None:
        self.tried: set[str] = set()
        """The numbers of the steps that are worked for a nearest candidate."""
        if any(map(is_unserved, calc.checks)):
            kinds = {kind: getattr(calc, kind) for kind in ("checks", "limits", "advice")}
            kinds = {kind: tuple(map(self._in_calls, found)) for kind, found in kinds.items()}
            calc = self._with_trials(calc).model_copy(update=kinds)
        self.calc = calc
        """Where no candidate serves, it has the working of the nearest in place of blank steps."""
        self.steps: dict[str, model.Step] = {}
        """Every step, at any depth, by its number."""
        self._scopes: dict[str, _Scopes] = {}
        self._names: dict[int, dict[str, model.Step]] = {}
        self._due: list[str] = []
        self._index(calc, (), is_whole=True)
        checks = (*calc.checks, *calc.limits, *calc.advice)
        for check in checks:
            for call in check.calls:
                self._index(call, self.scopes_of(check), is_whole=False)

    @property
    def numbers(self) -> set[str]:
        """Those of the steps to print."""
        return self._traced[0]

    def _with_trials(self, working: _W) -> _W:
        tried = {each.name: each for s in working.steps if s.nearest for each in s.nearest.steps}
        self.tried.update(each.number for each in tried.values())
        steps = (tried.get(step.name, step) for step in working.steps)
        return working.model_copy(update={"steps": tuple(map(self._in_calls, steps))})

    def _in_calls(self, worked: _S) -> _S:
        calls = {"calls": tuple(map(self._with_trials, worked.calls))}
        each = worked.each if isinstance(worked, model.Step) else ()
        rows = {"each": tuple(map(self._in_calls, each))} if each else {}
        return worked.model_copy(update=calls | rows)

    @cached_property
    def _traced(self) -> tuple[set[str], set[str]]:
        """The steps to print, and the bounds that are left out.

        A bound on what is credible may rest on a called step that nothing else uses. That step
        would read as a second value of the input that is bounded. So while its limit is met, the
        bound is left out.
        """
        if len(self._due) >= len(self.steps):
            return set(self._due), set()
        calc, short, numbers, left_out = self.calc, [], set[str](), set[str]()
        bounds = {s.number: s for s in calc.steps if s.ref == _OWN_LIMIT and _from_calls(s)}
        self._due = [n for n in self._due if n not in bounds or self.steps[n].error]
        for at, check in enumerate((*calc.checks, *calc.limits, *calc.advice)):
            if at >= len(calc.checks) and takes_a_line(check):
                short.append(check)
            else:
                self._draw(check, self.scopes_of(check), with_guard=True)
        self._follow(numbers)
        for number, step in bounds.items():
            if _from_calls(step) <= numbers or number in numbers:
                self._due += [] if is_absent(step) else [number]
            else:
                left_out.add(number)
        for check in short:
            if not _draws_on(check, left_out):
                self._draw(check, self.scopes_of(check), with_guard=False)
        self._follow(numbers)
        return numbers, left_out

    def has_values(self, check: model.Check) -> bool:
        """Whether all on which a limit that is met draws is printed."""
        return not _draws_on(check, self._traced[1])

    @cached_property
    def last_number(self) -> int:
        return max((int(s.number) for s in self.calc.steps if s.number.isdigit()), default=0)

    @cached_property
    def cited(self) -> set[str]:
        """The numbers of the steps on which the verdicts draw directly."""
        checks = (*self.calc.checks, *self.calc.limits, *self.calc.advice)
        operands = (operands_of(each, [each.condition, *conditions_of(each)]) for each in checks)
        return {operand.defined_at for found in operands for operand in found}

    def scopes_of(self, check: model.Check) -> _Scopes:
        """First the working whose names the check uses."""
        caller = self.steps.get(check.via)
        calls = [call for each in caller.each or [caller] for call in each.calls] if caller else []
        return (*calls, *self._scopes.get(check.via, (self.calc,)))

    def shown(self) -> Iterator[model.Worked]:
        """Every step and check that is printed, and was reached."""
        for number, step in self.steps.items():
            if number in self.numbers:
                yield from (each for each in step.each or [step] if not is_absent(each))
        yield from (*self.calc.checks, *self.calc.limits, *self.calc.advice)

    def _index(self, working: model.Working, callers: _Scopes, *, is_whole: bool) -> None:
        scopes = (working, *callers)
        for step in working.steps:
            for each in step.each or [step]:
                for call in each.calls:
                    # An operand does not say which row's call gave it, so all that call stays.
                    self._index(call, scopes, is_whole=bool(step.each))
            self.steps[step.number], self._scopes[step.number] = step, scopes
            is_result = is_whole and step.kind != "call" and not is_absent(step)
            is_of_rows = step.each or step.kind in ("rows", "column")
            if is_result or is_of_rows or step.error or step.candidates:
                self._due.append(step.number)

    def _follow(self, numbers: set[str]) -> None:
        while self._due:
            if (number := self._due.pop()) in numbers or number not in self.steps:
                continue
            numbers.add(number)
            self._due.append(number.rpartition(".")[0])
            step = self.steps[number]
            for each in step.each or [step]:
                self._draw(each, self._scopes[number], with_guard=True)

    def _draw(self, worked: model.Worked, scopes: _Scopes, *, with_guard: bool) -> None:
        tests = list(conditions_of(worked)) if with_guard else []
        if isinstance(worked, model.Check):
            tests.append(worked.condition)
        for operand in operands_of(worked, tests):
            if operand.defined_at:
                self._due.append(operand.defined_at)
            else:
                self._by_name(operand.name, scopes)
        for fact in (fact for test in tests for fact in test.facts):
            if not fact.endswith(" given") and (subject := _SUBJECT.match(fact)):
                self._by_name(subject[0], scopes)

    def _by_name(self, name: str, scopes: _Scopes) -> None:
        """A candidate's operands, and a condition's facts, do not say where they come from."""
        owner, _, result = name.partition(".")
        for scope in scopes:
            if id(scope) not in self._names:
                self._names[id(scope)] = {step.name: step for step in scope.steps}
            if step := self._names[id(scope)].get(owner):
                inner = (each for call in step.calls for each in call.steps)
                self._due += [step.number, *(e.number for e in inner if e.name == result)]
                return


def _draws_on(check: model.Check, numbers: set[str]) -> bool:
    operands = operands_of(check, [check.condition]) if numbers else ()
    return any(operand.defined_at in numbers for operand in operands)


def _from_calls(step: model.Step) -> set[str]:
    return {operand.defined_at for operand in step.operands if "." in operand.defined_at}


def conditions_of(worked: model.Worked) -> Iterator[model.Condition]:
    """All but a check's own."""
    tests = [worked.guard]
    if isinstance(worked, model.Step):
        tests.append(worked.condition)
        tests += [each.condition for each in worked.branches]
        tests += [each.condition for each in worked.candidates]
    return filter(None, tests)


def operands_of(worked: model.Worked, tests: list[model.Condition]) -> Iterator[model.Operand]:
    """Those that a step or check prints, with those of some of its conditions."""
    sides = [side for test in tests for c in test.comparisons for side in (c.left, c.right)]
    sides += [total.sample for total in worked.totals]
    if isinstance(worked, model.Step) and not is_absent(worked):
        yield from worked.operands
        if search := worked.minimum or worked.root:
            sides += [search.lower, search.upper, *(worked.root.sides if worked.root else ())]
        if worked.minimum:
            yield worked.minimum.objective
    for side in sides:
        yield from side.operands
    for each in worked.interpolations:
        yield from each.operands
