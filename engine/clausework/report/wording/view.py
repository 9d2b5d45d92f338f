"""What every part of a report asks of a record, in the same words for every format."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from clausework.record import model
from clausework.record.assemble import governing_check
from clausework.report.maths.chains import Chain
from clausework.report.maths.equations import Setter
from clausework.report.maths.line_breaks import TYPE, Measure
from clausework.report.maths.numbers import USUAL_DIGITS, utilisation_text
from clausework.report.maths.plain_text import plain
from clausework.report.wording.bearing import Bearing, is_unserved
from clausework.report.wording.outline import Badge, Phrase, prose, with_formulas

STATUS_WORDS = {
    "pass": "PASS",
    "in part": "PASS IN PART",
    "fail": "FAIL",
    "outside": "OUTSIDE LIMITS",
    "error": "ERROR",
    "unchecked": "NOT CHECKED",
}
VERDICT_WORDS = {
    "check": STATUS_WORDS,
    "limit": STATUS_WORDS | {"pass": "WITHIN", "fail": "OUTSIDE"},
    "advice": STATUS_WORDS | {"pass": "MET", "fail": "NOT MET"},
}
CAUTION = "These results need a competent engineer's check before they are used."
CONCERNS = ("Fails", "Limit breached", "Error", "Not checked", "Search", "Advice")
"""The gravest first."""
_NAMING = re.compile(
    r"^needs (?P<inputs>[\w.'′]+(?:, [\w.'′]+)*)$"
    r"|^the essential check (?P<check>\S+) was not made$"
    r"|^(?P<given>\S+)(?= is given, and reaches)"
)


class Concern(NamedTuple):
    """Something on which a checker's eye should fall."""

    label: str
    text: str
    citation: str
    check: model.Check | None = None
    """The check whose numbers tell more."""

    @property
    def phrase(self) -> Phrase:
        return with_formulas(self.text) if self.label == "Error" else prose(self.text)


class View:
    def __init__(self, record: model.Record, room: float, measure: Measure = TYPE) -> None:
        """`room` is the width of a line of mathematics."""
        self.record, self.project = record, record.job.project
        self._setter = Setter(self.project.units, room, measure)
        self._cites = {pack.name: pack.cite for pack in record.packs}
        self._named = {entry.id: entry.amendments for entry in record.job.calcs}
        self._bearings: dict[int, Bearing] = {}
        self.is_brief = self.project.detail == "brief"

    def bearing(self, calc: model.Calc) -> Bearing:
        if id(calc) not in self._bearings:
            self._bearings[id(calc)] = Bearing(calc)
        return self._bearings[id(calc)]

    @cached_property
    def errata(self) -> dict[model.Erratum, int]:
        """The number by which each is known, as it is told only once."""
        shown = (each for calc in self.record.calcs for each in self.bearing(calc).shown())
        found = dict.fromkeys(erratum for each in shown for erratum in each.errata)
        return {erratum: number for number, erratum in enumerate(found, 1)}

    def in_words(self, calc: model.Calc, reason: str) -> str:
        """A reason from the record, with a description in place of each name."""

        def described(name: str) -> str:
            calls = (call for step in calc.all_steps() for call in step.calls)
            known = [*calc.inputs, *calc.checks, *(calc.open or ()), *calc.elsewhere]
            known += [each for call in calls for each in call.inputs]
            last = name.rpartition(".")[2]
            texts = (e.description for n in (name, last) for e in known if e.name == n)  # type: ignore[attr-defined]
            return in_sentence(next(texts, last.replace("_", " ")))

        def worded(found: re.Match[str]) -> str:
            if found["inputs"]:
                wanted = "; ".join(dict.fromkeys(map(described, found["inputs"].split(", "))))
                return f"needs what is not given: {wanted}"
            if found["check"]:
                return f"an essential check was not made: {described(found['check'])}"
            return f"a value ({described(found['given'])})"

        return _NAMING.sub(worded, reason)

    def open_text(self, calc: model.Calc, found: model.Open) -> str:
        """What is open and why, or what is checked elsewhere and where."""
        text = description_of(calc, found)
        if text == model.IN_SCHEDULE:
            known = (each.description for each in calc.checks if each.name == found.name)
            text = f"{text}: {next(known, found.name)}"
        if found.where:
            return f"{text}: {found.where}"
        is_plain = found.why == model.LEFT_TO_OTHERS
        return text if is_plain else f"{text} ({self.in_words(calc, found.why)})"

    def digits(self, check: model.Check) -> int:
        """As many as it takes for a check's two sides to give its printed utilisation."""
        return max(USUAL_DIGITS, len(utilisation_of(check).partition(".")[2]) + 2)

    def setter(self, anchor: str = "") -> Setter:
        return self._setter._replace(anchor=anchor)

    def citation(self, cited: model.Cited | model.Amendment | model.Open) -> str:
        return full_reference(cited.ref, self.cite(cited.pack))

    def cite(self, pack: str) -> str:
        return self._cites.get(pack, pack)

    def title(self, pack: str) -> str:
        """A pack that no calc drew on is not in the record, which has only its identifier."""
        titles = (each.title for each in self.record.packs if each.name == pack)
        return next((f"“{title}”" for title in titles), f"with the identifier {pack}")

    def utilisation(self, check: model.Check | None) -> str:
        return utilisation_of(check) if check else ""

    def figure(self, check: model.Check) -> str:
        """A check's utilisation, with the word for what it is."""
        ratio = utilisation_of(check)
        return ratio and f"{'interaction' if check.is_interaction else 'utilisation'} {ratio}"

    def governing(self, calc: model.Calc) -> model.Check | None:
        return governing_check(calc.checks)

    def concerns(self, calc: model.Calc, *, with_open: bool = True) -> Iterator[Concern]:
        """Failures, breached limits, errors, checks not made and advice, the gravest first."""
        kinds = (("Fails", calc.checks), ("Limit breached", calc.limits))
        for label, checks in kinds:
            for check in checks:
                if check.status == "fail":
                    yield Concern(
                        label, self._with_reason(calc, check), self.citation(check), check
                    )
        for error in calc.errors:
            at = next((e for e in self.bearing(calc).shown() if _is_about(error, e)), None)
            text = f"{self._called(error.step, at)} cannot be computed: {error.cause}"
            yield Concern("Error", text, self.citation(at) if at else error.ref)
        for each in self.open_checks(calc) if with_open else ():
            if each.why != model.LEFT_TO_OTHERS:
                cited = self.citation(each) or ("Schedule" if self.record.job.schedule else "Input")
                yield Concern("Not checked", self.open_text(calc, each), cited)
        waiting = _waiting(calc)
        unlisted = (*calc.checks, *calc.limits) if calc.open is None else ()
        for check in (*unlisted, *calc.advice):
            if check.status in ("unchecked", "error") and check.missing not in waiting:
                yield Concern("Not checked", self._with_reason(calc, check), self.citation(check))
        for step in () if self.record.is_legacy else _at_bounds(calc):
            text = f"{step.name} lies at the end of its range, so a bound governed"
            yield Concern("Search", f"{step.description} ({text})", self.citation(step))
        # Two calls of one calc may give the same advice, on the same numbers.
        unmet = (each for each in calc.advice if each.status == "fail")
        for check in {(c.file, c.line, c.description, self.grounds(c)): c for c in unmet}.values():
            yield Concern("Advice", check.description, self.citation(check), check)

    def open_checks(self, calc: model.Calc) -> list[model.Open]:
        waiting = _waiting(calc)
        return [each for each in calc.open or () if each.why not in waiting]

    def grounds(self, check: model.Check) -> str:
        """Why a check came out as it did, in one line of plain text."""
        chains = self.setter().comparisons(check.condition.comparisons, self.digits(check))
        found = [*check.condition.facts, *map(_brief, chains)]
        if is_unserved(check):
            return f"{check.missing}: {'; '.join(found)}".removesuffix(": ")
        said = check.missing or ", but ".join(filter(None, (" and ".join(found), check.overruled)))
        return f"{said}, in {check.row}" if check.row and not check.missing else said

    def _called(self, name: str, worked: model.Worked | None) -> str:
        return worked.description if worked else name

    def _with_reason(self, calc: model.Calc, check: model.Check) -> str:
        reason = self.in_words(calc, check.missing) or check.overruled
        return f"{check.description} ({reason})" if reason else check.description

    def idle_amendments(self, calc: model.Calc) -> list[str]:
        """Those that the job names for a calc, but which change none of its clauses."""
        named = self._named.get(calc.id, ())
        return [name for name in named if name not in calc.amendments]


