"""Turn rows as a job gives them into the list of each column, and back."""

from collections.abc import Mapping, Sequence
from typing import Any

from clausework.base.problems import refusal
from clausework.compiler.program import Program
from clausework.language.syntax.spelling import canonical


def by_column(program: Program, given: Mapping[str, object]) -> dict[str, object]:
    """`bolts = [{x = …}, …]` and `bolts = {x = […]}` both become `bolts.x = […]`."""
    found: dict[str, object] = {}
    for key, value in given.items():
        is_rows = any(name.startswith(f"{canonical(str(key))}.") for name in program.inputs)
        columns = {key: value}
        if is_rows:
            columns = {f"{key}.{name}": each for name, each in _columns(key, value).items()}
        if twice := next((name for name in columns if name in found), None):
            raise refusal(f"`{twice}` is given twice", None, "keep one")
        found |= columns
    return found


def by_rows(given: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse. Columns that are not all lists of one length stay as they are."""
    found: dict[str, Any] = {}
    for key, value in given.items():
        name, _, column = key.partition(".")
        alike = (each for other, each in given.items() if other.startswith(f"{name}."))
        lengths = {len(each) if isinstance(each, list) else 0 for each in alike}
        if len(lengths) != 1 or not all(lengths):
            found[key] = value
            continue
        for row, cell in zip(found.setdefault(name, [{} for _ in value]), value, strict=True):
            row[column] = cell
    return found


def _columns(key: str, rows: object) -> Mapping[object, object]:
    """For a table of cases, each item is itself the rows of one case."""
    if isinstance(rows, Mapping):
        return rows
    if isinstance(rows, str) or not isinstance(rows, Sequence) or not rows:
        mend = f"give a list of rows, each in curly brackets, or a list for each `{key}.COLUMN`"
        raise refusal(f"`{key}` is not given as rows", None, mend)
    first, *others = each = [_columns(key, row) for row in rows]
    for number, row in enumerate(others, 2):
        if odd := sorted(map(str, row.keys() ^ first.keys())):
            cause = f"`{odd[0]}` is in only one of rows 1 and {number} of `{key}`"
            raise refusal(cause, None, "give every row the same columns")
    return {name: [row[name] for row in each] for name in first}
