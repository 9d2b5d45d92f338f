"""Set a syntax tree as boxes, in the author's order and brackets."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from clausework.language.printer import as_written, choices_of, text_of
from clausework.language.syntax import tree
from clausework.language.syntax.rows import GROUPS, made_by, name_in
from clausework.language.syntax.tree import Binary, Node
from clausework.report.maths.boxes import (
    Box,
    Fence,
    Fraction,
    Number,
    Power,
    Root,
    Row,
    Sign,
    Symbol,
    Word,
    is_compound,
    is_sign,
    is_word,
    row,
    symbol,
)
from clausework.report.maths.numbers import unit_text

Leaf = Callable[[Node], Box | None]
"""Gives the box for an operand, or None to have its name printed."""

RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "==": "=", "!=": "≠"}

_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_RELATIVES = {
    **{word: f"{word} row" for word in ("previous", "next", "first", "last")},
    **{word: f"{word} rows" for word in ("earlier", "later", "inner")},
    **{word: f"groups {word} at this row" for word in ("ending", "starting")},
    **{"containing": "groups containing this row", "group": "rows of the group"},
}
_TIMES, _BESIDE, _COMMA = Sign("×"), Sign(""), Sign(",")


def typeset(node: Node, leaf: Leaf = lambda _: None) -> Box:
    match node:
        case tree.OneOf():
            tests = list(choices_of(node))
            words = listed(typeset(each.right, leaf) for each in tests)
            return row(typeset(tests[0].left, leaf), Sign("is one of"), Fence(words, "{}"))
        case Binary():
            return _binary(node, leaf)
        case tree.Name(name=name) | tree.Member(name=name):
            box = leaf(node) or symbol(name)
            return Fence(box) if isinstance(box, Symbol) and is_compound(box) else box
        case tree.Quantity():
            return literal(node)
        case tree.Group(inner=inner):
            return Fence(typeset(inner, leaf))
        case tree.Negate(operand=operand):
            return row(Sign("−", is_prefix=True), _unsigned(typeset(operand, leaf)))
        case tree.Function(name="sqrt", arguments=[inner]):
            return Root(_bare(inner, leaf))
        case tree.Function(name=name, arguments=[inner]) if name in _FENCES:
            return Fence(typeset(inner, leaf), _FENCES[name])
        case tree.Function(name=name, arguments=arguments):
            return row(Word(name), Fence(listed(typeset(each, leaf) for each in arguments)))
        case tree.Pi():
            return symbol("pi")
        case tree.Text(value=text):
            return Word(text)
        case tree.Compare(operator=operator, left=left, right=right):
            return row(typeset(left, leaf), Sign(RELATIONS[operator]), typeset(right, leaf))
        case tree.Logic(operator=operator, left=left, right=right):
            return row(typeset(left, leaf), Sign(operator), typeset(right, leaf))
    return _construct(node, leaf)


def _construct(node: Node, leaf: Leaf) -> Box:
    match node:
        case tree.Lookup(keys=keys, column=column):
            keyed = (typeset(key, leaf) for key in keys)
            entry = symbol(column) if column else Word("table row")
            return leaf(node) or row(entry, Fence(listed(keyed), "[]"))
        case tree.Call(target=target, result=result):
            return leaf(node) or (symbol(result) if result else Word(target))
        case tree.Rows(lists=lists):
            return row(Word("rows of\u00a0"), listed(typeset(each, leaf) for each in lists))
        case tree.Across(among=among):
            return sourced(_in_a_row(node, leaf), _rows_named(among))
        case tree.End(which=which):
            return Word(f"this is the {which} row")
        case tree.Truth():
            return leaf(node) or typeset(as_written(node), leaf)
        case tree.ListOf(items=items):
            return Fence(listed(map(typeset, items)), "{}")
        case tree.Aggregate(function="count", over=over):
            return leaf(node) or Fence(row(Word("number of\u00a0"), _counted(over, leaf)))
        case tree.Aggregate(function=function):
            sign = Word("Σ" if function == "sum" else function)
            return leaf(node) or row(sign, Fence(_each(node, leaf)))
        case tree.Not(operand=tree.Given(name=name)):
            return row(typeset(tree.Name(name), leaf), Sign("is"), Word("not given"))
        case tree.Not(operand=operand):
            return row(Word("not"), Fence(_bare(operand, leaf)))
        case tree.Given(name=name):
            return row(typeset(tree.Name(name), leaf), Sign("is"), Word("given"))
        case tree.Passes(name=name):
            return Word(f"the check of {name.removeprefix('check ').replace('_', ' ')} passes")
    raise TypeError(node)


def sourced(box: Box, source: str) -> Box:
    """A symbol, with where its value comes from."""
    return row(box, Fence(Word(source.replace("_", " ")), "[]"))


def _rows_named(among: str) -> str:
    kind = "groups of rows" if among.endswith(GROUPS) else "rows"
    return _RELATIVES.get(among) or f"{kind} of {made_by(among).replace('_', ' ')}"


def _in_a_row(values: tree.Across, leaf: Leaf) -> Box:
    return leaf(values) or symbol(name_in(values.key))


def _counted(over: Node, leaf: Leaf) -> Box:
    if not isinstance(over, tree.Across):
        return row(Word("values of\u00a0"), typeset(over, leaf))
    rows = _rows_named(over.among)
    return row(Word(f"{rows} with\u00a0"), _in_a_row(over, leaf)) if " " in over.key else Word(rows)


def _each(total: tree.Aggregate, leaf: Leaf) -> Box:
    """The term of a sum, with the list's symbol for its item, as in Σ(d_i²), if that is clear."""
    over, variable, term = total.over, total.variable, total.term

    def with_item(item: Box) -> Box:
        def named(node: Node) -> Box | None:
            return item if isinstance(node, tree.Name) and node.name == variable else leaf(node)

        return typeset(term, named) if term else item

    if term and any(isinstance(part, tree.Aggregate) and part.term for part in tree.walk(term)):
        each = Sign("with"), symbol(str(variable)), Sign("each of"), typeset(over, leaf)
        return row(typeset(term, leaf), *each)
    if not isinstance(over, tree.Across):
        return with_item(typeset(over, leaf))
    item, rows = _in_a_row(over, leaf), _rows_named(over.among)
    # Beside other symbols, only a mark on the item shows which one changes from row to row.
    if term and any(getattr(each, "name", None) != variable for each in tree.operands(term)):
        return with_item(sourced(item, f"each of the {rows}"))
    return row(with_item(item), Word(f"\u00a0over the {rows}"))


