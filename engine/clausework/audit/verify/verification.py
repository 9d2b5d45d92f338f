"""Verify a submission: its record, its rules and its pages."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from clausework.audit.agreement import Mismatch, Note, abridged
from clausework.audit.submission import Submission
from clausework.audit.verify.compare_pages import compare_pages
from clausework.audit.verify.rerun import rerun
from clausework.audit.verify.verdict_today import by_installed_rules, by_this_engine
from clausework.audit.verify.whose_rules import (
    Origins,
    corrections_since,
    known_rules,
    origins_of,
    strange_rules,
)
from clausework.compiler.packs.folders import Folder
from clausework.compiler.program import PackSummary
from clausework.record.model import Record, fingerprint
from clausework.version import __version__

_MOST_NAMED = 6


class Verification(NamedTuple):
    confirmed: dict[str, str]
    """What was found to be in order, under a heading."""
    notes: list[Note]
    """What could not be confirmed. With any of these, there is no plain all-clear."""
    in_record: list[Mismatch]
    on_pages: list[Mismatch]
    corrections: list[str]
    """Passes that are genuine, and that a correction to the engine shows to be wrong."""

    @property
    def mismatches(self) -> list[Mismatch]:
        return self.in_record + self.on_pages

    @property
    def is_sound(self) -> bool:
        return not (self.mismatches or self.corrections)

    def conclusion(self, record: Record) -> tuple[str, str]:
        """A verdict in capitals, and the words that follow it."""
        if self.mismatches:
            count = counted(len(self.mismatches), "mismatch", "mismatches")
            return "DOES NOT VERIFY", f": {count}. Do not rely on this file."
        if self.corrections:
            return "ITS PASS IS WRONG", (
                f" under its own rules. This is a correction to Clausework since {record.engine}, "
                "not an edit: the file is as that release wrote it. Run its job again."
            )
        notes = counted(len(self.notes), "NOTE", "NOTES")
        return f"RECOMPUTED, WITH {notes} TO WEIGH" if self.notes else "VERIFIED", "."


def verify(submission: Submission, folders: Sequence[Folder] = ()) -> Verification:
    """The record is held to its own rules. The installed ones, with `folders`, only give notes."""
    record = submission.record
    origins, again = origins_of(record, folders), rerun(record)
    found = Verification({}, [], again.mismatches, [], [])
    if again.mismatches:
        if submission.kind != "json":
            found.notes.append(Note("The pages were not compared, as their record is not sound."))
        return found
    calcs = counted(len(record.calcs), "calc")
    found.confirmed["Values"] = f"{again.recomputed:,} values and verdicts recomputed, in {calcs}"
    found.confirmed["Record"] = "its working and fingerprint follow from its job and rules"
    if known := known_rules(record, origins):
        found.confirmed["Rules"] = known
    found.notes.extend(strange_rules(origins))
    found.notes.extend(by_installed_rules(record, origins, folders))
    found.notes.extend(corrections_since(origins))
    if record.is_legacy:
        today = by_this_engine(record, told=origins.changed)
        found.notes.extend(today.notes)
        found.corrections.extend(today.corrections)
    remarks = [
        *_provenance(record),
        *_unfounded_claims(record, origins),
        *_unmentioned_amendments(record, origins.installed, again.touches),
    ]
    if submission.kind != "json":
        pages = compare_pages(submission)
        found.on_pages.extend(pages.mismatches)
        remarks += pages.notes
        if pages.confirmed and not pages.mismatches:
            found.confirmed["Pages"] = pages.confirmed
    found.notes.extend(map(Note, remarks))
    return found


def in_standard_form(record: Record) -> Record:
    """The record without the office's own templates, for pages that show all of it."""
    project = record.job.project.model_copy(update={"templates": {}})
    job = record.job.model_copy(update={"project": project})
    return record.model_copy(update={"job": job, "fingerprint": fingerprint(job, record.packs)})


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _provenance(record: Record) -> Iterator[str]:
    if templates := record.job.project.templates:
        yield (
            f"The job overrides the template {', '.join(templates)}. A template can show anything, "
            "so its pages need not show what was computed. `-o FILE` writes the standard pages."
        )
    if record.engine != __version__:
        yield (
            f"The file is from another release: Clausework {record.engine} wrote it, and this is "
            f"{__version__}. The wording of its messages and the lines of its drawings may differ."
        )
    if schedule := record.job.schedule:
        rows = sum(schedule.rows.values())
        yield (
            f"This record comes from a schedule of {counted(rows, 'row')}. Only its "
            f"{counted(len(record.calcs), 'governing row')} could be recomputed. The other rows "
            "are not in the file and were not recomputed: that these govern, and the count of "
            f"each status, rest on {schedule.table} (SHA-256 {schedule.sha256})."
        )


def _unfounded_claims(record: Record, origins: Origins) -> Iterator[str]:
    """What a record says of its writer's machine is printed, and only this machine can test it."""
    installed = origins.installed
    for pack in record.packs:
        is_shipped = pack.name in origins.released or (
            pack.name in installed and installed[pack.name].folder.shipped
        )
        if pack.origin == "shipped" and not is_shipped and pack.name not in origins.absent:
            yield f"The record says that `{pack.name}` comes with Clausework. This copy does not."
    for name, title in dict.fromkeys(
        (each.pack, each.title) for calc in record.calcs for each in calc.amendments_not_applied
    ):
        is_here = name in installed and installed[name].title == title
        if not is_here and name not in origins.absent:
            yield f"The record mentions an amendment that is not installed: `{name}` ({title})."


def _unmentioned_amendments(
    record: Record, installed: Mapping[str, PackSummary], touches: dict[str, frozenset[str]]
) -> Iterator[str]:
    for name, pack in installed.items():
        silent = [
            calc.id
            for calc in record.calcs
            if pack.amends & touches[calc.id]
            and name not in (*calc.amendments, *(each.pack for each in calc.amendments_not_applied))
        ]
        if silent:
            calcs = abridged(silent, _MOST_NAMED)
            yield (
                f"The installed amendment `{name}` ({pack.title}) bears on {calcs}, "
                "and the record neither applies nor mentions it."
            )
