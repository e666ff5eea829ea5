"""When one class of customers comes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from attrs import frozen

from simulator.model.distributions import (
    Distribution,
    Exponential,
)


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
    """``times`` are in order. A booking comes whole, with its ``sizes``, or not at all.

    They repeat with the ``period``, if that is not 0.
    """

    times: tuple[float, ...]
    sizes: tuple[int, ...]
    no_show: float
    period: float = 0.0

    @cached_property
    def _totals(self) -> list[int]:
        return list(accumulate(self.sizes, initial=0))

    def expected_by(self, time: float) -> float:
        cycles, rest = divmod(time, self.period) if self.period else (0, time)
        booked = cycles * self._totals[-1] + self._totals[bisect_left(self.times, rest)]
        return booked * (1 - self.no_show)

    def between(self, start: float, end: float) -> list[tuple[float, int]]:
        """Their times and sizes."""
        cycles = (
            range(int(start // self.period), int(end // self.period) + 1) if self.period else [0]
        )
        pairs = list(zip(self.times, self.sizes, strict=True))
        moved = ((time + cycle * self.period, size) for cycle in cycles for time, size in pairs)
        return [(time, size) for time, size in moved if start <= time < end]


@frozen
class Arrivals:
    source: Distribution | Profile | Bookings  # A distribution is that of the gaps.
    batch: Distribution | None = None
    day_factor: Distribution | None = None
    population: int = 0  # Or 0 for no limit.

    def expected_by(self, time: float) -> float:
        """People, on an average day. Of a finite population, as if no visit took any time."""
        source = self.source
        if isinstance(source, Profile | Bookings):
            expected = source.expected_by(time)
        else:
            expected = time / source.mean * (self.population or 1)
        for factor in self.batch, self.day_factor:
            expected *= factor.mean if factor else 1
        return expected

    def expected_in(self, start: float, end: float) -> float:
        """Exactly 0 where nobody comes, whatever the rounding."""
        by_the_end = self.expected_by(end)
        found = by_the_end - self.expected_by(start)
        return found if found > 1e-13 * by_the_end else 0.0

    @property
    def is_poisson(self) -> bool:
        """At any rate, and in batches or not."""
        return isinstance(self.source, Exponential | Profile) and not self.population
