"""The folder that is served, the rules in use, and the files that were dropped on the page."""

import os
import re
import secrets
import shutil
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from clausework.base.files import read_text
from clausework.base.problems import ClauseworkError, refusal
from clausework.compiler.packs.folders import Folder, read_folders, shipped_folders, shipped_root
from clausework.jobs.job_file import LARGEST_JOB
from clausework.record.model import sha256

_DEEPEST, _MOST_LISTED, _MOST_DROPPED = 3, 500, 8
_NOT_IN_A_NAME = re.compile(r'[\0-\x1f<>:"|?*\\/\ud800-\udfff]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_OF_RULES = re.compile(r"(?i)\.(rule|svg)\b")
_HAS_CALCS = re.compile(r"""^[ \t]*\[*\s*["']?calc\b""", re.MULTILINE)


class Workspace:
    def __init__(self, root: Path, rule_paths: Sequence[Path], scratch: Path) -> None:
        """`scratch` is a private folder, which is deleted when the server stops."""
        self.root, self.scratch = root.resolve(), scratch
        self._rule_paths = tuple(rule_paths)
        self._stamp, self._folders = "", tuple[Folder, ...]()
        self._dropped: dict[str, Path] = {}
        self._lock = threading.Lock()

    def within(self, path: Path, told: str) -> Path:
        """The path with its links followed. `told` is what a message calls it."""
        with suppress(OSError, ValueError, RuntimeError):
            # A share is not even looked up, as Windows would offer its server the user's password.
            if path.anchor == self.root.anchor and path.resolve().is_relative_to(self.root):
                return path.resolve()
        mend = "keep it in that folder, or start Clausework in one that holds both"
        raise refusal("this is outside the folder that Clausework has open", told, mend)

    def job_path(self, name: str) -> Path:
        parts = name.split("/")
        if any(map(_is_unfit, parts)) or not name.lower().endswith(".toml"):
            mend = (
                'end it in .toml, start it with no dot, use none of < > : " | ? * \\, '
                "and avoid the names that Windows reserves, such as `nul` and `con`"
            )
            raise refusal("this cannot be the name of a job in the open folder", name, mend)
        return self.within(self.root.joinpath(*parts), name)

    def jobs(self) -> list[str]:
        """The names of the job files, the newest first."""
        found = {}
        for name in islice(self._toml_files(), _MOST_LISTED):
            with suppress(ClauseworkError, OSError):
                path = self.job_path(name)
                if path.is_file() and _HAS_CALCS.search(read_text(path, LARGEST_JOB)):
                    found[name] = path.stat().st_mtime
        return sorted(found, key=lambda name: (-found[name], name))

    def _toml_files(self) -> Iterator[str]:
        for folder, inner, files in os.walk(self.root):
            place = Path(folder).relative_to(self.root)
            inner[:] = [n for n in sorted(inner) if n[0] != "." and len(place.parts) < _DEEPEST]
            yield from ((place / n).as_posix() for n in files if n.lower().endswith(".toml"))

    def rules_stamp(self) -> str:
        """Changes whenever a rule file or figure is saved."""
        roots = (shipped_root(), *self._rule_paths)
        return sha256(ascii(sorted(file for root in roots for file in _rule_files(str(root), 1))))

    def folders(self) -> tuple[Folder, ...]:
        """The user's own packs as they now stand. The shipped ones are read again with them."""
        with self._lock:
            if (stamp := self.rules_stamp()) != self._stamp:
                shipped_folders.cache_clear()
                self._stamp, self._folders = stamp, read_folders(self._rule_paths)
            return self._folders

    def place_for(self, name: str) -> tuple[str, Path]:
        """Where to put a file that is dropped, and the token for it. It keeps its name."""
        token, name = secrets.token_hex(8), _NOT_IN_A_NAME.sub("_", name)[-80:].strip(". ")
        (self.scratch / token).mkdir()
        with self._lock:
            self._dropped[token] = path = self.scratch / token / ("_" * _is_unfit(name) + name)
            for old in list(self._dropped)[:-_MOST_DROPPED]:
                shutil.rmtree(self._dropped.pop(old).parent, ignore_errors=True)
        return token, path

    def dropped(self, token: str) -> Path:
        with self._lock:
            if token not in self._dropped:
                raise refusal("the file that was dropped is no longer held", None, "drop it again")
            self._dropped[token] = path = self._dropped.pop(token)  # The last to be let go.
            return path

    def shortened(self, text: str) -> str:
        """A message, with each file under the name by which the user knows it."""
        scratch = re.escape(str(self.scratch))
        return re.sub(rf"{scratch}[\\/]\w+[\\/]", "", text).replace(f"{self.root}{os.sep}", "")


def _rule_files(folder: str, depth: int) -> Iterator[tuple[str, int, int]]:
    """Each with its time and size. This is asked at each keystroke, for which `glob` is slow."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if _OF_RULES.search(entry.name):
                with suppress(OSError):
                    found = Path(entry).stat()  # On Windows, the entry's own may be out of date.
                    yield entry.path, found.st_mtime_ns, found.st_size
            if depth:
                yield from _rule_files(entry.path, depth - 1)


def _is_unfit(name: str) -> bool:
    """Whether a file or folder so named would be hidden, or not be a plain one on Windows."""
    is_odd = _NOT_IN_A_NAME.search(name) or _DEVICE.fullmatch(name)
    return bool(is_odd) or not name or name[0] == "." or name[-1] in ". " or len(name) > 200
