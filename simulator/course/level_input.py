"""A level's input once it has been read."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import Factory, define, field

from simulator.core.customer import Customer
from simulator.core.shop import Shop
from simulator.course.layouts import (
    ARRIVAL,
    GREEDY,
    ID,
    LISTED_SERVICE,
    REST,
    SELF_CHECKS,
    SERVERS,
    SERVICE,
)
from simulator.errors import InputError
from simulator.text.fields import MAX_TIME, InputField


@define
class LevelInput:
    """The header's values and a column for each repeated field, so that large files stay small."""

    header: dict[InputField, float]
    columns: dict[InputField, Sequence[float]] = Factory(dict)
    last_line: int = field(default=1, eq=False)
    notes: list[str] = field(factory=list, eq=False)

    def __getitem__(self, wanted: InputField) -> float:
        return self.header[wanted]

    def whole(self, wanted: InputField) -> int:
        return int(self.header.get(wanted, 0))

    def shop(self, capacity: int) -> Shop:
        """A line for each server, then one that the self-checks share."""
        servers = Shop.separate(self.whole(SERVERS), capacity)
        self_checks = Shop.shared(self.whole(SELF_CHECKS), capacity)
        return Shop(servers.lines + self_checks.lines)

    def in_time_order(self) -> bool:
        return all(a <= b for a, b in pairwise(self.columns.get(ARRIVAL, ())))

    def row_order(self) -> Sequence[int]:
        """By time of arrival, then by row."""
        arrivals = self.columns[ARRIVAL]
        rows = range(len(arrivals))
        return rows if self.in_time_order() else sorted(rows, key=arrivals.__getitem__)

    def customers(self, service: float = 1.0) -> Iterator[Customer]:
        """In time order. ``service`` is for rows that give none.

        They are numbered by row or, if they have ids of their own to go by, by arrival.
        """
        arrivals, has_ids = self.columns[ARRIVAL], ID in self.columns
        services, greedy = self.columns.get(SERVICE), self.columns.get(GREEDY)
        for place, row in enumerate(self.row_order()):
            number, length = (place if has_ids else row) + 1, services[row] if services else service
            yield Customer(number, arrivals[row], length, bool(greedy and greedy[row]))

    def lists(self, tail: InputField) -> bool:
        """Whether the run takes these from a list. After rows with ids, the list is optional."""
        return tail in self.columns and bool(self.columns[tail] or ID not in self.columns)

    def listed(self, tail: InputField) -> Iterator[float]:
        yield from self.columns[tail]
        raise InputError(
            f"line {self.last_line}: {tail.name}: found {len(self.columns[tail])} in all, but the "
            "run needs more; add one for each service"
            + " by a server, with 0 for no rest"
            * (tail == REST)
        )

    def may_fail_midway(self) -> bool:
        """Whether only a trial run can show that the lists suffice and the times stay in range."""
        arrivals = self.columns.get(ARRIVAL)
        if not arrivals:
            return False
        lists = [self.columns[tail] for tail in (REST, LISTED_SERVICE) if self.lists(tail)]
        if any(len(values) < len(arrivals) for values in lists):
            return True
        work = sum(self.columns.get(SERVICE, [len(arrivals)])) + sum(map(sum, lists))
        return max(arrivals) + work > MAX_TIME / 2
