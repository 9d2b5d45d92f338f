"""Apply amendment packs to a library.

A clause is amended where it is written. So one that calcs share through a part, a formula or a
table changes for all of them, and no calc is left behind on the old edition.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, cast

from clausework.base.problems import Problem, Problems, not_found, refusal
from clausework.base.suggestions import suggest
from clausework.compiler.amendments.counterparts import OR_ADDED, counterpart, refuse_near_miss
from clausework.compiler.amendments.replacements import change_to, with_rows
from clausework.compiler.packs.library import Library, Pack, Placed, pack_of
from clausework.language.syntax.declarations import (
    Amend,
    Block,
    Change,
    Check,
    Constant,
    Entry,
    Formula,
    Input,
    Item,
    Step,
    Table,
    Use,
)
from clausework.language.syntax.rows import made_by
from clausework.language.syntax.tree import Call, Member, names_in, walk


def amended(library: Library, names: Iterable[str], problems: Problems | None = None) -> Library:
    """The library with the named packs' amendments. What does not fit is gathered, or refused."""
    library = library._replace(definitions=dict(library.definitions))
    found = Problems() if problems is None else problems
    for name in library.in_sequence(names):
        _Amending(library, library.packs[name], found).apply()
    if problems is None:
        found.raise_any()
    return library


def targets_of(library: Library, name: str) -> frozenset[str]:
    """The calcs, parts, formulas and tables that a pack's amendments change."""
    # An amendment that does not fit stops the jobs that name it, and `check`, and nothing else.
    library = amended(library, library.followed(name), Problems())
    before = dict(library.definitions)
    _Amending(library, library.packs[name], Problems()).apply()
    return frozenset(key for key, new in library.definitions.items() if before.get(key) is not new)


class _Amending:
    """Puts one pack's amendments into a library."""

    def __init__(self, library: Library, pack: Pack, problems: Problems) -> None:
        self.library, self.pack, self.problems = library, pack, problems
        self.blocks: dict[str, Any] = library.definitions
        self.after = library.followed(pack.header.name)
        self.added: list[tuple[Item, str]] = []

    def apply(self) -> None:
        amends = self.pack.all(Amend)
        for amend in amends:
            with self.problems.gathering():
                self._apply(amend)
        self.problems += self._shadows({pack_of(amend.name) for amend in amends})
        used = {name for amend in amends for name in _names_used(amend)}
        for new, target in self.added:
            if not self.problems.is_full:
                with self.problems.gathering(new.clause.ref):
                    in_force = [item for item in self._items(target) if not self._is_ours(item)]
                    # What a later release adds must not make an older amendment look astray.
                    in_force = [item for item in in_force if not item.clause.is_added_by_us]
                    others = (
                        each
                        for each in self._neighbours(target)
                        if isinstance(each.entry, Item) and not each.entry.clause.is_added_by_us
                    )
                    refuse_near_miss(new, in_force, used, others)

    def _apply(self, amend: Amend) -> None:
        target = amend.name
        named = self.library.definitions.get(target)
        if isinstance(named, Table | Formula | Constant):
            if amend.entries or any(new.name != named.name for new in amend.definitions):
                kind = "parameter" if isinstance(named, Constant) else type(named).__name__.lower()
                mend = f"under it, write an `@` line and then the new `{kind} {named.name}`"
                raise refusal(
                    f"`{target}` is a {kind}, and only that can stand here", amend.span, mend
                )
        elif amend.entries or target not in self.library.packs:
            target = self.library.qualify(target, (), (Block,), amend.span, "calc or part")
        if pack_of(target) == amend.clause.pack:
            mend = "edit the clause itself, or put the amendment in a pack of its own"
            raise refusal("a pack cannot amend itself", amend.span, mend)
        if not amend.entries and not amend.definitions:
            raise refusal("this amends nothing", amend.span, "indent the new clauses under it")
        for new in amend.definitions:
            with self.problems.gathering(new.clause.ref):
                self._amend_definition(f"{pack_of(target)}.{new.name}", new)
        if amend.entries:
            self._amend_block(target, amend.entries)

    def _amend_definition(self, name: str, new: Formula | Table | Constant) -> None:
        definitions = self.library.definitions
        old = definitions.get(name)
        if isinstance(old, Table) and isinstance(new, Table):
            definitions[name] = with_rows(old, new, self.after)
        elif isinstance(old, Formula) and isinstance(new, Formula):
            change = change_to(old, new, f"`{name}`", self.after)
            definitions[name] = replace(new, unit=new.unit or old.unit, change=change)
        elif isinstance(old, Constant) and isinstance(new, Constant):
            definitions[name] = cast(Constant, _replacement(old, new, pack_of(name), self.after))
        else:
            alike = [key for key, each in definitions.items() if type(each) is type(new)]
            mend = f"{suggest(name, alike)} (a new one stands outside `amend`)"
            raise not_found(name, f"there is no `{name}` to amend", new.span, mend)

    def _amend_block(self, target: str, entries: tuple[Entry, ...]) -> None:
        added: list[Entry] = []
        wanted: dict[str, str] = {}
        for new in entries:
            with self.problems.gathering(new.clause.ref if isinstance(new, Item) else ""):
                found = counterpart(new, self._placed(target)) if isinstance(new, Item) else None
                if isinstance(new, Item) and found and isinstance(old := found.entry, Item):
                    self._replace(old, _replacement(old, new, found.owner, self.after), found.owner)
                    if found.owner != target:
                        wanted |= dict.fromkeys(names_in(*new.expressions), found.owner)
                else:
                    self._refuse_hiding(new, pack_of(target))
                    added.append(new)
        _follow_needs(added, wanted)
        change = Change(self.pack.header.name)
        for new in added:
            owner = target
            if isinstance(new, Item):
                self.added.append((new, target))
                new, owner = replace(new, change=change), wanted.get(new.key, target)
            elif isinstance(new, Use):
                new = new._replace(change=change)
            block = self.blocks[owner]
            self.blocks[owner] = replace(block, entries=(*block.entries, new))

    def _refuse_hiding(self, new: Entry, pack: str) -> None:
        """Formulas and called calcs would go on with the parameter's old value."""
        if not isinstance(new, Step | Input) or new.added:
            return
        if isinstance(self.blocks.get(name := f"{pack}.{new.name}"), Constant):
            cause = f"`{new.name}` is a parameter, and this would leave `{name}` in force"
            mend = f"write `parameter {new.name} = …` under `amend {pack}`. {OR_ADDED}"
            raise refusal(cause, new.span, mend)

    def _replace(self, old: Item, new: Item, owner: str) -> None:
        kept = (new if each is old else each for each in self.blocks[owner].entries)
        self.blocks[owner] = replace(self.blocks[owner], entries=tuple(kept))

    def _placed(self, target: str) -> list[Placed]:
        return self.library.entries(target, self.blocks[target])[0]

    def _items(self, target: str) -> list[Item]:
        return [each.entry for each in self._placed(target) if isinstance(each.entry, Item)]

    def _is_ours(self, item: Item) -> bool:
        return bool(item.change and item.change.pack == self.pack.header.name)

    def _neighbours(self, target: str) -> Iterator[Placed]:
        """What is written in the calcs that a block calls."""
        roots = [root for item in self._items(target) for root in item.expressions]
        for call in walk(*roots):
            if isinstance(call, Call):
                name = call.target if "." in call.target else f"{pack_of(target)}.{call.target}"
                if isinstance(self.blocks.get(name), Block):
                    yield from self._placed(name)

    def _shadows(self, amended_packs: set[str]) -> Iterator[Problem]:
        """A table or formula outside `amend` would leave the old one of its name in force."""
        for own in (*self.pack.all(Table), *self.pack.all(Formula), *self.pack.all(Constant)):
            for other in sorted(amended_packs - {own.clause.pack}):
                if isinstance(self.blocks.get(f"{other}.{own.name}"), type(own)):
                    cause = f"this stands outside `amend`, so `{other}.{own.name}` stays in force"
                    mend = f"indent it under `amend {other}` to change that, or else rename it"
                    yield Problem(cause, own.span, mend, own.clause.ref)


