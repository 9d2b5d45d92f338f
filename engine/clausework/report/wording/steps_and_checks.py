"""Word the steps and checks of a calc."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from clausework.language.syntax.rows import FROM_A_GROUP, FROM_A_ROW
from clausework.language.syntax.spelling import is_phrase, truth_symbol
from clausework.record import model
from clausework.report.maths.boxes import symbol
from clausework.report.maths.chains import Chain
from clausework.report.maths.equations import Setter, interpolation_of
from clausework.report.maths.numbers import USUAL_DIGITS, word_for
from clausework.report.maths.typeset import sourced
from clausework.report.wording import row_tables
from clausework.report.wording.bearing import Bearing, is_absent, is_unserved
from clausework.report.wording.outline import (
    Badge,
    Call,
    Entry,
    Faint,
    Line,
    Link,
    Phrase,
    Strong,
    joined,
    prose,
    with_formulas,
)
from clausework.report.wording.remarks import own_row, remarks_on
from clausework.report.wording.view import View, utilisation_of

_BESIDE = 0.43
"""The share of a line that is left for working, beside a description and a citation."""
_LETTER, _SMALL_LETTER = 0.46, 0.42
"""The ems that a letter of a description, and of a citation, takes."""
_VERDICT = 6
"""Ems to the right of a check for its verdict, and as many again for its utilisation."""
_DEEPEST = 4
"""Calls below this level are not set further in. Their numbers still show where they belong."""
_FACT = re.compile(r"(?!this is .*row$)([^\s(\[]+)( is .*| applies| does not apply)")
_SAID_ONCE = {"errata": (), "amendments": ()}


class Wording:
    """The entries of one calc, or of one that it called."""

    def __init__(
        self,
        view: View,
        bearing: Bearing,
        working: model.Working,
        setter: Setter,
        rows: Sequence[str] = (),
    ) -> None:
        """`rows` are those whose working is most worth printing."""
        self.view, self.bearing, self.working = view, bearing, working
        self.setter, self.rows = setter, rows
        self.told: set[str] = set()
        """The notes that the calc has printed already."""

    def within(self, working: model.Working, setter: Setter) -> "Wording":
        inner = Wording(self.view, self.bearing, working, setter, self.rows)
        inner.told = self.told
        return inner

    @cached_property
    def symbols(self) -> dict[str, str]:
        in_rows = {each.name: each.symbol for step in self.working.steps for each in step.each}
        # A parameter's name may open with its pack's, which would be taken for that of some rows.
        packs = {s.name for s in self.working.steps if s.kind == "parameter" and "." in s.name}
        return in_rows | {
            n: each.symbol for n, each in self.working.named.items() if n not in packs
        }

    def steps(self) -> list[Entry]:
        entries = []
        for step, entry in self._entries():
            if not _is_deep(step.number):
                entries.append(entry)
                continue
            titles = [Line("note", f"Worked below: {call.title}") for call in entry.calls]
            entries.append(entry._replace(lines=[*entry.lines, *titles], calls=()))
            entries += [inner for call in entry.calls for inner in call.entries]
        return entries

    def _entries(self) -> Iterator[tuple[model.Step, Entry]]:
        steps = [step for step in self.working.steps if step.number in self.bearing.numbers]
        last = {row_tables.set_of(step): step for step in steps}
        for step in steps:
            if step.each:
                yield from ((step, entry) for entry in self._in_rows(step))
            elif step.kind != "column":
                # A step of some rows or groups, where there are none, has no formula to show.
                is_idle = "." in step.name and step.kind in ("step", "call") and not step.formula
                idle = {"missing": "there is no row or group to work it for"}
                yield step, self._step(step.model_copy(update=idle) if is_idle else step)
            if (rows := row_tables.set_of(step)) and last[rows] is step:
                own = [each for each in steps if row_tables.set_of(each) == rows]
                if lines := list(row_tables.tables_of(own, self.setter)):
                    yield step, Entry("", "", row_tables.title_of(rows), "", "", lines)

    def _in_rows(self, step: model.Step) -> Iterator[Entry]:
        """The step's number, errata and amendments stand once."""
        printed = {each.row for each in row_tables.printed(step, self.working, self.rows)}
        for each in step.each:
            inner = (one for call in each.calls for one in call.all_steps())
            if any(one.number in self.bearing.cited for one in inner):
                printed.add(each.row)
        for place, each in enumerate(each for each in step.each if each.row in printed):
            entry = self._step(each.model_copy(update=_SAID_ONCE) if place else each)
            entry = entry._replace(description=[entry.description, Faint(f" ({each.row})")])
            yield entry._replace(number="", anchor="") if place else entry

    def step_link(self, number: str) -> Link:
        return Link(f"step {number}", self.setter.anchor + number)

    def is_linkable(self, number: str) -> bool:
        """The calls of some rows are not printed, and a column has no entry."""
        steps, parent = self.bearing.steps, number
        while parent := parent.rpartition(".")[0]:
            if parent not in steps or steps[parent].each:
                return False
        return number in steps and steps[number].kind != "column"

    def number_of(self, check: int) -> str:
        """The checks follow the steps, and are numbered on from them."""
        return str(self.bearing.last_number + check + 1)

    def telling(self, check: model.Check) -> list[model.Comparison]:
        """Of a check that fails, only the comparisons that do."""
        comparisons = check.condition.comparisons
        failed = [each for each in comparisons if check.status == "fail" and not each.holds]
        return failed or list(comparisons)

    def in_brief(self, check: model.Check) -> list[Phrase]:
        """The values that settled a check, without their lines of numbers."""
        setter = self.setter._replace(room=math.inf, is_brief=True)
        found: list[Phrase] = [*setter.comparisons(self.telling(check), self.view.digits(check))]
        if check.condition.facts and (check.status == "pass" or not found):
            scope = self.within(self.bearing.scopes_of(check)[0], setter)
            found[:0] = map(scope._fact, check.condition.facts)
        return joined(found, "; ")

    def errata(self, worked: model.Worked) -> Phrase:
        if not worked.errata:
            return ""
        numbers = [str(self.view.errata[each]) for each in worked.errata]
        return [" ", Strong(f"[errat{'a' if numbers[1:] else 'um'} {', '.join(numbers)}]")]

    def check(self, check: model.Check, words: Mapping[str, str], number: str = "") -> Entry:
        """`words` are what its statuses are called."""
        ratio, setter = self.view.figure(check), self.setter
        if not setter.measure.is_flat:
            setter = setter._replace(room=setter.room - _VERDICT * (2 if ratio else 1))
        within = self.within(self.bearing.scopes_of(check)[0], setter)
        lines = [*within._guard(check), *within._asides(check)]
        if check.status != "pass" and not is_unserved(check):
            lines.append(Line("ground", ["Required: ", within._stated(check.condition)]))
        if grounds := within._grounds(check.condition, self.view.digits(check)):
            whose = "For the nearest candidates, " if is_unserved(check) else ""
            lines.append(Line("maths", [whose, grounds]))
        if check.missing:
            lines.append(Line("note", with_formulas(_sentence(self._in_words(check.missing)))))
        if check.overruled:
            lines.append(Line("flag", [Strong("Fails: "), check.overruled]))
        if check.alike:
            lines.append(Line("note", f"In the others: {'; '.join(map(_in_brief, check.alike))}."))
        verdict = Badge(check.status, words[check.status])
        if check.is_excused:
            lines.append(Line("note", "It is not needed, as its action is zero."))
            verdict = verdict._replace(text="NOT NEEDED")
        via: list[Phrase] = []
        if check.via in self.bearing.numbers and self.is_linkable(check.via):
            via = [" (in ", self.step_link(check.via), ")"]
        entry = self._entry(check, number)
        return entry._replace(
            description=[entry.description, *via],
            lines=[*lines, *remarks_on(self.view, check, self.told)],
            verdict=[f"{ratio}   " if ratio else "", verdict],
        )

    def _in_words(self, reason: str) -> str:
        return self.view.in_words(self.bearing.calc, reason)

    def _entry(self, worked: model.Worked, number: str) -> Entry:
        description, calls = (
            prose(worked.description),
            (self._call(c, number) for c in worked.calls),
        )
        is_told = worked.errata and not (isinstance(worked, model.Step) and is_absent(worked))
        return Entry(
            number,
            self.setter.anchor + number if number else "",
            [description, self.errata(worked)] if is_told else description,
            self.view.citation(worked),
            f"{worked.file}:{worked.line}",
            calls=[call for call in calls if call.entries],
        )

    def _call(self, call: model.Working, number: str) -> Call:
        less = 0 if _is_deep(number) else self.setter.measure.level
        nested = self.setter._replace(room=self.setter.room - less)
        return Call(call.rule_title, self.within(call, nested).steps())

    def _step(self, step: model.Step) -> Entry:
        if step.kind == "argument" and step.description == step.name:
            step = step.model_copy(update={"description": self._passed(step)})
        entry = self._entry(step, step.number)
        if step.kind == "default":
            entry = entry._replace(description=[entry.description, " (default)"])
        if step.number in self.bearing.tried:
            entry = entry._replace(description=[entry.description, Faint(" (trial)")])
        if is_absent(step):
            why = [entry.description, Faint(f": {self._in_words(step.missing)}")]
            return entry._replace(description=why, lines=list(self._guard(step)))
        reasons = [*self._guard(step), *self._cases(step)]
        lines = [*self._search(step), *self._candidates(step)]
        lines += self._asides(step)
        remarks = list(remarks_on(self.view, step, self.told))
        if step.missing:
            label = Strong("Error: " if step.error else "No value: ")
            remarks.insert(0, Line("flag", [label, with_formulas(step.missing)]))
        if step.nearest:
            value = self.setter.value(step.nearest.value, step.unit)
            said: list[Phrase] = ["The steps marked (trial) are worked for the nearest, ", value]
            remarks.insert(1, Line("flag", [*said, ", to show why it does not serve."]))
        if step.condition and step.value is not None:
            lines.append(Line("maths", self._truth(step, step.condition)))
        elif step.kind == "rows" and isinstance(step.value, tuple):
            count = f"{len(step.value)} rows"
            lines.append(Line("ground", f"{step.name.replace('_', ' ')}: {count}"))
        elif step.kind not in ("call", "rows") and (step.value is not None or _has_formula(step)):
            chain = self.setter.step(step)
            if len(chain.terms) > 1 or isinstance(step.value, str):
                if not lines and not self.setter.measure.is_flat:
                    return self._compact(entry, step, chain, reasons, remarks)
                lines.append(Line("maths", chain))
        return entry._replace(lines=reasons + lines + remarks)

    def _passed(self, argument: model.Step) -> str:
        """A formula does not describe its parameters, so what was passed describes this one."""
        places = {each.name: each.description for each in self.bearing.calc.inputs}
        for operand in argument.operands:
            step = self.bearing.steps.get(operand.defined_at)
            found = step.description if step else places.get(operand.defined_at)
            if found and operand.name == argument.formula and not (step and step.name == found):
                return found
        return "Value that is put into the formula"

    def _compact(
        self, entry: Entry, step: model.Step, chain: Chain, reasons: list[Line], remarks: list[Line]
    ) -> Entry:
        """On as few lines as will hold it: beside its description, or before its reason."""
        letters = len(step.description) + 10 * (len(step.errata) + (step.kind == "default"))
        letters += 8 * (step.number in self.bearing.tried) + (len(step.row) + 3) * bool(step.row)
        if row := own_row(self.view, step):
            entry = entry._replace(description=[entry.description, Faint(f", {row}")])
            letters, remarks = letters + len(row) + 2, remarks[1:]
        if remarks[1:] and all(line.kind == "note" for line in remarks):
            remarks = [Line("note", joined((line.text for line in remarks), "\u2003"))]
        spare = self.setter.room - _LETTER * letters - _SMALL_LETTER * max(len(entry.citation), 23)
        if chain.width <= _BESIDE * self.setter.room:
            return entry._replace(beside=chain, lines=reasons + remarks)
        if len(reasons) == 1 and chain.width + _breadth(reasons[0].text) <= self.setter.room:
            lines = [Line("maths", [chain, ".\u2003", reasons[0].text])]
            return entry._replace(lines=lines + remarks)
        if chain.width <= spare:
            return entry._replace(beside=chain, breadth=chain.width, lines=reasons + remarks)
        return entry._replace(lines=[*reasons, Line("maths", chain), *remarks])

    def _truth(self, step: model.Step, test: model.Condition) -> Phrase:
        """Where the grounds are not the whole of the condition, that is stated too."""
        said: list[Phrase] = [symbol(step.symbol), f": {word_for(bool(step.value))}"]
        if not (grounds := self._grounds(test)):
            return said
        is_plain = len(test.comparisons) == 1 and not test.facts and step.value
        stated: list[Phrase] = [] if is_plain else [" (the test is ", self._stated(test), ")"]
        return [*said, ", as ", grounds, *stated]

    def _asides(self, worked: model.Worked) -> Iterator[Line]:
        """The working of what stands in a line of numbers as one value."""
        for each in worked.interpolations:
            if each is not interpolation_of(worked):
                yield Line("maths", self.setter.interpolation(each))
        for total in worked.totals:
            yield from row_tables.terms_of(total, self.setter)

    def _guard(self, worked: model.Worked) -> Iterator[Line]:
        guard = worked.guard
        if guard and guard.holds:
            yield Line("ground", ["Applies, as ", self._grounds(guard)])
        elif guard and guard.holds is not None:
            yield Line("ground", ["Only if ", self._stated(guard), ", but ", self._grounds(guard)])

    def _cases(self, step: model.Step) -> Iterator[Line]:
        """The case that was taken, with what holds of its condition and of those before it."""
        if not step.branches:
            return
        number, last = len(step.branches), step.branches[-1]
        tests = [branch.condition for branch in step.branches if branch.condition]
        if last.condition and last.condition.holds is None:
            stated = self._stated(last.condition)
            yield Line("ground", [f"Case {number} (if ", stated, ") cannot be decided"])
            return
        # Of the words with which one name was compared, the last says all.
        comparisons = {
            each.left.formula if isinstance(each.left.value, str) else _stop(each): each
            for test in tests
            for each in test.comparisons
        }
        facts = dict.fromkeys(fact for test in tests for fact in test.facts)
        grounds = self._listed(facts, comparisons.values())
        outcome = f"Case {number} taken" if last.taken else "No case applies"
        yield Line("ground", [f"{outcome}, as ", grounds] if grounds else outcome)

    def _search(self, step: model.Step) -> Iterator[Line]:
        if not (search := step.minimum or step.root):
            return
        lower, upper = map(self.setter.evaluation, (search.lower, search.upper))
        yield Line("ground", ["Searched from ", lower, " to ", upper])
        if step.value is None:
            return
        if isinstance(search, model.Root):
            left, right = map(self.setter.evaluation, search.sides)
            yield Line("ground", ["The one root in that range gives ", left, "  and  ", right])
            return
        objective, place = symbol(search.objective.symbol), search.objective.defined_at
        where = f"at the {search.bound} bound" if search.bound else "inside that range"
        link: list[Phrase] = [" (", self.step_link(place), ")"] if place else []
        extreme = "The greatest " if search.is_maximum else "The least "
        yield Line("ground", [extreme, objective, *link, f" lies {where}"])

    def _candidates(self, step: model.Step) -> Iterator[Line]:
        """Those that fall at the same comparison share a line, with the numbers of the nearest."""

        def hurdle(candidate: model.Candidate) -> object:
            test = candidate.condition
            return test.holds, test.facts, [_stop(each) for each in test.comparisons[-1:]]

        for index, (_, run) in enumerate(groupby(step.candidates, hurdle)):
            others = list(run)
            candidate = others.pop(0 if index else -1)
            value, test = self.setter.value(candidate.value, step.unit), candidate.condition
            if test.holds:
                yield Line("ground", [value, " serves, as ", self._grounds(test)])
                continue
            # What settled it is the comparison at which the condition stopped.
            why = self._listed(test.facts, test.comparisons[-1:]) or "it cannot be computed"
            values = joined((self.setter.value(each.value, step.unit) for each in others), ", ")
            alike: list[Phrase] = [", like ", *values] if others else []
            yield Line("ground", [value, " rejected", *alike, ", as ", why])

    def _stated(self, condition: model.Condition) -> Chain:
        sides = (side for each in condition.comparisons for side in (each.left, each.right))
        operands = (operand for side in sides for operand in side.operands)
        used = {operand.name: operand.symbol for operand in operands if "." not in operand.name}
        return self.setter.requirement(condition.formula, self.symbols | used)

    def _grounds(self, condition: model.Condition, digits: int = USUAL_DIGITS) -> list[Phrase]:
        """What settled a condition, with each comparison as the relation that is true."""
        return self._listed(condition.facts, condition.comparisons, digits)

    def _listed(
        self,
        facts: Iterable[str],
        comparisons: Iterable[model.Comparison],
        digits: int = USUAL_DIGITS,
    ) -> list[Phrase]:
        chains = self.setter.comparisons(comparisons, digits)
        return joined([*map(self._fact, facts), *chains], "  and  ")

    def _fact(self, fact: str) -> Phrase:
        if not (found := _FACT.fullmatch(fact)):
            return fact.replace("_", " ")
        owner, _, name = found[1].rpartition(".")
        if found[2].startswith(f" is {name} ") and not owner:
            return f"it{found[2]}"
        is_truth = found[2] in (" is yes", " is no")
        shown = self.symbols.get(found[1], truth_symbol(name) if is_truth else name)
        if owner and not found[2].endswith(" given"):
            is_row = owner in FROM_A_ROW | FROM_A_GROUP and owner not in self.symbols
            return [sourced(symbol(shown), f"{owner} row" if is_row else owner), found[2]]
        return f"“{shown}”{found[2]}" if is_phrase(shown) else [symbol(shown), found[2]]


def _in_brief(check: model.Check) -> str:
    verdict = {"pass": "holds", "fail": "DOES NOT HOLD"}.get(check.status, "is not made")
    return f"{check.row} {verdict} ({utilisation_of(check)})".removesuffix(" ()")


def _stop(comparison: model.Comparison) -> tuple[str, str, str]:
    return comparison.left.formula, comparison.operator, comparison.right.formula


def _breadth(phrase: Phrase) -> float:
    """In ems, of text and chains."""
    if isinstance(phrase, list):
        return sum(map(_breadth, phrase))
    if isinstance(phrase, Chain):
        return phrase.width
    return _LETTER * len(phrase) + 1 if isinstance(phrase, str) else 4


def _is_deep(number: str) -> bool:
    return number.count(".") >= _DEEPEST


def _has_formula(step: model.Step) -> bool:
    return not (step.minimum or step.root or step.candidates or step.condition)


def _stopped(text: str) -> str:
    return text if text.endswith(".") else f"{text}."


def _sentence(text: str) -> str:
    return _stopped(text[:1].upper() + text[1:])
