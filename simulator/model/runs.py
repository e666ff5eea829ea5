"""One uninterrupted run of the engine, which starts with an empty system.

A replication of a plain scenario is one such run. A replication of a week has one from each opening
to the next closure or, if the desk never closes, a single long one with a warm-up.
"""

from functools import cached_property
from math import inf

from attrs import field, frozen

from simulator.model.cells import Cells
from simulator.model.customers import CustomerClass
from simulator.model.distributions import Distribution
from simulator.model.limits import MAX_SHIFT_CHANGES
from simulator.model.offered_load import OfferedLoad, load_between, station_pools
from simulator.model.system import System
from simulator.model.week import MeasuredDay

# Rough ratios of computing time, by which the size of a run is estimated.
_VISITS_PER_BEHAVIOUR_VISIT = 2
_SERVERS_PER_VISIT = 20  # So many servers changing shift take as long as one visit.


@frozen(slots=False, kw_only=True)
class SingleRun(System):
    """All that the engine needs for one run. Its teams have only the shifts of this run."""

    begins: float  # Nobody arrives before this.
    end: float  # Nobody arrives after this.
    days: tuple[MeasuredDay, ...]  # The spans that are measured.
    step: float  # The length of an interval.
    within: float  # The service level's threshold, for classes without their own.
    seed: int
    closes: bool  # Whether the end is that of a working day.
    cells: Cells = field(eq=False, repr=False)
    ahead: float = 0.0  # How much later this run's times are than the same times of the week.
    goes_on: bool = False  # Whether the desk stays open after the last day that is measured.

    @property
    def is_of_week(self) -> bool:
        """Say whether this run belongs to a week."""
        return self.clock.is_week

    def expected_people(self, customer_class: CustomerClass) -> float:
        """Return the mean number of a class's customers in this run, its warm-up included."""
        return customer_class.arrivals.expected_in(self.begins, self.end)

    @cached_property
    def offered_loads(self) -> list[OfferedLoad]:
        """Return the load over the whole run on each set of stations that could be overloaded."""
        return [load_between(self, pool, self.begins, self.end) for pool in station_pools(self)]

    @property
    def last_shift_change(self) -> float:
        """Return the time by which shifts will have changed as often as the limit allows."""
        if not self.shift_change_rate:
            return inf
        return self.end + MAX_SHIFT_CHANGES / self.shift_change_rate

    @cached_property
    def last_departure(self) -> float:
        """Return a rough time by which the last customer has gone, for a run whose shifts repeat.

        Shifts keep changing until then, which can be most of the work of a run that is overloaded.
        """
        if not self.shift_change_rate:
            return self.end
        longest_service = 0.0
        for number, stage in self.stages:
            pace = max(
                team.speed * (team.share_on_duty if team.hands_over else 1)
                for team in self.teams_at(stage.station)
            )
            factor = self.classes[number].arrivals.greatest_service_factor
            longest_service = max(longest_service, factor * stage.mean / pace)
        overload = 1.0
        if self.nobody_is_lost and not self.behaviours and not self.sends_away:
            overload = max([overload, *(load.share for load in self.offered_loads if load.servers)])
        return longest_service + self.end * overload

    @cached_property
    def size(self) -> float:
        """Return the computing that this run takes, as a number of visits that take as long."""
        size: float = sum(
            self.expected_people(one) * sum(stage.visits for stage in one.stages)
            for one in self.classes
        )
        if self.behaviours:
            size *= _VISITS_PER_BEHAVIOUR_VISIT
        size = size + sum(day.interval_count(self.step) for day in self.days) + 1
        for customer_class in self.classes:
            arrivals = customer_class.arrivals
            if isinstance(arrivals.source, Distribution):
                # Gaps that are nearly all 0 bring far more people than their mean suggests.
                size += (arrivals.source.sd / arrivals.source.mean) ** 2
            if arrivals.batch and arrivals.batch.mean < 1:
                # Empty batches must be drawn too.
                size += self.expected_people(customer_class) / arrivals.batch.mean
        shift_changes = 1 + self.shift_change_rate * (self.last_departure - self.begins)
        people = sum(team.people for team in self.teams)
        return size + shift_changes * (1 + people / _SERVERS_PER_VISIT)
