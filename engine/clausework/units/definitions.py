"""The unit table, and the reading of compound units. Values are in N, mm, rad, s and °C."""

import math
import re
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from clausework.units.dimension import (
    FORCE,
    FREQUENCY,
    LENGTH,
    MASS,
    MOMENT,
    PURE,
    STRESS,
    TEMPERATURE,
    TIME,
    WARMING,
    Dimension,
)

System = Literal["si", "us"]


class UnitError(ValueError):
    """A quantity or unit that cannot be read: why, and how to mend it."""

    def __init__(self, cause: str, mend: str) -> None:
        super().__init__(cause)
        self.cause, self.mend = cause, mend


class _Base(NamedTuple):
    size: Fraction
    dimension: Dimension
    system: System | None


_INCH = Fraction("25.4")
_POUND = Fraction("4.4482216152605")
_ANGLES = ("rad", "mrad", "deg")
_BASES = {
    "mm": _Base(Fraction(1), LENGTH, "si"),
    "cm": _Base(Fraction(10), LENGTH, "si"),
    "m": _Base(Fraction(1000), LENGTH, "si"),
    "in": _Base(_INCH, LENGTH, "us"),
    "ft": _Base(12 * _INCH, LENGTH, "us"),
    "N": _Base(Fraction(1), FORCE, "si"),
    "kN": _Base(Fraction(10**3), FORCE, "si"),
    "MN": _Base(Fraction(10**6), FORCE, "si"),
    "lbf": _Base(_POUND, FORCE, "us"),
    "kip": _Base(1000 * _POUND, FORCE, "us"),
    "Pa": _Base(Fraction(1, 10**6), STRESS, "si"),
    "kPa": _Base(Fraction(1, 10**3), STRESS, "si"),
    "MPa": _Base(Fraction(1), STRESS, "si"),
    "GPa": _Base(Fraction(10**3), STRESS, "si"),
    "psi": _Base(_POUND / _INCH**2, STRESS, "us"),
    "ksi": _Base(1000 * _POUND / _INCH**2, STRESS, "us"),
    "rad": _Base(Fraction(1), PURE, None),
    "mrad": _Base(Fraction(1, 1000), PURE, None),
    "deg": _Base(Fraction(math.pi) / 180, PURE, None),
    "%": _Base(Fraction(1, 100), PURE, None),
}
_DAY = 86_400
_FURTHER_BASES = {
    "s": _Base(Fraction(1), TIME, None),
    "min": _Base(Fraction(60), TIME, None),
    "h": _Base(Fraction(3600), TIME, None),
    "days": _Base(Fraction(_DAY), TIME, None),
    "years": _Base(Fraction("365.25") * _DAY, TIME, None),
    "Hz": _Base(Fraction(1), FREQUENCY, None),
    "kg": _Base(Fraction(1, 1000), MASS, None),
    "tonnes": _Base(Fraction(1), MASS, None),
    "K": _Base(Fraction(1), WARMING, None),
    "degR": _Base(Fraction(5, 9), WARMING, None),
    "°C": _Base(Fraction(1), WARMING, None),
    "°F": _Base(Fraction(5, 9), WARMING, None),
}
_BASES |= _FURTHER_BASES
_ZEROS = {"°C": Fraction(0), "°F": Fraction(-160, 9)}
"""Alone, each of these is a temperature. In a compound unit, such as 1/°C, it is a difference."""
_ALIASES = {
    "in": ("inch", "inches", '"', "″", "”", "''"),
    "ft": ("foot", "feet", "'", "′", "’"),
    "kip": ("kips",),
    "lbf": ("lb", "lbs"),
    "deg": ("°", "degree", "degrees"),
    "rad": ("radian", "radians"),
    "s": ("sec", "second", "seconds"),
    "min": ("minute", "minutes"),
    "h": ("hour", "hours"),
    "days": ("day",),
    "years": ("year",),
    "tonnes": ("tonne",),
    "°C": ("degC",),
    "°F": ("degF",),
}
_SPELLINGS: dict[str, tuple[str, ...]] = {
    **{name: (name,) for name in _BASES},
    **{alias: (name,) for name, aliases in _ALIASES.items() for alias in aliases},
    **{f + m: (f, m) for f in ("N", "kN", "MN") for m in ("mm", "cm", "m")},
    **{f + m: (f, m) for f in ("kip", "lbf") for m in ("in", "ft")},
}

