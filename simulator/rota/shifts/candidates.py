"""Everything that a rota may be made of, and what a given rota comes to in cost and in coverage.

Each tour belongs to a *pool*, which says who may work it. A listed person is a pool of exactly one,
and those who are hired on one shift type are another. A listed person *moves* if their tour is not
their present week.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import floor
from typing import NamedTuple

import numpy as np
from attrs import evolve

from simulator.errors import InputError
from simulator.jit.arrays import Counts, Floats
from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.model.people import simulated_parts, staffing_of
from simulator.model.shift_types import ShiftType, ShiftTypes
from simulator.model.teams import Shift, Team, merged
from simulator.rota.shifts.contracts import Member, cost_of_length
from simulator.rota.shifts.periods import NO_PERIOD, Coverage, Periods
from simulator.rota.shifts.tours import (
    STARTS_EVERY,
    CandidateShift,
    Tour,
    cycle_of,
    possible_tours,
    tidy,
)
from simulator.study.staffing.teams import largest_count

MAX_PERIODS = 400  # In a day.
# A rota has up to about so many shifts in a day for each person on duty at its peak.
_SHIFTS_FOR_EACH_ON_DUTY = 4


class Assignment(NamedTuple):
    """One person's work: their tour, and which option they take for each break of each shift."""

    tour: int
    breaks: tuple[int, ...] = ()


Rota = tuple[Assignment, ...]


def without(rota: Rota, person: Assignment) -> Rota:
    """Return a rota with one person fewer on that person's work."""
    place = rota.index(person)
    return rota[:place] + rota[place + 1 :]


class BreakOption(NamedTuple):
    """One time at which a break may be taken, with its offset and its length in periods."""

    start: float
    end: float
    offset: int  # From the shift's start.
    length: int


class Placement(NamedTuple):
    """Where a shift lies among the periods, and the options for each of its breaks, in order."""

    first: int
    length: int
    breaks: tuple[tuple[BreakOption, ...], ...]


class Closing(NamedTuple):
    """The rule that somebody in some teams is on duty in one of some periods, before a close."""

    time: float
    teams: list[int]
    periods: list[int]


class Roster(NamedTuple):
    """The listed people who have work in the teams, and the limits on changing their rota."""

    members: tuple[Member, ...] = ()
    may_hire: bool = True
    closed_kinds: tuple[ShiftType, ...] = ()  # Nobody may be hired on these.
    most_changes: int | None = None


_NOBODY_LISTED = Roster()


