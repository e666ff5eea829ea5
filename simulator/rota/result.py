"""The answer of a search for a rota."""

from attrs import field, frozen

from simulator.messages.message import Message
from simulator.model.teams import Team
from simulator.rota.people import Duty, Person, WorkedShift
from simulator.study.result import RunResult
from simulator.study.staffing.result import SearchOutcome
from simulator.study.targets.standing import Standing
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import Verdict


@frozen
class SimulatedRota:
    """A rota and its estimates. ``missed`` counts the intervals, or days, that miss some target."""

    hours: float
    cost: float
    shifts: tuple[WorkedShift, ...]
    missed: int
    result: RunResult
    people: tuple[Person, ...]
    verdict: Verdict = field(repr=False)


@frozen
class Shortage:
    """How far the limits on people leave a rota from its targets, and what would close the gap.

    ``more_people`` has, by the name of a shift type, how far to raise its `most`. ``most_on_duty``
    is the value that `schedule.most` needs, if it is too low. They are empty and None if no such
    change was confirmed to be enough.
    """

    shortfall: float
    more_people: dict[str, int] = field(factory=dict, hash=False)
    most_on_duty: int | None = None


@frozen
class ChangedWeek:
    """A listed person whose week changes, with their shifts before and after."""

    name: str
    present: tuple[Duty, ...]
    proposed: tuple[Duty, ...]


@frozen
class ScheduleResult:
    """A verdict, and the rota that it is about.

    Without a rota to show, ``shifts`` is empty and the figures are None. ``hours`` and ``cost`` are
    of those who work in the simulation. The ``paid_`` figures add those who make up for shrinkage.
    ``present`` has the estimates of the listed people's present rota, on the same customers.
    """

    verdict: SearchOutcome
    obstacle: Message | None = None  # Why the targets are unreachable.
    hours: float | None = None
    cost: float | None = None
    shifts: tuple[WorkedShift, ...] = ()
    positions: int | None = None
    result: RunResult | None = None
    standings: tuple[Standing, ...] = ()
    erlang_c: SimulatedRota | None = None
    people: tuple[Person, ...] = ()
    paid_hours: float | None = None
    paid_cost: float | None = None
    shortage: Shortage | None = None
    present: RunResult | None = None
    moves: tuple[ChangedWeek, ...] = ()
    notes: tuple[Message, ...] = field(default=(), repr=False)
    interrupted: bool = field(default=False, repr=False)
    shrinkage: float = field(default=0.0, repr=False)
    targets: tuple[Target, ...] = field(default=(), repr=False)
    teams: tuple[Team, ...] = field(default=(), repr=False)
    is_changed_by_hand: bool = field(default=False, repr=False)
