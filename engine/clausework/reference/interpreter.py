"""The second interpreter's calc level: one case of a calc, in plain Python.

It works on the syntax tree, and uses neither the evaluator nor the code that sympy printed, so a
fault in either shows as a disagreement. Numbers are in N, mm and rad.
"""

import math
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, MutableMapping

from clausework.compiler.program import Program
from clausework.language.formula_text import formula_text
from clausework.language.syntax import tree
from clausework.language.syntax.conditions import sides_of
from clausework.language.syntax.declarations import (
    Check,
    Elsewhere,
    Input,
    Item,
    Status,
    Step,
)
from clausework.language.syntax.rows import key_in, made_by
from clausework.language.syntax.tree import Node
from clausework.reference import searches
from clausework.reference.arithmetic import holds
from clausework.reference.expressions import is_test_flipped, value_of
from clausework.reference.neighbours import Part, is_named, parts_of
from clausework.reference.values import Found, Gap, gap_in, unless_spoilt

Path = tuple[tree.Call | Part | str, ...]
"""The calls and rows that lead to a case, and then perhaps the name of one of its steps."""


class Case:
    def __init__(
        self,
        program: Program,
        supplied: Mapping[str, Found],
        places: Mapping[Path, float],
        path: Path = (),
    ) -> None:
        """`places` are where minima are said to lie. Each is taken only if a search confirms it."""
        self.program, self.supplied, self.places, self.path = program, supplied, places, path
        self.values: MutableMapping[str, Found] = {}
        """By item key."""
        self.trace: dict[str, Found] = {}
        """By the text of each expression that was worked."""
        self.calls: dict[tree.Call, Case] = {}
        self.due: list[Check] = []
        self.left: list[Elsewhere] = []
        """What it leaves to others, in this case."""
        self.set_aside: set[str] = set()
        self.undecided: list[tree.Call] = []
        """Calls that were not made, as the condition for making them had no value."""
        self.overruled: set[Check] = set()
        self.trials: dict[str, list[Case]] = {}
        self.unserved: list[str] = []
        self.has_error = False
        self.is_rough = False
        """Whether a search's answer is its own, and so only near to that of another search."""
        self.parts: dict[Part, Case] = {}
        """Its rows and groups. Each sees the values of this, which is its `whole`."""
        self.whole, self.part = self, ("", range(0))
        self.flipped: set[str] = set()
        """The names of the truths that rest on a flipped ratio."""

    def work(self, items: Iterable[Item]) -> "Case":
        for item in items:
            together = self.program.turns.get(item.key, (item,))
            if not item.rows:
                self._work_one(item)
            elif item is together[0]:
                for index in sorted({places[-1] for _, places in self.parts}):
                    for each in together:
                        for part in self.homes(each):
                            if part.part[1][-1] == index:
                                part._work_one(each)
        return self

    def _work_one(self, item: Item) -> None:
        found = self._input(item) if isinstance(item, Input) else self._guarded(item)
        self.values[item.key] = found
        if isinstance(item, Step) and isinstance(item.body, tree.Rows):
            # Unknown rows have stand-ins, in which each check that needs them goes unmade.
            with_groups = self.program.has_groups(item.name)
            count = 1 + with_groups if isinstance(found, Gap) else len(found)
            self.parts = {k: v for k, v in self.parts.items() if made_by(k[0]) != item.name}
            for part in parts_of(item.name, count, with_groups=with_groups):
                self._add(part)
        elif isinstance(found, bool) and not isinstance(item, Check):
            is_passed = isinstance(item, Input) and self.is_given(item.name)
            body = item.default if isinstance(item, Input) else item.expressions[-1]
            if body and not is_passed:
                self.flipped.discard(item.key)
                self.flipped.update([item.key] * is_test_flipped(self, body))

    def _add(self, part: Part) -> "Case":
        self.parts[part] = case = Case(self.program, self.supplied, self.places, (*self.path, part))
        case.whole, case.part, case.values = self, part, ChainMap({}, self.values)
        return case

    def homes(self, item: Item) -> list["Case"]:
        """The cases in which an item is worked, as seen from this one."""
        if item.rows == self.part[0]:
            return [self]
        return self.named(item.rows) if item.rows else [self.whole]

    def named(self, among: str) -> list["Case"]:
        """The rows or groups that a name, or a word such as `earlier`, stands for here."""
        parts = self.whole.parts.items()
        if made_by(among) in self.program.items:
            return [case for (rows, _), case in parts if rows == among]
        return [case for part, case in parts if is_named(among, self.part, part)]

    def work_all(self) -> "Case":
        self.work(self.program.items.values())
        for key, item in self.program.items.items():
            searches.work_sides(self, key, item.search)
        left = self.program.elsewhere
        self.left = [each for each in left if not each.guard or self.value(each.guard) is not False]
        return self

    def trial(self, search: str, name: str, value: float) -> "Case":
        """The steps that a search or plot looks at, worked again with another value for a name."""
        trial = Case(self.program, self.supplied, {})
        for old, new in [(self, trial), *((c, trial._add(p)) for p, c in self.parts.items())]:
            new.values.update(getattr(old.values, "maps", [old.values])[0])
            new.set_aside, new.flipped = set(old.set_aside), set(old.flipped)
        trial.values[name], trial.is_rough = value, self.is_rough
        return trial.work(self.program.chains[search].items)

    def with_callees(self) -> Iterator["Case"]:
        """Itself, its rows and its calls, at any depth."""
        yield self
        for inner in (*self.calls.values(), *self.parts.values()):
            yield from inner.with_callees()

    @property
    def status(self) -> Status:
        """By the checks that were made. Those that were not may yet withhold a pass."""
        cases = list(self.with_callees())
        verdicts = [(check.kind, case.values[check.key]) for case in cases for check in case.due]
        if ("check", False) in verdicts or any(case.unserved for case in cases):
            return "fail"
        if ("limit", False) in verdicts:
            return "outside"
        if any(case.has_error for case in cases):
            return "error"
        return "pass" if ("check", True) in verdicts else "unchecked"

    def utilisation(self, check: Check) -> float | None:
        sides, is_made = sides_of(check.condition), isinstance(self.values[check.key], bool)
        if not (sides and is_made and check.is_of_strength) or check in self.overruled:
            return None
        action, capacity = (self.worked(formula_text(side)) for side in sides)
        if action < 0 or capacity <= 0:
            return None
        return ratio if math.isfinite(ratio := action / capacity) else None

    def worked(self, text: str) -> Found:
        """The value of a name, or of an expression that came up in the working."""
        key = key_in(text, self.part[0]) if key_in(text, self.part[0]) in self.values else text
        return self.values.get(key, self.trace.get(text, Gap.INAPPLICABLE))

    def value(self, node: Node) -> Found:
        self.trace[formula_text(node)] = found = value_of(self, node)
        return found

    def error(self) -> Gap:
        self.has_error = True
        return Gap.ERROR

    def is_given(self, name: str) -> bool:
        """No default stands in for a value that was passed and could not be computed."""
        passed = self.supplied.get(name, Gap.ABSENT)
        return not isinstance(passed, Gap) or bool(passed & (Gap.ERROR | Gap.UNSERVED))

    def _input(self, item: Input) -> Found:
        found = self.supplied.get(item.name, Gap.ABSENT)
        if item.default and not self.is_given(item.name):
            found = self.value(item.default)
        return found if isinstance(found, Gap) or self._is_allowed(item, found) else self.error()

    def _is_allowed(self, item: Input, found: Found) -> bool:
        numbers = found if item.length else (found,)
        if words := self.program.shapes[item.name].words:
            return bool(numbers) and all(isinstance(n, bool) or n in words for n in numbers)
        bounds = [(bound.operator, self.value(bound.right)) for bound in item.bounds]
        return (
            (not item.length or item.length[0] <= len(numbers) <= item.length[1])
            and (not item.whole or all(holds("==", each, round(each)) for each in numbers))
            and all(
                isinstance(limit, Gap) or holds(operator, each, limit)
                for operator, limit in bounds
                for each in numbers
            )
        )

    def _guarded(self, item: Item) -> Found:
        applies = self.value(item.guard) if item.guard else True
        self.set_aside.discard(item.key)
        if applies is False:
            self.set_aside.add(item.key)
            return Gap.INAPPLICABLE
        if isinstance(item, Check):
            self.due.append(item)
        if isinstance(applies, Gap):
            return self.leave_undecided(applies, item.expressions[-1])
        match item:
            case Step(body=tree.Search() as search):
                return searches.find(self, item.name, search)
            case Step(body=body):
                return self.value(body)
            case Check(condition=condition):
                found = self.value(condition)
                if (
                    item.is_of_strength
                    and isinstance(found, bool)
                    and is_test_flipped(self, condition)
                ):
                    self.overruled.add(item)
                return found and item not in self.overruled if isinstance(found, bool) else found
        raise TypeError(item)

    def leave_undecided(self, gap: Gap, *unworked: Node | None) -> Gap:
        self.undecided += [part for part in tree.walk(*unworked) if isinstance(part, tree.Call)]
        return gap

    def held(self, name: str) -> Found:
        """What a name holds. A call has a value if the inputs that it requires have."""
        held = self.values[name]
        if isinstance(held, Case):
            required = (key for key, each in held.program.inputs.items() if each.required)
            return gap_in(held.values[key] for key in required) or held
        return held

    def passes(self, name: str) -> Found:
        """What was not checked stands in no candidate's way."""
        found = []
        for case in self.homes(self.program.items[name]):
            held = case.values[name]
            is_wrong = isinstance(held, Case) and held.status not in ("pass", "unchecked")
            found.append(unless_spoilt(case.held(name), held is not False and not is_wrong))
        return gap_in(found) or all(found)

    def call(self, node: tree.Call) -> Found:
        passed = {str(each.name): self.value(each.value) for each in node.arguments}
        program = self.program.callees[node.target]
        self.calls[node] = callee = Case(program, passed, self.places, (*self.path, node))
        truths = (each for each in node.arguments if isinstance(passed[str(each.name)], bool))
        callee.flipped = {str(each.name) for each in truths if is_test_flipped(self, each.value)}
        callee.is_rough = self.whole.is_rough
        self.whole.is_rough = callee.work_all().is_rough
        return callee.values[node.result] if node.result else callee