def definition(body: Node, name: str, leaf: Leaf) -> Iterator[tuple[Box, str, Box | None]]:
    """A step as a standard prints it: each value, a word, and the terms on which it is taken."""
    match body := chained(tree.ungrouped(body)):
        case tree.Cases():
            for each in body.branches:
                terms = typeset(each.condition, leaf) if each.condition else None
                yield typeset(each.value, leaf), "if" if terms else "otherwise", terms
        case tree.Minimum(aim=aim, lower=lower, upper=upper):
            extreme = "greatest" if body.is_maximum else "least"
            least = row(Word(f"the value that gives the {extreme}\u00a0"), typeset(aim, leaf))
            yield least, "for", typeset(_between(lower, name, upper), leaf)
        case tree.Root(aim=aim, lower=lower, upper=upper):
            root = row(Word("the one value at which\u00a0"), typeset(aim, leaf))
            yield root, "for", typeset(_between(lower, name, upper), leaf)
        case tree.Choice(candidates=candidates, aim=aim):
            least = row(Word("the least of\u00a0"), typeset(candidates, leaf))
            yield least, "for which", typeset(aim, leaf)
        case _:
            yield typeset(body, leaf), "", None


def _between(lower: Node, name: str, upper: Node) -> Node:
    return tree.Compare("<=", tree.Compare("<=", lower, tree.Name(name)), upper)


def chained(node: Node) -> Node:
    """The parser reads `a <= x <= b` as two comparisons. This joins them again, for print only."""
    match node := tree.rebuild(node, chained):
        case tree.Logic(
            operator="and",
            left=tree.Compare(right=middle)
            | tree.Logic(operator="and", right=tree.Compare(right=middle)) as before,
            right=tree.Compare() as after,
        ) if middle.span == after.left.span and text_of(middle) == text_of(after.left):
            return tree.Compare(after.operator, before, after.right)
    return node


@lru_cache(maxsize=4096)
def literal(quantity: tree.Quantity) -> Number:
    digits, _, exponent = quantity.digits.lower().partition("e")
    return Number(digits, int(exponent or 0), unit_text(quantity.unit))


def with_times(box: Box) -> Box:
    """The same box with every product marked by ×, as a line of numbers needs."""
    match box:
        case Row(items=items):
            return Row(tuple(_TIMES if item is _BESIDE else with_times(item) for item in items))
        case Fraction(above=above, below=below):
            return Fraction(with_times(above), with_times(below))
        case Power(base=base, exponent=exponent):
            return Power(with_times(base), with_times(exponent))
        case Root(inner=inner) | Fence(inner=inner):
            return box._replace(inner=with_times(inner))
    return box


def _binary(node: Binary, leaf: Leaf) -> Box:
    if node.operator == "/":
        above, below = (_unstacked(_bare(side, leaf)) for side in (node.left, node.right))
        return Fraction(above, below)
    left = typeset(node.left, leaf)
    if node.operator == "^":
        is_loose = isinstance(left, Row | Root) or (
            isinstance(left, Number) and (left.unit or left.exponent or {"-", "/"} & {*left.digits})
        )
        return Power(Fence(left) if is_loose else left, _bare(node.right, leaf))
    right = _unsigned(typeset(node.right, leaf))
    if node.operator == "*":
        return row(left, _BESIDE if _can_stand_beside(left, right) else _TIMES, right)
    return row(left, Sign("+" if node.operator == "+" else "−"), right)


def _bare(node: Node, leaf: Leaf) -> Box:
    """Under a root, in a fraction or in a power, the setting does the work of the brackets."""
    return typeset(node.inner if isinstance(node, tree.Group) else node, leaf)


def _unstacked(box: Box) -> Box:
    return Fence(box) if isinstance(box, Fraction) else box


def _unsigned(box: Box) -> Box:
    """Brackets for what opens with a minus, where it follows another sign."""
    first = box.items[0] if isinstance(box, Row) else box
    is_signed = isinstance(first, Sign) or (isinstance(first, Number) and first.digits[0] == "-")
    return Fence(box) if is_signed else box


def _can_stand_beside(left: Box, right: Box) -> bool:
    """Symbols multiply side by side. Next to numbers, units or fractions that would mislead."""
    last = left.items[-1] if isinstance(left, Row) else left
    if isinstance(last, Fraction) or (isinstance(last, Number) and (last.unit or last.exponent)):
        return False
    first = right.items[0] if isinstance(right, Row) else right
    first = first.base if isinstance(first, Power) else first
    return isinstance(first, Symbol | Fence | Root) and not (_is_word(last) or _is_word(first))


def _is_word(box: Box) -> bool:
    return isinstance(box, Symbol) and (is_word(box) or any(map(is_sign, box.letters)))


def listed(boxes: Iterable[Box]) -> Row:
    return row(*[part for box in boxes for part in (_COMMA, box)][1:])