class Candidates:
    """The tours from which the teams of a model may be staffed, and the limits on a rota.

    ``most_by_kind`` limits the people who are hired on each shift type to work in the simulation,
    and ``most_on_duty`` those who are on duty at once. The listed people come first among the tours
    and the pools. By tour, ``moves`` says whether it counts towards ``most_moves``, ``distances``
    how far it is from its owner's present week, and ``prices`` what it adds to the ``least_cost``.
    """

    def __init__(
        self,
        model: Model,
        teams: Sequence[Team],
        types: ShiftTypes,
        shrinkage: float,
        roster: Roster = _NOBODY_LISTED,
    ) -> None:
        if len({team.every for team in teams}) > 1 and not model.week:
            raise InputError(Message("rota.different_periods", key=Key("every")))
        self.model = model
        self.teams = teams
        self.types = types
        self.shrinkage = shrinkage
        self.roster = roster
        self.members = roster.members
        cycle = cycle_of(model, teams)
        self.tours: list[Tour] = []
        self.tours_of_members: list[range] = []
        self.pools: list[int] = []
        for pool, member in enumerate(self.members):
            self.tours_of_members.append(
                range(len(self.tours), len(self.tours) + len(member.tours))
            )
            self.tours += member.tours
            self.pools += [pool] * len(member.tours)
        for_hire = possible_tours(model, teams, types, cycle)
        self.tours += for_hire
        self.pools += [len(self.members) + types.kinds.index(tour[0].kind) for tour in for_hire]
        shifts = list(dict.fromkeys(shift for tour in self.tours for shift in tour))
        self.periods = Periods(model, cycle, (time for one in shifts for time in _changes(one)))
        self._refuse_too_many_periods()
        self.placements = {shift: self._placement(shift) for shift in shifts}
        cost_of = {shift: self._cost_of(shift) for shift in shifts}
        self.costs: Floats = np.array([sum(map(cost_of.__getitem__, tour)) for tour in self.tours])
        self._take_in_members()

        room = min(largest_count(model, team) for team in teams) // len(model.days) // len(teams)
        self.room_on_duty = room // _SHIFTS_FOR_EACH_ON_DUTY  # By the limit on servers in a model.
        self.most_on_duty = min(types.most or self.room_on_duty, self.room_on_duty)
        limits = {kind: self._most_hired(kind) for kind in types.kinds}
        self.most_by_kind = {kind: most for kind, most in limits.items() if most is not None}
        self.most_by_pool = [0.0 if member.person.spare else 1.0 for member in self.members]
        self.most_by_pool += [self.most_by_kind.get(kind, np.inf) for kind in types.kinds]
        self.closings = list(self._closings())
        self._refuse_uncovered_close()

    def _take_in_members(self) -> None:
        """Work out the moves, distances and prices of the tours, and the limit on moves."""
        self.prices = self.costs.copy()
        self.moves = [0] * len(self.tours)
        self.distances = [0.0] * len(self.tours)
        self.least_cost = 0.0
        for member, tours in zip(self.members, self.tours_of_members, strict=True):
            own = slice(tours.start, tours.stop)
            if member.present is not None:
                self.costs[tours[member.present]] = self._cost_of_present(member)
            cheapest = float(self.costs[own].min())
            self.prices[own] = (self.costs[own] - cheapest).round(9)
            self.distances[own] = member.distances
            if not member.must_move:
                self.moves[own] = [int(distance > 0) for distance in member.distances]
            if not member.person.spare:
                self.least_cost += cheapest
        self.most_moves = len(self.members)
        if self.roster.most_changes is not None:
            forced = sum(member.must_move for member in self.members)
            self.most_moves = min(self.roster.most_changes - forced, self.most_moves)

    def _cost_of_present(self, member: Member) -> float:
        """Return the cost of somebody's present week, with any time outside the open hours."""
        clock, total = self.model.clock, 0.0
        for shift in member.person.works:
            length = shift.end - shift.start
            cost = cost_of_length(self.types, length, self.model)
            if member.kind:
                cost = member.kind.cost * length / member.kind.length
            total += cost * self.types.premium_factor(shift.start, shift.end, clock)
        return total * self.teams[member.team].cost

    def _most_hired(self, kind: ShiftType) -> int | None:
        """Return the limit, if any, on those hired on a shift type to work in the simulation."""
        if kind in self.roster.closed_kinds:
            return 0
        if not kind.most:
            return None
        # A type's `most` counts all who are employed, and shrinkage takes some of those away.
        at_work = floor(round(kind.most * (1 - self.shrinkage), 9))
        at_work -= sum(member.kind == kind and not member.person.spare for member in self.members)
        return max(min(at_work, kind.most - self.listed_on(kind)), 0)

    def listed_on(self, kind: ShiftType) -> int:
        """Return how many listed people have a shift type as their contract."""
        return sum(member.kind == kind for member in self.members)

    def member_of(self, person: Assignment) -> Member | None:
        """Return the listed person whose work this is, or None for somebody who is hired."""
        pool = self.pools[person.tour]
        return self.members[pool] if pool < len(self.members) else None

    def _is_present(self, person: Assignment) -> bool:
        member = self.member_of(person)
        return member is not None and self.tours[person.tour] is member.present_tour

    def hired(self, rota: Rota) -> Rota:
        """Return the people on a rota who are not listed."""
        return tuple(person for person in rota if not self.member_of(person))

    def move_count(self, rota: Rota) -> int:
        """Return how many listed people a rota moves, of those who could stay as they are."""
        return sum(self.moves[person.tour] for person in rota)

    def kind_of(self, person: Assignment) -> ShiftType:
        """Return the type of shift that a person works."""
        return self.tours[person.tour][0].kind

    def head_counts(self, rota: Rota) -> Counter[ShiftType]:
        """Return how many people a rota hires on each shift type."""
        return Counter(map(self.kind_of, self.hired(rota)))

    def cost(self, rota: Rota) -> float:
        """Return the cost of everyone's shifts."""
        return tidy(float(self.costs[[person.tour for person in rota]].sum()))

    def cheaper_teams_for(self, tour: int) -> list[int]:
        """Return the tours in which a team that costs less works the same shifts as this one."""
        shifts = [shift._replace(team=0) for shift in self.tours[tour]]
        return [
            other
            for other in np.flatnonzero(self.costs < self.costs[tour]).tolist()
            if self.pools[other] == self.pools[tour]
            and [shift._replace(team=0) for shift in self.tours[other]] == shifts
        ]

    def coverable(self) -> np.ndarray:
        """Return, by team and period, whether any shift could be on duty then."""
        found = np.zeros((len(self.teams), len(self.periods)), np.bool_)
        for shift, placement in self.placements.items():
            may_work = np.ones(placement.length, np.bool_)
            for options in placement.breaks:
                # Whichever option is taken, the break includes these periods.
                may_work[options[-1].offset : options[0].offset + options[0].length] = False
            found[shift.team, self.periods_of(placement)[may_work]] = True
        return found

    def peak_on_duty(self, rota: Rota) -> int:
        """Return the most people whom a rota has on duty at once, in all its teams together."""
        return int(self.coverage(rota).on_duty.sum(axis=0).max())

    def keeps_rules(self, rota: Rota) -> bool:
        """Say whether a rota is within the limits on people, and has somebody until each close."""
        on_duty, counts = self.coverage(rota).on_duty, self.head_counts(rota)
        return (
            all(counts[kind] <= most for kind, most in self.most_by_kind.items())
            and len(rota) - counts.total() == sum(self.most_by_pool[: len(self.members)])
            and self.move_count(rota) <= self.most_moves
            and on_duty.sum(axis=0).max() <= self.most_on_duty
            and all(on_duty[np.ix_(rule.teams, rule.periods)].any() for rule in self.closings)
        )

    def periods_of(self, placement: Placement) -> Counts:
        """Return the periods that a shift lasts, its breaks included."""
        return (placement.first + np.arange(placement.length)) % len(self.periods)

    def coverage(self, rota: Rota) -> Coverage:
        """Return how many a rota has on duty, and how many it relieves, by team and period."""
        count = len(self.periods)
        # These hold two rounds of the periods, for the shifts that run on past the last one.
        joining, leaving = np.zeros((2, len(self.teams), 2 * count + 1), np.int64)
        for person in rota:
            for shift, breaks in self.with_breaks(person):
                first, length, _ = self.placements[shift]
                joining[shift.team, first] += 1
                leaving[shift.team, first + length] += 1
                for option in breaks:
                    leaving[shift.team, first + option.offset] += 1
                    joining[shift.team, first + option.offset + option.length] += 1

        def folded(values: Counts) -> Counts:
            return values[:, :count] + values[:, count : 2 * count]

        reliefs = np.minimum(folded(joining), folded(leaving))
        reliefs[:, self.periods.previous == NO_PERIOD] = 0
        return Coverage(folded((joining - leaving).cumsum(axis=1)), reliefs)

    def shifts_of(self, person: Assignment) -> list[Shift]:
        """Return the shifts that one person works, with their breaks."""
        kind, member = self.kind_of(person), self.member_of(person)
        if member and self._is_present(person):
            return list(member.person.works)  # The tour has only what is in the open hours.
        has_own_name = not member and kind.name != self.model.clock.length(kind.length)
        return [
            Shift(
                shift.start,
                shift.end,
                count=1,
                breaks=tuple((option.start, option.end) for option in breaks),
                name=kind.name if has_own_name else "",
                weekday=shift.weekday,
            )
            for shift, breaks in self.with_breaks(person)
        ]

    def staffed_by(self, rota: Rota) -> Model:
        """Return the model with a rota's shifts in place of the teams' own staffing."""
        by_team: list[list[Shift]] = [[] for _ in self.teams]
        for person in rota:
            shifts = self.shifts_of(person)
            if self._is_present(person):
                shifts = [part for one in shifts for part in simulated_parts(one, self.model.week)]
            by_team[self.tours[person.tour][0].team] += shifts
        return self._staffed([merged(shifts, self.model.week) for shifts in by_team])

    def staffed_as_at_present(self) -> Model:
        """Return the model with the listed people's present shifts as the teams' only staffing."""
        people, week = self.model.people, self.model.week
        by_team = ([one for one in people if one.team == team.key] for team in self.teams)
        return self._staffed([staffing_of(own, week) for own in by_team])

    def staffed_as(self, coverage: Coverage) -> Model:
        """Return the model with a coverage, whether or not any rota could give it."""
        return self._staffed(
            [self.periods.as_shifts(*team) for team in zip(*coverage, strict=True)]
        )

    def _staffed(self, by_team: Sequence[Sequence[Shift]]) -> Model:
        model, cycle = self.model, self.periods.cycle
        first_day = model.days[0]
        # A team without any shift would count as unlimited.
        nobody = Shift(0.0, cycle or first_day.end, count=0)
        if model.week:
            nobody = Shift(0.0, first_day.duration, count=0, weekday=first_day.weekday)
        return model.with_teams(
            evolve(team, shifts=tuple(shifts) or (nobody,), every=cycle)
            for team, shifts in zip(self.teams, by_team, strict=True)
        )

    def with_breaks(self, person: Assignment) -> Iterator[tuple[CandidateShift, list[BreakOption]]]:
        """Yield each shift of one person's work, with the option that they take for each break."""
        choices = iter(person.breaks)
        for shift in self.tours[person.tour]:
            yield shift, [options[next(choices)] for options in self.placements[shift].breaks]

    def _cost_of(self, shift: CandidateShift) -> float:
        premium = self.types.premium_factor(shift.start, shift.end, self.model.clock)
        return shift.kind.cost * self.teams[shift.team].cost * premium

    def _placement(self, shift: CandidateShift) -> Placement:
        """Return where a shift lies, with the options for its breaks that leave room for all."""
        first, count = self.periods.covered_by(shift.start, shift.kind.length)
        breaks: list[tuple[BreakOption, ...]] = []
        latest_end = shift.end
        for pause in reversed(shift.kind.breaks):
            options = []
            for after in pause.starts:
                start = tidy(shift.start + after)
                end = tidy(start + pause.length)
                if end <= latest_end:  # Otherwise it would leave no room for the next break.
                    begins, lasts = self.periods.covered_by(start, pause.length)
                    options.append(
                        BreakOption(start, end, (begins - first) % len(self.periods), lasts)
                    )
            breaks.insert(0, tuple(options))
            latest_end = options[-1].start
        return Placement(first, count, tuple(breaks))

    def _refuse_too_many_periods(self) -> None:
        days = len(self.model.days)
        if len(self.periods) > MAX_PERIODS * days:
            raise InputError(
                Message(
                    "rota.too_many_periods",
                    key=STARTS_EVERY,
                    step=self.model.clock.length(self.types.starts_every),
                    count=len(self.periods) // days,
                    most=MAX_PERIODS,
                )
            )

    def _closings(self) -> Iterator[Closing]:
        """Yield the rules that each station has somebody on duty until each close.

        The simulation keeps a station's last servers on for whoever is left, so a rota that ended
        early would get that work for nothing. Where shifts repeat, it must just have somebody.
        """
        model, staffed = self.model, {team.key for team in self.teams}
        closes = [days[-1].end for days in model.week.openings] if model.week else [model.end]
        for station in sorted({station for team in self.teams for station in team.serves}):
            teams = [number for number, team in enumerate(self.teams) if station in team.serves]
            others = [team for team in model.teams_at(station) if team.key not in staffed]
            if self.periods.cycle:
                if not others:
                    yield Closing(np.inf, teams, list(range(len(self.periods))))
                continue
            for close in closes:
                if not any(_is_there_until(team, close) for team in others):
                    last_period = self.periods.at(close - self.periods.lengths.min() / 2)
                    yield Closing(close, teams, [last_period])

    def _refuse_uncovered_close(self) -> None:
        coverable, clock = self.coverable(), self.model.clock
        for closing in self.closings:
            if not coverable[np.ix_(closing.teams, closing.periods)].any():
                ends = [shift.end for shift in self.placements if shift.end < closing.time]
                raise InputError(
                    Message(
                        "rota.nobody_until_close",
                        last=clock.at(max(ends, default=self.model.days[0].start), clock.is_week),
                        close=clock.at(closing.time, clock.is_week),
                        key=STARTS_EVERY,
                    )
                )


def _changes(shift: CandidateShift) -> Iterator[float]:
    """Yield each time at which somebody on a shift could come on duty or go off it."""
    yield shift.start
    yield shift.end
    for pause in shift.kind.breaks:
        for after in pause.starts:
            yield shift.start + after
            yield shift.start + after + pause.length


def _is_there_until(team: Team, close: float) -> bool:
    """Say whether a team that keeps its own staffing is taken to have somebody until a close."""
    if not team.has_shifts or team.every:
        return True
    return any(shift.start < close <= shift.end for shift in team.shifts)
