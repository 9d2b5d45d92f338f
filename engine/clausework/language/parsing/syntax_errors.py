"""Put a syntax error in an engineer's words, by recognising the slip that most likely made it."""

import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

from clausework.base.problems import ClauseworkError, refusal
from clausework.base.spans import Span
from clausework.language.parsing.lines import Line
from clausework.language.syntax.functions import BUILT_IN
from clausework.language.syntax.spelling import is_unit

_FORMS = {
    "pack": 'pack office "Office standard"',
    "calc": 'calc hanger "Threaded rod hanger"',
    "part": 'part geometry "Geometry of the joint"',
    "table": "table rods",
    "formula": "formula area(d [mm]) [mm^2] = pi * d^2 / 4",
    "example": "example hanger",
    "identity": "identity inverse",
    "amend": "amend office.hanger",
    "use": "use geometry",
    "after": "after office_2027",
    "parameter": "parameter gamma_M = 1.25",
    "inputs": 'inputs "Plate"',
    "input": 'input t [mm] > 0 default 10 mm "Plate thickness"',
    "check": "check tension: N_star <= N_t",
    "limit": "limit thickness: t >= 4 mm",
    "advise": "advise thickness: t >= 6 mm",
    "elsewhere": "elsewhere weld",
    "covered": "covered weld by flange_weld, web_weld",
    "plot": "plot M against u from 0 to 50 mm",
    "given": 'given t = 12 mm, size = "M20"',
    "expect": "expect N_t = 78.4 kN",
    "compare": 'compare M = 71 kNm because "…"',
    "empirical": "empirical h, t in [in]",
    "only": "only if c >= 0",
    "for": "for each row of tests",
    "assume": "assume r > 0",
    "prove": "prove M_c == M_star",
    "step": "N_t [kN] = phi * A_s * f_u",
    "condition": "phi * A_s * f_u",
    "branch": "1.0 if t >= 10 mm`, or last of all `0.8 otherwise",
}
_STAND_ALONE = ("omitted", "erratum", "published", "computed", "added", "essential", "detailing")
_NAME = r"[^\W\d]\w{0,60}['′’]*"
_WORD = re.compile(rf'{_NAME}|[\d.]+|"[^"]{{0,40}}"|[<>=!]=|\S')
_CASES = "write `= cases`, then under it lines like `1.0 if t >= 10 mm` and `0.8 otherwise`"

_FOREIGN_OPTIONS = {
    "int|integer|count": "for a whole number, write `whole`",
    "float|real|double|decimal|number": "remove it: an input is a number unless it says otherwise",
    "required|mandatory": "remove it: only `optional` or `default` lets an input be left out",
    "positive": "write `> 0`",
    "str|string|text|enum|choices?": 'list the choices, as in `one of "A", "B"`',
    "bool|boolean": "write `yes or no`",
    "array|vector": "write `list`",
}


class _Slip(NamedTuple):
    """The cause and mend may quote the pattern's groups. The first group is what is marked."""

    pattern: str
    cause: str
    mend: str


def _star(pattern: str) -> _Slip:
    cause = "a name cannot hold `*`, which multiplies"
    return _Slip(pattern, cause, r"write `\2_star`, which prints as \2*")


# These would parse, but perhaps not as they were meant.
_MISREADINGS = (
    _Slip(
        r"(?<![\w.])(([1-9]\d{0,2}),(\d{3})(?:,(\d{3})|(\.\d+)))(?![\d,])",
        r"the comma in `\1` can be read in more than one way",
        r"write \2\3\4\5 for one number, or put a space after a comma that parts two",
    ),
    _Slip(
        r"(?<![\w.])(([1-9]\d{0,2}),(\d{3}))(?!\d)",
        r"the comma in `\1` can be read in more than one way",
        r"write \2\3 for thousands, \2.\3 for a decimal, or `\2, \3` for two numbers",
    ),
    _Slip(
        r"(?<![\w.])((\d+),(\d+))",
        r"the comma in `\1` can be read in more than one way",
        r"write \2.\3 for a decimal, or `\2, \3` for two numbers",
    ),
    _Slip(
        rf"\b(({_NAME})\*) +-",
        r"`\1` can be read as a name, or as `\2` times what follows",
        r"for the name write `\2_star`; to multiply, put a space before the `*`",
    ),
    _Slip(
        r"((?:\^|\*\*) *1/(\d+))",
        r"`\1` would raise to the power 1, and then divide",
        r"for a root, write `^(1/\2)`",
    ),
)