def _names_used(amend: Amend) -> Iterator[str]:
    for entry in amend.entries:
        if isinstance(entry, Item):
            across = (part.name for part in walk(*entry.expressions) if isinstance(part, Member))
            names = (*names_in(*entry.expressions), *across, made_by(entry.rows))
            yield from (name for name in names if name != entry.name)
    for definition in amend.definitions:
        if isinstance(definition, Formula):
            yield from (parameter.name for parameter in definition.parameters)


def _follow_needs(added: list[Entry], wanted: dict[str, str]) -> None:
    """What an amended clause of a shared part needs must be added to that part too."""
    items = {entry.key: entry for entry in added if isinstance(entry, Item)}
    pending = list(wanted)
    while pending:
        if item := items.pop(name := pending.pop(), None):
            pending += (needs := names_in(*item.expressions))
            wanted |= dict.fromkeys(needs, wanted[name])


def _replacement(old: Item, new: Item, owner: str, after: list[str]) -> Item:
    """The new item. It takes any unit, bounds, heading, name, role or symbol that it lacks."""
    change = change_to(old, new, f"`{old.name}` of `{owner}`", after)
    if isinstance(new, Step) and isinstance(old, Step | Input):
        new = replace(new, unit=new.unit or (old.unit if old.unit and old.unit.powers else None))
    if isinstance(new, Input) and isinstance(old, Input):
        new = replace(new, bounds=new.bounds or old.bounds, whole=new.whole or old.whole)
        if not new.heading:
            new = replace(new, heading=old.heading, is_imposed=old.is_imposed)
    if isinstance(new, Check) and isinstance(old, Check):
        new = replace(new, role=new.role or (old.role if new.kind == "check" else None))
        if old.named and not new.named:
            new = replace(new, name=old.name, named=True)
    return replace(new, symbol=new.symbol or old.symbol, change=change)
