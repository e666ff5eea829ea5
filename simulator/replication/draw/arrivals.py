"""Drawing the times at which the customers of one class arrive.

Arrivals are either booked, or separated by random gaps. For a rate that changes through the day,
the gaps make a Poisson process of rate 1, and each of its times is mapped to the time by which that
many arrivals are expected. This is the inversion method for a nonhomogeneous Poisson process.
"""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.replication.draw.sampling import Chance, Sampler, first_above

_MOST_CYCLES = 1e18  # More would not fit in a whole number of 64 bits.
_LEAST_DAY_FACTOR = 1e-250  # This stands for a factor of 0, which cannot be divided by.


@define(eq=False)
class RateProfile:
    """An arrival rate that changes in steps and repeats. Steps with a rate of 0 are left out."""

    period: float
    # These have an item for each step.
    starts: list[float]
    rates: list[float]
    expected_before: list[float]  # The arrivals that are expected in a period by the step's start.
    expected_after: list[float]  # Those that are expected by its end.

    def time_by(self, expected: float) -> float:
        """Return the time by which so many arrivals are expected."""
        per_period = self.expected_after[len(self.expected_after) - 1]
        cycles = float(int(min(expected / per_period, _MOST_CYCLES)))
        in_cycle = expected - cycles * per_period
        step = first_above(self.expected_after, in_cycle)
        in_step = (in_cycle - self.expected_before[step]) / self.rates[step]
        return cycles * self.period + self.starts[step] + in_step


@define(eq=False)
class FactorSteps:
    """A factor on service times that changes in steps with the time of arrival, and repeats."""

    period: float
    tolerance: float  # A time that is this little before a step's start belongs to that step.
    # These have an item for each step. The last step ends at infinity.
    untils: list[float]
    factors: list[float]

    @compiled_separately
    def at(self, time: float) -> float:
        """Return the factor of someone who arrives at a time."""
        time += self.tolerance
        cycles = float(int(min(time / self.period, _MOST_CYCLES)))
        return self.factors[first_above(self.untils, time - cycles * self.period)]


@define(eq=False)
class Appointments:
    """Booked arrivals, in order of time. An empty booking at infinity marks the end."""

    times: list[float]
    sizes: list[int]  # How many people each booking is for.
    is_kept: Chance


@define(eq=False)
class ArrivalProcess:
    """The arrivals of one class from ``start`` until ``end``. ``time`` is that of the next.

    The sum of the gaps so far is the process's own clock. Without a profile, that is just the time.
    """

    start: float
    end: float
    day_starts: list[float]  # On its own clock. Each day draws a factor for its rate.
    gaps: Sampler
    batch: Sampler | None  # How many come together, if that is not always one.
    day_factor: Sampler
    profile: RateProfile | None = None
    appointments: Appointments | None = None
    time: float = 0.0
    _left_in_batch: int = 0  # How many are still to come at ``time``.
    _own_clock: float = 0.0
    _gap_scale: float = 1.0  # This is 1 over today's factor.
    _next_booking: int = 0
    _next_day: int = 0

    @compiled_separately
    def begin(self) -> None:
        """Start a replication, and draw its first arrival."""
        self.time = self.start
        self._next_day = 0
        self._next_booking = 0
        self._left_in_batch = 1
        self._begin_day()
        self.advance()

    def advance(self) -> None:
        """Move on to the next person, who may be of the same batch. Empty batches are skipped."""
        self._left_in_batch -= 1
        while self._left_in_batch == 0 and self.time < self.end:
            size = int(self.batch.draw()) if self.batch else 1
            if self.appointments:
                self.time = self.appointments.times[self._next_booking]
                booked = self.appointments.sizes[self._next_booking]
                size = size * booked if self.appointments.is_kept.happens() else 0
                self._next_booking += 1
            else:
                self._draw_gap()
            self._left_in_batch = size

    @compiled_separately
    def _begin_day(self) -> None:
        self._own_clock = self.day_starts[self._next_day]
        self._gap_scale = 1 / max(self.day_factor.draw(), _LEAST_DAY_FACTOR)
        self._next_day += 1

    def _draw_gap(self) -> None:
        days = self.day_starts
        self._own_clock += self.gaps.draw() * self._gap_scale
        while self._next_day < len(days) and self._own_clock >= days[self._next_day]:
            self._begin_day()  # A Poisson process has no memory, so it may start afresh.
            self._own_clock += self.gaps.draw() * self._gap_scale
        if self.profile:  # Rounding must not send time backwards.
            self.time = max(self.profile.time_by(self._own_clock), self.time)
        else:
            self.time = self._own_clock
