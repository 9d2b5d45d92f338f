"""Describe a calc in plain text: its outline, and a job to fill in."""

import json
import re
from collections.abc import Iterator, Sequence

from clausework.compiler.program import Program, Shape
from clausework.compiler.rulebase import RuleBase
from clausework.jobs.choices import MOST_LISTED
from clausework.language.printer import text_of
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Check, Elsewhere, Input, Item, Step
from clausework.language.syntax.rows import GROUPS, made_by

_WIDTH = 98


def demands(item: Input, program: Program) -> str:
    """What an input must be, and what is taken without it."""
    shape = program.shapes[item.name]
    parts = [item.unit.text, "whole number" * item.whole, "a list" * bool(item.length)]
    is_long = len(shape.words) > MOST_LISTED
    many = f"one of the {len(shape.words):,} that `clausework show` lists"
    parts += [many if is_long else choices_of(shape)] * bool(shape.words)
    parts += [f"{bound.operator} {text_of(bound.right)}" for bound in item.bounds]
    if isinstance(item.default, tree.Quantity | tree.Text | tree.Truth):
        parts.append(f"default {text_of(item.default)}")
    elif isinstance(item.default, tree.ListOf):
        first, last = item.default.items[0], item.default.items[-1]
        parts.append(f"default {text_of(first)} to {text_of(last)}")
    elif item.default:
        sources = optional_sources(item, program)
        parts.append(f"or give {' and '.join(sources)}" if sources else "computed unless given")
    stood_for = stands_in_for(item, program)
    parts.append(
        f"stands in for {', '.join(stood_for)}" if stood_for else "optional" * item.optional
    )
    return "; ".join(filter(None, parts))


def choices_of(shape: Shape) -> str:
    return "yes or no" if shape.is_truth else f"one of {', '.join(shape.words)}"


def stands_in_for(item: Input, program: Program) -> list[str]:
    """The inputs that a job must give if it leaves out this optional one."""
    if not item.optional:
        return []
    needed = (each for each in program.inputs.values() if not each.optional)
    return [each.name for each in needed if item.name in optional_sources(each, program)]


def optional_sources(item: Input, program: Program) -> list[str]:
    """The optional inputs from which a default is worked out."""
    found: dict[str, None] = {}
    pending, seen = _needs(item.default), set(program.chains)
    while pending:
        if (name := pending.pop(0)) not in seen:
            seen.add(name)
            match program.items[name]:
                case Input(optional=True, default=None):
                    found[name] = None
                case Input(optional=True, default=body) | Step(body=body):
                    pending += _needs(body)
    return list(found)


def _needs(body: tree.Node | None) -> list[str]:
    """An expression that asks whether a name is given can do without it."""
    asked = {part.name for part in tree.walk(body) if isinstance(part, tree.Given)}
    return [name for name in tree.names_in(body) if name not in asked]


def left_to_others(program: Program) -> list[Elsewhere]:
    """The `elsewhere` lines of a calc and its callees, but for those that it has a check for."""
    inner = (each for callee in program.callees.values() for each in left_to_others(callee))
    checks = (item for item in program.items.values() if isinstance(item, Check))
    closed = {each.name for each in (*program.covered, *(c for c in checks if c.kind == "check"))}
    return [each for each in (*inner, *program.elsewhere) if each.name not in closed]


def is_whole(program: Program) -> bool:
    """Whether it checks a whole connection: it has a main check, and need leave none to others."""
    items = (item for calc in program.with_callees() for item in calc.items.values())
    has_main = any(isinstance(item, Check) and item.role == "essential" for item in items)
    return has_main and all(each.guard for each in left_to_others(program))


def for_each(item: Item) -> str:
    kind = "group" if item.rows.endswith(GROUPS) else "row"
    return f", for each {kind} of {made_by(item.rows)}" if item.rows else ""


