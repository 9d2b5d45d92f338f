"""Carry requests from HTTP to the desk, and its replies back."""

import gc
import json
import logging
from collections.abc import AsyncIterator, Callable, Iterator
from inspect import isgeneratorfunction

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, Response, StreamingResponse
from starlette.routing import Mount, Route

from clausework.app.pages import MATHS_FONT, STATIC, paper_styles, render
from clausework.app.requests import Asked, Desk, Download, Reply, refused
from clausework.app.workspace import Workspace
from clausework.audit.submission import LARGEST_SUBMISSION
from clausework.base.problems import ClauseworkError, Problem, refusal
from clausework.record.model import sha256
from clausework.version import __version__

LARGEST_REQUEST = 50_000_000
LARGEST_DROPPED = LARGEST_SUBMISSION

_KINDS = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
"""Windows may have other ideas of these in its registry."""


class Site:
    def __init__(self, workspace: Workspace, key: str, job: str, stop: Callable[[], None]) -> None:
        """`job` is the one to open first, if any."""
        self._workspace, self._key, self._job, self._stop = workspace, key, job, stop
        self._files = {path.name: path for path in STATIC.iterdir() if path.suffix in _KINDS}
        desk = Desk(workspace)
        self._answers = {name: getattr(desk, name) for name in vars(Desk) if name[0] != "_"}

    def application(self) -> Starlette:
        routes = [
            Route("/paper.css", lambda _: Response(paper_styles(), media_type="text/css")),
            Route("/maths.woff2", lambda _: FileResponse(MATHS_FONT, media_type="font/woff2")),
            Route("/drop", self._drop, methods=["POST"]),
            Route("/quit", self._quit, methods=["POST"]),
            Route("/{name}", self._ask, methods=["POST"]),
            Route("/{name}", self._file),
        ]
        return Starlette(routes=[Route("/", self._page), Mount(f"/{self._key}", routes=routes)])

    def _page(self, request: Request) -> Response:
        folder = str(self._workspace.root)
        about = {"folder": folder, "store": sha256(ascii(folder))[:16], "version": __version__}
        page = render("page", key=self._key, job=self._job, largest=LARGEST_DROPPED, **about)
        return HTMLResponse(page.encode("utf-8", "replace"))

    def _file(self, request: Request) -> Response:
        path = self._files.get(request.path_params["name"])
        return FileResponse(path, media_type=_KINDS[path.suffix]) if path else Response(None, 404)

    def _quit(self, request: Request) -> Response:
        self._stop()
        return _json({})

    async def _drop(self, request: Request) -> Response:
        try:
            token, path = self._workspace.place_for(request.query_params.get("name", ""))
            try:
                with path.open("wb") as file:
                    async for block in _body(request, LARGEST_DROPPED):
                        file.write(block)
            except BaseException:
                path.unlink(missing_ok=True)
                raise
        except Exception as error:
            return _json(self._refusal(error))
        return _json({"token": token})

    async def _ask(self, request: Request) -> Response:
        if not (answer := self._answers.get(name := request.path_params["name"])):
            return Response(None, 404)
        try:
            body = b"".join([block async for block in _body(request, LARGEST_REQUEST)])
            asked = _read(body)
            if isgeneratorfunction(answer):
                return StreamingResponse(self._lines(answer(asked)), media_type="application/json")
            reply = await run_in_threadpool(answer, asked)
        except Exception as error:
            reply = self._refusal(error)
        if isinstance(reply, Download):
            return Response(reply.content, media_type="application/octet-stream")
        # An answer's garbage is cleared while the page draws it, and not in the midst of the next.
        return _json(reply, BackgroundTask(gc.collect, 1) if name == "answer" else None)

    def _lines(self, replies: Iterator[Reply]) -> Iterator[str]:
        try:
            yield from (json.dumps(reply) + "\n" for reply in replies)
        except Exception as error:
            yield json.dumps(self._refusal(error)) + "\n"

    def _refusal(self, error: Exception) -> Reply:
        if isinstance(error, ClauseworkError):
            return refused(error.problems, self._workspace)
        if not isinstance(error, ClientDisconnect):
            logging.getLogger(__name__).error("", exc_info=error)
        cause = (
            f"Clausework {__version__} met an error that it did not foresee: "
            f"{type(error).__name__}: {error!s:.500}"
        )
        problem = Problem(cause, None, "this is no verdict. Report it, with the job")
        return refused((problem,), self._workspace)


async def _body(request: Request, largest: int) -> AsyncIterator[bytes]:
    size, stated = 0, int(request.headers.get("content-length", 0))
    async for block in request.stream():
        if max(size := size + len(block), stated) > largest:
            cause = f"this is larger than the limit of {largest / 1e6:g} MB"
            raise refusal(cause, None, "split it into smaller files")
        yield block


def _read(body: bytes) -> Asked:
    try:
        return Asked.model_validate_json(body)
    except ValidationError:
        raise refusal("what the page sent cannot be read", None, "retype what was pasted") from None


def _json(reply: Reply, then: BackgroundTask | None = None) -> Response:
    return Response(json.dumps(reply) + "\n", media_type="application/json", background=then)
