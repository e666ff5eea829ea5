"""The rota that planners make today: Erlang C for each interval alone, and a cover."""

from collections.abc import Sequence
from math import ceil, floor

import numpy as np

from simulator.model.model import Model
from simulator.rota.candidate_shifts import CandidateShifts, Rota
from simulator.rota.cover import Cover
from simulator.study.targets.target import Target
from simulator.theory.metrics import delay_system

_KNOWS = ("mean_wait", "p95_wait", "p_wait", "service_level", "utilisation", "queue_length")


def erlang_rota(menu: CandidateShifts, cover: Cover, targets: Sequence[Target]) -> Rota | None:
    """None unless one team serves one station, and the targets are ones that the formula knows."""
    model = menu.model
    if (
        not model.is_one_queue
        or "population" in model.behaviours
        or any(t.subject.cell or t.metric not in _KNOWS for t in targets)
    ):
        return None
    needed = [erlang_count(model, targets, *span, int(menu.most)) for span in model.spans]
    return cover.covering(menu.by_stretch(np.array(needed, float)))


def erlang_count(
    model: Model, targets: Sequence[Target], start: float, end: float, most: int
) -> int:
    """The head count at one desk, up to ``most``, were the demand of that time to last for ever."""
    load, team = model.offered_load((0,), start, end), model.teams[0]
    rate, work = load.visits / (end - start), load.work / team.speed

    def is_enough(servers: int) -> bool:
        exact = delay_system(rate, work / rate, servers, model.within)
        return bool(exact and all(target.holds(exact[target.metric]) for target in targets))

    servers = next(filter(is_enough, range(floor(work) + 1, most)), most) if work > 0 else 0
    return ceil(servers / team.at_once)
