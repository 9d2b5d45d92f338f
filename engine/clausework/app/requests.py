"""What the page can ask for. Each request carries the draft, so the server keeps no job."""

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from clausework.app import answer, form, gallery, job_files
from clausework.app.draft import Draft, Values, live_job
from clausework.app.force_table import Run, reading_of
from clausework.app.least_changes import least_changes
from clausework.app.pages import render
from clausework.app.problems import told
from clausework.app.revising import draft_from
from clausework.app.workspace import Workspace
from clausework.audit.diff.differences import compare
from clausework.audit.diff.revision import revision_of
from clausework.audit.diff.revision_page import sheet
from clausework.audit.submission import read_submission
from clausework.audit.verify.verification import verify
from clausework.base.giving_way import only_while
from clausework.base.problems import ClauseworkError, Problem, refusal
from clausework.compiler.load import load_rules_for
from clausework.compiler.rulebase import RuleBase
from clausework.jobs.job_file import JobFile
from clausework.jobs.running import record_of, run_job
from clausework.record.model import Record
from clausework.record.on_demand import traced_on_demand
from clausework.report.formats.by_suffix import renderer_for
from clausework.schedules.batch import Batch
from clausework.schedules.results.outputs import check_outputs, run_batch

Reply = dict[str, Any]

_MOST_CHANGES, _MOST_RUNS = 6, 3


class Asked(BaseModel):
    """Each request gives the fields that it needs."""

    draft: Draft = Draft()
    values: Values = {}
    calc: Values = {}
    """For a live answer, only the job's own values and one of its calcs are sent."""
    name: str = ""
    dropped: list[str] = []
    run: int = 0
    joint: int | None = None
    room: float = 40


class Download(NamedTuple):
    content: bytes


class Worked(NamedTuple):
    record: Record
    rules: RuleBase


