"""The arrival process of one class of customers, and how many it is expected to bring."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from attrs import frozen

from simulator.model.distributions import Distribution, Exponential

# A difference of two totals that is below this share of them is only rounding error.
_ROUNDING = 1e-13
# A time that is within this share of a period before the end of a step is at that end, but rounded.
_EDGE_ROUNDING = 1e-12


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


@frozen(slots=False)
class ServiceFactor:
    """A factor on service times that depends on the time of arrival. It repeats after its steps.

    Step ``i`` has the factor ``factors[i]``, and lasts from the end of the step before to
    ``untils[i]``.
    """

    untils: tuple[float, ...]
    factors: tuple[float, ...]

    @property
    def period(self) -> float:
        """Return the time after which the steps start again."""
        return self.untils[-1]

    @property
    def tolerance(self) -> float:
        """Return how early a booking for the start of a step may be, through rounding alone."""
        return _EDGE_ROUNDING * self.period

    @cached_property
    def varies(self) -> bool:
        """Say whether some steps have other factors than the rest."""
        return len(set(self.factors)) > 1

    def at(self, time: float) -> float:
        """Return the factor of someone who arrives at a time."""
        return self.factors[bisect_right(self.untils, (time + self.tolerance) % self.period)]

    def steps_between(self, start: float, end: float) -> Iterator[tuple[float, float, float]]:
        """Yield the start, the end and the factor of each step's part between two times."""
        cycle, time_in_cycle = divmod(start, self.period)
        step = bisect_right(self.untils, time_in_cycle)
        while start < end:
            until = min(cycle * self.period + self.untils[step], end)
            if until > start:
                yield start, until, self.factors[step]
                start = until
            step += 1
            if step == len(self.untils):
                cycle += 1
                step = 0


@frozen
class Arrivals:
    """How one class arrives.

    ``source`` gives the instants: a distribution of the gaps between them, a profile of rates, or
    bookings. ``batch`` is the number who come at each instant, if it is not always one.
    ``day_factor`` is drawn once a day and multiplies that day's rate. With a ``population``, only
    so many customers exist, and each comes back a gap after they leave; 0 means no such limit.
    ``service_factor`` multiplies all of a customer's service times, by when they arrive.
    """

    source: Distribution | Profile | Bookings
    batch: Distribution | None = None
    day_factor: Distribution | None = None
    population: int = 0
    service_factor: ServiceFactor | None = None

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

    def mean_service_factor(self, start: float, end: float) -> float:
        """Return the mean factor on the service times of those who come between two times."""
        factor = self.service_factor
        if not factor:
            return 1.0
        if not factor.varies:
            return factor.factors[0]
        people = weighted = 0.0
        for first, last, value in factor.steps_between(start, end):
            expected = self.expected_in(first, last)
            people += expected
            weighted += expected * value
        return weighted / people if people else factor.at(start)

    @property
    def service_varies(self) -> bool:
        """Say whether service times depend on the time of arrival."""
        return self.service_factor is not None and self.service_factor.varies

    @property
    def greatest_service_factor(self) -> float:
        """Return the factor on the service times of those who come at the slowest time."""
        return max(self.service_factor.factors) if self.service_factor else 1.0

    @property
    def is_poisson(self) -> bool:
        """Say whether the instants form a Poisson process, whose rate may vary through the day."""
        return isinstance(self.source, Exponential | Profile) and not self.population
