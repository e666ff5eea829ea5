"""Reading an arrivals table, which says when one class of customers comes."""

from collections.abc import Mapping

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.arrivals import Arrivals, Bookings, Profile
from simulator.model.distributions import Constant, Distribution, Empirical, Exponential
from simulator.model.limits import MAX_BATCH, MAX_POPULATION
from simulator.model.week import MeasuredDay, Week
from simulator.scenario.read.distributions import distribution_at, optional_distribution
from simulator.scenario.read.quantities import SMALLEST, checked_share, checked_whole
from simulator.scenario.read.rates import read_changing_rate, read_service_factor
from simulator.scenario.read.table import TomlTable
from simulator.scenario.read.week import OPEN_KEY

POISSON_KEYS = ("rate", "profile", "counts")  # Each of these gives a Poisson process.
_SOURCE_KEYS = ("rate", "gaps", "profile", "counts", "times")  # A table has exactly one.
_LEAST_SCALE, _GREATEST_SCALE = 1e-6, 1e6
_LEAST_MEAN_BATCH = 1e-3


def read_arrivals(table: TomlTable, when: Week | MeasuredDay) -> Arrivals:
    """Return one class's arrival process. ``when`` is the week or else the measured time."""
    _check_keys_fit_together(table)
    population = table.whole("population", 1, MAX_POPULATION) if "population" in table else 0
    source = _bookings(table, when) if "times" in table else _random_source(table, when)
    day_factor = optional_distribution(table, "day_factor", of_times=False)
    if day_factor and not day_factor.mean:
        raise InputError(Message("scenario.mean_of_zero", key=table.name("day_factor")))
    # A list of batch sizes has gone into the bookings.
    batch = None if table.holds_list("batch") else _batch(table)
    service_factor = None
    if "service_factor" in table:
        if not isinstance(value := table.get("service_factor"), Mapping):
            key = table.name("service_factor")
            raise InputError(Message("scenario.factor_not_table", key=key, value=value))
        service_factor = read_service_factor(table.table("service_factor"), when)
    return Arrivals(source, batch, day_factor, population, service_factor)


def _check_keys_fit_together(table: TomlTable) -> None:
    given = [table.name(key) for key in _SOURCE_KEYS if key in table]
    if len(given) != 1:
        raise InputError(
            Message(
                "scenario.several_sources" if given else "scenario.no_source",
                key=table.path,
                found=given,
            )
        )
    table.needs("no_show", "times")
    table.needs("day_factor", *POISSON_KEYS)
    table.needs("scale", *POISSON_KEYS)
    table.needs("population", "gaps")
    if "population" in table and "batch" in table:
        raise InputError(
            Message("scenario.clash", key=table.name("population"), other=table.name("batch"))
        )
    if table.holds_list("batch"):
        table.needs("batch", "times")


def _random_source(table: TomlTable, when: Week | MeasuredDay) -> Distribution | Profile:
    """Return the distribution of the gaps between arrivals, or the profile of their rate."""
    if "gaps" in table:
        gaps = distribution_at(table, "gaps")
        if gaps.mean < SMALLEST:
            raise InputError(Message("scenario.mean_of_zero", key=table.name("gaps")))
        return gaps
    scale = checked_share(table.name("scale"), table.get("scale", 1), _LEAST_SCALE, _GREATEST_SCALE)
    if "rate" in table:
        return Exponential(1 / (table.rate("rate", low=SMALLEST) * scale))
    return read_changing_rate(table, when, scale)


def _bookings(table: TomlTable, when: Week | MeasuredDay) -> Bookings:
    """Return the appointments in `times`. In a week, each is on every day that is open then."""
    times = table.items("times")
    sizes = [1] * len(times)
    if table.holds_list("batch"):
        sizes = [checked_whole(name, value, 0, MAX_BATCH) for name, value in table.items("batch")]
    if len(sizes) != len(times):
        raise InputError(
            Message(
                "scenario.wrong_number_of_sizes",
                key=table.name("batch"),
                sizes=len(sizes),
                count=len(times),
                times=table.name("times"),
            )
        )
    booked = []
    for (key, value), size in zip(times, sizes, strict=True):
        if isinstance(when, MeasuredDay):
            booked.append((table.quantities.instant(key, value), size))
            continue
        on_each_day = {day: table.quantities.instant(key, value, day.start) for day in when.days}
        while_open = [time for day, time in on_each_day.items() if time < day.end]
        if not while_open:
            raise InputError(Message("scenario.booking_when_closed", key=key, open=OPEN_KEY))
        booked += [(time % when.length, size) for time in while_open]
    booked.sort()
    return Bookings(
        times=tuple(time for time, _ in booked),
        sizes=tuple(size for _, size in booked),
        no_show=table.share("no_show", 0),
        period=when.length if isinstance(when, Week) else 0.0,
    )


def _batch(table: TomlTable) -> Distribution | None:
    """Return the distribution of how many come together, or None if they come singly."""
    if not table.holds_table("batch"):
        size = table.whole("batch", 1, MAX_BATCH, default=1)
        return Constant(size) if size > 1 else None
    key = table.name("batch")
    batch = distribution_at(table, "batch", of_times=False)
    if not isinstance(batch, Constant | Empirical):
        raise InputError(Message("scenario.batch_not_discrete", key=key))
    sizes = batch.values if isinstance(batch, Empirical) else (batch.value,)
    for value in sizes:
        checked_whole(Message("scenario.each_size", key=key), value, 0, MAX_BATCH)
    if batch.mean < _LEAST_MEAN_BATCH:
        raise InputError(Message("scenario.mean_of_zero", key=key))
    return batch
