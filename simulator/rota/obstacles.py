"""Targets that no number of people could meet, found by simulating far more than any rota has."""

from collections.abc import Sequence

import numpy as np

from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.rota.shifts.candidates import Candidates
from simulator.rota.shifts.periods import Coverage
from simulator.study.result import summarise
from simulator.study.staffing.teams import held_up_elsewhere, workplace
from simulator.study.targets.target import Period, Target
from simulator.study.targets.verdicts import sure_misses

_TIMES_FOR_BATCHES = 20
_MOST_TIMES_NAMED = 6
_AMPLE_TIMES_PEAK, _AMPLE_EXTRA = 3, 30  # So many times the peak load, and so many people more.


def with_ample_servers(candidates: Candidates, count: int) -> Model:
    """Return the model with so many on duty whenever a shift is on offer, whatever the limits."""
    on_duty = candidates.coverable() * count
    return candidates.staffed_as(Coverage(on_duty, reliefs=np.zeros_like(on_duty)))


def ample_counts(candidates: Candidates) -> list[int]:
    """Return a head count far above the peak load and then, for large batches, a much higher one.

    Both are within the limit on a model's servers.
    """
    model = candidates.model
    peak = max(
        model.offered_load(team.serves, *span).work / team.speed
        for team in candidates.teams
        for span in model.spans
    )
    least_turnout = min(1 - team.absence for team in candidates.teams)
    count = int((_AMPLE_TIMES_PEAK * peak + _AMPLE_EXTRA) / least_turnout)
    return sorted(
        {min(one, candidates.room_on_duty) for one in (count, _TIMES_FOR_BATCHES * count)}
    )


def missed_with_ample_servers(
    candidates: Candidates, targets: Sequence[Target], count: int, ample: Model, sample: Sample
) -> Message | None:
    """Return why the targets are unreachable, if the sample of ample servers surely misses one."""
    model, teams = candidates.model, candidates.teams
    miss = first_miss(model, targets, sample)
    if not miss:
        return None
    uncovered = np.flatnonzero(~candidates.coverable().any(axis=0))
    if len(uncovered):
        spans = [candidates.periods.spans[period] for period in uncovered]
        cause: Message | None = Message("rota.no_shift_covers", when=when(model, spans))
    else:
        cause = held_up_elsewhere(summarise(ample, sample), teams)
    finding = Message(
        "rota.missed_with_ample",
        miss=miss,
        count=count,
        where=workplace(teams[0]) if len(teams) == 1 else Message("rota.in_each_team"),
    )
    return Message("report.sentences", sentences=[finding, cause])


def first_miss(model: Model, targets: Sequence[Target], sample: Sample) -> Message | None:
    """Return a clause on the first target that a sample surely misses, and when, if any."""
    for target in targets:
        if periods := sure_misses(model, sample, target):
            return Message("rota.is_missed", target=target.mention, when=when(model, periods))
    return None


def when(model: Model, periods: Sequence[Period]) -> Message:
    """Return a phrase for some periods, such as "from 09:00 to 10:00 and 14:00 to 14:30"."""
    joined: list[Period] = []
    for start, end in periods:
        if joined and abs(joined[-1][1] - start) < 1e-9 * end:
            start, _ = joined.pop()
        joined.append((start, end))
    times: list[Message | str] = [model.span(*span) for span in joined[:_MOST_TIMES_NAMED]]
    if len(joined) > _MOST_TIMES_NAMED:
        times.append(Message("rota.more_times", count=len(joined) - _MOST_TIMES_NAMED))
    return Message("rota.from_times", times=times)