# What analysis programs write. These are read in jobs and tables, but are no part of the rule
# language, where `k` and `tf` are names.
_KILOGRAM_FORCE = Fraction("9.80665")
_TYPED_BASES = {
    "dm": _Base(Fraction(100), LENGTH, "si"),
    "daN": _Base(Fraction(10), FORCE, "si"),
    "kgf": _Base(_KILOGRAM_FORCE, FORCE, "si"),
    "tonf": _Base(1000 * _KILOGRAM_FORCE, FORCE, "si"),
    "psf": _Base(_POUND / (12 * _INCH) ** 2, STRESS, "us"),
    "ksf": _Base(1000 * _POUND / (12 * _INCH) ** 2, STRESS, "us"),
}
_METRIC_FORCES = {"daN": "daN", "kgf": "kgf", "tonf": "tonf", "tf": "tonf", "Mton": "tonf"}
_US_FORCES = {"k": "kip", "kip": "kip", "kips": "kip", "lb": "lbf", "lbs": "lbf"}
_TYPED_SPELLINGS: dict[str, tuple[str, ...]] = {
    **{name: (name,) for name in _TYPED_BASES},
    **{word: (name,) for word, name in (_METRIC_FORCES | _US_FORCES).items()},
    **{word + m: (f, m) for word, f in _METRIC_FORCES.items() for m in ("mm", "cm", "m")},
    **{word + m: (f, m) for word, f in _US_FORCES.items() for m in ("in", "ft")},
    **{m + word: (m, f) for word, f in _US_FORCES.items() for m in ("in", "ft") if word != "k"},
}
_EVERY_BASE = _BASES | _TYPED_BASES

# Programs also write KN and Mpa. Case is forgiven unless it could turn milli into mega, or kelvin
# into kips.
_ANY_CASE = {
    word.lower(): bases
    for word, bases in (_TYPED_SPELLINGS | _SPELLINGS).items()
    if word[:2] != "MN" and word not in ("s", "h", "K")
}
_OTHER_PREFIX = ("Mm", "mPa", "nm", "Mrad", "K")

_RAISED, _LEVEL = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
LOWERED = str.maketrans(_RAISED, _LEVEL)
RAISED = str.maketrans(_LEVEL, _RAISED)
_FACTOR = re.compile(
    r"""(°[CF]\b|[A-Za-z]+|''|[%°"″”'′’])\.?"""
    r"(?:\s*(?:\^|\*\*)\s*(-?\d)|(\d|⁻?[¹²³⁴⁵⁶⁷⁸⁹]))?"
    r"(?:\s*[-·⋅*×.]\s*(?=\S)|\s*)"
)


class Unit(NamedTuple):
    text: str
    """As it was written."""
    powers: tuple[tuple[str, int], ...]
    exact: Fraction
    size: float
    """What to multiply by. NaN for °F, which needs `measure`, so that it is never just scaled."""
    dimension: Dimension
    system: System | None
    zero: Fraction = Fraction(0)

    def exactly(self, number: Fraction) -> Fraction:
        """A number of this unit, as values are held."""
        return number * self.exact + self.zero

    def measure(self, numbers: Any) -> Any:
        """The same for a float, or an array."""
        return numbers * float(self.exact) + float(self.zero) if self.zero else numbers * self.size

    def reading(self, values: Any) -> Any:
        """The reverse of `measure`."""
        return (values - float(self.zero)) / float(self.exact) if self.zero else values / self.size

    @property
    def angle(self) -> int:
        """Angles are pure numbers in formulas; this power tells kNm from kNm/rad on input."""
        return sum(power for name, power in self.powers if name in _ANGLES)

    @property
    def is_force(self) -> bool:
        """Whether it measures a force or a moment."""
        return self.dimension in (FORCE, MOMENT) and not self.angle

    @property
    def printed(self) -> str:
        """The unit as a report prints it: kN·m, mm²."""
        return _printed(self.powers)

    def express(self, value: float) -> float:
        """A value in this unit, without the noise that converting there and back would add."""
        if self.zero:
            return float(round(self.reading(value), 11)) + 0.0
        return _without_noise(value / self.size)


