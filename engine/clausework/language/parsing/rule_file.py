"""Read a rule file into its top-level statements."""

from typing import Any

from clausework.base.problems import Problem, Problems, refusal
from clausework.base.spans import Source
from clausework.base.suggestions import suggest
from clausework.language.parsing.build_tree import free_name
from clausework.language.parsing.calc_items import (
    ENTRIES,
    EntryReader,
    read_remarks,
    with_branches,
)
from clausework.language.parsing.lines import outline
from clausework.language.parsing.sentences import (
    Context,
    Sentence,
    opening_word,
    require_childless,
    require_few,
)
from clausework.language.parsing.table_rows import read_table
from clausework.language.syntax.declarations import (
    STATUSES,
    Amend,
    Block,
    Clause,
    Constant,
    Entry,
    Example,
    Expectation,
    Formula,
    Identity,
    Item,
    Omission,
    PackHeader,
    Parameter,
    Statement,
    Table,
    Unread,
    Use,
)
from clausework.language.syntax.functions import BUILT_IN
from clausework.language.syntax.tree import Compare, Name, Node
from clausework.units.definitions import NO_UNIT

_MOST_CALCS, _MOST_STATEMENTS = 200, 2000
_DEFINITIONS = ("table", "formula", "parameter")
_TOP = ("pack", "calc", "part", *_DEFINITIONS, "example", "identity", "amend", "omitted")
_IN_PACK = ("source", "cite", "after", "note")
_IN_EXAMPLE = ("given", "expect", "compare", "published", "computed", "for", "note")
_IN_IDENTITY = ("use", "for", "given", "assume", "prove", "note")


def read_file(source: Source, pack: str, problems: Problems) -> list[Statement]:
    """The statements of a file. Those that cannot be read are added to `problems`."""
    context = Context(pack, problems, [])
    lines = outline(source, problems)
    read: list[Statement] = []
    with problems.gathering():
        calcs = [line for line in lines if opening_word(line) == "calc"]
        require_few(calcs, _MOST_CALCS, "this file", "calcs")
        require_few(lines, _MOST_STATEMENTS, "this file", "statements at its left margin")
        read = context.read(lines, _TOP, "outside a calc", lambda s: _statement(s, context))
    nothing = Clause("", "", pack)
    return [*read, *(Unread(line.whole.text, nothing, line.span) for line in context.unread)]


def _statement(sentence: Sentence, context: Context) -> Statement:
    line, clause = sentence.line, sentence.clause
    match sentence.keyword, sentence.parts:
        case "calc" | "formula", [Name(name=name), *_] if name in BUILT_IN:
            raise refusal(
                f"`{name}` is a function of the language", line.span, "choose another name"
            )
        case "pack", [name, title]:
            said = context.sentences(line.children, _IN_PACK, "under `pack`")
            cite = "".join(_all(said, "cite")[:1])
            clause = clause._replace(description=title)
            sources, notes, after = _all(said, "source"), _all(said, "note"), _all(said, "after")
            return PackHeader(name.name, clause, line.span, sources, cite, after, notes=notes)
        case ("calc" | "part") as kind, [name, title]:
            found = context.read(line.children, ENTRIES, f"in a {kind}", EntryReader(context).read)
            entries = tuple(entry for several in found for entry in several)
            for entry in entries:
                if isinstance(entry, Item) and (entry.added or entry.replaces is not None):
                    cause = "`added` and `replaces` belong in an amendment"
                    context.problems.append(
                        Problem(cause, entry.span, "remove it", entry.clause.ref)
                    )
            clause = clause._replace(description=title)
            return Block(name.name, clause, line.span, kind == "calc", entries)
        case "table", [name]:
            return Table(name.name, clause, line.span, *read_table(line, clause))
        case "formula", [name, parameters, unit, body]:
            body, rest = with_branches(body, line, context)
            remarks = read_remarks(rest, ("note", "erratum"), context)
            declared = _parameters(parameters or [])
            return Formula(name.name, clause, line.whole, declared, unit, body, **remarks)
        case "constant", [name, unit, body]:
            remarks = read_remarks(line.children, ("note", "erratum", "symbol"), context)
            return Constant(free_name(name), clause, line.whole, unit, body, **remarks)
        case "example", _:
            return _example(sentence, context)
        case "identity", _:
            return _identity(sentence, context)
        case "amend", _:
            return _amend(sentence, context)
    return Omission(clause.ref, clause, line.span)


