"""What a checker reads first of a calc: its verdict, what governs, its inputs and its checks."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import cast

from clausework.language.syntax.rows import label_of
from clausework.record import model
from clausework.report.maths.boxes import Box, Sign, row, symbol
from clausework.report.maths.equations import Setter
from clausework.report.maths.numbers import USUAL_DIGITS, rounded, unit_text, value_text
from clausework.report.maths.plain_text import plain
from clausework.report.wording.bearing import conditions_of, is_unserved, operands_of
from clausework.report.wording.modes import mode_of, sides_of, winner
from clausework.report.wording.outline import (
    Badge,
    Bar,
    Faint,
    Image,
    Part,
    Phrase,
    Strong,
    Table,
    filled,
    joined,
    prose,
    with_units_held,
    with_units_printed,
)
from clausework.report.wording.steps_and_checks import Wording
from clausework.report.wording.view import STATUS_WORDS, View, in_sentence

_ONE_LIMIT = "The one limit of the method is met."
_FEW_RESULTS = 10
_GIVEN_DIGITS = 6
_ROWS_ON_A_PAGE = {"a4": 42, "letter": 37}
"""With more inputs and checks than this, the checks go first, to stay with the verdict."""


def about(calc: model.Calc, wording: Wording) -> Iterator[Phrase]:
    yield from findings_of(calc, wording)
    yield Faint(" ".join([f"Method: {calc.rule_title}.", *calc.notes]))


def findings_of(
    calc: model.Calc, wording: Wording, *, with_checks: bool = True
) -> Iterator[Phrase]:
    """What was chosen, what governs, and what needs attention."""
    view = wording.view
    for step, value in chosen(view, calc):
        yield [Strong(f"{step.description}: "), value]
    if (governing := view.governing(calc)) and with_checks:
        yield _governs(governing, wording)
    for step in calc.steps:
        if isinstance(step.value, str) and step.kind == "step" and step.branches:
            yield [Strong(f"{step.description}: "), step.value]
    for each in wording.bearing.shown() if any(map(is_unserved, calc.checks)) else ():
        if isinstance(each, model.Step) and each.nearest:
            value = view.setter().value(each.nearest.value, each.unit)
            yield [Strong("Nearest candidate: "), symbol(each.symbol), " = ", value, ", rejected"]
    for concern in view.concerns(calc, with_open=False):
        label, _, citation, check = concern
        if (check is not governing or not check) and (with_checks or label != "Fails"):
            numbers = wording.in_brief(check) if check else []
            said: list[Phrase] = [": ", numbers] if numbers else []
            yield [Strong(f"{label}: "), concern.phrase, *said, Faint(f" ({citation})")]
    yield from ([Strong("No pass: "), prose(view.in_words(calc, each))] for each in calc.withheld)


def parts(calc: model.Calc, wording: Wording, sketches: list[Image], said: int) -> list[Part]:
    """`said` is the number of paragraphs above them, each of which takes the room of two rows."""
    inputs = list(_inputs(calc, wording.setter, sketches))
    findings = [
        Part("Results", table=results(calc, wording)),
        Part("Checks", table=_checks(calc, wording)),
        Part("Scope", items=list(scope(calc, wording.view))),
    ]
    rows = 2 * said + sum(len(part.table.rows) for part in (*inputs, *findings) if part.table)
    does_fit = rows <= _ROWS_ON_A_PAGE[wording.view.project.paper]
    return filled(inputs + findings if does_fit else findings + inputs)


def chosen(view: View, calc: model.Calc) -> list[tuple[model.Step, Box]]:
    """What a design picked from a list, such as its plate, which is the answer that was sought."""
    return [
        (step, row(symbol(step.symbol), Sign("="), view.setter().value(step.value, step.unit)))
        for step in calc.steps
        if step.candidates and step.value is not None
    ]


def sentences(texts: Iterable[str]) -> str:
    return " ".join(f"{text.rstrip('.')}." for text in texts)


def input_value(setter: Setter, given: model.Input | model.Step) -> Phrase:
    """A list is running text, so that it can go on over several lines."""
    is_given = isinstance(given, model.Input) and given.origin == "given"
    digits = _GIVEN_DIGITS if is_given else USUAL_DIGITS
    if isinstance(given.value, tuple) and {*map(type, given.value)} == {float}:
        items = [rounded(cast(float, v), given.unit, setter.system, digits) for v in given.value]
        numbers = ", ".join(str(item).split()[0] for item in items)
        return f"{numbers}\u00a0{unit_text(items[0].unit)}".rstrip()
    if isinstance(given.value, float):
        return setter.value(given.value, given.unit, digits)
    return value_text(given.value, given.unit, setter.system)


def _governs(check: model.Check, wording: Wording) -> Phrase:
    view = wording.view
    said: list[Phrase] = [Strong("Fails: " if check.status == "fail" else "Governs: ")]
    said.append(prose(check.description))
    if is_unserved(check):
        said.append(f" ({check.missing})")
    if mode := mode_of(check, wording.bearing.steps):
        said += [", by ", _mode(mode), Faint(f" ({view.citation(mode)})")]
    if numbers := wording.in_brief(check):
        said += [": ", numbers]
    if check.overruled:
        said.append(f", but {check.overruled}")
    if figure := view.figure(check):
        said.append(f", {figure}")
    return said if mode else [*said, Faint(f" ({view.citation(check)})")]


def _mode(step: model.Step) -> Phrase:
    return [prose(in_sentence(step.description)), f", {step.row}" if step.row else ""]


def _inputs(calc: model.Calc, setter: Setter, sketches: list[Image]) -> Iterator[Part]:
    """Those that were given, and the defaults that have no step of their own."""
    tables: dict[str, list[model.Input]] = {"": []}
    for each in calc.inputs:
        if each.origin == "given" or (each.origin == "default" and not each.step):
            tables.setdefault(each.name.rpartition(".")[0], []).append(each)
    yield Part("Inputs", table=_one_to_a_row(tables.pop(""), setter), images=sketches)
    for name, columns in tables.items():
        yield Part(f"Inputs in rows: {name.replace('_', ' ')}", table=_in_columns(columns, setter))


def _one_to_a_row(listed: list[model.Input], setter: Setter) -> Table:
    rows: list[list[Phrase]] = []
    for each in listed:
        value = input_value(setter, each)
        rows.append([symbol(each.symbol), [prose(each.description), _origin(each, value)], value])
    anchors = [setter.anchor + each.name for each in listed if setter.anchor]
    return Table("given", ("Symbol", "Description", "Value"), rows, anchors)


def _in_columns(columns: list[model.Input], setter: Setter) -> Table:
    heads: list[Phrase] = [
        [symbol(each.symbol), _origin(each, "") if each.origin == "default" else ""]
        for each in columns
    ]
    cells = zip_longest(*(_cells(each, setter) for each in columns), fillvalue="")
    rows: list[list[Phrase]] = [[label_of(at, at), *each] for at, each in enumerate(cells)]
    anchors = ["", *(setter.anchor + each.name for each in columns)] if setter.anchor else []
    return Table("columns", (prose(columns[0].description), *heads), rows, anchors)


def _cells(column: model.Input, setter: Setter) -> Iterator[Phrase]:
    values = column.value if isinstance(column.value, tuple) else ()
    is_itemised = isinstance(column.typed, list) and len(column.typed) == len(values)
    for at, value in enumerate(values):
        typed = cast(list[object], column.typed)[at] if is_itemised else None
        item = column.model_copy(update={"value": value, "typed": typed})
        shown = input_value(setter, item)
        yield [shown, _origin(item, shown) if is_itemised else ""]


def _origin(given: model.Input, value: Phrase) -> Phrase:
    """What was typed, where it is not what is printed."""
    if given.origin == "default":
        return Faint(" (default)")
    items = [
        str(each) for each in (given.typed if isinstance(given.typed, list) else [given.typed])
    ]
    shown = value if isinstance(value, str) else plain(cast(Box, value))
    unit = items[-1].partition(" ")[2] if items else ""
    typed = ", ".join([*(each.removesuffix(f" {unit}") for each in items[:-1]), *items[-1:]])
    is_same = _letters(with_units_printed(typed)) == _letters(shown)
    return "" if is_same or given.typed is None else Faint(f" (given as {with_units_held(typed)})")


def _letters(text: str) -> str:
    """So that `48 KN-m` is seen to be `48 kN·m`, and `5 kips` to be `5 kip`."""
    return re.sub(r"[\s·*]|(?<=[a-z])[-.](?=[a-z])|(?<=kip)s", "", text.lower().replace("−", "-"))


def _checks(calc: model.Calc, wording: Wording) -> Table:
    view, rows = wording.view, []
    for index, check in sorted(enumerate(calc.checks), key=lambda each: _is_merely_met(each[1])):
        mode = mode_of(check, wording.bearing.steps)
        cells: list[Phrase] = [
            [prose(check.description), *([Faint(", by "), _mode(mode)] if mode else [])],
            *_compared(check, wording),
            _use(check, view),
            Faint(view.citation(check)),
        ]
        rows.append(cells if view.is_brief else [*cells, _step(index, check, mode, wording)])
    heads = ("Check", "Action", "Capacity", "Use", "Clause", "Step")
    return Table("checks", heads[:-1] if view.is_brief else heads, rows)


def _is_merely_met(check: model.Check) -> bool:
    """These come last, so that if the table runs over the page, no other check does."""
    return check.status == "pass" and check.utilisation is None


def _compared(check: model.Check, wording: Wording) -> tuple[Phrase, Phrase]:
    """A check with no ratio, as of an edge distance, gives each value and what it must be."""
    setter, digits = wording.setter, wording.view.digits(check)
    if sides := sides_of(check):
        comparisons = check.condition.comparisons
        comparison = next(each for each in comparisons if any(each.left is side for side in sides))
        left, _, right = setter.values(comparison, digits)
        return (left, right) if comparison.left is sides.action else (right, left)
    found = [setter.values(each) for each in wording.telling(check)]
    return (
        joined((left for left, _, _ in found), "; "),
        joined(([f"{sign}\u00a0", right] for _, sign, right in found), "; "),
    )


def _use(check: model.Check, view: View) -> Phrase:
    if check.status not in ("pass", "fail"):
        return Badge(check.status, "NOT NEEDED" if check.is_excused else STATUS_WORDS[check.status])
    verdict = Badge(check.status, STATUS_WORDS[check.status])
    if not (ratio := view.utilisation(check)):
        return "met" if check.status == "pass" else verdict
    bar = Bar(min(check.utilisation or 0, 1), check.status == "fail")
    said: list[Phrase] = [f"{ratio}\u00a0", bar]
    if check.is_interaction:
        said.append(Faint(" interaction"))
    return [*said, " ", verdict] if check.status == "fail" else said


def _step(index: int, check: model.Check, mode: model.Step | None, wording: Wording) -> Phrase:
    """The step that gives the capacity, or else the check's own place in the working."""
    sides = sides_of(check)
    operands = sides.capacity.operands if sides else ()
    is_one = sides and len(operands) == 1 and operands[0].name == sides.capacity.formula
    number = mode.number if mode else operands[0].defined_at if is_one else ""
    is_printed = number in wording.bearing.numbers and not (mode and mode.row)
    number = number if is_printed and wording.is_linkable(number) else wording.number_of(index)
    return wording.step_link(number)._replace(text=number)


