"""What every part of a record is made of: its values, verdicts and base class."""

from collections.abc import Mapping
from typing import Literal

from pydantic import BaseModel, ConfigDict

from clausework.language.syntax.declarations import STATUSES, Status

Typed = str | int | float | list[str | int | float]
"""An input as a job file holds it."""

Single = float | str | bool | None
Value = Single | tuple[Single, ...]
"""Only the list of a row's step has gaps in it, for the rows in which it has no value."""

Verdict = Status | Literal["in part"]
"""A status as it is told: a pass with anything open is a pass in part."""
VERDICTS: tuple[Verdict, ...] = (*STATUSES[:-1], "in part", "pass")


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def verdict_of(status: Status, is_anything_open: bool) -> Verdict:
    return "in part" if status == "pass" and is_anything_open else status


def verdicts_of(rows: Mapping[Status, int], in_part: int) -> dict[Verdict, int]:
    """How many rows came to each verdict, given how many of those that pass do so in part."""
    counts: dict[Verdict, int] = {status: rows.get(status, 0) for status in STATUSES}
    counts |= {"in part": in_part, "pass": counts["pass"] - in_part}
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}
