"""Make a calc's form from its rule, filled in from a job."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import zip_longest
from typing import Literal, NamedTuple

from clausework.app.draft import Values
from clausework.authoring.describe import optional_sources, stands_in_for
from clausework.base.problems import ClauseworkError
from clausework.compiler.program import Program, Shape
from clausework.jobs.choices import MOST_LISTED, read_choice
from clausework.jobs.row_inputs import by_column
from clausework.language.printer import text_of
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Input
from clausework.language.syntax.spelling import canonical
from clausework.report.maths.boxes import symbol
from clausework.report.wording.outline import Phrase, joined, prose
from clausework.units.definitions import System, UnitError
from clausework.units.quantity import read_quantity, require_like
from clausework.units.systems import in_system


class Column(NamedTuple):
    """One input. It has one cell, unless it is a list."""

    name: str
    symbol: Phrase
    kind: Literal["number", "choice", "search"]
    unit: str
    """The one that completes a bare number."""
    words: tuple[str, ...]
    cells: list[str]


class Field(NamedTuple):
    """An input, or the inputs that are the columns of some rows."""

    key: str
    """As the job spells it."""
    others: list[str]
    """Further keys under which the job gives it, and which an edit replaces."""
    form: Literal["one", "list", "rows", "columns"]
    """Rows are kept as the job has them: as a list of rows, or as a list for each column."""
    description: Phrase
    columns: list[Column]
    without: Phrase
    """What is taken if it is left blank."""
    is_needed: bool
    default: str
    is_folded: bool

    @property
    def name(self) -> str:
        return canonical(self.key)

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip_longest(*(column.cells for column in self.columns), fillvalue=""))


class Group(NamedTuple):
    heading: str
    shown: list[Field]
    folded: list[Field]


def groups_of(program: Program, inputs: Values, system: System | None) -> list[Group]:
    """Under the rule's headings. What is needed comes first, in each group and among them."""
    members: dict[str, list[Input]] = {}
    for name, item in program.inputs.items():
        members.setdefault(name.partition(".")[0], []).append(item)
    groups: dict[str, Group] = {}
    usual = usual_units(program, inputs, system)
    for name, items in members.items():
        heading = items[0].heading
        group = groups.setdefault(heading, Group(heading, [], []))
        field = _field(program, name, items, inputs, usual)
        (group.folded if field.is_folded else group.shown).append(field)
    for group in groups.values():
        group.shown.sort(key=lambda field: bool(field.without))
    return sorted(groups.values(), key=lambda group: not group.shown)


def strays(program: Program, inputs: Values) -> list[str]:
    """The keys that no field stands for."""
    known = {*program.inputs, *(name.partition(".")[0] for name in program.inputs)}
    return [key for key in inputs if canonical(key) not in known]


def units_in(cells: Iterable[str], shape: Shape) -> Iterator[str]:
    """Those that were typed, and that suit the input."""
    for cell in cells:
        with suppress(UnitError):
            unit = read_quantity(cell)[1]
            require_like(unit, shape.unit, cell)
            yield unit.text


def usual_units(program: Program, inputs: Values, system: System | None) -> dict[str, str]:
    """For each unit of the rule, the one that the job always gives for it, or else the report's.

    So a designer who gave one moment in kip-ft is not offered kip-in for the next.
    """
    given = {canonical(key): value for key, value in inputs.items()}
    typed: dict[str, set[str]] = {}
    for name in program.inputs:
        shape = program.shapes[name]
        units = units_in(_cells(given.get(name), shape), shape) if shape.unit.text else ()
        typed.setdefault(shape.unit.text, set()).update(units)
    return {
        own: units.pop() if len(units) == 1 else in_system(own, system).text
        for own, units in typed.items()
    }


def _field(
    program: Program, name: str, items: list[Input], inputs: Values, usual: Mapping[str, str]
) -> Field:
    first, keys = items[0], [key for key in inputs if canonical(key).partition(".")[0] == name]
    key = next((key for key in keys if canonical(key) == name), name)
    given: Mapping[str, object] = {}
    with suppress(ClauseworkError):
        given = by_column(program, {each: _evened(inputs[each]) for each in keys})
    given = {canonical(each): value for each, value in given.items()}
    columns = [_column(program, item, given.get(item.name), usual) for item in items]
    form: Literal["one", "list", "rows", "columns"] = "list" if first.length else "one"
    if first.name != name:
        form = "columns" if keys and not isinstance(inputs.get(key), list) else "rows"
    is_action = first.unit.is_force and isinstance(first.default, tree.Quantity)
    return Field(
        key,
        [each for each in keys if each != key],
        form,
        prose(program.items[name].clause.description or first.description)
        if first.name != name
        else prose(first.description),
        columns,
        _without(program, first),
        first.required,
        _constant(first),
        is_folded=first.default is not None and not keys and not is_action,
    )


def _evened(given: object) -> object:
    """Rows with a blank for each cell that one lacks, so that a slip does not hide them all."""
    if not isinstance(given, list) or not any(isinstance(each, dict) for each in given):
        return given
    rows = [each if isinstance(each, dict) else {} for each in given]
    return [{key: "" for each in rows for key in each} | row for row in rows]


def _column(program: Program, item: Input, given: object, usual: Mapping[str, str]) -> Column:
    shape, last = program.shapes[item.name], item.name.rpartition(".")[2]
    cells = list(_cells(given, shape)) or [""]
    cells = cells if item.length else ["; ".join(cells)]
    if not shape.words:
        unit = next(units_in(reversed(cells), shape), usual[shape.unit.text])
        return Column(item.name, symbol(item.symbol or last), "number", unit, (), cells)
    if len(shape.words) > MOST_LISTED:
        return Column(item.name, "", "search", "", shape.words, cells)
    return Column(item.name, "", "choice", "", shape.words, [_word(c, shape) for c in cells])


def _cells(given: object, shape: Shape) -> Iterator[str]:
    if isinstance(given, str) and shape.form == "list":
        given = [each.strip() for each in given.split(";")]
    for each in given if isinstance(given, list) else [] if given is None else [given]:
        yield ("yes" if each else "no") if isinstance(each, bool) else str(each)


def _word(cell: str, shape: Shape) -> str:
    """The choice that the job means, or its own text if it means none."""
    with suppress(UnitError):
        return read_choice(cell, shape.words) if cell else cell
    return cell


def _constant(item: Input) -> str:
    match item.default:
        case tree.Text(value=word):
            return word
        case tree.Quantity() | tree.Truth():
            return text_of(item.default).replace("[", "").replace("]", "")
    return ""


def _without(program: Program, item: Input) -> Phrase:
    if item.default is None:
        return "optional" if item.optional and not stands_in_for(item, program) else ""
    if sources := optional_sources(item, program):
        return ["or from ", *joined(map(symbol, sources), " and ")]
    return f"default {_constant(item)}" if _constant(item) else "or left blank for its default"
