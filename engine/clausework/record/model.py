"""The record's format. Every report is a function of this alone.

Values are in the unit that stands beside them. Formulas are rule text, with named formulas
written out. A field that holds its default is left out of the JSON.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal

from pydantic import BaseModel, ConfigDict

from clausework.language.syntax.declarations import STATUSES, Status
from clausework.units.definitions import System

Typed = str | int | float | list[str | int | float]
"""An input as a job file holds it."""

Single = float | str | bool | None
Value = Single | tuple[Single, ...]
"""Only the list of a row's step has gaps in it, for the rows in which it has no value."""

Verdict = Status | Literal["in part"]
"""A status as it is told: a pass with anything open is a pass in part."""
VERDICTS: tuple[Verdict, ...] = (*STATUSES[:-1], "in part", "pass")

Detail = Literal["brief", "full"]

IN_SCHEDULE = "In the schedule"
LEFT_TO_OTHERS = "this method leaves it to others"


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Operand(Model):
    """A name, table entry or result of a call, as it stands in a formula."""

    name: str
    symbol: str
    value: Value
    unit: str
    defined_at: str = ""
    """The number of the step, or the name of the input, that gave it."""
    among: str = ""
    """For values from other rows, which: the name of the rows, or a word such as `earlier`."""


class Evaluation(Model):
    formula: str
    operands: tuple[Operand, ...]
    value: Value
    unit: str


class Interpolation(Operand):
    """A value from between the rows of a table, and the line of numbers that gives it."""

    formula: str
    operands: tuple[Operand, ...]


class Total(Operand):
    """A sum, least or greatest over a list too long to write out on a line."""

    variable: str
    items: Operand
    terms: tuple[float, ...]
    sample: Evaluation
    """The term for the item at which it is largest."""


class Comparison(Model):
    left: Evaluation
    operator: Literal["<", "<=", ">", ">=", "==", "!="]
    right: Evaluation
    holds: bool


class Condition(Model):
    formula: str
    holds: bool | None
    comparisons: tuple[Comparison, ...] = ()
    """Those that had to be made to settle it."""
    facts: tuple[str, ...] = ()
    """Its other grounds, such as that an input was not given."""


class Branch(Model):
    condition: Condition | None
    """None for `otherwise`."""
    taken: bool


class Minimum(Model):
    objective: Operand
    lower: Evaluation
    upper: Evaluation
    bound: Literal["lower", "upper"] | None
    """The end of the range at which the least value lies, if it lies at one."""
    is_maximum: bool = False


class Root(Model):
    """The range of a `solve` and, if it found its root, the two sides there."""

    lower: Evaluation
    upper: Evaluation
    sides: tuple[Evaluation, ...] = ()


class Candidate(Model):
    value: float
    condition: Condition


class Nearest(Model):
    """Where no candidate serves, the closest, and the steps that were tried with it."""

    value: float
    steps: tuple["Step", ...]


class Erratum(Model):
    printed: str
    used: str
    why: str


class Amendment(Model):
    """A clause that an amendment added (with nothing `replaced`) or replaced."""

    pack: str
    ref: str
    description: str
    replaced_ref: str = ""
    replaced: str = ""


class Cited(Model):
    """A clause, and its place in the rules."""

    name: str
    ref: str
    description: str
    pack: str
    file: str
    line: int


class Drawn(Cited):
    """A named formula or a table row on which a step drew. `text` is the formula or the keys."""

    kind: Literal["formula", "table"]
    text: str


