"""Reading a rate of arrivals that changes through the day, from a `profile` or from `counts`.

Both become a list of steps, each with a constant rate. A `service_factor` has the shape of
`counts`, and is read here too. ``when`` is always the week or, without one, the measured time.
"""

from collections.abc import Callable, Iterable, Iterator
from math import floor, isclose
from typing import NamedTuple

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.arrivals import Profile, ServiceFactor
from simulator.model.distributions import Exponential
from simulator.model.week import MeasuredDay, Week
from simulator.scenario.read.quantities import SMALLEST, checked_number
from simulator.scenario.read.table import TomlTable
from simulator.scenario.read.week import keys_by_weekday, open_days

_MOST_COUNT_KEYS = 9  # Seven weekdays, "all" and "every".
_LEAST_FACTOR, _GREATEST_FACTOR = 1e-3, 1e3


class _Step(NamedTuple):
    start: float
    end: float
    rate: float  # Or, in a `service_factor`, the factor.


# It takes a table, the key of one list in it, that list's day, the step and the day's name.
_DayReader = Callable[[TomlTable, str, MeasuredDay, float, str | Message], list[_Step]]


def read_changing_rate(
    table: TomlTable, when: Week | MeasuredDay, scale: float
) -> Profile | Exponential:
    """Return the Poisson process of an arrivals table that has a `profile` or `counts`.

    Every rate is multiplied by ``scale``. If all are the same, the gaps are simply exponential.
    """
    key = "profile" if "profile" in table else "counts"
    if key == "profile":
        steps = _profile(table, when)
    else:
        steps = _lists_by_day(table.table(key), when, _rates_of_day)
    rates = {step.rate for step in steps}
    if not any(rates):
        raise InputError(Message("scenario.no_rate", key=table.name(key)))
    if len(rates) == 1:
        return Exponential(1 / (steps[0].rate * scale))
    if isinstance(when, Week):
        steps = list(_whole_week(steps, when))
    return Profile(tuple(step.end for step in steps), tuple(step.rate * scale for step in steps))


def read_service_factor(table: TomlTable, when: Week | MeasuredDay) -> ServiceFactor:
    """Return the factors on service times that a `service_factor` table lists."""
    steps = _lists_by_day(table, when, _factors_of_day)
    last_factor = steps[-1].rate
    if isinstance(when, Week):
        steps = list(_whole_week(steps, when))
    factors = []
    for step in steps:
        last_factor = step.rate or last_factor  # While the desk is closed, the last one holds.
        factors.append(last_factor)
    return ServiceFactor(tuple(step.end for step in steps), tuple(factors))


def _whole_week(steps: Iterable[_Step], week: Week) -> Iterator[_Step]:
    """Yield steps that cover exactly one week, with a rate of 0 while the desk is closed.

    Hours that run on past Sunday midnight move round to the start of the week.
    """
    pieces = [
        _Step(max(step.start - shift, 0), min(step.end - shift, week.length), step.rate)
        for step in steps
        for shift in (0, week.length)
    ]
    reached = 0.0
    for start, end, rate in sorted(piece for piece in pieces if piece.start < piece.end):
        if start > reached:
            yield _Step(reached, start, 0.0)
        yield _Step(max(start, reached), end, rate)
        reached = end
    if reached < week.length:
        yield _Step(reached, week.length, 0.0)


def _profile(table: TomlTable, when: Week | MeasuredDay) -> list[_Step]:
    """Return the steps of a `profile`. In a week it begins at the earliest opening time."""
    start = 0.0
    if isinstance(when, Week):
        start = min(day.start % when.day_length for day in when.days)
    steps = []
    for row in table.rows("profile"):
        until = row.expect("profile step").instant("until", start, is_end=True)
        if until <= start or until < SMALLEST:
            raise InputError(Message("scenario.step_too_early", key=row.name("until"), start=start))
        # A rate is either 0, or large enough to divide by.
        least = SMALLEST if row.rate("rate") else 0
        steps.append(_Step(start, until, row.rate("rate", low=least)))
        start = until
    return _on_each_day(table, steps, when) if isinstance(when, Week) else steps


