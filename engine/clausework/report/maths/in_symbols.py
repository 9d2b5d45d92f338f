"""Set a record's formula in symbols, with words for where each value comes from."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from clausework.language.formula_text import formula_text
from clausework.language.printer import text_of
from clausework.language.syntax import tree
from clausework.language.syntax.rows import FROM_A_GROUP, FROM_A_ROW, GROUPS, key_in
from clausework.language.syntax.tree import Node
from clausework.record.model import Operand
from clausework.report.maths.boxes import Box, Symbol, Word, is_word, row, symbol
from clausework.report.maths.typeset import sourced, typeset


class Known(NamedTuple):
    """All that an operand brings to a formula in symbols. No number is among it."""

    name: str
    symbol: str
    place: str = ""
    among: str = ""
    word: str = ""
    """Its value, if that is text."""


def known_from(operands: Iterable[Operand]) -> tuple[Known, ...]:
    # An input that was not given is not listed, and so a symbol cannot lead to it.
    return tuple(
        [
            Known(
                o.name,
                o.symbol,
                o.defined_at if o.value is not None or o.defined_at[:1].isdigit() else "",
                o.among,
                o.value if isinstance(o.value, str) else "",
            )
            for o in operands
        ]
    )


def in_symbols(formula: Node, operands: Iterable[Known], anchor: str = "") -> Box:
    """With an `anchor`, each symbol leads to the step or input that gave it."""
    known = {each.name: each for each in operands}

    def named(leaf: Node) -> Box | None:
        if isinstance(leaf, tree.Lookup):
            return typeset(leaf, key)
        is_named = isinstance(leaf, tree.Name | tree.Member | tree.Call | tree.Across)
        if not is_named or not (found := known.get(formula_text(leaf))):
            return None
        box = symbol(found.symbol, anchor + found.place if anchor and found.place else "")
        if not isinstance(leaf, tree.Member | tree.Call):
            return box
        # A result of another calc says which step gave it, as the caller may have its namesake.
        owner = (leaf.owner if isinstance(leaf, tree.Member) else leaf.target).rpartition(".")[2]
        return sourced(box, f"step {found.place}" if "." in found.place else owner)

    def key(leaf: Node) -> Box | None:
        """A table's key that is text is given by its value, as in A_s[size M20]."""
        if isinstance(leaf, tree.Lookup):
            return None
        box, found = named(leaf), known.get(formula_text(leaf))
        if not (found and found.word):
            return box
        is_said = not (isinstance(box, Symbol) and is_word(box)) or found.word.startswith(
            found.name
        )
        return Word(found.word) if is_said or not box else row(box, Word(f"\u00a0{found.word}"))

    return typeset(_with_rows(formula, known), named)


def unworked(formula: Node, symbols: Mapping[str, str]) -> Box:
    """One that has no operands, given the symbols of all that its calc holds, by their names."""
    sets = {name.rpartition(".")[0] for name in symbols}
    sets |= {word for word in (*FROM_A_ROW, *FROM_A_GROUP) if word not in symbols}

    def resolved(node: Node) -> Node:
        if isinstance(node, tree.Name) and node.name in {"first", "last"} - symbols.keys():
            return tree.End(node.name)
        return tree.rebuild(node, resolved)

    def known(node: tree.Name | tree.Member) -> Known:
        text = text_of(node)
        among = next((each for each in (text, text.rpartition(".")[0]) if each in sets - {""}), "")
        shown = symbols.get(text) or symbols.get(node.name, node.name) if among else None
        return Known(text, shown or symbols.get(text, node.name), among=among)

    formula = resolved(formula)
    names = (each for each in tree.walk(formula) if isinstance(each, tree.Name | tree.Member))
    return in_symbols(formula, map(known, names))


def _with_rows(node: Node, known: Mapping[str, Known]) -> Node:
    """As text, the values of other rows look like the results of a call."""
    if isinstance(node, tree.Name | tree.Member) and (found := known.get(formula_text(node))):
        if found.name == found.among:
            return tree.Across(found.among, found.among.removesuffix(GROUPS))
        return tree.Across(found.among, key_in(node.name, found.among)) if found.among else node
    return tree.rebuild(node, lambda child: _with_rows(child, known))