class Worked(Cited):
    """What steps and checks have in common."""

    guard: Condition | None = None
    calls: tuple["Working", ...] = ()
    drawn_on: tuple[Drawn, ...] = ()
    notes: tuple[str, ...] = ()
    errata: tuple[Erratum, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    missing: str = ""
    """Why there is no value or verdict."""
    interpolations: tuple[Interpolation, ...] = ()
    totals: tuple[Total, ...] = ()
    row: str = ""
    """The row or group for which it was worked, such as `row 2` or `rows 1 to 3`."""


class Step(Worked):
    number: str
    symbol: str
    value: Value
    unit: str
    kind: Literal["step", "default", "argument", "call", "parameter", "rows", "column"] = "step"
    """`rows` makes the rows, and a `column` is one of the lists from which they are made."""
    formula: str = ""
    """For `cases`, that of the branch taken."""
    operands: tuple[Operand, ...] = ()
    branches: tuple[Branch, ...] = ()
    minimum: Minimum | None = None
    root: Root | None = None
    candidates: tuple[Candidate, ...] = ()
    nearest: Nearest | None = None
    error: str = ""
    """Set at the step where something went wrong, not at those that it spoilt."""
    condition: Condition | None = None
    """For a truth, what settled it."""
    each: tuple["Step", ...] = ()
    """For a step such as `bolts.R`, its working in each row or group. Its value is their list."""


class Check(Worked):
    """A check, limit or piece of advice."""

    status: Literal["pass", "fail", "unchecked", "error"]
    utilisation: float | None
    condition: Condition
    via: str = ""
    """For one of a called calc, the number of the step that called it."""
    role: Literal["essential", "detailing"] | None = None
    is_interaction: bool = False
    """Its `utilisation` is the figure of an interaction, and not an action over a capacity."""
    is_excused: bool = False
    """It was not made, and is not needed, as its action is zero."""
    overruled: str = ""
    """Why it fails, whatever its comparison says."""
    alike: tuple["Check", ...] = ()
    """The same check in the other rows in which it was made, or else was likewise not made."""

    @property
    def may_govern(self) -> bool:
        return self.status == "fail" or (self.status == "pass" and self.role != "detailing")


class Open(Model):
    """Something that the connection needs to have checked, and that was not checked here."""

    name: str
    description: str
    why: str
    ref: str = ""
    pack: str = ""
    notes: tuple[str, ...] = ()
    where: str = ""
    """Where the job says that it is checked."""


class Input(Model):
    name: str
    symbol: str
    description: str
    value: Value
    unit: str
    origin: Literal["given", "default", "passed", "absent"]
    typed: Typed | None = None
    step: str = ""
    """The number of the step that worked it out."""


class Working(Model):
    rule: str
    rule_title: str
    inputs: tuple[Input, ...]
    steps: tuple[Step, ...]

    @property
    def named(self) -> dict[str, Input | Step]:
        return {each.name: each for each in self.inputs} | {each.name: each for each in self.steps}

    def all_steps(self) -> Iterator[Step]:
        """Its steps and those of the calcs that they called, in the order of working."""
        for step in (one for each in self.steps for one in each.each or [each]):
            for call in step.calls:
                yield from call.all_steps()
            yield step


class Error(Model):
    step: str
    ref: str
    cause: str


class Figure(Cited):
    """`name` is the file of an SVG template in the pack."""


class Plot(Cited):
    x: Operand
    y: Operand
    points: tuple[tuple[float, float | None], ...]


class Available(Model):
    """An amendment that bears on a calc and was not applied."""

    pack: str
    title: str


class Calc(Working):
    id: str
    title: str
    status: Status
    utilisation: float | None
    governing: str | None
    """The name of the check with the greatest utilisation, among failed ones if there are any."""
    checks: tuple[Check, ...]
    limits: tuple[Check, ...]
    advice: tuple[Check, ...]
    errors: tuple[Error, ...]
    packs: tuple[str, ...]
    amendments: tuple[str, ...] = ()
    """Of those that the job names, the ones that bear on this calc."""
    amendments_not_applied: tuple[Available, ...] = ()
    notes: tuple[str, ...] = ()
    not_covered: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    plots: tuple[Plot, ...] = ()
    open: tuple[Open, ...] | None = None
    """Null in a record of release 1.0, which did not list them."""
    elsewhere: tuple[Open, ...] = ()
    """What the job says is checked in another place."""
    withheld: tuple[str, ...] = ()
    """Why the status is `unchecked`, where open checks withhold a pass."""

    @property
    def open_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.name for each in self.open or ()))

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.status, bool(self.open))


class RuleFile(Model):
    name: str
    sha256: str
    text: str


class Pack(Model):
    name: str
    title: str
    cite: str
    sources: tuple[str, ...]
    origin: Literal["shipped", "local", "replaces shipped"]
    files: tuple[RuleFile, ...]
    notes: tuple[str, ...] = ()


