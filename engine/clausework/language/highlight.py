"""A Pygments lexer for rule files. Its patterns are also those of the TextMate grammar."""

from typing import Any, ClassVar

from pygments.lexer import RegexLexer
from pygments.token import (
    Comment,
    Generic,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Text,
)

from clausework.language.syntax.functions import BUILT_IN, OVERRIDABLE

OPENING_WORDS = (
    *("pack", "source", "cite", "calc", "part", "table", "formula", "example", "identity"),
    *("amend", "omitted", "use", "input", "check", "limit", "advise", "plot", "figure"),
    *("excludes", "note", "symbol", "only", "empirical", "added", "replaces", "erratum"),
    *("printed", "used", "why", "published", "computed", "given", "expect", "compare"),
    *("assume", "prove", "elsewhere", "covered", "essential", "detailing", "parameter", "after"),
    "inputs",
)
INNER_WORDS = (
    *("against", "from", "to", "by", "if", "otherwise", "for", "each", "row", "any", "in", "of"),
    *("within", "because", "whole", "optional", "list", "one", "default", "cases", "least"),
    *("minimise", "minimize", "where", "and", "or", "not", "over", "up", "group"),
    "imposed",
)
PHRASES = (
    *("rows of", "yes or no", "is one of", "interpolated in log", "interpolated"),
    *(r"solve(?= +[\w(])", r"maximi[sz]e(?= +\w)"),
)
"""Their words are free as names, and so are coloured only when they stand together."""
_NO_UNIT = "|".join(word for word in (*INNER_WORDS, "yes") if word != "in")

PATTERNS = {
    "comment": r"#.*",
    "opening": rf"^[ \t]*(?:{'|'.join(OPENING_WORDS)})\b(?![ \t]*[=\[(|'])",
    "unit": r"(?<=[ \d)])\[[^\[\]\n]*\]",
    "number": r"(?:(?:\d+ +)?\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
    rf"(?: *(?:°[CF]\b|[%°]|(?!(?:{_NO_UNIT})\b)[A-Za-z]+\b(?:\^-?\d)?))?",
    "function": rf"\b(?:{'|'.join(sorted({*BUILT_IN, *OVERRIDABLE}))})(?=\()|\b(?:pi|π|none)\b",
    "keyword": rf"\b(?:{'|'.join((*PHRASES, *INNER_WORDS))})\b(?!')",
    "name": r"[^\W\d]\w*['′’″]*",
    "operator": r"[-+*/^=<>!×·÷−≤≥≠]+|\.\.\.|…",
}
"""In the order in which they are tried, and in what Python and Oniguruma have in common."""

_TOKENS = {
    "comment": Comment.Single,
    "opening": Keyword.Declaration,
    "unit": Keyword.Type,
    "number": Number,
    "function": Name.Builtin,
    "keyword": Keyword,
    "name": Name,
    "operator": Operator,
}


class RuleLexer(RegexLexer):
    """The language of Clausework's `.rule` files."""

    name = "Clausework rule"
    aliases: ClassVar[list[str]] = ["rule"]
    filenames: ClassVar[list[str]] = ["*.rule"]
    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (r"^([ \t]*)@.*(?:\n\1[ \t]+[^\s=][^=\n]*$)*", Generic.Subheading),
            (r'"[^"]*"|[“„][^"“”]*["“”]', String),
            *((pattern, _TOKENS[kind]) for kind, pattern in PATTERNS.items()),
            (r"[ \t]+|\n", Text),
            (r".", Punctuation),
        ]
    }
