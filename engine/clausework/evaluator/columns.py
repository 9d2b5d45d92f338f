"""Columns of values, and the gaps in them."""

import threading
from typing import Any, NamedTuple

import numpy as np

Array = Any
"""An array with one entry for each row, or a scalar that stands for every row.

A list has one more axis, in front, and is padded with NaN. Text is held as a code.
"""

ERROR, UNSERVED, INAPPLICABLE = 1, 2, 4
"""Why a value is missing. From `FIRST_NAMED` up, each bit names an input that was not given."""

SET_ASIDE = 8
"""Beside `INAPPLICABLE`, where a step's own `only if` is the cause. No other step inherits it."""

FIRST_NAMED = 16
NAN = np.float64("nan")
TRUE, FALSE = np.True_, np.False_


class Column(NamedTuple):
    values: Array
    gaps: Array = 0
    """Zero where there is a value. Elsewhere, the bits that say why not."""
    flipped: Array = FALSE
    """The rows in which it holds a quotient whose resistance is below zero."""

    @property
    def known(self) -> Array:
        if is_array(self.gaps):
            return np.equal(self.gaps, 0)
        return FALSE if self.gaps else TRUE

    @property
    def holds(self) -> Array:
        """Of a condition, the rows in which it is known to hold."""
        return self.values if self._is_one_truth() else both(self.known, _as_truth(self.values))

    @property
    def fails(self) -> Array:
        return ~self.values if self._is_one_truth() else both(self.known, ~_as_truth(self.values))

    def _is_one_truth(self) -> bool:
        """Most conditions of a single case are, and are then read at once."""
        return type(self.values) is np.bool_ and type(self.gaps) is int and not self.gaps

    def has(self, bits: int) -> Array:
        if is_array(self.gaps):
            return np.not_equal(self.gaps & bits, 0)
        return TRUE if self.gaps & bits else FALSE

    def without(self, rows: Array, gaps: Array) -> "Column":
        """The column with some rows made missing."""
        if not some(rows):
            return self
        blank = FALSE if np.asarray(self.values).dtype == bool else NAN
        return Column(pick(rows, blank, self.values), pick(rows, gaps, self.gaps), self.flipped)

    def inherited(self) -> "Column":
        """The column as the value of another name."""
        return self._replace(gaps=self.gaps & ~SET_ASIDE) if some(self.gaps) else self


def _as_truth(values: Array) -> Array:
    """A truth that was typed, or that has stood beside a gap, is a number: the code of its word."""
    return values if np.asarray(values).dtype == bool else np.equal(values, 1)


def is_array(value: Array) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def varies(values: Array) -> bool:
    return is_array(values) and values.shape[-1] > 1


def taken(values: Array, cases: Array) -> Array:
    return values[..., cases] if varies(values) else values


def some(rows: Array) -> bool:
    return bool(rows.any() if isinstance(rows, np.ndarray) else rows)


def both(rows: Array, others: Array) -> Array:
    """`rows & others`. NumPy takes twenty times as long over that when one of them is a scalar."""
    if not is_array(rows):
        return others if rows else FALSE
    if not is_array(others):
        return rows if others else FALSE
    return rows & others


def either(rows: Array, others: Array) -> Array:
    """`rows | others`, likewise."""
    if not is_array(rows):
        return TRUE if rows else others
    if not is_array(others):
        return TRUE if others else rows
    return rows | others


def pick(rows: Array, there: Array, elsewhere: Array) -> Array:
    if not is_array(rows):
        return there if rows else elsewhere
    if there is elsewhere or not rows.any():
        return elsewhere
    return there if rows.all() else _blend(rows, there, elsewhere)


def _blend(rows: Array, there: Array, elsewhere: Array) -> Array:
    """`np.where`, by masking bits. With no branch to mispredict, it is several times as fast."""
    kind = np.result_type(there, elsewhere)
    there, elsewhere = (np.asarray(a, kind).view(f"i{kind.itemsize}") for a in (there, elsewhere))
    bits = (there ^ elsewhere) * rows
    bits ^= elsewhere
    return bits.view(kind)


def merge(rows: Array, there: Column, elsewhere: Column) -> Column:
    if not is_array(rows):
        return there if rows else elsewhere
    return Column(*(pick(rows, one, other) for one, other in zip(there, elsewhere, strict=True)))


def assembled(parts: list[tuple[Array, Column]]) -> Column:
    """One column from several, each for its own rows. Between them they must have every row."""
    parts = [(rows, column) for rows, column in parts if some(rows)] or parts
    whole = parts[0][1]
    for rows, column in parts[1:]:
        whole = merge(rows, column, whole)
    return whole


def as_list(items: list[float]) -> Array:
    """A list that stands for every row."""
    return np.array(items, dtype=float)[:, None]


def listed_from(items: list[Array]) -> Array:
    """A list of these columns. It has no items if they are all NaN."""
    return np.stack(np.broadcast_arrays(*map(np.atleast_1d, items or [NAN]))).astype(float)


def length_of(listed: Array) -> Array:
    return sum((~np.isnan(item) for item in items_of(listed)), np.int64(0))


def items_of(listed: Array) -> list[Array]:
    """The first item of each row's list, then the second, and so on."""
    if not is_array(listed):
        return [listed]
    return list(listed[:, 0] if listed.shape[1:] == (1,) else listed)


_words = ["no", "yes"]
_codes: dict[str, float] = {"no": np.float64(0), "yes": np.float64(1)}
_lock = threading.Lock()


def code_of(word: str) -> float:
    """The number that stands for a text in columns. Only texts in the rules get one."""
    if word not in _codes:
        with _lock:
            if word not in _codes:
                _words.append(word)
                _codes[word] = np.float64(len(_words) - 1)
    return _codes[word]


def word_of(code: float) -> str:
    return _words[int(code)]
