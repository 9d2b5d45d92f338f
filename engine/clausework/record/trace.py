"""Read the values, operands and conditions of a single case from its frame."""

import math
from collections.abc import Iterator, MutableMapping
from functools import lru_cache
from typing import Any, cast

from clausework.compiler.program import Shape
from clausework.evaluator.columns import ERROR, FIRST_NAMED, UNSERVED, Column, items_of, word_of
from clausework.evaluator.frame import Frame
from clausework.language.formula_text import formula_text
from clausework.language.printer import choices_of
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Check, Item, Row, Table, nodes_in
from clausework.language.syntax.rows import name_in, rows_in
from clausework.language.syntax.tree import Node, ungrouped
from clausework.record.interpolation import line_through
from clausework.record.model import (
    Candidate,
    Comparison,
    Condition,
    Evaluation,
    Interpolation,
    Operand,
    Single,
    Total,
    Value,
)

_MOST_TERMS, _MOST_ITEMS = 6, 16


def value_of(column: Column | None, shape: Shape) -> Value:
    if column is None or column.gaps or shape.form == "call":
        return None
    if shape.form in ("list", "rows"):
        items = (float(item) for item in items_of(column.values))
        return tuple(_single(item, shape) for item in items if not math.isnan(item))
    return _single(float(column.values), shape)


def _single(value: float, shape: Shape) -> Single:
    if shape.is_truth:
        return bool(value)
    return word_of(value) if shape.words else shape.unit.express(value)


def rows_read(frame: Frame, item: Item) -> Iterator[tuple[Table, Row]]:
    """The rows of tables on which an item drew."""
    for lookup in nodes_in(item, tree.Lookup):
        table, indexes = frame.program.tables[lookup.table], frame.table_rows.get(lookup, [-1])
        yield from ((table, table.rows[index]) for index in indexes if min(indexes) >= 0)


