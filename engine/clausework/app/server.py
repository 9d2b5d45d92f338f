"""Serve the form on the loopback address, until it is told to stop."""

import secrets
import signal
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import uvicorn
from starlette.types import ASGIApp, Receive, Scope, Send

from clausework.app.guard import Guard
from clausework.app.routes import Site
from clausework.app.workspace import Workspace
from clausework.base.problems import refusal
from clausework.base.recursion import deep_recursion
from clausework.compiler.packs.folders import read_folders

USUAL_PORT = 8417
"""A browser keeps unsaved work for each port apart, so one is preferred."""


def serve(
    place: Path,
    port: int | None,
    rule_paths: Sequence[Path],
    announce: Callable[[str], None],
    patience: float | None = None,
) -> None:
    """`announce` is told the address. With `patience`, it stops after so many idle seconds."""
    if not place.exists():
        raise refusal("there is no such job or folder", str(place), "check its name")
    place = place.resolve()
    root, job = (place, "") if place.is_dir() else (place.parent, place.name)
    if missing := [path for path in rule_paths if not path.is_dir()]:
        read_folders(missing)
    # One thread would otherwise lower the limit on recursion while another is deep.
    with (
        _listening(port) as listener,
        tempfile.TemporaryDirectory(prefix="clausework-") as scratch,
        deep_recursion(),
    ):
        key, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        workspace = Workspace(root, rule_paths, Path(scratch))
        if job:
            workspace.job_path(job)

        def stop() -> None:
            server.should_exit = True

        site = _Watched(Site(workspace, key, job, stop).application())
        config = uvicorn.Config(
            Guard(site, key, port),
            log_config=None,
            log_level="error",
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        server = uvicorn.Server(config)
        if patience:
            threading.Thread(target=site.wait, args=(patience, stop), daemon=True).start()
        # uvicorn raises the signal again once it has stopped, which would leave the scratch folder.
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with suppress(KeyboardInterrupt):
            announce(f"http://127.0.0.1:{port}/?key={key}")
            server.run([listener])


class _Watched:
    """An open page asks for changes on disk at least once a minute."""

    def __init__(self, app: ASGIApp) -> None:
        self._app, self._requests = app, 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self._requests += 1
        await self._app(scope, receive, send)

    def wait(self, patience: float, stop: Callable[[], None]) -> None:
        """Two quiet spells are needed, as the machine may have slept through one."""
        quiet = 0
        while quiet < 2:
            seen = self._requests
            time.sleep(patience / 2)
            quiet = quiet + 1 if self._requests == seen else 0
        stop()


def _listening(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return _bound(USUAL_PORT)
    try:
        return _bound(port or 0)
    except OSError as error:
        cause = f"port {port} cannot be used: {(error.strerror or '').partition(' (')[0]}"
        raise refusal(cause, None, "give another, or --port 0 for a free one") from None


def _bound(port: int) -> socket.socket:
    listener = socket.create_server(("127.0.0.1", port))
    # Each connection inherits this. Without it, a reply can wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
