"""Refusing work that is over the limits, and explaining why a run had to stop.

``check_size`` refuses beforehand what can be foreseen. The rest shows only as the run goes on. The
engine then raises a bare class, as compiled code must, and ``explained`` gives it its message.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from simulator.errors import InputError
from simulator.messages.message import Key, Message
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

_BACKLOG_MARGIN = 2  # The expected backlog must be this many times the limit to be refused unrun.
_LATEST_DEADLOCK = 1e3  # In lengths of the run. No later time is shown, so the time is finite.


def check_size(model: Model, replications: int) -> None:
    """Raise an ``InputError`` if so many replications of a model are sure to pass a limit."""
    if any(run.last_departure > run.last_shift_change for run in model.runs):
        raise TooManyShifts(_limit_message(TooManyShifts))
    visits = model.size * replications
    if visits > limits.MAX_VISITS:
        raise InputError(
            Message(
                "simulation.too_many_visits",
                duration=Key("run.duration"),
                replications=Key("run.replications"),
                visits=visits,
                limit=limits.MAX_VISITS,
            )
        )
    if any(_is_hopelessly_overloaded(run) for run in model.runs):
        raise TooManyWaiting(_limit_message(TooManyWaiting))


@contextmanager
def explained(run: SingleRun | None = None, engine: NetworkEngine | None = None) -> Iterator[None]:
    """Within this context, give a message to any error that an engine raises as a bare class.

    The run and its engine are needed wherever there are behaviours.
    """
    try:
        yield
    except Deadlock:
        assert run
        assert isinstance(engine, BehaviourEngine)
        raise Deadlock(_deadlock_message(run, list(engine.blocking.deadlocked_since))) from None
    except (TooManyWaiting, TooManyPresent, TooManyShifts) as error:
        message = _limit_message(type(error))
        if run and "retry" in run.behaviours and not isinstance(error, TooManyRetries):
            message = Message("simulation.perhaps_from_retries", problem=message)
        raise type(error)(message) from None


def _is_hopelessly_overloaded(run: SingleRun) -> bool:
    """Return whether far more people would be left waiting at the end than a run may hold."""
    if not run.nobody_is_lost or run.behaviours:
        return False
    return any(
        load.visits * (1 - 1 / load.share) > _BACKLOG_MARGIN * limits.MAX_WAITING
        for load in run.offered_loads
        if load.share > 1
    )


def _limit_message(error: type[InputError]) -> Message:
    if error is TooManyRetries:
        return Message(
            "simulation.too_many_retries",
            limit=limits.MAX_RETRIES,
            chance=Key("retry.chance"),
            after=Key("retry.after"),
        )
    if error is TooManyWaiting:
        return Message(
            "simulation.too_many_waiting",
            limit=limits.MAX_WAITING,
            count=Key("servers.count"),
            capacity=Key("servers.capacity"),
            duration=Key("run.duration"),
        )
    if error is TooManyPresent:
        return Message(
            "simulation.too_many_present",
            limit=limits.MAX_VISITS_AT_ONCE,
            duration=Key("run.duration"),
        )
    return Message(
        "simulation.too_many_shift_changes", limit=limits.MAX_SHIFT_CHANGES, every=Key("every")
    )


def _deadlock_message(run: SingleRun, since_by_station: list[float]) -> Message:
    names = [
        station.name
        for station, since in zip(run.stations, since_by_station, strict=True)
        if since < inf
    ]
    time = min(*since_by_station, run.end * _LATEST_DEADLOCK) - run.ahead
    with_day = run.clock.is_week or not run.closes
    return Message("simulation.deadlock", stations=names, time=run.clock.at(time, with_day))
