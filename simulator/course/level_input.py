"""A level's input once it has been read."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import Factory, define, field

from simulator.core.customer import Customer
from simulator.core.errors import InputError
from simulator.core.shop import Shop
from simulator.course.layouts import ARRIVAL, GREEDY, REST, SELF_CHECKS, SERVERS, SERVICE
from simulator.text.fields import MAX_TIME, Field


@define
class LevelInput:
    """The header's values and a column for each repeated field, so that large files stay small."""

    header: dict[Field, float]
    columns: dict[Field, Sequence[float]] = Factory(dict)
    last_line: int = field(default=1, eq=False)
    notes: list[str] = field(factory=list, eq=False)

    def __getitem__(self, wanted: Field) -> float:
        return self.header[wanted]

    def whole(self, wanted: Field) -> int:
        return int(self.header.get(wanted, 0))

    def shop(self, capacity: int) -> Shop:
        """A line for each server, then one that the self-checks share."""
        servers = Shop.separate(self.whole(SERVERS), capacity)
        self_checks = Shop.shared(self.whole(SELF_CHECKS), capacity)
        return Shop(servers.lines + self_checks.lines)

    def in_time_order(self) -> bool:
        return all(a <= b for a, b in pairwise(self.columns.get(ARRIVAL, ())))

    def customers(self, service: float = 1.0) -> Iterator[Customer]:
        """In time order, numbered in input order. ``service`` is for rows that give none."""
        arrivals = self.columns[ARRIVAL]
        services, greedy = self.columns.get(SERVICE), self.columns.get(GREEDY)
        rows: Sequence[int] = range(len(arrivals))
        if not self.in_time_order():
            rows = sorted(rows, key=arrivals.__getitem__)
        for row in rows:
            length = services[row] if services else service
            yield Customer(row + 1, arrivals[row], length, bool(greedy and greedy[row]))

    def rests(self) -> Iterator[float]:
        yield from self.columns[REST]
        raise InputError(
            f"line {self.last_line}: rest length: found {len(self.columns[REST])} in all, but the "
            "run needs more; add one for each service by a server, with 0 for no rest"
        )

    def may_fail_midway(self) -> bool:
        """Whether only a trial run can show that the rests suffice and the times stay in range."""
        arrivals = self.columns.get(ARRIVAL)
        if not arrivals:
            return False
        rests = self.columns.get(REST)
        if rests is not None and len(rests) < len(arrivals):
            return True
        work = sum(self.columns.get(SERVICE, [len(arrivals)])) + sum(rests or ())
        return max(arrivals) + work > MAX_TIME / 2
