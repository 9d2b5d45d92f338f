"""A force table beside a job: how its columns were read, and what its joints come to."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import filterfalse, islice
from pathlib import Path
from typing import NamedTuple

from clausework.app.answer import Standing
from clausework.app.problems import sentence
from clausework.compiler.packs.folders import Folder
from clausework.compiler.program import Program
from clausework.evaluator.standing import forces_of, limit_states
from clausework.jobs.job_file import MOST_CALCS, CalcSection, JobFile
from clausework.jobs.running import rules_for
from clausework.jobs.schedule_section import ScheduleSection
from clausework.language.syntax.spelling import canonical
from clausework.record.model import VERDICTS, Verdict, verdict_of, verdicts_of
from clausework.report.maths.numbers import utilisation_text
from clausework.report.wording.outline import Bar
from clausework.report.wording.view import STATUS_WORDS, in_sentence
from clausework.schedules.batch import Batch
from clausework.schedules.matching.feeds import read_mapping
from clausework.schedules.matching.finding import is_blank
from clausework.schedules.matching.headings import Heading, find, heading_of, named_by
from clausework.schedules.matching.layout import Layout, read_layout
from clausework.schedules.matching.unit_words import kind_of
from clausework.schedules.results.joints import Joint, Joints, Tally, label_of

_SAMPLE = 3


class Use(NamedTuple):
    """An input that a column feeds, and how."""

    key: str = ""
    """As the job spells it."""
    form: str = "{}"
    unit: str = ""
    """The one that the job gives to the column."""

    @property
    def name(self) -> str:
        return canonical(self.key)


class TableColumn(NamedTuple):
    heading: Heading
    sample: list[str]
    uses: list[Use]
    is_carried: bool
    is_unread: bool
    """It holds forces, and feeds nothing."""
    names_joint: list[str]
    """What the job calls it, or the parts of it, among those that name a joint."""
    fills_down: bool


class Reading(NamedTuple):
    program: Program
    place: str
    columns: list[TableColumn]
    doubled: list[str]
    """The inputs that a column names, and that the job gives too."""
    lost: dict[str, str]
    """The job's mappings whose columns are not in the table."""
    notes: list[str]
    fixed: list[str]
    """Each force that the form gives to every row, in words."""


class JointLine(NamedTuple):
    number: int
    name: str
    verdict: Verdict
    utilisation: float
    said: str
    label: str

    @property
    def figure(self) -> str:
        ratio = None if math.isnan(self.utilisation) else self.utilisation
        return utilisation_text(ratio, self.verdict == "fail")

    @property
    def bar(self) -> Bar:
        return Bar(min(self.utilisation, 1), self.verdict == "fail")


def reading_of(job: JobFile, table: Path, folders: tuple[Folder, ...]) -> Reading:
    """The columns are shown even where the job and the table do not yet fit each other."""
    options, calc = job.schedule or ScheduleSection(), job.calcs[0]
    program = rules_for(calc, folders, partial(job.places.of, "calc", 0)).program(calc.rule)
    layout, _, _ = read_layout(table, job, options, program, is_unmapped=True)
    columns = list(_columns(layout, options))
    fixed = {canonical(key): key for key in calc.inputs}
    spare = (each for each in columns if not each.is_carried and not each.uses)
    doubled = [fixed[name] for each in spare for name in named_by(each.heading, fixed)]
    used = {use.key for each in columns for use in each.uses}
    lost = {key: text for key, text in options.inputs.items() if key not in used}
    place = layout.grid.place(layout.header_row)
    return Reading(program, place, columns, doubled, lost, layout.notes, _fixed(calc, program))


def _fixed(calc: CalcSection, program: Program) -> list[str]:
    given = {canonical(key): value for key, value in calc.inputs.items()}
    forces = filter(given.__contains__, forces_of(program))
    return [f"{given[name]} ({in_sentence(program.inputs[name].description)})" for name in forces]


