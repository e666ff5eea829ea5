"""Work that is over the stated limits: refused at once where that can be foreseen, and in words."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from simulator.errors import InputError
from simulator.messages.phrases import either
from simulator.model import limits
from simulator.model.model import Model
from simulator.model.runs import SingleRun
from simulator.network.behaviours.engine import BehaviourEngine
from simulator.network.engine import NetworkEngine
from simulator.network.limits import (
    Deadlock,
    TooManyPresent,
    TooManyRetries,
    TooManyShifts,
    TooManyWaiting,
)

_WORDS = {
    TooManyWaiting: (
        f"overloaded: more people would wait at once than the limit of {limits.MAX_WAITING:,}. "
        "Raise servers.count, set servers.capacity, or shorten run.duration"
    ),
    TooManyRetries: (
        "retries feed on themselves: those who are lost come back and crowd out yet more, past the "
        f"limit of {limits.MAX_RETRIES} retries for each first try. Lower retry.chance, lengthen "
        "retry.after, or add servers"
    ),
    TooManyPresent: (
        "the people who are there at once would have more visits on their routes than the limit "
        f"of {limits.MAX_VISITS_AT_ONCE:,}. Shorten their stays, their routes or run.duration"
    ),
    TooManyShifts: (
        "the work would go on for so long after the run that shifts would change more often than "
        f"the limit of {limits.MAX_SHIFT_CHANGES:,} times. Check that the service times, the rests "
        "and `every` are in the same unit"
    ),
}


@contextmanager
def explained(run: SingleRun | None = None, engine: NetworkEngine | None = None) -> Iterator[None]:
    try:
        yield
    except Deadlock:
        assert run
        assert isinstance(engine, BehaviourEngine)
        raise Deadlock(_stuck(run, list(engine.keeping.stuck_since))) from None
    except tuple(_WORDS) as error:
        retries = run and "retry" in run.behaviours and type(error) is not TooManyRetries
        raise type(error)(
            _WORDS[type(error)] + ". Retries may be feeding on themselves" * bool(retries)
        ) from None


def _stuck(run: SingleRun, since: list[float]) -> str:
    names = [one.name for one, time in zip(run.stations, since, strict=True) if time < inf]
    time = min(*since, run.end * 1e3) - run.ahead
    return (
        f"people are stuck for good at {either(names, 'and')}, from "
        f"{run.clock.at(time, run.clock.is_week or not run.closes)}: each holds a "
        "server whom another needs. Add servers or waiting places there, or a patience"
    )


def check_size(model: Model, replications: int) -> None:
    runs = model.runs
    with explained():
        if any(run.last_departure > run.last_shift_change for run in runs):
            raise TooManyShifts
    if (steps := model.size * replications) > limits.MAX_VISITS:
        raise InputError(
            "the arrivals and changes of shift over run.duration, times run.replications, come to "
            f"{steps:.2g} visits, over the limit of {limits.MAX_VISITS:.0e}"
        )
    with explained():
        for load in (
            one
            for run in runs
            if run.nobody_is_lost and not run.behaviours
            for one in run.offered_loads
        ):
            if load.share > 1 and load.visits * (1 - 1 / load.share) > 2 * limits.MAX_WAITING:
                raise TooManyWaiting
