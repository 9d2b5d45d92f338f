"""The form traces working only when it is read. What it reads must be what a report would hold."""

from pydantic import BaseModel

from clausework.app.gallery import cards
from clausework.base.problems import ClauseworkError
from clausework.compiler.load import load_rules
from clausework.jobs.running import run_calc
from clausework.record.on_demand import traced_on_demand


def read_whole(value):
    """Each with its type, as nothing has validated it."""
    if isinstance(value, BaseModel):
        return {name: read_whole(getattr(value, name)) for name in type(value).model_fields}
    return [*map(read_whole, value)] if isinstance(value, tuple) else (type(value), value)


def scaled(inputs, units, factor):
    def one(typed):
        number, _, unit = str(typed).partition(" ")
        return f"{float(number) * factor} {unit}" if unit in units and "/" not in number else typed

    return {name: one(typed) for name, typed in inputs.items()}


def test_working_that_is_traced_on_demand_is_that_of_the_whole_record():
    rules, statuses = load_rules(), set()
    for card in cards(()):
        start = card.start.values["inputs"]
        overloaded = scaled(start, ("kN", "kNm", "kip", "kips", "kip-ft", "kip-in"), 30)
        for inputs in (start, overloaded, scaled(start, ("MPa", "ksi"), 0.1)):
            try:
                whole = run_calc(rules, card.rule, inputs).calc
            except ClauseworkError:
                continue
            with traced_on_demand():
                on_demand = run_calc(rules, card.rule, inputs).calc
            assert read_whole(on_demand) == read_whole(whole), card.rule
            statuses.add(whole.status)
    assert statuses >= {"pass", "fail", "outside", "unchecked"}


def test_a_step_is_traced_when_its_working_is_first_read():
    (card,) = (each for each in cards(()) if each.rule == "thornton.analysis")
    with traced_on_demand():
        step = run_calc(load_rules(), card.rule, card.start.values["inputs"]).calc.steps[-1]
    renamed = step.model_copy(update={"description": "Another"})
    assert "operands" not in vars(renamed)
    assert (renamed.formula, renamed.description) == (step.formula, "Another")
    assert "operands" in vars(renamed)
