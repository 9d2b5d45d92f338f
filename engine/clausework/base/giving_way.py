"""Let slow work stop as soon as it is not wanted. Threads share one core, so it delays the rest."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_IS_WANTED: ContextVar[Callable[[], bool]] = ContextVar("is_wanted", default=lambda: True)


class _Unwanted(Exception):
    pass


@contextmanager
def only_while(is_wanted: Callable[[], bool]) -> Iterator[None]:
    """The block is left at the first `give_way` at which the test fails."""
    token = _IS_WANTED.set(is_wanted)
    try:
        with suppress(_Unwanted):
            yield
    finally:
        _IS_WANTED.reset(token)


def give_way() -> None:
    if not _IS_WANTED.get()():
        raise _Unwanted
