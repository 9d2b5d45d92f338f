"""Read a designer's inputs, and run one case with them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Real

import numpy as np

from clausework.base.problems import ClauseworkError, Problem, Problems
from clausework.base.suggestions import nearest
from clausework.compiler.program import Program, Shape
from clausework.evaluator.columns import Array, as_list, code_of
from clausework.evaluator.evaluate import evaluate
from clausework.evaluator.frame import Frame
from clausework.jobs.choices import choose_from, read_choice
from clausework.jobs.row_inputs import by_column
from clausework.language.syntax.declarations import Input, Step
from clausework.language.syntax.spelling import canonical
from clausework.record.model import Typed
from clausework.units.definitions import UnitError
from clausework.units.quantity import read_value

_TRUTHS = {"true": "yes", "false": "no"}
"""As a spreadsheet writes them."""

Locate = Callable[[str | None], str | None]
"""The place of an input, by the name as it was typed. For None, the place of the calc."""


def run_case(
    program: Program,
    inputs: Mapping[str, object],
    locate: Locate = lambda _: None,
    varying: Iterable[str] = (),
) -> tuple[Frame, dict[str, Typed]]:
    """The trace of one case, and its inputs by their proper names. Refuses unusable input.

    `varying` names the inputs that a table's columns will give: they are not missing.
    """
    problems = Problems()
    try:
        inputs = by_column(program, inputs)
    except ClauseworkError as error:
        raise ClauseworkError(*(p._replace(place=locate(None)) for p in error.problems)) from None
    keys = match_names(program, [*inputs, *varying], locate, problems)
    values, typed = {}, {}
    for name, key in keys.items():
        try:
            if key in inputs:
                typed[name] = as_typed(inputs[key], is_truth=program.shapes[name].is_truth)
                values[name] = read_input(program, name, typed[name])
        except UnitError as error:
            problems.append(Problem(f"`{name}`: {error.cause}", locate(key), error.mend))
    # What could not be read is run as NaN, so that the other inputs' problems are found too.
    unread = {name for name, item in program.inputs.items() if item.required or name in keys}
    unread -= values.keys()
    frame = evaluate(program, values | dict.fromkeys(unread, np.float64("nan")))
    for fault in frame.faults:
        if fault.kind == "input" and (name := fault.item.name) not in unread:
            given = f", not {_shown(typed[name])}" if name in typed else ""
            mend = fault.mend or f"correct `{name}` ({describe(program.inputs[name])})"
            problems.append(Problem(fault.cause + given, locate(keys.get(name)), mend))
    problems.raise_any()
    return frame, typed


def match_names(
    program: Program, given: Iterable[str], locate: Locate, problems: Problems
) -> dict[str, str]:
    """The key that gives each input. Unknown, repeated and missing inputs are problems."""
    keys: dict[str, str] = {}
    meant = set()
    for key in given:
        name = canonical(str(key))
        if name in keys:
            cause = f"`{key}` and `{keys[name]}` are the same input"
            problems.append(Problem(cause, locate(key), "keep one of them"))
        elif name in program.inputs:
            keys[name] = key
        else:
            symbols = {item.symbol: item.name for item in program.inputs.values()}
            near = symbols.get(name) or nearest(name, program.inputs)
            mend = f"its inputs are {', '.join(program.inputs)}"
            if isinstance(program.items.get(name), Step):
                mend = f"`{name}` is computed; {mend}"
            elif near:
                meant.add(near)
                mend = f"did you mean `{near}` ({describe(program.inputs[near])})?"
            problems.append(Problem(f"{program.name} has no input `{key}`", locate(key), mend))
    for name, item in program.inputs.items():
        if item.required and name not in keys and name not in meant:
            mend = f"give `{name}` ({describe(item)})"
            problems.append(Problem(f"`{name}` is missing", locate(None), mend, missing=name))
    return keys


def describe(item: Input) -> str:
    text = item.description
    if text[1:2].islower():
        text = text[0].lower() + text[1:]
    return f"{text}, {item.unit.text}" if item.unit.text else text


def as_typed(value: object, *, is_truth: bool = False) -> Typed:
    """A value from a job file or from Python, as plain text, a number or a list."""
    match value:
        case bool() | np.bool_() if is_truth:
            return "yes" if value else "no"
        case list() | tuple() if is_truth:
            return [_plain(as_typed(item, is_truth=True)) for item in value]
        case (Real() as number, str(unit)) if isinstance(value, tuple):
            return f"{float(number)!r} {unit}"
        case (Sequence() | np.ndarray() as numbers, str(unit)) if not isinstance(numbers, str):
            return [f"{_plain(number)} {unit}" for number in numbers]
        case list() | tuple():
            return [_plain(item) for item in value]
    return _plain(value)


def _plain(value: object) -> str | int | float:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        mend = "give a number, or in quotes a choice or a number with its unit"
        raise UnitError(f"`{value}` is not a number or text", mend)
    if isinstance(value, int | np.integer):
        return int(value)
    if not math.isfinite(value):
        raise UnitError(f"`{value}` is not a number", "give a finite number")
    return float(value)


def read_input(program: Program, name: str, typed: Typed) -> Array:
    """A typed value as the evaluator holds it. Its bounds are the evaluator's to check."""
    shape = program.shapes[name]
    if typed == [] or (not str(typed).strip() and "" not in shape.words):
        raise UnitError("it is not filled in", _how_to_fill(program.inputs[name], shape.words))
    if shape.form == "list":
        items = typed if isinstance(typed, list) else str(typed).split(";")
        return as_list([_read_one(item, shape) for item in items])
    if isinstance(typed, list):
        raise UnitError("a list stands where one value is needed", "remove the square brackets")
    return _read_one(typed, shape)


def _read_one(typed: str | float, shape: Shape) -> Array:
    if shape.is_truth:
        typed = _TRUTHS.get(str(typed).strip().lower(), typed)
    if shape.words:
        return code_of(read_choice(typed, shape.words))
    return np.float64(read_value(str(typed), shape.unit))


def _how_to_fill(item: Input, words: tuple[str, ...]) -> str:
    """With no example, as one that was pasted in would pass for the designer's own value."""
    value = "a number with its unit, in quotes" if item.unit.text else "a number"
    mend = f"give a list in square brackets, each item {value}" if item.length else f"give {value}"
    return f"{choose_from(words) if words else mend} ({describe(item)})"


def _shown(typed: Typed) -> str:
    return ", ".join(map(str, typed)) if isinstance(typed, list) else str(typed)
