"""The calcs to start from, each filled in from one of its pack's examples."""

import pickle
import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from clausework.app.draft import DraftCalc
from clausework.authoring.describe import is_whole
from clausework.authoring.examples import Case, cases_of
from clausework.base.cache import Slot
from clausework.base.problems import ClauseworkError
from clausework.compiler.load import engine_stamp, load_rules
from clausework.compiler.packs.folders import Folder, shipped_folders
from clausework.compiler.packs.library import read_library
from clausework.compiler.program import Program
from clausework.compiler.rulebase import RuleBase
from clausework.jobs.row_inputs import by_rows
from clausework.jobs.running import Done, record_of, run_calc
from clausework.language.syntax.declarations import STATUSES, Amend, Example
from clausework.record.model import Project, Typed
from clausework.report.pictures.figures import pictures

_MOST_TRIED, _MOST_CACHED = 30, 8
_building = threading.Lock()


class Card(NamedTuple):
    rule: str
    title: str
    source: str
    shelf: str
    sketch: str
    start: DraftCalc


SHELVES = ("Your own rules", "Whole connections", "Methods", "Clauses and properties")


def cards(folders: Sequence[Folder]) -> list[Card]:
    with _building:
        return _cards(shipped_folders(), tuple(folders))


@lru_cache(maxsize=2)
def _cards(shipped: tuple[Folder, ...], own: tuple[Folder, ...]) -> list[Card]:
    slot = Slot((engine_stamp(), shipped, own), ".gallery")
    if content := slot.recall():
        found: list[Card] = pickle.loads(content)
        return found
    rules, cases = load_rules(own), dict[str, list[Case]]()
    for case in _cases((*shipped, *own)):
        cases.setdefault(case.rule, []).append(case)
    found = [_card(rules, rules.program(rule), cases.get(rule, [])) for rule in rules.titles]
    slot.keep(pickle.dumps(found), _MOST_CACHED)
    return found


def _cases(folders: Sequence[Folder]) -> Iterator[Case]:
    """An amendment's examples say nothing of a calc as it is written."""
    library = read_library(folders)
    for pack in library.packs.values():
        for example in () if pack.all(Amend) else pack.all(Example):
            with suppress(ClauseworkError):
                yield from cases_of(example, library)


def _card(rules: RuleBase, program: Program, cases: list[Case]) -> Card:
    pack, title = rules.packs[program.clause.pack], program.clause.description
    best, sketch = _best(rules, cases), ""
    if best:
        with suppress(ClauseworkError):
            drawn = pictures(record_of(Project(), [best]), best.calc)
            sketch = next((each.svg for each in drawn if each.kind == "sketch"), "")
    typed = best.entry.inputs if best else {}
    inputs = by_rows({n: _as_in_a_job(typed[n], program, n) for n in program.inputs if n in typed})
    values = {"id": "", "title": "EXAMPLE" * bool(best), "rule": program.name, "inputs": inputs}
    shelf = 0 if not pack.folder.shipped else 1 if is_whole(program) else 2 if sketch else 3
    start = DraftCalc(values=values, example=list(inputs))
    return Card(program.name, title, pack.title, SHELVES[shelf], sketch, start)


def _best(rules: RuleBase, cases: Iterable[Case]) -> Done | None:
    """The example that its author marks as the start, or else the first that does best."""

    def rank(case: Case) -> tuple[bool, ...]:
        is_start = case.example.clause.ref.lower().split()[-1:] == ["start"]
        return not is_start, bool(case.row), case.example.status != "pass"

    tried = []
    for case in sorted(cases, key=rank)[:_MOST_TRIED]:
        with suppress(ClauseworkError):
            tried.append(done := run_calc(rules, case.rule, case.inputs))
            if done.calc.status == ("pass" if done.calc.checks else "unchecked"):
                return done
    return max(tried, key=lambda done: STATUSES.index(done.calc.status), default=None)


def _as_in_a_job(typed: Typed, program: Program, name: str) -> object:
    is_count = program.shapes[name].form == "number" and re.fullmatch(r"\d{1,9}", str(typed))
    return int(str(typed)) if is_count else typed
