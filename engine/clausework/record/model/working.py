"""The working of a calc: its inputs, steps and checks, down to each operand."""

from collections.abc import Iterator
from typing import Literal

from clausework.record.model.values import Model, Typed, Value


class Operand(Model):
    """A name, table entry or result of a call, as it stands in a formula."""

    name: str
    symbol: str
    value: Value
    unit: str
    defined_at: str = ""
    """The number of the step, or the name of the input, that gave it."""
    among: str = ""
    """For values from other rows, which: the name of the rows, or a word such as `earlier`."""


class Evaluation(Model):
    formula: str
    operands: tuple[Operand, ...]
    value: Value
    unit: str


class Interpolation(Operand):
    """A value from between the rows of a table, and the line of numbers that gives it."""

    formula: str
    operands: tuple[Operand, ...]


class Total(Operand):
    """A sum, least or greatest over a list too long to write out on a line."""

    variable: str
    items: Operand
    terms: tuple[float, ...]
    sample: Evaluation
    """The term for the item at which it is largest."""


class Comparison(Model):
    left: Evaluation
    operator: Literal["<", "<=", ">", ">=", "==", "!="]
    right: Evaluation
    holds: bool


class Condition(Model):
    formula: str
    holds: bool | None
    comparisons: tuple[Comparison, ...] = ()
    """Those that had to be made to settle it."""
    facts: tuple[str, ...] = ()
    """Its other grounds, such as that an input was not given."""


class Branch(Model):
    condition: Condition | None
    """None for `otherwise`."""
    taken: bool


class Minimum(Model):
    objective: Operand
    lower: Evaluation
    upper: Evaluation
    bound: Literal["lower", "upper"] | None
    """The end of the range at which the least value lies, if it lies at one."""
    is_maximum: bool = False


class Root(Model):
    """The range of a `solve` and, if it found its root, the two sides there."""

    lower: Evaluation
    upper: Evaluation
    sides: tuple[Evaluation, ...] = ()


class Candidate(Model):
    value: float
    condition: Condition


class Nearest(Model):
    """Where no candidate serves, the closest, and the steps that were tried with it."""

    value: float
    steps: tuple["Step", ...]


class Erratum(Model):
    printed: str
    used: str
    why: str


class Amendment(Model):
    """A clause that an amendment added (with nothing `replaced`) or replaced."""

    pack: str
    ref: str
    description: str
    replaced_ref: str = ""
    replaced: str = ""


class Cited(Model):
    """A clause, and its place in the rules."""

    name: str
    ref: str
    description: str
    pack: str
    file: str
    line: int


class Drawn(Cited):
    """A named formula or a table row on which a step drew. `text` is the formula or the keys."""

    kind: Literal["formula", "table"]
    text: str


class Worked(Cited):
    """What steps and checks have in common."""

    guard: Condition | None = None
    calls: tuple["Working", ...] = ()
    drawn_on: tuple[Drawn, ...] = ()
    notes: tuple[str, ...] = ()
    errata: tuple[Erratum, ...] = ()
    amendments: tuple[Amendment, ...] = ()
    missing: str = ""
    """Why there is no value or verdict."""
    interpolations: tuple[Interpolation, ...] = ()
    totals: tuple[Total, ...] = ()
    row: str = ""
    """The row or group for which it was worked, such as `row 2` or `rows 1 to 3`."""


class Step(Worked):
    number: str
    symbol: str
    value: Value
    unit: str
    kind: Literal["step", "default", "argument", "call", "parameter", "rows", "column"] = "step"
    """`rows` makes the rows, and a `column` is one of the lists from which they are made."""
    formula: str = ""
    """For `cases`, that of the branch taken."""
    operands: tuple[Operand, ...] = ()
    branches: tuple[Branch, ...] = ()
    minimum: Minimum | None = None
    root: Root | None = None
    candidates: tuple[Candidate, ...] = ()
    nearest: Nearest | None = None
    error: str = ""
    """Set at the step where something went wrong, not at those that it spoilt."""
    condition: Condition | None = None
    """For a truth, what settled it."""
    each: tuple["Step", ...] = ()
    """For a step such as `bolts.R`, its working in each row or group. Its value is their list."""


class Check(Worked):
    """A check, limit or piece of advice."""

    status: Literal["pass", "fail", "unchecked", "error"]
    utilisation: float | None
    condition: Condition
    via: str = ""
    """For one of a called calc, the number of the step that called it."""
    role: Literal["essential", "detailing"] | None = None
    is_interaction: bool = False
    """Its `utilisation` is the figure of an interaction, and not an action over a capacity."""
    is_excused: bool = False
    """It was not made, and is not needed, as its action is zero."""
    overruled: str = ""
    """Why it fails, whatever its comparison says."""
    alike: tuple["Check", ...] = ()
    """The same check in the other rows in which it was made, or else was likewise not made."""

    @property
    def may_govern(self) -> bool:
        return self.status == "fail" or (self.status == "pass" and self.role != "detailing")


class Input(Model):
    name: str
    symbol: str
    description: str
    value: Value
    unit: str
    origin: Literal["given", "default", "passed", "absent"]
    typed: Typed | None = None
    step: str = ""
    """The number of the step that worked it out."""


class Working(Model):
    rule: str
    rule_title: str
    inputs: tuple[Input, ...]
    steps: tuple[Step, ...]

    @property
    def named(self) -> dict[str, Input | Step]:
        return {each.name: each for each in self.inputs} | {each.name: each for each in self.steps}

    def all_steps(self) -> Iterator[Step]:
        """Its steps and those of the calcs that they called, in the order of working."""
        for step in (one for each in self.steps for one in each.each or [each]):
            for call in step.calls:
                yield from call.all_steps()
            yield step
