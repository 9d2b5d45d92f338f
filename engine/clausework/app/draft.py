"""A job as the page holds it between saves, and the job that the engine reads from that."""

import copy
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from clausework.jobs.job_file import JobFile, job_of
from clausework.jobs.key_lines import Places

Values = dict[str, Any]


class DraftCalc(BaseModel):
    values: Values
    """Its `[[calc]]` table, with any slips that are in it."""
    text: str = ""
    """The lines from which it came, so that its comments go wherever it does."""
    example: list[str] = []
    """The inputs that still have the values of an example."""


class Draft(BaseModel):
    file: str = ""
    digest: str = ""
    """That of the file when it was opened or last saved. Empty if there was no file."""
    values: Values = {}
    """All but the calcs: `project`, and perhaps `schedule`."""
    calcs: list[DraftCalc] = []
    head: str = ""
    tail: str = ""
    """The lines of the file that are above its calcs, and the others that belong to none."""

    @property
    def content(self) -> Values:
        calcs = [calc.values for calc in self.calcs]
        return self.values | ({"calc": calcs} if calcs else {})


class Fields(Places):
    """Places a problem at a field of the form, as in `calc/0/inputs/t_p`, and not at a line."""

    def __init__(self) -> None:
        super().__init__(Path(), "")

    def of(self, *keys: str | int) -> str:
        return "/".join(map(str, keys))


def live_job(values: Values, calc: Values) -> JobFile:
    """One calc as `run` would read it, but with its working, and with none of the job's files."""
    content = copy.deepcopy(values | {"calc": [calc]})
    if isinstance(project := content.get("project"), dict):
        project.pop("logo", None)
        project.pop("templates", None)
    job = job_of(content, Fields())
    return job._replace(project=job.project.model_copy(update={"detail": "full"}))


def for_json(value: Any) -> Any:
    """TOML's values as a page can hold them. What it would change or refuse becomes text."""
    match value:
        case dict():
            return {key: for_json(each) for key, each in value.items()}
        case list():
            return list(map(for_json, value))
        case int() | float() if abs(value) < 2**53:
            return value
    return str(value)
