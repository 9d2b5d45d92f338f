"""Make a job from the record in a report, so that it can be revised."""

from clausework.app.draft import Draft, DraftCalc
from clausework.base.problems import refusal
from clausework.jobs.row_inputs import by_rows
from clausework.record.model import JobCalc, Record


def draft_from(record: Record) -> tuple[Draft, str]:
    """The draft, and what the designer should know of it."""
    job = record.job
    if job.schedule or any(calc.open_in_table for calc in job.calcs):
        cause = "this report is of a force table, and holds only some of the table"
        raise refusal(cause, None, "open the job that ran the table, and drop the table on it")
    project = job.project.model_dump(exclude_defaults=True, exclude={"logo", "templates"})
    told = "This job is from a report, and is worked under the rules that are installed here."
    if job.project.logo or job.project.templates:
        told += " The report's logo or templates are left out: name their files in the title block."
    return Draft(values={"project": project}, calcs=list(map(_calc, job.calcs))), told


def _calc(entry: JobCalc) -> DraftCalc:
    values = {"id": entry.id, "title": entry.title, "rule": entry.rule}
    rest = {
        "amendments": list(entry.amendments),
        "inputs": by_rows(entry.inputs),
        "elsewhere": entry.elsewhere,
    }
    return DraftCalc(values={key: value for key, value in (values | rest).items() if value})
