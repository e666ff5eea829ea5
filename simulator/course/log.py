"""The event log, as the Java program prints it.

Each event is a line such as `0.500 1 serves by server 1`, and a line of statistics ends the log. A
counter is a server or a self-check.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from simulator.core.events import Arrive, Done, Event, Leave, Serve, ServerBack, ServerRest, Wait
from simulator.core.run import Run
from simulator.core.statistics import Statistics
from simulator.course.format import three_decimals
from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.fields import MAX_TIME

_BLOCK_LINES = 2048  # Lines are joined into blocks, which are much faster to write.


class LogWording(NamedTuple):
    """The words of one edition's log. The defaults are those of the five levels."""

    # What follows the customer on a line. The counter's name takes the place of {}.
    serve: str = "serves by {}"
    wait: str = "waits at {}"
    done: str = "done serving by {}"
    server: str = "server "  # What comes before a server's number.
    customer: str = ""  # What comes before a customer's number.
    rests: bool = False  # Whether the start and the end of a rest have lines.
    gap: str = ""  # What comes before the line of statistics.

    def prints(self, event: Event) -> bool:
        """Return whether this event has a line in the log."""
        return self.rests or not isinstance(event, ServerRest | ServerBack)


def counter_name(number: int, servers: int, server: str = "server ") -> str:
    """Return a name such as `server 2` or `self-check 3`.

    Self-checks are numbered after the servers. Their shared line has the first one's number.
    """
    return f"{server}{number}" if number <= servers else f"self-check {number}"


def _endings(wording: LogWording, servers: int, counters: int) -> dict[type, Callable[[Any], str]]:
    """Return, for each class of a customer's event, a function that gives the end of its line."""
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
    """Return the log's last line: the mean wait, the number served and the number who left."""
    return f"[{three_decimals(statistics.mean_wait)} {statistics.served} {statistics.left}]\n"


def _past_the_limit() -> InputError:
    return InputError(Message("course.time_past_limit"))


def within_limit(events: Iterable[Event]) -> Iterator[Event]:
    """Yield the events, but raise InputError at the first that is later than ``MAX_TIME``."""
    for event in events:
        if event.time > MAX_TIME:
            raise _past_the_limit()
        yield event


def log_blocks(run: Run, wording: LogWording, servers: int, counters: int) -> Iterator[str]:
    """Yield the whole log, many lines at a time.

    If the run fails, the lines up to that point are yielded before the error is raised.
    """
    words_for = _endings(wording, servers, counters).get
    prefix = f" {wording.customer}"
    lines: list[str] = []
    # Events often share a time, which is then formatted only once.
    now = -1.0
    stamp = ""
    event: Any
    try:
        for event in run:
            if event.time != now:
                now = event.time
                if now > MAX_TIME:
                    raise _past_the_limit()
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
