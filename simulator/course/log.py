"""The event log, as the Java program prints it."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.core.run import Run
from simulator.core.statistics import Statistics
from simulator.course.format import three_decimals
from simulator.errors import InputError
from simulator.text.fields import MAX_TIME

_BLOCK_LINES = 2048


class LogWording(NamedTuple):
    """An edition's words. A counter's name takes the place of {}. The defaults are the levels'."""

    serve: str = "serves by {}"
    wait: str = "waits at {}"
    done: str = "done serving by {}"
    server: str = "server "
    customer: str = ""
    rests: bool = False  # Whether they print.
    gap: str = ""  # Before the last line.

    def prints(self, event: Event) -> bool:
        return self.rests or not isinstance(event, ServerRest | ServerBack)


def counter_name(number: int, servers: int, server: str = "server ") -> str:
    """Self-checks are numbered after the servers. A shared line has the first one's number."""
    return f"{server}{number}" if number <= servers else f"self-check {number}"


def _endings(wording: LogWording, servers: int, counters: int) -> dict[type, Callable[[Any], str]]:
    """For each kind of customer's event, the rest of its line after the customer."""
    names = [counter_name(number, servers, wording.server) for number in range(counters + 1)]
    serves, waits, done = (
        [f" {words.format(name)}\n" for name in names]
        for words in (wording.serve, wording.wait, wording.done)
    )
    return {
        Arrive: lambda event: " arrives\n",
        Serve: lambda event: serves[event.server],
        Wait: lambda event: waits[event.line],
        Leave: lambda event: " leaves\n",
        Done: lambda event: done[event.server],
    }


def summary_line(statistics: Statistics) -> str:
    return f"[{three_decimals(statistics.mean_wait)} {statistics.served} {statistics.left}]\n"


def past_the_limit() -> InputError:
    return InputError(
        "the run reaches a time beyond the limit of 1e15; use a larger unit of time, "
        "so that times are smaller and rates larger"
    )


def within_limit(events: Iterable[Event]) -> Iterator[Event]:
    for event in events:
        if event.time > MAX_TIME:
            raise past_the_limit()
        yield event


def log_blocks(run: Run, wording: LogWording, servers: int, counters: int) -> Iterator[str]:
    """The whole log, many lines at a time."""
    words_for = _endings(wording, servers, counters).get
    prefix = f" {wording.customer}"
    lines: list[str] = []
    now, stamp = -1.0, ""
    event: Any
    try:
        for event in run:
            if event.time != now:
                now = event.time
                if now > MAX_TIME:
                    raise past_the_limit()
                stamp = three_decimals(now)
            if words := words_for(type(event)):
                customer = event.customer
                mark = "(greedy)" if customer.greedy else ""
                lines.append(f"{stamp}{prefix}{customer.number}{mark}{words(event)}")
                if len(lines) >= _BLOCK_LINES:
                    yield "".join(lines)
                    lines.clear()
            elif wording.rests:
                word = "rest" if isinstance(event, ServerRest) else "back"
                lines.append(f"{stamp} server {event.server} {word}\n")
    except InputError:
        yield "".join(lines)
        raise
    yield "".join(lines) + wording.gap + summary_line(run.statistics())