class Desk:
    """Each public method answers the request of its name."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._answers = 0
        """How many have been asked for. Slower work gives way to a newer one."""
        self._runs: dict[int, Run] = {}

    def changes_on_disk(self, asked: Asked) -> Reply:
        digest = None
        with suppress(ClauseworkError):
            digest = job_files.digest_on_disk(self._workspace, asked.name)
        return {"rules": self._workspace.rules_stamp(), "digest": digest}

    def jobs(self, asked: Asked) -> Reply:
        return {"names": self._workspace.jobs()}

    def gallery(self, asked: Asked) -> Reply:
        try:
            cards, fault = gallery.cards(self._workspace.folders()), ""
        except ClauseworkError as error:
            cards, fault = gallery.cards(()), refused(error.problems, self._workspace)["refused"]
        html = fault + render("gallery", cards=cards, shelves=gallery.SHELVES)
        return {"html": html, "starts": {card.rule: card.start.model_dump() for card in cards}}

    def open(self, asked: Asked) -> Reply:
        return {"draft": job_files.open_job(self._workspace, asked.name).model_dump()}

    def save(self, asked: Asked) -> Reply:
        try:
            return {"digest": job_files.save_job(self._workspace, asked.draft)}
        except job_files.Changed as changed:
            return {"changed": changed.digest}

    def form(self, asked: Asked) -> Reply:
        rule, named = str(asked.calc.get("rule")), asked.calc.get("amendments")
        named = list(map(str, named)) if isinstance(named, list) else []
        folders, inputs = self._workspace.folders(), asked.calc.get("inputs")
        inputs = inputs if isinstance(inputs, dict) else {}
        rules = load_rules_for([rule], folders)
        with suppress(ClauseworkError):  # The answer tells what is wrong with them.
            rules = load_rules_for([rule], folders, named)
        program, system = rules.program(rule), live_job(asked.values, asked.calc).project.units
        offered = {n: p.title for n, p in rules.packs.items() if p.amends & program.touches}
        html = render(
            "form",
            program=program,
            source=rules.packs[program.clause.pack].title,
            groups=form.groups_of(program, inputs, system),
            strays={key: str(inputs[key]) for key in form.strays(program, inputs)},
            amendments={name: name for name in named} | offered,
            named=named,
        )
        return {"html": html}

    def verdict(self, asked: Asked) -> Reply:
        return {"standing": answer.standing_of(self._worked(asked).record)._asdict()}

    def answer(self, asked: Asked) -> Reply:
        self._answers += 1
        record, rules = self._worked(asked)
        (entry,), system = record.job.calcs, record.job.project.units
        usual = form.usual_units(rules.program(entry.rule), entry.inputs, system)
        return {
            "standing": answer.standing_of(record)._asdict(),
            "html": render("answer", summary=answer.summary_of(record)),
            "defaults": answer.defaults_of(record, usual),
        }

    def working(self, asked: Asked) -> Reply:
        parts = answer.working_of(self._worked(asked).record, min(max(asked.room, 20), 60))
        return {"html": render("working", parts=parts)}

    def least_changes(self, asked: Asked) -> Reply:
        answers = self._answers
        with only_while(lambda: self._answers == answers):
            record, rules = self._worked(asked)
            (entry,), (calc,) = record.job.calcs, record.calcs
            found = least_changes(rules, entry, calc, record.job.project.units)
            return {"html": render("changes", changes=found[:_MOST_CHANGES])}
        return {"html": ""}

    def columns(self, asked: Asked) -> Reply:
        job, folders = live_job(asked.values, asked.calc), self._workspace.folders()
        reading = reading_of(job, self._dropped(asked)[0], folders)
        return {
            "html": render(
                "columns", reading=reading, place=self._workspace.shortened(reading.place)
            )
        }

    def joints(self, asked: Asked) -> Iterator[Reply]:
        """Tells its progress, and then its result."""
        run = Run(self._job(asked), table := self._dropped(asked)[0], self._workspace.folders())
        yield from ({"progress": share} for share in run.progress())
        number = max(self._runs, default=0) + 1
        self._runs = dict([*self._runs.items(), (number, run)][-_MOST_RUNS:])
        html = render("joints", run=run, table=table.name, lines=run.lines())
        yield {"html": html, "standing": run.standing._asdict(), "run": number}

    def report(self, asked: Asked) -> Download:
        """`name` says its format."""
        job, folders = job_files.whole_job(self._workspace, asked.draft), self._workspace.folders()
        name = Path(f"report{Path(asked.name).suffix}")
        if not job.schedule:
            return Download(renderer_for(name)(run_job(job, folders)))
        batch = Batch(job, self._dropped(asked)[0], job.schedule, folders)
        check_outputs([name], ())
        with tempfile.TemporaryDirectory(dir=self._workspace.scratch) as folder:
            run_batch(batch, [path := folder / name])
            return Download(path.read_bytes())

    def verify(self, asked: Asked) -> Reply:
        submission = read_submission(self._dropped(asked)[0])
        found = verify(submission, self._workspace.folders())
        return {"html": render("verified", record=submission.record, found=found)}

    def compare(self, asked: Asked) -> Reply:
        found = compare(*self._two_records(asked))
        return {"html": render("revision", revision=revision_of(found))}

    def comparison(self, asked: Asked) -> Download:
        return Download(sheet(compare(*self._two_records(asked)), "revision.html"))

    def revise(self, asked: Asked) -> Reply:
        draft, notice = draft_from(read_submission(self._dropped(asked)[0]).record)
        return {"draft": draft.model_dump(), "notice": notice}

    def _job(self, asked: Asked) -> JobFile:
        job_files.check_files(self._workspace, asked.name, asked.values)
        return live_job(asked.values, asked.calc)

    def _worked(self, asked: Asked) -> Worked:
        """The calc in the form, or one joint of a table that was run."""
        folders = self._workspace.folders()
        with traced_on_demand():
            is_joint = asked.joint is not None
            record = self._joint(asked) if is_joint else run_job(self._job(asked), folders)
        (entry,) = record.job.calcs
        return Worked(record, load_rules_for([entry.rule], folders, entry.amendments))

    def _joint(self, asked: Asked) -> Record:
        run = self._runs.get(asked.run)
        joints = list(run.joints) if run else []
        if not run or asked.joint is None or asked.joint not in range(len(joints)):
            raise refusal("these results are no longer held", None, "drop the table again")
        name, case, unusable, _ = joints[asked.joint]
        if not case:
            raise ClauseworkError(*(Problem(each, None, "correct the row") for each in unusable))
        return record_of(run.batch.job.project, [run.joints.work(name, case)])

    def _dropped(self, asked: Asked) -> list[Path]:
        if not asked.dropped:
            raise refusal(
                "this job takes its cases from a table", None, "drop the table on the page"
            )
        return list(map(self._workspace.dropped, asked.dropped))

    def _two_records(self, asked: Asked) -> tuple[Record, Record]:
        paths = self._dropped(asked)
        return read_submission(paths[0]).record, read_submission(paths[-1]).record


def refused(problems: tuple[Problem, ...], workspace: Workspace) -> Reply:
    found = told(problems, workspace)
    fields = [{"field": each.field, "text": each.at_its_field} for each in found if each.field]
    return {"refused": render("problems", problems=found), "fields": fields}
