"""Work through a calc's items, a column at a time."""

from collections.abc import Iterable, Mapping

import numpy as np

from clausework.base.giving_way import give_way
from clausework.base.recursion import deep_recursion
from clausework.compiler.program import Program
from clausework.evaluator import search
from clausework.evaluator.columns import (
    ERROR,
    FIRST_NAMED,
    INAPPLICABLE,
    NAN,
    SET_ASIDE,
    TRUE,
    Array,
    Column,
    both,
    code_of,
    is_array,
    items_of,
    length_of,
    merge,
    some,
)
from clausework.evaluator.expressions import Evaluation
from clausework.evaluator.frame import Absences, Fault, Frame
from clausework.evaluator.operations import compare
from clausework.evaluator.row_sets import open_rows
from clausework.language.printer import text_of
from clausework.language.syntax.declarations import Check, Input, Item, Plot
from clausework.language.syntax.tree import Rows, Search

_BOUNDS = {
    "<": "less than",
    "<=": "at most",
    ">": "greater than",
    ">=": "at least",
    "==": "equal to",
    "!=": "other than",
}


def evaluate(program: Program, inputs: Mapping[str, Array]) -> Frame:
    """Run a calc on inputs in N, mm and rad. Each is a scalar, or an array with one entry a row."""
    supplied = {name: Column(values) for name, values in inputs.items()}
    frame = Frame(program, supplied, Absences(), is_top=True)
    with deep_recursion(), np.errstate(all="ignore"):
        _run(frame, TRUE)
    return frame


def curve(frame: Frame, plot: Plot, points: int) -> tuple[Array, Array] | None:
    """The points of a plot for a single case, with NaN where there is no value."""
    evaluation = Evaluation(frame.trial(plot.key, NAN), plot, _run)
    with np.errstate(all="ignore"):
        lower, upper = (evaluation.value(end, TRUE) for end in (plot.lower, plot.upper))
        if lower.gaps or upper.gaps or frame.columns[plot.y.name].gaps:
            return None
        x = np.linspace(lower.values, upper.values, points)
        trial = frame.trial(plot.x.name, x)
        _work(trial, frame.program.chains[plot.key].items, TRUE)
    return x, np.broadcast_to(trial.columns[plot.y.name].values, x.shape)


def _run(frame: Frame, rows: Array) -> None:
    frame.rows = rows
    _work(frame, frame.program.items.values(), rows)
    for key in frame.program.chains.keys() & frame.program.items.keys():
        search.work_sides(Evaluation(frame, frame.program.items[key], _run))
    for left in frame.program.elsewhere:
        guard = Evaluation(frame, left, _run).guard(rows)
        frame.applies[left.key] = both(rows, ~guard.fails)


def _work(frame: Frame, items: Iterable[Item], rows: Array) -> None:
    for item in items:
        give_way()
        if not item.rows:
            _work_one(frame, item, rows)
        elif item is (together := frame.program.turns.get(item.key, (item,)))[0]:
            due = [(part, each) for each in together for part in frame.parts[each.rows]]
            for part, each in sorted(due, key=lambda pair: pair[0].place.last):
                _work_one(part, each, both(rows, part.place.present))


def _work_one(frame: Frame, item: Item, rows: Array) -> None:
    evaluation = Evaluation(frame, item, _run)
    if isinstance(item, Input):
        frame.columns[item.name] = _input(evaluation, item, rows).inherited()
        return
    guard = evaluation.guard(rows)
    if some(applies := guard.holds):
        column = _body(evaluation, both(rows, applies)).inherited()
    else:
        column = Column(np.False_ if isinstance(item, Check) else NAN)
    if item.guard:
        column = column.without(~applies, INAPPLICABLE | SET_ASIDE)
        column = column.without(~guard.known, guard.inherited().gaps)
        frame.leave_undecided(both(rows, ~guard.known), item.expressions[-1])
    if isinstance(item, Check):
        column = _overruled(item, column)
        frame.applies[item.key] = both(rows, ~guard.fails)
    frame.columns[item.key] = column
    if item.guard and frame.program.shapes.get(item.key, ("",))[0] == "call":
        for key in [key for key in frame.columns if key.startswith(f"{item.key}.")]:
            frame.columns[key] = frame.columns[key].without(~applies, column.gaps)
    if isinstance(item.expressions[-1], Rows):
        open_rows(frame, item.name, rows)


def _overruled(check: Check, column: Column) -> Column:
    """No check passes on a ratio whose resistance is below zero."""
    if not check.is_of_strength:
        return Column(column.holds, column.gaps)
    return column._replace(values=both(column.holds, ~column.flipped))


def _body(evaluation: Evaluation, rows: Array) -> Column:
    body = evaluation.item.expressions[-1]
    assert body
    if isinstance(body, Search):
        return search.find(evaluation, body, rows, _work)
    return evaluation.value(body, rows)


def _input(evaluation: Evaluation, item: Input, rows: Array) -> Column:
    frame = evaluation.frame
    supplied = frame.supplied.get(item.name)
    column = supplied or Column(NAN, 0 if item.default else frame.absences.bit(item.name))
    wanting = ~frame.is_given(item.name)
    if item.default and some(wanting):
        column = merge(wanting, evaluation.value(item.default, both(rows, wanting)), column)
        lacking = wanting & ~column.has(ERROR) & (np.asarray(column.gaps) >= FIRST_NAMED)
        if frame.is_top and item.optional and some(lacking):
            column = column.without(lacking, frame.absences.bit(item.name))
        elif frame.is_top and some(lacking):
            needs = frame.absences.names(int(np.bitwise_or.reduce(np.ravel(column.gaps))))
            mend = f"give `{item.name}` or {' and '.join(f'`{name}`' for name in needs)}"
            frame.fault(Fault(item, rows & lacking, f"`{item.name}` is missing", "input", mend))
            column = column.without(lacking, ERROR)
    if some(column.known):
        is_typed = frame.is_top and supplied is not None
        for broken, demand in _demands(evaluation, item, column, both(rows, column.known)):
            if some(broken := both(broken, column.known)):
                cause = f"`{item.name}` must be {demand}"
                frame.fault(Fault(item, rows & broken, cause, "input" if is_typed else "error"))
                column = column.without(broken, ERROR)
    return column


def _demands(
    evaluation: Evaluation, item: Input, column: Column, rows: Array
) -> Iterable[tuple[Array, str]]:
    """Each demand on an input, with the rows that break it."""
    shape = evaluation.frame.program.shapes[item.name]
    values = items_of(column.values) if item.length else [column.values]
    codes = [code_of(word) for word in shape.words]
    limits = [(bound, evaluation.value(bound.right, rows)) for bound in item.bounds]
    for index, value in enumerate(values):
        present = ~np.isnan(value) if index else TRUE
        if codes:
            is_listed = np.isin(value, codes) if is_array(value) else value in codes
            yield both(present, np.logical_not(is_listed)), f"one of {', '.join(shape.words)}"
        else:
            yield both(present, ~np.isfinite(value)), "a finite number"
        if item.whole:
            yield both(present, ~compare("==", value, np.rint(value))), "a whole number"
        for bound, limit in limits:
            broken = both(~compare(bound.operator, value, limit.values), both(present, limit.known))
            if some(broken):
                yield broken, f"{_BOUNDS[bound.operator]} {text_of(bound.right)}"
    if item.length:
        count, (least, most) = length_of(column.values), item.length
        yield np.logical_or(count < least, count > most), f"a list of {least} to {most} values"
