"""Choosing the warm-up of a scenario that says `run.warmup = "auto"`.

A few pilot replications record the number of customers in the system over time, and MSER-5 finds
where the mean of those series stops rising.
"""

from attrs import evolve

from simulator.messages.message import Key, Message
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.replication.refusals import check_size
from simulator.replication.tally.tally import LOOKS
from simulator.stats.truncation import BATCH_SIZE, mser
from simulator.workers.runner import Runner

# The pilots have random numbers of their own, so that the choice cannot bias the replications.
_PILOTS = range(MAX_REPLICATIONS, MAX_REPLICATIONS + 10)


def with_warmup(model: Model, runner: Runner) -> tuple[Model, list[Message]]:
    """Return the model with its warm-up chosen, if that is left to us, and any warning about it."""
    if not model.auto_warmup:
        return model, []
    check_size(model, model.replications)
    sample = runner.run(model, _PILOTS, str(Message("study.choosing_warmup")))
    dropped, has_settled = mser(sample.present / len(_PILOTS))
    # The system does start empty, even if the pilots are too coarse to show it.
    model = evolve(model, warmup=max(dropped, BATCH_SIZE) * model.duration / LOOKS)
    if has_settled:
        return model, []
    return model, [Message("study.not_settled", key=Key("run.duration"))]
