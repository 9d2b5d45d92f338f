"""Read a job file."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import Field, ValidationError

from clausework.base.files import read_text
from clausework.base.problems import Problem, Problems, refusal
from clausework.base.suggestions import nearest, suggest
from clausework.jobs.key_lines import Places
from clausework.jobs.project import BACKSLASHES, ProjectSection, Section, Text, project_of
from clausework.jobs.schedule_section import ScheduleSection
from clausework.record.model import Project

LARGEST_JOB = 10_000_000
MOST_CALCS = 10_000


class CalcSection(Section):
    rule: str
    id: Text = ""
    title: Text = ""
    amendments: list[str] = Field(default_factory=list)
    inputs: dict[str, Any] = Field(default_factory=dict)
    elsewhere: dict[str, Any] = Field(default_factory=dict)


class _Document(Section):
    project: ProjectSection = Field(default_factory=ProjectSection)
    calc: list[dict[str, Any]] = Field(default_factory=list)
    schedule: ScheduleSection | None = None


_SECTIONS: dict[str, type[Section]] = {
    "project": ProjectSection,
    "calc": CalcSection,
    "schedule": ScheduleSection,
}
_HOMES = {
    **dict.fromkeys(ProjectSection.model_fields, "[project]"),
    **dict.fromkeys(CalcSection.model_fields, "[[calc]], above [calc.inputs]"),
    "elsewhere": "[[calc]], above [calc.inputs], or head its lines [calc.elsewhere]",
    "title": "[[calc]], above [calc.inputs], or under [project]",
}
_Path = tuple[str | int, ...]
_S = TypeVar("_S", bound=Section)


class JobFile(NamedTuple):
    project: Project
    readable: dict[int, CalcSection]
    """The calcs that can be tried in spite of any problems, by their position in the file."""
    places: Places
    schedule: ScheduleSection | None
    problems: Problems

    @property
    def calcs(self) -> list[CalcSection]:
        """Refuses a job that has problems."""
        self.problems.raise_any()
        return list(self.readable.values())


def read_job(path: Path) -> JobFile:
    text = read_text(path, LARGEST_JOB)
    return job_of(parse_job(text, path), Places(path, text))


def job_of(content: dict[str, Any], places: Places) -> JobFile:
    """A slip in a key is kept with the job, to be told together with those in its inputs."""
    path = places.path
    if isinstance(calcs := content.get("calc"), list) and len(calcs) > MOST_CALCS:
        mend = "split the job, or run a schedule with `clausework batch`"
        raise refusal(f"the job has over {MOST_CALCS:,} calcs", str(path), mend)
    problems, project = Problems(), Project()
    document = _section(_Document, content, (), places, problems) or _Document()
    if not document.calc and not problems:
        raise refusal("the job has no calc", f"{path}:1", "start from `clausework new RULE`")
    with problems.gathering():
        project = project_of(document.project, places)
    readable = _calcs(document.calc, places, problems)
    if "schedule" in content and not document.schedule:
        readable = {}  # Its table may give the inputs that seem to be missing.
    return JobFile(project, readable, places, document.schedule, problems)


def misplaced(key: str, place: str) -> Problem | None:
    """The problem with a key of a job that stands in another section than its own."""
    if key not in _HOMES:
        return None
    return Problem(f"`{key}` is in the wrong section", place, f"move it under {_HOMES[key]}")


def parse_job(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise refusal(
            "the job is nested too deep", str(path), "remove the extra brackets"
        ) from None
    except ValueError as error:
        found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        cause, number = (found[1], int(found[2])) if found else (str(error), text.count("\n") + 1)
        line = text.split("\n")[number - 1]
        mend = 'a line reads `name = "value"`, with a number and its unit both in double quotes'
        if "overwrite" in cause or "twice" in cause:
            cause, mend = "this is given twice", "keep one, and start each calc with [[calc]]"
        elif re.search(r"(?i)escape|hex value", cause) or re.search(r'[^\d\\]\\"\s*(#|$)', line):
            mend = BACKSLASHES
        elif re.search("[“”]", line):
            mend = 'use straight quotation marks ("), not curly ones'
        elif re.search("[\xa0\u2009\u202f\u200b]", line):
            mend = "type the spaces in this line again: one is a special space, as in pasted text"
        elif line.count('"') % 2:
            mend = 'close the quotes; for inches, write `in` in place of the mark "'
        raise refusal(f"the job cannot be read: {cause}", f"{path}:{number}", mend) from None


def _calcs(
    tables: list[dict[str, Any]], places: Places, problems: Problems
) -> dict[int, CalcSection]:
    calcs, ids = {}, set()
    for index, table in enumerate(tables):
        at = ("calc", index)
        for key in _among_inputs(table):
            table[key] = table["inputs"].pop(key)
            problems += filter(None, [misplaced(key, places.of(*at, "inputs", key))])
        if calc := _section(CalcSection, table, at, places, problems):
            calcs[index] = calc = calc.model_copy(update={"id": calc.id or f"C{index + 1}"})
            if calc.id in ids:
                cause = f"two calcs have the id `{calc.id}`"
                problems.append(Problem(cause, places.of(*at, "id"), "give each its own"))
            ids.add(calc.id)
    return calcs


def _among_inputs(table: dict[str, Any]) -> Iterator[str]:
    """The keys under [calc.inputs] that are needed to know what the calc's inputs are."""
    if isinstance(inputs := table.get("inputs"), dict):
        if "rule" in inputs and "rule" not in table:
            yield "rule"
        names = inputs.get("amendments")
        if isinstance(names, list) and all(str(name).isidentifier() for name in names):
            yield "amendments"


