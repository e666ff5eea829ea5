"""The shop at an instant, rebuilt from the events before it."""

from collections import defaultdict
from collections.abc import Collection

from simulator.core.events import Done, Event, Serve, ServerBack, ServerRest, Wait
from simulator.course.format import three_decimals
from simulator.course.layouts import CAPACITY, SELF_CHECKS, SERVERS
from simulator.course.level_input import LevelInput
from simulator.course.log import counter_name
from simulator.course.stage import CourseStage

_SHOWN_COUNTERS = 12
_SHOWN_WAITING = 10


class ShopState:
    def __init__(self, stage: CourseStage, given: LevelInput) -> None:
        self.stage, self.given = stage, given
        self.servers, self_checks = given.whole(SERVERS), given.whole(SELF_CHECKS)
        self.capacity = int(given.header.get(CAPACITY, 1))
        self.counters = range(1, self.servers + self_checks + 1)
        self.lines = self.counters[: None if stage.own_lines else self.servers + 1]
        self.busy: dict[int, Serve | ServerRest] = {}
        self.freed_by: dict[int, Done | ServerBack] = {}
        self.rest_began: dict[int, float] = {}
        self.waiting: dict[int, dict[int, Wait]] = defaultdict(dict)
        self.served: set[int] = set()

    def name(self, counter: int) -> str:
        return counter_name(counter, self.servers)

    def line_of(self, counter: int) -> int:
        return min(counter, len(self.lines))

    def free_in(self, line: int) -> list[int]:
        """The counters that draw from a line, and neither serve nor rest."""
        own = self.counters[line - 1 : None if line == len(self.lines) else line]
        return [counter for counter in own if counter not in self.busy]

    def queued(self, line: int) -> list[int]:
        """Those who hold a place.

        Whom a free counter has taken holds none, though no line shows it yet.
        """
        return list(self.waiting[line])[len(self.free_in(line)) :]

    def apply(self, event: Event) -> None:
        match event:
            case Wait(_, customer, line):
                self.waiting[line][customer.number] = event
            case Serve(_, customer, counter):
                self.waiting[self.line_of(counter)].pop(customer.number, None)
                self.busy[counter] = event
                self.served.add(customer.number)
            case ServerRest(time, counter):
                self.busy[counter], self.rest_began[counter] = event, time
            case Done(server=counter) | ServerBack(server=counter):
                del self.busy[counter]
                self.freed_by[counter] = event

    def describe(self, of_interest: Collection[int]) -> list[str]:
        """A row for each counter. In a large shop: the first few, and those of interest."""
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
