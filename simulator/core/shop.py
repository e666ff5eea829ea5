"""The layout of a shop: its lines, and the servers that draw from each."""

from collections.abc import Iterable

from attrs import field, frozen

from simulator.errors import require_whole
from simulator.messages.message import Message

MAX_SERVERS = 100_000


@frozen
class Line:
    """A first-in, first-out line with ``capacity`` waiting places (None for no limit)."""

    servers: int = 1
    capacity: int | None = None

    def __attrs_post_init__(self) -> None:
        require_whole(Message("course.servers_of_a_line"), self.servers, 1, MAX_SERVERS)
        if self.capacity is not None:
            require_whole(Message("course.capacity_of_a_line"), self.capacity, 0)


def _as_tuple(lines: Iterable[Line]) -> tuple[Line, ...]:
    return tuple(lines)


@frozen
class Shop:
    """A shop's lines, in the order that customers consider them.

    Servers are numbered from 1, line by line.
    """

    lines: tuple[Line, ...] = field(converter=_as_tuple)

    def __attrs_post_init__(self) -> None:
        require_whole("servers", self.servers, 0, MAX_SERVERS)

    @classmethod
    def separate(cls, servers: int, capacity: int | None = None) -> "Shop":
        """Return a shop in which each server has a line of its own."""
        require_whole("servers", servers, 0, MAX_SERVERS)
        return cls([Line(1, capacity)] * servers)

    @classmethod
    def shared(cls, servers: int, capacity: int | None = None) -> "Shop":
        """Return a shop in which all the servers share one line."""
        require_whole("servers", servers, 0, MAX_SERVERS)
        return cls([Line(servers, capacity)] if servers else [])

    @property
    def servers(self) -> int:
        """Return the number of servers in the whole shop."""
        return sum(line.servers for line in self.lines)
