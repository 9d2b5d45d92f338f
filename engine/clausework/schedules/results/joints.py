"""Keep count of a table's rows, and make a record of the governing row of each joint."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from clausework.base.problems import refusal
from clausework.evaluator.columns import FALSE, NAN, Array, either, pick
from clausework.evaluator.row_findings import choices_in, unmade_checks
from clausework.evaluator.standing import forces_of
from clausework.jobs.job_file import MOST_CALCS
from clausework.jobs.running import Done, record_of, run_entry
from clausework.language.syntax.declarations import STATUSES, Status
from clausework.record.model import JobCalc, Record, Schedule, TableRow, Verdict, verdict_of
from clausework.report.maths.numbers import utilisation_text
from clausework.schedules.batch import Batch, Chunk
from clausework.schedules.readers.grid import JOIN, Row, digest_of

_ERROR, _FAIL, _PASS = map(STATUSES.index, ("error", "fail", "pass"))
_MOST_NOTED = 10
_MOST_LISTED = 200
_MOST_ROWS = 500
_MOST_LABELS = 4
_MOST_UNGROUPED = 200


class Case(NamedTuple):
    """One row, and what it came to."""

    number: int
    cells: Row
    status: Status
    utilisation: float
    governing: str
    cause: str
    open: list[str]


def case_of(chunk: Chunk, index: int) -> Case:
    status, utilisation, (names, places), *_ = chunk.findings
    return Case(
        int(chunk.numbers[index]),
        chunk.cells(index),
        STATUSES[status[index]],
        float(utilisation[index]),
        names[places[index]] or "",
        chunk.cause(index),
        [
            name
            for name, rows in chunk.findings.open.items()
            if np.broadcast_to(rows, status.shape)[index]
        ],
    )


class Tally:
    """What a summary needs, in the same memory however long the table is."""

    def __init__(self) -> None:
        self.counts: dict[Status, int] = dict.fromkeys(STATUSES, 0)
        self.wrong: dict[Status, list[Case]] = {status: [] for status in STATUSES[: _ERROR + 1]}
        """The first few rows with each status that is not a pass."""
        self.greatest: Case | None = None
        self.unmade: dict[str, list[str]] = {}
        self.open = Counter[str]()
        """For each open check, in how many rows."""
        self.in_part = 0
        self.defaults: dict[str, tuple[float, float]] = {}
        """For each input that some row took the default of, the least and greatest value."""

    def add(self, chunk: Chunk) -> None:
        for code, word in enumerate(STATUSES):
            rows = np.flatnonzero(chunk.findings.status == code)
            self.counts[word] += len(rows)
            if (noted := self.wrong.get(word)) is not None:
                noted += [case_of(chunk, index) for index in rows[: _MOST_NOTED - len(noted)]]
        ratios = np.fmax(chunk.findings.utilisation, -1)
        if ratios.max() > (self.greatest.utilisation if self.greatest else -1):
            self.greatest = case_of(chunk, int(ratios.argmax()))
        self.unmade |= unmade_checks(chunk.frame)
        status, still_open = chunk.findings.status, chunk.findings.open
        for name, rows in still_open.items():
            if count := np.count_nonzero(np.broadcast_to(rows, status.shape)):
                self.open[name] += int(count)
        self.in_part += int(
            np.count_nonzero((status == _PASS) & reduce(either, still_open.values(), FALSE))
        )
        for name in chunk.frame.program.inputs.keys() - chunk.frame.supplied.keys():
            column = chunk.frame.columns[name]
            values = np.ravel(pick(column.known, column.values, NAN))
            if not np.isnan(least := np.fmin.reduce(values)):
                ends = (least, np.fmax.reduce(values), *self.defaults.get(name, ()))
                self.defaults[name] = min(ends), max(ends)

    @property
    def verdict(self) -> Verdict:
        gravest = next(status for status, rows in self.counts.items() if rows)
        return verdict_of(gravest, bool(self.in_part))


class Joint(NamedTuple):
    name: str
    case: Case | None
    """Its governing row. With a row that is unusable, only if another does not pass."""
    unusable: list[str]
    is_open: bool


class Joints:
    """The governing row of each joint. Where no column names the joints, each row is its own."""

    def __init__(
        self, batch: Batch, *, by_row: bool = False, most_ungrouped: int = _MOST_UNGROUPED
    ) -> None:
        self.batch, self.keys = batch, [] if by_row else batch.layout.keys
        self._most = MOST_CALCS if self.keys else most_ungrouped
        self._places: dict[str, int] = {}
        self._governing: dict[int, tuple[tuple[float, ...], Case]] = {}
        self._unusable: dict[int, list[str]] = {}
        self._open: dict[int, dict[str, int]] = {}
        """For each joint, what is open in any of its rows, and the first such row."""
        self._listed, self._unlisted, self._last = 0, 0, ""
        self._rows: list[TableRow] = []
        self._count = 0

    def add(self, chunk: Chunk) -> None:
        names = self._names(chunk)
        for name in dict.fromkeys(names):
            self._places.setdefault(name, len(self._places))
        if len(self._places) > self._most:
            cause = f"a report would have the working of over {self._most:,} rows"
            mend = "name the column of joints with --group, or write CSV or XLSX alone"
            raise refusal(cause, str(self.batch.layout.grid.path), mend)
        joints = np.fromiter(map(self._places.__getitem__, names), int, len(names))
        self._list(chunk, names)
        for index, cause in chunk.unusable.items():
            listed = self._unusable.setdefault(int(joints[index]), [])
            if listed and self._listed >= _MOST_LISTED:
                self._unlisted += 1
            else:
                self._listed += 1
                listed.append(cause)
        for name, rows in chunk.findings.open.items():
            (found,) = np.broadcast_to(rows, joints.shape).nonzero()
            for index in found[np.unique(joints[found], return_index=True)[1]].tolist():
                in_joint = self._open.setdefault(int(joints[index]), {})
                in_joint.setdefault(name, int(chunk.numbers[index]))
        ranks, usable = self._ranks(chunk), np.delete(np.arange(len(names)), list(chunk.unusable))
        order = usable[np.lexsort([*(rank[usable] for rank in reversed(ranks)), joints[usable]])]
        for index in order[np.unique(joints[order], return_index=True)[1]].tolist():
            joint, rank = int(joints[index]), tuple(float(each[index]) for each in ranks)
            if joint not in self._governing or rank < self._governing[joint][0]:
                self._governing[joint] = rank, case_of(chunk, index)

    def _list(self, chunk: Chunk, names: list[str]) -> None:
        """Once the table is too long to print, only rows that do not pass are kept."""
        self._count += len(names)
        indices = np.arange(len(names))
        if self._count > _MOST_ROWS:
            self._rows = [row for row in self._rows if row.verdict in STATUSES[: _ERROR + 1]]
            indices = np.flatnonzero(chunk.findings.status <= _ERROR)
        for index in indices[: _MOST_ROWS - len(self._rows)].tolist():
            case = case_of(chunk, index)
            given = {} if index in chunk.unusable else self.batch.inputs(case.cells)
            fed = {reader.feed.name for reader in self.batch.layout.readers}
            forces = (name for name in forces_of(self.batch.program) if name in fed)
            ratio = None if np.isnan(case.utilisation) else case.utilisation
            row = TableRow(
                number=case.number,
                verdict=verdict_of(case.status, bool(case.open)),
                joint=names[index] if self.keys else "",
                label=self._label(case),
                forces={name: str(given[name]) for name in forces if name in given},
                governing=case.governing,
                utilisation=utilisation_text(ratio, case.status == "fail"),
            )
            self._rows.append(row)

    def _label(self, case: Case) -> str:
        return label_of(self.batch, case.cells, [key.column for key in self.keys if key.parts == 1])

    def _names(self, chunk: Chunk) -> list[str]:
        if not self.keys:
            return [f"Row {number}" for number in chunk.numbers.tolist()]
        # A row that names no joint is unusable, and may well belong to the joint above it.
        names = []
        for cell in chunk.joints.split(JOIN):
            self._last = cell.strip() or self._last
            names.append(self._last)
        return names

    def _ranks(self, chunk: Chunk) -> list[Array]:
        """Least first: the gravest status, then the largest choice, then the most used.

        Where a calc chooses a size, the most used row may be one that needs only a small one.
        """
        status, utilisation, *_ = chunk.findings
        choices = choices_in(self.batch.program, chunk.frame)
        sizes = [np.where(status == _FAIL, 0, choice) for choice in choices]
        return [status, *(-np.fmax(each, -np.inf) for each in (*sizes, utilisation))]

    def __iter__(self) -> Iterator[Joint]:
        for name, joint in self._places.items():
            case = self._governing[joint][1] if joint in self._governing else None
            if case and joint in self._unusable and STATUSES.index(case.status) > _ERROR:
                case = None
            yield Joint(name, case, self._unusable.get(joint, []), joint in self._open)

    def record(self, tally: Tally) -> Record:
        layout, done, unusable = self.batch.layout, [], []
        group = " / ".join(key.name for key in self.keys)
        for name, case, causes, _ in self:
            if case:
                done.append(self.work(name, case))
            within = f"{group} {name}, " if group and name else ""
            unusable += [within + cause for cause in causes]
        if self._unlisted:
            unusable.append(f"{self._unlisted:,} more rows of these joints")
        schedule = Schedule(
            table=layout.grid.path.name,
            sha256=digest_of(layout.grid.path),
            rows={status: rows for status, rows in tally.counts.items() if rows},
            columns={reader.feed.name: str(reader.feed) for reader in layout.readers},
            sheet=layout.grid.sheet,
            group=group,
            unusable=tuple(unusable),
            in_part=tally.in_part,
            signs=tuple(layout.signs),
            listed=tuple(self._rows),
        )
        return record_of(self.batch.job.project, done, schedule)

    def record_of_rows(self) -> Record:
        """The rows alone, as a job with those inputs would give them."""
        path = self.batch.layout.grid.path
        if causes := [cause for causes in self._unusable.values() for cause in causes]:
            raise refusal(f"there is no working for {causes[0]}", str(path), "correct the row")
        cases = [(name, self._governing[joint][1]) for name, joint in self._places.items()]
        done = [self.work(name, case, path.name) for name, case in cases]
        return record_of(self.batch.job.project, done)

    def work(self, name: str, case: Case, source: str = "") -> Done:
        batch, place = self.batch, f"row {case.number}" if self.keys else source
        within = ": ".join(filter(None, (place, self._label(case))))
        title = f"{batch.calc.title or batch.program.clause.description}"
        title += f" ({within})" if within else ""
        entry = JobCalc(
            id=name,
            rule=batch.calc.rule,
            inputs=batch.inputs(case.cells),
            title=title,
            amendments=batch.rules.amendments,
            elsewhere=batch.elsewhere,
            open_in_table=self._open_in_table(self._places[name], case),
        )
        return run_entry(batch.rules, entry)

    def _open_in_table(self, joint: int, case: Case) -> dict[str, str]:
        """A joint passes whole only if all its rows do, and the working shows only one."""
        unread = self.batch.unread_in(case.cells)
        found = {
            name: f"{typed} in row {case.number} feeds no input" for name, typed in unread.items()
        }
        for name, number in self._open.get(joint, {}).items():
            if name not in (*found, *case.open):
                is_column = name in self.batch.unread.values()
                found[name] = (
                    f"{'its value feeds no input' if is_column else 'it is open'} in row {number}"
                )
        return found


def label_of(batch: Batch, cells: Sequence[str], without: Collection[int] = ()) -> str:
    """The first few carried cells that are not quantities, by which to know a row."""
    skipped = {*without, *batch.unread, *(reader.feed.column for reader in batch.layout.readers)}
    labels = [
        " ".join(f"{heading.text} {cells[index][:40]}".split())
        for index, heading in enumerate(batch.layout.headings)
        if index not in skipped and not heading.measure and cells[index].strip()
    ]
    return ", ".join(labels[:_MOST_LABELS])