class Project(Model):
    title: str = ""
    number: str = ""
    revision: str = ""
    date: str = ""
    designer: str = ""
    checker: str = ""
    units: System | None = None
    paper: Literal["a4", "letter"] = "a4"
    detail: Detail = "full"
    """A brief report has only the first sheet of each calc."""
    office: str = ""
    logo: str = ""
    """A `data:` URI."""
    templates: dict[str, str] = {}
    """The text of each template that the office overrides, by its name."""


class JobCalc(Model):
    id: str
    rule: str
    inputs: dict[str, Typed]
    title: str = ""
    amendments: tuple[str, ...] = ()
    elsewhere: dict[str, str] = {}
    """By the name of a check, where it is made."""
    open_in_table: dict[str, str] = {}
    """For a joint of a schedule, what its table leaves open beyond this row's calc, and why."""


class TableRow(Model):
    """A row of a schedule, and what it came to."""

    number: int
    verdict: Verdict
    joint: str = ""
    label: str = ""
    forces: dict[str, str] = {}
    """The forces and moments that the row gave, by their inputs."""
    governing: str = ""
    utilisation: str = ""
    """As it is printed, since the fingerprint covers it."""


class Schedule(Model):
    """The table from which a job's calcs were taken: the governing row of each joint."""

    table: str
    sha256: str
    rows: dict[Status, int]
    """How many of the table's rows came to each status."""
    columns: dict[str, str]
    """For each input that the table gave, the column or expression that fed it."""
    sheet: str = ""
    group: str = ""
    """The column that names the joints."""
    unusable: tuple[str, ...] = ()
    """Rows that could not be run, each with its place and cause."""
    in_part: int = 0
    """How many of the rows that pass have something open."""
    signs: tuple[str, ...] = ()
    """What the mappings did to forces of the other sign."""
    listed: tuple[TableRow, ...] = ()
    """Every row of a short table. Of a long one, the first of those that do not pass."""

    @property
    def verdicts(self) -> dict[Verdict, int]:
        return verdicts_of(self.rows, self.in_part)


class Job(Model):
    project: Project
    calcs: tuple[JobCalc, ...]
    schedule: Schedule | None = None

    def status_of(self, calcs: Iterable[Calc]) -> Status:
        """The gravest status among the calcs and, for a schedule, among all of its rows."""
        counted = self.schedule.rows.items() if self.schedule else ()
        found = [calc.status for calc in calcs] + [status for status, rows in counted if rows]
        return min(found, key=STATUSES.index)


class Record(Model):
    format: Literal[1]
    fingerprint: str
    status: Status
    engine: str
    calcs: tuple[Calc, ...]
    job: Job
    packs: tuple[Pack, ...]

    @property
    def is_legacy(self) -> bool:
        return self.engine.startswith("1.0.")

    @property
    def verdict(self) -> Verdict:
        in_table = self.job.schedule and self.job.schedule.in_part
        return verdict_of(self.status, bool(in_table) or any(calc.open for calc in self.calcs))

    def to_json(self, indent: int | None = 1) -> str:
        return self.model_dump_json(indent=indent, exclude_defaults=True)


def verdict_of(status: Status, is_anything_open: bool) -> Verdict:
    return "in part" if status == "pass" and is_anything_open else status


def verdicts_of(rows: Mapping[Status, int], in_part: int) -> dict[Verdict, int]:
    """How many rows came to each verdict, given how many of those that pass do so in part."""
    counts: dict[Verdict, int] = {status: rows.get(status, 0) for status in STATUSES}
    counts |= {"in part": in_part, "pass": counts["pass"] - in_part}
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}


def fingerprint(job: Job, packs: Iterable[Pack]) -> str:
    """A digest of the job and the rule texts. No computed number or folder name goes into it."""
    rules = {pack.name: sorted(file.sha256 for file in pack.files) for pack in packs}
    covered = {"job": job.model_dump(mode="json", exclude_defaults=True), "rules": rules}
    return sha256(json.dumps(covered, sort_keys=True))


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8")).hexdigest()
