import os
import sys
import tempfile
from collections import namedtuple
from itertools import count
from textwrap import dedent, indent

import pytest
from hypothesis import HealthCheck, settings

from browsers import chromium
from clausework import ClauseworkError
from clausework.api import Result
from clausework.base.spans import Source
from clausework.cli import main
from clausework.compiler.build import compile_folders
from clausework.compiler.packs.folders import Folder
from clausework.jobs.running import record_of, run_calc
from clausework.record.model import Project
from confirm import confirmed

pytest_plugins = ["built_sites"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

_cache = tempfile.TemporaryDirectory(prefix="clausework-cache-")
os.environ["CLAUSEWORK_CACHE"] = _cache.name
os.environ["CLAUSEWORK_DEBUG"] = "1"  # Or a crash would pass for a refusal, as both exit with 2.

Ran = namedtuple("Ran", "code out err")


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run the command in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["clausework", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Ran(int(stop.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Write a file under a temporary folder, and return its path."""

    def to(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text), encoding="utf-8")
        return path

    return to


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found or pytest.skip("Chromium is not on the PATH")


class Sketch:
    """A throwaway pack `p` with the calc `c`. A line that opens with `~` gets a clause."""

    def __init__(self, body, before=""):
        numbers = count(1)
        text = f'pack p "P"\n{dedent(before)}\ncalc c "C"\n{indent(dedent(body), "  ")}\n'
        lines = []
        for line in text.split("\n"):
            margin, mark, rest = line.partition("~")
            if mark:
                lines.append(f"{margin}@ Eq {next(numbers)}: A clause")
            lines.append(margin + rest)
        self.folder = Folder("p", (Source("p/p.rule", "\n".join(lines)),))

    def compile(self):
        return compile_folders([self.folder])

    def record(self, units=None, **inputs):
        return record_of(Project(units=units), [run_calc(self.compile(), "p.c", inputs)])

    def run(self, **inputs):
        return Result(self.record(**inputs))

    def confirmed(self, **inputs):
        """A run that the second interpreter and a checker's calculator both agree with."""
        return Result(confirmed(self.record(**inputs)))

    def refusal(self):
        with pytest.raises(ClauseworkError) as refused:
            self.compile()
        return str(refused.value)


@pytest.fixture(scope="session")
def sketch():
    return Sketch
