"""Turn the text of a job into a draft and back, keeping its comments and its order."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Comment, InlineTable, Item, Table

from clausework.app.draft import Draft, DraftCalc, Values, for_json
from clausework.base.problems import refusal
from clausework.jobs.job_file import parse_job

EXAMPLE = "from an example"
"""The comment on an input that the designer has not yet replaced."""

_BLOCK = re.compile(
    r"""(?:^[ \t]*\#.*\n)*
    ^[ \t]*(?:\[\[[ \t]*["']?calc["']?[ \t]*\]\]|\[[ \t]*["']?(?:project|schedule)["']?[ \t]*\])""",
    re.MULTILINE | re.VERBOSE,
)
"""The heading of a calc or another section, with the comments that stand right above it."""
_COMMENT = re.compile(r"""(?s)"{3}.*?"{3}|'{3}.*?'{3}|"(?:\\.|[^"\\])*"|'[^']*'|(#[^\n]*)""")


def draft_of(text: str, path: Path) -> Draft:
    values = for_json(parse_job(text, path))
    tables = values.pop("calc", [])
    if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
        raise refusal("the job's calcs cannot be read", str(path), "start each with [[calc]]")
    head, texts, tail = "", [], ""
    for block, content in _blocks(text):
        if "calc" in content:
            texts.append(block)
        elif texts:
            tail += block
        else:
            head += block
    if len(texts) != len(tables):
        head, texts, tail = text, [""] * len(tables), ""
    calcs = [
        DraftCalc(values=table, text=block, example=_marked(block))
        for table, block in zip(tables, texts, strict=True)
    ]
    return Draft(values=values, calcs=calcs, head=head, tail=tail)


def text_of(draft: Draft) -> str:
    """A layout that cannot be edited in place is written afresh, under all of its comments."""
    with suppress(TOMLKitError, ValueError, LookupError):
        if _holds(text := _edited(draft), draft):
            return text
    written = (draft.head, *(calc.text for calc in draft.calcs), draft.tail)
    comments = "\n".join(_comments("\n".join(written)))
    calcs = [calc.model_copy(update={"text": ""}) for calc in draft.calcs]
    with suppress(TOMLKitError, ValueError):
        text = _edited(draft.model_copy(update={"head": "", "calcs": calcs, "tail": ""}))
        if _holds(text := _joined([comments, text]), draft):
            return text
    raise refusal("the job holds a value that cannot be written", None, "retype what was pasted")


def _blocks(text: str) -> Iterator[tuple[str, Values]]:
    """What only looks like a heading, within a text of several lines, starts no block."""
    start = 0
    for end in (*(found.start() for found in _BLOCK.finditer(text)), len(text)):
        with suppress(ValueError):
            yield text[start:end], tomllib.loads(text[start:end])
            start = end


def _holds(text: str, draft: Draft) -> bool:
    def filled(content: Values) -> Values:
        return {key: value for key, value in content.items() if value != {} or key == "schedule"}

    return filled(for_json(tomllib.loads(text))) == filled(draft.content)


def _edited(draft: Draft) -> str:
    above = {"project", *tomllib.loads(draft.head)} - tomllib.loads(draft.tail).keys()
    head = {key: value for key, value in draft.values.items() if key in above}
    tail = {key: value for key, value in draft.values.items() if key not in above}
    calcs = map(_calc_text, draft.calcs)
    return _joined([_section_text(draft.head, head), *calcs, _section_text(draft.tail, tail)])


def _joined(blocks: list[str]) -> str:
    *others, last = [block for block in blocks if block.strip()] or [""]
    spaced = (each if each.endswith("\n\n") else each.rstrip("\n") + "\n\n" for each in others)
    return "".join(spaced) + last.rstrip("\n") + "\n"


def _section_text(text: str, values: Values) -> str:
    document = tomlkit.parse(text)
    _update(document, values)
    return document.as_string()


def _calc_text(calc: DraftCalc) -> str:
    document: Any = tomlkit.parse(calc.text or "[[calc]]\n")
    table = document["calc"][0]
    _update(table, calc.values)
    for key, item in _inputs(table):
        if key in calc.example and not item.trivia.comment:
            item.comment(EXAMPLE).trivia.comment_ws = "  "
        elif key not in calc.example and _is_marked(item):
            item.trivia.comment = item.trivia.comment_ws = ""
    return str(document.as_string())


def _update(table: Any, values: Values) -> None:
    """Change only what differs. The comments of a line that goes are kept."""
    for key in [key for key in table if key not in values]:
        _keep_comments(table, key)
        del table[key]
    for key, value in values.items():
        old = table.unwrap().get(key) if key in table else None
        if isinstance(old, dict) and isinstance(value, dict):
            _update(table[key], value)
        elif for_json(old) != value or key not in table:
            _set(table, key, value)


def _set(table: Any, key: str, value: Any) -> None:
    old = table.get(key)
    if isinstance(old, list) and isinstance(value, list) and len(old) == len(value):
        for index, item in enumerate(value):
            if isinstance(old[index], Table) and isinstance(item, dict):
                _update(old[index], item)
            elif for_json(old.unwrap()[index]) != item:  # type: ignore[attr-defined]
                old[index] = _inline(item)
        return
    if isinstance(old, list | dict):
        _keep_comments(table, key, inner_only=True)
    table[key] = _inline(value) if isinstance(value, list) else _table(value)


def _table(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    _update(table := tomlkit.table(), value)
    return table


def _inline(value: Any) -> Any:
    """Rows are written as a list of inline tables, one to a line."""
    if isinstance(value, dict):
        (row := tomlkit.inline_table()).update(value)
        return row
    if isinstance(value, list):
        (items := tomlkit.array()).extend(map(_inline, value))
        return items.multiline(any(isinstance(each, dict) for each in value))
    return value


def _keep_comments(table: Any, key: str, *, inner_only: bool = False) -> None:
    if isinstance(item := table[key], Item) and not isinstance(table, InlineTable):
        own = "" if inner_only or _is_marked(item) else item.trivia.comment
        for comment in _comments(f"{item.as_string()}\n{own}"):
            note: Comment = tomlkit.comment(
                f"{tomlkit.key(key).as_string()}: {comment[1:].strip()}"
            )
            table.add(note)


def _comments(text: str) -> list[str]:
    return [each for each in _COMMENT.findall(text) if each and each[1:].strip() != EXAMPLE]


def _marked(block: str) -> list[str]:
    with suppress(TOMLKitError, LookupError):
        if EXAMPLE in block:
            document: Any = tomlkit.parse(block)
            return [key for key, item in _inputs(document["calc"][0]) if _is_marked(item)]
    return []


def _inputs(calc: Any) -> Iterator[tuple[str, Item]]:
    if isinstance(inputs := calc.get("inputs"), Table):
        yield from ((key.key, item) for key, item in inputs.value.body if key)


def _is_marked(item: Item) -> bool:
    return item.trivia.comment[1:].strip() == EXAMPLE
