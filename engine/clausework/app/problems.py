"""Word the engine's problems for someone who has a form, and no terminal or file."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from markupsafe import Markup

from clausework.app.workspace import Workspace
from clausework.base.problems import Problem
from clausework.base.spans import Span
from clausework.language.syntax.spelling import canonical

_FIELD = re.compile(r"(?s)(?:calc/0/?|(?=(?:project|schedule)\b))(.*)")
_IN_A_FORM = {
    r";? ?`clausework show` lists all [\d,]+ choices": "",
    r", in quotes\b": "",
    r"give a list in square brackets, each item": "give in each cell",
    r'pass it through with --carry ".*"': "choose “Ignore” for the column",
    r"name the column of joints with --group": "tick the column that names the joints",
    r"head a column with one of .* in the job": "choose under Columns the input that each gives",
    r"State it in square brackets .* \[schedule.inputs\]": "Type that beside it, under Columns",
    r"with --(decimal .* ,|encoding|sheet(?=,|$))": "under “How to read the file”",
    r"--sheet (ends|local|global)": r"“\1” as the sheet",
    r"leave --sheet out": "name no sheet",
    r"--sheet names it": "you name it",
    r"add fill_down = \[.*\] under \[schedule\]": "tick “Fill down” for its column",
    r"`clausework diff` shows": "comparing the two reports shows",
    r"run `clausework verify` on each": "read what was found of each, above",
    r" `-o FILE` writes the standard pages\.": " Open its job to see the standard working.",
    r"add its pack with --rules": "start Clausework with --rules for its pack",
}


class Told(NamedTuple):
    field: str
    """Such as `inputs/t_p` or `project/units`. Empty for a problem that is not at a field."""
    cause: str
    mend: str
    place: str
    excerpt: str
    """The lines of a rule file, with a mark under the fault."""

    @property
    def at_its_field(self) -> str:
        """Without the name of the input, which the field shows."""
        if self.cause.endswith("` is missing"):
            return "This is needed."
        cause = re.sub(r"^`[^`]*`: ", "", self.cause)
        mend = "" if self.mend.startswith("correct `") else self.mend
        return " ".join(sentence(each) for each in (cause, mend) if each).replace("`", "")


def told(problems: Iterable[Problem], workspace: Workspace) -> list[Told]:
    return list(dict.fromkeys(_told(each, workspace) for each in problems))


def in_a_form(text: str) -> str:
    for pattern, words in _IN_A_FORM.items():
        text = re.sub(pattern, words, text)
    return text


def sentence(text: str) -> str:
    """A name keeps its case, as `t` and `T` may be two inputs."""
    text = text[:1].upper() + text[1:] if re.match(r"(a|[a-z]{2,}) ", text) else text
    return text if text.endswith((".", "?")) else f"{text}."


def with_code(text: str) -> Markup:
    parts = enumerate(re.split(r"`([^`]*)`", text))
    return Markup().join(Markup("<code>{}</code>").format(p) if i % 2 else p for i, p in parts)


def _told(problem: Problem, workspace: Workspace) -> Told:
    cause, mend = (in_a_form(workspace.shortened(t)) for t in (problem.cause, problem.mend))
    place, field, excerpt = problem.place or "", "", ""
    if isinstance(place, Span):
        excerpt = "\n".join(problem._replace(mend="").lines()[2:])
        place = repr(place) if place.source.name else ""
    elif ":" not in place.partition("/")[0] and (found := _FIELD.fullmatch(place)):
        section, _, key = found[1].partition("/")
        key = key or problem.missing
        field = f"{section}/{canonical(key) if section != 'schedule' else key}".removesuffix("/")
        return Told(field, cause, mend, "", "")
    context = f" ({problem.context})" if problem.context and place else problem.context
    return Told(field, cause, mend, workspace.shortened(place + context), excerpt)