def _long_choices(program: Program) -> Iterator[str]:
    named: dict[tuple[str, ...], list[str]] = {}
    for name, item in program.inputs.items():
        if len(words := program.shapes[item.key].words) > MOST_LISTED:
            named.setdefault(words, []).append(name)
    for words, names in named.items():
        yield f"\nChoices for {' and '.join(names)}"
        width = max(map(len, words)) + 2
        across = max(_WIDTH // width, 1)
        for start in range(0, len(words), across):
            yield "  " + "".join(w.ljust(width) for w in words[start : start + across]).rstrip()


def outline(program: Program, rules: RuleBase) -> Iterator[str]:
    yield f"{program.name}: {program.clause.description}"
    yield from (f"  Source: {source}" for source in rules.packs[program.clause.pack].sources)
    yield from (f"  {note}" for note in program.notes)
    yield "\nInputs"
    width = max(map(len, program.inputs), default=0)
    for name, item in program.inputs.items():
        yield f"  {name:{width}}  {item.description} ({demands(item, program) or 'a number'})"
    yield from _long_choices(program)
    yield "\nClauses"
    for each in program.items.values():
        if isinstance(each, Step) and not each.is_implied:
            unit = program.shapes[each.key].unit.text
            text = f"{each.name}{f' [{unit}]' * bool(unit)} = {text_of(each.body)}"
        elif isinstance(each, Check):
            text = f"{each.kind} {f'{each.name}: ' * each.named}{text_of(each.condition)}"
        else:
            continue
        amended = f" (amended by {each.change.pack})" if each.change else ""
        yield f"  {each.clause.ref}: {each.clause.description}{for_each(each)}{amended}"
        guard = f"\n  only if {text_of(each.guard)}" if each.guard else ""
        role = f"\n  {each.role}" if isinstance(each, Check) and each.role else ""
        yield from (f"    {line}" for line in (text + guard + role).splitlines())
    if left := left_to_others(program):
        yield "\nLeft to others, and open until [calc.elsewhere] says where each is checked"
        for each in left:
            guard = f" (only if {text_of(each.guard)})" if each.guard else ""
            yield f"  {each.name}: {each.clause.description}{guard}"
    if program.exclusions:
        yield "\nNot covered"
        yield from (f"  {text}" for text in program.exclusions)


def blank_job(program: Program, amendments: Sequence[str] = ()) -> Iterator[str]:
    """What must be filled in is left empty, so that no made-up value can pass."""
    yield f"# {program.clause.description}"
    yield '# Give each quantity its unit, as in "12 mm" or "3/4 in". Then: clausework run FILE'
    yield "\n[project]"
    yield from (
        f'{key} = ""' for key in ("title", "number", "revision", "date", "designer", "checker")
    )
    yield '# units = "si"  # or "us", for what the report shows'
    yield f'\n[[calc]]\nid = "C1"\ntitle = ""\nrule = "{program.name}"'
    if amendments:
        yield f"amendments = {json.dumps(list(amendments))}"
    yield "\n[calc.inputs]"
    lines = {}
    spare = {n for n, i in program.inputs.items() if not (i.required or stands_in_for(i, program))}
    for name, item in sorted(program.inputs.items(), key=lambda pair: pair[0] in spare):
        blank = "[]" if item.length else '""'
        lines[f"{'# ' * (name in spare)}{toml_key(name)} = {blank}"] = item
    width = max(map(len, lines), default=0)
    for line, item in lines.items():
        yield f"{line:{width}}  # {item.description} ({demands(item, program) or 'a number'})"
    if left := {each.name: each.clause.description for each in left_to_others(program)}:
        yield "\n# These are left to others. Once one is checked, say where, and remove its #."
        yield "[calc.elsewhere]"
        width = max(map(len, left))
        yield from (f'# {toml_key(name):{width}} = ""  # {text}' for name, text in left.items())


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"\w+(\.\w+)?", name, re.ASCII) else f'"{name}"'
