"""A scenario: stations, their servers, their customers, and how long to watch them."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise, product
from math import ceil, inf
from typing import Any

from attrs import evolve, field, frozen

from simulator.model.clock import Clock
from simulator.model.limits import MAX_SHIFT_CHANGES
from simulator.model.parts import CustomerClass, Stage, Station
from simulator.model.shift_types import ShiftTypes
from simulator.model.teams import Shift, Team
from simulator.model.week import MeasuredDay, Week
from simulator.text.times import DAY

_HALF_HOUR = 1800


@frozen
class Opening:
    """What one run of a week covers. It starts empty, and its times are ``ahead`` of the week's."""

    begins: float
    days: tuple[MeasuredDay, ...]
    ahead: float = 0.0
    goes_on: bool = False  # Whether the desk is still open after its last day.


@frozen(slots=False)
class Scenario:
    """A checked scenario. Get one from ``load_scenario``; its attributes are private."""

    clock: Clock
    classes: tuple[CustomerClass, ...]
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
    offer: ShiftTypes | None = None
    idle_keys: tuple[str, ...] = ()  # A sentence for each that does nothing.
    assumed: tuple[str, ...] = field(
        default=(), eq=False
    )  # The distributions, where none was named.
    week: Week | None = None
    opening: Opening | None = None
    values: Mapping[str, Any] = field(factory=dict, eq=False, repr=False)  # As they were given.

    @property
    def end(self) -> float:
        """Nobody arrives after this."""
        return self.warmup + self.duration

    @property
    def begins(self) -> float:
        """Nobody arrives before this."""
        return self.opening.begins if self.opening else 0.0

    @property
    def days(self) -> tuple[MeasuredDay, ...]:
        holder = self.week or self.opening
        return holder.days if holder else (MeasuredDay(self.warmup, self.duration),)

    @property
    def open_time(self) -> float:
        """That is measured."""
        return sum(day.duration for day in self.days)

    @property
    def step(self) -> float:
        """The length of an interval. The last may be shorter."""
        if self.interval:
            return self.interval
        half_hour = _HALF_HOUR / self.clock.seconds if self.clock.seconds else 0
        suits = self.clock.is_week or 3 * half_hour < self.duration <= 96 * half_hour
        return half_hour if suits else self.duration / 12

    @property
    def intervals(self) -> int:
        return sum(map(self.intervals_in, self.days))

    def intervals_in(self, day: MeasuredDay) -> int:
        return max(ceil(day.duration / self.step - 1e-9), 1)

    def edges_of(self, day: MeasuredDay) -> list[float]:
        """Of its intervals."""
        return [*(day.start + i * self.step for i in range(self.intervals_in(day))), day.end]

    @cached_property
    def spans(self) -> list[tuple[float, float]]:
        """The start and end of each interval."""
        return [span for day in self.days for span in pairwise(self.edges_of(day))]

    @property
    def places(self) -> list[tuple[MeasuredDay, float]]:
        """Each interval of a week: its day, and its start as a time from that day's midnight."""
        return [
            (day, start - day.weekday * self.clock.day)
            for day in self.days
            for start in self.edges_of(day)[:-1]
        ]

    def expected_people(self, kind: CustomerClass) -> float:
        """In one replication. Of a week that never closes, the warm-up's are left out."""
        spans = [(d.start, d.end) for d in self.days] if self.week else [(self.begins, self.end)]
        return sum(kind.arrivals.expected_in(*span) for span in spans)

    @cached_property
    def expected_visits(self) -> float:
        """Likewise, if nobody is lost on the way."""
        return sum(
            self.expected_people(kind) * sum(stage.visits for stage in kind.stages)
            for kind in self.classes
        )

    @cached_property
    def stages(self) -> tuple[tuple[int, Stage], ...]:
        """What a visit's `stage` counts: a class, and a place on its route or within its reach."""
        found = []
        for number, kind in enumerate(self.classes):
            at = {stage.station: stage for stage in kind.stages}
            found += [
                (number, at[station]) for station in (at if kind.roams else sum(kind.choices, ()))
            ]
        return tuple(found)

    @cached_property
    def onward(self) -> list[list[int]]:
        """For each station, those that somebody may go to next."""
        links = [
            link for k in self.classes for pair in pairwise(k.choices) for link in product(*pair)
        ]
        roamed = {stage.station for kind in self.classes if kind.roams for stage in kind.stages}
        links += [(at, to) for at in sorted(roamed) for to, _ in self.stations[at].next]
        return [
            list(dict.fromkeys(b for a, b in links if a == n)) for n in range(len(self.stations))
        ]

    @cached_property
    def priorities(self) -> list[float]:
        """The best first."""
        return sorted({one.priority for k in self.classes for one in (k, k.escalate) if one})

    @cached_property
    def habits(self) -> list[str]:
        """The keys in use by which someone's way depends on what they find."""
        classes, stations, teams = self.classes, self.stations, self.teams
        used = {
            "balk": any(kind.balk for kind in classes),
            "retry": any(kind.retry for kind in classes),
            "escalate": any(kind.escalate for kind in classes),
            "route": any(several[1:] for kind in classes for several in kind.choices),
            "population": any(kind.arrivals.population for kind in classes),
            "wrap_up": any(team.wrap_up for team in teams),
            "at_once": any(team.at_once > 1 for team in teams),
            "after": any(any(team.after) for team in teams),
            "order": any(station.order for station in stations),
            "jockey": any(station.jockey for station in stations),
            "when_full": any(station.blocks for station in stations),
            "held_through": any(station.held_through for station in stations),
        }
        return [key for key, is_used in used.items() if is_used]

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
        if self.week:
            return not self.week.never_closes
        all_day = self.duration * (self.clock.seconds or 0) >= DAY
        repeats = any(0 < team.period <= self.duration for team in self.teams)
        steady = self.warmup and self.clock.opens is None
        return self.sends_away or not (all_day or repeats or steady)

    @property
    def is_first_come(self) -> bool:
        """Whether nobody who comes later can alter a customer's fate."""
        once = all(kind.calls_once for kind in self.classes)
        return once and len(self.stations) == len(self.priorities) == 1 and not self.habits

    @property
    def is_first_come_desk(self) -> bool:
        """Where a customer's fate is fixed as they arrive."""
        return self.is_first_come and self.is_one_desk and not self.sends_away

    @cached_property
    def closed_runs(self) -> list["Scenario"]:
        """Of a week that closes; otherwise none."""
        closes = self.week and not self.week.never_closes
        return list(map(self.opened_for, self.week.openings)) if self.week and closes else []

    @property
    def is_one_queue(self) -> bool:
        """One station that everyone visits once, and one team."""
        once = all(kind.calls_once for kind in self.classes)
        return once and len(self.stations) == len(self.teams) == 1

    @property
    def is_one_desk(self) -> bool:
        """Likewise, with a fixed head count."""
        return self.is_one_queue and not self.teams[0].has_shifts and not self.teams[0].unlimited

    @property
    def nobody_is_lost(self) -> bool:
        """Until the run's end."""
        room = all(station.capacity is None for station in self.stations)
        return room and not any(kind.patience or kind.balk for kind in self.classes)

    def teams_at(self, station: int) -> list[Team]:
        return [team for team in self.teams if station in team.serves]

    def opened_for(self, days: tuple[MeasuredDay, ...]) -> "Scenario":
        """The run of a week's days that follow each other without a closure."""
        assert self.week
        length, start, end = self.week.length, days[0].start, days[-1].end
        later = {day.weekday: length * (day.start >= length) for day in days}

        def on_duty(team: Team) -> Team:
            own = tuple(s.moved(later[s.weekday or 0]) for s in team.shifts if s.weekday in later)
            return evolve(team, shifts=own or (Shift(start, end, 0),)) if team.has_shifts else team

        teams, opening = tuple(map(on_duty, self.teams)), Opening(start, days)
        return evolve(
            self, teams=teams, warmup=start, duration=end - start, week=None, opening=opening
        )

    def with_teams(self, teams: Iterable[Team]) -> "Scenario":
        """With these in place of the teams that have their keys."""
        new = {team.key: team for team in teams}
        return evolve(self, teams=tuple(new.get(team.key, team) for team in self.teams))

    def span(self, start: float, end: float) -> str:
        """Such as `08:00 to 08:30`, or `Tue 08:00 to 08:30`."""
        days = self.end * (self.clock.seconds or 0) > DAY
        next_day = days and (end - start) * (self.clock.seconds or 0) >= DAY
        return f"{self.clock.at(start, days)} to {self.clock.at(end, next_day)}"
