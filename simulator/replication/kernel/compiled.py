"""Running replications on the compiled kernel."""

from functools import cache

import numpy as np

from simulator.replication import arrays, bins, counting, draws, laws, tally, time_averages, visits
from simulator.replication.job import Job, Watch, prepare
from simulator.replication.kernel import (
    agenda,
    days,
    generators,
    lines,
    network,
    recorded,
    separate_lines,
    shared_line,
    shop,
    structures,
)
from simulator.replication.kernel.compiling import announced, compiled, register
from simulator.replication.tally_tables import with_room
from simulator.replication.visits import Ring, new_ring, too_many_waiting, widened
from simulator.scenario import limits
from simulator.scenario.loading import load_scenario
from simulator.scenario.scenario import Scenario

_BLOCKS_IN_A_CALL = 4096

_MODULES = (
    *(arrays, bins, counting, draws, laws, tally, time_averages, visits, agenda, days, generators),
    *(lines, network, recorded, separate_lines, shared_line, shop, structures),
)
register(
    _MODULES,
    apart={
        *(draws.begin_day, draws.draw_block, draws.draw_plain_block, laws.draw_another_kind),
        *(counting.tally_settled, tally.end_day, time_averages.note_interruption),
        *(generators.seed_state, agenda.sweep, days.advance),
        *(network.settle_network, network.make_room, network.interrupt, network.ring_bell),
        *(network.clear_lines, shared_line.settle_shared, separate_lines.settle_separate),
    },
)
_advance = compiled(days.advance, _MODULES)
_replay = compiled(recorded.replay_days, _MODULES)


def run(job: Job, replications: range, watch: Watch) -> int:
    """Fills the job's tally, and returns the number of customers."""
    ring, scenario = new_ring(), job.scenario
    way = days.NETWORK if watch.every_visit else _way(scenario)  # A recursion names no servers.
    desk = scenario.teams[0].people, scenario.stations[0].capacity, limits.MAX_WAITING
    work = days.Work(
        way,
        replications.start,
        1 if watch.every_visit else _BLOCKS_IN_A_CALL,
        job.draws._replace(
            seed=generators.pool_of(scenario.seed),
            streams=np.zeros(len(job.draws.keys), generators.STATE),
        ),
        ring,
        job.tally,
        shared_line.new_shared_line(*desk if way == days.SHARED else (1, 0, 0)),
        separate_lines.new_separate_lines(*desk if way == days.SEPARATE else (1, 0, 0)),
        shop.new_shop(scenario, len(ring.visits)) if way == days.NETWORK else _no_shop(),
    )
    while (status := _advance(work)) != days.FINISHED:
        if status == days.OVERLOADED:
            raise too_many_waiting()
        watch.tell(work.ring)
        if status == days.CROWDED:
            work = _with_more_room(work)
    return int(ring.cursor[0]["customers"])


def _way(scenario: Scenario) -> int:
    alike = len({kind.priority for kind in scenario.classes}) == 1
    if scenario.is_one_desk and alike and scenario.teams[0].speed == 1 and not scenario.sends_away:
        return days.SEPARATE if scenario.stations[0].separate else days.SHARED
    return days.NETWORK


def _with_more_room(work: days.Work) -> days.Work:
    ring, old = Ring(widened(work.ring.visits), work.ring.cursor), work.shop
    heap = shop.heap_for(len(ring.visits), len(old.servers))
    heap[: len(old.heap)] = old.heap
    return work._replace(ring=ring, shop=old._replace(heap=heap, stays=widened(old.stays)))


@cache
def _smallest() -> Scenario:
    service = {"distribution": "constant", "value": 1}
    return load_scenario(
        {
            "arrivals": {"rate": 1},
            "service": service,
            "servers": {"count": 1},
            "run": {"duration": 1},
        }
    )


@cache
def _no_shop() -> shop.Shop:
    """Threads share it, but only ever open it."""
    return shop.new_shop(_smallest(), 1)


@cache
def load() -> None:
    job = prepare(_smallest())
    room = with_room(job.tally, np.zeros(1, np.int64), looks=False)
    with announced():
        run(job._replace(tally=room), range(1), Watch())


def replay_days(work: recorded.Recorded) -> bool:
    with announced():
        return bool(_replay(work))
