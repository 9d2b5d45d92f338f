"""Turn the frame of one case into numbered working, with that of its calls nested inside."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache, partial
from itertools import chain, count, groupby
from typing import Any, NamedTuple

from clausework.base.giving_way import give_way
from clausework.compiler.analysis.ratios import is_interaction
from clausework.evaluator.columns import ERROR, SET_ASIDE
from clausework.evaluator.frame import Frame
from clausework.evaluator.standing import has_no_action
from clausework.evaluator.verdicts import Verdict, frames_in
from clausework.language.formula_text import formula_text
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Check, Constant, Input, Item, Step, nodes_in
from clausework.language.syntax.rows import made_by, public_name
from clausework.language.syntax.tree import Node
from clausework.record import model
from clausework.record.clauses import amendments_to, citation, clause_of, table_row
from clausework.record.model import Typed
from clausework.record.on_demand import Fields, built
from clausework.record.trace import Trace, rows_read, value_of

_WRITTEN_OUT = (tree.Quantity, tree.ListOf, tree.Text, tree.Truth)
_FLIPPED = "its ratio divides by a resistance that is below zero"


class Findings(NamedTuple):
    """What a calc and all that it called have found, by the keyword that states it."""

    verdicts: dict[str, list[model.Check]]
    errors: list[model.Error]
    not_covered: dict[str, None]


class _Caller(NamedTuple):
    trace: Trace
    arguments: dict[str, Node]
    number: str
    counter: Iterator[int]
    row: str


class WorkingBuilder:
    def __init__(
        self,
        frame: Frame,
        findings: Findings,
        caller: _Caller | None = None,
        whole: "WorkingBuilder | None" = None,
    ) -> None:
        """For the frame of a row, `whole` is the builder of its calc."""
        self.frame, self.findings, self.caller = frame, findings, caller
        self.program = frame.program
        self.numbers: dict[str, str] = {}
        self.trace: Trace
        self.row = ", ".join(filter(None, (caller and caller.row, frame.place.label)))
        self.errors = {f.item.key: f.cause for f in frame.faults if f.kind != "unserved"}
        self.unserved = {f.item.key for f in frame.faults if f.kind == "unserved"}
        self.parts: dict[Frame, WorkingBuilder] = {}
        self.counters: dict[str, Iterator[int]] = {}
        """By a step's number, that of the next step within it. Its rows share one."""
        if whole:
            self.numbers, self.counters = whole.numbers, whole.counters
            self.trace = Trace(frame, whole.trace.places)
            self.trace.callees = ChainMap({}, whole.trace.callees)
            return
        counter, prefix = (caller.counter, f"{caller.number}.") if caller else (count(1), "")
        places = {}
        for key, item in self.program.items.items():
            if self._is_worked(item):
                places[key] = self.numbers[key] = f"{prefix}{next(counter)}"
            elif caller and key in caller.arguments:
                places[key] = caller.trace.places.get(key, "")
            elif isinstance(item, Step) and isinstance(item.body, tree.Cell):
                places[key] = places.get(str(item.body.of.refers_to), "")
            elif not caller and not item.is_implied:
                places[key] = key
        self.trace = Trace(frame, places)
        self._open_parts()

    def _open_parts(self) -> None:
        parts = chain(*self.frame.parts.values())
        self.parts = {p: WorkingBuilder(p, self.findings, self.caller, self) for p in parts}

    @cached_property
    def check_numbers(self) -> dict[str, int]:
        checks = (key for key, item in self.program.items.items() if isinstance(item, Check))
        return {key: number for number, key in enumerate(checks, 1)}

    def _is_worked(self, item: Item) -> bool:
        """Whether an item stands in the working, rather than only among the inputs."""
        is_at_fault = item.key in self.errors or item.key in self.unserved
        if isinstance(item, Check) or (item.is_implied and not is_at_fault):
            return False
        if item.rows:
            return True
        column = self.frame.columns[item.key]
        if self.caller and column.gaps and not is_at_fault and not self._has_trial(item):
            return bool(column.has(SET_ASIDE)) and self._is_passed_over(item)
        if not isinstance(item, Input) or item.key in self.errors:
            return True
        if not self._is_given(item):
            is_constant = isinstance(item.default, _WRITTEN_OUT)
            has_more_to_say = self.caller or item.change or item.errata or item.notes
            return bool(item.default and (has_more_to_say or not is_constant))
        return bool(self.caller and formula_text(self.caller.arguments[item.name]) != item.name)

    def _has_trial(self, item: Item) -> bool:
        """Whether it is worked for the nearest candidate of a failed choice, or calls one."""
        if self.program.is_legacy:
            return False
        called = filter(None, map(self.frame.calls.get, nodes_in(item, tree.Call)))
        faults = (fault for callee in called for each in frames_in(callee) for fault in each.faults)
        is_tried = any(item in self.program.chains[key].items for key in self.unserved)
        return is_tried or any(fault.kind == "unserved" for fault in faults)

    def _is_passed_over(self, item: Item) -> bool:
        """Whether a step that was set aside stands in a `min` or `max` that has a value."""
        return not self.program.is_legacy and any(
            isinstance(operand, tree.Name) and operand.name == item.name
            for piece, code in self.program.codes.items()
            if code.extremes and piece in self.frame.trace and not self.frame.trace[piece].gaps
            for operand in code.operands
        )

    def _is_given(self, item: Input) -> bool:
        return bool(self.frame.is_given(item.name))

    def working(self, typed: Mapping[str, Typed]) -> Fields:
        """The fields of a `Working`."""
        steps = []
        for key, item in self.program.items.items():
            give_way()
            builders = self._builders(item)
            if isinstance(item, Check):
                for each in builders:
                    each._check(item)
            elif self._has_step(item):
                steps.append(self._whole_step(item))
            else:
                self._calls(item, self.caller.number if self.caller else key)
            for each in builders:
                each._note_error(item)
        for left in self.program.elsewhere:
            self._note_error(left)
        if steps:
            self.findings.not_covered.update(dict.fromkeys(self.program.exclusions))
        return {
            "rule": self.program.name,
            "rule_title": self.program.clause.description,
            "inputs": tuple(self._input(item, typed) for item in self.program.inputs.values()),
            "steps": tuple(steps),
        }

    def _builders(self, item: Item) -> list["WorkingBuilder"]:
        return [self.parts.get(home, self) for home in self.frame.homes(item)]

    def _has_step(self, item: Item) -> bool:
        return item.key in self.numbers or bool(item.rows and not isinstance(item, Check))

    def _whole_step(self, item: Item) -> model.Step:
        """For some rows or groups, it is one step, which holds the working of each."""
        if not item.rows:
            return self._step(item)
        builders = self._builders(item)
        unit, is_known = self.program.shapes[item.key].unit.text, self._has_rows(item)
        each = [] if item.is_implied else [builder._step(item) for builder in builders]
        values: Any = tuple(builder.trace.named(item.key).value for builder in builders)
        is_call = self.program.shapes[item.key].form == "call"
        return model.Step(
            **citation(public_name(item.key), item),
            number=self.numbers.get(item.key, ""),
            symbol=self.program.symbol_of(item.key),
            value=values if is_known and not is_call else None,
            unit=unit,
            kind="column" if item.is_implied else "call" if is_call else "step",
            each=tuple(each),
        )

    def _has_rows(self, item: Item) -> bool:
        return not self.frame.columns[made_by(item.rows)].gaps

    def _note_error(self, item: Item) -> None:
        if cause := self.errors.get(item.key):
            error = model.Error(step=item.name, ref=item.clause.ref, cause=cause)
            self.findings.errors.append(error)

    def _input(self, item: Input, typed: Mapping[str, Typed]) -> model.Input:
        operand = self.trace.named(item.name)
        origin: Any = "default" if item.default and operand.value is not None else "absent"
        if self._is_given(item):
            origin = "passed" if self.caller else "given"
        return model.Input(
            name=item.name,
            symbol=operand.symbol,
            description=item.description,
            value=operand.value,
            unit=operand.unit,
            origin=origin,
            typed=typed.get(item.name),
            step=self.numbers.get(item.name, ""),
        )

    def _calls(self, item: Item, number: str) -> tuple[model.Working, ...]:
        workings = []
        counter = self.counters.setdefault(number, count(1)) if item.rows else count(1)
        for call in nodes_in(item, tree.Call):
            if (frame := self.frame.calls.get(call)) and call not in self.trace.callees:
                arguments = {str(each.name): each.value for each in call.arguments}
                caller = _Caller(self.trace, arguments, number, counter, self.row)
                callee = WorkingBuilder(frame, self.findings, caller)
                workings.append(model.Working(**callee.working({})))
                self.trace.callees[call] = callee.trace
        return tuple(working for working in workings if working.steps)

    def _stated(self, item: Item, number: str) -> Fields:
        """The fields of a `Worked`, other than those that are traced."""
        branches = nodes_in(item, tree.Branch)
        untaken = tuple([b for b in branches if b.value not in self.frame.trace])
        fields = dict(clause_of(item, untaken))
        if _draws_on_others(item):
            fields["calls"] = self._calls(item, number)
        fields["missing"] = self.errors.get(item.key) or self.trace.missing(
            self.frame.columns[item.key]
        )
        return fields

    def _traced(self, item: Item, stated: Fields) -> Fields:
        """The rest of the fields of a `Worked`."""
        fields = {name: stated[name] for name in ("drawn_on", "amendments")}
        if _draws_on_others(item):
            for table, row in rows_read(self.frame, item):
                if (drawn := table_row(table, row)) not in fields["drawn_on"]:
                    fields["drawn_on"] += (drawn,)
                    fields["amendments"] += amendments_to(row)
            fields["interpolations"] = tuple(self.trace.interpolations(item))
            fields["totals"] = tuple(self.trace.totals(item))
        if item.guard:
            fields["guard"] = self.trace.condition(item.guard)
        return fields

    def _step(self, item: Item) -> model.Step:
        shape, number = self.program.shapes[item.key], self.numbers[item.key]
        fields: Fields = self._stated(item, number) | {
            "number": number,
            "symbol": self.program.symbol_of(item.key),
            "value": value_of(self.frame.columns.get(item.key), shape),
            "unit": shape.unit.text,
            "row": self.frame.place.label,
            "error": self.errors.get(item.key, ""),
        }
        if isinstance(item, Step):
            if shape.form in ("call", "rows"):
                fields["kind"] = shape.form
            elif isinstance(item, Constant):
                fields["kind"] = "parameter"
        elif isinstance(item, Input) and self.caller and self._is_given(item):
            fields |= {"kind": "argument", "ref": "Input", "description": item.description}
            fields |= {"errata": (), "notes": ()}
        elif isinstance(item, Input) and item.default:
            fields["kind"] = "default"
        if not nodes_in(item, tree.Search):
            return built(model.Step, fields, partial(self._traced_step, item, fields))
        fields |= self._traced_step(item, fields)
        if item.key in self.unserved:
            self._unserved(item, fields)
            fields["nearest"] = self._nearest(item, fields["candidates"])
        return model.Step(**fields)

    def _traced_step(self, item: Item, stated: Fields) -> Fields:
        fields = self._traced(item, stated)
        if isinstance(item, Step):
            return fields | self._body(item, item.body)
        if self.caller and stated.get("kind") == "argument":
            argument = self.caller.arguments[item.name]
            return fields | {"drawn_on": ()} | self.caller.trace.worked(argument)
        if isinstance(item, Input) and item.default:
            return fields | self._body(item, item.default)
        return fields

    def _body(self, item: Item, body: Node) -> Fields:
        trace, worked = self.trace, self.frame.trace
        match body:
            case tree.Cases(branches=branches):
                tried = [b for b in branches if (b.condition or b.value) in worked]
                recorded = tuple(
                    model.Branch(
                        condition=trace.condition(each.condition) if each.condition else None,
                        taken=each.value in worked,
                    )
                    for each in tried
                )
                is_taken = recorded and recorded[-1].taken
                return {"branches": recorded} | (
                    self._body(item, tried[-1].value) if is_taken else {}
                )
            case tree.Search():
                return {"formula": formula_text(body)} | trace.search(item.key, body)
        return trace.worked(body)

    def _unserved(self, item: Item, fields: Fields) -> None:
        """A choice that no candidate meets is a failed check."""
        conditions = [candidate.condition for candidate in fields["candidates"]]
        nearest = {"holds": False, "comparisons": _nearest_misses(conditions)}
        self.findings.verdicts["check"].append(
            model.Check(
                **{key: fields[key] for key in (*model.Cited.model_fields, "missing")},
                status="fail",
                utilisation=None,
                condition=conditions[-1].model_copy(update=nearest),
                via=self.caller.number if self.caller else "",
                row=self.row,
            )
        )

    def _nearest(self, item: Item, candidates: Sequence[model.Candidate]) -> model.Nearest | None:
        """Its steps have the numbers of those that the failed choice left without values."""
        if self.program.is_legacy or item.rows:
            return None
        at = min(range(len(candidates)), key=lambda index: _miss(candidates[index].condition))
        tried = copy(self)
        tried.frame = self.frame.trials[item.key][at]
        tried.findings = Findings({kind: [] for kind in self.findings.verdicts}, [], {})
        tried.errors = {fault.item.key: fault.cause for fault in tried.frame.faults}
        tried.unserved, tried.counters = set(), {}
        tried.trace = Trace(tried.frame, self.trace.places)
        tried.trace.callees = dict(self.trace.callees)
        tried._open_parts()
        items = filter(self._has_step, self.program.chains[item.key].items)
        return model.Nearest(value=candidates[at].value, steps=tuple(map(tried._whole_step, items)))

    def _check(self, check: Check) -> None:
        key = check.key
        verdict = Verdict(self.frame, check, self.frame.applies[key], self.frame.columns[key])
        if not (verdict.due or _draws_on_others(check)):
            return
        number = f"{self.caller.number}." if self.caller else ""
        fields = self._stated(check, f"{number}c{self.check_numbers[key]}")
        if not verdict.due:
            return
        status: Any = "error" if verdict.column.has(ERROR) else "unchecked"
        if verdict.made:
            status = "fail" if verdict.breached else "pass"
        ratio = float(verdict.utilisation)
        if not self.program.is_legacy:
            fields["role"] = check.role
            fields["is_interaction"] = ratio >= 0 and is_interaction(check, self.program.items)
            fields["is_excused"] = status == "unchecked" and bool(has_no_action(verdict))
            fields["overruled"] = _FLIPPED if verdict.made and verdict.column.flipped else ""
        fields |= {
            "status": status,
            "utilisation": ratio + 0.0 if ratio >= 0 else None,
            "row": self.row,
            "via": self.caller.number if self.caller else "",
        }
        traced = partial(self._traced_check, check, fields)
        self.findings.verdicts[check.kind].append(built(model.Check, fields, traced))

    def _traced_check(self, check: Check, stated: Fields) -> Fields:
        return self._traced(check, stated) | {"condition": self.trace.condition(check.condition)}


@lru_cache(maxsize=4096)
def _draws_on_others(item: Item) -> bool:
    """Whether it has a call, a table or a sum, each of which has working of its own."""
    return any(nodes_in(item, kind) for kind in (tree.Call, tree.Lookup, tree.Aggregate))


def _miss(condition: model.Condition) -> float:
    """By what share a condition was missed, at the comparison which stopped it."""
    if condition.holds is not None and condition.comparisons:
        left, right = condition.comparisons[-1].left.value, condition.comparisons[-1].right.value
        if isinstance(left, float) and isinstance(right, float):
            # Rounded, so that machines which differ in a last digit pick the same candidate.
            return round(abs(left - right) / (max(abs(left), abs(right)) or 1), 9)
    return math.inf


def _nearest_misses(conditions: list[model.Condition]) -> tuple[model.Comparison, ...]:
    """What stopped the last candidate to fall at the first hurdle, and the first at the others."""
    stops = [each.comparisons[-1] for each in conditions if each.comparisons and not each.facts]
    runs = [list(run) for _, run in groupby(stops, lambda c: (c.left.formula, c.right.formula))]
    return tuple(run[0] if index else run[-1] for index, run in enumerate(runs))
