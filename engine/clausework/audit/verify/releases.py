"""The digests of the packs that each release shipped, to tell old rules from doctored ones.

`python tests/audit/remake.py release VERSION FOLDER` adds a release.
"""

import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from clausework.audit.diff.changed_clauses import compare_packs
from clausework.base.spans import Source
from clausework.record.model import sha256

RELEASES = Path(__file__).with_name("releases.json")


def release_of(name: str, files: Iterable[Source]) -> str:
    """The latest release that shipped this pack with just these texts, if any did."""
    digest = _of_pack(files)
    shipped = [v for v, packs in _releases().items() if packs.get(name, {}).get("pack") == digest]
    return shipped[-1] if shipped else ""


def was_released(name: str, clause: str) -> bool:
    """Whether any release had a clause with this text in the pack."""
    entries = (packs[name] for packs in _releases().values() if name in packs)
    return any(_of_clause(clause) in entry["clauses"].split() for entry in entries)


def digests(name: str, files: Iterable[Source]) -> dict[str, str]:
    """A pack's entry. The short digests of its clauses only point to where a copy departs."""
    change = compare_packs(name, [], files := list(files))
    clauses = sorted({_of_clause(each.clause.text) for each in (change.clauses if change else ())})
    return {"pack": _of_pack(files), "clauses": " ".join(clauses)}


def _of_pack(files: Iterable[Source]) -> str:
    return sha256(" ".join(sorted(sha256(file.text) for file in files)))


def _of_clause(text: str) -> str:
    return sha256(text)[:12]


@cache
def _releases() -> dict[str, dict[str, dict[str, str]]]:
    found: dict[str, dict[str, dict[str, str]]] = json.loads(RELEASES.read_bytes())
    return found
