"""A batch of replications, as an engine is given it."""

from collections.abc import Callable
from typing import NamedTuple

from simulator.replication.draw_tables import prepare_draws
from simulator.replication.draws import Draws
from simulator.replication.tally import Tally
from simulator.replication.tally_tables import prepare_tally
from simulator.replication.visits import Ring
from simulator.scenario.scenario import Scenario


class Job(NamedTuple):
    scenario: Scenario
    draws: Draws
    tally: Tally


def prepare(scenario: Scenario) -> Job:
    return Job(scenario, prepare_draws(scenario), prepare_tally(scenario))


class Watch(NamedTuple):
    """Told of the ring now and then, and may raise to stop the work.

    One that wants ``every_visit`` is told before any tallied visit is overwritten, or the next
    replication begins.
    """

    tell: Callable[[Ring], None] = lambda ring: None
    every_visit: bool = False
