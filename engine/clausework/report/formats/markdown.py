"""The Markdown report, which reads as well in an editor as on a web page."""

import re
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from clausework.record.model import Record
from clausework.report.formats.templating import Format, render
from clausework.report.maths.boxes import Box
from clausework.report.maths.chains import Chain, Term
from clausework.report.maths.line_breaks import TEXT
from clausework.report.maths.plain_text import hung, line_of, plain
from clausework.report.wording.outline import (
    Badge,
    Bar,
    Entry,
    Faint,
    Grid,
    Line,
    Link,
    Strong,
    Table,
)

_WIDTH = 100
_NUMBER = 6
"""Columns for a step's number. At four or more, no text can close the block of code."""
_INDENT = 4

_SPECIAL = re.compile(
    r"[\\`*\[\]|~$#]|<(?! )|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])"  # Anywhere.
    r"|^[-+>](?= |$)|^>|(?<=^\d)[.)](?= |$)|(?<=^\d\d)[.)](?= |$)"  # At the start of a block.
)
_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def markdown_report(record: Record) -> str:
    return render(_MARKDOWN, record)


def show(phrase: object) -> str:
    match phrase:
        case list():
            return "".join(map(show, phrase))
        case Strong(text=text) | Badge(text=text):
            return f"**{show(text.strip())}**{' ' * text.endswith(' ')}"
        case Link(text=text) | Faint(text=text):
            return show(text)
        case Bar():
            return phrase.blocks
    if isinstance(phrase, Box | Chain):
        text = _BREAKS.sub(" ", _text(phrase))
        return show(text) if {"`", "|"} & {*text} else f"`{text}`"
    return _SPECIAL.sub(r"\\\g<0>", _BREAKS.sub(" ", str(phrase)))


def table(source: Table) -> Markup:
    """Its columns are padded, to line up as text."""
    rows = [[show(cell) for cell in row] for row in (source.heads, *source.rows)]
    widths = [min(max(map(len, column)), _WIDTH // 2) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    padded = (" | ".join(map(str.ljust, row, widths)) for row in rows)
    return Markup("\n".join(f"| {row} |" for row in padded))


def working(entries: Sequence[Entry]) -> Markup:
    """Steps as plain text, for a block of code."""
    return Markup("\n".join(line.rstrip() for line in _entries(entries, _WIDTH)))


def _entries(entries: Sequence[Entry], width: int) -> Iterator[str]:
    for entry in entries:
        number = f"{entry.number} ".ljust(_NUMBER)
        cited = _BREAKS.sub(" ", entry.citation)
        head = _flowed(entry.description, width - len(number) - min(len(cited), width // 2) - 2)
        head[0] = _with_right(head[0], cited, width - len(number))
        yield from hung(number, "\n".join(head)).split("\n")
        room = width - _NUMBER - _INDENT
        worked = [line for line in entry.lines if line.kind in ("maths", "ground", "grid")]
        body = [text for line in worked for text in _line(line, room)]
        if entry.verdict:
            *body, last = body or [""]
            verdict = _text(entry.verdict)
            if len(last) + len(verdict) + 2 > room:
                body, last = [*body, last], ""
            body.append(_with_right(last, verdict, room))
        body += [text for line in entry.lines[len(worked) :] for text in _line(line, room)]
        yield from (" " * (_NUMBER + _INDENT) + text for text in body)
        for call in entry.calls:
            yield from (f"  ┌ {text}" for text in _flowed(call.title, width - 4))
            yield from (f"  │ {text}" for text in _entries(call.entries, width - 4))


def _with_right(left: str, right: str, width: int) -> str:
    return f"{left}  ".ljust(width - len(right)) + right


def _line(line: Line, room: int) -> list[str]:
    if isinstance(line.text, Grid):
        rows = [list(map(_text, row)) for row in (line.text.heads, *line.text.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return [f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows]
    if line.kind == "rule":
        return [f"| {_BREAKS.sub(' ', text)}" for text in str(line.text).split("\n")]
    if line.kind == "flag":
        return [f"! {text}" for text in _flowed(line.text, room - 2)]
    return _flowed(line.text, room)


def _flowed(phrase: object, room: int) -> list[str]:
    """Lines of running text. Mathematics is never broken here, as it was laid out to fit."""
    lines = [""]
    for word in _words(phrase):
        is_full = "\n" in lines[-1] + word or len(lines[-1] + word.rstrip()) > room
        if lines[-1].strip() and is_full and " " in (lines[-1][-1], word[:1]):
            lines.append("")
        lines[-1] += word if lines[-1] else word.lstrip(" ")
    return "\n".join(line.rstrip() for line in lines).split("\n")


def _words(phrase: object) -> Iterator[str]:
    if isinstance(phrase, list):
        for part in phrase:
            yield from _words(part)
    elif isinstance(phrase, Box | Chain):
        yield _text(phrase)
    else:
        yield from re.findall(r" *[^ ]+ *| +", _text(phrase))


def _text(phrase: object) -> str:
    match phrase:
        case list():
            return "".join(map(_text, phrase))
        case Chain(lead=lead, lines=lines):
            body = "\n".join(_terms(line, index) for index, line in enumerate(lines))
            return hung(f"{plain(lead.box)} ", body) if lead else body
        case Link(text=text) | Strong(text=text) | Faint(text=text) | Badge(text=text):
            return _text(text)
    return plain(phrase) if isinstance(phrase, Box) else _BREAKS.sub(" ", str(phrase))


def _terms(line: list[Term], index: int) -> str:
    text = "  " if index and not line[0].sign else ""
    for term in line:
        sign = f"{' ' * bool(text)}{term.sign} " if term.sign else ""
        text = hung(text + sign, line_of(term.box))
    return text


_MARKDOWN = Format(("report.md",), _WIDTH - _NUMBER - _INDENT, TEXT, show, (table, working))