@lru_cache(maxsize=1024, typed=True)
def _without_noise(quotient: float) -> float:
    short = float(f"{quotient:.15g}")
    return (short if math.isclose(short, quotient, rel_tol=3e-16) else quotient) + 0.0


NO_UNIT = Unit("", (), Fraction(1), 1.0, PURE, None)


@lru_cache(maxsize=1024)
def read_unit(text: str, *, any_case: bool = False) -> Unit:
    """Read a unit such as `kNm`, `kip-ft`, `N/mm²` or `kNm/rad`.

    `any_case` is for jobs and tables. It also admits what analysis programs write, such as `tonf`.
    """
    text = text.strip()
    if text in ("", "1", "-"):
        return NO_UNIT
    above, *below = text.split("/")
    powers = [] if above.strip() == "1" else _powers(above, text, any_case)
    for part in below:
        powers += [(name, -power) for name, power in _powers(part, text, any_case)]
    if len(powers) > 8:
        raise _unknown(text, text)
    exact, dimension = Fraction(1), PURE
    for name, power in powers:
        exact *= _EVERY_BASE[name].size ** power
        dimension = dimension.times(_EVERY_BASE[name].dimension.power(power))
    system = next(filter(None, (_EVERY_BASE[name].system for name, _ in powers)), None)
    if len(powers) == 1 and powers[0][1] == 1 and (zero := _ZEROS.get(powers[0][0])) is not None:
        return Unit(text, tuple(powers), exact, math.nan if zero else 1.0, TEMPERATURE, None, zero)
    return Unit(text, tuple(powers), exact, float(exact), dimension, system)


def is_of_statics(unit: Unit) -> bool:
    """Whether it has nothing of time, mass or temperature, whose words are often names too."""
    return all(name not in _FURTHER_BASES for name, _ in unit.powers)


def _powers(part: str, whole: str, any_case: bool) -> list[tuple[str, int]]:
    part = part.strip()
    if part.startswith("(") and part.endswith(")"):
        part = part[1:-1].strip()
    powers: list[tuple[str, int]] = []
    position = 0
    while position < len(part) or not powers:
        found = _FACTOR.match(part, position)
        if not found:
            raise _unknown(whole, whole)
        word, position = found[1], found.end()
        bases = _SPELLINGS.get(word)
        if not bases and any_case and word not in _OTHER_PREFIX:
            bases = _ANY_CASE.get(word.lower())
        if not bases and any_case and word.lower() in ("ton", "tons"):
            cause = f"`{word}` is ambiguous: it may be a metric, a short or a long ton"
            raise UnitError(cause, "find which is meant, and use a unit that leaves no doubt")
        if not bases:
            raise _unknown(word, whole)
        power = int((found[2] or found[3] or "1").translate(LOWERED))
        powers += [*((name, 1) for name in bases[:-1]), (bases[-1], power)]
    return powers


def _unknown(word: str, whole: str) -> UnitError:
    by_lower = {spelling.lower(): spelling for spelling in _SPELLINGS if spelling not in "shK"}
    near = get_close_matches(word.lower(), by_lower, n=1, cutoff=0.75)
    place = "" if word == whole else f" (in `{whole}`)"
    mend = f"did you mean `{by_lower[near[0]]}`?" if near else f"units are {', '.join(_BASES)}"
    return UnitError(f"`{word}`{place} is not a unit", mend)


@lru_cache(maxsize=256)
def _printed(powers: tuple[tuple[str, int], ...]) -> str:
    def product(sign: int) -> list[str]:
        return [
            name + (str(abs(power)).translate(RAISED) if abs(power) != 1 else "")
            for name, power in powers
            if power * sign > 0
        ]

    return "/".join(["·".join(product(1)) or "1", *product(-1)]) if powers else ""
