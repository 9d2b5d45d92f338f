"""Read nested lines as sentences: a parsed line with the `@` clause that precedes it."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from clausework.base.problems import ClauseworkError, Problem, Problems, refusal
from clausework.base.suggestions import nearest
from clausework.language.parsing.lines import Line
from clausework.language.parsing.parser import parse_line
from clausework.language.syntax.declarations import Clause

_T = TypeVar("_T")

MOST_STEPS = 20_000
_MOST_UNDER = {"calc": MOST_STEPS, "part": MOST_STEPS, "table": MOST_STEPS}

_ASSIGNMENT = re.compile(r"[^\s=\[(<>!]++\s*+(\[[^\]]*\]\s*)?=")
_ROW = re.compile(r"[^=<>|]*+\|[^=<>]*+$")
_NEED_A_CLAUSE = (
    *("step", "check", "limit", "advise", "elsewhere", "covered", "plot", "figure"),
    *("table", "formula", "example", "identity", "omitted", "parameter"),
)
_MAY_HAVE_A_CLAUSE = (*_NEED_A_CLAUSE, "input", "calc", "part", "amend", "for")
_HOLD_LINES = {*_MAY_HAVE_A_CLAUSE, "pack", "erratum"} - {"covered"}
_CONTAINERS = ("pack", "calc", "part", "amend")
_IN_A_CALC = (
    *("step", "inputs", "input", "use", "check", "limit", "advise"),
    *("elsewhere", "covered", "plot", "figure", "excludes"),
)
_OUTSIDE_A_CALC = (*_CONTAINERS, "table", "formula", "example", "identity", "parameter")
_UNDER = {
    **dict.fromkeys(("source", "cite", "after"), "the `pack` line"),
    **dict.fromkeys(("given", "expect", "compare", "published", "computed"), "its `example`"),
    **dict.fromkeys(("assume", "prove"), "its `identity`"),
    **dict.fromkeys(("printed", "used", "why"), "its `erratum`"),
    **dict.fromkeys(("only", "symbol", "empirical", "erratum"), "the step that it qualifies"),
    **dict.fromkeys(("essential", "detailing"), "the check that it qualifies"),
    **dict.fromkeys(("added", "replaces"), "a clause of an amendment"),
    "for": "its `calc` or `example`",
}


class Sentence(NamedTuple):
    keyword: str
    parts: list[Any]
    line: Line
    clause: Clause


def opening_word(line: Line) -> str:
    """The keyword that a line opens with, or "step" for an assignment."""
    word = re.split(r'[\s:("]', line.code.lstrip(), maxsplit=1)[0]
    return "step" if word != "if" and _ASSIGNMENT.match(line.code.lstrip()) else word


def require_childless(line: Line, subject: str = "line") -> None:
    if line.children:
        child = line.children[0].span
        is_mixed = {" ", "\t"} <= set(line.span.margin + child.margin)
        mend = "line it up with the one above" + "; a tab counts as four spaces" * is_mixed
        raise refusal(f"this {subject} is indented too far", child, mend)


def require_few(lines: list[Line], most: int, subject: str, noun: str) -> None:
    """Refuse before parsing what would take long to parse."""
    counted = [line for line in _levelled(lines) if not line.code.startswith("@")]
    if len(counted) > most:
        raise refusal(f"{subject} has over {most:,} {noun}", counted[most].span, "split it up")


class Context(NamedTuple):
    """The pack being read, the problems found in it so far, and the lines that they spoilt."""

    pack: str
    problems: Problems
    unread: list[Line]

    def read(
        self,
        lines: list[Line],
        allowed: Collection[str],
        where: str,
        make: Callable[[Sentence], _T],
    ) -> list[_T]:
        """Make something of each line. One that cannot be read is reported and left out."""
        made = []
        heading: Line | None = None
        astray = ""
        for line in _levelled(lines):
            if self.problems.is_full:
                break
            word = opening_word(line)
            if line.code.startswith("@") and not set(allowed).isdisjoint(_NEED_A_CLAUSE):
                self._unattached(heading)
                heading = line
                continue
            clause = self._clause(heading)
            if word not in allowed:
                self.unread.append(line)
                problem = _astray(line, word, allowed, where, clause)
                # A run of lines at the wrong depth is one slip.
                if line.sound and problem.mend != astray and not (astray and word == "@"):
                    self.problems.append(problem)
                astray = astray if astray and word == "@" else problem.mend
            else:
                astray = ""
                with self.reading(line, clause.ref) as spoilt:
                    result = make(self._sentence(line, word, heading, clause))
                    if word in (*_CONTAINERS, "for") or not spoilt():
                        made.append(result)
                    else:
                        self.unread.append(line)
            heading = None
        self._unattached(heading)
        return made

    def sentences(self, lines: list[Line], allowed: Collection[str], where: str) -> list[Sentence]:
        return self.read(lines, allowed, where, lambda sentence: sentence)

    @contextmanager
    def reading(self, line: Line, context: str = "") -> Iterator[Callable[[], bool]]:
        """Gathers a line's problems, unless they follow from one in a line under it."""
        before = len(self.unread)
        with self.problems.gathering(context):
            try:
                yield lambda: len(self.unread) > before
            except ClauseworkError:
                self.unread.append(line)
                if len(self.unread) == before + 1:
                    raise

    def _sentence(self, line: Line, word: str, heading: Line | None, clause: Clause) -> Sentence:
        require_few(line.children, _MOST_UNDER.get(word, 1000), f"this {word}", "lines")
        phrase = parse_line(line, "step" if word == "step" else "line")
        if word in _NEED_A_CLAUSE and not heading:
            mend = "put a line such as `@ Eq 4: Design capacity` before it"
            subject = f"`{word}` line" if word in ("elsewhere", "covered") else word
            cause = f"this {subject} has no clause reference"
            self.problems.append(Problem(cause, line.span, mend))
        if word not in _MAY_HAVE_A_CLAUSE:
            self._unattached(heading)
        if word not in _HOLD_LINES:
            require_childless(line)
        return Sentence(phrase.keyword, phrase.parts, line, clause)

    def _clause(self, heading: Line | None) -> Clause:
        if heading is None:
            return Clause("", "", self.pack)
        ref, _, description = " ".join(heading.code[1:].split()).partition(": ")
        if not ref or not description:
            cause = "a clause needs a reference, then a colon and a space, then a description"
            self.problems.append(Problem(cause, heading.span, "write `@ Eq 4: Design capacity`"))
        return Clause(ref.strip() if description else "", description, self.pack)

    def _unattached(self, heading: Line | None) -> None:
        if heading:
            mend = "put its step, check or table on the next line, indented as far as the `@`"
            self.problems.append(Problem("this clause belongs to nothing", heading.span, mend))


