"""The record as a whole, with the text of its rules and its fingerprint."""

import hashlib
import json
from collections.abc import Iterable
from typing import Literal

from clausework.language.syntax.declarations import Status
from clausework.record.model.calc import (
    Calc,
)
from clausework.record.model.job import Job
from clausework.record.model.values import (
    Model,
    Verdict,
    verdict_of,
)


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


def fingerprint(job: Job, packs: Iterable[Pack]) -> str:
    """A digest of the job and the rule texts. No computed number or folder name goes into it."""
    rules = {pack.name: sorted(file.sha256 for file in pack.files) for pack in packs}
    covered = {"job": job.model_dump(mode="json", exclude_defaults=True), "rules": rules}
    return sha256(json.dumps(covered, sort_keys=True))


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8")).hexdigest()
