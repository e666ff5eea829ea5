"""How a file says when a class comes."""

from collections.abc import Iterable, Iterator
from math import ceil, floor, isclose

from simulator.errors import InputError
from simulator.model.arrivals import Arrivals, Bookings, Profile
from simulator.model.distributions import (
    Constant,
    Distribution,
    Empirical,
    Exponential,
    distribution_at,
    optional_distribution,
)
from simulator.model.limits import MAX_BATCH, MAX_POPULATION
from simulator.model.week import MeasuredDay, Week, keys_by_weekday
from simulator.scenario.read.quantities import LARGEST, SMALLEST, checked_number, checked_share
from simulator.scenario.read.table import TomlTable, checked_whole

_SOURCES = ("rate", "gaps", "profile", "counts", "times")
POISSON = ("rate", "profile", "counts")
KEYS = (*_SOURCES, "scale", "no_show", "batch", "day_factor", "population")

Step = tuple[float, float, float]  # A start, an end and a rate.


def read_arrivals(table: TomlTable, when: Week | MeasuredDay) -> Arrivals:
    """``when`` is the week, or else the measured time."""
    given = [key for key in _SOURCES if key in table]
    if len(given) != 1:
        found = " and ".join(map(table.name, given)) or "none"
        raise InputError(
            f"{table.path} needs exactly one of rate, gaps, profile, counts and times; found "
            f"{found}"
        )
    table.needs("no_show", "times")
    table.needs("day_factor", *POISSON)
    table.needs("scale", *POISSON)
    table.needs("population", "gaps")
    if "population" in table and "batch" in table:
        raise InputError(f"{table.name('population')} cannot go with {table.name('batch')}")
    population = table.whole("population", 1, MAX_POPULATION) if "population" in table else 0
    listed = isinstance(table.get("batch", 1), list | tuple)
    if listed:
        table.needs("batch", "times")
    source = _bookings(table, when, listed) if "times" in table else _source(table, when)
    day_factor = optional_distribution(table, "day_factor", of_times=False)
    if day_factor and not day_factor.mean:
        raise InputError(f"{table.name('day_factor')} must have a mean above 0")
    return Arrivals(source, None if listed else _batch(table), day_factor, population)


def _source(table: TomlTable, when: Week | MeasuredDay) -> Distribution | Profile:
    if "gaps" in table:
        if (gaps := distribution_at(table, "gaps")).mean < SMALLEST:
            raise InputError(f"{table.name('gaps')} must have a mean above 0")
        return gaps
    scale = checked_share(table.name("scale"), table.get("scale", 1), 1e-6, 1e6)
    if "rate" in table:
        return Exponential(1 / (table.rate("rate", low=SMALLEST) * scale))
    key = "profile" if "profile" in table else "counts"
    steps = _profile(table, when) if key == "profile" else _counts(table.table(key), when)
    if not any(rate for _, _, rate in steps):
        raise InputError(f"{table.name(key)} needs a rate above 0")
    if len({rate for _, _, rate in steps}) == 1:
        return Exponential(1 / (steps[0][2] * scale))
    _, untils, rates = zip(
        *(_whole_week(steps, when) if isinstance(when, Week) else steps), strict=True
    )
    return Profile(untils, tuple(rate * scale for rate in rates))


def _whole_week(steps: Iterable[Step], week: Week) -> Iterator[Step]:
    """With nobody coming in between. What runs on past Sunday wraps round."""
    pieces = [
        (max(start - back, 0), min(end - back, week.length), rate)
        for start, end, rate in steps
        for back in (0, week.length)
    ]
    reached = 0.0
    for start, end, rate in sorted(piece for piece in pieces if piece[0] < piece[1]):
        if start > reached:
            yield reached, start, 0.0
        yield max(start, reached), end, rate
        reached = end
    if reached < week.length:
        yield reached, week.length, 0.0


def _profile(table: TomlTable, when: Week | MeasuredDay) -> list[Step]:
    first = min(d.start % when.day_length for d in when.days) if isinstance(when, Week) else 0.0
    steps, start = [], first
    for step in table.rows("profile"):
        until = step.allow(("until", "rate")).instant("until", start, is_end=True)
        if until <= start or until < SMALLEST:
            raise InputError(f"{step.name('until')} must be later than the one before, {start:g}")
        steps.append((start, until, step.rate("rate", low=SMALLEST if step.rate("rate") else 0)))
        start = until
    return _on_each_day(table, steps, when) if isinstance(when, Week) else steps