class Trace:
    """A frame of one row, with the numbers of the steps that gave its values."""

    def __init__(self, frame: Frame, places: dict[str, str]) -> None:
        self.frame, self.places = frame, places
        self.callees: MutableMapping[Node, Trace] = {}
        self._named: dict[str, Operand] = {}

    def named(self, name: str) -> Operand:
        if name not in self._named:
            program = self.frame.program
            self._named[name] = Operand(
                name=name_in(name),
                symbol=program.symbol_of(name),
                value=value_of(self.frame.columns.get(name), program.shapes[name]),
                unit=program.shapes[name].unit.text,
                defined_at=self.places.get(name, ""),
                among=name if program.shapes[name].form == "rows" else "",
            )
        return self._named[name]

    def operands(self, expression: Node) -> tuple[Operand, ...]:
        if not (self.frame.terms and _totals(expression)):
            return tuple(map(self._operand, _leaves(expression)))
        long = {formula_text(each): each for each in _totals(expression) if self._is_long(each)}
        return tuple(map(self._operand, (*_leaves(expression), *long.values())))

    def _operand(self, leaf: Node) -> Operand:
        if isinstance(leaf, tree.Name):
            return self.named(leaf.name)
        shape = self.frame.program.shapes[leaf]
        symbol, place, among = "", "", ""
        match leaf:
            case tree.Lookup(column=symbol):
                pass
            case tree.Across(among=among, key=key):
                symbol = self.frame.program.symbol_of(key) if rows_in(key) else among
                place = self.places.get(key, "")
            case tree.Member(name=result) | tree.Call(result=str(result)):
                call: Node = leaf
                if isinstance(leaf, tree.Member):
                    call = ungrouped(self.frame.program.items[leaf.owner].expressions[-1] or leaf)
                symbol = result
                if callee := self.callees.get(call):
                    symbol, place = callee.named(result).symbol, callee.named(result).defined_at
                if isinstance(leaf, tree.Member) and rows_in(leaf.owner):
                    place = self.places.get(leaf.owner, "")  # Only some rows' calls are printed.
        value = value_of(self.frame.trace.get(leaf), shape)
        return Operand(
            name=formula_text(leaf),
            symbol=symbol,
            value=value,
            unit=shape.unit.text,
            defined_at=place,
            among=among,
        )

    def worked(self, body: Node) -> dict[str, Any]:
        """The fields of a `Step` for one formula."""
        if self.frame.program.shapes.get(body, Shape("number")).kind == "truth":
            return {"formula": formula_text(body), "condition": self.condition(body)}
        return {"formula": formula_text(body), "operands": self.operands(body)}

    def evaluation(self, expression: Node, shape: Shape) -> Evaluation:
        column = self.frame.trace.get(expression)
        if isinstance(expression, tree.Quantity) and column and not column.gaps:
            return _constant(expression, shape.unit.text, value_of(column, shape))
        return Evaluation(
            formula=formula_text(expression),
            operands=self.operands(expression),
            value=value_of(column, shape),
            unit=shape.unit.text,
        )

    def condition(self, test: Node) -> Condition:
        column = self.frame.trace.get(test)
        grounds = list(self._grounds(test))
        return Condition(
            formula=formula_text(test),
            holds=bool(column.values) if column and not column.gaps else None,
            comparisons=tuple(each for each in grounds if isinstance(each, Comparison)),
            facts=tuple(each for each in grounds if isinstance(each, str)),
        )

    def _grounds(self, test: Node) -> Iterator[Comparison | str]:
        column, program = self.frame.trace.get(test), self.frame.program
        match test:
            case tree.OneOf() if column and not column.gaps:
                subject = next(choices_of(test)).left
                word = word_of(self.frame.trace[subject].values)
                yield f"{formula_text(subject)} is {word}"
            case tree.Name() | tree.Member() | tree.Call() | tree.Across():
                if column and not column.gaps:
                    yield f"{formula_text(test)} is {'yes' if column.values else 'no'}"
            case tree.End(which=which) if column and not column.gaps:
                yield f"this is {'' if column.values else 'not '}the {which} row"
            case tree.Group() | tree.Logic() | tree.Not():
                for part in tree.children(test):
                    yield from self._grounds(part)
            case tree.Compare() if column and not column.gaps:
                shape = program.shapes[test.left]._replace(unit=program.shapes[test].unit)
                sides: dict[str, Any] = {
                    "left": self.evaluation(test.left, shape),
                    "operator": test.operator,
                    "right": self.evaluation(test.right, shape),
                }
                yield Comparison(**sides, holds=bool(column.values))
            case tree.Given(name=name) if column and not column.gaps:
                is_input = name in program.inputs
                yes, no = (
                    ("is given", "is not given") if is_input else ("applies", "does not apply")
                )
                yield f"{name_in(name)} {yes if column.values else no}"
            case tree.Passes(name=key) if column:
                check = program.items[key]
                is_here = check.rows == self.frame.place.among
                if isinstance(check, Check) and is_here and not column.gaps:
                    yield from self._grounds(check.condition)
                else:
                    verdict = "passes" if column.values else "does not pass"
                    yield f"{check.name} {'cannot be computed' if column.gaps else verdict}"

    def search(self, key: str, search: tree.Search) -> dict[str, Any]:
        """The fields of a `Step` that say how its value was found."""
        shape, worked = self.frame.program.shapes[key], self.frame.trace
        if not isinstance(search, tree.Minimum | tree.Root):
            trials = (Trace(trial, {}) for trial in self.frame.trials.get(key, ()))
            tried = ((cast(float, t.named(key).value), t.condition(search.aim)) for t in trials)
            return {"candidates": tuple(Candidate(value=v, condition=test) for v, test in tried)}
        if search.lower not in worked:
            return {}
        ends, found = {"lower": search.lower, "upper": search.upper}, self.frame.columns[key].values
        fields: dict[str, Any] = {name: self.evaluation(end, shape) for name, end in ends.items()}
        if isinstance(search, tree.Root):
            sides = () if self.frame.columns[key].gaps else tree.children(search.aim)
            shape = Shape("number", self.frame.program.shapes[search.aim].unit)
            return {"root": fields | {"sides": tuple(self.evaluation(s, shape) for s in sides)}}
        fields["bound"] = next((k for k, end in ends.items() if worked[end].values == found), None)
        fields |= {"objective": self.named(search.aim.name), "is_maximum": search.is_maximum}
        return {"minimum": fields}

    def totals(self, item: Item) -> Iterator[Total]:
        for total in filter(self._is_long, nodes_in(item, tree.Aggregate)):
            if total.term:
                shapes, items = self.frame.program.shapes, self._operand(total.over)
                terms = [shapes[total.term].unit.express(float(t)) for t in self.frame.terms[total]]
                at = max(range(len(terms)), key=lambda index: abs(terms[index]))
                name, value = total.variable, cast(tuple[float, ...], items.value)[at]
                operands = [Operand(name=name, symbol=name, value=value, unit=items.unit)]
                operands += (self._operand(e) for e in _leaves(total.term, name))
                sample = Evaluation(
                    formula=formula_text(total.term),
                    operands=tuple(operands),
                    value=terms[at],
                    unit=shapes[total.term].unit.text,
                )
                fields = {"variable": name, "items": items, "terms": terms, "sample": sample}
                yield Total(**dict(self._operand(total)), **fields)

    def _is_long(self, total: tree.Aggregate) -> bool:
        """Then it stands in its line of numbers as one value."""
        column, terms = self.frame.trace.get(total), self.frame.terms.get(total, ())
        is_known = column is not None and not column.gaps and total.function != "count"
        most = _MOST_TERMS if total.term else _MOST_ITEMS
        return is_known and len(terms) > most and not self.frame.program.is_legacy

    def interpolations(self, item: Item) -> Iterator[Interpolation]:
        for lookup in nodes_in(item, tree.Lookup):
            table, found = self.frame.program.tables[lookup.table], self._operand(lookup)
            rows = [table.rows[index] for index in self.frame.table_rows.get(lookup, ())]
            if found.value is not None and len(set(map(id, rows))) > 1:
                axes = [key for key in zip(table.keys, lookup.keys, strict=True) if key[0].is_axis]
                line = line_through(rows, axes, lookup.column)
                operands = self.operands(line)
                yield Interpolation(**dict(found), formula=formula_text(line), operands=operands)

    def missing(self, column: Column) -> str:
        """Why a column has no value."""
        gaps = int(column.gaps)
        if gaps & ERROR:
            return "needs a value that could not be computed"
        if gaps >= FIRST_NAMED:
            return "needs " + ", ".join(self.frame.absences.names(gaps))
        if gaps & UNSERVED:
            return "no candidate serves"
        return "does not apply" if gaps else ""


@lru_cache(maxsize=4096)
def _constant(constant: tree.Quantity, unit: str, value: Value) -> Evaluation:
    return Evaluation(formula=formula_text(constant), operands=(), value=value, unit=unit)


@lru_cache(maxsize=8192)
def _totals(expression: Node) -> tuple[tree.Aggregate, ...]:
    return tuple(leaf for leaf in tree.operands(expression) if isinstance(leaf, tree.Aggregate))


@lru_cache(maxsize=8192)
def _leaves(expression: Node, bound: str | None = None) -> tuple[Node, ...]:
    """The operands of an expression, each once. Those in sums and table keys are among them."""
    found: dict[str, Node] = {}

    def gather(node: Node, variable: str | None) -> None:
        for leaf in tree.operands(node):
            if isinstance(leaf, tree.Aggregate | tree.Lookup | tree.Rows):
                for inner in tree.children(leaf):
                    gather(inner, getattr(leaf, "variable", None))
            is_value = isinstance(leaf, tree.Name | tree.Member | tree.Lookup | tree.Across)
            if (is_value or getattr(leaf, "result", None)) and formula_text(leaf) != variable:
                found.setdefault(formula_text(leaf), leaf)

    gather(expression, bound)
    return tuple(found.values())
