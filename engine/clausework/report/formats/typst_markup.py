"""Print phrases and boxes as Typst markup, in which all text is quoted."""

import re
import unicodedata

from clausework.report.maths.boxes import (
    Box,
    Fence,
    Fraction,
    Indent,
    Letter,
    Number,
    Power,
    Root,
    Row,
    Sign,
    Stack,
    Symbol,
    Word,
    centred,
    is_sign,
    is_tall,
    row,
)
from clausework.report.maths.chains import Chain, Term
from clausework.report.maths.plain_text import flat
from clausework.report.wording.outline import Badge, Bar, Faint, Grid, Link, Strong

REACHING = re.compile(r"(?<![A-Za-z])(import|include|eval|std|plugin|bibliography)(?![A-Za-z])")
"""The words by which a Typst document could fetch a package. `quoted` never leaves one whole."""

_LONG_WORD = re.compile(r"(?![^\s.]{1,20}\.[a-z_]{2,20}\b)(\S{12})(?=\S{12})")
"""But for the name of a calc, which has a point in it."""
_ESCAPED = re.compile(rf'["\\\n]|(?={REACHING.pattern}).')
_UNPRINTABLE = ("Cc", "Cs", "Co", "Cn", "Zl", "Zp")
_SIGNS = {"": "thin", ",": "\\,", "/": '"" class("binary", \\/)'}
_GRID = (
    "inset: (left: 0pt, right: 14pt, y: 3.3pt), "
    "stroke: (_, y) => if y > 0 { (top: 0.3pt + luma(190)) }"
)
_LETTER = re.compile("[A-Za-zΑ-Ωα-ω]")


def quoted(text: str) -> str:
    if not text.isprintable():
        text = "".join(map(_printable, text))
    return f'"{_ESCAPED.sub(_escape, text)}"'


def _escape(found: re.Match[str]) -> str:
    return f"\\u{{{ord(found[0]):x}}}"


def _printable(character: str) -> str:
    """PDF/A allows no control code, and nothing that is not a character."""
    if character == "\n" or character == "\ufeff":
        return character.strip("\ufeff")
    if unicodedata.category(character) not in _UNPRINTABLE:
        return character
    return " " if character.isspace() else "\ufffd"


def show(phrase: object) -> str:
    """Markup. It calls `badge`, `faint`, `tall` and `lines`, which the template defines."""
    match phrase:
        case list():
            return "".join(map(show, phrase))
        case Chain():
            return _chain(phrase)
        case Grid(heads=heads, rows=rows):
            head, *body = (", ".join(f"[{show(cell)}]" for cell in row) for row in (heads, *rows))
            cells = ", ".join([f"table.header({head})", *body])
            return f"#table(columns: {len(heads)}, {_GRID}, {cells});"
        case Link(text=text, anchor=anchor):
            return f"#link(label({quoted(anchor)}))[{show(text)}];"
        case Strong(text=text):
            return f"#strong[{show(text)}];"
        case Faint(text=text):
            return f"#faint[{show(text)}];"
        case Badge(status=status, text=text):
            return f"#badge({quoted(status)}, {quoted(text)});"
        case Bar(share=share, has_failed=has_failed):
            ink = f'rgb("{"a31515" if has_failed else "3d4b5c"}")'
            fill = f"block(width: {share:.0%}, height: 100%, fill: {ink})"
            return f"#box(width: 34pt, height: 6pt, stroke: 0.4pt + {ink}, {fill});"
    if isinstance(phrase, Box):
        return f"#box(${maths(phrase)}$);"
    # A long word may break at an empty box, which leaves no character in copied text.
    pieces = _LONG_WORD.sub("\\1\n", str(phrase).replace("\n", " ")).split("\n")
    return "#box();".join(f"#{quoted(piece)};" for piece in pieces if piece)


def _chain(chain: Chain) -> str:
    if chain.is_running:
        return f"${_terms(chain.lines[0])}$"
    if len(chain.lines) == 1 and not chain.lead:
        holder = "tall" if any(is_tall(term.box) for term in chain.lines[0]) else "box"
        return f"#{holder}($display({_terms(chain.lines[0])})$);"
    lead = maths(chain.lead.box) if chain.lead else '""'
    lines = []
    for index, line in enumerate(chain.lines):
        start = f"#hide($display({lead})$);" if index else lead
        indent = "" if line[0].sign or not index else "#h(1.1em);"
        lines.append(f"$display({start} {indent} {_terms(line)})$")
    return f"#lines({', '.join(lines)});"


def _terms(terms: list[Term]) -> str:
    return maths(row(*(row(Sign(t.sign), t.box) if t.sign else t.box for t in terms)))


def maths(box: Box) -> str:
    match box:
        case Row(items=items):
            # A space beside quoted text would be printed.
            parts = [maths(item) for item in items]
            return "".join(
                part if before.endswith('"') or part.startswith('"') else f" {part}"
                for before, part in zip(['"', *parts], parts, strict=False)
            )
        case Sign(text=text, is_prefix=True):
            return f'class("normal", {quoted(text)})'
        case Sign(text=text) if text[:1].isalpha():
            return quoted(f" {text} ")
        case Sign(text=text):
            kind = "binary" if text in "+−×" else "relation"
            return _SIGNS.get(text) or f'class("{kind}", {text})'
        case Number(digits=digits, exponent=exponent, unit=unit):
            text = quoted(digits.replace("-", "−"))
            if exponent:
                text += f'× attach("10", tr: "{str(exponent).replace("-", "−")}")'
            return f"{text}#h(0.17em);{quoted(unit)}" if unit else text
        case Symbol(letters=letters):
            return " ".join(map(_letter, letters))
        case Fraction(above=above, below=below):
            return f"frac(display({maths(above)}), display({maths(below)}))"
        case Fence(inner=inner, brackets=brackets):
            size = "" if is_tall(inner) else ", size: #1em"
            return f"lr(\\{brackets[0]} {maths(centred(inner))} \\{brackets[1]}{size})"
        case Power(base=Symbol(letters=[Letter(marks="") as letter]), exponent=exponent):
            return _letter(letter, _raised(exponent))
        case Power(base=base, exponent=exponent):
            return f"attach({maths(base)}, tr: {_raised(exponent)})"
        case Root(inner=inner):
            return f"sqrt({maths(inner)})"
        case Word(text=text):
            return quoted(text)
        case Indent():
            return "#h(1.5em);"
        case Stack(lines=lines):
            rows = "; ".join(f"display({maths(line)})" for line in lines)
            return f"mat(delim: #none, align: #left, row-gap: #0.45em, {rows})"


def _raised(exponent: Box) -> str:
    """A fraction in an exponent runs on, as stacked it would be too small or too large."""
    return maths(flat(exponent) if isinstance(exponent, Fraction) else exponent)


def _letter(letter: Letter, above: str = "") -> str:
    base = letter.bare if _LETTER.fullmatch(letter.bare) else quoted(letter.bare.replace("_", " "))
    base = f"\\{letter.base}" if is_sign(letter) else base
    base = f"macron({base})" if letter.bare != letter.base else base
    if primes := letter.marks.count("′"):
        above = f"primes(#{primes})"
    if "*" in letter.marks:
        above += " ast"
    scripts = f", br: {quoted(letter.subscript)}" * bool(letter.subscript)
    scripts += f", tr: {above}" * bool(above)
    return f"attach({base}{scripts})" if scripts else base
