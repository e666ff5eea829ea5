"""The whole model: a queueing system, the time over which it is measured, and its replications."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from math import ceil

from attrs import evolve, field, frozen

from simulator.messages.message import Message
from simulator.model.cells import Cells
from simulator.model.customers import CustomerClass
from simulator.model.limits import MAX_WARMUP_WEEKS
from simulator.model.offered_load import OfferedLoad, Reach, load_between, station_pools
from simulator.model.people import Employee, PlanSettings, staffing_of
from simulator.model.relaxation import time_to_settle
from simulator.model.runs import SingleRun
from simulator.model.shift_types import ShiftTypes
from simulator.model.system import System
from simulator.model.teams import Shift, Team
from simulator.model.week import MeasuredDay, Week
from simulator.text.times import DAY, WEEKDAYS

_HALF_HOUR = 1800  # Seconds.
# Unless the file says otherwise, a run of over three half-hours and up to two days has half-hour
# intervals, and any other run is cut into twelve.
_FEWEST_HALF_HOURS = 3
_MOST_HALF_HOURS = 96
_DEFAULT_INTERVALS = 12


@frozen
class FileNotes:
    """What reading the file found out that changes no result, but that an answer must respect."""

    ineffective_settings: tuple[Message, ...] = ()  # A warning for each key that does nothing.
    assumed: tuple[Message, ...] = ()  # A note for each distribution that the file did not name.
    warnings: tuple[Message, ...] = ()  # About a value that was read, but may be a slip.
    of_rota: tuple[Message, ...] = ()  # What was assumed in reading a rota spreadsheet.
    names_time_unit: bool = False  # If not, a plain number in a target could be in any unit.
    expects_daily_repeat: bool = False  # Whether a 24-hour profile repeats without a warning.


@frozen(slots=False, kw_only=True)
class Model(System):
    """A scenario, resolved. Use ``attrs.evolve`` or ``with_teams`` to make a variant of it."""

    duration: float  # Of the measured time. For a week it is seven days, open or not.
    warmup: float = 0.0  # The time before that, which is simulated but not measured.
    auto_warmup: bool = False  # Whether a study is to choose the warm-up.
    week: Week | None = None
    least_weekly_warmup: float = 0.0  # For a week that never closes. See ``with_one_warmup``.
    interval: float | None = None  # The length of an interval, if the file gives one.
    within: float = 0.0  # The service level's threshold, for classes without their own.
    replications: int
    seed: int
    shift_types: ShiftTypes | None = None
    people: tuple[Employee, ...] = ()  # As the file lists them, whatever a variant's teams are.
    plan: PlanSettings = field(factory=PlanSettings)
    notes: FileNotes = field(factory=FileNotes, eq=False)

    def with_teams(self, teams: Iterable[Team]) -> "Model":
        """Return the model with these teams in place of those that have the same keys."""
        by_key = {team.key: team for team in teams}
        return evolve(self, teams=tuple(by_key.get(team.key, team) for team in self.teams))

    @cached_property
    def teams_as_listed(self) -> tuple[Team, ...]:
        """Return the teams whose shifts are still those that the file gives its listed people."""
        return tuple(
            team
            for team in self.teams
            if team.is_of_people
            and team.shifts
            == staffing_of((one for one in self.people if one.team == team.key), self.week)
        )

    @property
    def unstaffed_opening(self) -> Message | None:
        """Return what is wrong if listed people leave a station with nobody for a whole opening.

        Such a file can still be read, as it may be only the start of a rota.
        """
        if not self.week:
            return None
        for listed in self.teams_as_listed:
            for station in listed.serves:
                teams = self.teams_at(station)
                if not all(team.has_shifts for team in teams):
                    continue
                worked = {one.weekday for team in teams for one in team.shifts if one.count}
                for days in self.week.openings:
                    if worked.isdisjoint(day.weekday for day in days):
                        return Message("scenario.nobody_works_day", day=WEEKDAYS[days[0].weekday])
        return None

    # The measured time.

    @property
    def end(self) -> float:
        """Return the time after which nobody arrives."""
        return self.warmup + self.duration

    @cached_property
    def days(self) -> tuple[MeasuredDay, ...]:
        """Return a week's open days or, without a week, the measured time as a single day."""
        return self.week.days if self.week else (MeasuredDay(self.warmup, self.duration),)

    @property
    def open_time(self) -> float:
        """Return the total time that the desk is open during the measured period."""
        return sum(day.duration for day in self.days)

    @cached_property
    def closes(self) -> bool:
        """Say whether the desk closes at the end of a day, so that later work is overtime.

        Otherwise the end is only where we stop looking at a desk that goes on.
        """
        if self.week:
            return not self.week.never_closes
        lasts_all_day = self.duration * (self.clock.seconds or 0) >= DAY
        shifts_repeat = any(0 < team.period <= self.duration for team in self.teams)
        is_steady_state = self.warmup > 0 and self.clock.opens is None
        return self.sends_away or not (lasts_all_day or shifts_repeat or is_steady_state)

    # The intervals, each of which has results of its own.

    @cached_property
    def step(self) -> float:
        """Return the length of an interval. The last one of a day may be shorter."""
        if self.interval:
            return self.interval
        if self.clock.seconds:
            half_hour = _HALF_HOUR / self.clock.seconds
            fits = _FEWEST_HALF_HOURS * half_hour < self.duration <= _MOST_HALF_HOURS * half_hour
            if fits or self.week:
                return half_hour
        return self.duration / _DEFAULT_INTERVALS

    @cached_property
    def interval_count(self) -> int:
        """Return the number of intervals on all the days together."""
        return sum(day.interval_count(self.step) for day in self.days)

    @cached_property
    def spans(self) -> list[tuple[float, float]]:
        """Return the start and end of each interval, in order."""
        return [span for day in self.days for span in pairwise(day.interval_edges(self.step))]

    @cached_property
    def week_grid(self) -> list[tuple[MeasuredDay, float]]:
        """Return the day of each interval of a week, and its start as a time after midnight."""
        return [
            (day, start - day.weekday * self.clock.day)
            for day in self.days
            for start in day.interval_edges(self.step)[:-1]
        ]

    def span(self, start: float, end: float) -> str:
        """Return a span of time for a reader, such as "08:00 to 08:30" or "Tue 08:00 to 08:30"."""
        unit = self.clock.seconds or 0
        has_several_days = self.end * unit > DAY
        ends_on_another_day = has_several_days and (end - start) * unit >= DAY
        first = self.clock.at(start, with_day=has_several_days)
        return f"{first} to {self.clock.at(end, with_day=ends_on_another_day)}"

    @cached_property
    def cells(self) -> Cells:
        """Return the groups of customers and servers that have results of their own."""
        return Cells(self.classes, len(self.stations), self.teams)

    def cell_of_class(self, name: str) -> int:
        """Return the cell of the class that has this name. The empty name is everyone's."""
        number = [one.name for one in self.classes].index(name) if name else None
        return self.cells.of[number, None]

    def thresholds(self, cell: int = 0) -> list[float]:
        """Return the distinct service-level thresholds of a cell's customers, shortest first."""
        found = {one.threshold(self.within) for one in self.cells.classes[cell]}
        return sorted(found) or [self.within]

    @property
    def has_unlike_classes(self) -> bool:
        """Say whether the classes' waits differ by design, so that a mean over them misleads.

        That is so if they differ in their threshold, in their priority, or in whether they ever
        give up. Calls and e-mail differ in all three.
        """
        return self.mixes_unlike_classes(cell=0)

    def mixes_unlike_classes(self, cell: int) -> bool:
        """Say whether a cell, such as a station's, counts customers of unlike classes together."""
        kinds = {
            (one.threshold(self.within), one.priority, one.patience is None)
            for one in self.cells.classes[cell]
        }
        return len(kinds) > 1

    # The work that is offered.

    def expected_people(self, customer_class: CustomerClass) -> float:
        """Return the mean number of a class's customers in one replication.

        A plain run's warm-up is included, and that of a week which never closes is not.
        """
        if not self.week:
            return customer_class.arrivals.expected_in(0.0, self.end)
        return sum(customer_class.arrivals.expected_in(day.start, day.end) for day in self.days)

    @cached_property
    def expected_visits(self) -> float:
        """Return the mean number of visits in one replication, if nobody is lost on their way."""
        return sum(
            self.expected_people(one) * sum(stage.visits for stage in one.stages)
            for one in self.classes
        )

    def offered_load(
        self, stations: tuple[int, ...], start: float, end: float, reach: Reach | None = None
    ) -> OfferedLoad:
        """Return the load on some stations between two times, counting only the opening hours."""
        if not self.week or self.week.never_closes:
            return load_between(self, stations, start, end, reach)
        work = servers = visits = open_time = 0.0
        for run in self.runs:
            for offset in 0, self.week.length:  # A run may go on past Sunday, into Monday.
                first = max(start + offset, run.begins)
                last = min(end + offset, run.end)
                if last > first:
                    load = load_between(run, stations, first, last, reach)
                    work += load.work * (last - first)
                    servers += load.servers * (last - first)
                    visits += load.visits
                    open_time += last - first
        return OfferedLoad(stations, work / (open_time or 1), servers / (open_time or 1), visits)

    def offered_loads(
        self, start: float, end: float, reach: Reach | None = None
    ) -> list[OfferedLoad]:
        """Return the load between two times on each set of stations that could be overloaded."""
        return [self.offered_load(pool, start, end, reach) for pool in station_pools(self)]

    @cached_property
    def team_loads(self) -> dict[str, OfferedLoad]:
        """Return the load on each team's stations over the measured time, by the team's key."""
        return {
            team.key: self.offered_load(team.serves, self.warmup, self.end) for team in self.teams
        }

    # The runs of the engine.

    @cached_property
    def runs(self) -> tuple[SingleRun, ...]:
        """Return the runs of the engine that make up one replication."""
        if not self.week:
            return (self._run(0.0, self.end, self.days),)
        if self.week.never_closes:
            return (self._run_without_closure(self.week),)
        return tuple(self._run_while_open(self.week, days) for days in self.week.openings)

    @cached_property
    def size(self) -> float:
        """Return the computing that one replication takes, as a number of visits."""
        return sum(run.size for run in self.runs)

    @cached_property
    def time_to_settle(self) -> float:
        """Return the warm-up that a week needs if it never closes. Any other model needs none."""
        return time_to_settle(self, self.week) if self.week and self.week.never_closes else 0.0

    def _run(self, begins: float, end: float, days: tuple[MeasuredDay, ...]) -> SingleRun:
        return SingleRun(
            clock=self.clock,
            classes=self.classes,
            stations=self.stations,
            teams=self.teams,
            sends_away=self.sends_away,
            begins=begins,
            end=end,
            days=days,
            step=self.step,
            within=self.within,
            seed=self.seed,
            closes=self.closes,
            cells=self.cells,
        )

    def _run_while_open(self, week: Week, days: tuple[MeasuredDay, ...]) -> SingleRun:
        """Return the run of some days that follow each other without a closure."""
        opens, closes = days[0].start, days[-1].end
        # Days that follow Sunday in this run lie in the next week, and so must their shifts.
        offsets = {day.weekday: week.length if day.start >= week.length else 0.0 for day in days}

        def with_these_days(team: Team) -> Team:
            if not team.has_shifts:
                return team
            shifts = tuple(
                shift.moved(offsets[shift.weekday])
                for shift in team.shifts
                if shift.weekday is not None and shift.weekday in offsets
            )
            return evolve(team, shifts=shifts or (Shift(opens, closes, count=0),))

        # Stored seeds depend on the last bit of the end, and so on this way of rounding it.
        run = self._run(opens, opens + (closes - opens), days)
        return evolve(run, teams=tuple(map(with_these_days, self.teams)))

    def _run_without_closure(self, week: Week) -> SingleRun:
        """Return the one run of a week that never closes, which begins with a warm-up."""
        warmup = max(self.time_to_settle, self.least_weekly_warmup)
        warmup = min(warmup, MAX_WARMUP_WEEKS * week.length)
        ahead = ceil(warmup / week.length) * week.length  # The engine has no times below 0.
        days = tuple(day.moved(ahead) for day in week.days)
        # Those still there on Sunday night must meet whoever comes next, if that can affect them.
        cool_down = 0.0 if self.is_first_come else warmup
        run = self._run(days[0].start - warmup, days[0].start + (week.length + cool_down), days)
        return evolve(run, sends_away=False, ahead=ahead, goes_on=True)


def with_one_warmup(models: Sequence[Model]) -> list[Model]:
    """Give weeks that never close the same warm-up, so that they meet the same customers.

    The shared warm-up is at most a week. A model that needs a longer one keeps its own.
    """
    needed = [min(one.time_to_settle, one.week.length) for one in models if one.week]
    return [evolve(one, least_weekly_warmup=max(needed)) if one.week else one for one in models]
