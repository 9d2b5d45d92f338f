"""Find which reading of a file holds the table, and in which row its header is."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise, zip_longest
from pathlib import Path
from typing import NamedTuple

from clausework.base.problems import ClauseworkError, Problem, refusal
from clausework.compiler.program import Program
from clausework.jobs.schedule_section import ScheduleSection
from clausework.schedules.matching.feeds import read_mapping
from clausework.schedules.matching.headings import NUMBER, heading_of, loose, named_by
from clausework.schedules.readers.by_kind import grids_of
from clausework.schedules.readers.grid import Grid, Row

_LOWEST_HEADER, _LONGEST = 1000, 200
_WHOLE_ROW = re.compile(r"[,;\t|] *-?[\d.]+[,;\t|]")
"""A row of numbers, as one cell of a reading with the wrong delimiter. To pass over it is quick."""
_NUMERIC = "0123456789+-.,eE "


class _Candidate(NamedTuple):
    named: int
    """How many inputs and mapped columns the row names."""
    row: int
    width: int
    grid: Grid


def is_blank(row: Row) -> bool:
    return not "".join(row).strip(" \t\r\n\x1a")


def numbered(grid: Grid, first: int = 1) -> Iterator[tuple[int, Row]]:
    return ((n, row) for n, row in enumerate(grid.rows(), 1) if n >= first and not is_blank(row))


def find_header(
    path: Path, options: ScheduleSection, program: Program, *, is_unmapped: bool = False
) -> tuple[Grid, int]:
    """The header is the first of the rows near the top that names the most inputs.

    If the columns are still to be mapped, and none names an input, it is the widest likely row.
    """
    keys = frozenset().union(*map(_keys, (*program.inputs, *_mapped(options))))
    grids, faults = grids_of(path, options), []
    found: list[_Candidate] = []
    for grid in grids:
        rows: list[tuple[int, Row]] = []
        try:
            rows += islice(numbered(grid), _LOWEST_HEADER)
        except ClauseworkError as fault:  # It may be the fault of the delimiter being tried.
            faults.append(fault)
        found += filter(None, [max(_candidates(grid, rows, keys), key=_rank, default=None)])
    best = max(found, key=_rank, default=None)
    if faults and not (best and best.named):
        raise faults[0]
    if not best or not (best.named or options.inputs or is_unmapped):
        raise _not_found(path, options, program, grids)
    if not best.named:
        # Matching this row will say which of the job's names it lacks.
        best = max(found, key=lambda each: each.width)
        return best.grid, best.row
    sheets = [each for each in found if each.named and each.grid.is_workbook]
    # A sheet of notes may mention an input. Any that names more, or as many, may be the table.
    rivals = [each.grid.sheet for each in sheets if each.named >= min(best.named, 2)]
    if len(rivals) > 1:
        cause = f"the table may be on any of the sheets {', '.join(rivals)}"
        raise refusal(cause, str(path), "name one with --sheet, and run each that holds cases")
    notes = [
        f"the sheet {s.grid.sheet} names an input too, and is not read"
        for s in sheets
        if s is not best
    ]
    return best.grid._replace(notes=(*best.grid.notes, *notes)), best.row


def _rank(candidate: _Candidate) -> tuple[int, int, int]:
    return candidate.named, -candidate.row, candidate.width


def _mapped(options: ScheduleSection) -> list[str]:
    return [read_mapping(text)[1] for text in options.inputs.values()]


@lru_cache(maxsize=4096)
def _keys(text: str) -> frozenset[str]:
    if not text.strip(_NUMERIC) or len(text) > _LONGEST or _WHOLE_ROW.search(text):
        return frozenset()
    spellings = (text, heading_of(text).name)
    return frozenset(loose(each).casefold().replace("_", "") for each in spellings)


def _candidates(
    grid: Grid, rows: list[tuple[int, Row]], keys: frozenset[str]
) -> Iterator[_Candidate]:
    """Each row that names anything, and each row of words that has numbers under it."""
    above: Row = []
    full_width = 0
    for (number, row), (_, below) in pairwise([*rows, (0, [])]):
        is_words = not any(map(NUMBER.match, row))
        cells = [*row, *(_joined(above, row) if is_words else ())]
        named = len({min(both) for cell in cells if (both := keys & _keys(cell))})
        is_likely = is_words and len(row) > 1 and any(map(NUMBER.match, below))
        # Under a whole row of headings, the joint `B` does not name the input `b`.
        is_case = named == 1 and not is_words and len(row) == full_width
        if named and not is_case:
            yield _Candidate(named, number, len(row), grid)
        elif is_likely:
            is_units = above and len(above) == len(row) and all(above) and not all(row)
            yield _Candidate(0, number - bool(is_units), len(row), grid)
        above = row if is_words else []
        full_width = len(row) if is_likely and all(row) else full_width


def _joined(above: Row, row: Row) -> Iterator[str]:
    """The headings that two rows would make together."""
    upper = ""
    for top, cell in zip_longest(above, row, fillvalue="") if above else ():
        upper = top or upper
        yield f"{heading_of(upper).name} {cell}" if cell.strip() else top


def _not_found(
    path: Path, options: ScheduleSection, program: Program, grids: list[Grid]
) -> ClauseworkError:
    cause = f"no column names an input of {program.name}"
    mend = (
        f"head a column with one of {', '.join(program.inputs)}, "
        "or say which column gives which under [schedule.inputs] in the job"
    )
    if any(grid.most_rows > _LOWEST_HEADER for grid in grids):
        cause += f" in the first {_LOWEST_HEADER:,} rows"
        mend += ". If the header is lower, remove the rows above it"
    if not options.sheet and all(grid.is_workbook for grid in grids):
        cause += " (a hidden sheet is read only if --sheet names it)"
    return refusal(cause, str(path), mend)


def left_above(
    grid: Grid, rows: list[tuple[int, Row]], options: ScheduleSection, program: Program
) -> Iterator[Problem]:
    """Titles are passed over, but not an input with a number beside it or under it."""
    mapped = [heading_of(text).name for text in _mapped(options)]
    for place, (number, row) in enumerate(rows):
        for index, cell in enumerate(row):
            if not _keys(cell):
                continue
            under = [each[index] for _, each in rows[place + 1 : place + 4] if index < len(each)]
            is_valued = any(map(NUMBER.match, row[index + 1 : index + 2] + under))
            if is_valued and named_by(heading_of(cell), [*program.inputs, *mapped]):
                cause = f"`{cell}` is above the header, and would not be read"
                mend = "move it to the job or to a column, or give each table a file of its own"
                yield Problem(cause, grid.place(number), mend)
