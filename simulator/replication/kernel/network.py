"""The rules of ``core.network.engine``, on arrays."""

from math import inf

from simulator.core.shop import MAX_SERVERS
from simulator.replication.arrays import NONE, Record, Records
from simulator.replication.kernel.agenda import call_off, drop_first, first_due, is_stale, schedule
from simulator.replication.kernel.lines import (
    choose_line,
    claim,
    next_for,
    stand_idle,
    step_in,
    step_out,
)
from simulator.replication.kernel.shop import Shop
from simulator.replication.tally import Tally
from simulator.replication.time_averages import note_interruption
from simulator.replication.visits import BLOCK, GAVE_UP, NO_ROOM, SENT_AWAY, SERVED, Ring, at

_RESTS = -MAX_SERVERS - 1  # Plus a server, the rank of their rest's end.


def open_network(shop: Shop) -> None:
    """The lines are as the last day left them: empty."""
    state = shop.state[0]
    state["entries"] = state["stale"] = state["root_is_free"] = False
    state["next_change"], state["closes"], state["closed"] = 0.0, shop.sends_away_at, False
    for server in shop.servers:
        server["visit"], server["resting"] = NONE, False
    for crew in shop.crews:
        crew["edge"], crew["cycle"], crew["on"] = crew["first_edge"], -1.0, False


def settle_network(shop: Shop, tally: Tally, ring: Ring) -> bool:
    """As far as the customers drawn allow, or for a while. False if too many would wait at once."""
    state, cursor, visits = shop.state[0], ring.cursor[0], ring.visits
    for _ in range(8 * BLOCK):
        arrival = inf
        if cursor["arrived"] < cursor["ready"]:
            arrival = at(visits, cursor["arrived"])["joined"]
        elif not (cursor["all_drawn"] and state["present"]):
            break
        due = first_due(shop)
        now = min(arrival, due)
        if min(state["closes"], state["next_change"]) <= now:
            ring_bell(shop, tally, visits)
            continue

        server, index = 0, NONE
        if due > arrival:
            index = last = cursor["arrived"]
            while not at(visits, last)["last"]:
                last += 1
            cursor["arrived"] = last + 1
        else:
            server, index = take_due(shop, visits, now)
        if server:
            look_for_work(shop, visits, now, server)
        if index != NONE:
            reach(shop, tally, visits, now, index)
        if state["waiting"] > shop.limit:
            return False
    return True


def take_due(shop: Shop, visits: Records, now: float) -> tuple[int, int]:
    """Returns the server who comes free or 0, and the visit that follows or NONE."""
    rank, stale = shop.heap[1]["rank"], is_stale(shop.stays, shop.heap[1])
    drop_first(shop)
    if stale:
        shop.state[0]["stale"] -= 1
        return 0, NONE
    if rank < 0:
        shop.servers[rank - _RESTS]["resting"] = False
        return rank - _RESTS, NONE
    visit, stay = at(visits, rank), at(shop.stays, rank)
    stay["due"] = NONE
    if stay["line"] != NONE:
        step_out(shop, stay)
        go_home(shop, visit, now, GAVE_UP)
        return 0, NONE
    server, visit["fate"] = int(visit["server"]), SERVED
    shop.state[0]["present"] -= 1
    shop.servers[server]["visit"] = NONE
    if server and visit["rest"]:
        shop.servers[server]["resting"] = True
        schedule(shop, now + visit["rest"], _RESTS + server)
        server = 0
    return server, NONE if visit["last"] else rank + 1


def reach(shop: Shop, tally: Tally, visits: Records, now: float, index: int) -> None:
    state, visit, stay = shop.state[0], at(visits, index), at(shop.stays, index)
    stop = shop.stops[visit["stop"]]
    station = shop.stations[stop["station"]]
    state["present"] += 1
    state["tickets"] += 1
    visit["joined"], stay["work"], stay["ticket"] = now, visit["service"], state["tickets"]
    stay["due"] = stay["line"] = NONE
    server = claim(shop, stop["station"])
    if not server and station["preempt"] and stop["level"] < shop.levels - 1:
        server = make_room(shop, tally, visits, now, stop)
    if server or station["unlimited"]:
        serve(shop, visits, now, index, server)
        return
    line = NONE if state["closed"] else choose_line(shop, station, visit["greedy"])
    if line == NONE:
        go_home(shop, visit, now, SENT_AWAY if state["closed"] else NO_ROOM)
        return
    step_in(shop, index, line, stop["level"], True)
    if visit["patience"] < inf:
        stay["due"] = schedule(shop, now + visit["patience"], index)


