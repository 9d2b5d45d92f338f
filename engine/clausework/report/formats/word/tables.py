"""Lay out Word's tables. Lengths are in twips, which are twentieths of a point."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise, zip_longest
from statistics import fmean
from typing import Any, NamedTuple

from markupsafe import Markup

from clausework.report.formats.word.text import KEEP, leaves, paragraph, paragraphs
from clausework.report.maths.boxes import Box, Word
from clausework.report.maths.chains import Chain
from clausework.report.maths.line_breaks import width
from clausework.report.wording.outline import Badge, Bar, Phrase, Table

EM = 200
GAP = paragraph("", "CalcGap")
"""Word joins two tables that touch, and a cell cannot end with one."""
_PADDING = 0.8
_BAR = 7
"""In ems, with the figure that it follows."""
_LONGEST_WORD = 16
"""In ems. A longer one is broken, to leave room for the other columns."""
_GUTTER = 240
_FEW = 6
"""So many inputs, with no sketch, keep to one column."""
_GRID = EM // 2
_LINE = 240
_EMU_PER_TWIP = 635
_AS_SET = 0.9
"""The width that text takes, beside the estimate, which errs on the wide side."""
_UNBROKEN = 10_000
"""Inputs that take less of a page than this move whole to the next."""


class Cell(NamedTuple):
    width: int
    blocks: str
    properties: str = ""


class Row(NamedTuple):
    cells: Sequence[Cell]
    properties: str = "<w:cantSplit/>"


def table(rows: Sequence[Row], style: str, indent: int = 0) -> Markup:
    """Each row may be divided in its own way: the grid has a line wherever any cell ends."""
    ends = [list(accumulate((cell.width for cell in row.cells), initial=0)) for row in rows]
    edges = sorted({edge for each in ends for edge in each})
    grid = "".join(f'<w:gridCol w:w="{right - left}"/>' for left, right in pairwise(edges))
    body = []
    for row, each in zip(rows, ends, strict=True):
        spans = (edges.index(right) - edges.index(left) for left, right in pairwise(each))
        cells = "".join(map(_cell, row.cells, spans))
        body.append(f"<w:tr><w:trPr>{row.properties}</w:trPr>{cells}</w:tr>")
    return Markup(
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{edges[-1]}" w:type="dxa"/>'
        f'<w:tblInd w:w="{indent}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(body)}</w:tbl>"
    )


def headed(
    heads: Sequence[Phrase],
    rows: Sequence[Sequence[Phrase]],
    room: int,
    *,
    fills: bool = True,
) -> Markup:
    """A table of any kind, whose headings repeat on each page. It `fills` its room, or may not."""
    widths = _widths(room, list(zip(heads, *rows, strict=True)))
    if fills or sum(widths) > room:
        widths = [each * room // sum(widths) for each in widths]
    titles = (paragraphs(head, "CalcTableHeading") for head in heads)
    lines = [Row(list(map(Cell, widths, titles)), "<w:cantSplit/><w:tblHeader/>")]
    for index, phrases in enumerate(rows):
        # Neither the first row nor the last is left alone on a page.
        keep = KEEP if index in (0, len(rows) - 2) and len(rows) > 1 else ""
        texts = (paragraphs(each, "CalcTableText", keep) for each in phrases)
        lines.append(Row(list(map(Cell, widths, texts))))
    return table(lines, "CalcTable")


def abreast(
    inputs: Table, sketches: str, placed: Sequence[Mapping[str, Any]], half: int, room: int
) -> Markup:
    """The inputs in two columns that end about level. The sketches head the first."""
    lefts, rights = (
        [_input(cells, at or "", wide) for cells, at in zip_longest(inputs.rows, inputs.anchors)]
        for wide in (half - _GUTTER, room - half)
    )
    first = sum(
        each["height"] / _EMU_PER_TWIP + _tall(each["caption"], half) + _LINE for each in placed
    )
    second, count = sum(tall for _, tall in rights), 0
    while count < len(lefts) and first + lefts[count][1] < second:
        first, second, count = first + lefts[count][1], second - rights[count][1], count + 1
    if not placed and len(lefts) <= _FEW:
        count = len(lefts)
    left, right = (
        table([row for row, _ in some], "CalcTable") if some else ""
        for some in (lefts[:count], rights[count:])
    )
    cells = [Cell(half, f"{sketches}{left}{GAP}"), Cell(room - half, f"{right}{GAP}")]
    is_short = max(first, second) < _UNBROKEN
    return table([Row(cells) if is_short else Row(cells, "")], "TableNormal")


def _input(cells: Sequence[Phrase], anchor: str, room: int) -> tuple[Row, float]:
    """Its row and height. It divides the row in its own way, so a long value narrows no other."""
    symbol, description, value = cells
    # Few sizes keep the grid simple.
    first, last = (min(breadth(each) // _GRID * _GRID, room // 3) for each in (symbol, value))
    first, last = max(first, 5 * _GRID), last + _GRID
    middle = room - first - last
    row = Row(
        [
            Cell(first, paragraphs(symbol, "CalcTableText", anchor=anchor)),
            Cell(middle, paragraphs(description, "CalcTableText")),
            Cell(last, paragraphs(value, "CalcTableText", '<w:jc w:val="right"/>')),
        ]
    )
    return row, max(map(_tall, cells, (first, middle, last)))


def _tall(phrase: Phrase, room: int) -> float:
    return _LINE * math.ceil(_AS_SET * breadth(phrase) / room)


def breadth(phrase: Phrase) -> int:
    """That of a cell which holds it on one line."""
    return round(EM * (sum(_pieces(phrase)) + _PADDING))


def _cell(cell: Cell, span: int) -> str:
    size = f'<w:tcW w:w="{cell.width}" w:type="dxa"/><w:gridSpan w:val="{span}"/>'
    return f"<w:tc><w:tcPr>{size}{cell.properties}</w:tcPr>{cell.blocks}</w:tc>"


def _widths(room: int, columns: Sequence[Sequence[Phrase]]) -> list[int]:
    """Each column gets its longest word, and more in step with the text that it holds."""
    needs = []
    for column in columns:
        word = max((piece for each in column for piece in _pieces(each)), default=0)
        whole = list(map(breadth, column))
        needs.append((EM * (word + _PADDING), fmean(whole), max(whole)))
    for percent in range(400, -1, -5):
        widths = [
            round(max(least, min(most, usual * percent / 100))) for least, usual, most in needs
        ]
        if sum(widths) <= room:
            break
    return widths


def _pieces(phrase: Phrase) -> list[float]:
    """The widths, in ems, of what cannot be broken across lines."""
    pieces: list[float] = []
    for part in leaves(phrase):
        if isinstance(part, Chain):
            pieces.append(max(sum(width(t.box) + 1.4 for t in line) for line in part.lines))
        elif isinstance(part, Badge):
            pieces.append(width(Word(part.text)) * 0.85 + 0.8)
        elif isinstance(part, Bar):
            pieces.append(_BAR)
        elif isinstance(part, Box):
            pieces.append(1.1 * width(part))
        else:
            words = (part if isinstance(part, str) else getattr(part, "text", "")).split()
            pieces += (min(width(Word(word)) + 0.4, _LONGEST_WORD) for word in words)
    return pieces
