"""Hold every number and verdict in a calc's record against the second interpreter."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeVar

from clausework.audit.agreement import CLOSE, ROUGH, Mismatch, agree, unlike
from clausework.base.recursion import deep_recursion
from clausework.compiler.program import Program
from clausework.language.syntax import tree
from clausework.language.syntax.declarations import Check, Item, Plot, Step
from clausework.language.syntax.rows import key_in, label_of
from clausework.record import model
from clausework.reference.interpreter import Case, Path
from clausework.reference.standing import standing_of
from clausework.reference.values import Found, Gap
from clausework.units.definitions import NO_UNIT, Unit, read_unit
from clausework.units.quantity import read_value

_T = TypeVar("_T")
_KINDS = {"check": "checks", "limit": "limits", "advise": "advice"}


class Claim(NamedTuple):
    """What the record says, beside what the second interpreter finds."""

    place: str
    said: Any
    found: Any
    unit: str = ""
    tolerance: float = CLOSE
    minimum: Path = ()
    """For the place of a minimum, the step that sought it."""

    @property
    def holds(self) -> bool:
        return agree(self.said, self.found, self.tolerance)

    @property
    def mismatch(self) -> Mismatch:
        place, cause = unlike(self.place, self.said, self.found, self.unit)
        return Mismatch(place, f"{cause} by the second interpreter")


def claims_of(entry: model.JobCalc, calc: model.Calc, program: Program) -> list[Claim]:
    """For a calc whose words and structure are known to be those that its rules give.

    No two searches end at quite the same place. So once the recorded place of a minimum is
    confirmed, the calc is worked again from there, and all that follows must agree closely.
    """
    supplied = {each.name: _typed(each) for each in calc.inputs if each.origin == "given"}

    def claims(places: dict[Path, float]) -> list[Claim]:
        with deep_recursion():
            case = Case(program, supplied, places).work_all()
            return list(_calc(entry, calc, case, f"calc {calc.id}"))

    first = claims({})
    places = {c.minimum: read_unit(c.unit).measure(c.said) for c in first if c.minimum}
    return claims(places) if places else first


def _typed(given: model.Input) -> Found:
    typed, unit = given.typed, read_unit(given.unit)
    said = given.value if isinstance(given.value, tuple) else (given.value,)
    if any(isinstance(each, str | bool) for each in said):
        return given.value
    if isinstance(given.value, tuple):
        items = typed if isinstance(typed, list) else str(typed).split(";")
        return tuple(read_value(str(item), unit) for item in items)
    return read_value(str(typed), unit)


def _calc(entry: model.JobCalc, calc: model.Calc, top: Case, at: str) -> Iterator[Claim]:
    yield from _working(calc, top, at)
    cases = list(top.with_callees())
    due: list[tuple[Case, Item]] = [(case, check) for case in cases for check in case.due]
    due += [(case, case.program.items[name]) for case in cases for name in case.unserved]
    for kind, field in _KINDS.items():
        pool = [each for each in due if getattr(each[1], "kind", "check") == kind]
        checks = [one for each in getattr(calc, field) for one in (each, *each.alike)]
        yield Claim(f"{at}, the number of {field}", len(checks), len(pool))
        for check in checks:
            place = f"{at}, {kind} {check.name}"
            alike = (each for each in pool if _is_cited(each[1], check))
            yield from _best(place, pool, alike, partial(_check, check, place))
    plots = [(case, plot) for case in cases if case.whole is case for plot in case.program.plots]
    for plot in calc.plots:
        place = f"{at}, plot {plot.name}"
        drawn = (each for each in plots if _is_cited(each[1], plot))
        yield from _best(place, plots, drawn, partial(_plot, plot, place))
    checks = [(case, item) for case, item in due if getattr(item, "kind", "check") == "check"]
    checks = [each for each in checks if _verdict(*each) == "fail"] or checks
    ratios = (case.utilisation(item) for case, item in checks if isinstance(item, Check))
    most = max((ratio for ratio in ratios if ratio is not None), default=None)
    yield Claim(f"{at}, utilisation", calc.utilisation, most, "", _tolerance(top))
    standing = standing_of(top)
    yield Claim(f"{at}, status", calc.status, standing.status)
    listed = {each.name for each in (*(calc.open or ()), *calc.elsewhere)}
    named = set(entry.elsewhere) | set(entry.open_in_table)
    yield Claim(f"{at}, what is open", _listed(listed), _listed(standing.open | named))


def _listed(names: set[str]) -> str:
    return ", ".join(sorted(names))


def _is_cited(item: Item, cited: model.Cited) -> bool:
    place = item.span.source.name, item.span.line
    return item.name == cited.name and place == (cited.file, cited.line)


def _best(
    place: str, pool: list[_T], alike: Iterable[_T], claims: Callable[[_T], Iterable[Claim]]
) -> list[Claim]:
    """A clause is worked once for each call of its calc: take from the pool the one that fits."""
    tried = []
    for each in alike:
        made = list(claims(each))
        tried.append((sum(not claim.holds for claim in made), made, each))
        if not tried[-1][0]:
            break
    if not tried:
        return [Claim(place, "worked", "not worked")]
    _, made, taken = min(tried, key=lambda attempt: attempt[0])
    pool.remove(taken)
    return made


def _working(
    working: model.Working, case: Case, at: str, caller: Case | None = None
) -> Iterator[Claim]:
    for given in working.inputs:
        place = f"{at}, input {given.name}" + (f" of {working.rule}" if caller else "")
        yield _claim(place, given.value, given.unit, case.values[given.name], case)
    yield from _steps(working.steps, case, at, caller)


def _steps(
    steps: Iterable[model.Step], case: Case, at: str, caller: Case | None
) -> Iterator[Claim]:
    for step in steps:
        item = case.program.items[case.program.key_of(step.name)]
        if not item.rows and step.kind != "column":
            yield from _step(step, item, case, at, caller)
            continue
        item = case.program.items[key_in(*reversed(step.name.rsplit(".", 1)))]
        place, parts = f"{at}, {step.name}", case.homes(item)
        if step.value is not None:
            found = tuple(part.values[item.key] for part in parts)
            yield _claim(place, step.value, step.unit, found, case)
        for each, part in zip(step.each, parts, strict=False):
            yield Claim(place, each.row, label_of(part.part[1][0], part.part[1][-1]))
            yield from _step(each, item, part, f"{at}, {each.row}", caller)


def _step(
    step: model.Step, item: Item, case: Case, at: str, caller: Case | None
) -> Iterator[Claim]:
    place = f"{at}, step {step.number} ({step.name})"
    yield from _calls(step, item, case, at)
    claim = _claim(place, step.value, step.unit, case.values[item.key], case)
    is_sought = item.search and item.search.is_over_range and step.value is not None
    yield claim._replace(minimum=(*case.path, step.name)) if is_sought else claim
    source = caller if caller and step.kind == "argument" else case
    yield from _parts((step.operands, step.condition), source, place)
    yield from _parts((step.guard, step.branches, step.minimum, step.root), case, place)
    yield from _parts((step.interpolations, step.totals), case, place)
    trials = case.trials.get(step.name, [])
    if step.candidates or trials:
        yield Claim(f"{place}, candidates tried", len(step.candidates), len(trials))
    for candidate, trial in zip(step.candidates, trials, strict=False):
        tried = f"{place}, candidate {candidate.value:g}"
        yield _claim(tried, candidate.value, step.unit, trial.values[step.name], case)
        yield from _parts(candidate.condition, trial, tried)
        if step.nearest and step.nearest.value == candidate.value:
            claims = list(_steps(step.nearest.steps, trial, tried, caller))
            # A search within a trial is not worked again from its recorded place.
            yield from () if any(claim.minimum for claim in claims) else claims


def _calls(worked: model.Worked, item: Item, case: Case, at: str) -> Iterator[Claim]:
    within = tree.walk(*item.expressions) if worked.calls else ()
    pool = [case.calls[part] for part in within if part in case.calls]
    for call in worked.calls:
        alike = (callee for callee in pool if callee.program.name == call.rule)
        claims = partial(_working, call, at=at, caller=case)
        yield from _best(f"{at}, the call of {call.rule}", pool, alike, claims)


def _check(check: model.Check, place: str, made: tuple[Case, Item]) -> Iterator[Claim]:
    case, item = made
    yield Claim(place, check.status, _verdict(case, item))
    if isinstance(item, Check):
        utilisation = case.utilisation(item)
        yield Claim(f"{place}, utilisation", check.utilisation, utilisation, "", _tolerance(case))
        yield from _calls(check, item, case, place)
        yield from _parts(
            (check.guard, check.condition, check.interpolations, check.totals), case, place
        )
    else:
        trials = case.trials[item.name]
        for miss in check.condition.comparisons:
            yield from _best(place, list(trials), trials, partial(_parts, miss, place=place))


def _verdict(case: Case, item: Item) -> str:
    """A step stands among the checks only as a choice that no candidate met."""
    found = False if isinstance(item, Step) else case.values[item.key]
    if isinstance(found, Gap):
        return "error" if Gap.ERROR in found else "unchecked"
    return "pass" if found else "fail"


def _plot(plot: model.Plot, place: str, drawn: tuple[Case, Plot]) -> Iterator[Claim]:
    case, written = drawn
    yield from _parts((plot.x, plot.y), case, place)
    for x, y in plot.points:
        trial = case.trial(written.key, plot.x.name, read_unit(plot.x.unit).measure(x))
        yield _claim(f"{place}, at {x:g}", y, plot.y.unit, trial.values[plot.y.name], trial)


def _parts(part: object, case: Case, place: str) -> Iterator[Claim]:
    """The operands, sides and conditions that have a value, anywhere within a part of a record."""
    match part:
        case model.Total():
            yield _claim(place, part.value, part.unit, case.worked(part.name), case)
            return
        case model.Operand(name=text) | model.Evaluation(formula=text) if part.value is not None:
            yield _claim(f"{place}, {text}", part.value, part.unit, case.worked(text), case)
        case model.Condition(formula=text) if part.holds is not None:
            yield Claim(f"{place}, {text}", part.holds, _plain(case.worked(text), NO_UNIT))
        case model.Comparison(left=left, operator=operator, right=right):
            text = f"{left.formula} {operator} {right.formula}"
            yield Claim(f"{place}, {text}", part.holds, _plain(case.worked(text), NO_UNIT))
    if isinstance(part, model.Model):
        part = tuple(vars(part).values())
    for each in part if isinstance(part, tuple) else ():
        yield from _parts(each, case, place)


def _claim(place: str, said: model.Value, unit: str, found: Found, case: Case) -> Claim:
    return Claim(place, said, _plain(found, read_unit(unit)), unit, _tolerance(case))


def _plain(found: Found, unit: Unit) -> Any:
    """As a record holds it."""
    if isinstance(found, tuple):
        return tuple(_plain(item, unit) for item in found)
    if isinstance(found, Gap | Case):
        return None
    return unit.express(found) if isinstance(found, float) else found


def _tolerance(case: Case) -> float:
    return ROUGH if case.whole.is_rough else CLOSE
