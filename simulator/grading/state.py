"""The state of a level's shop at an instant, rebuilt from the events before it.

A counter is a server or a self-check. A line has the number of the first counter that draws from
it.
"""

from collections import defaultdict
from collections.abc import Collection

from simulator.core.events import Done, Event, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.course.layouts import SELF_CHECKS, SERVERS
from simulator.course.level_input import LevelInput
from simulator.course.log import counter_name
from simulator.course.stage import CourseStage

_SHOWN_COUNTERS = 12
_SHOWN_WAITING = 10


class ShopState:
    """Who is being served, resting and waiting. Call ``apply`` with each event in turn."""

    def __init__(self, stage: CourseStage, given: LevelInput) -> None:
        self.stage = stage
        self.given = given
        self.servers = given.whole(SERVERS)
        self.capacity = given.capacity
        self.counters = range(1, self.servers + given.whole(SELF_CHECKS) + 1)
        self.lines = self.counters if stage.own_lines else self.counters[: self.servers + 1]
        # By counter: the event that occupies it, the last that freed it, and its last rest's start.
        self.busy: dict[int, Serve | ServerRest] = {}
        self.freed_by: dict[int, Done | ServerBack] = {}
        self.rest_began: dict[int, float] = {}
        # By line, then by customer number, with the head of the line first.
        self.waiting: dict[int, dict[int, Wait]] = defaultdict(dict)
        self.served: set[int] = set()  # The customers whose service has begun.

    def name(self, counter: int) -> str:
        """Return a counter's name, such as `server 2` or `self-check 3`."""
        return counter_name(counter, self.servers)

    def line_of(self, counter: int) -> int:
        """Return the number of the line from which a counter takes its customers."""
        return min(counter, len(self.lines))

    def rests(self) -> dict[int, ServerRest]:
        """Return the rests that are under way, by the number of the server."""
        return {
            server: event for server, event in self.busy.items() if isinstance(event, ServerRest)
        }

    def _free_counters(self, line: int) -> list[int]:
        """Return the counters that draw from a line, and are neither serving nor resting."""
        is_last_line = line == len(self.lines)
        own = self.counters[line - 1 :] if is_last_line else self.counters[line - 1 : line]
        return [counter for counter in own if counter not in self.busy]

    def queued(self, line: int) -> list[int]:
        """Return the numbers of the customers who hold a place in a line.

        A customer whom a free counter is about to serve holds none, though no event shows it yet.
        """
        return list(self.waiting[line])[len(self._free_counters(line)) :]

    def apply(self, event: Event) -> None:
        """Update the state with the next event of the run."""
        match event:
            case Wait(_, customer, line):
                self.waiting[line][customer.number] = event
            case Serve(_, customer, counter):
                self.waiting[self.line_of(counter)].pop(customer.number, None)
                self.busy[counter] = event
                self.served.add(customer.number)
            case ServerRest(time, counter):
                self.busy[counter] = event
                self.rest_began[counter] = time
            case Done(server=counter) | ServerBack(server=counter):
                del self.busy[counter]
                self.freed_by[counter] = event

    def describe(self, of_interest: Collection[int]) -> list[str]:
        """Return a line of text for each counter, saying what it does and who waits for it.

        In a large shop, only the first few counters and those ``of_interest`` are described.
        """
        shown = [n for n in self.counters if n <= _SHOWN_COUNTERS or n in of_interest]
        rows = [f"{self.name(n)}: {self._doing(n)}{self._line(n)}" for n in shown]
        if hidden := len(self.counters) - len(shown):
            rows.append(f"and {hidden} more")
        return rows or ["there are no servers"]

    def _doing(self, counter: int) -> str:
        match self.busy.get(counter):
            case Serve(time, customer):
                return f"serving customer {customer.number} since {three_decimals(time)}"
            case ServerRest(until=until):
                return f"resting until {three_decimals(until)}"
        return "free"

    def _line(self, counter: int) -> str:
        if counter not in self.lines:
            return ""
        numbers = [str(number) for number in self.waiting[counter]]
        if len(numbers) > _SHOWN_WAITING:
            numbers[_SHOWN_WAITING:] = [f"... ({len(numbers)} in all)"]
        alone = counter <= self.servers or self.stage.own_lines
        label = "waiting" if alone else "waiting for any self-check"
        return f"; {label}: {', '.join(numbers) or 'nobody'}"
