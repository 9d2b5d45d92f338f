"""What the record says of a clause, whatever the case: its place, errata and amendments."""

from functools import lru_cache
from typing import Any

from clausework.language.printer import text_of
from clausework.language.syntax.declarations import Figure, Item, Row, Statement, Table, nodes_in
from clausework.language.syntax.tree import Branch
from clausework.record.model import Amendment, Drawn, Erratum


def citation(name: str, source: Statement | Row | Figure) -> dict[str, Any]:
    """The fields of a `Cited`."""
    ref, description, pack = source.clause
    place = {"file": source.span.source.name, "line": source.span.line}
    return dict(name=name, ref=ref or "Default", description=description, pack=pack, **place)


def amendments_to(*sources: Statement | Row) -> tuple[Amendment, ...]:
    """For each, the latest first, and then those that it followed."""
    found = []
    for source in sources:
        change, clause = source.change, source.clause
        while change:
            found.append(
                Amendment(
                    pack=change.pack,
                    ref=clause.ref or "Input",
                    description=clause.description,
                    replaced_ref=_place(source, change.replaced.ref) if change.replaced else "",
                    replaced=change.replaced_text,
                )
            )
            clause, change = change.replaced or clause, change.earlier
    return tuple(found)


def _place(source: Statement | Row, ref: str) -> str:
    return f"a row of {ref}" if isinstance(source, Row) else ref


@lru_cache(maxsize=4096)
def clause_of(item: Item, untaken: tuple[Branch, ...]) -> dict[str, Any]:
    """The fields of a `Worked` that come from the rules alone. Shared: do not change it."""
    formulas = dict.fromkeys(
        formula
        for formula, call in item.formulas
        if not any(b.value.span.start <= call.start < b.value.span.end for b in untaken)
    )
    statements = (item, *formulas)
    taken = (branch for branch in nodes_in(item, Branch) if branch not in untaken)
    return citation(item.name, item) | {
        "notes": tuple(note for each in (*taken, *statements) for note in each.notes),
        "errata": tuple(Erratum(**e._asdict()) for each in statements for e in each.errata),
        "amendments": amendments_to(*statements),
        "drawn_on": tuple(
            Drawn(**citation(formula.name, formula), kind="formula", text=text_of(formula.body))
            for formula in formulas
        ),
    }


def table_row(table: Table, row: Row) -> Drawn:
    return Drawn(**citation(table.name, row), kind="table", text=row.label)
