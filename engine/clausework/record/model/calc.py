"""What a calc came to: its status, and what it leaves open."""

from clausework.language.syntax.declarations import Status
from clausework.record.model.values import Model, Verdict, verdict_of
from clausework.record.model.working import Check, Cited, Operand, Working

IN_SCHEDULE = "In the schedule"
LEFT_TO_OTHERS = "this method leaves it to others"


class Open(Model):
    """Something that the connection needs to have checked, and that was not checked here."""

    name: str
    description: str
    why: str
    ref: str = ""
    pack: str = ""
    notes: tuple[str, ...] = ()
    where: str = ""
    """Where the job says that it is checked."""


class Error(Model):
    step: str
    ref: str
    cause: str


class Figure(Cited):
    """`name` is the file of an SVG template in the pack."""


class Plot(Cited):
    x: Operand
    y: Operand
    points: tuple[tuple[float, float | None], ...]


class Available(Model):
    """An amendment that bears on a calc and was not applied."""

    pack: str
    title: str


class Calc(Working):
    id: str
    title: str
    status: Status
    utilisation: float | None
    governing: str | None
    """The name of the check with the greatest utilisation, among failed ones if there are any."""
    checks: tuple[Check, ...]
    limits: tuple[Check, ...]
    advice: tuple[Check, ...]
    errors: tuple[Error, ...]
    packs: tuple[str, ...]
    amendments: tuple[str, ...] = ()
    """Of those that the job names, the ones that bear on this calc."""
    amendments_not_applied: tuple[Available, ...] = ()
    notes: tuple[str, ...] = ()
    not_covered: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    plots: tuple[Plot, ...] = ()
    open: tuple[Open, ...] | None = None
    """Null in a record of release 1.0, which did not list them."""
    elsewhere: tuple[Open, ...] = ()
    """What the job says is checked in another place."""
    withheld: tuple[str, ...] = ()
    """Why the status is `unchecked`, where open checks withhold a pass."""

    @property
    def open_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.name for each in self.open or ()))

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.status, bool(self.open))
