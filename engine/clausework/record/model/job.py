"""What was asked for: the project, its calcs and the table from which they came."""

# Pydantic copies a default for each model, which ruff cannot tell from an imported base class.
# ruff: noqa: RUF012

from collections.abc import Iterable
from typing import Literal

from clausework.language.syntax.declarations import STATUSES, Status
from clausework.record.model.calc import Calc
from clausework.record.model.values import Model, Typed, Verdict, verdicts_of
from clausework.units.definitions import System

Detail = Literal["brief", "full"]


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
