"""The one spelling of a name that may be typed in Greek, or with any kind of prime."""

import re
import unicodedata

from clausework.units.definitions import UnitError, is_of_statics, read_unit

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip(_LOWER.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()}

_SPELLINGS = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | {"ϕ": "phi", "ϑ": "theta", "ϵ": "epsilon", "µ": "mu", "′": "'", "’": "'", "″": "''"}
)


def canonical(name: str) -> str:
    """`φ` and `ϕ` become `phi`; `′` and `’` become `'`."""
    return name if name.isascii() else unicodedata.normalize("NFC", name).translate(_SPELLINGS)


def is_phrase(text: str) -> bool:
    """Whether it is several plain words, as `in order` is, rather than symbols side by side."""
    words = text.split(" ")
    is_plain = re.fullmatch(r"[a-z]{2,}( [a-z0-9]+)+", text) and words[0] not in GREEK
    return bool(is_plain) and any(len(word) > 2 and word not in GREEK for word in words)


def truth_symbol(name: str) -> str:
    """A truth is no quantity, so the `order` of `in_order` is no subscript."""
    return words if is_phrase(words := name.replace("_", " ")) else name


def is_unit(word: str, *, of_statics: bool = False) -> bool:
    """Whether a word that stands as a name could also be read as a unit."""
    try:
        return bool((unit := read_unit(word)).powers) and (is_of_statics(unit) or not of_statics)
    except UnitError:
        return False
