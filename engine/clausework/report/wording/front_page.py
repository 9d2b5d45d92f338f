"""The first page, which answers a checker's questions, and the basis that follows it."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from clausework.record import model
from clausework.report.maths.boxes import symbol
from clausework.report.wording.first_sheet import chosen, input_value, sentences
from clausework.report.wording.outline import (
    Faint,
    Link,
    Part,
    Phrase,
    Strong,
    Table,
    filled,
    joined,
    prose,
    with_units_held,
)
from clausework.report.wording.remarks import amendment_text
from clausework.report.wording.view import (
    CONCERNS,
    STATUS_WORDS,
    View,
    anchor_of,
    badge,
    in_sentence,
)

_T = TypeVar("_T", bound=Hashable)

_FEW_CALCS = 15
"""With more, what needs attention goes before the table, and the table puts the gravest first."""
_MOST_NAMED = 8
_MEANINGS = {
    "pass": "Every check that was made passes, within the limits of the method.",
    "in part": "Every check that was made passes, but the connection needs others, which are open.",
    "fail": "At least one check fails.",
    "outside": "A method is used outside its limits, so its results cannot be relied on.",
    "error": "At least one result could not be computed.",
    "unchecked": "Nothing fails, but at least one calc gives values only and checks nothing.",
}
_WITHHELD = "Nothing fails, but a check without which there can be no pass was not made."
_ORIGINS = {
    "local": "These rules are local: they do not come with Clausework.",
    "replaces shipped": "These rules are a local copy, used in place of the shipped pack.",
}


def overall(view: View) -> Phrase:
    record = view.record
    if record.job.schedule:
        tally = (
            f"This covers every row of the schedule: {_tally(record.job.schedule.verdicts, 'row')}."
        )
    else:
        tally = f"{_tally(Counter(calc.verdict for calc in record.calcs), 'calc')}."
    is_withheld = record.status == "unchecked" and any(calc.withheld for calc in record.calcs)
    meaning = _WITHHELD if is_withheld else _MEANINGS[record.verdict]
    brief = " This brief report leaves out the working, which is in its record." * view.is_brief
    return [badge(record.verdict), f"  {meaning} {tally}{brief}"]


def summary(view: View) -> list[Part]:
    calcs = Part("Joints" if _has_joints(view) else "Calcs", table=_calcs(view))
    warnings = [
        Part("Needs attention", items=list(_attention(view))),
        Part("Open checks", items=list(_open(view))),
        Part("Checked elsewhere", items=list(_elsewhere(view))),
        Part("Not covered", items=list(_not_covered(view))),
    ]
    is_short = len(view.record.calcs) <= _FEW_CALCS
    schedule = Part("Schedule", items=list(_schedule(view)))
    return filled([schedule, calcs, *warnings] if is_short else [schedule, *warnings, calcs])


def basis(view: View) -> list[Part]:
    return filled(
        [
            Part("Sources", items=[_source(view, pack) for pack in view.record.packs]),
            Part("Defaults taken", items=list(_defaults(view))),
            Part("Errata in the sources", table=_errata(view)),
            Part("Amendments", items=list(_amendments(view))),
        ]
    )


def rows(view: View) -> list[Part]:
    """A schedule's rows, with the forces of each."""
    schedule, calcs = view.record.job.schedule, view.record.calcs
    if not schedule:
        return []
    known = {each.name: each.description for calc in calcs for each in calc.checks}
    symbols = {each.name: each.symbol for calc in calcs for each in calc.inputs}
    joints: dict[str, list[model.TableRow]] = {}
    for each in schedule.listed:
        joints.setdefault(each.joint, []).append(each)
    shared = {
        joint: set.intersection(*({*each.label.split(", ")} for each in found))
        if found[1:]
        else set()
        for joint, found in joints.items()
    }
    # What never changes within a joint, such as its section's capacity, is on the joint's sheet.
    varying = {
        name
        for found in joints.values()
        for each in found
        for name, typed in each.forces.items()
        if not found[1:] or typed != found[0].forces.get(name)
    }
    lines: list[list[Phrase]] = []
    for each in schedule.listed:
        forces: Iterator[Phrase] = (
            [symbol(symbols.get(name, name)), with_units_held(f" {typed}")]
            for name, typed in each.forces.items()
            if name in varying
        )
        label = ", ".join(part for part in each.label.split(", ") if part not in shared[each.joint])
        check = prose(known.get(each.governing, each.governing.replace("_", " ")))
        use = each.utilisation or "—"
        place = [str(each.number), each.joint, label]
        lines.append([*place, joined(forces, ", "), check, use, badge(each.verdict)])
    heads = ("Row", "Joint", "Labels", "Forces", "Governing check", "Use", "Status")
    total = sum(schedule.rows.values())
    is_whole = len(lines) == total
    title = "Rows" if is_whole else f"Rows that do not pass ({len(lines):,} are listed)"
    return filled([Part(title, table=Table("rows", heads, lines))])