# These explain a failure to parse that lies within, or just after, what they match.
_SLIPS = (
    _star(rf"\b(({_NAME})\*)(?!\*) *"),
    _Slip(r"(=<)", "`=<` is the wrong way round", "write `<=`"),
    _Slip(r"(=>)", "`=>` is the wrong way round", "write `>=`"),
    _Slip(r"(<>|/=|~=)", r"`\1` is not a sign here", "for “not equal”, write `!=`"),
    _Slip(r"(&+|\bAND\b)", r"`\1` does not join conditions", "write `and`"),
    _Slip(r"(\|\||\bOR\b)", r"`\1` does not join conditions", "write `or`"),
    _Slip(r"(\|)", "bars do not give the size of a value", "write `abs(x)`"),
    _Slip(r"(√)", "a root is written as a function", "write `sqrt(x)`"),
    _Slip(r"(//)", "a comment opens with `#`", "write `#` in its place"),
    _Slip(r"([:;.]) *$", r"a line does not end with `\1`", "remove it"),
    _Slip(r"(—)", "a long dash is not a minus sign", "write `-`"),
    _Slip(r"(?<![\w)])(['‘’])", "text goes in double quotes", 'write it like "M20"'),
    _Slip(r"\b(\d+ +\d+/\d+)", "a mixed fraction needs a unit", "add one, or write a decimal"),
    _Slip(r"\b((\d+) (\d{3}))\b", "a number cannot hold a space", r"write \2\3"),
    _Slip(
        rf"^(?:input +)?(({_NAME})[,.-](\w+))",
        "a name holds only letters, digits and `_`",
        r"write `\2_\3`: what follows `_` prints as a subscript",
    ),
    _Slip(
        rf"^(?:input +)?({_NAME} *\(([^()]{{1,20}})\))",
        "a unit goes in square brackets",
        r"write `[\2]`",
    ),
    _Slip(
        r"^(?:check|limit|advise) +((\w+)[ -](\w[\w -]*)):",
        "the name of a check is one word",
        r"join the words with `_`, as in `rod_tension:`",
    ),
    _Slip(r"[-+*/^=(] *(\[)", "square brackets hold only units", "group with `(` and `)`"),
)


def refuse_misreading(line: Line) -> None:
    code = _without_text(line.code)
    for slip in _MISREADINGS:
        if found := re.search(slip.pattern, code):
            raise _refusal(slip, found, line)


def refuse_foreign_option(line: Line, error: ClauseworkError) -> None:
    """If the error in an input's line lies at a word from another language, say ours."""
    places = [each.place for each in error.problems if isinstance(each.place, Span)]
    if places and line.code.split()[0] == "input":
        for words, mend in _FOREIGN_OPTIONS.items():
            if found := re.search(rf"\b({words})\]?$", places[0].text, re.IGNORECASE):
                raise refusal(f"`{found[1]}` is not an option of an input", places[0], mend)


def explain(line: Line, kind: str, at: int, expected: Collection[str]) -> ClauseworkError:
    """The error for a line of some kind, whose parse stopped where other tokens were expected."""
    code = _without_text(line.code)
    at += len(code[at:]) - len(code[at:].lstrip())
    word = found[0] if (found := _WORD.match(line.code, at)) else ""
    span = line.part(at, at + max(1, len(word)))
    form = _FORMS.get(kind, f'{kind} "…"')
    like = f"write it like `{form}`"
    if kind == "step" and (found := re.match(r"[^=]*=\s*(solve|maximi|minimi)\w* +\w", code)):
        aim = "solve C == T" if found[1] == "solve" else f"{found[1]}se M"
        like = f"write it like `x [mm] = {aim} from 0 to d`"
    if kind in _STAND_ALONE:
        return refusal(f"`{kind}` stands alone on its line", span, "remove the rest")
    if kind == "branch" and not re.search(r"\S.*\b(if|otherwise)\b", code):
        cause = "a branch gives its value, then `if` and a condition, or `otherwise`"
        return refusal(cause, line.span, like)
    if kind == "step" and (found := re.search(r"\b(if|else)\b", code, re.IGNORECASE)):
        return refusal("a choice between values needs `cases`", line.part(*found.span()), _CASES)
    for slip in _SLIPS:
        for found in re.compile(slip.pattern).finditer(code, max(0, at - 200), at + 200):
            if found.start(1) <= at <= found.end():
                return _refusal(slip, found, line)
    cause, mend = _unexpected(code[:at].split()[-1:], word, kind, expected)
    return refusal(cause, span, mend or like)


def _unexpected(
    before: list[str], word: str, kind: str, expected: Collection[str]
) -> tuple[str, str]:
    if not word:
        return "this line stops before it is complete", ""
    if not word.isprintable():
        name = unicodedata.name(word[0], "control character").lower()
        return f"there is an invisible character here ({name})", "delete it, or retype the line"
    if kind == "step" and word in ("=", "==", "<", "<=", ">", ">=", "≤", "≥"):
        mend = "write each formula as a step of its own, and a condition as a `check`"
        return "a step is a name, one `=` and one formula", mend if "TIMES" in expected else ""
    is_word = bool(re.match(r"[\w(]", word))
    if kind == "input" and "LSQB" in expected and "TIMES" not in expected and is_unit(word):
        return "a unit goes in square brackets", f"write `[{word}]`"
    if word[0].isalpha() and "STRING" in expected and "QUANTITY" not in expected:
        return f"`{word}` is not understood here; text goes in double quotes", ""
    if not is_word or "TIMES" not in expected or word in ("if", "otherwise"):
        return f"`{word}` was not expected here", ""
    if before[0] in BUILT_IN:
        return f"`{before[0]}` needs brackets", f"write `{before[0]}(…)`"
    if word in ("x", "X"):
        return "the letter x does not multiply", "write `*`"
    if is_unit(word, of_statics=True):
        mend = f"a name carries its own unit, so remove `{word}`; to multiply, write `* {word}`"
        return "a unit stands only after a number", mend
    colon = "; a check's name ends with a colon" if kind in ("check", "limit", "advise") else ""
    return f"an operator is missing before `{word}`", f"to multiply, write `* {word}`{colon}"


def _refusal(slip: _Slip, found: re.Match[str], line: Line) -> ClauseworkError:
    return refusal(found.expand(slip.cause), line.part(*found.span(1)), found.expand(slip.mend))


def _without_text(code: str) -> str:
    return re.sub(r'"[^"]*"', lambda found: '"' * len(found[0]), code)