def _all(said: list[Sentence], keyword: str) -> tuple[Any, ...]:
    return tuple(part for s in said if s.keyword == keyword for part in s.parts)


def _once_each(names: list[Name]) -> None:
    first = {name.name: name for name in reversed(names)}
    if again := next((name for name in names if first[name.name] is not name), None):
        raise refusal(f"`{again.name}` is named twice", again.span, "keep one")


def _parameters(written: list[Any]) -> tuple[Parameter, ...]:
    _once_each([name for name, _ in written])
    return tuple(Parameter(free_name(name), unit or NO_UNIT) for name, unit in written)


def _given(said: list[Sentence]) -> tuple[tuple[Name, Node], ...]:
    given = tuple((name, value) for bindings in _all(said, "given") for name, value in bindings)
    _once_each([name for name, _ in given])
    return given


def _only(said: list[Sentence], *keywords: str) -> Sentence | None:
    found = [sentence for sentence in said if sentence.keyword in keywords]
    if len(found) > 1:
        raise refusal("an example says this once", found[1].line.span, "remove one of the lines")
    return found[0] if found else None


def _example(sentence: Sentence, context: Context) -> Example:
    said = context.sentences(sentence.line.children, _IN_EXAMPLE, "in an example")
    if stray := _only(said, "any", "each_group"):
        where = "an identity" if stray.keyword == "any" else "a calc"
        raise refusal(f"this line belongs in {where}", stray.line.span, "use `for each row of`")
    status, rows = _only(said, "status"), _only(said, "each")
    if rows:
        require_childless(rows.line)
    if status and (word := status.parts[0].name) not in STATUSES:
        raise refusal(f"`{word}` is not a status", status.line.span, suggest(word, STATUSES))
    origin: Any = _only(said, "published", "computed")
    return Example(
        sentence.parts[0].name,
        sentence.clause,
        sentence.line.span,
        _given(said),
        tuple(e for s in said if s.keyword in ("expect", "alongside") for e in _expectations(s)),
        status.parts[0].name if status else None,
        origin and origin.keyword,
        rows.parts[0] if rows else None,
        notes=_all(said, "note"),
    )


def _expectations(sentence: Sentence) -> list[Expectation]:
    bindings, *_, reason = sentence.parts
    binding = sentence.keyword == "expect"
    within = sentence.parts[1] if binding else None
    if within and (within.unit.text != "%" or not reason):
        mend = 'write `within 0.5% because "the source rounds its working"`'
        raise refusal("a wider tolerance is a percentage, with its reason", within.span, mend)
    return [
        Expectation(
            name.name,
            None if isinstance(value, Name) and value.name == "none" else value,
            within.value if within else 0.0,
            reason or "",
            binding,
            name.span,
        )
        for name, value in bindings
    ]


def _identity(sentence: Sentence, context: Context) -> Identity:
    line = sentence.line
    said = context.sentences(line.children, _IN_IDENTITY, "in an identity")
    for each in said:
        require_childless(each.line)
    claims = _all(said, "prove")
    is_equation = [isinstance(claim, Compare) and claim.operator == "==" for claim in claims]
    if not claims or not all(is_equation) or _only(said, "each", "each_group"):
        raise refusal("an identity proves equations", line.span, "write `prove left == right`")
    return Identity(
        sentence.parts[0].name,
        sentence.clause,
        line.whole,
        tuple(Use(name.name, context.pack, name.span) for name in _all(said, "use")),
        _parameters([pair for several in _all(said, "any") for pair in several]),
        _given(said),
        _all(said, "assume"),
        claims,
        notes=_all(said, "note"),
    )


def _amend(sentence: Sentence, context: Context) -> Amend:
    entries: list[Entry] = []
    definitions: list[Any] = []
    reader = EntryReader(context)

    def take(inner: Sentence) -> None:
        if inner.keyword in ("formula", "table", "constant"):
            definitions.append(_statement(inner, context))
        else:
            entries.extend(reader.read(inner))

    line = sentence.line
    context.read(line.children, (*ENTRIES, *_DEFINITIONS), "in an amendment", take)
    target = sentence.parts[0].name
    return Amend(target, sentence.clause, line.span, tuple(entries), tuple(definitions))