def _has_joints(view: View) -> bool:
    return bool(view.record.job.schedule and view.record.job.schedule.group)


def _tally(counts: Mapping[model.Verdict, int], noun: str) -> str:
    total = sum(counts.values())
    each = ", ".join(f"{counts[s]:,} {STATUS_WORDS[s]}" for s in model.VERDICTS if counts.get(s))
    return f"{total:,} {noun}{'s' * (total != 1)}{f' ({each})' if each else ''}"


def _gathered(view: View, find: Callable[[model.Calc], Iterable[_T]]) -> dict[_T, Phrase]:
    """Each thing that is found, once, with the calcs in which it is."""
    found: dict[_T, dict[int, None]] = {}
    for index, calc in enumerate(view.record.calcs):
        for each in find(calc):
            found.setdefault(each, {})[index] = None
    return {each: _named(view, list(indices)) for each, indices in found.items()}


def _named(view: View, indices: list[int]) -> Phrase:
    calcs = view.record.calcs
    if len(indices) == len(calcs) > 2:
        return "All calcs"
    links = joined((Link(calcs[i].id, anchor_of(i)) for i in indices[:_MOST_NAMED]), ", ")
    more = len(indices) - _MOST_NAMED
    return [*links, f" and {more:,} more"] if more > 0 else links


def _calcs(view: View) -> Table:
    calcs = list(enumerate(view.record.calcs))
    if len(calcs) > _FEW_CALCS:
        calcs.sort(
            key=lambda each: (model.VERDICTS.index(each[1].verdict), -(each[1].utilisation or 0))
        )
    rows: list[list[Phrase]] = []
    for index, calc in calcs:
        governing = view.governing(calc)
        word = view.figure if governing and governing.is_interaction else view.utilisation
        title = joined([calc.title or calc.rule_title, *(v for _, v in chosen(view, calc))], ": ")
        check = (governing.description, word(governing) or "—") if governing else ("—", "—")
        rows.append([Link(calc.id, anchor_of(index)), title, *check, badge(calc.verdict)])
    heads = (
        "Joint" if _has_joints(view) else "Calc",
        "Title",
        "Governing check",
        "Utilisation",
        "Status",
    )
    return Table("calcs", heads, rows, leads_to=[anchor_of(index) for index, _ in calcs])


def _attention(view: View) -> Iterator[Phrase]:
    unusable = view.record.job.schedule.unusable if view.record.job.schedule else ()
    for row in unusable[:_MOST_NAMED]:
        yield [badge("error"), Strong("  Unusable row: "), row.replace("`", "")]
    if (more := len(unusable) - _MOST_NAMED) > 0:
        yield [Strong("Unusable rows: "), f"{more:,} more are listed in the record"]
    concerns = _gathered(view, lambda calc: (c._replace(check=None) for c in view.concerns(calc)))
    for each in sorted(concerns, key=lambda concern: CONCERNS.index(concern.label)):
        label, cited = Strong(f"{each.label}: "), Faint(f"({each.citation})")
        yield [label, concerns[each], ": ", each.phrase, " ", cited]
    for reason, calcs in _gathered(
        view, lambda calc: (view.in_words(calc, w) for w in calc.withheld)
    ).items():
        yield [Strong("No pass: "), calcs, ": ", prose(reason)]
    for remark in view.record.job.schedule.signs if view.record.job.schedule else ():
        yield [Strong("Signs: "), remark]
    for name, calcs in _gathered(view, lambda calc: calc.amendments).items():
        yield [Strong("Amended: "), calcs, f": the amendment {view.title(name)} is applied"]
    for name, calcs in _gathered(view, view.idle_amendments).items():
        idle = f": the amendment {view.title(name)} is named, but changes no clause"
        yield [Strong("Not amended: "), calcs, idle]
    for pack in view.record.packs:
        if pack.origin == "replaces shipped":
            yield [Strong("Local rules: "), f"a copy of “{pack.title}” replaces the shipped pack"]
    if own := view.project.templates:
        yield [Strong("Layout: "), f"the office uses its own templates: {', '.join(own)}"]


def _open(view: View) -> Iterator[Phrase]:
    """Each by a word or two. A calc's first sheet says what they are."""

    def names(calc: model.Calc) -> Iterator[str]:
        given = {each.name: in_sentence(each.description) for each in calc.inputs}
        found = (
            (not each.ref and given.get(each.name)) or each.name.replace("_", " ")
            for each in view.open_checks(calc)
        )
        return filter(None, [", ".join(dict.fromkeys(found))])

    for listed, calcs in _gathered(view, names).items():
        yield [calcs, f": {listed}"]


