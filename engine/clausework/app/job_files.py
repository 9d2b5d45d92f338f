"""Open and save the jobs of the folder, and write their reports."""

import hashlib
import os
import threading
from pathlib import Path

from clausework.app.draft import Draft, Values
from clausework.app.job_text import draft_of, text_of
from clausework.app.workspace import Workspace
from clausework.base.files import decoded, read_bytes, write_whole
from clausework.base.problems import ClauseworkError, refusal
from clausework.jobs.job_file import LARGEST_JOB, JobFile, job_of, parse_job
from clausework.jobs.key_lines import Places
from clausework.jobs.project import ProjectSection, project_of

_saving = threading.Lock()


class Changed(Exception):
    """The file is not the one from which the draft was made."""

    def __init__(self, digest: str) -> None:
        self.digest = digest


def open_job(workspace: Workspace, name: str) -> Draft:
    path = workspace.job_path(name)
    content = _content(path)
    if content is None:
        raise refusal("there is no such job", name, "choose one from the list of jobs")
    draft = draft_of(decoded(content, path), path)
    return draft.model_copy(update={"file": name, "digest": _digest(content)})


def save_job(workspace: Workspace, draft: Draft) -> str:
    """The digest of what was written. Raises `Changed`, and writes nothing, if the file has."""
    path, text = workspace.job_path(draft.file), text_of(draft)
    with _saving:
        old = _content(path)
        if old is not None and _digest(old) != draft.digest:
            raise Changed(_digest(old))
        if old is not None and not os.access(path, os.W_OK):
            raise refusal("the file is read-only", draft.file, "give the job another name")
        is_for_windows = b"\r" in old if old else os.linesep == "\r\n"
        content = (text.replace("\n", "\r\n") if is_for_windows else text).encode("utf-8")
        if len(content) > LARGEST_JOB:
            cause = f"the job is larger than the limit of {LARGEST_JOB / 1e6:g} MB"
            raise refusal(cause, draft.file, "split it")
        write_whole(path, content)
    return _digest(content)


def digest_on_disk(workspace: Workspace, name: str) -> str:
    content = _content(workspace.job_path(name))
    return "" if content is None else _digest(content)


def whole_job(workspace: Workspace, draft: Draft) -> JobFile:
    """The job as `run` would read it, were it saved."""
    path, text = workspace.job_path(draft.file), text_of(draft)
    content = parse_job(text, path)
    check_files(workspace, draft.file, content)
    return job_of(content, Places(path, text))


def check_files(workspace: Workspace, name: str, values: Values) -> None:
    """Refuse, at its field, a logo or templates that are outside the folder or cannot be used."""
    project = values.get("project")
    for key, given in project.items() if isinstance(project, dict) else ():
        if key in ("logo", "templates") and isinstance(given, str) and given:
            path = workspace.job_path(name)
            try:
                found = workspace.within(path.parent / given, given)
                for inner in found.glob("*") if found.is_dir() else ():
                    workspace.within(inner, str(inner))
                project_of(ProjectSection.model_validate({key: given}), Places(path, ""))
            except ClauseworkError as error:
                placed = (p._replace(place=f"project/{key}", context="") for p in error.problems)
                raise ClauseworkError(*placed) from None


def _content(path: Path) -> bytes | None:
    if path.exists() and not path.is_file():
        raise refusal("this is not a file", str(path), "give the job another name")
    return read_bytes(path, LARGEST_JOB) if path.exists() else None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
