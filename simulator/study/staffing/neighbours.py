"""The head counts on either side of a given one, which show what another server buys."""

from collections.abc import Iterator
from contextlib import suppress

from attrs import evolve

from simulator.network.limits import Deadlock, TooManyWaiting
from simulator.study.result import RunResult, run_on
from simulator.study.staffing.teams import bottleneck, largest_count
from simulator.workers.runner import Runner

_ON_EACH_SIDE = 2


def counts_near(count: int, largest: int) -> range:
    """Return a head count with a few on either side of it, from 1 up to ``largest``."""
    return range(max(count - _ON_EACH_SIDE, 1), min(count + _ON_EACH_SIDE, largest) + 1)


def neighbours(result: RunResult, runner: Runner) -> Iterator[tuple[int, RunResult]]:
    """Yield the results of the same customers with a few servers more and fewer at the bottleneck.

    There are none unless it has a single head count. A count that cannot be run is left out.
    """
    model = evolve(result.model, auto_warmup=False)
    team = bottleneck(model)
    if not team or not team.count:
        return
    for count in counts_near(team.count, largest_count(model, team)):
        if count == team.count:
            yield count, result
        else:
            with suppress(TooManyWaiting, Deadlock):
                yield count, run_on(model.with_teams([team.with_count(count)]), runner)
