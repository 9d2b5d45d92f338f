"""Print a syntax tree as rule text that parses back to the same tree."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from clausework.language.syntax import tree
from clausework.language.syntax.rows import name_in
from clausework.language.syntax.tree import Binary, Group, Negate, Node, Quantity, rebuild

_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(5)
_EXTREMES = ("minimise", "maximise")
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}


def text_of(node: Node) -> str:
    match node := as_written(node):
        case tree.Name(name=name):
            return name
        case tree.OneOf():
            tests = list(choices_of(node))
            return f"{text_of(tests[0].left)} is one of {_listed(t.right for t in tests)}"
        case tree.Rows(lists=lists):
            return f"rows of {_listed(lists)}"
        case Quantity(digits=digits, unit=unit, bracketed=bracketed):
            is_compound = bracketed or re.search(r"[^\w^%°-]|-\D", unit.text)
            return f"{digits} [{unit.text}]" if is_compound else f"{digits} {unit.text}".rstrip()
        case tree.Text(value=value):
            return f'"{value}"'
        case tree.Pi():
            return "pi"
        case Group(inner=inner):
            return f"({text_of(inner)})"
        case Negate(operand=operand):
            return f"-{text_of(operand)}"
        case Binary(operator="^", left=left, right=right):
            return f"{text_of(left)}^{text_of(right)}"
        case tree.Infix():
            return f"{text_of(node.left)} {node.operator} {text_of(node.right)}"
        case tree.Not(operand=operand):
            return f"not {text_of(operand)}"
        case tree.Function(name=name, arguments=arguments):
            return f"{name}({_listed(arguments)})"
        case tree.Aggregate(function=function, over=over, variable=variable, term=term):
            each = f"{text_of(term)} for {variable} in " if term else ""
            return f"{function}({each}{text_of(over)})"
        case tree.ListOf(items=items):
            return f"{{{_listed(items)}}}"
        case tree.Argument(name=name, value=value):
            text = text_of(value)
            return text if name in (None, text) else f"{name} = {text}"
        case tree.Call(target=target, arguments=arguments, rest=rest, result=result):
            written = ", ".join([*map(text_of, arguments), *["..."] * rest])
            return f"{target}({written})" + (f".{result}" if result else "")
        case tree.Member(owner=owner, name=name):
            return f"{owner}.{name}"
        case tree.Lookup(table=table, keys=keys, column=column):
            return f"{table}[{_listed(keys)}]" + f".{column}" * bool(column)
        case tree.Given(name=name):
            return f"given({name})"
        case tree.Passes(name=name):
            return f"passes({name.removeprefix('check ')})"
        case tree.Branch(value=value, condition=condition, notes=notes):
            terms = f" if {text_of(condition)}" if condition else " otherwise"
            return text_of(value) + terms + "".join(f'\n    note "{note}"' for note in notes)
        case tree.Cases(branches=branches):
            return "\n  ".join(["cases", *map(text_of, branches)])
        case tree.Minimum() | tree.Root():
            verb = "solve" if isinstance(node, tree.Root) else _EXTREMES[node.is_maximum]
            return f"{verb} {text_of(node.aim)} from {text_of(node.lower)} to {text_of(node.upper)}"
        case tree.Choice(candidates=candidates, aim=condition):
            return f"least of {text_of(candidates)} where {text_of(condition)}"
    raise TypeError(node)


def as_written(node: Node) -> Node:
    """One node without what the compiler found out, as the parser would read its text."""
    match node:
        case tree.Name(name=name) if "." in name or " " in name:
            owner, _, last = name_in(name).rpartition(".")
            return tree.Member(owner, last) if owner else tree.Name(last)
        case tree.Member(owner=owner) if " " in owner:
            return replace(node, owner=name_in(owner))
        case tree.Given(name=name) | tree.Passes(name=name) if " of " in name:
            return replace(node, name=name_in(name))
        case tree.Across(among=among, key=key):
            return tree.Member(among, name_in(key)) if " " in key else as_written(tree.Name(among))
        case tree.Cell(of=listed):
            return as_written(listed)
        case tree.End(which=which):
            return tree.Name(which)
        case tree.Truth(value=value):
            return tree.Name("yes" if value else "no")
    return node


def choices_of(test: Node) -> Iterator[tree.Compare]:
    """The comparisons for which an `is one of` stands."""
    if isinstance(test, tree.Compare):
        yield test
    else:
        yield from (each for part in tree.children(test) for each in choices_of(part))


def with_brackets(node: Node) -> Node:
    """A tree that was put together, with the brackets that its text needs."""
    return bracketed(rebuild(node, with_brackets))


def bracketed(node: Node) -> Node:
    """One node, with the brackets that its children need."""
    match node:
        case Negate(operand=operand):
            return replace(node, operand=_at_least(_SIGN, operand))
        case Binary(operator=operator, left=left, right=right):
            if operator in "/^" and isinstance(right, Quantity) and "/" in right.digits:
                right = Group(right, span=right.span)
            if operator != "^":
                level = _BINDING[operator]
                return replace(node, left=_at_least(level, left), right=_at_least(level + 1, right))
            if isinstance(left, Quantity) and left.unit.powers:
                left = Group(left, span=left.span)
            return replace(node, left=_at_least(_ATOM, left), right=_at_least(_SIGN, right))
    return node


def _at_least(level: int, node: Node) -> Node:
    own = _SIGN if isinstance(node, Negate) else _ATOM
    if isinstance(node, Binary):
        own = _BINDING[node.operator]
    return node if own >= level else Group(node, span=node.span)


def _listed(nodes: Iterable[Node]) -> str:
    return ", ".join(map(text_of, nodes))