def serve(shop: Shop, visits: Records, now: float, index: int, server: int) -> None:
    visit, stay, own = at(visits, index), at(shop.stays, index), shop.servers[server]
    length = stay["work"] if own["speed"] == 1 else stay["work"] / own["speed"]
    visit["until"], visit["server"], visit["ended"] = now, server, now + length
    own["visit"] = index
    own["begun"] = stay["due"] = schedule(shop, visit["ended"], index)


def look_for_work(shop: Shop, visits: Records, now: float, server: int) -> None:
    crew = shop.crews[shop.servers[server]["crew"]]
    if not crew["on"]:
        return
    index = next_for(shop, server, crew)
    if index == NONE:
        stand_idle(shop, server)
        return
    stay = at(shop.stays, index)
    step_out(shop, stay)
    call_off(shop, stay)
    serve(shop, visits, now, index, server)


def go_home(shop: Shop, visit: Record, now: float, fate: int) -> None:
    visit["until"], visit["ended"], visit["fate"] = now, now, fate
    shop.state[0]["present"] -= 1


def make_room(shop: Shop, tally: Tally, visits: Records, now: float, stop: Record) -> int:
    """Interrupt the worst priority there, and of those the last to begin. Returns their server."""
    station, found, worst = shop.stations[stop["station"]], 0, stop["level"]
    for server in range(station["first_server"], station["end_server"]):
        own = shop.servers[server]
        if own["visit"] != NONE and shop.crews[own["crew"]]["on"]:
            visit = at(visits, own["visit"])
            other = shop.stops[visit["stop"]]
            later = (
                found and other["level"] == worst and own["begun"] > shop.servers[found]["begun"]
            )
            here = other["station"] == stop["station"] and visit["ended"] > now
            if here and (other["level"] > worst or later):
                found, worst = server, other["level"]
    if found:
        interrupt(shop, tally, visits, now, found)
        clear_lines(shop, visits, now)
    return found


def interrupt(shop: Shop, tally: Tally, visits: Records, now: float, server: int) -> None:
    own = shop.servers[server]
    index, own["visit"] = own["visit"], NONE
    visit, stay = at(visits, index), at(shop.stays, index)
    call_off(shop, stay)
    stay["work"] = (visit["ended"] - now) * own["speed"]
    note_interruption(tally, visit, now)
    stop = shop.stops[visit["stop"]]
    step_in(shop, index, shop.stations[stop["station"]]["first_line"], stop["level"], False)


def clear_lines(shop: Shop, visits: Records, now: float) -> None:
    for lane in range(len(shop.lanes) if shop.state[0]["closed"] else 0):
        while shop.lanes[lane]["head"] != NONE:
            index = shop.lanes[lane]["head"]
            step_out(shop, at(shop.stays, index))
            call_off(shop, at(shop.stays, index))
            go_home(shop, at(visits, index), now, SENT_AWAY)


def ring_bell(shop: Shop, tally: Tally, visits: Records) -> None:
    """For the close, or for a change of shifts."""
    state = shop.state[0]
    now = min(state["closes"], state["next_change"])
    if now == state["closes"]:
        state["closes"], state["closed"] = inf, True
    else:
        state["next_change"] = inf
        for crew in shop.crews:
            state["next_change"] = min(state["next_change"], change_duty(shop, crew, now))
        for word in range(shop.words):
            shop.idle[word] = 0
        for server in range(1, len(shop.servers)):
            own = shop.servers[server]
            crew = shop.crews[own["crew"]]
            leaves = crew["hands_over"] and not crew["on"]
            if leaves and own["visit"] != NONE and at(visits, own["visit"])["ended"] > now:
                interrupt(shop, tally, visits, now, server)
        for server in range(1, len(shop.servers)):
            if shop.servers[server]["visit"] == NONE and not shop.servers[server]["resting"]:
                look_for_work(shop, visits, now, server)
    clear_lines(shop, visits, now)


def change_duty(shop: Shop, crew: Record, now: float) -> float:
    """Take a crew past its edges up to now, and return the time of its next."""
    while crew["edge"] < crew["end_edge"]:
        time = float(crew["cycle"] * crew["every"] + shop.edges[crew["edge"]])
        if time > now:
            return time
        crew["on"] = not crew["on"]
        crew["edge"] += 1
        if crew["every"] and crew["edge"] == crew["end_edge"]:
            crew["edge"], crew["cycle"] = crew["first_edge"], crew["cycle"] + 1
    return inf
