"""Load the rules for a run, from the cache if it can serve."""

import pickle
import sys
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from clausework.base.cache import Slot
from clausework.base.problems import ClauseworkError
from clausework.compiler.packs.folders import Folder, shipped_folders
from clausework.compiler.packs.needed import needed_among
from clausework.compiler.rulebase import RuleBase
from clausework.version import __version__

_MOST_CACHED = 64


def load_rules(folders: Iterable[Folder] = (), amendments: Sequence[str] = ()) -> RuleBase:
    """The shipped packs with a user's own, from the cache if it can serve."""
    return _load((*shipped_folders(), *folders), tuple(dict.fromkeys(amendments)))


def load_rules_for(
    calcs: Collection[str], folders: Sequence[Folder] = (), amendments: Sequence[str] = ()
) -> RuleBase:
    """The same, but with only the shipped packs that these calcs need."""
    named = [*(str(calc).partition(".")[0] for calc in calcs), *amendments]
    needed = needed_among(shipped_folders(), named, folders)
    with suppress(ClauseworkError):
        rules = _load((*needed, *folders), tuple(dict.fromkeys(amendments)))
        if all(calc in rules.titles for calc in calcs):
            return rules
    return load_rules(folders, amendments)  # With every pack, a message can say what was meant.


@lru_cache(maxsize=32)
def _load(folders: tuple[Folder, ...], amendments: tuple[str, ...]) -> RuleBase:
    slot = Slot((engine_stamp(), folders, amendments), ".rules")
    if content := slot.recall():
        rules: RuleBase = pickle.loads(content)
        return rules
    from clausework.compiler.build import compile_folders

    rules = compile_folders(folders, amendments)
    slot.keep(pickle.dumps(rules), _MOST_CACHED)
    return rules


@cache
def engine_stamp() -> tuple[object, ...]:
    """Changes whenever the code that compiles does, in a checkout as in a release."""
    package = Path(__file__).parents[1]
    stages = ("base", "units", "language", "compiler")
    found = (file for stage in stages for file in (package / stage).rglob("*.*"))
    files = sorted(file for file in found if file.suffix != ".pyc")
    return __version__, sys.version, [file.stat().st_mtime_ns for file in files]
