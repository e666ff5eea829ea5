"""The arrival process of one class of customers, and how many it is expected to bring."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from attrs import frozen

from simulator.model.distributions import Distribution, Exponential

# A difference of two totals that is below this share of them is only rounding error.
_ROUNDING = 1e-13


@frozen(slots=False)
class Profile:
    """A Poisson process whose rate changes in steps. After the last step it starts again.

    Step ``i`` has the rate ``rates[i]``, and lasts from the end of the step before to
    ``untils[i]``.
    """

    untils: tuple[float, ...]
    rates: tuple[float, ...]

    def steps(self) -> Iterator[tuple[float, float, float]]:
        """Return the start, the end and the rate of each step."""
        return zip((0.0, *self.untils), self.untils, self.rates, strict=False)

    @cached_property
    def _expected_by_end_of_step(self) -> list[float]:
        return list(accumulate((end - start) * rate for start, end, rate in self.steps()))

    def expected_by(self, time: float) -> float:
        """Return the mean number of arrivals between time 0 and ``time``."""
        totals = self._expected_by_end_of_step
        cycles, time_in_cycle = divmod(time, self.untils[-1])
        step = bisect_right(self.untils, time_in_cycle)
        rest_of_step = (self.untils[step] - time_in_cycle) * self.rates[step]
        return max(cycles * totals[-1] + totals[step] - rest_of_step, 0.0)


@frozen(slots=False)
class Bookings:
    """Appointments at fixed ``times``, which are in order.

    Booking ``i`` is for ``sizes[i]`` people. It comes whole or, with the probability ``no_show``,
    not at all. The list repeats with the given ``period``, unless that is 0.
    """

    times: tuple[float, ...]
    sizes: tuple[int, ...]
    no_show: float
    period: float = 0.0

    @cached_property
    def _people_before_booking(self) -> list[int]:
        return list(accumulate(self.sizes, initial=0))

    def expected_by(self, time: float) -> float:
        """Return the mean number of people who come between time 0 and ``time``."""
        totals = self._people_before_booking
        cycles, time_in_cycle = divmod(time, self.period) if self.period else (0, time)
        booked = cycles * totals[-1] + totals[bisect_left(self.times, time_in_cycle)]
        return booked * (1 - self.no_show)

    def between(self, start: float, end: float) -> list[tuple[float, int]]:
        """Return the time and size of each booking from ``start`` until just before ``end``."""
        cycles = range(1)
        if self.period:
            cycles = range(int(start // self.period), int(end // self.period) + 1)
        return [
            (time + cycle * self.period, size)
            for cycle in cycles
            for time, size in zip(self.times, self.sizes, strict=True)
            if start <= time + cycle * self.period < end
        ]


@frozen
class Arrivals:
    """How one class arrives.

    ``source`` gives the instants: a distribution of the gaps between them, a profile of rates, or
    bookings. ``batch`` is the number who come at each instant, if it is not always one.
    ``day_factor`` is drawn once a day and multiplies that day's rate. With a ``population``, only
    so many customers exist, and each comes back a gap after they leave; 0 means no such limit.
    """

    source: Distribution | Profile | Bookings
    batch: Distribution | None = None
    day_factor: Distribution | None = None
    population: int = 0

    def expected_by(self, time: float) -> float:
        """Return the mean number of people who come between time 0 and ``time``.

        For a finite population this is an upper bound, which holds if visits take no time.
        """
        if isinstance(self.source, Profile | Bookings):
            expected = self.source.expected_by(time)
        else:
            expected = time / self.source.mean * (self.population or 1)
        if self.batch:
            expected *= self.batch.mean
        if self.day_factor:
            expected *= self.day_factor.mean
        return expected

    def expected_in(self, start: float, end: float) -> float:
        """Return the mean number who come between two times. It is exactly 0 if nobody can."""
        by_the_end = self.expected_by(end)
        expected = by_the_end - self.expected_by(start)
        return expected if expected > _ROUNDING * by_the_end else 0.0

    @property
    def is_poisson(self) -> bool:
        """Say whether the instants form a Poisson process, whose rate may vary through the day."""
        return isinstance(self.source, Exponential | Profile) and not self.population
