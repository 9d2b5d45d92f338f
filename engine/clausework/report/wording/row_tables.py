"""What is worked for many rows is printed for the one that governs, and then as a table."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, dropwhile
from typing import cast

from clausework.language.syntax.rows import GROUPS, label_of
from clausework.record import model
from clausework.report.maths.boxes import Box, symbol
from clausework.report.maths.equations import Setter
from clausework.report.maths.line_breaks import TEXT
from clausework.report.maths.numbers import value_text
from clausework.report.maths.plain_text import plain
from clausework.report.maths.typeset import sourced
from clausework.report.wording.outline import Grid, Line, Phrase

_GAP = 3
_MOST_DOWN = 12
_FEW_ROWS = 4
_TOTALS = {"sum": "sum", "min": "least", "max": "greatest"}
_LETTERS_TO_AN_EM = 1.9


def rows_shown(calc: model.Calc) -> list[str]:
    """The rows in which checks are nearest to their limits, the gravest first."""
    checks = [check for check in (*calc.checks, *calc.limits) if check.row]
    checks = [c for c in checks if c.status != "pass" or c.utilisation is not None]
    checks.sort(key=lambda check: (check.status == "pass", -(check.utilisation or 0)))
    return [label for check in checks for label in check.row.split(", ")]


def set_of(step: model.Step) -> str:
    """The rows or groups of a step such as `bolts.R`."""
    is_of_rows = step.each or step.kind == "column"
    return step.name.rpartition(".")[0] if is_of_rows else ""


def printed(step: model.Step, working: model.Working, wanted: Sequence[str]) -> list[model.Step]:
    """The governing row, and one more for each other way in which the step was worked.

    Where none governs, every row counts. So a few are all printed, and of more the two ends.
    """
    labels = [each.row for each in step.each]
    first = next((label for label in (*wanted, *_picked(step, working)) if label in labels), "")
    worked = [each for each in step.each if each.missing != "does not apply"]
    chosen = [each for each in worked or step.each if each.row == first]
    if not first and (valued := [each for each in worked if not each.missing]):
        chosen = valued if len(valued) <= _FEW_ROWS else [valued[0], valued[-1]]
    for each in reversed(worked or step.each):
        chosen += [each] * (_way(each) not in map(_way, chosen))
    return sorted(chosen, key=lambda each: labels.index(each.row))


def _way(step: model.Step) -> object:
    return step.formula, len(step.branches), step.missing


def _picked(step: model.Step, working: model.Working) -> Iterator[str]:
    """Without a check, the rows from which a `max` or `min` takes this step or a later one."""
    formulas = " ".join(each.formula for each in working.steps)
    onward = dropwhile(lambda each: each is not step, working.steps)
    for other in (each for each in onward if set_of(each) == set_of(step)):
        numbers = {e.row: e.value for e in other.each if isinstance(e.value, float)}
        for extreme in (max, min):
            if numbers and f"{extreme.__name__}({other.name})" in formulas:
                yield extreme(numbers, key=numbers.__getitem__)


def title_of(rows: str) -> str:
    name = rows.removesuffix(GROUPS)
    return f"All the {'rows' if name == rows else 'groups of rows'} of {name.replace('_', ' ')}"


def tables_of(steps: Sequence[model.Step], setter: Setter) -> Iterator[Line]:
    """Each column of some rows and each of their steps, with what the steps took from calls."""
    labels = next(([each.row for each in step.each] for step in steps if step.each), [])
    columns: dict[str, list[Phrase]] = {}
    for step in steps:
        for name, operands in _results_used(step, steps).items():
            head = sourced(symbol(operands[0].symbol), name.partition(".")[0])
            columns[name] = [head, *(value_text(o.value, o.unit, setter.system) for o in operands)]
        if isinstance(step.value, tuple):
            cells = (value_text(value, step.unit, setter.system) for value in step.value)
            columns[step.name] = [symbol(step.symbol), *cells]
    labels = labels or [label_of(i, i) for i in range(len(next(iter(columns.values()), "-")) - 1)]
    yield from _grids(["", *labels], list(columns.values()), setter)


def terms_of(total: model.Total, setter: Setter) -> Iterator[Line]:
    """A long sum: its term with the numbers of one item, and then a table of all of them."""
    item, *others = total.sample.operands
    item = item.model_copy(update={"symbol": total.items.symbol or item.symbol})
    sample, count = total.sample.model_copy(update={"operands": (item, *others)}), len(total.terms)
    number = total.terms.index(cast(float, sample.value)) + 1
    yield Line("ground", [f"The term for item {number} of {count}, which is the largest:"])
    yield Line("maths", setter.evaluation(sample))
    items = cast(tuple[float, ...], total.items.value)
    text = partial(value_text, system=setter.system)
    rows = [
        [str(place), text(item, total.items.unit), text(term, sample.unit)]
        for place, (item, term) in enumerate(zip(items, total.terms, strict=True), 1)
    ]
    heads: list[Phrase] = ["item", symbol(item.symbol), "term"]
    abreast = 2 if count > _MOST_DOWN else 1
    down = -(-count // abreast)
    rows += [["", "", ""]] * (down * abreast - count)
    yield Line("grid", Grid(heads * abreast, [[*chain(*rows[at::down])] for at in range(down)]))
    found = value_text(total.value, total.unit, setter.system)
    yield Line("ground", f"The {_TOTALS[total.name.partition('(')[0]]} of these terms is {found}")


def _grids(labels: list[Phrase], columns: list[list[Phrase]], setter: Setter) -> Iterator[Line]:
    """Columns, each with its head first, in as many tables as it takes to fit the page."""
    room = setter.room * (1 if setter.measure is TEXT else _LETTERS_TO_AN_EM) - _width(labels)
    sets: list[list[list[Phrase]]] = []
    for column in columns:
        if not sets or sum(map(_width, [*sets[-1], column])) > room:
            sets.append([])
        sets[-1].append(column)
    for each in sets:
        heads, *rows = map(list, zip(labels, *each, strict=True))
        yield Line("grid", Grid(heads, rows))


def _width(column: list[Phrase]) -> int:
    return _GAP + max(len(c if isinstance(c, str) else plain(cast(Box, c))) for c in column)


def _results_used(step: model.Step, steps: Sequence[model.Step]) -> dict[str, list[model.Operand]]:
    """Unless the step is just that result, and so has a column of its own."""
    calls = tuple(f"{other.name.rpartition('.')[2]}." for other in steps if other.kind == "call")
    found: dict[str, list[model.Operand]] = {}
    for each in step.each:
        for operand in each.operands:
            if operand.name.startswith(calls) and operand.name != each.formula:
                found.setdefault(operand.name, []).append(operand)
    return {name: operands for name, operands in found.items() if len(operands) == len(step.each)}
