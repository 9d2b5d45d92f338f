"""The pages of one calc: its first sheet and, in a full report, its working."""

from collections.abc import Iterator, Sequence

from clausework.record import model
from clausework.report.wording import first_sheet
from clausework.report.wording.bearing import takes_a_line
from clausework.report.wording.outline import (
    Faint,
    Image,
    Part,
    Phrase,
    Sheet,
    filled,
    prose,
)
from clausework.report.wording.row_tables import rows_shown
from clausework.report.wording.steps_and_checks import Wording
from clausework.report.wording.view import VERDICT_WORDS, View, anchor_of, badge


def wording_of(view: View, index: int) -> Wording:
    bearing = view.bearing(calc := view.record.calcs[index])
    # A brief report has no steps for a symbol to lead to.
    setter = view.setter("" if view.is_brief else f"{anchor_of(index)}-")
    return Wording(view, bearing, bearing.calc, setter, rows_shown(calc))


def sheet(view: View, index: int) -> Sheet:
    calc, anchor, wording = view.record.calcs[index], anchor_of(index), wording_of(view, index)
    images, about = _images(view, calc), list(first_sheet.about(calc, wording))
    return Sheet(
        anchor,
        calc.id,
        f"{calc.id}  {calc.title or calc.rule_title}",
        badge(calc.verdict),
        about,
        first_sheet.parts(calc, wording, images["sketch"], len(about)),
        [] if view.is_brief else filled(_working(wording, images["plot"])),
    )


def _working(wording: Wording, plots: list[Image]) -> Iterator[Part]:
    calc, words, steps = wording.bearing.calc, VERDICT_WORDS["check"], wording.steps()
    checks = [
        wording.check(check, words, wording.number_of(index))
        for index, check in enumerate(calc.checks)
    ]
    yield Part("Working", entries=steps + checks)
    yield Part("Plots", images=plots)
    yield from _conditions("Limit", calc.limits, VERDICT_WORDS["limit"], wording)
    yield from _conditions("Advice", calc.advice, VERDICT_WORDS["advice"], wording)


def _conditions(
    noun: str, checks: Sequence[model.Check], words: dict[str, str], wording: Wording
) -> Iterator[Part]:
    is_limit = noun == "Limit"
    others = [wording.check(check, words) for check in checks if not takes_a_line(check)]
    yield Part("Limits of the method" if is_limit else noun, entries=others)
    met: list[Phrase] = []
    own, title = (
        f"Clausework {noun.lower()}",
        "Limits that are met" if is_limit else "Advice that is met",
    )
    for check in filter(takes_a_line, checks):
        line: list[Phrase] = [prose(check.description), wording.errata(check)]
        if wording.bearing.has_values(check) and (values := wording.in_brief(check)):
            line += [": ", values]
        met.append(
            line if check.ref == own else [*line, Faint(f" ({wording.view.citation(check)})")]
        )
    if any(check.ref == own for check in filter(takes_a_line, checks)):
        title += " (Clausework's own, where no clause is named)"
    yield Part(title, items=met)


def _images(view: View, calc: model.Calc) -> dict[str, list[Image]]:
    images: dict[str, list[Image]] = {"sketch": [], "plot": []}
    if calc.figures or calc.plots:
        from clausework.report.pictures.figures import pictures

        printed = () if view.is_brief else view.bearing(calc).numbers
        plots = tuple(plot for plot in calc.plots if plot.y.defined_at in printed)
        for each in pictures(view.record, calc.model_copy(update={"plots": plots})):
            images[each.kind].append(Image(each.title, view.citation(each.cited), each.svg))
    return images
