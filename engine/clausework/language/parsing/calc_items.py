"""Read what a calc holds: inputs, steps, checks, plots and their remarks."""

from dataclasses import replace
from itertools import takewhile
from typing import Any

from clausework.base.problems import refusal
from clausework.language.parsing.build_tree import LONGEST_LIST, Phrase, free_name, words_in
from clausework.language.parsing.lines import Line
from clausework.language.parsing.parser import parse_line
from clausework.language.parsing.sentences import Context, Sentence, opening_word, require_childless
from clausework.language.syntax.declarations import (
    Check,
    Covered,
    Elsewhere,
    Entry,
    Erratum,
    Exclusion,
    Figure,
    Input,
    Item,
    Note,
    Omission,
    Plot,
    Step,
    Use,
)
from clausework.language.syntax.rows import GROUPS
from clausework.language.syntax.tree import (
    Branch,
    Cases,
    Compare,
    Member,
    Name,
    Node,
    Passes,
    Rows,
    Search,
    walk,
)
from clausework.units.definitions import NO_UNIT

ENTRIES = (
    *("use", "inputs", "input", "step", "check", "limit", "advise", "elsewhere", "covered"),
    *("plot", "figure", "excludes", "note", "for", "omitted"),
)
_FOR_EACH = ("step", "check", "limit", "advise", "omitted")
_STEP_REMARKS = ("note", "erratum", "symbol", "only", "empirical", "added")
_CHECK_REMARKS = ("note", "erratum", "only", "added", "replaces")
_ROLES = ("essential", "detailing")


class EntryReader:
    """Reads the lines of one calc, part or amendment. An `inputs` line heads those below it."""

    def __init__(self, context: Context) -> None:
        self._context, self._heading, self._is_imposed = context, "", False

    def read(self, sentence: Sentence) -> list[Entry]:
        if sentence.keyword == "inputs":
            self._heading, imposed = sentence.parts
            self._is_imposed = bool(imposed)
            return []
        return [
            replace(each, heading=self._heading, is_imposed=self._is_imposed)
            if isinstance(each, Input)
            else each
            for each in _entries(sentence, self._context)
        ]


def _entries(sentence: Sentence, context: Context) -> list[Entry]:
    line, clause = sentence.line, sentence.clause
    match sentence.keyword, sentence.parts:
        case "use", names:
            return [Use(name.name, context.pack, name.span) for name in names]
        case "input", _:
            return [_input(sentence, context)]
        case "input_rows", _:
            return _input_rows(sentence, context)
        case ("each" | "each_group") as kind, [name]:
            return _for_each(name.name + GROUPS * (kind == "each_group"), line, context)
        case "omitted", _:
            return [Omission(clause.ref, clause, line.span)]
        case "step", [name, unit, body]:
            _require_one_formula(body)
            body, rest = with_branches(body, line, context)
            remarks = read_remarks(rest, _STEP_REMARKS, context)
            return [Step(free_name(name), clause, line.whole, unit, body, **remarks)]
        case ("check" | "limit" | "advise") as kind, [name, condition]:
            remarks = read_remarks(line.children, (*_CHECK_REMARKS, *_ROLES), context)
            if kind != "check" and "role" in remarks:
                cause = f"only a check can be `{remarks['role']}`"
                raise refusal(cause, line.span, "remove that line, or make this a `check`")
            label = name.name if name else clause.ref
            return [Check(label, clause, line.whole, kind, condition, bool(name), **remarks)]
        case "elsewhere", [name]:
            remarks = read_remarks(line.children, ("note", "only", "added"), context)
            return [Elsewhere(name.name, clause, line.whole, **remarks)]
        case "covered", [name, *checks]:
            by = tuple(Passes(each.name, span=each.span) for each in checks)
            return [Covered(name.name, clause, line.span, by)]
        case "plot", [y, x, lower, upper]:
            remarks = read_remarks(line.children, ("note",), context)
            name = f"{y.name} against {x.name}"
            return [Plot(name, clause, line.whole, y, x, lower, upper, **remarks)]
        case "figure", [file]:
            return [Figure(file, clause, line.span)]
        case "excludes", [text]:
            return [Exclusion(text)]
    return [Note(*sentence.parts)]


def _for_each(rows: str, line: Line, context: Context) -> list[Entry]:
    if not line.children:
        raise refusal("nothing is worked for these rows", line.span, "indent its steps under it")
    found = context.read(line.children, _FOR_EACH, "under `for`", lambda s: _entries(s, context))
    return [replace(e, rows=rows) if isinstance(e, Item) else e for each in found for e in each]


def _require_one_formula(body: Node) -> None:
    """`a = b = c` is a chain of working copied from a book, and no test of whether b is c."""
    for test in () if isinstance(body, Search) else walk(body):
        if isinstance(test, Compare) and test.operator == "==":
            between = test.span._replace(start=test.left.span.end, end=test.right.span.start)
            if between.text.strip() == "=":
                start = between.start + between.text.index("=")
                mend = "write each formula as a step of its own; to compare two values, write `==`"
                place = between._replace(start=start, end=start + 1)
                raise refusal("a step is a name, one `=` and one formula", place, mend)


def read_remarks(lines: list[Line], allowed: tuple[str, ...], context: Context) -> dict[str, Any]:
    """The lines under a statement, as fields of its declaration."""
    fields: dict[str, Any] = {}

    def add(field: str, *values: object) -> None:
        fields[field] = (*fields.get(field, ()), *values)

    def take(sentence: Sentence) -> None:
        match sentence.keyword, sentence.parts:
            case "note", [text]:
                add("notes", text)
            case "erratum", _:
                add("errata", _erratum(sentence.line, context))
            case "empirical", [*names, unit]:
                add("empirical", *((name, unit) for name in names))
            case "added", _:
                fields["added"] = True
            case role, [] if role in _ROLES:
                if fields.setdefault("role", role) != role:
                    cause = "a check is `essential` or `detailing`, and not both"
                    raise refusal(cause, sentence.line.span, "keep one")
            case keyword, [value]:
                field = "guard" if keyword == "only" else keyword
                if field in fields:
                    raise refusal(f"`{keyword}` is said twice", sentence.line.span, "keep one")
                fields[field] = value

    context.read(lines, allowed, "under a step, input or check", take)
    return fields


