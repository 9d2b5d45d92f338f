"""`clausework app`, and `clausework-app`, which is the same with no console."""

import sys
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from clausework.cli.options import RulesOption
from clausework.cli.terminal import say

_PATIENCE = 3600
"""With no console to close, it stops when no page has been open for so many seconds."""

_Place = Annotated[
    Path | None,
    typer.Argument(metavar="[JOB or FOLDER]", help="By default, the current folder."),
]
_Port = Annotated[
    int | None, typer.Option(metavar="N", min=0, max=65535, help="0 takes a free one.")
]


def app(
    place: _Place = None,
    port: _Port = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address, and do not open it.")
    ] = False,
    rules: RulesOption = None,
) -> None:
    """Design in the browser, with the answer as you type."""
    from clausework.app.server import serve

    def announce(address: str) -> None:
        say(address, "Clausework is at that address, on this machine only. Ctrl+C stops it.")
        if not no_browser:
            _open(address)

    serve(place or Path(), port, rules or (), announce)


def without_console() -> None:
    """For a shortcut. Nothing can be printed, so what stops it is told in a window."""
    command = typer.Typer(add_completion=False)
    command.command()(_from_shortcut)
    try:
        command(args=sys.argv[1:], standalone_mode=False)
    except Exception as error:
        _alert(str(error))
        sys.exit(2)


def _from_shortcut(place: _Place = None, port: _Port = None, rules: RulesOption = None) -> None:
    from clausework.app.server import serve

    serve(place or _usual_folder(), port, rules or (), _open, _PATIENCE)


def _usual_folder() -> Path:
    """A new shortcut starts in the folder of its program, which is no place for jobs."""
    from platformdirs import user_documents_path

    if Path.cwd().resolve() != Path(sys.argv[0]).resolve().parent:
        return Path()
    (folder := user_documents_path() / "Clausework").mkdir(parents=True, exist_ok=True)
    return folder


def _open(address: str) -> None:
    """Some browsers do not return until they are closed."""
    threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()


def _alert(text: str) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "Clausework", 0x10)
    elif sys.stderr:
        say(*text.splitlines(), err=True)
