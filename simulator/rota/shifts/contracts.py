"""The weeks that each listed person could work, given their contract and their availability.

A contract is a shift type or, without one, the person's present week: so many working days, each
with its own hours and breaks. A day that their availability leaves out is leave, and shortens the
week if too few days are left.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

from attrs import evolve, frozen

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.model.people import Employee, part_between, simulated_parts
from simulator.model.shift_types import Break, ShiftType, ShiftTypes
from simulator.model.teams import Shift, Team
from simulator.rota.shifts.tours import (
    CandidateShift,
    Tour,
    cycle_of,
    has_days_off_together,
    shifts_of_type,
    tidy,
    weeks_of,
)

_PEOPLE = Key("people")
_LEAST_REST = 11 / 24  # Between two working days, in days.
_USUAL_STEP = 1 / 48  # Between starts, and between the times of a break, in days.
_STEPS_OF_A_BREAK = 2  # A typed break may move so many steps each way.
_MOST_CONTRACTS_FOR_HIRE = 3
# A distance is 1 for any move, and this much more for each day's worth of time that is changed.
_DISTANCE_OF_A_DAY = 1e-3
_DECIMALS = 7  # Of a time of day.


@frozen
class Member:
    """A listed person who has work in the teams that are being staffed, and their tours.

    ``present`` is the number of the tour that is exactly their present week, if they may keep that.
    ``distances`` says how far each tour is from that week, and is 0 where it is no move.
    """

    person: Employee
    team: int
    kind: ShiftType | None
    tours: tuple[Tour, ...]
    present: int | None
    distances: tuple[float, ...]

    @property
    def present_tour(self) -> Tour | None:
        """Return the tour that is their present week, if they may keep that."""
        return None if self.present is None else self.tours[self.present]

    @property
    def must_move(self) -> bool:
        """Say whether their present week breaks their contract or their availability."""
        return min(self.distances) > 0


class _WorkingDay(NamedTuple):
    """The shifts of one day, each as its time after the first one's start, and its type."""

    shifts: tuple[tuple[float, ShiftType], ...]

    @property
    def length(self) -> float:
        """Return the time from the first shift's start to the last one's end."""
        after, last = self.shifts[-1]
        return tidy(after + last.length)


def cost_of_length(types: ShiftTypes, length: float, model: Model) -> float:
    """Return the cost of a shift without a type, at the rate of the type nearest in length."""
    nearest = min(types.kinds, key=lambda kind: abs(kind.length - length), default=None)
    return tidy(nearest.cost * length / nearest.length) if nearest else model.clock.hours(length)


def contract_name(works: Sequence[Shift], model: Model) -> str:
    """Return a name for the contract that a present week stands for, such as "5 × 8 h"."""
    lengths = Counter(model.clock.length(shift.end - shift.start) for shift in works)
    if not model.week:
        return " + ".join(lengths.elements())
    return " + ".join(f"{count} × {length}" for length, count in lengths.items())


def types_of_people(model: Model, teams: Sequence[Team]) -> ShiftTypes:
    """Return what stands in for a [schedule]: the commonest contracts that the people have.

    Only a contract with one shift of one length on each working day is offered to newcomers.
    """
    if not model.clock.seconds:
        raise InputError(Message("rota.no_shift_types", key=Key("schedule")))
    types = ShiftTypes(_USUAL_STEP * model.clock.day, ())
    contracts = Contracts(model, teams, types)
    staffed = {team.key for team in teams}
    holders: dict[str, list[Employee]] = {}
    for person in model.people:
        if person.team in staffed and person.works and not person.spare:
            holders.setdefault(contract_name(person.works, model), []).append(person)
    kinds = []
    for name, people in sorted(holders.items(), key=lambda item: -len(item[1])):
        if kind := contracts.for_hire(people[0]):
            own_teams = tuple(dict.fromkeys(person.team for person in people))
            kinds.append(evolve(kind, key=people[0].key, name=name, teams=own_teams))
    return evolve(types, kinds=tuple(kinds[:_MOST_CONTRACTS_FOR_HIRE]))


