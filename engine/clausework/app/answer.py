"""What stands beside the form: a calc's verdict, sketch and checks, or its working."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from clausework.record import model
from clausework.report.maths.numbers import value_text
from clausework.report.pictures.figures import Picture, pictures
from clausework.report.wording import first_sheet
from clausework.report.wording.calc_pages import sheet, wording_of
from clausework.report.wording.modes import mode_of
from clausework.report.wording.outline import Bar, Faint, Part, Phrase, Table, prose
from clausework.report.wording.steps_and_checks import Wording
from clausework.report.wording.view import STATUS_WORDS, View, in_sentence
from clausework.units.definitions import read_unit

_ROOM = 40


class Standing(NamedTuple):
    """The line that tells the verdict."""

    look: str
    word: str
    figure: str = ""
    said: str = ""


class CheckLine(NamedTuple):
    anchor: str
    description: Phrase
    mode: Phrase
    numbers: Phrase
    citation: str
    status: str
    figure: str
    bar: Bar | None
    governs: bool


class OpenLine(NamedTuple):
    name: str
    text: Phrase
    where: str


class Summary(NamedTuple):
    headlines: list[Phrase]
    """What a design chose, and whatever needs attention other than a check."""
    sketches: list[Picture]
    checks: list[CheckLine]
    open: list[OpenLine]
    results: Table | None
    scope: list[Phrase]


def standing_of(record: model.Record) -> Standing:
    (calc,), view = record.calcs, View(record, _ROOM)
    governing = view.governing(calc)
    said = governing.description if governing else ""
    if calc.verdict == "in part":
        count = len(calc.open_names)
        said = f"{count} {'check is' if count == 1 else 'checks are'} open"
    elif calc.status in ("outside", "error"):
        grave = (each for each in view.concerns(calc) if each.label in ("Limit breached", "Error"))
        said, governing = next((each.text for each in grave), ""), None
    elif calc.status == "unchecked":
        said = view.in_words(calc, calc.withheld[0]) if calc.withheld else "it gives values only"
        governing = None
    look = calc.verdict.replace(" ", "-")
    return Standing(look, STATUS_WORDS[calc.verdict], view.utilisation(governing), said)


def summary_of(record: model.Record) -> Summary:
    (calc,), wording = record.calcs, wording_of(View(record, _ROOM), 0)
    closed = calc.model_copy(update={"open": (), "elsewhere": ()})
    return Summary(
        list(first_sheet.findings_of(calc, wording, with_checks=False)),
        pictures(record, calc.model_copy(update={"plots": ()})),
        list(_checks(calc, wording)),
        list(_open(calc, wording.view)),
        first_sheet.results(calc, wording),
        [*first_sheet.scope(closed, wording.view), *map(Faint, calc.notes)],
    )


def working_of(record: model.Record, room: float) -> list[Part]:
    found = sheet(View(record, room), 0)
    inputs = (part._replace(images=()) for part in found.first if part.title.startswith("Inputs"))
    return [*found.working, *inputs]


def defaults_of(record: model.Record, usual: Mapping[str, str]) -> dict[str, str]:
    """Each in the unit that would complete a number typed in its place."""
    found = {}
    for each in record.calcs[0].inputs:
        value, unit = each.value, usual.get(each.unit, each.unit)
        if each.origin == "default" and value is not None:
            value = _converted(value, each.unit, unit)
            found[each.name] = value_text(value, unit, None)
    return found


def _converted(value: Any, old: str, new: str) -> Any:
    if isinstance(value, tuple):
        return tuple(_converted(each, old, new) for each in value)
    return value if old == new else read_unit(new).express(read_unit(old).measure(value))


def _checks(calc: model.Calc, wording: Wording) -> Iterator[CheckLine]:
    """Those that fail first, and those of detailing last."""
    view, governing = wording.view, wording.view.governing(calc)
    unlinked = wording.within(wording.working, view.setter())
    ranks = [(check.status != "fail", check.role == "detailing") for check in calc.checks]
    for index, check in sorted(enumerate(calc.checks), key=lambda each: ranks[each[0]]):
        mode, ratio = mode_of(check, wording.bearing.steps), view.utilisation(check)
        word = "NOT NEEDED" if check.is_excused else STATUS_WORDS[check.status]
        yield CheckLine(
            wording.setter.anchor + wording.number_of(index),
            prose(check.description),
            prose(f"by {in_sentence(mode.description)}") if mode else "",
            unlinked.in_brief(check),
            view.citation(check),
            check.status,
            ratio or ("met" if check.status == "pass" else word),
            Bar(min(check.utilisation or 0, 1), check.status == "fail") if ratio else None,
            check is governing,
        )


def _open(calc: model.Calc, view: View) -> Iterator[OpenLine]:
    """One line for each name, in an order that does not change as they are closed."""
    lines: dict[str, OpenLine] = {}
    for each in sorted((*view.open_checks(calc), *calc.elsewhere), key=lambda each: each.name):
        text = prose(view.open_text(calc, each.model_copy(update={"where": ""})))
        lines.setdefault(each.name, OpenLine(each.name, text, each.where))
    yield from lines.values()
