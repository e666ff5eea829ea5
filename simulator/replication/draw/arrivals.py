"""Drawing the times at which one class arrives."""

from attrs import define

from simulator.replication.draw.sampling import Chance, Sampler, first_above


@define(eq=False)
class RateProfile:
    """The steps with a rate above 0. It turns a Poisson process of rate 1 into its own, exactly."""

    period: float
    starts: list[float]
    rates: list[float]
    expected_before: list[float]  # Arrivals, by each step's start.
    expected_after: list[float]  # And by its end.

    def time_by(self, expected: float) -> float:
        """The time by which so many arrivals are expected."""
        total = self.expected_after[len(self.expected_after) - 1]
        cycles = float(int(min(expected / total, 1e18)))
        in_cycle = expected - cycles * total
        step = first_above(self.expected_after, in_cycle)
        in_step = (in_cycle - self.expected_before[step]) / self.rates[step]
        return cycles * self.period + self.starts[step] + in_step


@define(eq=False)
class Appointments:
    """The last is at infinity."""

    times: list[float]
    sizes: list[int]
    kept: Chance


@define(eq=False)
class ArrivalProcess:
    """``time`` is that of the next arrival. People come from ``start`` until ``end``.

    Each day draws its own factor. ``days`` has where they begin, as the sum of the gaps by then.
    """

    start: float
    end: float
    days: list[float]
    gaps: Sampler
    batch: Sampler | None
    day_factor: Sampler
    profile: RateProfile | None = None
    appointments: Appointments | None = None
    time: float = 0.0
    _people: int = 0  # Of the batch that comes then.
    _gaps_so_far: float = 0.0
    _stretch: float = 1.0
    _booking: int = 0
    _day: int = 0

    def begin(self) -> None:
        self.time, self._day, self._booking, self._people = self.start, 0, 0, 1
        self._begin_day()
        self.advance()

    def advance(self) -> None:
        """To the next person, who may be of the same batch."""
        self._people -= 1
        while self._people == 0 and self.time < self.end:
            size = int(self.batch.draw()) if self.batch else 1
            if self.appointments:
                self.time = self.appointments.times[self._booking]
                size *= self.appointments.sizes[self._booking] * self.appointments.kept.happens()
                self._booking += 1
            else:
                self._draw_gap()
            self._people = size

    def _begin_day(self) -> None:
        self._gaps_so_far = self.days[self._day]
        self._stretch = 1 / max(self.day_factor.draw(), 1e-250)
        self._day += 1

    def _draw_gap(self) -> None:
        self._gaps_so_far += self.gaps.draw() * self._stretch
        while self._day < len(self.days) and self._gaps_so_far >= self.days[self._day]:
            self._begin_day()  # A Poisson process has no memory, so it may start afresh.
            self._gaps_so_far += self.gaps.draw() * self._stretch
        if self.profile:  # Rounding must not send time backwards.
            self.time = max(self.profile.time_by(self._gaps_so_far), self.time)
        else:
            self.time = self._gaps_so_far
