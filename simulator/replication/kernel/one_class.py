"""Drawing and tallying a block of one class's visits to one desk, in loops that do one thing each.

The results are those of ``Draws.draw_first`` and ``Tally.count_customer``, in half the time.
"""

from simulator.network.visits import SERVED, Visit
from simulator.replication.draw.customers import Draws
from simulator.replication.tally.cell import Outcome
from simulator.replication.tally.tally import Tally


def draw_block(draws: Draws, visits: list[Visit]) -> int:
    """Returns how many. Each purpose has its own stream, so the order of drawing is free."""
    kind, count = draws.classes[0], 0
    arrivals, stage = kind.arrivals, kind.start
    while count < len(visits) and arrivals.time < draws.end:
        visits[count].joined = arrivals.time
        arrivals.advance()
        count += 1
    for place in range(count):
        visits[place].service = stage.service.draw()
    # What is the same for everyone is still there from the block before.
    if stage.patience.stream or visits[len(visits) - 1].patience != stage.patience.a:
        for place in range(count):
            visits[place].patience = stage.patience.draw()
    if stage.rest:
        for place in range(count):
            visits[place].rest = stage.rest.draw() * stage.rests.happens()
    if kind.greedy.stream:
        for place in range(count):
            visits[place].greedy = kind.greedy.happens()
    return count


def count_block(tally: Tally, visits: list[Visit], count: int) -> None:
    place = 0
    while place < count:
        place = _count_plain_visits(tally, visits, place, count)
        if place < count:
            tally.count_customer(visits[place])
            place += 1


def _count_plain_visits(tally: Tally, visits: list[Visit], first: int, count: int) -> int:
    """From the first, for as long as they come and are served in the measured time.

    Returns the place of the one who is not.
    """
    stage, crew, intervals = tally.stages[0], tally.crews[1], tally.intervals
    if len(tally.stages) > 1 or len(tally.in_shop) or crew.busy or crew.speed != 1:
        return first
    interval = intervals.of(visits[first].joined)
    for place in range(first, count):
        visit = visits[place]
        came, began, ended = visit.joined, visit.waited_until, visit.ended
        wait, in_time = began - came, began <= came + tally.within
        if (visit.fate != SERVED) | (came < intervals.start) | (came >= intervals.until):
            return place
        if ended < intervals.edges[interval + 1]:
            stage.line.add_within(wait, interval)
            stage.busy.add_within(ended - began, interval)
        else:
            while came >= intervals.edges[interval + 1]:
                interval += 1
            stage.line.add(came, began, interval, 0)
            stage.busy.add(began, ended, interval, 0)
            stage.own.count_overtime(interval, ended)
        stage.own.count_served(
            interval, Outcome(SERVED, wait, wait + visit.service, wait > 0, in_time)
        )
    return count
