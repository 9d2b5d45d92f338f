"""Trace the working of a step or check only when it is read.

The browser form shows a calc's checks at each key, and reads very little of the working. A record
that is made so is only for reading: pydantic cannot write out the fields that are not yet there.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar, cast

from clausework.record.model import Check, Step

Fields = dict[str, Any]
_W = TypeVar("_W", Step, Check)

_IS_ON_DEMAND = ContextVar("is_on_demand", default=False)
_TRACED = {"guard", "condition", "formula", "operands", "branches"}
_TRACED |= {"drawn_on", "amendments", "interpolations", "totals"}


@contextmanager
def traced_on_demand() -> Iterator[None]:
    token = _IS_ON_DEMAND.set(True)
    try:
        yield
    finally:
        _IS_ON_DEMAND.reset(token)


def built(kind: type[_W], stated: Fields, traced: Callable[[], Fields]) -> _W:
    """`traced` gives no other fields than those of `_TRACED`."""

    def whole() -> _W:
        return kind(**stated | traced())

    if not _IS_ON_DEMAND.get():
        return whole()
    fields = _defaults(kind) | stated | {"whole": whole}
    for name in _TRACED & stated.keys():
        del fields[name]
    untraced = object.__new__(_UntracedStep if kind is Step else _UntracedCheck)
    untraced.__setstate__({"__dict__": fields, "__pydantic_fields_set__": set(stated)})
    return cast(_W, untraced)


@cache
def _defaults(kind: type[Step | Check]) -> Fields:
    return {name: each.default for name, each in kind.model_fields.items() if name not in _TRACED}


class _Untraced:
    def __getattr__(self, name: str) -> Any:
        """Python asks here only for what is not yet there."""
        fields = vars(self)
        if name not in _TRACED:
            raise AttributeError(name)
        fields |= vars(fields["whole"]()) | fields
        return object.__getattribute__(self, name)


class _UntracedStep(_Untraced, Step):
    pass


class _UntracedCheck(_Untraced, Check):
    pass
