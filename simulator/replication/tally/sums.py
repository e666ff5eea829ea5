"""What is added up for some customers over some time."""

from attrs import define

from simulator.jit.arrays import floats_named

# A row of a sample has these, each added over its replications.
SUMS = floats_named(
    "arrived served waited left abandoned in_time wait stay longest overtime p95 "
    "line busy duty time days served_days retried first_tries lost held"
)
WIDTH = SUMS.itemsize // 8


@define(eq=False)
class Sums:
    """Of one replication. ``line``, ``busy`` and ``duty`` are people multiplied by time."""

    time: float
    planned_duty: float
    served: int = 0
    left: int = 0
    abandoned: int = 0
    waited: int = 0
    in_time: int = 0
    wait: float = 0.0
    stay: float = 0.0
    longest: float = 0.0
    overtime: float = 0.0
    p95: float = 0.0
    line: float = 0.0
    busy: float = 0.0
    duty: float = 0.0
    retried: int = 0
    lost: int = 0  # For good. They count where their first try does.
    held: float = 0.0

    def clear(self) -> None:
        self.served = self.left = self.abandoned = self.waited = self.in_time = 0
        self.wait = self.stay = self.longest = self.overtime = self.line = self.busy = 0.0
        self.p95, self.duty, self.retried, self.lost, self.held = 0.0, self.planned_duty, 0, 0, 0.0

    def add_counts(self, other: "Sums") -> None:
        """All that comes out the same in whatever order it is added."""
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
        self.add_counts(other)
        self.wait += other.wait
        self.stay += other.stay

    def add_to(self, rows: list[float], row: int) -> None:
        """In the order of SUMS."""
        first = row * WIDTH
        rows[first] += self.served + self.left + self.abandoned
        rows[first + 1] += self.served
        rows[first + 2] += self.waited
        rows[first + 3] += self.left
        rows[first + 4] += self.abandoned
        rows[first + 5] += self.in_time
        rows[first + 6] += self.wait
        rows[first + 7] += self.stay
        rows[first + 8] += self.longest
        rows[first + 9] += self.overtime
        rows[first + 10] += self.p95
        rows[first + 11] += self.line
        rows[first + 12] += self.busy
        rows[first + 13] += self.duty
        rows[first + 14] += self.time
        rows[first + 15] += 1
        rows[first + 16] += self.served > 0
        rows[first + 17] += self.retried
        rows[first + 18] += self.served + self.left + self.abandoned - self.retried
        rows[first + 19] += self.lost
        rows[first + 20] += self.held