def _on_each_day(table: TomlTable, steps: list[_Step], week: Week) -> list[_Step]:
    """Repeat one day's steps on every open day, each time cut to that day's hours."""
    key = table.name("profile")
    if steps[-1].end - steps[0].start > week.day_length * (1 + 1e-9):
        raise InputError(Message("scenario.profile_too_long", key=key))
    found: list[_Step] = []
    for day in week.days:
        own = []
        for weekday in day.weekday, day.weekday + 1:  # Its hours may run on past midnight.
            midnight = week.day_length * weekday
            for step in steps:
                start, end = step.start + midnight, step.end + midnight
                if start < day.end and end > day.start:
                    own.append(_Step(max(start, day.start), min(end, day.end), step.rate))
        if not isclose(sum(step.end - step.start for step in own), day.duration):
            raise InputError(Message("scenario.profile_too_short", key=key, day=day.key))
        found += own
    return found


def _lists_by_day(table: TomlTable, when: Week | MeasuredDay, read_day: _DayReader) -> list[_Step]:
    """Return the steps of a table such as `counts`, with a number for each step of each day."""
    every = table.length("every", low=SMALLEST)
    names = [name for name in table.names(_MOST_COUNT_KEYS) if name != "every"]
    if isinstance(when, MeasuredDay):
        table.allow(("every", "all"), dict.fromkeys(names, "all, or a [week]"))
        span = _span_to_fill(table, len(table.items("all")) * every, when)
        return read_day(table, "all", span, every, Message("scenario.the_run"))

    keys = keys_by_weekday(table, names)
    for name in names:
        if name.lower() != "all":
            open_days(when, table.name(name), [day for day in keys if keys[day] == name])
    if missing := [day.key for day in when.days if day.weekday not in keys]:
        raise InputError(
            Message("scenario.no_counts", key=table.path, items=_items_of(table), days=missing)
        )
    steps = []
    for day in when.days:
        steps += read_day(table, keys[day.weekday], day, every, day.key)
    return steps


def _items_of(table: TomlTable) -> Message:
    """Return what an error calls the numbers in a table."""
    if str(table.path).endswith("service_factor"):
        return Message("scenario.factors")
    return Message("scenario.counts")


def _span_to_fill(table: TomlTable, given_length: float, measured: MeasuredDay) -> MeasuredDay:
    """Return the span that counts must fill where there is no week.

    That is the whole run, unless they fill its measured time or one day, and the run is a whole
    number of those. They then repeat.
    """
    clock = table.quantities.clock
    periods = [measured.duration, clock.day] if clock.seconds else [measured.duration]
    for period in periods:
        repeats = measured.end / period
        if isclose(given_length, period) and isclose(repeats, floor(repeats + 0.5)):
            return MeasuredDay(0, period)
    return MeasuredDay(0, measured.end)


def _rates_of_day(
    table: TomlTable, key: str, day: MeasuredDay, every: float, called: str | Message
) -> list[_Step]:
    """Return the steps of one list of counts. ``called`` is the day's name in an error."""
    counts = [checked_number(name, value) for name, value in table.items(key)]
    edges = _step_edges(table, key, day, every, called)
    wanted = len(counts)
    last_length = min(day.duration - (wanted - 1) * every, every)
    lengths = [every] * (wanted - 1) + [last_length]
    return [_Step(edges[n], edges[n + 1], counts[n] / lengths[n]) for n in range(wanted)]


def _factors_of_day(
    table: TomlTable, key: str, day: MeasuredDay, every: float, called: str | Message
) -> list[_Step]:
    """Return the steps of one list of service factors."""
    factors = [
        checked_number(name, value, _LEAST_FACTOR, _GREATEST_FACTOR)
        for name, value in table.items(key)
    ]
    edges = _step_edges(table, key, day, every, called)
    return [_Step(edges[n], edges[n + 1], factor) for n, factor in enumerate(factors)]


def _step_edges(
    table: TomlTable, key: str, day: MeasuredDay, every: float, called: str | Message
) -> list[float]:
    """Return the edges of a day's steps, and refuse a list that has not one number for each."""
    given = len(table.items(key))
    wanted = day.interval_count(every)
    if given != wanted:
        clock = table.quantities.clock
        raise InputError(
            Message(
                "scenario.wrong_number_of_counts",
                key=table.name(key),
                count=given,
                items=_items_of(table),
                hours=clock.length(day.duration),
                day=called,
                wanted=wanted,
                every=clock.length(every),
            )
        )
    return list(day.interval_edges(every))