class ViewByName(View):
    """For the terminal, where a designer needs the names that a job file takes."""

    def in_words(self, calc: model.Calc, reason: str) -> str:
        return reason

    def _called(self, name: str, worked: model.Worked | None) -> str:
        return name

    def _with_reason(self, calc: model.Calc, check: model.Check) -> str:
        has_reason = check.missing or check.overruled
        return f"{check.description} ({self.grounds(check)})" if has_reason else check.description


def description_of(calc: model.Calc, found: model.Open) -> str:
    """The columns of an input's rows share its description, so each adds its symbol."""
    given = calc.named.get(found.name) if "." in found.name and not found.ref else None
    return f"{found.description}, in the column {given.symbol}" if given else found.description


def in_sentence(text: str) -> str:
    """Without its capital, unless it starts with a symbol, an abbreviation or someone's name."""
    return text[:1].lower() + text[1:] if re.match(r"A |[A-Z][a-z]+(?![\w'’])", text) else text


def utilisation_of(made: model.Check | model.Calc) -> str:
    return utilisation_text(made.utilisation, made.status == "fail")


def _at_bounds(calc: model.Calc) -> Iterator[model.Step]:
    """The calc's own searches that ended at a bound, and any that was seeking a balance."""
    steps = list(calc.all_steps())
    for step in steps:
        if (search := step.minimum) and search.bound:
            aims = (each for each in steps if each.number == search.objective.defined_at)
            if "." not in step.number or any(aim.formula.startswith("abs(") for aim in aims):
                yield step


def _waiting(calc: model.Calc) -> set[str]:
    """What waits on a choice that failed is listed with its calc, and is no further concern."""
    return {check.missing for check in calc.checks if is_unserved(check)}


def badge(verdict: str) -> Badge:
    return Badge("unchecked" if verdict == "in part" else verdict, STATUS_WORDS[verdict])


def anchor_of(index: int) -> str:
    """That of a calc, by its place in the job. Those of its steps and inputs begin with it."""
    return f"c{index + 1}"


def _is_about(error: model.Error, each: model.Worked) -> bool:
    return (each.name, each.ref) == (error.step, error.ref)


def _brief(chain: Chain) -> str:
    terms = [term for term in chain.terms if term.role != "numbers"]
    return " ".join(f"{term.sign} {plain(term.box)}" for term in terms).strip()


def full_reference(ref: str, cite: str) -> str:
    """A reference after its source's name. What Clausework adds is not put in a source's mouth."""
    stands_alone = ref in ("", "Default", "Input") or ref.startswith((cite, "Clausework"))
    return ref if stands_alone else f"{cite} {ref}"
