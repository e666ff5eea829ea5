"""The sums from which every metric but a percentile is worked out."""

from attrs import define

from simulator.jit.arrays import floats_named
from simulator.jit.layout import WORD
from simulator.jit.subset import compiled_separately

# The record of one slot in a row of a sample. Each field is added up over the row's replications.
# Those without a comment are the attributes of ``Sums``.
SUMS = floats_named(
    "arrived",  # Those who were served, left or abandoned.
    "served",
    "waited",
    "left",
    "abandoned",
    "in_time",
    "wait",
    "stay",
    "longest",
    "overtime",
    "p95",
    "line",
    "busy",
    "duty",
    "time",
    "days",  # The number of replications.
    "served_days",  # The replications in which anyone was served.
    "retried",
    "first_tries",  # The arrivals that were not retries.
    "lost",
    "held",
)
_SUMS_WIDTH = SUMS.itemsize // WORD


@define(eq=False)
class Sums:
    """The sums of one cell over one slot of time, in one replication."""

    time: float  # The slot's length.
    planned_duty: float  # The time on duty that the shifts give, over all servers.

    # Counts of those who arrived in the slot.
    served: int = 0
    left: int = 0  # They found no room, or were sent away.
    abandoned: int = 0  # They ran out of patience, or balked.
    waited: int = 0
    in_time: int = 0  # They were served within the service level's threshold.
    retried: int = 0  # Their arrival was a retry.
    lost: int = 0  # They were never served, on any try. They count where their first try does.

    # The times of those who arrived in the slot and were served.
    wait: float = 0.0
    stay: float = 0.0  # Waiting and service together.
    longest: float = 0.0  # The longest wait.
    p95: float = 0.0  # The percentile of the waits. Only the whole measured time has one.
    overtime: float = 0.0  # How long after the end the last one left, served or not.

    # Time spent within the slot, added up over people.
    line: float = 0.0  # By customers in a line.
    busy: float = 0.0  # By servers serving or wrapping up.
    duty: float = 0.0  # By servers on duty, or working past it.
    held: float = 0.0  # By servers held after a service.

    @compiled_separately
    def clear(self) -> None:
        """Start a replication."""
        self.served = self.left = self.abandoned = self.waited = self.in_time = 0
        self.retried = self.lost = 0
        self.wait = self.stay = self.longest = self.p95 = self.overtime = 0.0
        self.line = self.busy = self.held = 0.0
        self.duty = self.planned_duty

    def add_counts(self, other: "Sums") -> None:
        """Take in another's counts and maxima, which come out the same in any order."""
        self.served += other.served
        self.left += other.left
        self.abandoned += other.abandoned
        self.waited += other.waited
        self.in_time += other.in_time
        self.retried += other.retried
        self.lost += other.lost
        self.longest = max(self.longest, other.longest)
        self.overtime = max(self.overtime, other.overtime)

    def add(self, other: "Sums") -> None:
        """Take in another's customers: their counts and maxima, and their waits and stays."""
        self.add_counts(other)
        self.wait += other.wait
        self.stay += other.stay

    def add_to(self, records: list[float], index: int) -> None:
        """Add these sums to one of some SUMS records, which are seen as a flat list of floats."""
        first = index * _SUMS_WIDTH
        arrived = self.served + self.left + self.abandoned
        records[first] += arrived
        records[first + 1] += self.served
        records[first + 2] += self.waited
        records[first + 3] += self.left
        records[first + 4] += self.abandoned
        records[first + 5] += self.in_time
        records[first + 6] += self.wait
        records[first + 7] += self.stay
        records[first + 8] += self.longest
        records[first + 9] += self.overtime
        records[first + 10] += self.p95
        records[first + 11] += self.line
        records[first + 12] += self.busy
        records[first + 13] += self.duty
        records[first + 14] += self.time
        records[first + 15] += 1
        records[first + 16] += 1 if self.served else 0
        records[first + 17] += self.retried
        records[first + 18] += arrived - self.retried
        records[first + 19] += self.lost
        records[first + 20] += self.held
