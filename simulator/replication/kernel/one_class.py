"""Faster loops that draw and tally a block of visits, for a single desk with one customer class.

They give the same results as ``CustomerDraws.draw_first`` and ``DayTally.count_customer``, in half
the time, because each loop does only one thing.
"""

from simulator.jit.subset import compiled_separately
from simulator.network.visits import SERVED, Visit
from simulator.replication.draw.customers import CustomerDraws
from simulator.replication.tally.cell import Measurement
from simulator.replication.tally.tally import DayTally
from simulator.replication.tally.time_averages import IN_ARRIVAL_ORDER


@compiled_separately
def draw_block(draws: CustomerDraws, visits: list[Visit]) -> int:
    """Draw the next customers into these visits, and return how many there were.

    Each purpose has its own stream, so drawing all of one kind first changes no number.
    """
    customer_class = draws.classes[0]
    arrivals = customer_class.arrivals
    stage = customer_class.first_stage
    count = 0
    while count < len(visits) and arrivals.time < draws.end:
        visits[count].joined = arrivals.time
        arrivals.advance()
        count += 1
    for index in range(count):
        visits[index].service = stage.service.draw()
    if stage.service_factor:
        for index in range(count):
            visits[index].service *= stage.service_factor.at(visits[index].joined)
    # A constant patience is still there from earlier blocks, once one of them has been full.
    if stage.patience.stream or visits[len(visits) - 1].patience != stage.patience.a:
        for index in range(count):
            visits[index].patience = stage.patience.draw()
    if stage.rest_length:
        for index in range(count):
            visits[index].rest = stage.draw_rest(stage.rest_length)
    if customer_class.greedy.stream:
        for index in range(count):
            visits[index].greedy = customer_class.greedy.happens()
    return count


def count_block(tally: DayTally, visits: list[Visit], count: int) -> None:
    """Tally the first ``count`` visits. Any that the quick loop cannot take go the usual way."""
    index = 0
    while index < count:
        index = _count_plain_visits(tally, visits, index, count)
        if index < count:
            tally.count_customer(visits[index])
            index += 1


@compiled_separately
def _count_plain_visits(tally: DayTally, visits: list[Visit], first: int, count: int) -> int:
    """Tally visits from ``first`` on, while they came in the measured time and were served.

    Return the index of the first that was not tallied.
    """
    stage = tally.stages[0]
    server = tally.servers[1]
    intervals = tally.intervals
    if len(tally.stages) > 1 or len(tally.present_changes) or server.busy or server.speed != 1:
        return first
    interval = intervals.index_at(visits[first].joined)
    for index in range(first, count):
        visit = visits[index]
        arrived, began, ended = visit.joined, visit.waited_until, visit.ended
        wait = began - arrived
        in_time = began <= arrived + stage.within
        # Unlike `or`, these make one branch rather than three.
        if (visit.outcome != SERVED) | (arrived < intervals.start) | (arrived >= intervals.until):
            return index
        if ended < intervals.edges[interval + 1]:
            stage.line.add_within(wait, interval)
            stage.busy.add_within(ended - began, interval)
        else:
            while arrived >= intervals.edges[interval + 1]:
                interval += 1
            stage.line.add(arrived, began, interval, IN_ARRIVAL_ORDER)
            stage.busy.add(began, ended, interval, IN_ARRIVAL_ORDER)
            stage.own.count_overtime(interval, ended)
        measured = Measurement(SERVED, wait, wait + visit.service, wait > 0, in_time)
        stage.own.count_served(interval, measured)
    return count
