"""Match a table with a job: which column is which, in what unit, and how its rows are read."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from clausework.base.problems import Problems, refusal
from clausework.compiler.program import Program
from clausework.jobs.job_file import JobFile
from clausework.jobs.schedule_section import ScheduleSection
from clausework.language.syntax.spelling import canonical
from clausework.schedules.matching.cells import (
    ColumnReader,
    decimal_mark,
    has_points_for_thousands,
    is_ambiguous,
)
from clausework.schedules.matching.column_units import with_unit
from clausework.schedules.matching.feeds import Feed, Matcher
from clausework.schedules.matching.finding import find_header, left_above
from clausework.schedules.matching.force_names import is_usual
from clausework.schedules.matching.header import Fed, is_units_row, read_header
from clausework.schedules.matching.headings import NUMBER, Heading, heading_of, unit_in
from clausework.schedules.matching.keys import (
    Key,
    columns_to_fill,
    filled_down,
    keys_named,
    with_gaps,
)
from clausework.schedules.matching.stated_units import against_job, stated_in
from clausework.schedules.matching.unit_words import agrees, kind_of
from clausework.schedules.matching.unread_forces import holds_forces
from clausework.schedules.readers.delimited import casts_doubt_on_points
from clausework.schedules.readers.grid import UNCALCULATED, Grid, Row, Stored, Unproven

_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_STAAD_KEYS = ({"MEMBER", "LOAD", "JT"}, {"BEAM", "L/C", "NODE"})
_STAAD_SIGNS = (
    "STAAD's axial force changes sign between a member's ends: "
    "in local axes, tension is negative at its start, and positive at its end"
)


class Layout(NamedTuple):
    grid: Grid
    header_row: int
    first_row: int
    """The first that may hold a case. Rows count from 1."""
    headings: list[Heading]
    """Each with its unit, wherever the table states that."""
    header_cells: frozenset[str]
    readers: list[ColumnReader]
    decimal: str
    lengths: Sequence[int]
    """How many cells a row may have, with none of them out of its column."""
    unread: list[int]
    """The columns of forces that feed no input, and that the job does not say to carry."""
    keys: list[Key]
    filled: list[int]
    gapped: list[int]
    """The columns that look as if they should be filled down, and are not."""

    @property
    def titles(self) -> list[str]:
        """Each heading, with its unit even if that stood elsewhere."""
        return [
            f"{each.text} [{each.unit}]"
            if each.unit and not heading_of(each.text).unit
            else each.text
            for each in self.headings
        ]

    @property
    def signs(self) -> list[str]:
        """What a reader must know of the signs. Complete once the rows have been run."""
        names = {heading.name.upper() for heading in self.headings}
        is_staad = any(keys <= names for keys in _STAAD_KEYS) and names & {"AXIAL", "FX"}
        lost = (reader.lost_sign for reader in self.readers)
        return [*[_STAAD_SIGNS] * bool(is_staad), *filter(None, lost)]

    @property
    def notes(self) -> list[str]:
        """What a reader should know of how the table was read."""
        is_offered = self.gapped and not self.keys
        return [*self.grid.notes, *([self.offer_to_fill(self.gapped)] if is_offered else [])]

    def offer_to_fill(self, columns: Sequence[int]) -> str:
        names = [self.headings[index].text for index in sorted({*self.filled, *columns})]
        listed = json.dumps(names, ensure_ascii=False)
        return f"if a blank cell repeats the one above, add fill_down = {listed} under [schedule]"

    def rows(self) -> Iterator[Row]:
        """From the first that may hold a case."""
        rows: Iterator[Row] = islice(self.grid.rows(), self.first_row - 1, None)
        if self.grid.is_workbook:
            rows = map(self._from_workbook, rows)
        return filled_down(rows, self.filled) if self.filled else rows

    def _from_workbook(self, row: Row) -> Row:
        if Unproven in map(type, row):
            for column in (*self.unread, *(reader.feed.column for reader in self.readers)):
                if column < len(row) and type(row[column]) is Unproven:
                    row[column] = UNCALCULATED
        if self.decimal == ",":
            return [_POINT.sub(",", cell) if type(cell) is Stored else cell for cell in row]
        return row

    def refuse_another_table(self, row: Row, number: int) -> None:
        """Refuse a row that is not a case, and changes the meaning of those around it."""
        feeds = [reader.feed for reader in self.readers]
        row = row + [""] * (len(self.headings) - len(row))
        if any(NUMBER.match(row[feed.column]) for feed in feeds):
            return
        found = [heading_of(cell) for cell in row]
        named = {feed.heading.name for feed in feeds} & {heading.name for heading in found}
        is_header = len(named) >= min(2, len(feeds))
        is_changed = is_header and any(found[f.column].text != f.heading.text for f in feeds)
        if is_units_row(row, {r.feed.column: r.shape for r in self.readers}, self.headings):
            units = [(feed.heading.unit, unit_in(row[feed.column])) for feed in feeds]
            is_changed |= any(kind_of(new) and not agrees(new, old) for old, new in units)
        place, mend = self.grid.place(number), "give each a file or sheet of its own"
        if is_changed:
            raise refusal("another table starts here, with other columns or units", place, mend)
        stated = stated_in(" ".join(c for c in row if c not in self.header_cells), "")
        for reader in self.readers:
            heading, wanted = reader.feed.heading, reader.shape.unit
            same_kind = [each for each in stated if each.dimension == wanted.dimension]
            if heading.unit and (other := against_job(heading.unit, wanted, same_kind)):
                cause = f"this row has {other.unit}, but `{heading.name}` is read in {heading.unit}"
                raise refusal(cause, place, f"give the table one unit. If it is two tables, {mend}")


def read_layout(
    path: Path,
    job: JobFile,
    options: ScheduleSection,
    program: Program,
    *,
    is_unmapped: bool = False,
) -> tuple[Layout, set[str], Problems]:
    """The layout, if there are no problems; and the inputs that the table gives, or means to."""

    def matched(headings: list[Heading], place: str = "") -> Matcher:
        (matcher := Matcher(job, options, program, headings)).match(place)
        return matcher

    def fed_by(headings: list[Heading]) -> Fed:
        return {feed.column: program.shapes[name] for name, feed in matched(headings).feeds.items()}

    grid, row = find_header(path, options, program, is_unmapped=is_unmapped)
    header = read_header(grid, row, program, fed_by)
    headings, rows, place = list(header.headings), header.sample, grid.place(header.row)
    if not rows:
        raise refusal("the table has no rows", place, "add one under the header")
    matcher, sound = matched(headings, place), []
    problems = Problems([*matcher.problems, *left_above(grid, header.titles, options, program)])
    feeds = sorted(matcher.feeds.values(), key=lambda feed: feed.column)
    written = {canonical(key): key for key in options.inputs}
    for feed in (each for each in feeds if each.name not in matcher.meant):
        in_job = job.places.of("schedule", "inputs", written.get(feed.name, ""))
        shape, cells = program.shapes[feed.name], _column(rows, feed.column)
        with problems.gathering():
            sound.append(with_unit(feed, shape, header.statements, cells, place, in_job))
    for feed in sound:
        if not headings[feed.column].unit and not feed.mapped:
            headings[feed.column] = feed.heading
    numbers = [feed.column for feed in sound if program.shapes[feed.name].form != "text"]
    decimal = grid.decimal or options.decimal or _decimal(grid, rows, numbers)
    readers = [ColumnReader(program, feed, decimal, bool(options.decimal)) for feed in sound]
    lengths = _lengths(grid, headings, feeds, rows)
    used = max((len(row) for row in map(_without_trailing_blanks, rows)), default=0)
    while len(headings) > max(used, 1) and not headings[-1].text:
        headings.pop()
    fed = {feed.column: feed.name for feed in feeds}
    keys = keys_named(options.group, headings, place, problems)
    filled = columns_to_fill(options.fill_down, headings, fed, place, problems)
    known = {*matcher.carried, *(key.column for key in keys), *fed}
    unread = [
        index
        for index, heading in enumerate(headings)
        if index not in known and holds_forces(heading, _column(rows, index), matcher.names)
    ]
    labels = [i for i in range(min(fed, default=0)) if headings[i].text and not headings[i].unit]
    gapped = [] if grid.decimal else with_gaps(sorted({*labels} - {*filled, *unread}), rows)
    layout = Layout(
        *(grid, header.row, header.first_row, headings, header.cells, readers, decimal),
        *(lengths, unread, keys, filled, gapped),
    )
    return layout, matcher.feeds.keys() | matcher.meant, problems


def _column(rows: list[Row], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row)]


def _without_trailing_blanks(row: Row) -> Row:
    return row[: next((i for i in range(len(row), 0, -1) if row[i - 1].strip()), 0)]


def _decimal(grid: Grid, rows: list[Row], columns: list[int]) -> str:
    """The mark that the inputs show, or else a point, unless the rest of the table doubts that."""
    cells = [cell for column in columns for cell in _column(rows, column)]
    if (shown := decimal_mark(cells, "?")) != "?":
        return shown
    others = (cell for row in rows for cell in row)
    if grid.is_workbook:
        return "" if any(map(is_ambiguous, cells)) and decimal_mark(others, ".") != "." else "."
    return "" if casts_doubt_on_points(grid) or any(map(has_points_for_thousands, others)) else "."


def _lengths(
    grid: Grid, headings: list[Heading], feeds: list[Feed], rows: list[Row]
) -> Sequence[int]:
    """A cell too few or too many could slide a number into the wrong column.

    So a row may be short only where all that follows the inputs is text, which could not pass for
    one. It may have empty cells to spare, unless a decimal comma could have made them.
    """
    width = len(headings)
    needed = max((feed.column + 1 for feed in feeds), default=width)
    is_text = not any(NUMBER.match(cell) for row in rows for cell in row[needed:width])
    is_text &= not any(each.unit or is_usual(each.name) for each in headings[needed:])
    least = needed if is_text else width
    if grid.delimiter != ",":
        return range(least, 1 << 30)
    usual = {len(row) for row in rows}
    return [*range(least, width + 1), *(usual if len(usual) == 1 and max(usual) > width else ())]