def _erratum(line: Line, context: Context) -> Erratum:
    said = context.sentences(line.children, Erratum._fields, "in an erratum")
    if sorted(sentence.keyword for sentence in said) != sorted(Erratum._fields):
        mend = 'indent three lines under it: printed "…", used "…" and why "…"'
        raise refusal("this erratum is not complete", line.span, mend)
    return Erratum(**{sentence.keyword: sentence.parts[0] for sentence in said})


def with_branches(body: Node | None, line: Line, context: Context) -> tuple[Any, list[Line]]:
    """A body with the branches of its `cases` filled in, and the lines that are left."""
    if not isinstance(body, Cases):
        return body, line.children
    remarks, branches = [], list[Branch]()
    pending = line.children[::-1]
    while pending and not context.problems.is_full:
        child = pending.pop()
        if opening_word(child) in _STEP_REMARKS:
            remarks.append(child)
            continue
        notes = list(takewhile(lambda each: opening_word(each) == "note", child.children))
        child = child._replace(children=child.children[len(notes) :])
        if child.children and opening_word(child.children[0]) not in _STEP_REMARKS:
            # Branches that are lined up on their digits do not start in one column.
            pending, child = pending + child.children[::-1], child._replace(children=[])
        with context.reading(child):
            if branches and branches[-1].condition is None:
                raise refusal("no branch after `otherwise` can be taken", child.span, "move it up")
            require_childless(child)
            branch = parse_line(child, "branch")
            branches.append(replace(branch, **read_remarks(notes, ("note",), context)))
    if all(opening_word(child) in _STEP_REMARKS for child in line.children):
        mend = "indent them under it, like `1.0 if t >= 10 mm`"
        raise refusal("`cases` has no branches", body.span, mend)
    return replace(body, branches=tuple(branches)), remarks


def _input_rows(sentence: Sentence, context: Context) -> list[Entry]:
    """A list for each column, and the step that sets them side by side."""
    name, *fields, description = sentence.parts
    line, columns = sentence.line, []
    for field in fields:
        column, unit, *options = field.parts
        dotted = replace(column, name=f"{free_name(name)}.{free_name(column)}")
        columns.append(
            _input(sentence._replace(parts=[dotted, unit, options, description]), context)
        )
    is_optional = any(each.optional for each in columns)
    lists = tuple(Name(each.name, span=line.span) for each in columns)
    rows = Rows(lists, span=line.span)
    return [
        *(replace(c, length=c.length or (1, LONGEST_LIST), optional=is_optional) for c in columns),
        Step(name.name, columns[0].clause, line.whole, None, rows, is_implied=True),
    ]


def _input(sentence: Sentence, context: Context) -> Input:
    name, unit, options, description = sentence.parts
    line = sentence.line
    if not description:
        mend = 'end the line with one in quotes, such as "Plate thickness"'
        raise refusal(f"the input `{name.name}` has no description", line.span, mend)
    bounds = tuple(
        Compare(option.parts[0], name, option.parts[1], span=option.span)
        for option in options
        if option.keyword == "bound"
    )
    fields: dict[str, Any] = {}
    for option in options:
        if option.keyword != "bound":
            field, value = _option(option)
            if field in fields:
                raise refusal(f"`{option.span.text}` repeats an option", option.span, "keep one")
            fields[field] = value
    if "is_truth" in fields and (unit or bounds or fields.keys() & {"whole", "length", "choices"}):
        mend = "it takes no unit, bound, choices, `whole` or `list`"
        raise refusal("an input that is `yes or no` is nothing else", line.span, mend)
    if "choices" in fields and (unit or bounds or fields.keys() & {"whole", "length"}):
        mend = "it takes no unit, bound, `whole` or `list`"
        raise refusal("an input that is `one of` some choices is text", line.span, mend)
    if "whole" in fields and unit:
        raise refusal("a whole number is a count, and has no unit", line.span, "remove one of them")
    fields["default"], rest = with_branches(fields.get("default"), line, context)
    fields |= read_remarks(rest, ("note", "erratum", "symbol", "added"), context)
    clause = sentence.clause
    if not clause.ref:
        clause = clause._replace(description=description)
    return Input(
        free_name(name), clause, line.whole, description, unit or NO_UNIT, bounds=bounds, **fields
    )


def _option(option: Phrase) -> tuple[str, Any]:
    match option.keyword, option.parts:
        case "list", [least, most]:
            if not least:
                return "length", (1, LONGEST_LIST)
            are_counts = all(end.span.text.isdigit() for end in (least, most))
            if not are_counts or not 1 <= least.number <= most.number:
                mend = "write the least and the greatest number of items, as in `list of 2 to 4`"
                raise refusal("these are not counts of a list's items", option.span, mend)
            return "length", (int(least.number), int(most.number))
        case "column", [Name(name=dotted)]:
            table, _, column = dotted.rpartition(".")
            if not table:
                mend = 'write `one of rods.size`, or `one of "A", "B"`'
                raise refusal("`one of` needs a table's column, or choices", option.span, mend)
            return "choices", Member(table, column, span=option.span)
        case "choices", [listed]:
            return "choices", words_in(listed)
        case "default", [value]:
            return "default", value
    return option.keyword, True
