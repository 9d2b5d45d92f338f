"""Typeset mathematics, before it is put in any one format, and the symbols of names."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from clausework.language.syntax.spelling import GREEK, is_phrase

BAR = "\u0304"

_ANY_GREEK = "|".join(sorted(GREEK, key=len, reverse=True))
_PRODUCTS = re.compile(
    rf"""(?<![^ /(,])(?:
        (phi)_(?=[A-Z](?![A-Z]))                                # phi_M_s, but not phi_RH
      | (Delta)_(?=(?:{_ANY_GREEK})(?![a-z])|[A-Za-z]_(?!star))  # Delta_sigma, but not Delta_u
      | ([Dd]elta|Sigma)(?=(?:{_ANY_GREEK}|[A-Za-z])(?![a-z]))   # Deltac_dev, as Δc_dev is held
      | ({_ANY_GREEK})(?=[A-Z](?![A-Za-z]))                      # phiM_n
    )""",
    re.VERBOSE,
)
_PIECES = re.compile(r"(?<!_)([/()+]|,(?=[^()]*\)))|\s+")
_TAKE_A_BAR = (*GREEK, "x", "y", "z", "e")


class Letter(NamedTuple):
    """One symbol, such as F with the subscript `t,Rd` or M with the mark `*`."""

    base: str
    subscript: str
    marks: str

    @property
    def bare(self) -> str:
        """Its base, without any bar over it."""
        return self.base.removesuffix(BAR)


class Symbol(NamedTuple):
    letters: tuple[Letter, ...]
    defined_at: str = ""
    """The anchor of the step or input that gave it."""


class Number(NamedTuple):
    digits: str
    """May be a fraction as the author wrote it: `1/16`."""
    exponent: int = 0
    unit: str = ""


class Sign(NamedTuple):
    """An operator or a lone bracket. Empty for a product written side by side."""

    text: str
    is_prefix: bool = False


class Word(NamedTuple):
    text: str


class Row(NamedTuple):
    items: tuple["Box", ...]


class Fraction(NamedTuple):
    above: "Box"
    below: "Box"


class Root(NamedTuple):
    inner: "Box"


class Power(NamedTuple):
    base: "Box"
    exponent: "Box"


class Fence(NamedTuple):
    inner: "Box"
    brackets: str = "()"


class Stack(NamedTuple):
    """One expression that goes on over several lines."""

    lines: tuple["Box", ...]


class Indent(NamedTuple):
    """Opens a line that goes on from the one before."""


Box: TypeAlias = (
    Symbol | Number | Sign | Word | Row | Fraction | Root | Power | Fence | Stack | Indent
)
"""Boxes are tuples, so two of different kinds can be equal: never use one as a key."""


def row(*boxes: Box) -> Row:
    items: list[Box] = []
    for box in boxes:
        if isinstance(box, Row):
            items += box.items
        else:
            items.append(box)
    return Row(tuple(items))


def height(box: Box) -> int:
    """In lines of text, roughly."""
    match box:
        case Row(items=items):
            return max(map(height, items), default=1)
        case Stack(lines=lines):
            return sum(map(height, lines))
        case Fraction(above=above, below=below):
            return height(above) + height(below)
        case Fence(inner=inner) | Root(inner=inner) | Power(base=inner):
            return height(inner)
    return 1


def centred(box: Box) -> Box:
    """What brackets should hold. They grow both ways from a fraction's bar, but not in a stack."""
    items = box.items if isinstance(box, Row) else (box,)
    fractions = (item for item in items if isinstance(item, Fraction))
    is_lopsided = any(height(each.above) != height(each.below) for each in fractions)
    return Stack((box,)) if is_lopsided else box


def is_tall(box: Box) -> bool:
    """Whether brackets must grow to hold it."""
    match box:
        case Row(items=items):
            return any(map(is_tall, items))
        case Fence(inner=inner) | Power(base=inner):
            return is_tall(inner)
    return isinstance(box, Fraction | Root | Stack)


@lru_cache(maxsize=4096)
def symbol(name: str, defined_at: str = "") -> Symbol:
    """`M_star` is M*, `F_t_Rd` has the subscript t,Rd and `phi_M_cb` is φM with cb."""
    if is_phrase(name):
        return Symbol((Letter(name.replace(" ", "_"), "", ""),), defined_at)
    name = re.sub("[′’]", "'", name).replace("″", "''")
    name = _PRODUCTS.sub(lambda found: "".join(filter(None, found.groups())) + " ", name)
    name = re.sub(r"(?<![^ /(])([ΔΣδ])(?=[^\W\d_])", r"\1 ", name)
    name = re.sub(r"_\(([^()]*)\)", lambda found: "_" + found[1].replace(",", "_"), name)
    return Symbol(tuple(_letter(_barred(w)) for w in _PIECES.split(name) if w), defined_at)


def _barred(word: str) -> str:
    """`lambda_bar` has a bar over it. `d_bar` is more likely the diameter of one."""
    base, *parts = word.split("_")
    if "bar" in parts and base in _TAKE_A_BAR:
        parts.remove("bar")
        base += BAR
    if len(apart := unicodedata.normalize("NFD", base)) > 1 and apart.endswith(BAR):
        base = GREEK.get(apart[:-1], apart[:-1]) + BAR
    return "_".join([base, *parts])


def _letter(word: str) -> Letter:
    marks = "′" * word.count("'")
    base, *parts = [part for part in word.replace("'", "").split("_") if part] or [word]
    if "star" in parts:
        parts.remove("star")
        marks += "*"
    if len(base) > 2 and base.islower() and base not in GREEK:
        return Letter("_".join((base, *parts)), "", marks)  # Words, such as plate_grade.
    return Letter(GREEK.get(base, base), ",".join(GREEK.get(part, part) for part in parts), marks)


def is_sign(letter: Letter) -> bool:
    """Whether it is a sign within a symbol, as in 1/r or f(t)."""
    return letter.base in ("/", "(", ")", "+", ",")


def is_word(found: Symbol) -> bool:
    return any(len(letter.bare) > 1 for letter in found.letters)


def is_compound(found: Symbol) -> bool:
    """Whether it needs brackets in a formula."""
    return any(is_sign(letter) and letter.base in "/+" for letter in found.letters)
