"""What must hold of any run's events, whatever the model."""

from collections import defaultdict

from simulator import Abandon, Arrive, Done, Leave, Serve, ServerBack, ServerRest, Wait

LEGAL_PATHS = {
    (Arrive, Serve, Done),
    (Arrive, Wait, Serve, Done),
    (Arrive, Leave),
}


def check_all(shop, events, sorted_arrivals=True):
    check_time(events)
    check_paths(events)
    check_servers(events)
    check_lines(shop, events, sorted_arrivals)


def check_time(events):
    times = [event.time for event in events]
    assert times == sorted(times)


def check_paths(events):
    paths = defaultdict(tuple)
    for event in events:
        if hasattr(event, "customer"):
            paths[event.customer] += (type(event),)
    for customer, path in paths.items():
        gave_up = path == (Arrive, Wait, Abandon) and customer.patience < float("inf")
        assert path in LEGAL_PATHS or gave_up


def check_servers(events):
    """One customer at a time, and nobody during a rest."""
    doing = {}
    for event in events:
        match event:
            case Serve(server=server, customer=task) | ServerRest(server=server, until=task):
                assert server not in doing
                doing[server] = task
            case Done(server=server, customer=task) | ServerBack(server=server, time=task):
                assert doing.pop(server) == task


def check_lines(shop, events, sorted_arrivals=True):
    """FIFO, within capacity, and empty while one of the line's servers is idle.

    A customer is claimed before their Serve shows, so the checks wait for the instant's end.
    """
    line_of = [number for number, line in enumerate(shop.lines, 1) for _ in range(line.servers)]
    waiting, joined, started = defaultdict(list), defaultdict(list), {}
    occupied = set()
    for event, following in zip(events, [*events[1:], None], strict=False):
        match event:
            case Wait(customer=customer, line=line):
                waiting[line].append(customer)
                joined[line].append(customer)
                capacity = shop.lines[line - 1].capacity
                assert capacity is None or not sorted_arrivals or len(waiting[line]) <= capacity
            case Abandon(customer=customer, line=line):
                waiting[line].remove(customer)
            case Serve(customer=customer, server=server):
                started[customer] = event.time
                occupied.add(server)
                for line in waiting.values():
                    if customer in line:
                        line.remove(customer)
            case ServerRest(server=server):
                occupied.add(server)
            case Done(server=server) | ServerBack(server=server):
                occupied.remove(server)
        if following is None or following.time > event.time:
            for server, number in enumerate(line_of, 1):
                capacity = shop.lines[number - 1].capacity
                assert capacity is None or len(waiting[number]) <= capacity
                assert server in occupied or not waiting[number]
    for customers in joined.values():
        starts = [started[customer] for customer in customers if customer in started]
        assert starts == sorted(starts)
