"""The values in a level's or an edition's input, and the shop and customers they describe."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import Factory, define, field

from simulator.core.customer import Customer
from simulator.core.shop import Shop
from simulator.course.layouts import (
    ARRIVAL,
    CAPACITY,
    GREEDY,
    ID,
    LISTED_SERVICE,
    REST,
    SELF_CHECKS,
    SERVERS,
    SERVICE,
)
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.fields import MAX_TIME, InputField


@define
class LevelInput:
    """An input that has been read: a value for each field of the header, and a column for others.

    Columns keep a large file small in memory. ``last_line`` is where the file ends, for errors that
    only the run can find. ``notes`` are remarks for the user on how the file was read.
    """

    header: dict[InputField, float]
    columns: dict[InputField, Sequence[float]] = Factory(dict)
    last_line: int = field(default=1, eq=False)
    notes: list[Message] = field(factory=list, eq=False)

    def __getitem__(self, wanted: InputField) -> float:
        return self.header[wanted]

    def whole(self, wanted: InputField) -> int:
        """Return a whole number from the header, or 0 if the layout has no such field."""
        return int(self.header.get(wanted, 0))

    @property
    def capacity(self) -> int:
        """Return the number of waiting places in each line, which is 1 if the header omits it."""
        return int(self.header.get(CAPACITY, 1))

    def shop(self, capacity: int) -> Shop:
        """Return a shop with a line for each server, then one that the self-checks share."""
        servers = Shop.separate(self.whole(SERVERS), capacity)
        self_checks = Shop.shared(self.whole(SELF_CHECKS), capacity)
        return Shop(servers.lines + self_checks.lines)

    def in_time_order(self) -> bool:
        """Return whether the rows are already in order of arrival."""
        return all(a <= b for a, b in pairwise(self.columns.get(ARRIVAL, ())))

    def row_order(self) -> Sequence[int]:
        """Return the indexes of the rows in order of arrival. Ties keep the file's order."""
        arrivals = self.columns[ARRIVAL]
        rows = range(len(arrivals))
        return rows if self.in_time_order() else sorted(rows, key=arrivals.__getitem__)

    def customers(self, service: float = 1.0) -> Iterator[Customer]:
        """Yield the customers in order of arrival. ``service`` is for rows that give no time.

        They are numbered by row or, if the log will show ids of their own, by arrival.
        """
        arrivals = self.columns[ARRIVAL]
        services = self.columns.get(SERVICE)
        greedy = self.columns.get(GREEDY)
        has_ids = ID in self.columns
        for place, row in enumerate(self.row_order()):
            number = place + 1 if has_ids else row + 1
            length = services[row] if services else service
            yield Customer(number, arrivals[row], length, bool(greedy and greedy[row]))

    def lists(self, tail: InputField) -> bool:
        """Return whether the run takes this field's values from a list after the rows."""
        if tail not in self.columns:
            return False
        is_optional = ID in self.columns
        return bool(self.columns[tail]) or not is_optional

    def listed(self, tail: InputField) -> Iterator[float]:
        """Yield the values in the list after the rows. Asking for one more is an InputError."""
        yield from self.columns[tail]
        raise InputError(
            Message(
                "course.too_few_rests" if tail == REST else "course.too_few_services",
                line=self.last_line,
                name=tail.name,
                count=len(self.columns[tail]),
            )
        )

    def may_fail_midway(self) -> bool:
        """Return whether a list might run out, or a time pass the limit, during the run."""
        arrivals = self.columns.get(ARRIVAL)
        if not arrivals:
            return False
        lists = [self.columns[tail] for tail in (REST, LISTED_SERVICE) if self.lists(tail)]
        if any(len(values) < len(arrivals) for values in lists):
            return True
        # No time can exceed the last arrival plus all the services and rests, end to end. Without a
        # column of services, each customer takes 1.0.
        work = sum(self.columns.get(SERVICE, [len(arrivals)])) + sum(map(sum, lists))
        return max(arrivals) + work > MAX_TIME / 2