def results(calc: model.Calc, wording: Wording) -> Table | None:
    """The steps that lead to no other step or limit and, if they are few, those that give them."""
    if any(check.status in ("pass", "fail") for check in calc.checks):
        return None

    def drawn_on(users: Iterable[model.Worked]) -> set[str]:
        found: set[str] = set()
        for each in users:
            tests = [*conditions_of(each)]
            tests += [each.condition] if isinstance(each, model.Check) else []
            found.update(operand.defined_at for operand in operands_of(each, tests))
        return found

    valued = [s for s in calc.steps if s.value is not None and s.kind in ("step", "parameter")]
    used = drawn_on(step for step in calc.all_steps() if step.value is not None)
    used |= drawn_on((*calc.limits, *calc.advice))
    last = [step for step in valued if step.number not in used] or valued[-1:]
    near = drawn_on(last) | {step.number for step in last}
    last = more if len(more := [s for s in valued if s.number in near]) <= _FEW_RESULTS else last
    rows: list[list[Phrase]] = []
    for step in last:
        mode = winner(step, "min", wording.bearing.steps)
        cells: list[Phrase] = [
            [prose(step.description), *([Faint(", by "), _mode(mode)] if mode else [])],
            "" if isinstance(step.value, str | bool) else symbol(step.symbol),
            input_value(wording.setter, step),
            Faint(wording.view.citation(step)),
        ]
        link = wording.step_link(step.number)._replace(text=step.number)
        rows.append(cells if wording.view.is_brief else [*cells, link])
    heads = ("Result", "Symbol", "Value", "Clause", "Step")
    return Table("results", heads[:-1] if wording.view.is_brief else heads, rows)


