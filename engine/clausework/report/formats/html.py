"""The HTML report: one file, which needs no network and carries its record."""

import base64
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any, TypeGuard

from markupsafe import Markup

from clausework.base.problems import refusal
from clausework.record.model import Record
from clausework.report.formats.templating import Format, render
from clausework.report.maths.boxes import (
    Box,
    Fence,
    Fraction,
    Indent,
    Power,
    Root,
    Row,
    Sign,
    Stack,
    row,
)
from clausework.report.maths.chains import Chain, Term
from clausework.report.maths.line_breaks import TYPE, wrapped
from clausework.report.maths.mathml import mathml
from clausework.report.wording.outline import (
    Badge,
    Bar,
    Entry,
    Faint,
    Grid,
    Line,
    Link,
    Phrase,
    Strong,
    Table,
)

_PHONE = 21
"""The ems of mathematics that fit after an equals sign, on a screen of 360 pixels."""


def html_report(record: Record) -> str:
    # `<` cannot stand outside a JSON string, so escaping it keeps users' text inside the script.
    embedded = record.to_json(None).replace("<", "\\u003c")
    script = Markup(f'<script type="application/json" id="clausework-record">{embedded}</script>')
    page = render(_HTML, record, embedded=script, font=_font())
    if "report.html" in record.job.project.templates and script not in page:
        mend = "put {{ embedded }} before </body>"
        raise refusal("the office's template does not carry the record", "report.html", mend)
    return page


def show(phrase: object) -> str:
    return _PRINTERS.get(type(phrase), _other)(phrase)


def listed(phrases: Sequence[Phrase]) -> Markup:
    return Markup("".join([f"<li>{show(each)}</li>\n" for each in phrases]))


def table(source: Table) -> Markup:
    of_heads, of_rows = (source.anchors, ()) if source.kind == "columns" else ((), source.anchors)
    pairs = zip_longest(source.heads, of_heads)
    heads = "".join([f"<th{_id(anchor)}>{show(head)}</th>" for head, anchor in pairs])
    lines = [f'<div class="wide"><table class="{source.kind}">\n<thead><tr>{heads}</tr></thead>']
    for cells, anchor in zip_longest(source.rows, of_rows):
        lines.append(f"<tr{_id(anchor)}><td>{'</td><td>'.join(map(show, cells))}</td></tr>")
    return Markup("\n".join([*lines, "</table></div>"]))


def working(entries: Sequence[Entry]) -> Markup:
    return Markup("".join(map(_entry, entries)))


def _entry(entry: Entry) -> str:
    head = f"<b>{_text(entry.number)}</b><span>{show(entry.description)}</span>"
    if entry.beside:
        head += f'<span class="beside{" broad" * bool(entry.breadth)}">{show(entry.beside)}</span>'
    head += f'<cite title="{_text(entry.source)}">{_text(entry.citation)}</cite>'
    text = f'<div class="step"{_id(entry.anchor)}>\n<div class="head">{head}</div>\n'
    if entry.lines or entry.verdict:
        verdict = f'<p class="verdict">{show(entry.verdict)}</p>' if entry.verdict else ""
        lines = "".join(map(_line, entry.lines))
        text += f'<div class="body"><div>\n{lines}</div>{verdict}</div>\n'
    for call in entry.calls:
        inner = "".join(map(_entry, call.entries))
        text += f"<details open><summary>{_text(call.title)}</summary>\n{inner}</details>\n"
    return text + "</div>\n"


def _line(line: Line) -> str:
    text = show(line.text)
    return f"{text}\n" if line.kind == "grid" else f'<p class="{line.kind}">{text}</p>\n'


def _id(anchor: str | None) -> str:
    return f' id="{_text(anchor)}"' if anchor else ""


@lru_cache(maxsize=8192)
def _text(text: str) -> str:
    """Most text is the rules' own, and comes in every report."""
    return escape(text)


def _other(phrase: object) -> str:
    return f"<math>{mathml(phrase)}</math>" if isinstance(phrase, Box) else escape(str(phrase))


