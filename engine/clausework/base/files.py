"""Read text however it was saved, and write files whole: all of them, or none."""

import errno
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from clausework.base.encodings import encoding_of, with_plain_ends
from clausework.base.problems import ClauseworkError, Problem, Problems, refusal


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(largest + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > largest:
        cause = f"the file is larger than the limit of {largest / 1e6:g} MB"
        raise refusal(cause, str(path), "split it into smaller files")
    return data


def read_text(path: Path, largest: int) -> str:
    """The text of a file, with its line ends normalised."""
    return decoded(read_bytes(path, largest), path)


def decoded(data: bytes, path: Path) -> str:
    return with_plain_ends(data.decode(encoding_of(lambda: [data], path))).lstrip("\ufeff")


def unreadable(path: Path, error: OSError) -> ClauseworkError:
    return refusal(
        f"cannot read the file: {error.strerror}", str(path), "check its name and folder"
    )


@contextmanager
def replacing_all(paths: Iterable[Path]) -> Iterator[dict[Path, Path]]:
    """A draft to write for each path. At the end they all take their places, or none does."""
    drafts = {path: _beside(path, "part") for path in paths}
    try:
        for path in drafts:
            with _writing(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                _refuse_folder(path)
                drafts[path].touch()
        with _writing(*drafts):
            yield drafts
        _put_in_place(drafts)
    finally:
        _discard(drafts.values())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which takes the place of `path` only once it is complete."""
    with replacing_all([path]) as drafts:
        yield drafts[path]


def write_all(contents: Mapping[Path, bytes]) -> None:
    with replacing_all(contents) as drafts:
        for path, content in contents.items():
            with _writing(path):
                drafts[path].write_bytes(content)


def write_whole(path: Path, content: bytes) -> None:
    write_all({path: content})


def _put_in_place(drafts: dict[Path, Path]) -> None:
    """Old files are set aside until the last draft is in place, so that they can be put back."""
    olds: dict[Path, Path | None] = {}
    try:
        for count, (path, draft) in enumerate(drafts.items(), 1):
            with _writing(path):
                if count < len(drafts):
                    olds[path] = _set_aside(path)
                draft.replace(path)
    except BaseException:
        _put_back(olds)
        raise
    _discard(filter(None, olds.values()))


def _set_aside(path: Path) -> Path | None:
    _refuse_folder(path)
    return path.replace(_beside(path, "old")) if os.path.lexists(path) else None


def _put_back(olds: dict[Path, Path | None]) -> None:
    problems = Problems()
    for path, old in reversed(olds.items()):
        try:
            if old:
                old.replace(path)
            else:
                path.unlink(missing_ok=True)
        except OSError as error:
            cause = f"not every file could be written, nor this one undone: {error.strerror}"
            mend = f"what it held is kept in {old}" if old else "delete it"
            problems.append(Problem(cause, str(path), mend))
    problems.raise_any()


def _beside(path: Path, suffix: str) -> Path:
    return path.parent / f".{path.name[:40]}.{os.urandom(4).hex()}.{suffix}"


def _refuse_folder(path: Path) -> None:
    if path.is_dir():
        raise OSError(errno.EISDIR, "a folder has its name")


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


@contextmanager
def _writing(*paths: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if not paths:
            raise
        mend = "close it if another program has it open, or choose another place"
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            mend = "make room on its disk and in the temporary folder, or choose another place"
        cause = f"cannot write the file: {error.strerror or error}"
        raise refusal(cause, " or ".join(map(str, paths)), mend) from None