def scope(calc: model.Calc, view: View) -> Iterator[Phrase]:
    statuses, count = Counter(limit.status for limit in calc.limits), len(calc.limits)
    if count and statuses["pass"] == count:
        yield f"All {count} limits of the method are met." if count > 1 else _ONE_LIMIT
    elif count:
        unknown = count - statuses["pass"] - statuses["fail"]
        counts = {"met": statuses["pass"], "breached": statuses["fail"], "not checked": unknown}
        told = ", ".join(f"{number} {word}" for word, number in counts.items() if number)
        yield [Strong("Limits of the method: "), f"{told}."]
    for label, found in (("Open", view.open_checks(calc)), ("Checked elsewhere", calc.elsewhere)):
        # Those that share a note stand together, so that it is told once.
        groups: dict[tuple[str, ...], list[Phrase]] = {}
        for each in found:
            groups.setdefault(each.notes, []).append(_open(view, calc, each))
        for notes, texts in groups.items():
            noted: list[Phrase] = [Faint(" ("), prose(" ".join(notes)), Faint(")")] if notes else []
            yield [Strong(f"{label}: "), *joined(texts, " "), *noted]
    if calc.not_covered:
        yield [Strong("Not covered: "), prose(sentences(calc.not_covered))]


def _open(view: View, calc: model.Calc, found: model.Open) -> Phrase:
    cited = view.citation(found) if found.ref else ""
    text = view.open_text(calc, found).removesuffix(".")
    said: list[Phrase] = [text if found.where else prose(text)]
    if cited not in ("", "Clausework"):
        said.append(Faint(f" ({cited})"))
    return [*said, "."]
