"""Lay out a chain of terms on lines of a given width."""

import math
from typing import Literal, NamedTuple

from clausework.report.maths.boxes import (
    Box,
    is_tall,
)
from clausework.report.maths.line_breaks import TYPE, Measure, wrapped
from clausework.report.maths.prepared import Piece


class Term(NamedTuple):
    sign: str
    """What joins it to the term before: `=`, a relation, or nothing."""
    role: Literal["formula", "numbers", "result"]
    piece: Piece

    @property
    def box(self) -> Box:
        return self.piece.box

    def after(self, sign: str) -> "Term":
        return Term(sign, self.role, self.piece)


class Chain(NamedTuple):
    """Terms as they are laid out: the lines hang to the right of the lead.

    A line whose term has no sign, unless it is the very first, goes on from the line before.
    """

    lead: Term | None
    lines: list[list[Term]]
    width: float = math.inf
    """If it is all on one line."""
    is_running: bool = False
    """Whether it is part of running text, and may be broken wherever that is."""

    @property
    def terms(self) -> list[Term]:
        return [*filter(None, [self.lead]), *(term for line in self.lines for term in line)]


def widths_of(terms: list[Term], measure: Measure) -> list[float]:
    if measure is TYPE:
        return [term.piece.width + measure.sign for term in terms]
    return [measure.width(term.box) + measure.sign for term in terms]


def laid_out(
    terms: list[Term],
    line: float,
    measure: Measure,
    *,
    stacked: bool = False,
    may_lead: bool = True,
) -> Chain:
    """All on one `line` if it is wide enough, and otherwise a line or more for each term."""
    widths = widths_of(terms, measure)
    if sum(widths) <= line and not stacked:
        return Chain(None, [terms], sum(widths))
    may_lead &= len(terms) > 1 and widths[0] <= line / 5 and not is_tall(terms[0].box)
    lead = terms[0] if may_lead else None
    room = line - (widths[0] if lead else 0)
    lines: list[list[Term]] = []
    spare = 0.0
    for term, wide in list(zip(terms, widths, strict=True))[bool(lead) :]:
        if term.role == "result" and term.sign == "=" and wide <= spare and not stacked:
            lines[-1].append(term)
            continue
        if wide <= room and not measure.is_flat:
            lines.append([term])
            spare = room - wide
            continue
        first, *rest = wrapped(term.box, room - measure.sign, measure)
        lines.append([Term(term.sign, term.role, Piece(first))])
        lines += ([Term("", term.role, Piece(box))] for box in rest)
        # After a broken term, a result on its last line would seem to be that line's alone.
        spare = 0 if rest else room - wide
    return Chain(lead, lines)