def _on_each_day(table: TomlTable, steps: list[Step], week: Week) -> list[Step]:
    if steps[-1][1] - steps[0][0] > week.day_length * (1 + 1e-9):
        raise InputError(f"{table.name('profile')} is longer than a day; put its times in order")
    found = []
    for day in week.days:
        midnights = (week.day_length * (day.weekday + later) for later in (0, 1))
        moved = ((a + midnight, b + midnight, r) for midnight in midnights for a, b, r in steps)
        own = [
            (max(a, day.start), min(b, day.end), r)
            for a, b, r in moved
            if a < day.end and b > day.start
        ]
        if not isclose(sum(end - start for start, end, _ in own), day.duration):
            raise InputError(f"{table.name('profile')} ends before the hours of {day.key} do")
        found += own
    return found


def _counts(table: TomlTable, when: Week | MeasuredDay) -> list[Step]:
    every, names = table.length("every", low=SMALLEST), [n for n in table.names(9) if n != "every"]
    if isinstance(when, MeasuredDay):
        table.allow(("every", "all"), dict.fromkeys(names, "all, or a [week]"))
        return _of_day(
            table, "all", _filled_by(len(table.items("all")) * every, when, table), every
        )
    keys = keys_by_weekday(table, names)
    for key in (key for key in names if key.lower() != "all"):
        when.among_open(table.name(key), [day for day in keys if keys[day] == key])
    if missing := [day.key for day in when.days if day.weekday not in keys]:
        raise InputError(
            f"{table.path} has no counts for {', '.join(missing)}, when the desk is open"
        )
    return [
        step for day in when.days for step in _of_day(table, keys[day.weekday], day, every, day.key)
    ]


def _filled_by(length: float, measured: MeasuredDay, table: TomlTable) -> MeasuredDay:
    """Without a week, counts fill the whole run, or one of the days that it is made of."""
    clock = table.quantities.clock
    for cycle in measured.duration, clock.day if clock.seconds else LARGEST:
        if isclose(length, cycle) and isclose(
            measured.end / cycle, floor(measured.end / cycle + 0.5)
        ):
            return MeasuredDay(0, cycle)
    return MeasuredDay(0, measured.end)


def _of_day(
    table: TomlTable, key: str, day: MeasuredDay, every: float, name: str = "the run"
) -> list[Step]:
    counts, clock = [checked_number(*item) for item in table.items(key)], table.quantities.clock
    if len(counts) != (wanted := ceil(day.duration / every - 1e-9)):
        raise InputError(
            f"{table.name(key)} has {len(counts):,} counts, but the {clock.length(day.duration)} "
            "of "
            f"{name} take {wanted:,}, one for every {clock.length(every)}"
        )
    starts = [day.start + step * every for step in range(wanted)]
    lengths = [every] * (wanted - 1) + [min(day.duration - (wanted - 1) * every, every)]
    rates = (count / length for count, length in zip(counts, lengths, strict=True))
    return list(zip(starts, [*starts[1:], day.end], rates, strict=True))


def _bookings(table: TomlTable, when: Week | MeasuredDay, listed: bool) -> Bookings:
    items = table.items("times")
    sizes = [1] * len(items)
    if listed:
        sizes = [checked_whole(*item, 0, MAX_BATCH) for item in table.items("batch")]
    if len(sizes) != len(items):
        raise InputError(
            f"{table.name('batch')} has {len(sizes)} sizes for the {len(items)} of "
            f"{table.name('times')}"
        )
    booked = []
    for (key, value), size in zip(items, sizes, strict=True):
        if isinstance(when, MeasuredDay):
            booked.append((table.quantities.instant(key, value), size))
            continue
        times = ((table.quantities.instant(key, value, day.start), day) for day in when.days)
        if not (open_then := [time for time, day in times if time < day.end]):
            raise InputError(f"{key} is outside the hours of every day in week.open")
        booked += [(time % when.length, size) for time in open_then]
    times_in_order, sizes_in_order = zip(*sorted(booked), strict=True)
    period = when.length if isinstance(when, Week) else 0.0
    return Bookings(times_in_order, sizes_in_order, table.share("no_show", 0), period)


def _batch(table: TomlTable) -> Distribution | None:
    if not table.holds_table("batch"):
        size = table.whole("batch", 1, MAX_BATCH, default=1)
        return Constant(size) if size > 1 else None
    batch, key = distribution_at(table, "batch", of_times=False), table.name("batch")
    if not isinstance(batch, Constant | Empirical):
        raise InputError(f"{key} counts people, so it must be constant or empirical")
    for value in batch.values if isinstance(batch, Empirical) else [batch.value]:
        checked_whole(f"each size in {key}", value, 0, MAX_BATCH)
    if batch.mean < 1e-3:
        raise InputError(f"{key} must have a mean above 0")
    return batch
