"""The head counts that planners usually work from: Erlang C for each interval by itself."""

from collections.abc import Sequence
from math import ceil, floor

import numpy as np

from simulator.core.shop import MAX_SERVERS
from simulator.jit.arrays import Counts
from simulator.model.model import Model
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.surrogate.constraints import waits_that_matter
from simulator.study.staffing.shrinkage import positions_for
from simulator.study.targets.target import Target
from simulator.theory.metrics import delay_system

_METRICS = ("mean_wait", "p95_wait", "p_wait", "service_level", "utilisation", "queue_length")
_MOST_INTERVALS_OF_WAIT = 2  # The formula is not used for a target that allows longer waits.


def erlang_head_counts(candidates: Candidates, targets: Sequence[Target]) -> Counts | None:
    """Return Erlang C's head count by team and period, or None if the formula does not apply."""
    counts = erlang_counts_by_interval(candidates.model, targets, candidates.room_on_duty)
    if counts is None:
        return None
    return candidates.periods.most_within(np.array(counts, float)).astype(np.int64)[None]


def erlang_counts_by_interval(
    model: Model, targets: Sequence[Target], most: int = MAX_SERVERS
) -> list[int] | None:
    """Return Erlang C's head count in each interval, or None if the formula does not apply."""
    if not _applies(model, targets):
        return None
    return [erlang_count(model, targets, *span, most) for span in model.spans]


def _applies(model: Model, targets: Sequence[Target]) -> bool:
    """Say whether this is one queue of like customers, who are served soon after they come.

    Work that may wait for hours, such as e-mail, need not be staffed in the interval of its
    arrival.
    """
    if not model.is_one_queue or "population" in model.behaviours or model.has_unlike_classes:
        return False
    return all(
        not target.subject.cell
        and target.metric in _METRICS
        and waits_that_matter(model, target) <= _MOST_INTERVALS_OF_WAIT * model.step
        for target in targets
    )


def erlang_count(
    model: Model, targets: Sequence[Target], start: float, end: float, most: int
) -> int:
    """Return one desk's head count, up to ``most``, if the demand of some time lasted for ever.

    As planners do, it allows for absence by dividing by the share who come to work.
    """
    load, team = model.offered_load((0,), start, end), model.teams[0]
    rate, work = load.visits / (end - start), load.work / team.speed
    if work <= 0:
        return 0

    def is_enough(servers: int) -> bool:
        exact = delay_system(rate, work / rate, servers, model.thresholds()[0])
        return bool(exact and all(target.holds(exact[target.metric]) for target in targets))

    servers = next(filter(is_enough, range(floor(work) + 1, most)), most)
    return min(positions_for(ceil(servers / team.at_once), team.absence), most)