def _section(
    model: type[_S], table: dict[str, Any], at: _Path, places: Places, problems: Problems
) -> _S | None:
    """A section as it was most likely meant, or None if too little of it can be read."""
    try:
        return model.model_validate(table)
    except ValidationError as error:
        errors = error.errors()
    meant = {}
    for each in errors:
        key = str(each["loc"][0])
        if key not in model.model_fields and (near := _meant(key, model)):
            meant[near] = table[key]
    told = [each for each in errors if each["type"] != "missing" or each["loc"][0] not in meant]
    problems += (_problem(each, at, places) for each in told)
    spoilt = {each["loc"][0] for each in told}
    kept = meant | {key: value for key, value in table.items() if key not in spoilt}
    # Without its inputs or amendments, a calc would be blamed for what is not wrong with it.
    if model is CalcSection and ("inputs" not in kept or "amendments" in spoilt):
        return None
    with suppress(ValidationError):
        return model.model_validate(kept)
    return None


def _meant(key: str, model: type[Section]) -> str | None:
    """A key as short as `d` is an input, and no slip for `id`."""
    return nearest(key, model.model_fields) if len(key) > 2 or key.lower() == "id" else None


def _problem(error: Any, at: _Path, places: Places) -> Problem:
    place = places.of(*at, *error["loc"])
    *within, key = (each for each in (*at, *error["loc"]) if isinstance(each, str))
    if error["type"] == "extra_forbidden":
        section = _SECTIONS[within[0]] if within else _Document
        near = _meant(key, section)
        mend = f"did you mean `{near}`?" if near else suggest("", section.model_fields)
        if section is CalcSection and not near:
            mend = f"inputs go under [calc.inputs]; here, {mend}"
        if key == "inputs":
            return Problem("inputs belong to a calc", place, "head them [calc.inputs]")
        return misplaced(key, place) or Problem(f"a job has no key `{key}` here", place, mend)
    if error["type"] == "missing":
        return Problem(f"this calc has no `{key}`", place, "add one; `clausework list` shows them")
    mends = {name: f'write {name} = ["name"]' for name in ("amendments", "carry", "steps")}
    mends["elsewhere"] = "under [calc.elsewhere], give each check's name and where it is made"
    mends |= {"calc": "start each calc with [[calc]]", "decimal": 'write decimal = "." or ","'}
    demand = (
        error["msg"]
        .replace("Input should", "it should")
        .replace("a valid string", "text in quotes")
    )
    return Problem(f"`{key}` cannot be {error['input']!r:.60}", place, mends.get(key, demand))