def _elsewhere(view: View) -> Iterator[Phrase]:
    places = _gathered(view, lambda calc: (view.open_text(calc, each) for each in calc.elsewhere))
    for text, calcs in places.items():
        yield [calcs, f": {text}"]


def _not_covered(view: View) -> Iterator[Phrase]:
    for texts, calcs in _gathered(view, lambda calc: [calc.not_covered]).items():
        if texts:
            yield [calcs, ": ", sentences(texts)]


def _schedule(view: View) -> Iterator[Phrase]:
    if not (schedule := view.record.job.schedule):
        return
    sheet = f", sheet {schedule.sheet}" if schedule.sheet else ""
    yield [Strong("Table: "), f"{schedule.table}{sheet} ", Faint(f"(SHA-256 {schedule.sha256})")]
    group = f" The column {schedule.group} names the joints." if schedule.group else ""
    part = "first sheet" if view.is_brief else "working"
    shown = f"The {part} of {len(view.record.calcs):,} is shown."
    yield [Strong("Rows: "), f"{_tally(schedule.verdicts, 'row')}. {shown}{group}"]
    if schedule.columns:
        symbols = {each.name: each.symbol for calc in view.record.calcs for each in calc.inputs}
        fed: Iterator[Phrase] = (
            [symbol(symbols.get(k, k)), f" from “{v}”"] for k, v in schedule.columns.items()
        )
        yield [Strong("Inputs: "), *joined(fed, "; ")]


def _source(view: View, pack: model.Pack) -> Phrase:
    """It ends with the names by which a job asks for the pack's calcs."""
    text = " ".join([f"{'; '.join(pack.sources) or pack.title}.", *pack.notes])
    origin: list[Phrase] = [" ", Strong(_ORIGINS[pack.origin])] if pack.origin in _ORIGINS else []
    used = _gathered(view, lambda calc: [calc.rule] * calc.rule.startswith(f"{pack.name}."))
    names = joined(([Faint(f"{rule} for "), calcs] for rule, calcs in used.items()), "; ")
    named: list[Phrase] = [Faint(f" Method identifier{'s' * (len(used) > 1)}: "), *names, "."]
    return [Strong(f"{pack.cite}: "), text, *origin, *(named if used else [])]


def _defaults(view: View) -> Iterator[Phrase]:
    taken: dict[Hashable, list[model.Input | model.Step]] = {}

    def find(calc: model.Calc) -> Iterator[Hashable]:
        found: list[model.Input | model.Step] = [i for i in calc.inputs if i.origin == "default"]
        steps = (step for step in view.bearing(calc).shown() if isinstance(step, model.Step))
        found += [step for step in steps if step.kind == "default" and "." in step.number]
        key = tuple((each.symbol, each.value, each.unit) for each in found)
        if found:
            taken[key] = found
            yield key

    def stated(each: model.Input | model.Step) -> Phrase:
        place = f" (step {each.number})" if isinstance(each, model.Step) else ""
        return [symbol(each.symbol), " = ", input_value(view.setter(), each), place]

    for key, calcs in _gathered(view, find).items():
        yield [calcs, ": ", *joined(map(stated, taken[key]), "; ")]


def _errata(view: View) -> Table:
    """Each is told here, once. A step gives its number."""
    cited: dict[model.Erratum, dict[str, None]] = {}

    def find(calc: model.Calc) -> Iterator[model.Erratum]:
        for each in view.bearing(calc).shown():
            for erratum in each.errata:
                cited.setdefault(erratum, {})[view.citation(each)] = None
                yield erratum

    lines: list[list[Phrase]] = [
        [
            [Strong(f"{view.errata[erratum]}. "), "; ".join(cited[erratum])],
            prose(erratum.printed),
            prose(f"{erratum.used.removesuffix('.')}. {erratum.why}"),
            calcs,
        ]
        for erratum, calcs in _gathered(view, find).items()
    ]
    return Table("errata", ("Erratum and clause", "Printed", "Used, and why", "In"), lines)


def _amendments(view: View) -> Iterator[Phrase]:
    titles = {pack.name: pack.title for pack in view.record.packs}
    changes = _gathered(
        view, lambda calc: (a for w in view.bearing(calc).shown() for a in w.amendments)
    )
    for name, calcs in _gathered(view, lambda calc: calc.amendments).items():
        effects = " ".join(f"{amendment_text(view, c)}." for c in changes if c.pack == name)
        effects = effects or "It changes no step that is worked here."
        yield [
            Strong("Applied: "),
            calcs,
            f": {_identified(titles.get(name, ''), name)}. {effects}",
        ]
    for each, calcs in _gathered(view, lambda calc: calc.amendments_not_applied).items():
        yield [
            Strong("Available, but not applied: "),
            calcs,
            f": {_identified(each.title, each.pack)}",
        ]


def _identified(title: str, pack: str) -> str:
    return f"{title} (identifier {pack})".lstrip()