def _levelled(lines: list[Line]) -> Iterator[Line]:
    """A rule that is indented under its `@` line stands level with it."""
    for line in lines:
        if line.code.startswith("@"):
            yield line._replace(children=[])
            yield from _levelled(line.children)
        else:
            yield line


def _astray(line: Line, word: str, allowed: Collection[str], where: str, clause: Clause) -> Problem:
    keywords = [keyword for keyword in allowed if keyword != "step"]
    a_step = ", or is a step such as `k = 0.8`" if "step" in allowed else ""
    cause = f"this line cannot stand {where}"
    mend = f"a line here opens with {', '.join(keywords)}{a_step}"
    before, equals, _ = line.code.partition("=")
    if word.startswith("@"):
        cause, mend = (
            "this clause is indented too far",
            "line it up with the step that it describes",
        )
    elif word in _IN_A_CALC and "calc" in allowed:
        mend = "indent the lines of a calc under `calc`, and their `@` lines with them"
    elif word in _OUTSIDE_A_CALC:
        mend = "move it out to the left margin"
    elif word in (*_IN_A_CALC, "for") and "step" in allowed:
        mend = "only steps, checks, limits and advice are worked for each row: move this out"
    elif word in _IN_A_CALC and "erratum" in allowed:
        cause, mend = "this line is indented too far", "line it up with the rest of its calc"
    elif "table" in allowed and _ROW.match(line.code):
        cause = "this row is not under a `table` line"
        mend = (
            "write `@ Table 2: …`, then `table NAME`, and indent the headings and rows under that"
        )
    elif word == "replaces" and "symbol" in allowed:
        cause = "only a check, limit or advice says what it `replaces`"
        mend = "remove this line: a step or input replaces the one of its name"
    elif word in _UNDER:
        mend = f"indent it under {_UNDER[word]}"
    elif re.match(r"[-+*/^)]|(and|or)\b", line.code):
        mend = "to go on from the line above, indent it further than that line"
    elif clause.ref and not re.search('["=<>]', line.code) and not nearest(word, keywords):
        mend = "if it goes on from the `@` line above, indent it further than that line"
    elif line.code.startswith(("//", "%")):
        mend = "a comment opens with `#`"
    elif near := nearest(word, keywords):
        cause, mend = f"`{word}` is not a word of the language", f"did you mean `{near}`?"
    elif re.search(r"\b(if|otherwise)\b", line.code):
        mend = "a branch is indented under a step that reads `NAME = cases`"
    elif "step" in allowed and re.search("[<>≤≥]", before):
        mend = "open a condition with `check`, `limit` or `advise`"
    elif "step" in allowed and equals:
        cause = "a step is one name, its unit in square brackets, and `=`"
        mend = "write it like `N_t [kN] = phi * A_s * f_u`"
    return Problem(cause, line.span, mend, clause.ref)