def _columns(layout: Layout, options: ScheduleSection) -> Iterator[TableColumn]:
    headings, uses = layout.headings, dict[int, list[Use]]()
    for key, text in options.inputs.items():
        form, reference = (
            ("{}", text) if any(text == h.text for h in headings) else read_mapping(text)
        )
        # A column keeps its input while its unit is half typed.
        name, _, unit = reference.removesuffix("]").rpartition(" [")
        for index in (find(reference, headings) or find(name, headings))[:1]:
            if not unit and kind_of(heading_of(reference).unit):
                unit = heading_of(reference).unit
            unit *= reference != headings[index].text
            uses.setdefault(index, []).append(Use(key, form, unit))
    mapped = set(map(canonical, options.inputs))
    for feed in (each.feed for each in layout.readers if each.feed.name not in mapped):
        uses.setdefault(feed.column, []).append(Use(feed.name))
    carried = {index for text in options.carry for index in find(text, headings)}
    rows = list(islice(filterfalse(is_blank, layout.rows()), _SAMPLE))
    for index, heading in enumerate(headings):
        yield TableColumn(
            heading,
            [row[index][:40] for row in rows if index < len(row)],
            uses.get(index, []),
            index in carried,
            index in layout.unread,
            [key.name for key in layout.keys if key.column == index],
            index in layout.filled,
        )


class Run:
    """A table that is run through a job's calc."""

    def __init__(self, job: JobFile, table: Path, folders: Sequence[Folder]) -> None:
        self.batch = Batch(job, table, job.schedule or ScheduleSection(), folders)
        self.tally, self.joints = Tally(), Joints(self.batch, most_ungrouped=MOST_CALCS)

    def progress(self) -> Iterator[float]:
        """Runs the rows, and tells what share of them is done."""
        for chunk in self.batch.chunks():
            self.tally.add(chunk)
            self.joints.add(chunk)
            yield min(int(chunk.numbers[-1]) / self.batch.layout.grid.most_rows, 1)

    @property
    def standing(self) -> Standing:
        verdict, counts = self.tally.verdict, verdicts_of(self.tally.counts, self.tally.in_part)
        said = ", ".join(f"{rows:,} {STATUS_WORDS[each].lower()}" for each, rows in counts.items())
        total = sum(counts.values())
        rows = f"{total:,} row{'s' * (total != 1)}: {said}"
        return Standing(verdict.replace(" ", "-"), STATUS_WORDS[verdict], "", rows)

    def remarks(self) -> Iterator[str]:
        """What the reader of the results must know, once the rows have been run."""
        batch = self.batch
        yield from map(sentence, batch.layout.signs)
        if fixed := _fixed(batch.calc, batch.program):
            yield f"The same in every row, from the form: {'; '.join(fixed)}."
        layout = batch.layout
        used = {*(each.feed.column for each in layout.readers), *(k.column for k in layout.keys)}
        if spare := [h.text for at, h in enumerate(layout.headings) if h.text and at not in used]:
            yield f"Columns that give no input: {'; '.join(spare)}."
        if self.tally.open:
            names = (self._described.get(name, name) for name in self.tally.open)
            yield f"Open in one row or more: {'; '.join(names)}."

    @cached_property
    def _described(self) -> dict[str, str]:
        program = self.batch.program
        searches = (i for calc in program.with_callees() for i in calc.items.values() if i.search)
        return {item.name: item.clause.description for item in (*searches, *limit_states(program))}

    def lines(self) -> list[JointLine]:
        """Those that do not pass, the gravest first, and then the rest. Each by utilisation."""
        lines = [self._line(at, joint) for at, joint in enumerate(self.joints)]

        def rank(line: JointLine) -> tuple[int, float]:
            gravity = min(VERDICTS.index(line.verdict), VERDICTS.index("in part"))
            return gravity, -math.inf if math.isnan(line.utilisation) else -line.utilisation

        return sorted(lines, key=rank)

    def _line(self, number: int, joint: Joint) -> JointLine:
        name, case, unusable, is_open = joint
        if not case:
            return JointLine(number, name, "error", math.nan, ". ".join(unusable[:_SAMPLE]), "")
        said = [case.cause or self._described.get(case.governing, case.governing), *unusable[:1]]
        label = label_of(self.batch, case.cells, [key.column for key in self.joints.keys])
        return JointLine(
            number,
            name,
            verdict_of(case.status, is_open),
            case.utilisation,
            ". ".join(filter(None, said)),
            ": ".join(filter(None, (f"row {case.number}", label))),
        )
