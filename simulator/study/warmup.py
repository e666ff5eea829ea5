"""Choosing a warm-up by MSER-5."""

import numpy as np
from attrs import evolve

from simulator.jit.arrays import Floats
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.replication.refusals import check_size
from simulator.replication.tally.tally import LOOKS
from simulator.workers.runner import Runner

BATCH = 5
PILOTS = 10


def mser(series: Floats) -> tuple[int, bool]:
    """How many observations to drop, and whether the series settled within its first half.

    MSER drops as many batches as leave the mean of the others with the least standard error.
    """
    batches = series.reshape(-1, BATCH).mean(axis=1)
    half = len(batches) // 2
    best = int(np.argmin([batches[d:].var() / len(batches[d:]) for d in range(half + 1)]))
    return best * BATCH, best < half


def with_warmup(model: Model, runner: Runner) -> tuple[Model, list[str]]:
    """The scenario with its warm-up chosen, if that is left to us, and any warning."""
    if not model.auto_warmup:
        return model, []
    check_size(model, model.replications)
    # The pilots have their own random numbers, so the choice cannot bias the replications.
    pilots = range(MAX_REPLICATIONS, MAX_REPLICATIONS + PILOTS)
    sample = runner.run(model, pilots, "Choosing the warm-up")
    dropped, settled = mser(sample.in_shop / PILOTS)
    # The shop does start empty, even if the pilots are too coarse to show it.
    warmup = max(dropped, BATCH) * model.duration / LOOKS
    unsettled = (
        "The number in the shop had not settled by half of run.duration, so the warm-up may be "
        "too short. Lengthen run.duration."
    )
    return evolve(model, warmup=warmup), [] if settled else [unsettled]
