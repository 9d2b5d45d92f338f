"""`clausework verify` and `clausework diff`."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from clausework.base.problems import Problems, refusal
from clausework.cli.options import RulesOption
from clausework.cli.terminal import say, styled

if TYPE_CHECKING:
    from clausework.audit.diff.revision import Revision, Row
    from clausework.audit.verify.verification import Verification
    from clausework.record.model import Record

_MOST_MISMATCHES = 20
_MOST_NESTED = 10
_WIDTH = 100


def verify(
    file: Annotated[Path, typer.Argument(help="A .json record, or an HTML or PDF report.")],
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Write fresh pages from the verified record."
        ),
    ] = None,
    rules: RulesOption = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 for anything short of VERIFIED.")
    ] = False,
) -> None:
    """Recompute a record or report from what it carries, and catch any edit."""
    from clausework.audit.submission import read_submission
    from clausework.audit.verify import verification as audit
    from clausework.compiler.packs.folders import read_folders
    from clausework.report.formats.by_suffix import renderer_for, write_reports

    outputs = outputs or []
    for path in outputs:
        renderer_for(path)
        _keep(path, file)
    submission = read_submission(file)
    found = audit.verify(submission, read_folders(rules or ()))
    say(*_findings(file, submission.record, found))
    if outputs and (found.in_record or found.corrections):
        say("Nothing was written, as the record cannot be relied on.")
    elif outputs:
        write_reports(audit.in_standard_form(submission.record), outputs)
        say(*(f"Wrote {path}" for path in outputs))
    raise typer.Exit(not found.is_sound or bool(strict and found.notes))


def diff(
    old: Annotated[Path, typer.Argument(help="The earlier record or report.")],
    new: Annotated[Path, typer.Argument(help="The later one.")],
    outputs: Annotated[
        list[Path] | None,
        typer.Option("-o", "--output", metavar="FILE", help="Write .html or .md. Repeatable."),
    ] = None,
) -> None:
    """Show what changed between two records or reports: the causes, then their effects."""
    from clausework.audit.diff.differences import compare
    from clausework.audit.diff.revision import revision_of
    from clausework.audit.diff.revision_page import sheet, template_for
    from clausework.audit.submission import read_submission
    from clausework.base.files import write_all

    templates = {path: template_for(path) for path in outputs or ()}
    for path in templates:
        _keep(path, old, new)
    problems, records = Problems(), []
    for path in (old, new):
        with problems.gathering():
            records.append(read_submission(path).record)
    problems.raise_any()
    found = compare(*records)
    write_all({path: sheet(found, template) for path, template in templates.items()})
    say(*_changes(revision_of(found)), *(f"Wrote {path}" for path in templates))
    raise typer.Exit(found.has_causes or found.is_unexplained)


def _keep(output: Path, *submissions: Path) -> None:
    if output.exists() and any(each.exists() and output.samefile(each) for each in submissions):
        raise refusal("this would overwrite the submission", str(output), "choose another name")


def _findings(file: Path, record: "Record", found: "Verification") -> Iterator[str]:
    from clausework.cli.summary import coloured

    project, mismatches = record.job.project, found.mismatches
    revision = project.revision and f"revision {project.revision}"
    about = ", ".join(filter(None, (project.title, project.number, revision)))
    yield f"{file}: {about}" if about else str(file)
    confirmed = {} if found.in_record else {"Fingerprint": record.fingerprint} | found.confirmed
    yield from (f"  {heading:<12}{text}" for heading, text in confirmed.items())
    if mismatches:
        yield ""
    for place, cause in mismatches[:_MOST_MISMATCHES]:
        yield f"{styled('mismatch:', 'red')} {place} {cause}"
    if len(mismatches) > _MOST_MISMATCHES:
        yield f"and {len(mismatches) - _MOST_MISMATCHES:,} more"
    for note in found.notes:
        first, *rest = textwrap.wrap(note.text, _WIDTH - 6, break_on_hyphens=False)
        yield f"\n{styled('NOTE:', 'yellow')} {first}"
        yield from (f"      {line}" for line in rest)
        for detail in note.details:
            yield from textwrap.wrap(
                detail,
                _WIDTH,
                initial_indent=" " * 8,
                subsequent_indent=" " * 12,
                break_on_hyphens=False,
            )
    if found.corrections and not mismatches:
        yield from ("", *(f"{styled('correction:', 'red')} {each}" for each in found.corrections))
    verdict, sequel = found.conclusion(record)
    colour = "red" if not found.is_sound else "yellow" if found.notes else "green"
    own = f" The calculation's own status is {coloured(record.verdict)}." * found.is_sound
    yield f"\n{styled(verdict, colour)}{sequel}{own}"


def _changes(revision: "Revision") -> Iterator[str]:
    for heading, groups in (("Causes", revision.causes), ("Effects", revision.effects)):
        if groups:
            yield styled(heading)
        for title, rows in groups:
            yield f"  {title}"
            shown = [row for row in rows if not row.is_nested]
            shown = shown if shown and len(rows) - len(shown) > _MOST_NESTED else rows
            yield from (f"    {line}" for line in _rows(shown))
            if hidden := len(rows) - len(shown):
                yield f"    and {hidden:,} values within called calcs, which `-o FILE` lists"
            yield ""
    yield revision.headline


def _rows(rows: list["Row"]) -> Iterator[str]:
    cells = [(row.name, f"{row.old} → {row.new}") for row in rows]
    names, changes = (min(max(map(len, each)), _WIDTH // 3) for each in zip(*cells, strict=True))
    for row, (name, change) in zip(rows, cells, strict=True):
        about = (row.description + (f" ({row.remark})" if row.remark else "")).strip()
        if row.is_rule_text:
            yield f"{name} {about}"
            for line in row.lines():
                yield styled(f"  {line}", {"-": "red", "+": "green"}.get(line[0]), bold=False)
        else:
            line = f"{name:<{names}}  {change:<{changes}}  {about}".rstrip()
            yield styled(line) if row.is_grave else line