class Contracts:
    """Lists the tours of the people in some teams."""

    def __init__(self, model: Model, teams: Sequence[Team], types: ShiftTypes) -> None:
        self._model = model
        self._teams: list[str] = [team.key for team in teams]
        self._types = types
        self._cycle = cycle_of(model, teams)
        self._period = model.week.length if model.week else self._cycle
        self._day = model.clock.day if model.clock.seconds else model.duration
        self._fitting = cache(self._shifts_that_fit)

    def members(self) -> tuple[Member, ...]:
        """Return those in the teams who have work, and refuse anyone whom no week suits."""
        members, problems = [], []
        for person in self._model.people:
            if person.team in self._teams:
                try:
                    members.append(self._member(person))
                except InputError as error:
                    problems.append(error.cause)
        if problems:
            raise InputError(Message("improving.problems", problems=problems))
        return tuple(member for member in members if member.tours)

    def for_hire(self, person: Employee) -> ShiftType | None:
        """Return a person's present contract as a shift type, if it is regular and fits."""
        days = self._working_days(person)
        if len(days) != len(person.works) or len({day.length for day in days.values()}) > 1:
            return None
        ((_, kind),) = next(iter(days.values())).shifts
        shifts = self._fitting(0, kind)
        if not self._model.week:
            return kind if shifts else None
        kind = evolve(kind, days=len(days), days_off_together=has_days_off_together(list(days)))
        return kind if next(weeks_of(self._model, kind, len(days), shifts), None) else None

    def _member(self, person: Employee) -> Member:
        team, kind = self._teams.index(person.team), self._kind_of(person)
        is_available = all(self._can_work(person, one.start, one.end) for one in person.works)
        if person.fixed and not is_available:
            raise InputError(Message("improving.fixed_but_away", name=person.name, key=person.key))
        may_stay = is_available and (person.fixed or not kind or self._keeps_to(person, kind))
        present = self._present_tour(person, team) if may_stay else ()
        tours: list[Tour] = []
        if kind and not person.fixed:
            tours = self._tours_of_kind(person, team, kind)
        elif not person.fixed:
            tours = list(dict.fromkeys(self._tours_like_present(person, team)))
        is_expected = bool(kind or person.works) and not person.fixed and self._days_offered(person)
        if is_expected and not tours and not present:
            raise InputError(self._why_no_week(person, team, kind))
        distances = [self._distance(person, tour) for tour in tours]
        if present:
            others = [number for number, distance in enumerate(distances) if distance]
            tours = [present, *(tours[number] for number in others)]
            distances = [0.0, *(distances[number] for number in others)]
        return Member(person, team, kind, tuple(tours), 0 if present else None, tuple(distances))

    def _kind_of(self, person: Employee) -> ShiftType | None:
        """Return a person's shift type. An empty row of a typed rota is a week off, with none."""
        if person.kind or person.works or not self._days_offered(person):
            return person.kind
        if person.available is None and any(other.works for other in self._model.people):
            return None
        offered = self._model.shift_types.kinds if self._model.shift_types else ()
        kinds = [kind for kind in offered if not kind.teams or person.team in kind.teams]
        if len(kinds) == 1:
            return kinds[0]
        keys = [Key(f"{person.key}.kind"), Key(f"{person.key}.works")]
        raise InputError(Message("improving.no_contract", name=person.name, keys=keys))

    def _can_work(self, person: Employee, start: float, end: float) -> bool:
        return person.can_work(start, end, self._period)

    def _days_offered(self, person: Employee) -> list[int]:
        """Return the open weekdays that a person's availability does not leave out."""
        week, spans = self._model.week, person.available
        if spans is None:
            return [day.weekday for day in self._model.days]
        if not week:
            return [0] if spans else []
        return [
            day.weekday
            for day in week.days
            if self._can_work(person, day.start, day.end)
            or any(tidy(start - day.weekday * self._day) // self._day == 0 for start, _ in spans)
            or self._is_free_at_night(person, day.start, day.end)
        ]

    def _is_free_at_night(self, person: Employee, opens: float, closes: float) -> bool:
        """Say whether some of a person's hours begin within open hours that run past midnight."""
        return any(
            (start - opens) % self._period < closes - opens for start, _ in person.available or ()
        )

    def _shifts_that_fit(self, team: int, kind: ShiftType) -> list[CandidateShift]:
        model = self._model
        shifts = shifts_of_type(model, team, kind, self._types.starts_every, self._cycle)
        return [shift for shift in shifts if kind.may_start_at(shift.start, model.clock)]

    # A contract that is a shift type.

    def _days_due(self, person: Employee, team: int, kind: ShiftType) -> int:
        """Return on how many days a person works a shift type, once their leave is taken off."""
        days = kind.days or len({shift.weekday for shift in person.works}) or 1
        workable = {shift.weekday or 0 for shift in self._fitting(team, kind)}
        return max(min(days, len(workable.intersection(self._days_offered(person)))), 1)

    def _tours_of_kind(self, person: Employee, team: int, kind: ShiftType) -> list[Tour]:
        shifts = [
            one for one in self._fitting(team, kind) if self._can_work(person, one.start, one.end)
        ]
        if not self._model.week:
            return [(shift,) for shift in shifts]
        days = self._days_due(person, team, kind)
        tours = list(weeks_of(self._model, kind, days, shifts))
        if tours or person.available is None:
            return tours
        # Leave in the middle of the week splits the days off.
        return list(weeks_of(self._model, evolve(kind, days_off_together=False), days, shifts))

    def _keeps_to(self, person: Employee, kind: ShiftType) -> bool:
        """Say whether a present week keeps a shift type's rules. It may start off the steps."""
        works, team = person.works, self._teams.index(person.team)
        weekdays = [shift.weekday or 0 for shift in works]
        if not len(works) == len(set(weekdays)) == self._days_due(person, team, kind):
            return False
        if (
            len({self._time_of_day(shift.start, shift.weekday) for shift in works}) > 1
            and kind.days
        ):
            return False
        must_be_together = kind.days and kind.days_off_together and person.available is None
        if must_be_together and not has_days_off_together(weekdays):
            return False
        return all(self._is_of_type(shift, kind) for shift in works)

    def _is_of_type(self, shift: Shift, kind: ShiftType) -> bool:
        if not _is_same(shift.end - shift.start, kind.length) or len(shift.breaks) != len(
            kind.breaks
        ):
            return False
        return kind.may_start_at(shift.start, self._model.clock) and all(
            _is_same(end - start, pause.length)
            and tidy(pause.starts[0]) <= round(start - shift.start, 9) <= tidy(pause.starts[-1])
            for (start, end), pause in zip(shift.breaks, kind.breaks, strict=True)
        )

    # A contract that is taken from the present week.

    def _type_like(self, shift: Shift, steps: int) -> ShiftType:
        """Return a type for a shift, whose breaks may each move so many steps.

        A break stays over a step away from the shift's ends, and never meets another.
        """
        step, length = _USUAL_STEP * self._day, tidy(shift.end - shift.start)
        edges, breaks = shift.edges, []
        for number, (start, end) in enumerate(shift.breaks):
            before, after = start - edges[2 * number], edges[2 * number + 3] - end
            moves = (count * step for count in range(-steps, steps + 1))
            starts = tuple(
                round(start - shift.start + move, 9)
                for move in moves
                if not move or -before / 2 < move < after / 2
            )
            breaks.append(Break(tidy(end - start), starts))
        cost = cost_of_length(self._types, length, self._model)
        return ShiftType(_PEOPLE, "", length, cost, tuple(breaks))

    def _present_tour(self, person: Employee, team: int) -> Tour:
        """Return as much of a person's present week as lies within the open hours."""
        parts = (
            part for shift in person.works for part in simulated_parts(shift, self._model.week)
        )
        return tuple(
            CandidateShift(team, self._type_like(inside, 0), tidy(inside.start), inside.weekday)
            for part in parts
            for inside in part_between(part, *self._opening(part.weekday))
        )

    def _opening(self, weekday: int | None) -> tuple[float, float]:
        """Return the last opening before an open day, and the first close after it."""
        week = self._model.week
        if self._cycle:
            return -float("inf"), float("inf")
        if not week:
            return 0.0, self._model.end
        days, day = next(
            (days, day) for days in week.openings for day in days if day.weekday == weekday
        )
        offset = week.length if day.start >= week.length else 0.0
        return days[0].start - offset, days[-1].end - offset

    def _working_days(self, person: Employee) -> dict[int, _WorkingDay]:
        by_weekday: dict[int, list[Shift]] = {}
        for shift in person.works:
            by_weekday.setdefault(shift.weekday or 0, []).append(shift)
        return {
            weekday: _WorkingDay(
                tuple(
                    (tidy(one.start - shifts[0].start), self._type_like(one, _STEPS_OF_A_BREAK))
                    for one in shifts
                )
            )
            for weekday, shifts in by_weekday.items()
        }

    def _tours_like_present(self, person: Employee, team: int) -> Iterator[Tour]:
        """Yield the weeks with a person's working days, each as near to one time of day as fits."""
        present, offered = self._working_days(person), self._days_offered(person)
        if not present or not offered:
            return
        starts = {
            (weekday, length): self._starts(person, weekday, length)
            for weekday in offered
            for length in {day.length for day in present.values()}
        }
        times = sorted({time for own in starts.values() for time in own})
        choices = list(combinations(offered, min(len(present), len(offered))))
        preferred = choices
        if has_days_off_together(list(present)):
            preferred = list(filter(has_days_off_together, choices))
        for weeks in preferred, choices:
            tours = []
            for week in (week for days in weeks for week in _arrangements(present, days)):
                options = [starts[weekday, day.length] for weekday, day in week.items()]
                if all(options):
                    nearest = (tuple(_nearest(own, time) for own in options) for time in times)
                    tours += [self._tour(team, week, one) for one in dict.fromkeys(nearest)]
            if any(tours):
                yield from filter(None, tours)
                return

    def _starts(self, person: Employee, weekday: int, length: float) -> list[float]:
        """Return the times of day at which a person could begin a working day of some length.

        Those are the usual steps, their own present starts, and the ends of the hours on offer.
        """
        model, midnight = self._model, weekday * self._day
        open_day = weekday if model.week else None
        opens, closes = self._opening(open_day)
        on_steps = self._fitting(0, ShiftType(_PEOPLE, "", length, 0.0))
        times = [shift.start for shift in on_steps if shift.weekday == open_day]
        others = [midnight + self._time_of_day(one.start, one.weekday) for one in person.works]
        others.append(closes - length)
        for start, end in person.available or ():
            others += [start, end - length]
        day = next(day for day in model.days if day.weekday == weekday)
        first, last = (day.start, day.end) if model.week else (0.0, self._cycle or model.end)
        times += [
            time
            for time in others
            if max(first, opens) <= time < last and tidy(time + length) <= closes
        ]
        free = (time for time in times if self._can_work(person, time, time + length))
        return sorted({round(time - midnight, 10) for time in free})

    def _tour(self, team: int, week: dict[int, _WorkingDay], times: Sequence[float]) -> Tour:
        """Return working days at some times of day, or nothing if that leaves too little rest."""
        shifts, spans = [], []
        for (weekday, day), time in zip(week.items(), times, strict=True):
            start, open_day = weekday * self._day + time, weekday if self._model.week else None
            shifts += [
                CandidateShift(team, kind, tidy(start + after), open_day)
                for after, kind in day.shifts
            ]
            spans.append((start, start + day.length))
        if self._model.week:
            spans.append((spans[0][0] + self._period, 0.0))
            for (start, end), (next_start, _) in pairwise(spans):
                # A day of over 13 hours cannot leave 11, so it leaves the rest of the 24.
                least = min(_LEAST_REST * self._day, self._day - (end - start))
                if round(next_start - end - least, _DECIMALS) < 0:
                    return ()
        return tuple(shifts)

    def _time_of_day(self, time: float, weekday: int | None) -> float:
        return round(time - (weekday or 0) * self._day, 10)

    def _distance(self, person: Employee, tour: Tour) -> float:
        """Return how far a tour is from a present week. Breaks count only if that week has any."""
        if not person.works:
            return 0.0
        shared = sum(
            max(min(old.end, new.end) - max(old.start, new.start), 0)
            for old in person.works
            for new in tour
        )
        total = sum(one.end - one.start for one in person.works) + sum(
            one.kind.length for one in tour
        )
        changed = round(total - 2 * shared, _DECIMALS)
        if not changed and not any(shift.breaks for shift in person.works):
            return 0.0
        return 1 + _DISTANCE_OF_A_DAY * changed / self._day

    def _why_no_week(self, person: Employee, team: int, kind: ShiftType | None) -> Message:
        """Return which days have no room for a person's shift, or else that no week joins them."""
        model, offered = self._model, self._days_offered(person)
        if kind:
            name, length = kind.name, kind.length
            fitting = self._fitting(team, kind)
            free = {
                one.weekday or 0 for one in fitting if self._can_work(person, one.start, one.end)
            }
        else:
            name = contract_name(person.works, model)
            length = max(day.length for day in self._working_days(person).values())
            free = {weekday for weekday in offered if self._starts(person, weekday, length)}
        full = [day.key.title() for day in model.days if day.weekday in set(offered) - free]
        reason = Message("improving.no_common_start" if kind else "improving.too_little_rest")
        if full:
            days = Message("improving.on_days", days=full) if model.week else None
            reason = Message("improving.no_room", length=model.clock.length(length), days=days)
        key = Key(f"{person.key}.available")
        return Message("improving.no_week", name=person.name, kind=name, key=key, reason=reason)


def _arrangements(
    present: dict[int, _WorkingDay], weekdays: Sequence[int]
) -> Iterator[dict[int, _WorkingDay]]:
    """Yield ways to put working days on some weekdays. In the first, those that can stay do so."""
    displaced = iter([day for weekday, day in present.items() if weekday not in weekdays])
    days = [present.get(weekday) or next(displaced) for weekday in weekdays]
    turns = len(days) if len({day.length for day in days}) > 1 else 1
    for turn in range(turns):
        yield dict(zip(weekdays, days[turn:] + days[:turn], strict=True))


def _nearest(times: Sequence[float], wanted: float) -> float:
    return min(times, key=lambda time: abs(time - wanted))


def _is_same(one: float, other: float) -> bool:
    return round(one - other, _DECIMALS) == 0
