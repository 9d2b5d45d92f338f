"""What is said under a step or check: its sources, notes and amendments."""

import re
from collections.abc import Iterator

from clausework.record import model
from clausework.report.maths.boxes import symbol
from clausework.report.wording.outline import Line, Strong, prose, with_units_printed
from clausework.report.wording.view import View

_VALUE = re.compile(r"[^=]*=([^#\n]*)")


def remarks_on(view: View, worked: model.Worked, told: set[str]) -> Iterator[Line]:
    """A note that has been `told` is not told again."""
    for name in _passed_over(worked):
        yield Line("note", [symbol(name), " does not apply, and is passed over"])
    cited = re.split(r",\s*", worked.ref)
    rows: dict[str, list[str]] = {}
    for drawn in worked.drawn_on:
        if drawn.kind == "table":
            rows.setdefault(view.citation(drawn), []).append(with_units_printed(drawn.text))
        elif drawn.ref not in cited:
            yield Line("note", f"From {view.citation(drawn)}: {drawn.description}")
    for table, labels in rows.items():
        labels = list(dict.fromkeys(labels))
        yield Line("note", f"From {table}, row{'s' * bool(labels[1:])} {'; '.join(labels)}")
    for note in worked.notes:
        if note not in told:
            told.add(note)
            yield Line("note", prose(note))
    if isinstance(worked, model.Step) and worked.kind == "parameter" and worked.amendments:
        yield Line("flag", [Strong("Amended: "), _history(view, worked)])
    for change in worked.amendments:
        label = Strong(f"Amended by {view.title(change.pack)}. ")
        ending = ", which read:" if change.replaced else "."
        yield Line("flag", [label, amendment_text(view, change), ending])
        if change.replaced:
            yield Line("rule", change.replaced)


def _history(view: View, step: model.Step) -> str:
    """1.15 (A1), was 1.1 (NA), was 1.25."""
    texts = [_VALUE.match(change.replaced) for change in step.amendments]
    values = [step.formula, *(text[1].strip() if text else "another" for text in texts)]
    sources = [f" ({view.cite(change.pack)})" for change in step.amendments]
    return ", was ".join(map("".join, zip(values, [*sources, ""], strict=True)))


def own_row(view: View, step: model.Step) -> str:
    """The row that a step read, if that is all it drew on."""
    match step.drawn_on:
        case [drawn] if drawn.kind == "table" and not (step.missing or _passed_over(step)):
            label = with_units_printed(drawn.text)
            if drawn.pack != step.pack:
                return f"{view.citation(drawn)}, row {label}"
            # What follows the step's own reference may be only numbers, as in ISO 4014, 4032.
            return re.sub(rf"^{re.escape(step.ref)}, (?!\d)", "", f"{drawn.ref}, row {label}")
    return ""


def amendment_text(view: View, change: model.Amendment) -> str:
    effect = f"replaces {change.replaced_ref or 'the input'}" if change.replaced else "is added"
    return f"{view.citation(change)} ({change.description}) {effect}"


def _passed_over(worked: model.Worked) -> dict[str, None]:
    """The symbols of the operands that a `min` or `max` did without."""
    parts: list[model.Step | model.Evaluation] = [worked] if isinstance(worked, model.Step) else []
    if isinstance(worked, model.Check):
        parts += [side for each in worked.condition.comparisons for side in (each.left, each.right)]
    operands = (each for part in parts if part.value is not None for each in part.operands)
    return dict.fromkeys(each.symbol for each in operands if each.value is None)