def _badge(badge: Badge) -> str:
    look = f"{_text(badge.status)}{' in-part' * badge.is_in_part}"
    return f'<span class="badge {look}">{_text(badge.text)}</span>'


def _bar(bar: Bar) -> str:
    look = "bar over" if bar.has_failed else "bar"
    return f'<span class="{look}"><span style="width: {bar.share:.0%}"></span></span>'


def _grid(grid: Grid) -> str:
    lines = [_cells("th", grid.heads), *(_cells("td", each) for each in grid.rows)]
    return f'<div class="wide"><table style="width: auto">{"".join(lines)}</table></div>'


def svg_uri(svg: str) -> str:
    """As an image, a drawing can neither run a script nor share its names with another."""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode('utf-8')).decode('ascii')}"


def _cells(tag: str, phrases: list[Phrase]) -> str:
    style = "padding-right: 1.4rem; white-space: nowrap"
    cells = (f'<{tag} style="{style}">{show(cell)}</{tag}>' for cell in phrases)
    return f"<tr>{''.join(cells)}</tr>"


def _chain(chain: Chain) -> str:
    lines = ["".join(map(_term, line)) for line in chain.lines]
    if len(lines) == 1 and not chain.lead:
        return f'<span class="chain">{lines[0]}</span>'
    body = "".join(
        f'<span class="{"more" if index and not terms[0].sign else "line"}">{line}</span>'
        for index, (terms, line) in enumerate(zip(chain.lines, lines, strict=True))
    )
    lead = _term(chain.lead) if chain.lead else ""
    return f'<span class="chain long">{lead}<span>{body}</span></span>'


def _term(term: Term) -> str:
    """A browser cannot break MathML, so a wide term is also set in short lines, for a phone."""
    whole = f"{_opening(term.role, term.sign)}{term.piece.mathml}</math>"
    return _narrow(term.sign, term.box) + whole if term.piece.width > _PHONE else whole


@lru_cache(maxsize=1024)
def _narrow(sign: str, box: Box) -> str:
    first, *rest = wrapped(_unbroken(box), _PHONE)
    lines = [row(Sign(sign), first) if sign else first, *rest]
    inside = "".join(f'<math displaystyle="true">{mathml(line)}</math>' for line in lines)
    return f'<span class="narrow" hidden="">{inside}</span>'


def _unbroken(box: Box) -> Box:
    """Without the breaks that were made inside its brackets for a wider page."""
    match box:
        case Row(items=parts) | Stack(lines=parts):
            return row(*(_unbroken(each) for each in parts if not isinstance(each, Indent)))
        case Fence(inner=inner) | Root(inner=inner):
            return box._replace(inner=_unbroken(inner))
        case Power(base=base, exponent=exponent):
            return Power(_unbroken(base), exponent)
        case Fraction(above=above, below=below):
            sides = (s.inner if _is_staggered(s) else s for s in (above, below))
            return Fraction(*map(_unbroken, sides))
    return box


def _is_staggered(side: Box) -> TypeGuard[Fence]:
    """Whether its brackets only hold its lines together."""
    return isinstance(side, Fence) and side.brackets == "()" and isinstance(side.inner, Stack)


@cache
def _opening(role: str, sign: str) -> str:
    return f'<math class="{role}" displaystyle="true">{mathml(Sign(sign)) if sign else ""}'


@cache
def _font() -> Markup:
    font = (Path(__file__).parents[1] / "maths" / "fonts" / "maths.woff2").read_bytes()
    return Markup(base64.b64encode(font).decode("ascii"))


_PRINTERS: dict[type, Callable[[Any], str]] = {
    str: _text,
    list: lambda parts: "".join(map(show, parts)),
    Chain: _chain,
    Grid: _grid,
    Link: lambda link: f'<a href="#{_text(link.anchor)}">{_text(link.text)}</a>',
    Strong: lambda strong: f"<b>{_text(strong.text)}</b>",
    Faint: lambda faint: f'<span class="faint">{_text(faint.text)}</span>',
    Badge: _badge,
    Bar: _bar,
}
_HTML = Format(("report.html", "report.css"), 51, TYPE, show, (svg_uri, listed, table, working))
