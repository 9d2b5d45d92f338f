"""Print phrases as Word's runs and paragraphs. Their looks are all in the styles that they name."""

from collections.abc import Iterator
from itertools import groupby

from markupsafe import Markup

from clausework.report.maths.boxes import (
    Box,
    Fence,
    Indent,
    Number,
    Row,
    Sign,
    Symbol,
    Word,
    height,
    row,
)
from clausework.report.maths.chains import Chain, Term
from clausework.report.maths.omml import aligned, escaped, omml
from clausework.report.wording.outline import Badge, Bar, Faint, Link, Phrase, Strong

KEEP = "<w:keepNext/>"
_BADGES = {"pass": "CalcPass", "unchecked": "CalcUnchecked"}
_TALLEST = 16
"""Lines of text in one equation. Word cannot break an equation across pages."""


def show(phrase: object) -> str:
    """What a paragraph should hold. A lone symbol or value is text, and the rest an equation."""
    match phrase:
        case list():
            return "".join(map(show, phrase))
        case Link(text=text, anchor=anchor):
            link = _run(text, "CalcLink")
            return f'<w:hyperlink w:anchor="{escaped(anchor)}">{link}</w:hyperlink>'
        case Strong(text=text):
            return _run(text, "CalcStrong")
        case Faint(text=text):
            return _run(text, "CalcFaint")
        case Badge(status=status, text=text):
            # On one line, as the first word of PASS IN PART must never stand alone.
            style = "CalcInPart" if phrase.is_in_part else _BADGES.get(status, "CalcGrave")
            return _run(f" {text} ".replace(" ", "\u00a0"), style)
        case Bar():
            return _run(phrase.blocks, "CalcBar")
        case Symbol(letters=letters):
            return "".join(
                _run(base.replace("_", " "), "CalcSymbol" if len(base) == 1 else "")
                + _run(marks)
                + _run(subscript, "CalcSubscript")
                for base, subscript, marks in letters
            )
        case Number(digits=digits, exponent=0, unit=unit):
            return _run(f"{digits.replace('-', '−')}\u00a0{unit}".rstrip())
        case Word(text=text):
            return _run(text)
        case Row(items=[Symbol() as name, Sign(text="="), Number(exponent=0) | Word() as value]):
            return show([name, "\u00a0=\u00a0", value])
        case Row(items=[Symbol() as name, Fence(inner=Word() as owner, brackets="[]")]):
            return show([name, "[", owner, "]"])
    if isinstance(phrase, Chain | Box):
        return "".join(_equations(phrase))
    return _run(str(phrase))


def paragraph(inside: str, style: str, properties: str = "", anchor: str = "") -> Markup:
    """`inside` is markup. The bookmark gets its number, and a name that Word allows, in packing."""
    if anchor:
        inside = f'<w:bookmarkStart w:name="{escaped(anchor)}"/><w:bookmarkEnd/>{inside}'
    return Markup(f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{inside}</w:p>')


def paragraphs(phrase: Phrase, style: str, properties: str = "", anchor: str = "") -> Markup:
    """One, unless it holds large equations: Word sets those at full size only on their own."""
    parts = list(leaves(phrase))
    insides: list[str] = []
    for is_apart, run in groupby(parts, lambda part: _stands_apart(part, len(parts) == 1)):
        if is_apart:
            insides += (_displayed(each) for part in run for each in _equations(part))
        else:
            first, *rest = run
            insides.append(show([first.lstrip() if isinstance(first, str) else first, *rest]))
    opening, *others = insides or [""]
    return paragraph(opening, style, properties, anchor) + Markup().join(
        paragraph(inside, style, properties) for inside in others
    )


def leaves(phrase: Phrase) -> Iterator[Phrase]:
    if isinstance(phrase, list):
        for part in phrase:
            yield from leaves(part)
    elif phrase != "":
        yield phrase


def _run(text: str, style: str = "") -> str:
    styled = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f'<w:r>{styled}<w:t xml:space="preserve">{escaped(text)}</w:t></w:r>' if text else ""


def _stands_apart(part: Phrase, is_alone: bool) -> bool:
    if isinstance(part, Chain):
        return is_alone or len(part.lines) > 1 or any(height(t.box) > 2 for t in part.terms)
    return is_alone and isinstance(part, Box) and show(part).startswith("<m:")


def _displayed(equation: str) -> str:
    return (
        f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{equation}</m:oMathPara>'
    )


def _equations(maths: Phrase) -> list[str]:
    if not isinstance(maths, Chain):
        assert isinstance(maths, Box)
        insides = [omml(maths)]
    elif len(maths.lines) == 1:
        insides = [omml(_joined(maths.terms))]
    else:
        insides = [aligned(rows) for rows in _in_pieces(maths)]
    return [f"<m:oMath>{inside}</m:oMath>" for inside in insides]


def _in_pieces(chain: Chain) -> Iterator[list[list[Box]]]:
    """Its lines, hung beside its lead, in pieces that each fit well on a page."""
    rows: list[list[Box]] = []
    for index, terms in enumerate(chain.lines):
        line = row(Indent(), _joined(terms)) if index and not terms[0].sign else _joined(terms)
        if rows and sum(height(cells[-1]) for cells in rows) + height(line) > _TALLEST:
            yield rows
            rows = []
        rows.append([row() if index else chain.lead.box, line] if chain.lead else [line])
    yield rows


def _joined(terms: list[Term]) -> Box:
    return row(*(row(Sign(term.sign), term.box) if term.sign else term.box for term in terms))
