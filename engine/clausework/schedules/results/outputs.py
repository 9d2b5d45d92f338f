"""Run a batch, and write all of its outputs or none."""

from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager, ExitStack
from pathlib import Path

from clausework.base.files import replacing_all
from clausework.base.problems import refusal
from clausework.report.formats.by_suffix import RENDERERS, renderer_for
from clausework.schedules.batch import Batch, Chunk
from clausework.schedules.results.csv_writer import csv_writer
from clausework.schedules.results.joints import Joints, Tally
from clausework.schedules.results.result_table import Results

MOST_IN_A_SHEET = 1_048_575
"""Rows under the header."""

TABLES = (".csv", ".tsv", ".xlsx")
_MOST_COLUMNS = 16_384


def check_outputs(outputs: Sequence[Path], sources: Sequence[Path]) -> None:
    for path in outputs:
        if path.suffix.lower() not in (*TABLES, *RENDERERS):
            mend = f"end its name in one of {', '.join((*TABLES, *RENDERERS))}"
            raise refusal("the name of this file does not say its format", str(path), mend)
        if path.exists() and any(each.exists() and path.samefile(each) for each in sources):
            raise refusal("the output would replace an input", str(path), "give it another name")


def run_batch(
    batch: Batch,
    outputs: Sequence[Path],
    only: Collection[int] = (),
    advance: Callable[[int], None] = lambda _: None,
) -> Tally:
    """Run every row, or `only` some. `advance` is told the number of each row that is reached."""
    tables = [path for path in outputs if path.suffix.lower() in TABLES]
    reports = [path for path in outputs if path not in tables]
    tally, joints, missing = Tally(), Joints(batch, by_row=bool(only)), set(only)
    with replacing_all(outputs) as drafts, ExitStack() as writers:
        consumers: list[Callable[[Chunk], None]] = [tally.add, *([joints.add] if reports else [])]
        for path in tables:
            consumers.append(writers.enter_context(_writer(batch, path, drafts[path], bool(only))))
        for chunk in batch.chunks(only):
            for consume in consumers:
                consume(chunk)
            missing.difference_update(chunk.numbers.tolist() if only else ())
            advance(int(chunk.numbers[-1]))
        if missing:
            mend = f"rows count as in a spreadsheet: the first case is row {batch.layout.first_row}"
            path = batch.layout.grid.path
            raise refusal(f"there is no case in row {min(missing)}", str(path), mend)
        if reports:
            record = joints.record_of_rows() if only else joints.record(tally)
            for path in reports:
                drafts[path].write_bytes(renderer_for(path)(record))
    return tally


def _writer(
    batch: Batch, path: Path, draft: Path, is_part: bool
) -> AbstractContextManager[Callable[[Chunk], None]]:
    results = Results(batch)
    if path.suffix.lower() != ".xlsx":
        return csv_writer(results, draft, path.suffix.lower())
    if len(results.titles) > _MOST_COLUMNS or (not is_part and batch.has_over(MOST_IN_A_SHEET)):
        cause = f"a sheet holds only {MOST_IN_A_SHEET + 1:,} rows of {_MOST_COLUMNS:,} columns"
        raise refusal(cause, str(path), "write the results as CSV, or split the table")
    from clausework.schedules.results.xlsx_writer import xlsx_writer

    return xlsx_writer(results, draft)
