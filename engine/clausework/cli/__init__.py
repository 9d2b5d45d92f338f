"""The `clausework` command: thin commands over the library, each of which imports late."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable
from pathlib import Path

import typer

from clausework.cli import batch, check, docs, init_impact, list_show_new, run, serve, verify_diff
from clausework.cli.failures import reporting_failures
from clausework.cli.terminal import say
from clausework.version import __version__

_COMMANDS: dict[str, dict[str, Callable[..., None]]] = {
    "Designing": {
        "app": serve.app,
        "list": list_show_new.list_calcs,
        "show": list_show_new.show,
        "new": list_show_new.new,
        "run": run.run,
        "batch": batch.batch,
    },
    "Checking": {"verify": verify_diff.verify, "diff": verify_diff.diff},
    "Writing rules": {
        "init": init_impact.init,
        "check": check.check,
        "impact": init_impact.impact,
        "docs": docs.docs,
    },
}

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for _panel, _commands in _COMMANDS.items():
    for _name, _command in _commands.items():
        app.command(_name, rich_help_panel=_panel)(_command)


def _version(wanted: bool) -> None:
    if wanted:
        say(f"clausework {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: bool = typer.Option(
        False, "--version", callback=_version, is_eager=True, help="Show the version."
    ),
) -> None:
    """Design checks written as clauses, and calculations that a checker can follow."""


def _spare_idle_work() -> None:
    """The collector would go over each import and each row of a table many times, and again at
    exit. NumPy would start a thread on each core for linear algebra, which no calc uses.
    """
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main() -> None:
    _spare_idle_work()
    with reporting_failures():
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                # Redirected output on Windows would otherwise be in a code page without φ or ≤.
                stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
        # Left to find them itself on Windows, typer would turn `--carry "V*"` into names of files.
        app(args=list(map(_with_home, sys.argv[1:])), prog_name="clausework")


def _with_home(word: str) -> str:
    """The shells of Windows leave this to the program."""
    return str(Path.home()) + word[1:] if word.startswith(("~/", "~\\")) else word
