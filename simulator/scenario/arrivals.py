"""When one class of customers comes, and how a file says so."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from attrs import frozen

from simulator.core.errors import InputError
from simulator.scenario.clock import Clock
from simulator.scenario.distributions import (
    Constant,
    Distribution,
    Empirical,
    Exponential,
    optional_distribution,
    read_distribution,
)
from simulator.scenario.keys import SMALLEST, Table, checked_whole
from simulator.scenario.limits import MAX_BATCH

_SOURCES = ("rate", "gaps", "profile", "times")
KEYS = (*_SOURCES, "no_show", "batch", "day_factor")


@frozen(slots=False)
class Profile:
    """Poisson arrivals whose rate changes in steps. After the last step it starts again."""

    untils: tuple[float, ...]
    rates: tuple[float, ...]

    def steps(self) -> Iterator[tuple[float, float, float]]:
        """The start, end and rate of each step."""
        return zip((0.0, *self.untils), self.untils, self.rates, strict=False)

    @cached_property
    def _totals(self) -> list[float]:
        return list(accumulate((end - start) * rate for start, end, rate in self.steps()))

    def expected_by(self, time: float) -> float:
        cycles, rest = divmod(time, self.untils[-1])
        step = bisect_right(self.untils, rest)
        to_come = (self.untils[step] - rest) * self.rates[step]
        return max(cycles * self._totals[-1] + self._totals[step] - to_come, 0.0)


@frozen(slots=False)
class Bookings:
    """``times`` are in order. A booking comes whole, with its ``sizes``, or not at all."""

    times: tuple[float, ...]
    sizes: tuple[int, ...]
    no_show: float

    @cached_property
    def _totals(self) -> list[int]:
        return list(accumulate(self.sizes, initial=0))

    def expected_by(self, time: float) -> float:
        return self._totals[bisect_left(self.times, time)] * (1 - self.no_show)


@frozen
class Arrivals:
    source: Distribution | Profile | Bookings  # A distribution is that of the gaps.
    batch: Distribution | None = None
    day_factor: Distribution | None = None

    def expected_by(self, time: float) -> float:
        """People, on an average day."""
        source = self.source
        if isinstance(source, Profile | Bookings):
            expected = source.expected_by(time)
        else:
            expected = time / source.mean
        for factor in self.batch, self.day_factor:
            expected *= factor.mean if factor else 1
        return expected

    @property
    def is_poisson(self) -> bool:
        """At any rate, and in batches or not."""
        return isinstance(self.source, Exponential | Profile)


def read_arrivals(table: Table, clock: Clock) -> Arrivals:
    given = [key for key in _SOURCES if key in table]
    if len(given) != 1:
        found = " and ".join(map(table.name, given)) or "none"
        raise InputError(
            f"{table.path} needs exactly one of rate, gaps, profile and times; found {found}"
        )
    table.needs("no_show", "times")
    table.needs("day_factor", "rate", "profile")
    listed = isinstance(table.get("batch", 1), list | tuple)
    if listed:
        table.needs("batch", "times")
    source = _bookings(table, clock, listed) if "times" in table else _source(table, clock)
    day_factor = optional_distribution(table, "day_factor")
    if day_factor and not day_factor.mean:
        raise InputError(f"{table.name('day_factor')} must have a mean above 0")
    return Arrivals(source, None if listed else _batch(table), day_factor)


def _source(table: Table, clock: Clock) -> Distribution | Profile:
    if "rate" in table:
        return Exponential(1 / table.number("rate", low=SMALLEST))
    if "profile" in table:
        return _profile(table, clock)
    gaps = read_distribution(table.table("gaps"))
    if gaps.mean < SMALLEST:
        raise InputError(f"{table.name('gaps')} must have a mean above 0")
    return gaps


def _profile(table: Table, clock: Clock) -> Distribution | Profile:
    untils, rates = [0.0], []
    for name, values in table.items("profile"):
        step = Table(name, values).allow(("until", "rate"))
        untils.append(clock.instant(step.name("until"), step.get("until"), untils[-1], True))
        rates.append(step.number("rate", low=SMALLEST if step.number("rate") else 0))
        if untils[-1] <= untils[-2] or untils[-1] < SMALLEST:
            raise InputError(f"{name}.until must be later than the one before, {untils[-2]:g}")
    if not any(rates):
        raise InputError(f"{table.name('profile')} needs a rate above 0")
    if len(set(rates)) == 1:
        return Exponential(1 / rates[0])
    return Profile(tuple(untils[1:]), tuple(rates))


def _bookings(table: Table, clock: Clock, listed: bool) -> Bookings:
    times = [clock.instant(*item) for item in table.items("times")]
    sizes = [1] * len(times)
    if listed:
        sizes = [checked_whole(*item, 0, MAX_BATCH) for item in table.items("batch")]
    if len(sizes) != len(times):
        raise InputError(
            f"{table.name('batch')} has {len(sizes)} sizes for the {len(times)} of "
            f"{table.name('times')}"
        )
    ordered = sorted(zip(times, sizes, strict=True))
    no_show = table.number("no_show", 0, high=1)
    return Bookings(tuple(t for t, _ in ordered), tuple(size for _, size in ordered), no_show)


def _batch(table: Table) -> Distribution | None:
    if not table.holds_table("batch"):
        size = table.whole("batch", 1, MAX_BATCH, default=1)
        return Constant(size) if size > 1 else None
    batch, key = read_distribution(table.table("batch")), table.name("batch")
    if not isinstance(batch, Constant | Empirical):
        raise InputError(f"{key} counts people, so it must be constant or empirical")
    for value in batch.values if isinstance(batch, Empirical) else [batch.value]:
        checked_whole(f"each size in {key}", value, 0, MAX_BATCH)
    if batch.mean < 1e-3:
        raise InputError(f"{key} must have a mean above 0")
    return batch
