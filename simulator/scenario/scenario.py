"""A scenario: stations, their servers, their customers, and how long to watch them."""

from functools import cached_property
from math import ceil, inf

from attrs import evolve, frozen

from simulator.scenario.arrivals import Arrivals
from simulator.scenario.clock import DAY, Clock
from simulator.scenario.distributions import Distribution
from simulator.scenario.limits import MAX_SHIFT_CHANGES
from simulator.scenario.offer import Offer
from simulator.scenario.teams import Team

_HALF_HOUR = 1800


@frozen
class Station:
    """``next`` pairs other stations with the chance of going there."""

    name: str
    separate: bool = False
    capacity: int | None = None
    preempt: bool = False
    rest_probability: float = 0.0
    rest_length: Distribution | None = None
    next: tuple[tuple[int, float], ...] = ()

    def key(self, last: str) -> str:
        return f"stations.{self.name}.{last}" if self.name else last

    @property
    def mean_rest(self) -> float:
        return self.rest_probability * self.rest_length.mean if self.rest_length else 0.0


@frozen
class Stage:
    """A station that a class comes to, how often on average, and its service there."""

    station: int
    visits: float
    service: Distribution
    key: str  # Of the service.
    mean: float  # Likewise. That of a long empirical table is slow to work out.


@frozen
class Kind:
    """A class of customers. If it ``roams``, the route is its start and `next` does the rest."""

    name: str
    arrivals: Arrivals
    route: tuple[int, ...]
    roams: bool
    stages: tuple[Stage, ...]
    priority: float = 1
    greedy: float = 1.0
    patience: Distribution | None = None

    def key(self, last: str) -> str:
        if self.name:
            return f"classes.{self.name}.{last}"
        return last if last.startswith("arrivals") else f"customers.{last}"

    @property
    def calls_once(self) -> bool:
        return len(self.route) == 1 and not self.roams


@frozen(slots=False)
class Scenario:
    """A checked scenario. Get one from ``load_scenario``; its attributes are private."""

    clock: Clock
    classes: tuple[Kind, ...]
    stations: tuple[Station, ...]
    teams: tuple[Team, ...]  # The stations' own come first.
    duration: float
    warmup: float
    auto_warmup: bool
    replications: int
    seed: int
    within: float
    interval: float | None = None
    sends_away: bool = False
    offer: Offer | None = None
    idle_keys: tuple[str, ...] = ()  # A sentence for each that does nothing.

    @property
    def end(self) -> float:
        """Nobody arrives after this."""
        return self.warmup + self.duration

    @property
    def step(self) -> float:
        """The length of an interval. The last may be shorter."""
        if self.interval:
            return self.interval
        half_hour = _HALF_HOUR / self.clock.seconds if self.clock.seconds else 0
        return half_hour if 3 * half_hour < self.duration <= 96 * half_hour else self.duration / 12

    @property
    def intervals(self) -> int:
        return max(ceil(self.duration / self.step - 1e-9), 1)

    @cached_property
    def edges(self) -> tuple[float, ...]:
        """Of the intervals."""
        return (*(self.warmup + i * self.step for i in range(self.intervals)), self.end)

    @cached_property
    def expected_visits(self) -> float:
        """In one replication, if nobody is lost on the way."""
        return sum(
            kind.arrivals.expected_by(self.end) * sum(stage.visits for stage in kind.stages)
            for kind in self.classes
        )

    @cached_property
    def stages(self) -> tuple[tuple[int, Stage], ...]:
        """What a visit's `stage` counts: a class, and a place on its route or within its reach."""
        found = []
        for number, kind in enumerate(self.classes):
            at = {stage.station: stage for stage in kind.stages}
            found += [(number, at[station]) for station in (at if kind.roams else kind.route)]
        return tuple(found)

    @cached_property
    def priorities(self) -> list[float]:
        """The best first."""
        return sorted({kind.priority for kind in self.classes})

    @property
    def shift_changes(self) -> float:
        """In a unit of time, of the shifts that repeat."""
        return sum(len(s.edges) / t.period for t in self.teams if t.period for s in t.shifts)

    @property
    def last_shift_change(self) -> float:
        """Work that goes on beyond this is over the limit."""
        return self.end + MAX_SHIFT_CHANGES / self.shift_changes if self.shift_changes else inf

    @property
    def closes(self) -> bool:
        """Whether the run's end is that of a working day, after which work is overtime."""
        all_day = self.duration * (self.clock.seconds or 0) >= DAY
        repeats = any(0 < team.period <= self.duration for team in self.teams)
        steady = self.warmup and self.clock.opens is None
        return self.sends_away or not (all_day or repeats or steady)

    @property
    def is_first_come_desk(self) -> bool:
        """Where nothing that comes later can alter a customer's fate."""
        return self.is_one_desk and len(self.priorities) == 1 and not self.sends_away

    @property
    def is_one_desk(self) -> bool:
        """One station that everyone visits once, and one fixed team."""
        once = all(kind.calls_once for kind in self.classes)
        one = len(self.stations) == len(self.teams) == 1
        return once and one and not self.teams[0].has_shifts and not self.teams[0].unlimited

    @property
    def nobody_is_lost(self) -> bool:
        """Until the run's end."""
        room = all(station.capacity is None for station in self.stations)
        return room and not any(kind.patience for kind in self.classes)

    def teams_at(self, station: int) -> list[Team]:
        return [team for team in self.teams if station in team.serves]

    def with_team(self, team: Team) -> "Scenario":
        """With this in place of the team that has its key."""
        return evolve(self, teams=tuple(team if t.key == team.key else t for t in self.teams))

    def span(self, start: float, end: float) -> str:
        """Such as `08:00 to 08:30`."""
        days = self.end * (self.clock.seconds or 0) > DAY
        next_day = days and (end - start) * (self.clock.seconds or 0) >= DAY
        return f"{self.clock.at(start, days)} to {self.clock.at(end, next_day)}"
